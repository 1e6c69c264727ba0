"""From a problem to a `Shop`."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from itertools import accumulate, chain
from operator import attrgetter
from typing import Any

import numpy as np

from solver.kernels.jit import Records
from solver.model.plan import Outline
from solver.model.problem import ANY_FIXTURE, HOUR, Lot, Need, Option, Problem, Step
from solver.model.splits import Portion, allowed_counts, arrival, max_counts, passed, portions, size_range
from solver.rules.board import LEVELS
from solver.rules.setups import changeover_table
from solver.rules.shop import (
    CHANGEOVER,
    LINK,
    LOT,
    MACHINE,
    NEED,
    NEVER,
    NONE,
    OPTION,
    PHASE,
    POOL,
    PORTION,
    STEP,
    Shop,
)
from solver.rules.turns import turns
from solver.rules.working_time import CalendarPacker

Rows = list[tuple[Any, ...]]

_STATION_FIELDS = (
    *("limit", "setup_limit", "calendar", "setup_calendar", "first_need", "setup_needs", "run_needs"),
    *("setup_phase", "run_phase", "has_needs"),
)


def pack_shop(problem: Problem, inherited: Outline | None = None) -> Shop:
    """`inherited` is the previous plan, repaired."""
    shop = _Packer(problem).shop()
    for index, each in turns(problem, inherited).items():
        shop.portions["turn"][shop.lots["first_portion"][index] :][: len(each)] = each
    return shop


def _records(rows: Rows, dtype: np.dtype[np.void]) -> Records:
    return np.array(rows, dtype).view(np.recarray)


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
        self._phases: Rows = []
        self._needs: Rows = []
        self._links: Rows = []
        self._numbers: list[int] = []
        self._stations: dict[tuple[int, tuple[Need, ...]], tuple[tuple[int, ...], int]] = {}
        self._mounted: dict[int, int] = {}
        self._taken: dict[int, float] = defaultdict(float)
        self._sublots = self._slots = 0

    def shop(self) -> Shop:
        problem = self._problem
        for index, (lot, most) in enumerate(zip(problem.lots, max_counts(problem).tolist(), strict=True)):
            self._add_lot(index, lot, most)
        lots, steps = _records(self._lots, LOT), _records(self._steps, STEP)
        parts, links = _records(self._portions, PORTION), _records(self._links, LINK)
        parts.option[parts.option != NONE] += self._option_count
        lots.stock[list(self._taken)] -= list(self._taken.values())
        lots.taker_count = np.bincount(links.lot, minlength=len(lots))
        lots.first_taker = np.cumsum(lots.taker_count) - lots.taker_count
        options, needs = self._option_records(), _records(self._needs, NEED)
        machines, changeovers = self._machines()
        return Shop(
            lots,
            parts,
            np.array(self._numbers, np.int64),
            steps,
            options,
            machines,
            changeovers,
            _records(self._phases, PHASE),
            needs,
            self._pools(lots, steps, options, needs),
            links,
            np.argsort(links.lot, kind="stable"),
            self._calendars.packed(),
            problem.weights.makespan / HOUR,
            bool(problem.setup_needs_parts),
            problem.previous is not None,
            float(problem.previous.change_cost if problem.previous else 0.0),
            problem.previous.tolerance if problem.previous else 0,
        )

    def _add_lot(self, index: int, lot: Lot, most: int) -> None:
        weights, parts, through = self._problem.weights, portions(lot), passed(lot)
        first_portion, largest = len(self._portions), self._largest_that_fits(lot)
        counts = [_fitting(lot, part, largest) for part in parts]
        least = sum(each[0] for each in counts)
        spare = max(most - least, 0)
        for part, allowed in zip(parts, counts, strict=True):
            del allowed[bisect_right(allowed, allowed[0] + spare) :]
            spare -= allowed[-1] - allowed[0]
            self._add_portion(lot, part, allowed)
        most = sum(each[-1] for each in counts)
        rate, due = (0.0, NEVER) if lot.due is None else (weights.penalty / HOUR, lot.due)
        self._lots.append(
            (
                *(sum(part.quantity for part in parts), len(self._steps), len(lot.route), lot.release, due),
                max(due - lot.due_window, 0) if rate * lot.earliness_cost else 0,
                *(rate * lot.earliness_cost, rate * lot.tardiness_cost, weights.penalty / HOUR * lot.holding_cost),
                *(rate * lot.delay_cost, 0.0 if lot.due is None else weights.penalty * lot.late_fee),
                *(weights.setup * lot.transfer_cost, least, most, self._sublots, first_portion, len(parts)),
                *(lot.container_size, lot.min_size, min(lot.max_size or lot.quantity, largest)),
                *(lot.in_stock + through[-1], 0, 0, lot.split_rule != "remainder_last"),
                lot.split_rule == "free" and not lot.sublot_sizes,
            )
        )
        for place, step in enumerate(lot.route):
            self._add_step(index, place, self._slots + (place + 1) * most)
            for link in step.after:
                self._taken[link.lot] += (link.per_unit or 0) * (through[place] + step.begun)
        self._sublots += most
        self._slots += (len(lot.route) + 2) * most

    def _add_portion(self, lot: Lot, part: Portion, counts: list[int]) -> None:
        option, remaining, first_count = NONE, 0, len(self._numbers)
        if running := part.running:
            step = lot.route[part.first_step]
            own = next(each for each in step.options if each.machine == running.machine)
            option = len(self._running)
            remaining = own.duration(part.quantity) if running.remaining_time is None else running.remaining_time
            self._running.append(own)
            self._mounted[running.machine] = step.fixture
        self._numbers += [*counts, *lot.sublot_sizes]
        first_size = first_count + len(counts) if lot.sublot_sizes else NONE
        numbers = (first_count, len(counts), first_size)
        self._portions.append((part.first_step, part.quantity, *numbers, option, remaining, arrival(lot, part), 0))

    def _add_step(self, index: int, place: int, slot: int) -> None:
        lot = self._problem.lots[index]
        step, old = lot.route[place], self._old_steps.get((index, place))
        options = _allowed_options(step)
        self._steps.append(
            (
                *(index, self._option_count, len(options), step.fixture, self._pool_of.get(step.fixture, NONE)),
                *(len(self._links), len(step.after), slot, step.transfer_time if place + 1 < len(lot.route) else 0),
                NONE if step.pin.start is None else step.pin.start,
                *((old.start, len(old.machines)) if old else (0, 0)),
                0 if step.pin.start is None else _latecomers(lot, place, step.pin.start),
                *(step.may_pause, lot.back_to_back and step.may_pause),
            )
        )
        if old:
            numbered = enumerate(options, self._option_count)
            self._old_options += [number for number, option in numbered if option.machine in old.machines]
        self._options.append(options)
        self._option_count += len(options)
        for link in step.after:
            self._links.append(
                (len(self._steps) - 1, link.lot, NONE if link.per_unit is None else link.per_unit, link.lag)
            )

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
        for name in ("machine", "unit_time", "fixed_time", "setup_time"):
            records[name] = np.fromiter(map(attrgetter(name), options), OPTION[name], len(options))
        records.batch_size = [option.batch_size or 0 for option in options]
        records.setup_time *= np.array([not each.unlimited for each in self._problem.machines])[records.machine]
        # Needs are slow to compare, and like ones are mostly one and the same object.
        needs = np.unique(np.fromiter(map(id, map(attrgetter("needs"), options)), np.int64), return_inverse=True)[1]
        _, firsts, kind = np.unique(needs * len(self._problem.machines) + records.machine, True, True)
        stations = {first: self._station(options[first])[0] for first in sorted(firsts.tolist())}
        fields = np.array([stations[first] for first in firsts.tolist()], np.int64)[kind]
        for name, column in zip(_STATION_FIELDS, fields.T, strict=True):
            records[name] = column
        return records

    def _station(self, option: Option) -> tuple[tuple[int, ...], int]:
        """The `_STATION_FIELDS` of an option, which follow from its machine and needs, and its longest unbroken run."""
        key = (option.machine, option.needs)
        if key not in self._stations:
            problem, first = self._problem, len(self._needs)
            phases = [[need for need in option.needs if need.during in (phase, "both")] for phase in ("setup", "run")]
            own = problem.machines[option.machine].closed
            setup, run = (
                self._calendars.hours([own, *(problem.resources[need.resource].closed for need in needs)])
                for needs in phases
            )
            self._needs += [(need.resource, need.amount) for needs in phases for need in needs]
            fields = (run.limit, setup.limit, run.calendar, setup.calendar, first, *map(len, phases))
            self._stations[key] = (*fields, len(self._phases), len(self._phases) + 1, any(phases)), run.longest
            self._phases.append((setup.calendar, setup.limit, first, len(phases[0])))
            self._phases.append((run.calendar, run.limit, first + len(phases[0]), len(phases[1])))
        return self._stations[key]

    def _largest_that_fits(self, lot: Lot) -> int:
        """The largest sub-lot that has an open span long enough at each step that may not pause."""
        largest = lot.quantity
        for step, through in zip(lot.route, passed(lot), strict=True):
            if not step.may_pause and through == 0 and not (step.begun or step.arriving):
                largest = max(
                    bisect_right(range(1, largest + 1), self._station(option)[1], key=option.duration)
                    for option in _allowed_options(step)
                )
        return largest or lot.quantity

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
        return _records(rows, MACHINE), _records(changeovers, CHANGEOVER)

    def _pools(self, lots: Records, steps: Records, options: Records, needs: Records) -> Records:
        """Cells are sized so that a few holds begin in each."""
        problem = self._problem
        capacities = [each.capacity for each in problem.resources] + [each.copies for each in problem.fixtures]
        pools = np.zeros(len(capacities), POOL).view(np.recarray)
        if not capacities:
            return pools
        own = options[steps.first_option]
        times = own.fixed_time + own.unit_time * lots.quantity[steps.lot] + own.setup_time
        users = np.bincount(steps.pool[steps.pool != NONE], minlength=len(pools))
        for first, count in zip(
            *np.unique(own.first_need[own.setup_needs + own.run_needs > 0], return_counts=True), strict=True
        ):
            users[needs.pool[first]] += count
        span = 2 * times.sum() / len(problem.machines)
        pools.capacity = capacities
        pools.shift = np.log2(np.maximum(3 * span / np.maximum(users, 1), times.mean() / 2) + 1).astype(np.int64)
        pools.cells = 1 << np.log2(users + 4).astype(np.int64)
        pools.first_cell = (np.cumsum(pools.cells) - pools.cells) * 2 * LEVELS
        return pools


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
