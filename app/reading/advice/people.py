"""Warnings about people and skills, and about resources that would better be people."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from app.planning.calendars import without
from app.planning.progress import yet_to_begin
from app.planning.translation import Translation
from app.reading.faults import Faults, Finding, Path, show
from app.reading.misfits import describe_crew
from app.reading.old_clients import has_newer_fields
from app.schemas.shop import Person
from solver import FOREVER, Option, Problem
from solver.bounds.crews import crew_of
from solver.bounds.fitting import Fitting


def people_advice(translation: Translation, warnings: Faults) -> Iterator[Finding]:
    """The translation has its calendars. `warnings` serves only to suggest names."""
    request, problem = translation.request, translation.problem
    if not (people := request.people):
        return
    needed = {translation.skills[need.skill] for option in _options(problem) for need in option.skills}
    if not needed:
        sentence = "No step needs a skill, so people limit nothing. Name skills in the needs of machines or steps."
        yield "unused_person", ("people",), sentence
        return
    in_demand = [not needed.isdisjoint((person.id, *person.skills)) for person in people]
    has_shifts = any(person.calendar for person in people)
    for index, (person, hours) in enumerate(zip(people, problem.people, strict=True)):
        path: Path = ("people", index)
        if not in_demand[index]:
            hint = next(filter(None, (_hint(skill, needed, warnings) for skill in person.skills[:3])), "")
            yield "unused_person", path, f"no step needs any of their skills, so they get no work. {hint}".strip()
        elif hours.closed == ((0, FOREVER),):
            sentence = "they are never there from instant 0 on, so they get no work. Check their downtime and calendar."
            yield "person_never_there", path, sentence
        elif has_shifts and not (person.calendar or person.overtime):
            sentence = "others have a calendar but they have none, so the plan uses them day and night. Give them one."
            yield "person_always_there", path, sentence
    named = needed | {need.skill for machine in request.machines for need in machine.needs if need.skill}
    yield from _skill_advice(people, in_demand, named, warnings)


def _skill_advice(people: list[Person], in_demand: list[bool], needed: set[str], warnings: Faults) -> Iterator[Finding]:
    """Once for each skill, at the first person who has it."""
    ids, seen = {person.id for person in people}, set[str]()
    for index, person in enumerate(people):
        for place, skill in enumerate(person.skills):
            if skill in seen or skill == person.id:
                continue
            path = ("people", index, "skills", place)
            if skill in ids and skill in needed:
                sentence = (
                    f"skill {show(skill)} is also a person's id, so a need for it can be filled by that person or by "
                    "anybody with the skill. If they are two things, rename one."
                )
                yield "skill_is_a_person", path, sentence
            elif skill not in needed:
                if not in_demand[index]:
                    continue
                hint = _hint(skill, needed, warnings) or "Name it in a need, or remove it."
                yield "unused_skill", path, f"no machine or step needs the skill {show(skill)}. {hint}"
            seen.add(skill)


def _hint(skill: str, needed: set[str], warnings: Faults) -> str:
    meant = warnings.nearest(skill, sorted(needed)) if len(needed) <= 1000 else None
    return f"Did you mean {show(meant)} by {show(skill)}?" if meant else ""


def crew_advice(translation: Translation, fitting: Fitting) -> Iterator[Finding]:
    """Once for each machine that a step cannot use for want of people. With no other machine, it was refused."""
    problem, seen, named = translation.problem, set[int](), set[int]()
    for index, lot in enumerate(problem.lots if problem.people else ()):
        for place, (step, left) in enumerate(zip(lot.route, yet_to_begin(lot), strict=True)):
            if not left or id(step.options) in seen:
                continue
            seen.add(id(step.options))
            for option in step.options:
                if option.machine in named or not (crew := crew_of(option, "run")) or not option.duration(left):
                    continue
                if not fitting.is_ever_open(option) and fitting.is_ever_open(replace(option, skills=())):
                    named.add(option.machine)
                    sentence = (
                        f"it cannot use machine {show(translation.request.machines[option.machine].id)}, where its run "
                        f"needs {describe_crew(crew, translation)}: too few are there while that machine is open. "
                        "Check the amounts, the skills and the calendars."
                    )
                    yield "machine_never_staffed", ("lots", index, "route", place), sentence


def operator_advice(translation: Translation) -> Iterator[Finding]:
    """A resource with shifts is most likely a person, whom a run holds even while its machine is closed.

    A request that has only the fields of release 0.2 gets the answer that it got then, and so not this warning.
    """
    request, problem = translation.request, translation.problem
    users: dict[int, dict[int, int]] = defaultdict(dict)
    """For each resource, a machine of each kind of opening hours among those whose runs need it."""
    for option in _options(problem) if any(each.calendar for each in request.resources) else ():
        for need in option.needs:
            if need.during != "setup" and request.resources[need.resource].calendar:
                users[need.resource].setdefault(id(problem.machines[option.machine].closed), option.machine)
    found = {}
    for resource, machines in users.items():
        away = problem.resources[resource].closed
        idle = (each for each in list(machines.values())[:10] if without(problem.machines[each].closed, away))
        if len(machines) > 1 and (machine := next(idle, None)) is not None:
            found[resource] = machine
    if found and has_newer_fields(request.model_dump(exclude_unset=True)):
        for resource, machine in sorted(found.items()):
            sentence = (
                f"a run that pauses on machine {show(request.machines[machine].id)} keeps it while that machine is "
                "closed, though other machines could use it then. If it stands for operators, list them in people "
                "and need their skill instead: paused work keeps no person."
            )
            yield "resource_held_while_closed", ("resources", resource), sentence


def _options(problem: Problem) -> Iterable[Option]:
    """Steps that are alike share their options, which then come once."""
    shared = {id(step.options): step.options for lot in problem.lots for step in lot.route}
    return (option for options in shared.values() for option in options)
