"""Instants that no plan beats, for checking a request and explaining a plan. Nothing here loads numba."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple

from solver.bounds.clock import Clock
from solver.bounds.crews import Crews
from solver.bounds.materials import Inflow, purchases
from solver.bounds.sizes import Sizes, sizes_of
from solver.model.loads import running_load_times
from solver.model.problem import ANY_FIXTURE, Lot, Option, Phase, Problem, Span, Step
from solver.model.splits import Portion, arrival, passed, portions
from solver.model.working_time import Calendar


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
                works[tuple(sorted([each.machine for each in options]))] += _least_work(problem, options, sizes)
    clocks = _Clocks(problem)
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


class _Clocks:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._crews = problem, Crews(problem)
        self._shared: dict[frozenset[int], Clock] = {}
        self._of_phases: dict[object, Clock] = {}
        self._of_machines = [self._of((machine.closed,)) for machine in problem.machines]

    def of_machine(self, machine: int) -> Clock:
        return self._of_machines[machine]

    def of_run(self, option: Option) -> Clock:
        return self._of_phase(option, "run") if option.needs or option.skills else self._of_machines[option.machine]

    def of_setup(self, option: Option) -> Clock:
        """A setup's people count only where no other step could mount the fixture without them."""
        is_certain = option.skills and option.machine in self._have_like_setups
        return self._of_phase(option, "setup") if is_certain else self._of_machines[option.machine]

    @cached_property
    def _have_like_setups(self) -> set[int]:
        """The machines on which every setup needs the same."""
        distinct = {id(step.options): step.options for lot in self._problem.lots for step in lot.route}
        kinds = {(each.machine, each.needs, each.skills) for options in distinct.values() for each in options}
        setups = {
            (machine, *(tuple(need for need in each if need.during != "run") for each in needs))
            for machine, *needs in kinds
        }
        return {machine for machine, count in Counter(each[0] for each in setups).items() if count == 1}

    def _of_phase(self, option: Option, phase: Phase) -> Clock:
        if (key := (option.machine, option.needs, option.skills, phase)) not in self._of_phases:
            self._of_phases[key] = self._of(self._crews.calendar(option, phase))
        return self._of_phases[key]

    def _of(self, calendar: Calendar) -> Clock:
        key = frozenset(map(id, filter(None, calendar)))
        if key not in self._shared:
            self._shared[key] = Clock(calendar)
        return self._shared[key]


class _EmptyShop:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._clocks = problem, _Clocks(problem)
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
            share, times = _least_share(self._problem, options, sizes), []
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


def _least_share(problem: Problem, options: tuple[Option, ...], sizes: Sizes) -> int:
    """The run time that one of a step's machines cannot avoid for this portion."""
    share = _least_work(problem, options, sizes) // min(len(options), sizes.most)
    if options[0].load_share and all(rooms := [option.most_units or 0 for option in options]):
        loads = -(-sizes.quantity // sum(rooms))
        return max(share, loads * min(option.duration(sizes.smallest) for option in options))
    return share


def _least_work(problem: Problem, options: tuple[Option, ...], sizes: Sizes) -> int:
    """The portion's run time on all the step's machines together. A sub-lot's rounding may save half a millisecond.

    In a load a unit counts for its share of the room, since others may have the rest.
    """
    if any(problem.machines[option.machine].unlimited for option in options):
        return 0
    times = {
        (option.load_share * (1 - 2e-9) * option.duration(sizes.smallest), 0.0, sizes.quantity)
        if option.load_share
        else (option.unit_time, option.fixed_time, option.batch_size or sizes.quantity)
        for option in options
    }
    batches = max(sizes.fewest, -(-sizes.quantity // max(batch for _, _, batch in times)))
    work = sizes.quantity * min(times)[0] + batches * min(fixed for _, fixed, _ in times)
    if min(len(options), sizes.most) == 1:
        work = max(work, min(sizes.quantity * unit + sizes.fewest * fixed for unit, fixed, _ in times))
    rounding = sizes.most / 2 if any(unit % 1 or fixed % 1 for unit, fixed, _ in times) else 0
    return max(int(work - rounding), 0)
