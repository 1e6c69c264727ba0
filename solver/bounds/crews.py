"""When the people that a setup or a run needs can be together, in an empty shop. Nothing here loads numba.

A set of people is an integer with a bit for each of them.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, reduce
from itertools import accumulate
from operator import or_, xor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.bounds.clock import Clock
from solver.bounds.sizes import Sizes, sizes_of
from solver.model.plan import Ints
from solver.model.problem import FOREVER, Option, Phase, Problem
from solver.model.splits import portions
from solver.model.working_time import Calendar, Closed, calendar_of, closed_spans

Crew = tuple[tuple[int, int], ...]
"""Each skill that is needed, with its number of people."""

_BUDGET = 10_000_000
"""Comings and goings that may be counted, which takes about a second. Following one person by person costs ten."""
_NEVER: Closed = ((0, FOREVER),)


class Lack(NamedTuple):
    """Some of a crew's skills take more people than there are who have any of them."""

    crew: Crew
    people: int


class _Changes(NamedTuple):
    """The comings and goings of some people, in the order of time. Those with the same hours are one group."""

    groups: list[int]
    instants: Ints
    group: Ints
    is_coming: NDArray[np.bool_]


def crew_of(option: Option, phase: Phase) -> Crew:
    """One person fills one need at a time, so a share of somebody's attention takes a person too."""
    needs = (need for need in option.skills if need.during in (phase, "both"))
    return tuple(sorted((need.skill, math.ceil(need.amount)) for need in needs))


def least_skilled_work(problem: Problem) -> dict[int, tuple[int, tuple[int, int]]]:
    """For each skill: the people's time that the runs take on whichever machines, and the last such lot and step."""
    works: dict[int, float] = defaultdict(float)
    last = {}
    for index, lot in enumerate(problem.lots):
        for portion in portions(lot):
            sizes = sizes_of(lot, portion)
            for place in range(portion.first_step + bool(portion.running), len(lot.route)):
                options = lot.route[place].options
                for skill in {need.skill for need in options[0].skills}:
                    if work := min(_skilled_work(option, skill, sizes) for option in options):
                        works[skill] += work
                        last[skill] = (index, place)
    return {skill: (int(work), last[skill]) for skill, work in works.items()}


def _skilled_work(option: Option, skill: int, sizes: Sizes) -> float:
    """A unit pays its share of a load, or of the largest sub-lot. Each run's rounding may save half a millisecond."""
    amount = sum(need.amount for need in option.skills if need.skill == skill and need.during != "setup")
    if option.load_share:
        per_unit = (option.fixed_time + option.unit_time) * option.load_share
    else:
        per_unit = option.unit_time + option.fixed_time / min(option.batch_size or sizes.largest, sizes.largest)
    return amount * max(sizes.quantity * per_unit - sizes.most / 2, 0)


class Crews:
    """It is exact until its budget is spent. After that it takes people to be there, so its bounds stay true."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._budget = problem, _BUDGET
        self._holders: dict[int, int] = defaultdict(int)
        self._always_there = sum(1 << index for index, person in enumerate(problem.people) if not person.closed)
        self._alike: dict[int, int] = defaultdict(int)
        """By the identity of their closed spans: the people who have them."""
        for index, person in enumerate(problem.people):
            self._alike[id(person.closed)] |= 1 << index
            for skill in person.skills:
                self._holders[skill] |= 1 << index
        self._spans: dict[int, Ints] = {}
        self._times_there: dict[tuple[int, int], int] = {}
        self._of_crews: dict[Crew, Closed] = {(): ()}
        self._of_skills: dict[tuple[int, int], Closed] = {}
        self._shared: dict[Closed, Closed] = {}

    def holders(self, skill: int) -> list[int]:
        """The people who have the skill."""
        return list(_members(self._holders[skill]))

    def time_there(self, people: list[int], until: int) -> int:
        """No less than the time for which these people are there before the instant, added up."""
        hours = [self._problem.people[each].closed for each in people]
        for closed in hours:
            if (id(closed), until) not in self._times_there:
                self._times_there[id(closed), until] = Clock((closed,)).work_before(until)
        return sum(self._times_there[id(closed), until] for closed in hours)

    def calendar(self, option: Option, phase: Phase) -> Calendar:
        """When the option's setup or run has its machine, its resources and its people."""
        return (*calendar_of(self._problem, option, phase), self.absent(option, phase))

    def absent(self, option: Option, phase: Phase) -> Closed:
        """The spans in which the people who are there cannot fill all the phase's needs. Equal ones are one tuple."""
        if not option.skills:
            return ()
        if (crew := crew_of(option, phase)) not in self._of_crews:
            closed = self._absent(crew)
            self._of_crews[crew] = self._shared.setdefault(closed, closed)
        return self._of_crews[crew]

    def lack(self, crew: Crew, present: int = -1) -> Lack | None:
        """Why the crew cannot be formed from these people, who by default are all; None if it can.

        It seats one person after another, moving those already seated to other needs where that makes room.
        """
        heads = sum(count for _, count in crew)
        if all((self._holders[skill] & present).bit_count() >= heads for skill, _ in crew):
            return None
        seats: dict[int, tuple[int, int]] = {}
        """For each seated person, the need that they fill."""
        seated = tried = 0

        def seat(need: tuple[int, int]) -> bool:
            nonlocal seated, tried
            able = self._holders[need[0]] & present & ~tried
            tried |= able
            for person in _members(able & ~seated or able):
                if person not in seats or seat(seats[person]):
                    seats[person], seated = need, seated | 1 << person
                    return True
            return False

        for need in crew:
            for _ in range(need[1]):
                tried = 0
                if not seat(need):
                    return Lack(tuple(sorted({need, *(seats[each] for each in _members(tried))})), tried.bit_count())
        return None

    def _absent(self, crew: Crew) -> Closed:
        if self.lack(crew):
            return _NEVER
        holders = [self._holders[skill] for skill, _ in crew]
        anybody = reduce(or_, holders)
        if self.lack(crew, self._always_there) is None:
            return ()
        shares_people = anybody.bit_count() < sum(each.bit_count() for each in holders)
        if shares_people and (changes := self._changes(anybody, 10)):
            return self._follow(crew, anybody, changes)
        each_skill = tuple(self._too_few(people, heads) for people, (_, heads) in zip(holders, crew, strict=True))
        if len(crew) == 1:
            return each_skill[0]
        self._budget -= 10 * sum(map(len, each_skill))
        return tuple(map(tuple, closed_spans(each_skill).tolist())) if self._budget > 0 else each_skill[0]

    def _too_few(self, people: int, heads: int) -> Closed:
        """When fewer than so many of these people are there."""
        if (people, heads) not in self._of_skills:
            closed: Closed = ()
            if changes := self._changes(people, 1):
                sizes = np.array([group.bit_count() for group in changes.groups])[changes.group]
                there = people.bit_count() + np.cumsum(np.where(changes.is_coming, sizes, -sizes))
                closed = _spans(changes.instants, there < heads)
            self._of_skills[people, heads] = closed
        return self._of_skills[people, heads]

    def _follow(self, crew: Crew, people: int, changes: _Changes) -> Closed:
        """Where one person has several of the crew's skills, counting is not enough: it matters who is there."""
        heads = sum(count for _, count in crew)

        @cache
        def is_short(present: int) -> bool:
            self._budget -= 30 * heads
            return self._budget > 0 and self.lack(crew, present) is not None

        present = accumulate((changes.groups[group] for group in changes.group.tolist()), xor, initial=people)
        next(present)
        is_last = np.append(np.diff(changes.instants) > 0, True).tolist()
        short = [last and is_short(those) for those, last in zip(present, is_last, strict=True)]
        return _spans(changes.instants, np.array(short))

    def _changes(self, people: int, price: int) -> _Changes | None:
        """None if they never leave, or the budget does not cover them."""
        if self._budget <= 0:
            return None
        hours = {id(closed): closed for each in _members(people) if (closed := self._problem.people[each].closed)}
        self._budget -= 10 * people.bit_count()
        if not hours or (cost := 2 * price * sum(map(len, hours.values()))) > self._budget:
            return None
        self._budget -= cost
        for key in hours.keys() - self._spans.keys():
            self._spans[key] = closed_spans((hours[key],)).ravel()
        instants = np.concatenate([self._spans[key] for key in hours])
        group = np.repeat(np.arange(len(hours)), [len(self._spans[key]) for key in hours])
        order = np.argsort(instants, kind="stable")
        return _Changes([self._alike[key] & people for key in hours], instants[order], group[order], order % 2 == 1)


def _spans(instants: Ints, is_short: NDArray[np.bool_]) -> Closed:
    """`is_short` holds from each instant to the next. Of changes at one instant, the last counts."""
    is_last = np.append(np.diff(instants) > 0, True)
    edges = instants[is_last][np.diff(is_short[is_last], prepend=False)].tolist()
    return tuple(zip(edges[::2], edges[1::2], strict=True))


def _members(people: int) -> Iterator[int]:
    while people:
        lowest = people & -people
        yield lowest.bit_length() - 1
        people ^= lowest
