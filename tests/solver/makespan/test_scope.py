from dataclasses import replace

import pytest

from solver.makespan import applies
from solver.model.problem import HOUR, Changeover, Lot, Machine, Option, Problem, Step, Weights

LOT = Lot(4, (Step((Option(0, HOUR),), 0),))
SHOP = Problem((Machine(hourly_cost=5.0),), (LOT,), Weights(1.0, 1.0, 1.0))


def with_lot(**changes):
    return replace(SHOP, lots=(LOT, replace(LOT, **changes)))


@pytest.mark.parametrize(
    "problem",
    [
        SHOP,
        with_lot(min_count=3, max_count=3, transfer_cost=2.0, release=HOUR),
        with_lot(due=HOUR, tardiness_cost=0.0),
        replace(with_lot(due=HOUR), weights=Weights(0.0, 1.0, 1.0)),
        replace(with_lot(max_count=4), max_operations=2),
        replace(SHOP, machines=(Machine(changeovers=(Changeover(0, 1, 0),)),)),
    ],
)
def test_it_applies_where_only_the_makespan_varies(problem):
    assert applies(problem)


@pytest.mark.parametrize(
    "problem",
    [
        replace(SHOP, weights=Weights()),
        with_lot(due=HOUR),
        with_lot(due=HOUR, tardiness_cost=0.0, earliness_cost=1.0),
        with_lot(max_count=2),
        with_lot(route=(Step((Option(0, HOUR, setup_time=1),), 0),)),
        replace(SHOP, machines=(Machine(changeovers=(Changeover(0, 1, 1),)),)),
        replace(SHOP, machines=(Machine(closed=((0, HOUR),)),)),
    ],
)
def test_it_leaves_other_problems_alone(problem):
    assert not applies(problem)
