"""Good plans that differ from each other, and the children that two of them have."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.rules.shop import Shop
from solver.search.plan.state import GAIN, Genome

Floats = NDArray[np.float64]


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    genome: Genome
    objective: float
    times: Floats
    """When each step starts, on average over its runs."""

    @classmethod
    def of(cls, genome: Genome, objective: float, steps: int) -> Member:
        genes = genome.genes
        sublots = genes["stop"] - genes["first"]
        times = np.bincount(genes["step"], genes["key"] * 1.0 * sublots, steps)
        return cls(genome, objective, times / np.maximum(np.bincount(genes["step"], sublots, steps), 1))


class Population:
    def __init__(self) -> None:
        self.members: list[Member] = []
        self._distances = np.zeros((0, 0))
        self._first_distance = 0.0

    def add(self, member: Member, size: int, spacing: float) -> None:
        """While it has more than `size`, the worse of the two closest leaves if they are within `spacing`.

        Otherwise the worst one does. Of equals, the oldest leaves.
        """
        members = self.members
        members.append(member)
        distances = np.abs(np.array([each.times for each in members]) - member.times).mean(1)
        distances[-1] = np.inf
        before, self._distances = self._distances, np.empty((len(members), len(members)))
        self._distances[:-1, :-1], self._distances[-1], self._distances[:, -1] = before, distances, distances
        while len(members) > size:
            self._first_distance = self._first_distance or self._distances[np.isfinite(self._distances)].mean()
            closest = divmod(int(self._distances.argmin()), len(members))
            rivals = closest if self._distances[closest] <= spacing * self._first_distance else range(len(members))
            worst = max(members[index].objective for index in rivals) * GAIN
            leaver = next(index for index in rivals if members[index].objective >= worst)
            del members[leaver]
            self._distances = np.delete(np.delete(self._distances, leaver, 0), leaver, 1)


def child_of(mother: Member, father: Member, shop: Shop, random: np.random.Generator) -> Genome:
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
        given = parent.genome.genes[is_given[lot_of[parent.genome.genes["step"]]]]
        key = given["key"].astype(np.float64)
        if way == 1:
            key += (other.times - parent.times)[given["step"]] / 2
            # A lot's runs must keep their order, so they share out their new times among themselves.
            lot = lot_of[given["step"]]
            by_lot = np.argsort(lot, kind="stable")
            key[by_lot] = key[np.lexsort((key, lot))]
        key[given["key"] < 0] = -np.inf
        genes.append(given)
        keys.append(key)
    merged = np.concatenate(genes)[np.argsort(np.concatenate(keys), kind="stable")]
    sublots = np.where(np.repeat(from_mother, lots["max_count"]), mother.genome.sublots, father.genome.sublots)
    return Genome(merged, sublots, np.where(from_mother, mother.genome.counts, father.genome.counts))
