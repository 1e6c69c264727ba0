import random
from dataclasses import asdict

import pytest

from solver.model.costs import breakdown
from solver.model.problem import HOUR, Lot, Machine, Option, Problem, Step, Weights
from tests.solver import plain
from tests.solver.factory_rules import ALL_RULES
from tests.solver.shops import random_factory, random_shop
from tests.solver.witness import random_plan


def test_a_plan_worked_out_on_paper():
    """Sub-lots of 2 and 3 end at 3 h and, after a break, at 8 h, around a due window from 5 h to 6 h."""
    route = (Step((Option(0, HOUR, setup_time=HOUR),), 0), Step((Option(1),), 0))
    lot = Lot(5, route, 0, 6 * HOUR, HOUR, 2.0, 10.0, 1.5, max_count=2)
    machines = (Machine(30.0, closed=((4 * HOUR, 6 * HOUR),)), Machine(closed=((0, 9 * HOUR),)))
    problem = Problem(machines, (lot,), Weights(0.5, 2.0, 1.0))
    hours = [(0, 0, 1, 1, 3), (1, 3, 0, 3, 3), (0, 3, 0, 3, 8), (1, 8, 0, 8, 8)]
    result = breakdown(problem, plain.plan_of([2], [(m, *(HOUR * t for t in times)) for m, *times in hours]))

    assert tuple(asdict(result.costs).values()) == (8, 60, 30, 3, 101, 34 + 66 + 8, 0, 0, 0)
    assert result.makespan == 8 * HOUR
    assert result.sublots.quantity.tolist() == [2, 3]
    assert result.sublots.earliness.tolist() == [2 * HOUR, 0]
    assert result.sublots.tardiness.tolist() == [0, 2 * HOUR]
    assert result.lots.completion.tolist() == [8 * HOUR]
    assert result.machines.run_time.tolist() == [5 * HOUR, 0]
    assert result.machines.setups.tolist() == [1, 0]
    assert result.machines.open_time.tolist() == [6 * HOUR, 0]
    assert result.machines.utilisation.tolist() == [1, 0]


def test_costs_match_a_plain_recomputation():
    for seed in range(200):
        problem = random_shop(seed)
        plan = plain.lot_by_lot(problem, random.Random(seed))
        result = breakdown(problem, plan)
        assert asdict(result.costs) == pytest.approx(plain.costs(problem, plan)), seed
        sizes = [size for lot, count in zip(problem.lots, plan.counts, strict=True) for size in lot.sizes(count)]
        assert result.sublots.quantity.tolist() == sizes


def test_a_factorys_costs_match_a_plain_recomputation():
    for seed in range(150):
        problem = random_factory(seed, among=ALL_RULES)
        plan = random_plan(problem, random.Random(seed))
        assert asdict(breakdown(problem, plan).costs) == pytest.approx(plain.costs(problem, plan)), seed


def test_huge_quantities_and_times_do_not_overflow():
    problem = Problem((Machine(),), (Lot(10**9, (Step((Option(0, 360_000.0),), 0),), due=0),))
    plan = plain.plan_of([1], [(0, 0, 0, 0, 10**8 * HOUR)])
    assert breakdown(problem, plan).costs.tardiness == pytest.approx(1e17)
