"""The trials' own checks must be able to fail. Each plan here is one run of four hours, and keeps every rule."""

import numpy as np
import pytest

from solver import HOUR, Lot, Machine, Option, Person, Plan, Problem, SkillNeed, Step, validate
from solver.model.plan import STAFF
from tests.random_plants.staffing import Staffing


def remarks(away, staff, heads=1):
    """`away` has each person's absences, and `staff` entries of a person, a start and an end."""
    people = tuple(Person(frozenset({0}), tuple((a * HOUR, b * HOUR) for a, b in spans)) for spans in away)
    option = Option(0, 4.0 * HOUR, skills=(SkillNeed(0, "run", heads),))
    problem = Problem((Machine(),), (Lot(1, (Step((option,), 0),)),), people=people)
    entries = np.array([(0, person, 0, 1, start * HOUR, end * HOUR) for person, start, end in staff], STAFF)
    start, end = entries["start"].min(keepdims=True), entries["end"].max(keepdims=True)
    zero = np.zeros(1, np.int64)
    plan = Plan(zero + 1, zero, start, zero, start, end, staff=entries)
    assert not validate(problem, plan)
    staffing = Staffing(problem, plan)
    return [kind for kind, _ in (*staffing.waits(), *staffing.handovers())]


@pytest.mark.parametrize(
    ("away", "staff", "heads", "expected"),
    [
        ([[]], [(0, 0, 4)], 1, []),
        ([[]], [(0, 1, 5)], 1, ["a run starts late while a crew is free"]),
        ([[(0, 1)]], [(0, 1, 5)], 1, []),
        ([[(2, 3)]], [(0, 0, 2), (0, 3, 5)], 1, []),
        ([[(2, 3)], []], [(0, 0, 2), (0, 3, 5)], 1, ["a run pauses while a crew is free"]),
        ([[(2, 3)], []], [(0, 0, 2), (1, 0, 2), (0, 3, 5), (1, 3, 5)], 2, []),
        ([[(2, 9)], [(0, 2)]], [(0, 0, 2), (1, 2, 4)], 1, []),
        ([[(2, 9)], []], [(0, 0, 2), (1, 2, 4)], 1, ["a needless handover within a run"]),
        ([[(2, 3)], [(0, 3)]], [(0, 0, 2), (1, 3, 5)], 1, ["a needless handover within a run"]),
        ([[], [(2, 9)], [(0, 2)]], [(0, 0, 4), (1, 0, 2), (2, 2, 4)], 2, []),
    ],
)
def test_idle_crews_and_needless_handovers_are_found(away, staff, heads, expected):
    assert remarks(away, staff, heads) == expected
