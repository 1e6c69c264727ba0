import random
from dataclasses import replace

import pytest

from solver import (
    ANY_FIXTURE,
    HOUR,
    After,
    Changeover,
    GaSettings,
    Lot,
    Machine,
    Need,
    Option,
    Options,
    Problem,
    Resource,
    Running,
    Step,
    Weights,
    solve,
)
from solver.bounds import campaigns, lots, lower_bound
from solver.bounds import objective as assembly
from solver.model.costs import objective
from tests.solver.brute import optimum, tiny_shop
from tests.solver.shops import FEATURES, random_factory, random_shop
from tests.solver.witness import random_plan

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


def test_it_is_never_above_a_plan_of_a_factory():
    """With one lot, a random plan is often the best."""
    for seed in range(150):
        problem = random_factory(seed, lots=1 + (seed % 3 == 0), steps=3, without={"start_pins", "earliness"})
        plans = [random_plan(problem, random.Random(each)) for each in range(3)]
        assert lower_bound(problem) <= min(objective(problem, plan) for plan in plans) * (1 + 1e-9), seed


def order_book(seed):
    """Few fixtures for five lots, due far enough apart for campaigns to matter."""
    rng = random.Random(seed)
    count = rng.choice([1, 1, 2])
    machines = tuple(
        Machine(rng.choice([5.0, 20.0]), rng.choice([-1, 0]), closed=rng.choice([(), ((4, 7),)])) for _ in range(count)
    )
    lots = []
    for _ in range(6 - count):
        options = tuple(Option(machine, float(rng.randint(2, 5)), 0.0, rng.randint(1, 2)) for machine in range(count))
        dates = {"release": rng.choice([0, rng.randint(0, 12)]), "due": rng.randint(3, 24 // count)}
        rates = {"earliness_cost": rng.choice([0.0, 0.0, 5.0]), "tardiness_cost": rng.choice([5.0, 50.0])}
        lots.append(Lot(1, (Step(options, rng.randrange(2)),), **dates, **rates))
    return Problem(machines, tuple(lots))


def test_campaigns_raise_it_but_never_above_the_exact_optimum(monkeypatch):
    problems = [order_book(seed) for seed in range(40)]
    monkeypatch.setattr(campaigns, "_ROUNDS", 40)
    bounds = [lower_bound(problem) for problem in problems]
    monkeypatch.setattr(assembly, "campaign_bound", lambda *_: 0.0)
    assert sum(bound > 1.05 * lower_bound(problem) for bound, problem in zip(bounds, problems, strict=True)) >= 5
    for seed, (bound, problem) in enumerate(zip(bounds, problems, strict=True)):
        assert bound <= optimum(problem) * (1 + 1e-9), seed


def test_it_counts_a_fixture_that_must_come_back():
    """Five fixtures are each due once in every third of the time, and lateness is dear: about three setups each."""
    lots = [
        Lot(1, (step([0], 10, 1, number % 5),), due=11 * (number + 1) * HOUR, tardiness_cost=1000.0)
        for number in range(15)
    ]
    assert 1.5 * 50 < lower_bound(shop(*lots)) <= 150


ONE = Lot(1, (step([0], 1),))
TENDED = Step((Option(0, 3.0 * HOUR, needs=(Need(0),)), Option(1, 3.0 * HOUR, needs=(Need(0),))), 0)


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        pytest.param(shop(*[ONE] * 9, machines=(Machine(unlimited=True),), weights=MAKESPAN), 1, id="unlimited"),
        pytest.param(shop(*[Lot(1, (TENDED,))] * 4, resources=(Resource(),), weights=MAKESPAN), 12, id="one person"),
        pytest.param(
            shop(Lot(4, (step([0, 1], 1),)), machines=(Machine(run_cost=5.0), Machine(run_cost=3.0))), 12, id="run cost"
        ),
        pytest.param(
            # Single units are held for 2 h each; the whole lot for 8 h.
            shop(Lot(4, (step([0], 1), step([1], 1)), max_count=4, holding_cost=1.0)),
            8,
            id="holding",
        ),
        pytest.param(
            shop(Lot(5, (Step((Option(0, 0.0, 1.0 * HOUR, batch_size=2),), 0),)), weights=MAKESPAN), 3, id="batches"
        ),
        pytest.param(
            # Two units end 1 h late, and the third after its 5 h.
            shop(Lot(9, (replace(step([0, 1], 5), done=6, running=(Running(0, 2, HOUR),)),), due=0)),
            2 + 5,
            id="progress",
        ),
        pytest.param(
            shop(Lot(3, ONE.route), Lot(1, (replace(step([1], 1), after=(After(0, None, 2 * HOUR),)),), due=0)),
            6,
            id="an assembly",
        ),
        pytest.param(
            shop(Lot(1, (step([0], 1, 5),)), machines=(Machine(10.0, 1, (Changeover(1, ANY_FIXTURE, 2 * HOUR),)),)),
            20,
            id="a changeover to any fixture",
        ),
        pytest.param(shop(Lot(1, (replace(step([0], 1), done=1),), due=0)), 0, id="nothing is left"),
    ],
)
def test_what_it_knows_of_each_rule(problem, expected):
    assert lower_bound(problem) == pytest.approx(expected)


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
