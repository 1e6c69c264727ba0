"""How long a plan can take: at most, to expand calendars and rule out overflow, and at least, to refuse and to warn."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass

from app.planning.calendars import WEEK, Hours, WorkClock, work_clocks
from solver import Lot, Option, Problem, Step
from solver.model.problem import NO_FIXTURE
from solver.model.splits import max_counts


@dataclass(frozen=True, slots=True)
class Longest:
    """Both start from `last_wait`, at the finest split and the worst setups."""

    serial: float
    """The end of all operations one after another, on machines that never close."""
    diligent: float
    """The end of a plan in which no machine idles while a sub-lot waits for it.

    There a sub-lot waits at a step only while the machine is busy or closed, so at worst for all its other work.
    """


def last_wait(problem: Problem) -> int:
    """The last instant that a lot has reason to wait for."""
    return max(max(lot.release, (lot.due or 0) if lot.earliness_cost else 0) for lot in problem.lots)


def longest(problem: Problem, hours: list[Hours]) -> Longest:
    worst_setups: dict[tuple[int, int], int] = {}
    for index, machine in enumerate(problem.machines):
        for changeover in machine.changeovers:
            key = (index, changeover.to_fixture)
            worst_setups[key] = max(worst_setups.get(key, 0), changeover.time)
    loads, serial = [0.0] * len(hours), 0.0
    for lot, count in zip(problem.lots, max_counts(problem).tolist(), strict=True):
        for step in lot.route:
            worst = 0.0
            for option in step.options:
                setup = max(option.setup_time, worst_setups.get((option.machine, step.fixture), 0))
                work = lot.quantity * option.unit_time + count * (option.fixed_time + setup + 1)
                loads[option.machine] += work
                worst = max(worst, work)
            serial += worst + step.transfer_time
    waits = [each.clock_time(load) for each, load in zip(hours, loads, strict=True)]
    start = last_wait(problem)
    return Longest(start + serial, start + max(_longest_route(lot, hours, waits) for lot in problem.lots))


def _longest_route(lot: Lot, hours: list[Hours], waits: list[float]) -> float:
    visits = Counter(option.machine for step in lot.route for option in step.options)
    returns = sum(count - 1 for machine, count in visits.items() if hours[machine].week)
    return sum(waits[machine] for machine in visits) + returns * WEEK + sum(step.transfer_time for step in lot.route)


class Earliest:
    """Instants that no plan beats."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._clocks = work_clocks(machine.closed for machine in problem.machines)
        self._first_setups = [
            {c.to_fixture: c.time for c in machine.changeovers if c.from_fixture == machine.initial_fixture}
            | ({} if machine.initial_fixture == NO_FIXTURE else {machine.initial_fixture: 0})
            for machine in problem.machines
        ]

    def machine_ends(self) -> dict[int, int]:
        """When machines can be through with their runs. A group of alternatives counts for the first of them."""
        loads: dict[tuple[int, ...], int] = defaultdict(int)
        for lot in self._problem.lots:
            for step in lot.route:
                loads[tuple(sorted([option.machine for option in step.options]))] += _least_share(lot, step)
        ends: dict[int, int] = defaultdict(int)
        for group, load in loads.items():
            ends[group[0]] = max(ends[group[0]], min(self._clocks[machine].end(load) for machine in group))
        return ends

    def completion(self, lot: Lot) -> int:
        """In an empty shop. It follows the first sub-lot and the last, both as small as a split allows."""
        smallest = lot.quantity // lot.max_count
        visits = Counter(option.machine for step in lot.route for option in step.options)
        seen: set[int] = set()
        first = last = lot.release
        for step in lot.route:
            share, ends = _least_share(lot, step), []
            for option in step.options:
                opens_machine = visits[option.machine] == 1 or (len(step.options) == 1 and option.machine not in seen)
                setup = self._first_setups[option.machine].get(step.fixture, option.setup_time) if opens_machine else 0
                seen.add(option.machine)
                ends.append(self._ends(option, smallest, share, setup, first, last))
            first, trailing, whole = ends[0] if len(ends) == 1 else map(min, zip(*ends, strict=True))
            first, last = first + step.transfer_time, max(trailing, whole) + step.transfer_time
        return last

    def _ends(self, option: Option, size: int, share: int, setup: int, first: int, last: int) -> tuple[int, int, int]:
        """Of the first sub-lot to arrive, of the last, and of the machine's share of the lot."""
        run = option.duration(size)
        if not run:
            return first, last, first + share
        clock: WorkClock = self._clocks[option.machine]
        arrival = clock.work_before(first)
        start = arrival + setup if self._problem.setup_needs_parts else max(arrival, setup)
        return clock.end(start + run), clock.end(clock.work_before(last) + run), clock.end(start + max(share, run))


def _least_share(lot: Lot, step: Step) -> int:
    """The run time that one of a step's machines cannot avoid."""
    return min([_least_run_time(lot, option) for option in step.options]) // min(len(step.options), lot.max_count)


def _least_run_time(lot: Lot, option: Option) -> int:
    whole = lot.min_count * option.fixed_time + lot.quantity * option.unit_time
    if not (option.fixed_time % 1 or option.unit_time % 1):
        return int(whole)
    # Each sub-lot's rounding may save half a millisecond.
    return max(int(whole - lot.max_count / 2), 0)
