"""What the runs need of each resource, of the people with each skill and of all people, against their hours."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from solver.bounds.relaxation import Floats, Relaxation, Stated, ranges
from solver.model.plan import Ints
from solver.model.problem import Option, Problem
from solver.model.working_time import Closed, closed_spans

_MOST_WORKLOADS = 20
_TOLERANCE = 1e-6
"""By so much the rules let a capacity be exceeded."""


class Hours:
    """The time that some resources or people can give together, each at a rate while it is open."""

    def __init__(self, members: list[tuple[Closed, float]]) -> None:
        self.size = sum(rate for _, rate in members)
        calendars, rates = {id(closed): closed for closed, _ in members}, defaultdict[int, float](float)
        for closed, rate in members:
            rates[id(closed)] += rate
        spans = [closed_spans((closed,)).ravel() for closed in calendars.values()]
        changes = [np.tile((-rates[key], rates[key]), len(closed)) for key, closed in calendars.items()]
        instants = np.concatenate(([0], *spans))
        order = np.argsort(instants, kind="stable")
        self._instants = instants[order]
        self._rates = np.maximum(np.cumsum(np.concatenate(([self.size], *changes))[order]), 0)
        self._given = np.append(0, np.cumsum(self._rates[:-1] * np.diff(self._instants)))

    def until(self, instants: Ints) -> Floats:
        instants = np.maximum(instants, 0)
        last = self._instants.searchsorted(instants, "right") - 1
        return np.asarray(self._given[last] + self._rates[last] * (instants - self._instants[last]))

    def end(self, time: float) -> int:
        """They have not given so much time, which is above 0, before this instant."""
        last = self._given.searchsorted(time) - 1
        return int(self._instants[last] + (time - self._given[last]) / self._rates[last])


class Workload(NamedTuple):
    hours: Hours
    steps: Ints
    """In rising order: those that need some of the hours on whichever machine."""
    work: Floats
    """How much, for each of those. Every sub-lot bears it in proportion to its size."""

    def makespan(self, shop: Relaxation) -> int:
        """All the work lies between the least head and the least tail."""
        before = self.hours.until(shop.steps["head"][self.steps].min(keepdims=True))[0]
        return self.hours.end(before + self.work.sum()) + int(shop.steps["tail"][self.steps].min())


def workloads_of(problem: Problem, shop: Relaxation, stated: Stated, option_work: Floats) -> list[Workload]:
    """The busiest first. `option_work` is as from `fill_work`."""
    amounts = [_amounts(option) for option in stated.options]
    numbers = {key: number for number, key in enumerate(dict.fromkeys(key for each in amounts for key in each))}
    if not numbers:
        return []
    counts = np.array(list(map(len, amounts)), np.int64)
    entries = ranges((np.cumsum(counts) - counts)[stated.place], counts[stated.place])
    option = np.repeat(stated.option, counts[stated.place])
    needed = np.array([numbers[key] for each in amounts for key in each])[entries]
    work = np.array([amount for each in amounts for amount in each.values()])[entries] * option_work[option]
    step = np.repeat(np.arange(len(shop.steps)), shop.steps["option_count"])[option]
    pairs, pair, users = np.unique(needed * len(shop.steps) + step, return_inverse=True, return_counts=True)
    least = np.full(len(pairs), np.inf)
    np.minimum.at(least, pair, work)
    needed, step = np.divmod(pairs, len(shop.steps))
    is_certain = (users == shop.steps["option_count"][step]) & (least > 0)
    needed, step, least = needed[is_certain], step[is_certain], least[is_certain]
    members = _members(problem, numbers)
    sizes = np.array([sum(rate for _, rate in each) for each in members])
    busy = np.bincount(needed, least, len(numbers)) / np.where(sizes > 0, sizes, np.inf)
    return [
        Workload(Hours(members[each]), step[needed == each], least[needed == each])
        for each in np.argsort(-busy, kind="stable")[:_MOST_WORKLOADS].tolist()
        if busy[each]
    ]


_Key = tuple[str, int]
_ANYBODY = ("anybody", 0)


def _amounts(option: Option) -> dict[_Key, float]:
    """What its run needs."""
    skills = {("skill", need.skill): need.amount for need in option.skills if need.during != "setup"}
    resources = {("resource", need.resource): need.amount for need in option.needs if need.during != "setup"}
    return resources | skills | ({_ANYBODY: sum(skills.values())} if skills else {})


def _members(problem: Problem, needed: Iterable[_Key]) -> list[list[tuple[Closed, float]]]:
    """For each thing that is needed, the calendar and the capacity of all that can give it."""
    members: dict[_Key, list[tuple[Closed, float]]] = {key: [] for key in needed}
    for index, resource in enumerate(problem.resources):
        members.get(("resource", index), []).append((resource.closed, resource.capacity + _TOLERANCE))
    for person in problem.people:
        keys = [("skill", skill) for skill in person.skills if ("skill", skill) in members]
        for key in (*keys, _ANYBODY) if keys else ():
            members[key].append((person.closed, 1 + _TOLERANCE))
    return list(members.values())
