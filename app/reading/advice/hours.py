"""Warnings about calendars, resources, downtime and overtime that change nothing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from app.planning.clock import Clock
from app.planning.translation import Translation
from app.reading.faults import Finding, Path
from app.schemas.shop import Machine, Period, Person, Resource


def hours_advice(translation: Translation) -> Iterator[Finding]:
    request, clock = translation.request, translation.clock
    owners: list[tuple[Machine | Resource | Person, Path]] = [
        (owner, (name, index))
        for name in ("machines", "resources", "people")
        for index, owner in enumerate(getattr(request, name) or ())
    ]
    named = {owner.calendar for owner, _ in owners}
    for index, calendar in enumerate(request.calendars):
        if calendar.id not in named:
            kinds = "machine, resource or person" if request.people else "machine or resource"
            sentence = f"no {kinds} has it as its calendar, so it closes nothing. Name it there, or remove it."
            yield "unused_calendar", ("calendars", index), sentence
        yield from _period_advice(calendar.overtime, "overtime", clock, ("calendars", index))
    if request.resources:
        steps = (step for lot in translation.problem.lots for step in lot.route)
        needed = {need.resource for step in steps for option in step.options for need in option.needs}
        for index in sorted(set(range(len(request.resources))) - needed):
            sentence = "no step needs it, so it limits nothing. Add it to a machine's or a step's needs, or remove it."
            yield "unused_resource", ("resources", index), sentence
    for owner, path in owners:
        yield from _period_advice(owner.downtime, "downtime", clock, path)
        if owner.calendar:
            yield from _period_advice(owner.overtime, "overtime", clock, path)
        elif owner.overtime:
            sentence = "it has no calendar, so it is always open and overtime adds nothing. Give it its calendar."
            yield "unused_overtime", (*path, "overtime"), sentence


def _period_advice(periods: Sequence[Period], kind: str, clock: Clock, path: Path) -> Iterator[Finding]:
    for index, period in enumerate(periods):
        start, end = (
            clock.instant(period.start, period.start_at),
            clock.instant(period.end, period.end_at, end_of_day=True),
        )
        if start == end:
            yield (
                f"empty_{kind}",
                (*path, kind, index),
                "it ends when it starts, so it changes nothing. Correct its end.",
            )
        elif end is not None and end <= 0:
            sentence = f"it ends at {clock.describe(end)}, before the plan begins. Correct its dates, or remove it."
            yield f"past_{kind}", (*path, kind, index), sentence
