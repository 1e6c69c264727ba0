"""From a request that has passed its checks to the solver's classes. Calendars are added afterwards."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

import solver
from app.limits import Limits
from app.planning.clock import Clock
from app.planning.skills import skill_numbers
from app.schemas.lots import Alternative, Arriving, Lot, LotDefaults, Step
from app.schemas.materials import Material, Receipt, Use
from app.schemas.request import ScheduleRequest
from app.schemas.shop import Machine, Need, Person
from app.schemas.timestamps import parse_timestamp
from solver.model.problem import NO_FIXTURE
from solver.model.splits import count_limits

Value = TypeVar("Value")
DEFAULT_MAX_SUBLOTS = 30
_MOST_UNITS = 2**31 - 1
"""More than any sub-lot has, and no trouble to a kernel's integers."""
_TIMES = attrgetter("machine", "unit_time", "fixed_time", "setup_time", "batch_size", "unit_size")
_NEED = attrgetter("resource", "skill", "during", "amount")
_NO_PIN = solver.Pin()


def first_given(own: Value | None, inherited: Value | None, default: Value) -> Value:
    return own if own is not None else inherited if inherited is not None else default


def run_times(choice: Step | Alternative, step: Step, clock: Clock) -> tuple[float, float]:
    """The unit time and the fixed time, in unrounded milliseconds."""
    unit = clock.unit
    return (
        first_given(choice.unit_time, step.unit_time, 0.0) * unit,
        first_given(choice.fixed_time, step.fixed_time, 0.0) * unit,
    )


def unit_size(choice: Step | Alternative, step: Step) -> float:
    return choice.unit_size or step.unit_size or 1.0


def load_share(choice: Step | Alternative, step: Step, machine: Machine) -> float:
    """The share of a load that one unit takes. Beyond these bounds every plan fits, or no unit does."""
    return min(max(unit_size(choice, step) / machine.load_size, 1e-15), 2.0) if machine.load_size else 0.0


def bare_lot(lot: Lot, defaults: LotDefaults, limits: Limits) -> solver.Lot:
    """Enough for `solver.model.splits`, from a lot whose machines and times may still be at fault."""
    return solver.Lot(lot.quantity, bare_route(lot), **_split_terms(lot, defaults, limits))


def bare_route(lot: Lot) -> tuple[solver.Step, ...]:
    """Its progress alone."""
    return tuple(
        solver.Step(
            (),
            0,
            done=step.done,
            running=tuple(solver.Running(0, each.quantity) for each in step.running),
            scrapped=step.scrapped or 0,
            arriving=tuple(solver.Arriving(each.quantity, 0) for each in step.arriving or ()),
        )
        for step in lot.route
    )


def _split_terms(lot: Lot, defaults: LotDefaults, limits: Limits) -> dict[str, Any]:
    """The fields of a `solver.Lot` that say how it may be split."""
    if not lot.quantity:
        return {}
    if sizes := lot.sublot_sizes:
        return {"min_count": len(sizes), "max_count": len(sizes), "sublot_sizes": tuple(sizes)}
    most = lot.max_sublots or defaults.max_sublots or min(DEFAULT_MAX_SUBLOTS, limits.max_sublots)
    least_size = 1 if lot.sublots else lot.min_sublot_size or defaults.min_sublot_size or 1
    largest = lot.max_sublot_size or defaults.max_sublot_size
    # Sizes beyond the quantity change nothing, and need not fit a kernel's integers.
    return {
        "min_count": lot.sublots or 1,
        "max_count": lot.sublots or max(min(most, lot.quantity // least_size), 1),
        "split_rule": lot.split_rule or defaults.split_rule or "remainder_last",
        "min_size": min(least_size, lot.quantity),
        "max_size": largest if largest and largest < lot.quantity else None,
        "container_size": min(lot.container_size or defaults.container_size or 1, lot.quantity),
    }


class MachineNames:
    """The machines that ids and groups stand for."""

    def __init__(self, machines: list[Machine]) -> None:
        self.ids = {machine.id: index for index, machine in enumerate(machines)}
        self.groups: dict[str, list[int]] = defaultdict(list)
        for index, machine in enumerate(machines):
            if machine.group:
                self.groups[machine.group].append(index)

    def members(self, name: str) -> list[int]:
        return [self.ids[name]] if name in self.ids else self.groups.get(name, [])

    def choices(self, step: Step) -> dict[int, Step | Alternative]:
        """For each of a step's machines, what gives its times. A machine named by its id outranks its group."""
        found: dict[int, Step | Alternative] = {}
        named: list[Step | Alternative] = [step, *step.alternatives]
        for choice in named:
            if choice.machine in self.ids:
                found[self.ids[choice.machine]] = choice
            else:
                for member in self.groups.get(choice.machine, ()):
                    found.setdefault(member, choice)
        return found


def always_open_problem(request: ScheduleRequest, clock: Clock, limits: Limits) -> solver.Problem:
    builder = _Builder(request, clock, limits)
    lots = tuple(map(builder.lot, request.lots))
    machines = list(map(builder.machine, request.machines))
    for step in (step for lot in lots for step in lot.route if step.running):
        for running in step.running:
            if not machines[running.machine].unlimited:
                machines[running.machine] = replace(machines[running.machine], initial_fixture=step.fixture)
    weights = request.weights
    return solver.Problem(
        tuple(machines),
        lots,
        solver.Weights(weights.penalty, weights.setup, weights.makespan),
        request.setup_needs_parts,
        # A job that was accepted still runs on a worker with a lower limit.
        max(limits.max_operations, sum(count_limits(lot)[0] * len(lot.route) for lot in lots)),
        tuple(solver.Resource(resource.capacity) for resource in request.resources),
        tuple(solver.Fixture(builder.fixture(fixture.id), fixture.copies) for fixture in request.fixtures),
        materials=tuple(map(builder.material, request.materials or ())),
        people=tuple(map(builder.person, request.people or ())),
    )


class _Needs(NamedTuple):
    resources: tuple[solver.Need, ...]
    skills: tuple[solver.SkillNeed, ...]

    def over(self, inherited: _Needs) -> _Needs:
        """These, and the inherited ones for any resource or skill that these do not name."""
        if not (self.resources or self.skills):
            return inherited
        resources, skills = {need.resource for need in self.resources}, {need.skill for need in self.skills}
        return _Needs(
            self.resources + tuple([need for need in inherited.resources if need.resource not in resources]),
            self.skills + tuple([need for need in inherited.skills if need.skill not in skills]),
        )


class _Builder:
    def __init__(self, request: ScheduleRequest, clock: Clock, limits: Limits) -> None:
        self._clock, self._limits, self._defaults = clock, limits, request.lot_defaults
        self._machines, self._names = request.machines, MachineNames(request.machines)
        self._lots = {lot.id: index for index, lot in enumerate(request.lots)}
        self._resources = {resource.id: index for index, resource in enumerate(request.resources)}
        self._materials = {material.id: index for index, material in enumerate(request.materials or ())}
        self._skills = skill_numbers(request)
        self._setup_times = [clock.milliseconds(machine.setup_time) for machine in request.machines]
        self._machine_needs = [self._needs(machine.needs) for machine in request.machines]
        self._milliseconds = cache(clock.milliseconds)
        self._known_options: dict[Hashable, tuple[solver.Option, ...]] = {}
        self._fixtures: dict[str | tuple[str], int] = {}

    def fixture(self, name: str | tuple[str]) -> int:
        """A lot's own fixture goes by its id in a tuple, which no named fixture equals."""
        return self._fixtures.setdefault(name, len(self._fixtures))

    def machine(self, machine: Machine) -> solver.Machine:
        if machine.unlimited:
            return solver.Machine(machine.hourly_cost, unlimited=True, run_cost=machine.run_cost)
        mounted = self.fixture(machine.initial_fixture) if machine.initial_fixture else NO_FIXTURE
        changeovers = tuple(
            solver.Changeover(self._side(c.from_fixture), self._side(c.to_fixture), self._clock.milliseconds(c.time))
            for c in machine.changeovers
            if c.from_fixture != c.to_fixture
        )
        return solver.Machine(machine.hourly_cost, mounted, changeovers, run_cost=machine.run_cost)

    def _side(self, name: str | None) -> int:
        return solver.ANY_FIXTURE if name is None else self.fixture(name)

    def person(self, person: Person) -> solver.Person:
        return solver.Person(frozenset([self._skills[name] for name in (person.id, *person.skills)]))

    def material(self, material: Material) -> solver.Material:
        receipts = [solver.Receipt(each.quantity, self._arrival(each)) for each in material.receipts]
        stated = solver.Material(material.on_hand, tuple(sorted(receipts, key=attrgetter("arrival"))))
        if material.lead_time is None:
            return stated
        return replace(stated, lead_time=self._milliseconds(material.lead_time))

    def lot(self, lot: Lot) -> solver.Lot:
        clock, defaults = self._clock, self._defaults
        due = clock.instant(lot.due, lot.due_at, end_of_day=True)
        importance = first_given(lot.importance, defaults.importance, 1.0)
        by_order = (lot.delay_cost, lot.late_fee, defaults.delay_cost, defaults.late_fee)
        by_piece = 1.0 if all(cost is None for cost in by_order) else 0.0
        return solver.Lot(
            lot.quantity,
            tuple([self._step(step, lot) for step in lot.route]),
            release=max(clock.instant(lot.release, lot.release_at) or 0, 0),
            due=due,
            due_window=0 if due is None else self._due_window(lot, due),
            earliness_cost=first_given(lot.earliness_cost, defaults.earliness_cost, 0.0),
            tardiness_cost=importance * first_given(lot.tardiness_cost, defaults.tardiness_cost, by_piece),
            delay_cost=importance * first_given(lot.delay_cost, defaults.delay_cost, 0.0),
            late_fee=importance * first_given(lot.late_fee, defaults.late_fee, 0.0),
            transfer_cost=first_given(lot.transfer_cost, defaults.transfer_cost, 0.0),
            holding_cost=first_given(lot.holding_cost, defaults.holding_cost, 0.0),
            back_to_back=first_given(lot.back_to_back, defaults.back_to_back, False),
            in_stock=lot.in_stock,
            makes=self._materials[lot.makes] if lot.makes else None,
            **_split_terms(lot, defaults, self._limits),
        )

    def _due_window(self, lot: Lot, due: int) -> int:
        window = self._defaults.due_window if lot.due_window is None else lot.due_window
        if window is not None:
            return self._clock.milliseconds(window)
        if lot.due_at and parse_timestamp(lot.due_at).is_date:
            return due - (self._clock.instant(None, lot.due_at) or 0)
        return 0

    def _step(self, step: Step, lot: Lot) -> solver.Step:
        clock = self._clock
        return solver.Step(
            self._options(step),
            self.fixture(step.fixture or lot.fixture or (lot.id,)),
            clock.milliseconds(step.transfer_time) if step.transfer_time else 0,
            step.may_pause,
            tuple([solver.After(self._lots[a.lot], a.per_unit, clock.milliseconds(a.lag)) for a in step.after]),
            step.done,
            self._running(step) if step.running else (),
            self._pin(step),
            step.scrapped or 0,
            self._arriving(step) if step.arriving else (),
            self._uses(step.uses) if step.uses else (),
        )

    def _options(self, step: Step) -> tuple[solver.Option, ...]:
        """Steps that are alike, as in orders for one item, share their options."""
        choices: list[Step | Alternative] = [step, *step.alternatives]
        key = (*map(_TIMES, choices), *[None if each.needs is None else (*map(_NEED, each.needs),) for each in choices])
        if (options := self._known_options.get(key)) is None:
            options = self._known_options[key] = tuple(self._new_options(step))
        return options

    def _new_options(self, step: Step) -> Iterator[solver.Option]:
        step_needs, unit = self._needs(step.needs), self._clock.unit
        step_unit_time, step_fixed_time = (step.unit_time or 0.0) * unit, (step.fixed_time or 0.0) * unit
        for machine, choice in self._names.choices(step).items():
            setup = self._setup_times[machine] if choice.setup_time is None else self._milliseconds(choice.setup_time)
            batch_size = choice.batch_size or step.batch_size
            own = step_needs if choice is step or choice.needs is None else self._needs(choice.needs)
            needs = own.over(self._machine_needs[machine])
            yield solver.Option(
                machine,
                step_unit_time if choice.unit_time is None else choice.unit_time * unit,
                step_fixed_time if choice.fixed_time is None else choice.fixed_time * unit,
                0 if self._machines[machine].unlimited else setup,
                batch_size and min(batch_size, _MOST_UNITS),
                needs.resources,
                needs.skills,
                load_share(choice, step, self._machines[machine]),
            )

    def _needs(self, needs: list[Need]) -> _Needs:
        return _Needs(
            tuple([solver.Need(self._resources[n.resource], n.during, n.amount) for n in needs if n.resource]),
            tuple([solver.SkillNeed(self._skills[n.skill], n.during, n.amount) for n in needs if n.skill]),
        )

    def _uses(self, uses: list[Use]) -> tuple[solver.Use, ...]:
        """A bill of materials may list an item in several positions, which add up."""
        per_unit: dict[int, float] = defaultdict(float)
        for use in uses:
            per_unit[self._materials[use.material]] += use.per_unit
        return tuple([solver.Use(*each) for each in per_unit.items()])

    def _running(self, step: Step) -> tuple[solver.Running, ...]:
        return tuple(
            solver.Running(
                self._names.ids[each.machine or step.machine],
                each.quantity,
                self._clock.instant(each.remaining_time, None),
            )
            for each in step.running
        )

    def _arriving(self, step: Step) -> tuple[solver.Arriving, ...]:
        return tuple(solver.Arriving(each.quantity, self._arrival(each)) for each in step.arriving or ())

    def _arrival(self, delivery: Arriving | Receipt) -> int:
        return max(self._clock.instant(delivery.arrival, delivery.arrival_at) or 0, 0)

    def _pin(self, step: Step) -> solver.Pin:
        if (pin := step.pin) is None:
            return _NO_PIN
        return solver.Pin(
            self._names.ids[pin.machine] if pin.machine else None, self._clock.instant(pin.start, pin.start_at)
        )
