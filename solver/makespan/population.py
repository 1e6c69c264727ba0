"""Good schedules that are kept apart, and the starts that lie on the paths between them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.makespan.drafts import Draft
from solver.makespan.graph import Indices
from solver.model.plan import Ints

_MACHINE_CHANGE = 4
"""The turns that a change of machine counts as."""


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    """Its arrays have an entry for each operation of one split that all members share."""

    draft: Draft
    option: Indices
    turn: Ints
    """Among those on its machine."""


def member_of(draft: Draft, shared: Draft) -> Member:
    draft = draft.in_order()
    alike = draft if draft.jobs is shared.jobs else draft.resplit(shared.jobs, shared.sizes)
    order = np.argsort(alike.start, kind="stable")
    machine = draft.jobs.setting.options["machine"][alike.option][order] + 1
    counts, turn = np.bincount(machine), np.empty_like(order)
    turn[order[np.argsort(machine, kind="stable")]] = np.arange(len(order)) - np.repeat(
        np.cumsum(counts) - counts, counts
    )
    return Member(draft, alike.option, turn)


def distance(one: Member, other: Member) -> int:
    """How far the operations' turns differ, in all."""
    return int(np.where(one.option == other.option, np.abs(one.turn - other.turn), _MACHINE_CHANGE).sum())


def relink(one: Draft, other: Draft, shares: NDArray[np.float64], random: np.random.Generator) -> Draft:
    """Between two drafts of one split: each portion goes its own share of the way from `one` to `other`.

    Operations are sorted by a weighted mean of their two places. That rises along a job, so the order is valid.
    """
    jobs = one.jobs
    share = shares[jobs.portion][jobs.job]
    place = np.argsort(np.argsort((1 - share) * _places(one) + share * _places(other), kind="stable"))
    is_other = random.random(len(jobs.setting.shop.steps))[jobs.step] < share
    return Draft(jobs, one.sizes, np.where(is_other, other.option, one.option), place)


def _places(draft: Draft) -> Ints:
    return np.argsort(np.argsort(draft.start, kind="stable"))


class Population:
    def __init__(self) -> None:
        self.members: list[Member] = []
        self.distances = np.zeros((0, 0), np.int64)

    def add(self, member: Member) -> None:
        distances = np.zeros((len(self.members) + 1,) * 2, np.int64)
        distances[:-1, :-1] = self.distances
        distances[-1, :-1] = distances[:-1, -1] = [distance(member, each) for each in self.members]
        self.members.append(member)
        self.distances = distances

    def two(self, random: np.random.Generator) -> tuple[Member, Member]:
        one, other = random.permutation(len(self.members))[:2]
        return self.members[one], self.members[other]

    def mean_distance(self) -> float:
        size = len(self.members)
        return float(self.distances.sum()) / max(size * (size - 1), 1)

    def drop_one(self, spacing: float) -> None:
        """Drop the worse of the closest two if they are within `spacing`, else the worst. Of equals the older goes."""
        size = len(self.members)
        apart = np.where(np.eye(size, dtype=bool), np.inf, self.distances)
        closest = divmod(int(apart.argmin()), size)
        doomed = max(closest if apart[closest] <= spacing else range(size), key=lambda i: self.members[i].draft.value)
        del self.members[doomed]
        self.distances = np.delete(np.delete(self.distances, doomed, 0), doomed, 1)
