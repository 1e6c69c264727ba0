"""Says in a planner's words why a step fits nowhere, and what would mend that."""

from __future__ import annotations

from typing import NamedTuple

from app.planning.translation import Translation
from app.reading.faults import show, some_of
from solver import FOREVER
from solver.bounds.crews import Crew, Crews, crew_of
from solver.bounds.fitting import Misfit


class Reason(NamedTuple):
    cause: str
    remedy: str


def explain(misfit: Misfit, translation: Translation, crews: Crews, is_too_late: bool) -> Reason | None:
    """None if only the horizon stops it. `is_too_late` says that it would have some time if it could start at once."""
    request, option = translation.request, misfit.option
    who = f"machine {show(request.machines[option.machine].id)}"
    if misfit.in_load:
        cause = f"any allowed split has a sub-lot of {misfit.length:,} units, but a load of {who} holds {misfit.room:,}"
        return Reason(cause, "Allow more sub-lots, or give the lot a max_sublot_size that fits.")
    crew, phases = crew_of(option, misfit.phase), (misfit.phase, "both")
    if lack := crews.lack(crew):
        return _too_few(misfit.phase, lack.crew, lack.people, translation)
    needed = [f"resource {show(request.resources[n.resource].id)}" for n in option.needs if n.during in phases]
    if crews.absent(option, misfit.phase):
        needed.append(describe_crew(crew, translation))
    if not (misfit.in_one_stretch or needed or translation.hours[option.machine].settled < FOREVER):
        return None
    who = " and ".join([who, *needed]) + (" are" if needed else " is")
    state = "there" if crews.absent(option, misfit.phase) else "open"
    state += " together" * bool(needed)
    length, room = translation.clock.lasting(misfit.length), translation.clock.lasting(misfit.room)
    remedy = "Change the calendars or downtime, or give the step another machine."
    if crews.absent(option, misfit.phase):
        able = sorted({person for skill, _ in crew for person in crews.holders(skill)})
        names = some_of([translation.skills[person] for person in able])
        remedy = f"Change the calendars or downtime of the machine or of {names}, or give more people the skill."
    if not misfit.room:
        since = " from when it could start" * (misfit.phase == "run" and is_too_late)
        return Reason(f"{who} never {state} for its {misfit.phase}{since}", remedy)
    if misfit.in_one_stretch:
        cause = f"a run of {length} may not pause, but {who} {state} for at most {room} at a stretch"
        return Reason(cause, "Let it pause, allow smaller sub-lots, or add overtime.")
    return Reason(f"a {misfit.phase} takes {length}, but {who} {state} for only {room} more", remedy)


def describe_crew(crew: Crew, translation: Translation) -> str:
    """Such as '2 people with the skill "fitting" and person "P1"'."""
    people, parts = translation.problem.people, []
    for skill, heads in crew:
        name = show(translation.skills[skill])
        if heads == 1 and skill < len(people) and sum(skill in person.skills for person in people) == 1:
            parts.append(f"person {name}")
        else:
            parts.append(f"{'a person' if heads == 1 else f'{heads} people'} with the skill {name}")
    return " and ".join(parts)


def _too_few(phase: str, crew: Crew, people: int, translation: Translation) -> Reason:
    have = f"only {people} {'person has' if people == 1 else 'people have'}"
    cause = f"its {phase} needs {describe_crew(crew, translation)} at once, but {have} "
    if len(crew) == 1:
        return Reason(f"{cause}that skill", "Lower the amount, or give more people the skill.")
    cause += "any of these skills, and a person fills one need at a time"
    return Reason(cause, "Remove a need, or give more people these skills.")
