import random
import subprocess
import sys

import pytest

from solver import FOREVER, After, Lot, Machine, Need, Option, Pin, Problem, Resource, Running, Step, breakdown
from solver.bounds import earliest_completions, earliest_machine_ends, earliest_steps
from solver.bounds.clock import Clock
from tests.solver import plain
from tests.solver.shops import random_factory
from tests.solver.witness import random_plan


def step(machine=0, unit=10.0, setup=0, needs=(), **rest):
    return Step((Option(machine, unit, 0.0, setup, needs=needs),), 0, **rest)


def test_no_plan_of_a_lot_alone_is_sooner():
    exact = 0
    for seed in range(300):
        problem = random_factory(seed, lots=1, quantity=6, steps=3, without={"start_pins", "previous"})
        plan = random_plan(problem, random.Random(seed))
        result = breakdown(problem, plan)
        for place, (start, end) in enumerate(earliest_steps(problem)[0]):
            here = result.operations.step == place
            assert (plan.start[here & ~result.operations.is_running] >= start).all(), seed
            assert plan.end[here].max(initial=0) >= end, seed
        assert max(earliest_machine_ends(problem).values(), default=0) <= result.makespan, seed
        exact += earliest_completions(problem) == [result.makespan]
    assert exact > 75


@pytest.mark.parametrize(
    ("lots", "expected"),
    [
        pytest.param([Lot(4, (step(setup=5), step(1)), max_count=4)], [55], id="streaming after a setup"),
        pytest.param([Lot(4, (step(2),), max_count=4)], [10], id="an unlimited machine"),
        pytest.param([Lot(4, (step(needs=(Need(0),)),))], [70], id="a resource's break"),
        pytest.param([Lot(4, (step(needs=(Need(0),), may_pause=False),))], [90], id="no pause"),
        pytest.param([Lot(4, (step(done=1, running=(Running(0, 3, 7),)),), release=99)], [7], id="running"),
        pytest.param([Lot(1, (step(done=1),))], [0], id="finished"),
        pytest.param([Lot(1, (step(1, after=(After(1, 3.0, 5),)),)), Lot(3, (step(),))], [45, 30], id="an assembly"),
        pytest.param(
            [Lot(1, (step(1, after=(After(1, 3.0, 5),)),)), Lot(3, (step(),), in_stock=3)], [10, 30], id="from stock"
        ),
        pytest.param([Lot(2, (step(3),))], [FOREVER + 5], id="closed for good"),
    ],
)
def test_completions_worked_out_on_paper(lots, expected):
    machines = (Machine(), Machine(), Machine(unlimited=True), Machine(closed=((15, FOREVER),)))
    assert earliest_completions(Problem(machines, tuple(lots), resources=(Resource(closed=((20, 50),)),))) == expected


def test_a_steps_start_ignores_its_own_pin_and_heeds_those_before():
    lot = Lot(1, (step(setup=5, pin=Pin(start=30)), step(1, pin=Pin(start=35))))
    assert earliest_steps(Problem((Machine(),) * 2, (lot,))) == [[(5, 40), (40, 50)]]


def test_the_clock_matches_the_plain_one():
    closed = ((0, 2), (5, 6), (7, 10), (15, 16))
    problem, clock = Problem((Machine(closed=closed),), ()), Clock((closed[::2], closed[1::2]))
    for instant in range(20):
        for length in range(1, 8):
            for may_pause in (True, False):
                expected = plain.timed(problem, Option(0), 0, length, 0, instant, may_pause)[-1]
                assert clock.end_after(instant, length, may_pause) == expected


def test_importing_the_bounds_loads_no_numba():
    subprocess.run([sys.executable, "-c", "import solver.bounds, sys; assert 'numba' not in sys.modules"], check=True)


def test_alternatives_share_the_lots_that_cannot_be_split():
    either = Lot(1, (Step((Option(0, 10.0), Option(1, 10.0)), 0),))
    assert earliest_machine_ends(Problem((Machine(),) * 2, (either,) * 6)) == {0: 30}
