from dataclasses import replace

import pytest

from solver import HOUR, Changeover, GaSettings, Lot, Machine, Option, Options, Problem, Step, Weights, solve
from solver.bounds import lots, lower_bound
from solver.model.costs import objective
from tests.solver.brute import optimum, tiny_shop
from tests.solver.shops import FEATURES, random_shop

MAKESPAN = Weights(0.0, 0.0, 1.0)
THREE_MACHINES = (Machine(10.0),) * 3


def step(machines, unit_hours, setup_hours=0, fixture=0):
    return Step(
        tuple(Option(machine, float(unit_hours * HOUR), 0.0, setup_hours * HOUR) for machine in machines), fixture
    )


def shop(*lots, machines=THREE_MACHINES, **rest):
    return Problem(machines, lots, **rest)


@pytest.mark.parametrize("features", [None, FEATURES, FEATURES - {"alternatives", "zero_steps", "vanishing_steps"}])
def test_it_is_never_above_the_exact_optimum(features):
    tight = 0
    for seed in range(120):
        problem = tiny_shop(seed, operations=5, features=features)
        bound, best = lower_bound(problem), optimum(problem)
        assert 0 <= bound <= best * (1 + 1e-9), seed
        tight += bound >= best * (1 - 1e-9)
    assert tight > 40


def test_it_is_never_above_a_plan_of_a_larger_shop():
    for seed in range(200):
        problem = random_shop(seed, lots=1 + seed % 7, machines=1 + seed % 4, without={"earliness"})
        problem = replace(problem, weights=MAKESPAN) if seed % 3 == 0 else problem
        plan = solve(problem, Options("ga", ga1=GaSettings(2, 5, 0.5), ga2=GaSettings(20, 20, 0.5))).plan
        assert lower_bound(problem) <= objective(problem, plan) * (1 + 1e-9), seed


def test_it_stays_true_when_its_effort_is_spent(monkeypatch):
    problems = [tiny_shop(seed, operations=5) for seed in range(60)]
    full = [lower_bound(problem) for problem in problems]
    monkeypatch.setattr(lots, "_EFFORT", -1)
    quick = [lower_bound(problem) for problem in problems]
    assert all(low <= high * (1 + 1e-9) for low, high in zip(quick, full, strict=True))
    assert 0 < sum(quick) < sum(full)


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        pytest.param(shop(Lot(5, (step([0], 1),), due=9 * HOUR, earliness_cost=1.0)), 0, id="a lot can wait"),
        pytest.param(
            # Whole: 2 x 4 + 1. In two: 2 + 3, and two moves.
            shop(Lot(2, (step([0], 1), step([1], 1)), due=0, transfer_cost=1.0, max_count=2)),
            7,
            id="tardiness against transfers",
        ),
        pytest.param(
            # Three units leave an hour apart: at best one is an hour early, and one an hour late.
            shop(Lot(3, (step([0], 1),), due=9 * HOUR, earliness_cost=1.0, min_count=3, max_count=3)),
            2,
            id="sub-lots cannot all end at once",
        ),
        pytest.param(
            shop(
                Lot(1, (step([0], 1),), due=7 * HOUR, earliness_cost=1.0),
                machines=(Machine(closed=((5 * HOUR, 20 * HOUR),)),),
            ),
            2,
            id="due while the machine is closed",
        ),
        pytest.param(
            # The first fixture is mounted; the second has a changeover of 3 h, not its usual 1 h.
            shop(
                Lot(1, (step([0], 1, 1),)),
                Lot(1, (step([0], 1, 1, fixture=1),)),
                machines=(Machine(10.0, 0, (Changeover(0, 1, 3 * HOUR),)),),
            ),
            30,
            id="a changeover",
        ),
        pytest.param(shop(*[Lot(1, (step([0, 1], 1, 2),))] * 2), 20, id="one setup serves both lots"),
        pytest.param(
            # Machine 1 waits 1 h for its first lot, works for 10 h, and its last lot needs 2 h more.
            shop(*[Lot(1, (step([0], 1), step([1], 5), step([2], 2)))] * 2, weights=MAKESPAN),
            13,
            id="a bottleneck with head and tail",
        ),
        pytest.param(
            # 5 h on two machines take 2.5 h, but every end is a whole hour.
            shop(*[Lot(1, (step([0, 1], 1),))] * 5, weights=MAKESPAN),
            3,
            id="twin machines",
        ),
        pytest.param(
            # Interrupting the long run would give 5 h. It must go before the urgent one (7 h) or after it (6 h).
            shop(Lot(1, (step([0], 4),)), Lot(1, (step([0], 1), step([1], 2)), release=HOUR), weights=MAKESPAN),
            6,
            id="runs are not interrupted",
        ),
    ],
)
def test_it_is_the_optimum_of_an_easy_shop(problem, expected):
    assert lower_bound(problem) == pytest.approx(expected)
    assert optimum(problem) == pytest.approx(expected)


def test_it_sees_the_tardiness_of_a_crowded_machine():
    """Each lot could be on time alone. In turn they are 0, 1, ... 19 h late; as a fluid, 19² / 2 h."""
    assert lower_bound(shop(*[Lot(1, (step([0], 1),), due=HOUR)] * 20)) == pytest.approx(19**2 / 2)


def test_it_covers_splits_that_the_searches_leave_out():
    """The searches would give each lot two sub-lots; a valid plan gives the late one three, and the other one."""
    late, other = Lot(3, (step([0], 1), step([1], 1)), due=0, max_count=3), Lot(3, (step([2], 1),) * 2, max_count=3)
    assert lower_bound(shop(late, other, max_operations=8)) == pytest.approx(2 + 3 + 4)
