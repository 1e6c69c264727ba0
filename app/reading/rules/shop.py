"""The rules for calendars, machines and resources, and for the hours of people."""

from __future__ import annotations

from app.planning.calendars import shift_hours
from app.reading.faults import Path, show
from app.reading.rules.context import Context
from app.reading.rules.people import check_needs
from app.schemas.shop import Calendar, Machine, Period, Person, Resource


def check_shop(context: Context) -> None:
    request = context.request
    for index, calendar in enumerate(request.calendars):
        _check_calendar(context, calendar, ("calendars", index))
    for index, machine in enumerate(request.machines):
        _check_machine(context, machine, ("machines", index))
    for index, resource in enumerate(request.resources):
        _check_hours(context, resource, ("resources", index))
    for index, person in enumerate(request.people or ()):
        _check_hours(context, person, ("people", index))


def _check_calendar(context: Context, calendar: Calendar, path: Path) -> None:
    faults = context.faults
    if not (calendar.shifts or calendar.overtime or faults.is_broken((*path, "overtime"))):
        code, lack = ("empty", "empty") if "shifts" in calendar.model_fields_set else ("missing_field", "missing")
        faults.add(code, (*path, "shifts"), f"shifts is {lack}, so it is never open. Give at least one shift.")
    for index, shift in enumerate(calendar.shifts):
        if shift.start and shift.end and len(set(shift_hours(shift))) == 1:
            sentence = f'from {show(shift.start)} to {show(shift.end)} is no time. A day is "00:00" to "24:00".'
            faults.add("empty_shift", (*path, "shifts", index, "end"), sentence)
    for index, period in enumerate(calendar.overtime):
        _check_period(context, period, (*path, "overtime", index))


def _check_machine(context: Context, machine: Machine, path: Path) -> None:
    faults = context.faults
    context.times.amount(machine.setup_time, (*path, "setup_time"))
    if machine.group in context.names.ids:
        sentence = f"group {show(machine.group)} is also a machine's id. Give the group a name of its own."
        faults.add("duplicate_id", (*path, "group"), sentence)
    if machine.unlimited and machine.load_size:
        sentence = (
            f"it is unlimited, but also works in loads with a load_size of {show(machine.load_size)}. "
            "Keep load_size if its work starts and ends together, or unlimited if each operation goes its own way."
        )
        faults.add("conflicting_fields", (*path, "unlimited"), sentence)
    pairs: dict[tuple[str | None, str | None], int] = {}
    for index, changeover in enumerate(machine.changeovers):
        place, pair = (*path, "changeovers", index), (changeover.from_fixture, changeover.to_fixture)
        context.times.amount(changeover.time, (*place, "time"))
        if None in pair and any(faults.is_broken((*place, side)) for side in ("from_fixture", "to_fixture")):
            continue
        if pair == (None, None):
            context.require_one(changeover, "to_fixture", "from_fixture", place)
        elif (first := pairs.setdefault(pair, index)) != index:
            old, new = (show(name) if name else "any fixture" for name in pair)
            sentence = f"from {old} to {new} is also changeover {first + 1}. Keep one of them."
            faults.add("duplicate_changeover", place, sentence)
    _check_hours(context, machine, path)
    check_needs(context, machine.needs, path)


def _check_hours(context: Context, owner: Machine | Resource | Person, path: Path) -> None:
    if owner.calendar:
        context.calendars.check(owner.calendar, path)
    for name in ("downtime", "overtime"):
        for index, period in enumerate(getattr(owner, name)):
            _check_period(context, period, (*path, name, index))


def _check_period(context: Context, period: Period, path: Path) -> None:
    start = context.times.instant(period, "start", path)
    end = context.times.instant(period, "end", path, end_of_day=True)
    context.require_one(period, "start", "start_at", path)
    if start is not None and end is not None and end < start:
        ends, starts = show(period.end_at or period.end), show(period.start_at or period.start)
        sentence = f"it ends at {ends}, before it starts at {starts}. Swap or correct them."
        context.faults.add("ends_before_start", (*path, "end_at" if period.end_at else "end"), sentence)
