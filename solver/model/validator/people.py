"""Work that needs skills has whole crews, of people who can do it, are there and have attention to spare."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.model.plan import Ints
from solver.model.problem import Phase, SkillNeed
from solver.model.validator.capacities import overloads
from solver.model.validator.subject import Rule, Subject
from solver.model.working_time import open_time

_PHASES: tuple[Phase, Phase] = ("setup", "run")
"""In the order of `is_run`."""


def staff_rules(subject: Subject) -> Iterator[Rule]:
    if not len(subject.staff):
        return
    operation = subject.staff["operation"]
    amount, crew_size = _needs(subject)
    for broken, fault in (*_entry_rules(subject, amount), *_crew_rules(subject, amount)):
        yield subject.flags(operation[broken]), fault
    # No skill has too many people, so a crew whose hours add up is whole at every instant.
    person_time = np.zeros_like(subject.staffed_time)
    np.add.at(person_time, (subject.staff["is_run"], operation), subject.staff["end"] - subject.staff["start"])
    is_short = person_time < crew_size * subject.staffed_time
    yield is_short[0] | is_short[1], "is worked on by only part of its crew"


def _needs(subject: Subject) -> tuple[NDArray[np.float64], Ints]:
    """For each entry, the amount of the need that it fills, or 0; by phase and operation, the people needed in all."""
    kinds: dict[tuple[SkillNeed, ...], int] = {}
    kind = subject.work.each([kinds.setdefault(option.skills, len(kinds)) for option in subject.work.options])
    amounts = [
        [{need.skill: need.amount for need in needs if need.during in (phase, "both")} for needs in kinds]
        for phase in _PHASES
    ]
    staff = subject.staff
    entries = zip(staff["is_run"].tolist(), kind[staff["operation"]].tolist(), staff["skill"].tolist(), strict=True)
    amount = np.array([amounts[is_run][which].get(skill, 0.0) for is_run, which, skill in entries], np.float64)
    crew_sizes = np.array([[sum(map(math.ceil, each.values())) for each in phase] for phase in amounts], np.int64)
    return amount, crew_sizes[:, kind]


def _entry_rules(subject: Subject, amount: NDArray[np.float64]) -> Iterator[Rule]:
    """What each entry must keep by itself. The flags are by entry."""
    plan, people, staff = subject.plan, subject.problem.people, subject.staff
    operation, person, is_run = staff["operation"], staff["person"], staff["is_run"] > 0
    span = np.stack((staff["start"], staff["end"]))
    length = span[1] - span[0]
    yield ~subject.carries[operation], "has staff, though it is not the first of its load"
    yield amount == 0, "has somebody for a skill that it does not need then"
    pairs = zip(person.tolist(), staff["skill"].tolist(), strict=True)
    yield np.array([skill not in people[who].skills for who, skill in pairs]), "has somebody who lacks the skill"
    begins = np.where(is_run, plan.start[operation], plan.setup_start[operation])
    ends = np.where(is_run, plan.end[operation], subject.setup_end[operation])
    yield (span[0] < begins) | (span[1] > ends), "has somebody at work outside the setup or the run"
    present = open_time([(each.closed,) for each in people], person, span)
    yield present[1] - present[0] < length, "has somebody at work who is away"
    in_setup, in_run = (subject.work.open_time(phase, span, operation) for phase in _PHASES)
    opened = np.where(is_run, in_run, in_setup)
    yield opened[1] - opened[0] < length, "has somebody at work while its machine is closed, or a resource"


def _crew_rules(subject: Subject, amount: NDArray[np.float64]) -> Iterator[Rule]:
    """What the entries must keep together. The flags are by entry."""
    staff = subject.staff
    start, end, ones = staff["start"], staff["end"], np.ones(len(staff))
    phase = 2 * staff["operation"] + staff["is_run"]
    for over, fault in (
        (overloads(start, end, ones, 1, phase, staff["person"]), "has one person for two needs at once"),
        (overloads(start, end, ones, np.ceil(amount), phase, staff["skill"]), "has more people than it needs"),
        (overloads(start, end, np.minimum(amount, 1), 1, staff["person"]), "has somebody who is busy elsewhere"),
    ):
        yield np.isin(np.arange(len(staff)), over) & (amount > 0), fault
