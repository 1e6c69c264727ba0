import random
from decimal import Decimal

import numpy as np
import pytest

from app.reporting.report import build_report
from app.schemas.schedule import Search
from solver import Plan, breakdown
from tests.exports.factory import hours
from tests.translate.bodies import document, translated


def side_by_side(draw, scale):
    """Each lot has a machine of its own, and rates that floats cannot hold."""
    count = draw.randint(1, 30)
    rates = [[scale * draw.randint(1, 99) / draw.choice((3, 7, 10)) for _ in range(5)] for _ in range(count)]
    machines = [{"id": f"M{n}", "setup_time": 1, "hourly_cost": r[0], "run_cost": r[1]} for n, r in enumerate(rates)]
    lots = [
        {"id": f"L{n}", "quantity": 1, "due": draw.choice((0.3, 9.1)), "route": [{"machine": f"M{n}", "unit_time": 2}]}
        | {"earliness_cost": r[2], "tardiness_cost": r[3], "holding_cost": r[4]}
        for n, r in enumerate(rates)
    ]
    plan = Plan(np.ones(count, np.int64), np.arange(count), *(hours(*[hour] * count) for hour in (0, 1, 1, 3)))
    return translated({"machines": machines, "lots": lots}), plan


def exactly(amounts):
    return sum(Decimal(repr(amount)) for amount in amounts)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e5, 1e10])
def test_parts_add_up_to_their_sums(scale):
    for seed in range(10):
        translation, plan = side_by_side(random.Random(seed), scale)
        schedule = document(build_report(translation, plan))
        costs = schedule["costs"]
        total, objective = costs.pop("total"), costs.pop("objective")
        exact = breakdown(translation.problem, plan).costs.total
        assert total == objective == pytest.approx(exact, rel=1e-3 if scale < 1 else 1e-6, abs=0)
        assert exactly(costs.values()) == exactly([total])
        assert exactly(machine["setup_cost"] for machine in schedule["machines"]) == exactly([costs["setup"]])
        for name in ("earliness", "tardiness", "holding"):
            assert exactly(lot["costs"][name] for lot in schedule["lots"]) == exactly([costs[name]])
        assert scale < 1 or all(round(amount, 6) == amount for amount in costs.values())


def test_the_bound_and_the_history_are_rounded_as_the_objective_is():
    translation, plan = side_by_side(random.Random(1), 1)
    exact = breakdown(translation.problem, plan).costs.objective
    search = Search(
        **{"algorithm": "auto", "seed": 0, "threads": 1, "seconds": 1, "evaluations": 1},
        **{"lower_bound": exact + 1e-5, "ga1_history": [], "ga2_history": []},
        history=[{"seconds": 0, "evaluations": 1, "objective": amount} for amount in (1e6 / 3, exact)],
    )
    schedule = document(build_report(translation, plan), search)
    objective = schedule["costs"]["objective"]
    assert schedule["search"]["lower_bound"] == objective != exact
    assert [step["objective"] for step in schedule["search"]["history"]] == [333333.333333, objective]
