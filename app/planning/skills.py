"""Between the names of skills and the numbers by which the solver knows them."""

from __future__ import annotations

from app.schemas.request import ScheduleRequest


def skill_names(request: ScheduleRequest) -> list[str]:
    """By number. A person's id is a skill too, and those come first: skill 0 is person 0."""
    people = request.people or ()
    return list(dict.fromkeys([*(each.id for each in people), *(skill for each in people for skill in each.skills)]))


def skill_numbers(request: ScheduleRequest) -> dict[str, int]:
    return {name: number for number, name in enumerate(skill_names(request))}
