"""Packs what work needs besides its machine. A *station* is a machine together with one set of such needs."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from typing import Any, NamedTuple

import numpy as np

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.model.problem import FOREVER, Need, Option, Problem, SkillNeed, Span
from solver.rules.shop import NEED, NONE, PERSON, PHASE, POOL, SEAT, records_of
from solver.rules.working_time import CalendarPacker, Hours
from solver.rules.workspace import LEVELS

Closed = tuple[Span, ...]


class Station(NamedTuple):
    """The fields of an option that follow from its station."""

    limit: int
    calendar: int
    setup_calendar: int
    setup_phase: int
    run_phase: int
    has_resources: bool
    has_seats: bool
    has_setup_hours: bool


class _Seat(NamedTuple):
    skill: int
    share: float


class Sharing(NamedTuple):
    """The fields of a `Shop` of the same names."""

    phases: Records
    needs: Records
    seats: Records
    people: Records
    candidates: Ints
    pools: Records
    watched: Ints


class Stations:
    def __init__(self, problem: Problem, calendars: CalendarPacker) -> None:
        self._problem, self._calendars = problem, calendars
        self._known: dict[tuple[int, tuple[Need, ...], tuple[SkillNeed, ...]], tuple[Station, int]] = {}
        self._phases: list[tuple[Any, ...]] = []
        self._needs: list[tuple[int, float]] = []
        self._seats: list[_Seat] = []
        self._crewed: list[tuple[int, list[Closed], Hours, list[_Seat]]] = []
        """For each phase with seats: its machine, what closes it, its hours and its seats."""
        self._holders: dict[int, list[int]] = defaultdict(list)
        self._lacking: dict[tuple[int, int], Closed] = {}
        for number, person in enumerate(problem.people):
            for skill in person.skills:
                self._holders[skill].append(number)

    def of(self, option: Option) -> tuple[Station, int]:
        """The option's station, and the longest run that it can do without a pause."""
        key = (option.machine, option.needs, option.skills)
        if key not in self._known:
            first, (setup, run) = len(self._phases), (self._add_phase(option, phase) for phase in ("setup", "run"))
            hours, kinds = (run.limit, run.calendar, setup.calendar), (bool(option.needs), bool(option.skills))
            self._known[key] = Station(*hours, first, first + 1, *kinds, setup != run), run.longest
        return self._known[key]

    def _add_phase(self, option: Option, phase: str) -> Hours:
        """It counts as closed while too few people of a skill are there."""
        problem, during = self._problem, (phase, "both")
        needs = [need for need in option.needs if need.during in during]
        skills = [need for need in option.skills if need.during in during]
        closings = [
            problem.machines[option.machine].closed,
            *(problem.resources[need.resource].closed for need in needs),
        ]
        closings += [self._fewer_than(math.ceil(need.amount), need.skill) for need in skills]
        hours, held = self._calendars.hours(closings), [(need.resource, need.amount) for need in needs if need.amount]
        skills.sort(key=lambda need: len(self._holders[need.skill]))
        seats = [_Seat(need.skill, min(need.amount, 1.0)) for need in skills for _ in range(math.ceil(need.amount))]
        ranges = (len(self._needs), len(held), len(self._seats), len(seats))
        self._phases.append((hours.calendar, hours.limit, *ranges, phase == "run"))
        self._needs += held
        self._seats += seats
        if seats:
            self._crewed.append((option.machine, closings, hours, seats))
        return hours

    def _fewer_than(self, count: int, skill: int) -> Closed:
        """When fewer people with the skill are there."""
        if (count, skill) not in self._lacking:
            absences = [self._problem.people[person].closed for person in self._holders[skill]]
            self._lacking[count, skill] = _more_away_than(len(absences) - count, absences)
        return self._lacking[count, skill]

    def people_suffice(self) -> bool:
        """Whether open work always finds its people, even if every machine that could have some of them does."""
        crews: dict[int, float] = defaultdict(float)
        machines: dict[int, set[int]] = defaultdict(set)
        for machine, _, _, seats in self._crewed:
            crews[machine] = math.inf if self._problem.machines[machine].unlimited else max(crews[machine], len(seats))
            for seat in seats:
                machines[seat.skill].add(machine)
        wanted = {}
        for skill in list(machines):
            others = frozenset[int]().union(*(self._problem.people[person].skills for person in self._holders[skill]))
            wanted[skill] = sum(crews[each] for each in machines[skill].union(*(machines[other] for other in others)))
            if wanted[skill] > len(self._holders[skill]):
                return False
        return all(
            self._calendars.hours(
                [*closings, *(self._fewer_than(int(wanted[each.skill]), each.skill) for each in seats)]
            )
            == hours
            for _, closings, hours, seats in self._crewed
        )

    def packed(self, lots: Records, steps: Records, options: Records) -> Sharing:
        """Pools stand in this order: resources, fixtures with copies, people, and one for each kind of seat."""
        problem, own = self._problem, options[steps["first_option"]]
        capacities = [each.capacity for each in problem.resources] + [each.copies for each in problem.fixtures]
        first_person, kinds = len(capacities), sorted(set(self._seats))
        kind_pools = {kind: pool for pool, kind in enumerate(kinds, first_person + len(problem.people))}
        capacities += [1.0] * (len(problem.people) + len(kinds))
        times = own["fixed_time"] + own["unit_time"] * lots["quantity"][steps["lot"]] + own["setup_time"]
        users = np.bincount(steps["pool"][steps["pool"] != NONE], minlength=len(capacities)).astype(np.float64)
        work = self._count_users(own, times, users, kind_pools)
        watched: list[list[int]] = [[pool] if pool < first_person else [] for pool in range(len(capacities))]
        demand = [0.0] * len(problem.people)
        for kind, pool in kind_pools.items():
            for person in (holders := self._holders[kind.skill]):
                watched[first_person + person].append(pool)
                users[first_person + person] += 2 * users[pool] / len(holders)
                demand[person] += work[kind] / len(holders)
        candidates: list[int] = []
        ranges = {}
        for skill in sorted({kind.skill for kind in kinds}):
            ranges[skill] = (len(candidates), len(self._holders[skill]))
            candidates += sorted(self._holders[skill], key=demand.__getitem__)
        hours = enumerate((self._calendars.hours([person.closed]) for person in problem.people), first_person)
        return Sharing(
            records_of(self._phases, PHASE),
            records_of(self._needs, NEED),
            records_of([(*seat, kind_pools[seat], *ranges[seat.skill]) for seat in self._seats], SEAT),
            records_of([(each.calendar, each.limit, pool) for pool, each in hours], PERSON),
            np.array(candidates, np.int64),
            _pools(capacities, users, [*map(len, watched)], times, len(problem.machines)),
            np.array([pool for pools in watched for pool in pools], np.int64),
        )

    def _count_users(
        self, options: Records, times: Records, users: Records, kind_pools: dict[_Seat, int]
    ) -> dict[_Seat, float]:
        """Add to `users` the phases of these options that need each pool. Gives the work for each kind of seat."""
        used, work = np.append(options["setup_phase"], options["run_phase"]), defaultdict[_Seat, float](float)
        counts, lengths = np.bincount(used), np.bincount(used, np.append(options["setup_time"], times))
        for phase, count, length in zip(self._phases, counts.tolist(), lengths.tolist(), strict=False):
            _, _, first_need, need_count, first_seat, seat_count, _ = phase
            for pool, _ in self._needs[first_need : first_need + need_count]:
                users[pool] += count
            for seat in self._seats[first_seat : first_seat + seat_count]:
                users[kind_pools[seat]] += count
                work[seat] += length * seat.share
        return work


def _more_away_than(spare: int, absences: list[Closed]) -> Closed:
    """When more than so many of these people are away."""
    if spare < 0:
        return ((0, FOREVER),)
    distinct, alike = {id(each): each for each in absences if each}, Counter(map(id, absences))
    if len(distinct) < 2:
        return next((each for key, each in distinct.items() if alike[key] > spare), ())
    instants, place = np.unique(np.concatenate([np.array(each).ravel() for each in distinct.values()]), False, True)
    changes = np.concatenate([np.tile((alike[key], -alike[key]), len(each)) for key, each in distinct.items()])
    edges = instants[np.flatnonzero(np.diff(np.cumsum(np.bincount(place, changes)) > spare, prepend=False))].tolist()
    return tuple(zip(edges[::2], edges[1::2], strict=True))


def _pools(capacities: list[float], users: Records, watched: list[int], times: Records, machines: int) -> Records:
    """The cells of a pool's index are sized so that a few holds begin in each."""
    pools = np.zeros(len(capacities), POOL).view(np.recarray)
    span = 2 * times.sum() / machines
    pools.capacity, pools.watched_count = capacities, watched
    pools.first_watched = np.cumsum(pools.watched_count) - pools.watched_count
    pools.shift = np.log2(np.maximum(3 * span / np.maximum(users, 1), times.mean() / 2) + 1).astype(np.int64)
    pools.cells = 1 << np.log2(users + 4).astype(np.int64)
    pools.first_cell = (np.cumsum(pools.cells) - pools.cells) * 2 * LEVELS
    return pools
