"""From a request that has passed its checks to the solver's classes. Calendars are added afterwards."""

from __future__ import annotations

from typing import TypeVar

import solver
from app.limits import Limits
from app.planning.clock import Clock
from app.schemas.request import GaSettings, ScheduleRequest
from app.schemas.shop import Alternative, Lot, LotDefaults, Machine, Step
from app.schemas.timestamps import parse_timestamp
from solver.model.problem import NO_FIXTURE

Value = TypeVar("Value")
DEFAULT_MAX_SUBLOTS = 30


def first_given(own: Value | None, inherited: Value | None, default: Value) -> Value:
    return own if own is not None else inherited if inherited is not None else default


def run_times(choice: Step | Alternative, step: Step, clock: Clock) -> tuple[float, float]:
    """The unit time and the fixed time, in unrounded milliseconds."""
    unit = clock.unit
    return (
        first_given(choice.unit_time, step.unit_time, 0.0) * unit,
        first_given(choice.fixed_time, step.fixed_time, 0.0) * unit,
    )


def always_open_problem(request: ScheduleRequest, clock: Clock, limits: Limits) -> solver.Problem:
    builder = _Builder(request, clock, limits)
    lots = tuple(map(builder.lot, request.lots))
    weights = request.weights
    return solver.Problem(
        tuple(map(builder.machine, request.machines)),
        lots,
        solver.Weights(weights.penalty, weights.setup, weights.makespan),
        request.setup_needs_parts,
        # A job that was accepted still runs on a worker with a lower limit.
        max(limits.max_operations, sum(lot.min_count * len(lot.route) for lot in lots)),
    )


def search_options(request: ScheduleRequest, limits: Limits, default_threads: int) -> solver.Options:
    settings, usual = request.solver, solver.Options()
    return solver.Options(
        algorithm=settings.algorithm,
        time_limit=settings.time_limit_seconds,
        time_cap=limits.max_time_limit_seconds,
        max_evaluations=settings.max_evaluations,
        threads=settings.threads or default_threads,
        seed=settings.seed,
        ga1=_ga_settings(settings.ga1, usual.ga1),
        ga2=_ga_settings(settings.ga2, usual.ga2),
    )


def _ga_settings(given: GaSettings, usual: solver.GaSettings) -> solver.GaSettings:
    return solver.GaSettings(
        given.generations or usual.generations,
        given.population or usual.population,
        usual.mutation_rate if given.mutation_rate is None else given.mutation_rate,
    )


class _Builder:
    def __init__(self, request: ScheduleRequest, clock: Clock, limits: Limits) -> None:
        self._clock = clock
        self._defaults: LotDefaults = request.lot_defaults
        self._max_sublots = min(DEFAULT_MAX_SUBLOTS, limits.max_sublots)
        self._machines = {machine.id: index for index, machine in enumerate(request.machines)}
        self._setup_times = [clock.milliseconds(machine.setup_time) for machine in request.machines]
        self._fixtures: dict[str | tuple[str], int] = {}

    def machine(self, machine: Machine) -> solver.Machine:
        changeovers = (
            solver.Changeover(
                self._fixture(c.from_fixture), self._fixture(c.to_fixture), self._clock.milliseconds(c.time)
            )
            for c in machine.changeovers
            if c.from_fixture != c.to_fixture
        )
        mounted = self._fixture(machine.initial_fixture) if machine.initial_fixture else NO_FIXTURE
        return solver.Machine(machine.hourly_cost, mounted, tuple(changeovers))

    def lot(self, lot: Lot) -> solver.Lot:
        clock, defaults = self._clock, self._defaults
        due = clock.instant(lot.due, lot.due_at, end_of_day=True)
        most = first_given(lot.max_sublots, defaults.max_sublots, self._max_sublots)
        least_size = first_given(lot.min_sublot_size, defaults.min_sublot_size, 1)
        return solver.Lot(
            lot.quantity,
            tuple(self._step(step, lot) for step in lot.route),
            release=max(clock.instant(lot.release, lot.release_at) or 0, 0),
            due=due,
            due_window=0 if due is None else self._due_window(lot, due),
            earliness_cost=first_given(lot.earliness_cost, defaults.earliness_cost, 0.0),
            tardiness_cost=first_given(lot.tardiness_cost, defaults.tardiness_cost, 1.0),
            transfer_cost=first_given(lot.transfer_cost, defaults.transfer_cost, 0.0),
            min_count=lot.sublots or 1,
            max_count=lot.sublots or max(min(most, lot.quantity // least_size), 1),
            split_rule=lot.split_rule or defaults.split_rule or "remainder_last",
        )

    def _due_window(self, lot: Lot, due: int) -> int:
        window = self._defaults.due_window if lot.due_window is None else lot.due_window
        if window is not None:
            return self._clock.milliseconds(window)
        if lot.due_at and parse_timestamp(lot.due_at).is_date:
            return due - (self._clock.instant(None, lot.due_at) or 0)
        return 0

    def _step(self, step: Step, lot: Lot) -> solver.Step:
        return solver.Step(
            (self._option(step, step), *[self._option(alternative, step) for alternative in step.alternatives]),
            self._fixture(step.fixture or lot.fixture or (lot.id,)),
            self._clock.milliseconds(step.transfer_time) if step.transfer_time else 0,
        )

    def _option(self, choice: Step | Alternative, step: Step) -> solver.Option:
        machine = self._machines[choice.machine]
        setup = self._setup_times[machine] if choice.setup_time is None else self._clock.milliseconds(choice.setup_time)
        return solver.Option(machine, *run_times(choice, step, self._clock), setup)

    def _fixture(self, name: str | tuple[str]) -> int:
        """A lot's own fixture goes by its id in a tuple, which no named fixture equals."""
        return self._fixtures.setdefault(name, len(self._fixtures))
