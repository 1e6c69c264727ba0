import random
from dataclasses import replace

import numpy as np
import pytest

from solver.model.problem import Changeover, Lot, Machine, Option, Problem, Step
from solver.model.validator import validate
from tests.solver import plain
from tests.solver.shops import random_shop

MACHINES = (
    Machine(changeovers=(Changeover(0, 1, 7),), closed=((100, 200),)),
    Machine(initial_fixture=0),
    Machine(),
)
FIRST_ROUTE = (Step((Option(0, 10.0, setup_time=5),), 0, transfer_time=3), Step((Option(1, 10.0, setup_time=5),), 0))
SECOND_ROUTE = (Step((Option(0, 20.0, setup_time=5), Option(2, 30.0)), 1), Step((Option(0),), 2))
PROBLEM = Problem(MACHINES, (Lot(2, FIRST_ROUTE, release=8, max_count=2), Lot(1, SECOND_ROUTE)))
ROWS = [(0, 3, 5, 8, 28), (1, 31, 0, 31, 51), (0, 83, 7, 90, 210), (0, 210, 0, 210, 210)]


def plan_with(**rows):
    return plain.plan_of([1, 1], [rows.get(f"row{index}", row) for index, row in enumerate(ROWS)])


def test_random_valid_plans_pass():
    for seed in range(300):
        problem = random_shop(seed)
        assert validate(problem, plain.lot_by_lot(problem, random.Random(seed))) == [], seed


@pytest.mark.parametrize(
    "rows",
    [
        {},
        {"row2": (0, 93, 7, 200, 220), "row3": (0, 220, 0, 220, 220)},
        {"row2": (0, 73, 7, 80, 100), "row3": (0, 150, 0, 150, 150)},
        {"row2": (2, 0, 0, 0, 30), "row0": (0, 20, 5, 25, 45), "row1": (1, 48, 0, 48, 68), "row3": (0, 30, 0, 30, 30)},
    ],
    ids=["a run pauses", "a setup ends at closing", "no length while closed", "no length while busy"],
)
def test_what_the_rules_allow(rows):
    assert validate(PROBLEM, plan_with(**rows)) == []


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ({"row1": (2, 31, 0, 31, 51)}, "lot 1, sub-lot 1, step 2: runs on a machine that cannot"),
        ({"row0": (4, 3, 5, 8, 28)}, "runs on a machine that cannot"),
        ({"row1": (-3, 31, 0, 31, 51)}, "runs on a machine that cannot"),
        ({"row0": (0, 2, 5, 7, 27)}, "before its lot is released"),
        ({"row1": (1, 30, 0, 30, 50)}, "starts before its parts arrive"),
        ({"row1": (1, 31, 0, 31, 50)}, "working time that its run needs"),
        ({"row2": (0, 83, 7, 90, 209)}, "working time that its run needs"),
        ({"row2": (2, 0, 0, 0, 20)}, "working time that its run needs"),
        ({"row3": (0, 210, 0, 210, 211)}, "has no length"),
        ({"row3": (0, 205, 5, 210, 210)}, "has no length"),
        ({"row2": (0, 93, 7, 100, 220), "row3": (0, 220, 0, 220, 220)}, "starts while its machine is closed"),
        ({"row2": (0, 73, 7, 80, 200)}, "ends while its machine is closed"),
        ({"row2": (0, 199, 7, 207, 227), "row3": (0, 227, 0, 227, 227)}, "starts its setup while"),
        ({"row1": (1, 30, 0, 31, 51)}, "has no setup"),
        ({"row2": (0, 82, 7, 90, 210)}, "not set up in the working time before"),
        ({"row2": (0, 27, 7, 34, 54)}, "before that is free"),
        ({"row2": (0, 85, 5, 90, 210)}, "setup time that its fixture needs"),
        ({"row0": (0, 8, 0, 8, 28)}, "setup time that its fixture needs"),
        ({"row1": (1, 26, 5, 31, 51)}, "setup time that its fixture needs"),
    ],
)
def test_each_broken_rule_is_named(rows, fault):
    (found,) = validate(PROBLEM, plan_with(**rows))
    assert fault in found


def test_a_setup_may_have_to_wait_for_its_parts():
    assert validate(replace(PROBLEM, setup_needs_parts=True), plan_with()) == [
        "lot 1, sub-lot 1, step 1: is set up before its parts arrive"
    ]


def test_no_setup_starts_before_instant_zero():
    problem = Problem((Machine(),), (Lot(1, (Step((Option(0, 1.0, setup_time=5),), 0),)),))
    (found,) = validate(problem, plain.plan_of([1], [(0, -1, 5, 4, 5)]))
    assert "before that is free" in found


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"counts": np.array([1])}, "lots are not the problem's"),
        ({"counts": np.array([1, 2])}, "lot 2: 2 sub-lots are outside its limits"),
        ({"counts": np.array([0, 1])}, "lot 1: 0 sub-lots are outside its limits"),
        ({"counts": np.array([2, 1])}, "not one for each sub-lot and step"),
        ({"end": np.array([28.5, 51, 210, 210])}, "not whole"),
    ],
)
def test_a_plan_of_the_wrong_shape(change, fault):
    assert fault in validate(PROBLEM, replace(plan_with(), **change))[0]


def test_too_many_operations():
    assert validate(replace(PROBLEM, max_operations=3), plan_with()) == ["4 operations are more than the 3 allowed"]


def test_many_faults_of_a_kind_are_counted():
    problem = Problem((Machine(),), (Lot(50, (Step((Option(0, 1.0),), 0),), max_count=50),))
    faults = validate(problem, plain.plan_of([50], [(0, 0, 0, 0, 1)] * 50))
    assert faults[5:] == ["44 more operations: takes its machine before that is free"]
