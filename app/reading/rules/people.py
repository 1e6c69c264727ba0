"""The rules for people, and for what machines and steps need of people and resources."""

from __future__ import annotations

import math

from app.reading.faults import Path, show
from app.reading.rules.context import Context
from app.schemas.shop import MOST_CREW, Need


def check_people_limits(context: Context) -> None:
    request, limits = context.request, context.limits
    people = request.people or ()
    if (count := len({skill for person in people for skill in person.skills})) > limits.max_skills:
        sentence = (
            f"The people have {count:,} different skills; the limit is {limits.max_skills:,} (max_skills). "
            "Leave out those that no work needs."
        )
        context.faults.add("limit_exceeded", ("people",), sentence)
    shared = {calendar.id: len(calendar.overtime) for calendar in request.calendars}
    spans = sum(len(each.downtime) + len(each.overtime) + shared.get(each.calendar or "", 0) for each in people)
    if spans > limits.max_people_spans:
        sentence = (
            f"The people have {spans:,} spans of downtime and overtime, those of their calendars included; the limit "
            f"is {limits.max_people_spans:,} (max_people_spans). Write regular hours as a calendar's shifts."
        )
        context.faults.add("limit_exceeded", ("people",), sentence)


def check_needs(context: Context, needs: list[Need], owner: Path) -> None:
    faults, named, crews = context.faults, set[tuple[str, str, str]](), {"setup": 0, "run": 0}
    for index, need in enumerate(needs):
        path = (*owner, "needs", index)
        if need.resource and need.skill:
            sentence = (
                f"both resource {show(need.resource)} and skill {show(need.skill)} are given. "
                "Make them two needs, or keep one of them."
            )
            faults.add("conflicting_fields", (*path, "skill"), sentence)
            continue
        context.require_one(need, "resource", "skill", path)
        kind, name = ("skill", need.skill) if need.skill else ("resource", need.resource)
        check = _check_skill if need.skill else _check_resource
        if not (name and check(context, name, need.amount, path)) or faults.is_broken((*path, "during")):
            continue
        is_repeated = False
        for phase in crews if need.during == "both" else (need.during,):
            is_repeated |= (kind, name, phase) in named
            named.add((kind, name, phase))
            crews[phase] += math.ceil(need.amount) if need.skill else 0
        if is_repeated:
            sentence = f"{kind} {show(name)} is needed twice in one phase. Keep one entry, with the whole amount."
            faults.add("duplicate_need", (*path, kind), sentence)
    phase = "setup" if crews["setup"] > crews["run"] else "run"
    if crews[phase] > MOST_CREW:
        faults.add("limit_exceeded", (*owner, "needs"), crew_too_large(phase, crews[phase]))


def crew_too_large(phase: str, heads: int) -> str:
    return (
        f"its {phase} needs {heads:,} people at once, and the limit is {MOST_CREW}. "
        "Lower the amounts, or state so large a pool as a resource."
    )


def _check_resource(context: Context, name: str, amount: float, path: Path) -> bool:
    """Whether there is such a resource."""
    if name in context.skills and name not in context.resources.places and context.resources.all_known:
        sentence = f"resource {show(name)} is not in resources, but it is a skill or a person. Write it as skill."
        context.faults.add("unknown_resource", (*path, "resource"), sentence)
        return False
    if not context.resources.check(name, path):
        return False
    place = context.resources.places[name]
    capacity = context.request.resources[place].capacity
    if amount > capacity and not context.faults.is_broken(("resources", place, "capacity")):
        sentence = (
            f"amount {show(amount)} is more than the capacity of resource {show(name)}, {show(capacity)}. "
            "Lower the amount, or raise the capacity."
        )
        context.faults.add("amount_above_capacity", (*path, "amount"), sentence)
    return True


def _check_skill(context: Context, name: str, amount: float, path: Path) -> bool:
    """Whether anybody has the skill."""
    if amount > 1 and amount % 1:
        sentence = (
            f"amount {show(amount)} is neither a share of one person, up to 1, nor a whole number of people. "
            f"Give {math.floor(amount)} or {math.ceil(amount)}."
        )
        context.faults.add("not_whole", (*path, "amount"), sentence)
    if name not in context.skills and context.all_skills_known:
        if name in context.resources.places:
            mend = "There is a resource with that id: write it as resource."
        elif meant := context.faults.nearest(name, context.skills):
            mend = f"Did you mean {show(meant)}? If not, add it to a person's skills."
        else:
            mend = "Add it to a person's skills" + ("." if context.request.people else ": the request has no people.")
        context.faults.add("unknown_skill", (*path, "skill"), f"nobody has the skill {show(name)}. {mend}")
    return name in context.skills
