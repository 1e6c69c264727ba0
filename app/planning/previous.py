"""From the plan before to what the solver must know of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from operator import attrgetter

from app.planning.clock import Clock
from app.planning.published import Published, PublishedLot, Run
from app.planning.translation import Translation
from app.schemas.request import ScheduleRequest
from solver import HOUR, Lot, Problem
from solver.model.previous import OldOperation, OldStep, OldSublot, Previous
from solver.model.splits import passed

_DEFAULT_TOLERANCE = 8 * HOUR
_SAVING_TO_MOVE_ALL = 0.1


def with_previous(translation: Translation, old: Published) -> Translation:
    return replace(translation, problem=_attach(translation.problem, _previous(translation, old)))


def elapsed(request: ScheduleRequest, clock: Clock, old: Published) -> int:
    """The instant of the old plan that is the request's instant 0."""
    if clock.zero is not None and old.zero is not None:
        return clock.zero - old.zero
    is_its_own = request.previous and request.previous.job_id == old.job_id
    return clock.milliseconds(request.previous.elapsed or 0) if request.previous and is_its_own else 0


def tolerance(request: ScheduleRequest, clock: Clock) -> int:
    given = request.previous.tolerance if request.previous else None
    return _DEFAULT_TOLERANCE if given is None else clock.milliseconds(given)


def still_to_begin(lot: Lot, planned: PublishedLot, now: int, machines: list[str]) -> Iterator[tuple[int, list[Run]]]:
    """For each step with units that are neither done nor running, the runs that a plan has for those units.

    `now` is the lot's instant 0 in that plan.
    """
    by_step = planned.by_step()
    for index, (step, done) in enumerate(zip(lot.route, passed(lot), strict=True)):
        runs, begun = by_step.get(index, []), done + sum(each.quantity for each in step.running)
        if begun >= lot.quantity:
            continue
        if begun or now > 0:
            runs.sort(key=attrgetter("start"))
            for each in step.running:
                alike = (run for run in runs if (run.machine, run.quantity) == (machines[each.machine], each.quantity))
                if running := next((run for run in alike if run.end > now), None):
                    runs.remove(running)
            runs = _without_first(runs, planned.quantity - begun, lot.quantity - begun, now)
        if runs:
            yield index, runs


def _without_first(runs: list[Run], unbegun: int, wanted: int, now: int) -> list[Run]:
    """Drops what the progress accounts for, and past runs whose units were taken off the lot's quantity instead."""
    runs, left = sorted(runs, key=lambda run: (run.start >= now, run.end)), sum(run.quantity for run in runs)
    for index, run in enumerate(runs):
        left -= run.quantity
        if left < unbegun and (left < wanted or run.end > now):
            return runs[index:]
    return []


def _previous(translation: Translation, old: Published) -> Previous:
    request, clock = translation.request, translation.clock
    now, names = elapsed(request, clock, old), [machine.id for machine in request.machines]
    numbers = {name: number for number, name in enumerate(names)}
    sublots, steps = {}, {}
    for index, (given, lot) in enumerate(zip(request.lots, translation.problem.lots, strict=True)):
        if planned := old.lots.get(given.id):
            sublots[index] = tuple(_sublot(route, now, numbers) for route in planned.sublots)
            for step, runs in still_to_begin(lot, planned, now, names):
                machines = frozenset(numbers.get(run.machine, -1) for run in runs)
                steps[index, step] = OldStep(machines, min(run.start for run in runs) - now)
    settings = request.previous
    change_cost = settings.change_cost if settings else None
    if change_cost is None:
        change_cost = _SAVING_TO_MOVE_ALL * old.costs["objective"] / max(len({(r.lot, r.step) for r in old.runs}), 1)
    freeze = clock.milliseconds(settings.freeze or 0) if settings else 0
    return Previous(sublots, steps, freeze, change_cost, tolerance(request, clock))


def _sublot(route: list[Run], now: int, numbers: dict[str, int]) -> OldSublot:
    operations = [OldOperation(run.step, numbers.get(run.machine, -1), run.start - now, run.end - now) for run in route]
    return OldSublot(route[0].quantity, tuple(operations))


def _attach(problem: Problem, previous: Previous) -> Problem:
    """The same problem with longer calendars must have it too."""
    extend = problem.with_calendars

    def with_calendars(until: int) -> Problem | None:
        longer = extend(until) if extend else None
        return longer and _attach(longer, previous)

    return replace(problem, previous=previous, with_calendars=with_calendars if extend else None)
