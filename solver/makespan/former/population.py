"""Good schedules that are kept apart, and the starts that lie on the paths between them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from solver.kernels.jit import Records
from solver.makespan.former.graph import Indices
from solver.makespan.former.jobs import Schedule
from solver.model.plan import Ints

_MACHINE_CHANGE = 4
"""The turns that a change of machine counts as."""


@dataclass(frozen=True, slots=True, eq=False)
class Member:
    """Its arrays have an entry an operation."""

    makespan: int
    option: Indices
    place: Ints
    """Among all operations, by start."""
    turn: Ints
    """Among those on its machine."""


def member_of(schedule: Schedule, options: Records) -> Member:
    chosen = options[schedule.option]
    order = np.argsort(schedule.end - chosen["duration"], kind="stable")
    machine = chosen["machine"][order]
    by_machine = np.argsort(machine, kind="stable")
    counts = np.bincount(machine)
    place, turn = np.empty_like(order), np.empty_like(order)
    place[order] = np.arange(len(order))
    turn[order[by_machine]] = np.arange(len(order)) - np.repeat(np.cumsum(counts) - counts, counts)
    return Member(schedule.makespan, schedule.option, place, turn)


def distance(one: Member, other: Member) -> int:
    """How far the operations' turns differ, in all."""
    return int(np.where(one.option == other.option, np.abs(one.turn - other.turn), _MACHINE_CHANGE).sum())


def relink(one: Member, other: Member, job: Ints, random: np.random.Generator) -> tuple[Indices, Indices]:
    """An order and options between two members: each job goes its own share of the way from `one` to `other`.

    Operations are sorted by a weighted mean of their two places. That rises along a job, so the order is valid.
    """
    share = random.uniform(0.1, 0.9, job.max(initial=0) + 1)[job]
    order = np.argsort((1 - share) * one.place + share * other.place, kind="stable")
    return order.astype(np.uint32), np.where(random.random(len(order)) < share, other.option, one.option)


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
        doomed = max(closest if apart[closest] <= spacing else range(size), key=lambda i: self.members[i].makespan)
        del self.members[doomed]
        self.distances = np.delete(np.delete(self.distances, doomed, 0), doomed, 1)
