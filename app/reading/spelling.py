"""Gives one spelling to what a request can write in several ways, before its rules are checked."""

from __future__ import annotations

from collections.abc import Iterable
from unicodedata import normalize

from app.planning.skills import skill_names
from app.schemas.base import Input
from app.schemas.lots import Alternative, Step
from app.schemas.request import ScheduleRequest
from app.schemas.shop import Calendar, Machine, Person, Resource
from app.schemas.timestamps import parse_timestamp

_NO_END = 2999
"""Databases write "never" as the last day of 2999, 4712 or 9999."""


def regularise(request: ScheduleRequest) -> None:
    if request.webhook_url == "":
        _leave_out(request, "webhook_url")
    owners: list[Machine | Resource | Person] = [*request.machines, *request.resources, *(request.people or ())]
    dated: list[Calendar | Machine | Resource | Person] = [*request.calendars, *owners]
    for owner in dated:
        for period in (*owner.overtime, *getattr(owner, "downtime", ())):
            if period.end_at and parse_timestamp(period.end_at).moment.year >= _NO_END:
                _leave_out(period, "end_at")
    _refer(owners, "calendar", [calendar.id for calendar in request.calendars])
    _join_skills(request.people or [])
    _match_normal_forms(request)


def _leave_out(item: Input, name: str) -> None:
    setattr(item, name, None)
    item.model_fields_set.discard(name)


def _join_skills(people: list[Person]) -> None:
    """Like a group, a skill is no id of its own, so its first spelling stands for all."""
    first: dict[str, str] = {}
    for person in people:
        person.skills[:] = [first.setdefault(normalize("NFC", name), name) for name in person.skills]


def _match_normal_forms(request: ScheduleRequest) -> None:
    """A reference takes the spelling of the id that it names. A fixture is an id only where `fixtures` lists it."""
    machines, lots = request.machines, request.lots
    steps = [step for lot in lots for step in lot.route]
    choices: list[Step | Alternative] = [*steps, *(other for step in steps for other in step.alternatives)]
    groups = {normalize("NFC", machine.group): machine.group for machine in reversed(machines) if machine.group}
    _refer(machines, "group", groups.values())
    placed = (*choices, *(each for step in steps for each in step.running), *(step.pin for step in steps if step.pin))
    _refer(placed, "machine", [*(machine.id for machine in machines), *groups.values()])
    needs = [need for owner in (machines, choices) for each in owner for need in each.needs or ()]
    _refer(needs, "resource", [resource.id for resource in request.resources])
    _refer(needs, "skill", skill_names(request))
    materials = [material.id for material in request.materials or ()]
    _refer((use for step in steps for use in step.uses or ()), "material", materials)
    _refer(lots, "makes", materials)
    _refer((link for step in steps for link in step.after), "lot", [lot.id for lot in lots])
    limited = [fixture.id for fixture in request.fixtures]
    _refer((*lots, *steps), "fixture", limited)
    _refer(machines, "initial_fixture", limited)
    for side in ("from_fixture", "to_fixture"):
        _refer((changeover for machine in machines for changeover in machine.changeovers), side, limited)


def _refer(items: Iterable[Input], field: str, ids: Iterable[str]) -> None:
    """An exact match comes first, so ids that differ only in their normal form stay two ids."""
    exact = dict.fromkeys(ids)
    by_form = {normalize("NFC", name): name for name in reversed(exact)}
    for item in items if exact else ():
        if (name := getattr(item, field)) and name not in exact and (match := by_form.get(normalize("NFC", name))):
            setattr(item, field, match)
