"""Instants that no plan beats, for checking a request and explaining a plan. Nothing here loads numba."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter
from typing import NamedTuple

from solver.bounds.materials import Inflow, purchases
from solver.bounds.option_clocks import Clocks
from solver.bounds.run_times import least_share, least_work
from solver.bounds.sizes import Sizes, sizes_of
from solver.model.loads import running_load_times
from solver.model.problem import ANY_FIXTURE, Lot, Option, Problem, Span, Step
from solver.model.splits import Portion, arrival, passed, portions


def earliest_completions(problem: Problem) -> list[int]:
    """For each lot, with the shop to itself and the lots that it takes from: it cannot be complete any sooner.

    It has the first claim on every material, and the lots that make those count among the lots that it takes from.
    It is 0 if nothing is left of the lot, and at least `FOREVER` if what it needs closes for good too soon.
    No lots may wait for each other.
    """
    return [steps[-1][1] for steps in earliest_steps(problem)]


def earliest_steps(problem: Problem) -> list[list[Span]]:
    """Likewise by lot and step: no run that is not running starts before one instant, and not all end before the other.

    The first ignores the step's own pinned start, so that the pin can be held against it. Either is 0 with no such run.
    """
    return _EmptyShop(problem).steps()


def earliest_machine_ends(problem: Problem) -> dict[int, int]:
    """When machines can be through with their runs. A set of alternatives counts for the first of them."""
    works: dict[tuple[int, ...], int] = defaultdict(int)
    for lot in problem.lots:
        for portion in portions(lot):
            sizes = sizes_of(lot, portion)
            for step in lot.route[portion.first_step + bool(portion.running) :]:
                options = _options(step)
                works[tuple(sorted([each.machine for each in options]))] += least_work(problem, options, sizes)
    clocks = Clocks(problem)
    ends: dict[int, int] = defaultdict(int)
    for group, work in works.items():
        ends[group[0]] = max(ends[group[0]], min(clocks.of_machine(each).end(work // len(group)) for each in group))
    return ends


class _Passage(NamedTuple):
    """Of one portion through one step."""

    start: int | None
    """None if it is running."""
    first_end: int
    last_end: int


class _Supply(NamedTuple):
    first: int
    """No sub-lot is complete before this instant."""
    last: int
    """Not all are before this one."""
    all_but_one: int
    """The most units that can be complete until then."""
    is_unfinished: bool


class _EmptyShop:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._clocks = problem, Clocks(problem)
        self._suppliers = _suppliers(problem)
        self._deliveries, self._inflows = purchases(problem), dict[int, Inflow]()
        self._running_loads = running_load_times(problem)
        self._supplying = set[int]().union(*self._suppliers.values())
        self._supplies: dict[int, _Supply] = {}
        self._mounted = [{machine.initial_fixture} for machine in problem.machines]
        for step in (step for lot in problem.lots for step in lot.route):
            for running in step.running:
                self._mounted[running.machine].add(step.fixture)
        self._changeovers = [
            {(each.from_fixture, each.to_fixture): each.time for each in machine.changeovers}
            for machine in problem.machines
        ]

    def steps(self) -> list[list[Span]]:
        found: list[list[Span]] = [[] for _ in self._problem.lots]
        for index in TopologicalSorter(self._suppliers).static_order():
            if index < 0:
                continue
            lot = self._problem.lots[index]
            parts = [(portion, sizes_of(lot, portion)) for portion in portions(lot)]
            # Another portion or a linked lot may have mounted a fixture by then.
            pays_setups = len(parts) == 1 and not self._suppliers[index] and index not in self._supplying
            routes = [list(self._follow(lot, portion, sizes, pays_setups)) for portion, sizes in parts]
            for back in range(-len(lot.route), 0):
                here = [route[back] for route in routes if len(route) >= -back]
                start = min([each.start for each in here if each.start is not None], default=0)
                found[index].append((start, max([each.last_end for each in here], default=0)))
            left = sum(sizes.quantity for _, sizes in parts) - min((sizes.smallest for _, sizes in parts), default=0)
            first = min((route[-1].first_end for route in routes), default=0)
            self._supplies[index] = _Supply(first, found[index][-1][1], left, bool(parts))
            if lot.makes is not None:
                for (_, sizes), (*_, last) in zip(parts, routes, strict=True):
                    made = (last.first_end, sizes.quantity - sizes.smallest), (last.last_end, sizes.smallest)
                    self._deliveries[lot.makes] += made
        return found

    def _follow(self, lot: Lot, portion: Portion, sizes: Sizes, pays_setups: bool) -> Iterator[_Passage]:
        """It follows the first sub-lot, the last and the largest along the rest of the route."""
        route = lot.route[portion.first_step :]
        visits = Counter([option.machine for step in route for option in step.options])
        first = last = large = arrival(lot, portion)
        if running := portion.running:
            option = next(each for each in route[0].options if each.machine == running.machine)
            length = option.duration(running.quantity) if running.remaining_time is None else running.remaining_time
            length = self._running_loads.get(running.machine, length) if length else 0
            end = self._clocks.of_run(option).end_after(0, length)
            yield _Passage(None, end, end)
            first = last = large = end + route[0].transfer_time
        seen = {running.machine} if running else set()
        used: dict[int, float] = defaultdict(float)
        for step in route[bool(running) :]:
            options, cases = _options(step), {}
            for option in options:
                opens_machine = visits[option.machine] == 1 or (len(options) == 1 and option.machine not in seen)
                setup = self._first_setup(step, option) if pays_setups and opens_machine else 0
                clocks = self._clocks.of_setup(option), self._clocks.of_run(option)
                cases[*clocks, setup, option.unit_time, option.fixed_time, option.batch_size] = option
                seen.add(option.machine)
            for use in step.uses:
                used[use.material] += use.per_unit
            supplied = max(first, self._floor(step, used, sizes.smallest))
            ready = max(supplied, step.pin.start or 0)
            last, large = max(last, ready, self._floor(step, used, sizes.quantity)), max(large, ready)
            share, times = least_share(self._problem, options, sizes), []
            for (own, clock, setup, *_), option in cases.items():
                short, long = option.duration(sizes.smallest), option.duration(sizes.large)
                set_up = own.end_after(first * self._problem.setup_needs_parts, setup)
                start = max(ready, set_up) if short else ready
                times.append(
                    (
                        clock.end_after(max(supplied, set_up), 1) - 1 if short else supplied,
                        clock.end_after(start, short, step.may_pause),
                        clock.end_after(last, short, step.may_pause),
                        clock.end_after(max(large, set_up) if long else large, long, step.may_pause),
                        clock.end_after(start, share),
                    )
                )
            start, first, last, large, whole = map(min, zip(*times, strict=True))
            last = max(first, last, large, whole)
            yield _Passage(start, first, last)
            first, last, large = first + step.transfer_time, last + step.transfer_time, large + step.transfer_time

    def _floor(self, step: Step, used: dict[int, float], quantity: int) -> int:
        """The run with which so many units have started at this step has its supplies and materials no earlier.

        `used` is what one unit takes of each material, here and on its way here.
        """
        floor = 0
        for material in (use.material for use in step.uses if use.per_unit):
            if material not in self._inflows:
                self._inflows[material] = Inflow(self._deliveries[material])
            floor = max(floor, int(self._inflows[material].first_with(used[material] * quantity)))
        for link in step.after:
            source, supply = self._problem.lots[link.lot], self._supplies[link.lot]
            finished = passed(source)[-1]
            short = source.quantity if link.per_unit is None else link.per_unit * quantity - source.in_stock - finished
            if supply.is_unfinished and short > 1e-6:
                floor = max(floor, (supply.last if short > supply.all_but_one + 1e-6 else supply.first) + link.lag)
        return floor

    def _first_setup(self, step: Step, option: Option) -> int:
        table, mounted = self._changeovers[option.machine], self._mounted[option.machine]
        if step.fixture in mounted or self._problem.machines[option.machine].unlimited:
            return 0
        if not table:
            return option.setup_time
        to_any = [table.get((old, ANY_FIXTURE), option.setup_time) for old in mounted]
        return min(
            table.get((old, step.fixture), table.get((ANY_FIXTURE, step.fixture), usual))
            for old, usual in zip(mounted, to_any, strict=True)
        )


def _suppliers(problem: Problem) -> dict[int, set[int]]:
    """What each lot takes from: other lots, and made materials, which in turn take from the lots that make them.

    Material `m` stands as `-1 - m`. Linking its takers to each of its makers would take their product in time.
    """
    lots = list(enumerate(problem.lots))
    found = {index: {link.lot for step in lot.route for link in step.after} for index, lot in lots}
    made = {lot.makes for _, lot in lots} - {None}
    takes = [
        (index, use.material)
        for index, lot in (lots if made else ())
        for first in [min((each.first_step + bool(each.running) for each in portions(lot)), default=len(lot.route))]
        for step in lot.route[first:]
        for use in step.uses
        if use.per_unit and use.material in made
    ]
    for index, material in takes:
        found[index].add(-1 - material)
        found[-1 - material] = set()
    for index, lot in lots:
        if lot.makes is not None and -1 - lot.makes in found:
            found[-1 - lot.makes].add(index)
    return found


def _options(step: Step) -> tuple[Option, ...]:
    pinned = step.pin.machine
    return step.options if pinned is None else tuple(each for each in step.options if each.machine == pinned)
