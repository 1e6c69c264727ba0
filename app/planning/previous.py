"""From the plan before to what the solver must know of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from app.collector import collector_paused
from app.planning.clock import Clock
from app.planning.matching import in_route
from app.planning.progress import yet_to_begin
from app.planning.published import Published, PublishedLot, Run
from app.planning.skills import skill_numbers
from app.planning.translation import Translation
from app.schemas.request import PreviousPlan, ScheduleRequest
from solver import HOUR, Lot, Problem, Step
from solver.model.previous import OldOperation, OldStep, OldStint, OldSublot, Previous

_DEFAULT_TOLERANCE = 8 * HOUR
_SAVING_TO_MOVE_ALL = 0.1


class _Numbers(NamedTuple):
    """The solver's, by the request's ids."""

    machines: dict[str, int]
    people: dict[str, int]
    skills: dict[str, int]


@collector_paused()
def with_previous(translation: Translation, old: Published) -> Translation:
    return replace(translation, problem=_attach(translation.problem, _previous(translation, old)))


def elapsed(settings: PreviousPlan | None, clock: Clock, old: Published) -> int:
    """The instant of the old plan that is the request's instant 0. `settings` are the request's `previous`."""
    if clock.zero is not None and old.zero is not None:
        return clock.zero - old.zero
    return clock.milliseconds(settings.elapsed or 0) if settings and settings.job_id == old.job_id else 0


def tolerance(request: ScheduleRequest, clock: Clock) -> int:
    given = request.previous.tolerance if request.previous else None
    return _DEFAULT_TOLERANCE if given is None else clock.milliseconds(given)


def still_to_begin(lot: Lot, planned: PublishedLot, now: int, machines: list[str]) -> Iterator[tuple[int, list[Run]]]:
    """For each step with units that it has yet to start on, the runs that a plan has for those units.

    `now` is the lot's instant 0 in that plan, whose steps must be numbered as the lot's are.
    """
    by_step = planned.by_step()
    for index, (step, left) in enumerate(zip(lot.route, yet_to_begin(lot), strict=True)):
        if left <= 0:
            continue
        runs, begun = by_step.get(index, []), lot.quantity - left
        if begun or now > 0:
            runs = _without_first(_without_running(runs, step, now, machines), planned.quantity - begun, left, now)
        if runs:
            yield index, runs


def _without_running(runs: list[Run], step: Step, now: int, machines: list[str]) -> list[Run]:
    """Each running sub-lot is taken to be the earliest unfinished run with its machine and quantity."""
    running, others = Counter((machines[each.machine], each.quantity) for each in step.running), []
    for run in sorted(runs, key=attrgetter("start")):
        if running and run.end > now and running[run.machine, run.quantity]:
            running[run.machine, run.quantity] -= 1
        else:
            others.append(run)
    return others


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
    now, names = elapsed(request.previous, clock, old), [machine.id for machine in request.machines]
    people = {person.id: number for number, person in enumerate(request.people or ())}
    numbers = _Numbers({name: number for number, name in enumerate(names)}, people, skill_numbers(request))
    sublots, steps = {}, {}
    for index, (given, lot) in enumerate(zip(request.lots, translation.problem.lots, strict=True)):
        if given.id not in old.lots:
            continue
        planned = in_route(old.lots[given.id], [step.code for step in given.route])
        if routes := list(filter(None, _in_order(planned.sublots, lot))):
            sublots[index] = tuple(_sublot(route, now, numbers) for route in routes)
        for step, runs in still_to_begin(lot, planned, now, names):
            machines = frozenset(numbers.machines.get(run.machine, -1) for run in runs)
            steps[index, step] = OldStep(machines, min(run.start for run in runs) - now)
    settings = request.previous
    change_cost = settings.change_cost if settings else None
    if change_cost is None:
        change_cost = _SAVING_TO_MOVE_ALL * old.costs["objective"] / max(len({(r.lot, r.step) for r in old.runs}), 1)
    freeze = clock.milliseconds(settings.freeze or 0) if settings else 0
    return Previous(sublots, steps, freeze, change_cost, tolerance(request, clock))


def _in_order(routes: list[list[Run]], lot: Lot) -> Iterator[list[Run]]:
    """Where steps have changed places, a sub-lot keeps only operations that it can still do in their old order."""
    is_open = [left > 0 or bool(step.running) for step, left in zip(lot.route, yet_to_begin(lot), strict=True)]
    for route in routes:
        if all(one.step < other.step for one, other in pairwise(route)):
            yield route
            continue
        kept: list[Run] = []
        for run in route:
            if is_open[run.step] and (not kept or kept[-1].step < run.step):
                kept.append(run)
        yield kept


def _sublot(route: list[Run], now: int, numbers: _Numbers) -> OldSublot:
    operations = [
        OldOperation(
            run.step, numbers.machines.get(run.machine, -1), run.start - now, run.end - now, _staff(run, now, numbers)
        )
        for run in route
    ]
    return OldSublot(route[0].quantity, tuple(operations))


def _staff(run: Run, now: int, numbers: _Numbers) -> tuple[OldStint, ...]:
    """Those who have done their part are left out, unless the whole operation is overdue."""
    if not run.staff:
        return ()
    return tuple(
        OldStint(numbers.people[person], numbers.skills.get(skill, -1), is_run, max(start - now, 0), max(end - now, 0))
        for person, skill, is_run, start, end in [each for each in run.staff if each.end > now] or run.staff
        if person in numbers.people
    )


def _attach(problem: Problem, previous: Previous) -> Problem:
    """The same problem with longer calendars must have it too."""
    extend = problem.with_calendars

    def with_calendars(until: int) -> Problem | None:
        longer = extend(until) if extend else None
        return longer and _attach(longer, previous)

    return replace(problem, previous=previous, with_calendars=with_calendars if extend else None)
