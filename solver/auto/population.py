"""Good plans that differ from each other, and the children that two of them have."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.kernels.shop import Shop

Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    genes: Records
    objective: float
    times: Floats
    """When each step starts, on average over its runs."""

    @classmethod
    def of(cls, genes: Records, objective: float) -> Member:
        share = (genes["stop"] - genes["first"]) / genes["count"]
        return cls(genes, objective, np.asarray(np.bincount(genes["step"], genes["start"] * share), np.float64))


class Population:
    def __init__(self, size: int) -> None:
        self.size = size
        self.members: list[Member] = []
        self._distances = np.full((size + 1, size + 1), np.inf)
        self._first_distance = 0.0

    def add(self, member: Member, spacing: float) -> None:
        """When it is full, the worse of the two closest leaves if they are within `spacing`; else the worst does."""
        members, count = self.members, len(self.members)
        if count:
            times = np.array([each.times for each in members])
            self._distances[count, :count] = self._distances[:count, count] = np.abs(times - member.times).mean(1)
        members.append(member)
        if count < self.size:
            return
        self._first_distance = self._first_distance or self._distances[np.triu_indices(count + 1, 1)].mean()
        closest = divmod(int(self._distances.argmin()), count + 1)
        rivals = closest if self._distances[closest] <= spacing * self._first_distance else range(count + 1)
        worst = max(members[index].objective for index in rivals) * (1 - 1e-10)
        leaver = next(index for index in rivals if members[index].objective >= worst)
        members[leaver] = members[count]
        members.pop()
        self._distances[leaver, :] = self._distances[:, leaver] = self._distances[count, :].copy()
        self._distances[leaver, leaver] = np.inf


def child_of(mother: Member, father: Member, shop: Shop, random: np.random.Generator) -> Records:
    """Each lot takes its split, runs and machines from one parent, as in the paper's crossovers.

    The runs are then merged by time: their own parent's, or half way between both parents'.
    """
    lots, lot_of = shop.lots, shop.steps["lot"]
    way = random.integers(3)
    if way == 0:
        ends = mother.times[lots["first_step"] + lots["step_count"] - 1]
        from_mother = ends <= random.choice(ends)
    else:
        from_mother = random.random(len(lots)) < 0.5
    genes, keys = [], []
    for parent, other, is_given in ((mother, father, from_mother), (father, mother, ~from_mother)):
        given = parent.genes[is_given[lot_of[parent.genes["step"]]]]
        key = given["start"].astype(np.float64)
        if way == 1:
            key += (other.times - parent.times)[given["step"]] / 2
            # A lot's runs must keep their order, so they share out their new times among themselves.
            lot = lot_of[given["step"]]
            by_lot = np.argsort(lot, kind="stable")
            key[by_lot] = key[np.lexsort((key, lot))]
        genes.append(given)
        keys.append(key)
    return np.concatenate(genes)[np.argsort(np.concatenate(keys), kind="stable")]
