"""The bounds under materials, people and loads: true of random plans, and exact where that is easy to work out."""

import random
from dataclasses import replace

import pytest

from solver import (
    HOUR,
    Lot,
    Machine,
    Material,
    Need,
    Option,
    Person,
    Problem,
    Receipt,
    Resource,
    Running,
    SkillNeed,
    Step,
    Use,
    Weights,
    breakdown,
)
from solver.bounds import earliest_completions, earliest_machine_ends, earliest_steps, lower_bound
from tests.solver.exhaustive import best_plan, tiny_factory
from tests.solver.factory_rules import RULES
from tests.solver.shared_rules import SHARED_RULES
from tests.solver.shops import random_factory
from tests.solver.witness import random_plan

MAKESPAN = Weights(0.0, 0.0, 1.0)
BAR, TURN = (Use(0, 1.0),), (SkillNeed(0, "run"),)
TURNER, BY_DAY = Person(frozenset({0})), Person(frozenset({0}), ((2 * HOUR, 10 * HOUR),))


def small_factory(seed, without):
    """Few old rules and several new ones, and so little work that a random plan is often the best."""
    rng = random.Random(seed)
    rules = {rule for rule in sorted(RULES | SHARED_RULES) if rng.random() < (0.15 if rule in RULES else 0.4)}
    shape = {"lots": 1 + seed % 4, "machines": 1 + seed // 4 % 3, "steps": 1 + seed // 12 % 3, "quantity": 6}
    return random_factory(seed, rules=rules, without={"start_pins", *without}, **shape)


@pytest.mark.parametrize("weights", [Weights(1.0, 0.0), Weights(0.0, 1.0), MAKESPAN])
def test_the_lower_bound_is_never_above_a_plan(weights):
    exact = 0
    for seed in range(108):
        problem = replace(small_factory(seed, {"earliness"}), weights=weights)
        plans = [random_plan(problem, random.Random(each)) for each in range(3)]
        bound, best = lower_bound(problem), min(breakdown(problem, plan).costs.objective for plan in plans)
        assert 0 <= bound <= best * (1 + 1e-9), seed
        exact += 0 < best * (1 - 1e-5) < bound
    assert exact > 10


def test_the_lower_bound_is_never_above_the_best_plan_with_loads():
    for seed in range(24):
        problem = tiny_factory(seed, {"loads", "run_costs", "holding", "running"}, operations=3)
        assert lower_bound(problem) <= best_plan(problem)[0] * (1 + 1e-9), seed


def test_no_plan_is_sooner_than_the_earliest_instants():
    """A lot's setups count as if it were alone, so shops with several lots have none."""
    for seed in range(216):
        problem = small_factory(seed, {"setups", "changeovers", "wildcards"} if seed % 4 else ())
        plan = random_plan(problem, random.Random(seed))
        result = breakdown(problem, plan)
        for index, steps in enumerate(earliest_steps(problem)):
            for place, (start, end) in enumerate(steps):
                here = (result.operations.lot == index) & (result.operations.step == place)
                assert (plan.start[here & ~result.operations.is_running] >= start).all(), seed
                assert plan.end[here].max(initial=0) >= end, seed
        assert max(earliest_machine_ends(problem).values(), default=0) <= result.makespan, seed


def step(machine=0, hours=1, setup=0, skills=(), needs=(), **rest):
    return Step((Option(machine, float(hours * HOUR), 0.0, setup * HOUR, needs=needs, skills=skills),), 0, **rest)


def baked(hours, room, fixture=0, machines=(0,), needs=(), **rest):
    options = (Option(each, 0.0, float(hours * HOUR), needs=needs, load_share=1 / room) for each in machines)
    return Step(tuple(options), fixture, **rest)


def shop(*lots, weights=MAKESPAN, **rest):
    """A step stands for a lot of one unit, which is due at once."""
    lots = tuple(Lot(1, (each,), due=0) if isinstance(each, Step) else each for each in lots)
    return Problem((Machine(run_cost=10.0), Machine(run_cost=20.0), Machine()), lots, weights, **rest)


def stock(on_hand, *receipts, lead_time=100):
    return (Material(on_hand, tuple(Receipt(units, hour * HOUR) for units, hour in receipts), lead_time * HOUR),)


RUN_COST, LATENESS = Weights(0.0, 1.0), Weights(1.0, 0.0)


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        pytest.param(shop(*[baked(4, 3)] * 3), 4, id="three orders in one load"),
        pytest.param(shop(*[baked(4, 3)] * 4), 8, id="the fourth needs another"),
        pytest.param(shop(baked(4, 9), baked(3, 9, fixture=1)), 7, id="two recipes are two loads"),
        pytest.param(shop(baked(4, 2), baked(3, 2), baked(2, 2)), 6, id="the longest share a load"),
        pytest.param(shop(*[baked(4, 2, machines=(0, 1))] * 7), 8, id="two furnaces"),
        pytest.param(shop(*[baked(4, 3, machines=(0, 1))] * 4, weights=RUN_COST), 80, id="each load pays once"),
        pytest.param(
            shop(Lot(12, (baked(4, 4),), due=0, max_count=3), weights=LATENESS), 96, id="an order of three loads"
        ),
        pytest.param(
            shop(*[baked(4, 3, needs=(Need(0),))] * 3, resources=(Resource(),)), 4, id="a resource is held once"
        ),
        pytest.param(
            shop(*(baked(4, 9, running=(Running(0, 1, left * HOUR),)) for left in (1, 3)), baked(4, 9)),
            7,
            id="a running load takes nothing more",
        ),
        pytest.param(shop(step(uses=BAR), materials=stock(0.5, (0.5, 7))), 8, id="a receipt"),
        pytest.param(shop(step(uses=BAR), step(1, uses=BAR), materials=stock(1)), 101, id="a shortage"),
        pytest.param(
            shop(Lot(2, (step(uses=BAR),), due=0, max_count=2), materials=stock(1, (1, 7)), weights=LATENESS),
            1 + 8,
            id="the last sub-lot waits for the rest",
        ),
        pytest.param(
            shop(step(uses=BAR), step(1, uses=BAR), materials=stock(1, (1, 7)), weights=LATENESS),
            1 + 8,
            id="stock covers one of two orders",
        ),
        pytest.param(
            shop(Lot(1, (step(hours=5),), makes=0), step(1, uses=BAR), materials=stock(0)), 6, id="a made material"
        ),
        pytest.param(
            shop(*(step(machine, skills=TURN) for machine in range(3)), people=(TURNER,) * 2),
            1.5,
            id="two people for three machines",
        ),
        pytest.param(
            shop(*(step(machine, skills=TURN) for machine in range(3)), people=(BY_DAY,)), 11, id="a person's hours"
        ),
        pytest.param(
            shop(step(skills=TURN), step(1, skills=(SkillNeed(1),)), people=(Person(frozenset({0, 1})),)),
            2,
            id="two skills in one person",
        ),
    ],
)
def test_what_the_lower_bound_knows_of_each_rule(problem, expected):
    """Each figure is the optimum."""
    assert expected * (1 - 1e-5) <= lower_bound(problem) <= expected * (1 + 1e-9)


def test_the_lower_bound_sees_the_tardiness_of_a_crowded_skill():
    """Each lot has a machine to itself. In turn they are 0, 1, ... 19 h late; as a fluid, 19² / 2 h."""
    lots = tuple(Lot(1, (step(machine, skills=TURN),), due=HOUR) for machine in range(20))
    assert lower_bound(Problem((Machine(),) * 20, lots, people=(TURNER,))) == pytest.approx(19**2 / 2, rel=1e-5)


@pytest.mark.parametrize(
    ("problem", "hours"),
    [
        pytest.param(shop(Lot(10, (baked(4, 4),), max_count=10)), [12], id="three loads"),
        pytest.param(shop(Lot(4, (baked(4, 4),), min_count=4, max_count=4)), [4], id="four sub-lots in one load"),
        pytest.param(
            shop(*(baked(4, 9, running=(Running(0, 1, left * HOUR),)) for left in (1, 3))), [3, 3], id="a running load"
        ),
        pytest.param(shop(*[step(uses=BAR)] * 2, materials=stock(1)), [1, 1], id="either could have the stock"),
        pytest.param(shop(Lot(2, (step(uses=BAR),), max_count=2), materials=stock(1)), [101], id="a shortage"),
        pytest.param(
            shop(Lot(1, (step(uses=BAR), step(1, uses=BAR))), materials=stock(1, (1, 7))), [8], id="two steps take"
        ),
        pytest.param(shop(step(1, uses=BAR), Lot(1, (step(hours=5),), makes=0), materials=stock(0)), [6, 5], id="made"),
        pytest.param(shop(step(hours=3, skills=TURN), people=(BY_DAY,)), [11], id="nobody is there"),
        pytest.param(shop(step(hours=3, skills=TURN), people=(BY_DAY, TURNER)), [3], id="somebody else is"),
        pytest.param(shop(step(setup=3, skills=(SkillNeed(0, "setup"),)), people=(BY_DAY,)), [12], id="the setter"),
    ],
)
def test_completions_worked_out_on_paper(problem, hours):
    assert earliest_completions(problem) == [each * HOUR for each in hours]


def test_a_furnace_is_through_when_its_room_has_served_all():
    assert earliest_machine_ends(shop(*[baked(4, 3)] * 6)) == {0: pytest.approx(8 * HOUR, abs=20)}
