"""From a problem to a `Shop`."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate, chain
from operator import attrgetter
from typing import Any

import numpy as np

from solver.kernels.jit import Records
from solver.model.plan import Outline
from solver.model.problem import ANY_FIXTURE, HOUR, Lot, Option, Problem, Running, Step
from solver.model.splits import Portion, allowed_counts, arrival, max_counts, max_size, passed, portions, size_range
from solver.rules.roster import pack_rosters
from solver.rules.setups import changeover_table
from solver.rules.shop import CHANGEOVER, LOT, MACHINE, NEVER, NONE, OPTION, PORTION, STEP, Rosters, Shop, records_of
from solver.rules.stations import Station, Stations
from solver.rules.stocks import pack_supplies
from solver.rules.turns import turns
from solver.rules.working_time import CalendarPacker

Rows = list[tuple[Any, ...]]


def pack_shop(problem: Problem, inherited: Outline | None = None) -> Shop:
    """`inherited` is the previous plan, repaired."""
    shop = _Packer(problem).shop(pack_rosters(problem, inherited))
    for index, each in turns(problem, inherited).items():
        shop.portions["turn"][shop.lots["first_portion"][index] :][: len(each)] = each
    return shop


class _Packer:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._calendars = CalendarPacker(problem.calendars_end)
        self._pool_of = {each.fixture: len(problem.resources) + index for index, each in enumerate(problem.fixtures)}
        self._old_steps = problem.previous.steps if problem.previous else {}
        self._lots: Rows = []
        self._portions: Rows = []
        self._steps: Rows = []
        self._options: list[tuple[Option, ...]] = []
        """By step."""
        self._option_count = 0
        self._old_options: list[int] = []
        self._running: list[Option] = []
        self._numbers: list[int] = []
        self._stations = Stations(problem, self._calendars)
        self._mounted: dict[int, int] = {}
        self._sublots = self._slots = 0

    def shop(self, rosters: Rosters) -> Shop:
        problem = self._problem
        for index, (lot, most) in enumerate(zip(problem.lots, max_counts(problem).tolist(), strict=True)):
            self._add_lot(index, lot, most)
        lots, steps, parts = (
            records_of(self._lots, LOT),
            records_of(self._steps, STEP),
            records_of(self._portions, PORTION),
        )
        parts.option[parts.option != NONE] += self._option_count
        options, (machines, changeovers) = self._option_records(), self._machines()
        sharing, people_suffice = self._stations.packed(lots, steps, options), self._stations.people_suffice()
        return Shop(
            *(lots, parts, np.array(self._numbers, np.int64), steps, options, machines, changeovers),
            *sharing,
            *pack_supplies(problem, lots, steps),
            rosters=rosters,
            calendars=self._calendars.packed(),
            makespan_rate=problem.weights.makespan / HOUR,
            setup_needs_parts=bool(problem.setup_needs_parts),
            has_previous=problem.previous is not None,
            change_cost=float(problem.previous.change_cost if problem.previous else 0.0),
            tolerance=problem.previous.tolerance if problem.previous else 0,
            first_person=len(problem.resources) + len(problem.fixtures),
            people_suffice=people_suffice,
            heeds_people=True,
        )

    def _add_lot(self, index: int, lot: Lot, most: int) -> None:
        weights, parts, through = self._problem.weights, portions(lot), passed(lot)
        first_portion, largest = len(self._portions), self._largest_that_fit(lot)
        counts = [_fitting(lot, part, largest[part.first_step]) for part in parts]
        least = sum(each[0] for each in counts)
        spare = max(most - least, 0)
        for part, allowed in zip(parts, counts, strict=True):
            del allowed[bisect_right(allowed, allowed[0] + spare) :]
            spare -= allowed[-1] - allowed[0]
            self._add_portion(lot, part, allowed, largest[part.first_step])
        most = sum(each[-1] for each in counts)
        rate, due = (0.0, NEVER) if lot.due is None else (weights.penalty / HOUR, lot.due)
        self._lots.append(
            (
                *(sum(part.quantity for part in parts), len(self._steps), len(lot.route), lot.release, due),
                max(due - lot.due_window, 0) if rate * lot.earliness_cost else 0,
                *(rate * lot.earliness_cost, rate * lot.tardiness_cost, weights.penalty / HOUR * lot.holding_cost),
                *(rate * lot.delay_cost, 0.0 if lot.due is None else weights.penalty * lot.late_fee),
                *(weights.setup * lot.transfer_cost, least, most, self._sublots, first_portion, len(parts)),
                *(lot.container_size, lot.min_size, lot.in_stock + through[-1], 0, 0, NONE, NONE),
                lot.split_rule != "remainder_last",
                lot.split_rule == "free" and not lot.sublot_sizes,
            )
        )
        for place in range(len(lot.route)):
            self._add_step(index, place, self._slots + (place + 1) * most)
        self._sublots += most
        self._slots += (len(lot.route) + 2) * most

    def _add_portion(self, lot: Lot, part: Portion, counts: list[int], largest: int) -> None:
        option, remaining, first_count = NONE, 0, len(self._numbers)
        if running := part.running:
            step = lot.route[part.first_step]
            option, (own, remaining) = len(self._running), _resumed(step, running)
            self._running.append(own)
            self._mounted[running.machine] = step.fixture
        self._numbers += [*counts, *lot.sublot_sizes]
        first_size = first_count + len(counts) if lot.sublot_sizes else NONE
        numbers = (first_count, len(counts), first_size)
        entry = (option, remaining, arrival(lot, part), min(max_size(lot, part) or largest, largest))
        self._portions.append((part.first_step, part.quantity, *numbers, *entry, 0))

    def _add_step(self, index: int, place: int, slot: int) -> None:
        lot = self._problem.lots[index]
        step, old = lot.route[place], self._old_steps.get((index, place))
        options = _allowed_options(step)
        self._steps.append(
            (
                *(index, self._option_count, len(options), step.fixture, self._pool_of.get(step.fixture, NONE)),
                *(0, 0, 0, 0, slot, step.transfer_time if place + 1 < len(lot.route) else 0),
                NONE if step.pin.start is None else step.pin.start,
                *((old.start, len(old.machines)) if old else (0, 0)),
                0 if step.pin.start is None else _latecomers(lot, place, step.pin.start),
                *(step.may_pause, lot.back_to_back and step.may_pause and not all(each.load_share for each in options)),
            )
        )
        if old:
            numbered = enumerate(options, self._option_count)
            self._old_options += [number for number, option in numbered if option.machine in old.machines]
        self._options.append(options)
        self._option_count += len(options)

    def _option_records(self) -> Records:
        """Groups of machines make options many, but the steps of like orders mostly share one tuple of them."""
        tuples = [*self._options, tuple(self._running)]
        distinct = {id(each): each for each in tuples}
        firsts = dict(zip(distinct, accumulate(map(len, distinct.values()), initial=0), strict=False))
        counts = np.array([len(each) for each in tuples])
        shifts = np.array([firsts[id(each)] for each in tuples]) - (np.cumsum(counts) - counts)
        records = self._columns([*chain.from_iterable(distinct.values())])
        records = records.take(np.arange(counts.sum()) + np.repeat(shifts, counts))
        records.is_old[self._old_options] = True
        return records

    def _columns(self, options: list[Option]) -> Records:
        records = np.zeros(len(options), OPTION).view(np.recarray)
        for name in ("machine", "unit_time", "fixed_time", "setup_time", "load_share"):
            records[name] = np.fromiter(map(attrgetter(name), options), OPTION[name], len(options))
        records.batch_size = [option.batch_size or 0 for option in options]
        records.setup_time *= np.array([not each.unlimited for each in self._problem.machines])[records.machine]
        # Needs are slow to compare, and like ones are mostly one and the same object.
        key = records.machine
        for name in ("needs", "skills"):
            objects = np.fromiter(map(id, map(attrgetter(name), options)), np.int64, len(options))
            key = key * len(options) + np.unique(objects, return_inverse=True)[1]
        _, firsts, kind = np.unique(key, True, True)
        stations = {first: self._stations.of(options[first])[0] for first in sorted(firsts.tolist())}
        fields = np.array([stations[first] for first in firsts.tolist()], np.int64)[kind]
        for name, column in zip(Station._fields, fields.T, strict=True):
            records[name] = column
        return records

    def _largest_that_fit(self, lot: Lot) -> list[int]:
        """By step: the largest sub-lot that can go on from there, with room in a load and an open span long enough."""
        limits = [lot.quantity]
        for step in reversed(lot.route):
            largest = limits[-1]
            if not step.may_pause or step.pin.machine is not None:
                limit, largest = largest, 0
                for option in _allowed_options(step):
                    largest = (
                        limit if largest == limit else max(largest, self._most_units(option, step.may_pause, limit))
                    )
            limits.append(largest or limits[-1])
        return limits[:0:-1]

    def _most_units(self, option: Option, may_pause: bool, limit: int) -> int:
        limit = limit if option.most_units is None else min(limit, option.most_units)
        longest = self._stations.of(option)[1]
        if may_pause or option.duration(limit) <= longest:
            return limit
        return bisect_right(range(1, limit + 1), longest, key=option.duration)

    def _machines(self) -> tuple[Records, Records]:
        rows: Rows = []
        changeovers: Rows = []
        rate = self._problem.weights.setup / HOUR
        for index, machine in enumerate(self._problem.machines):
            table = [] if machine.unlimited else changeover_table(machine.changeovers)
            wildcards = any(ANY_FIXTURE in (each.from_fixture, each.to_fixture) for each in machine.changeovers)
            rows.append(
                (
                    *(rate * machine.hourly_cost, rate * machine.run_cost),
                    *(self._mounted.get(index, machine.initial_fixture), self._calendars.hours([machine.closed])[0]),
                    *(len(changeovers), len(table), wildcards, machine.unlimited),
                )
            )
            changeovers += table
        return records_of(rows, MACHINE), records_of(changeovers, CHANGEOVER)


def _resumed(step: Step, running: Running) -> tuple[Option, int]:
    option = next(each for each in step.options if each.machine == running.machine)
    return option, option.duration(running.quantity) if running.remaining_time is None else running.remaining_time


def _allowed_options(step: Step) -> tuple[Option, ...]:
    pinned = step.pin.machine
    return step.options if pinned is None else tuple(each for each in step.options if each.machine == pinned)


def _latecomers(lot: Lot, place: int, start: int) -> int:
    """How many of the step's first waiting sub-lots cannot be there by `start`. It is 0 if none can."""
    count = 0
    for part in portions(lot):
        if part.first_step + bool(part.running) <= place:
            way = lot.route[part.first_step : place]
            time = sum(min(each.duration(part.quantity) for each in step.options) + step.transfer_time for step in way)
            if part.arrival is None or part.arrival + time <= start:
                return count
            count += 1
    return 0


def _fitting(lot: Lot, part: Portion, largest: int) -> list[int]:
    """The allowed counts, less those with a sub-lot that can never run."""
    counts = allowed_counts(lot, part)
    if largest >= part.quantity or len(counts) == 1:
        return counts
    return [count for count in counts if size_range(lot, part.quantity, count)[1] <= largest] or counts[-1:]
