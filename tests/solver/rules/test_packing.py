import random
from dataclasses import replace

import pytest

from solver.model.problem import HOUR, NO_FIXTURE, Changeover, Lot, Machine, Option, Problem, Step
from solver.rules.due import penalty
from solver.rules.lengths import run_time, sublot_size
from solver.rules.packing import pack_shop
from solver.rules.setups import setup_time
from tests.solver import plain
from tests.solver.kernels.calling import from_python
from tests.solver.shops import random_shop

ROUTE = (Step((Option(0, 1.0),), 0),)


def test_sizes_run_times_and_penalties_match_the_plain_ones():
    for seed in range(60):
        problem = random_shop(seed, quantity=40, sublots=9)
        shop = pack_shop(problem)
        for lot, packed in zip(problem.lots, shop.lots, strict=True):
            for count in range(1, lot.max_count + 1):
                sizes = [from_python(sublot_size)(packed, lot.quantity, count, each) for each in range(count)]
                assert sizes == lot.sizes(count)
            for end in (0, 7 * HOUR + 1, (lot.due or 0) if (lot.due or 0) > 0 else 1, 10_000 * HOUR):
                expected = problem.weights.penalty * sum(plain.penalty(lot, 3, end))
                assert from_python(penalty)(packed, 3, end) == pytest.approx(expected)
        options = [option for lot in problem.lots for step in lot.route for option in step.options]
        for option, packed in zip(options, shop.options, strict=True):
            for size in (1, 2, 5, 10**6):
                assert from_python(run_time)(packed, size) == option.duration(size)


@pytest.mark.parametrize(
    ("unit_time", "quantity", "expected"), [(0.5, 1, 1), (0.49, 1, 0), (0.7, 45, 32), (1 / 3, 3, 1)]
)
def test_a_run_is_rounded_once_with_halves_up(unit_time, quantity, expected):
    """In floats, 45 x 0.7 is a hair under 31.5."""
    lot = Lot(quantity, (Step((Option(0, unit_time),), 0),))
    assert from_python(run_time)(pack_shop(Problem((Machine(),), (lot,))).options[0], quantity) == expected


def test_changeovers_are_found_in_tables_of_any_size():
    rng = random.Random(0)
    fixtures = [*range(12), 5000, 200_000]
    pairs = [(old, new) for old in fixtures for new in fixtures]
    tables = [rng.sample(pairs, count) for count in (0, 1, 2, 8, 64, len(pairs))]
    machines = tuple(Machine(changeovers=tuple(Changeover(*pair, rng.randrange(50)) for pair in t)) for t in tables)
    shop = pack_shop(Problem(machines, (Lot(1, ROUTE),)))
    for machine, packed in zip(machines, shop.machines, strict=True):
        for old, new in [*pairs, *((NO_FIXTURE, new) for new in fixtures)]:
            expected = plain.setup_time(machine, old, Step((), new), Option(0, setup_time=99))
            assert from_python(setup_time)(shop.changeovers, packed, old, new, 99) == expected


@pytest.mark.parametrize(("most", "expected"), [(1000, [2, 30, 9]), (20, [2, 9, 9]), (15, [2, 4, 9]), (11, [1, 1, 9])])
def test_the_most_sublots_are_lowered_alike_until_any_plan_fits(most, expected):
    lot = Lot(30, ROUTE)
    lots = (replace(lot, max_count=2), replace(lot, max_count=30), replace(lot, min_count=9, max_count=9))
    assert pack_shop(Problem((Machine(),), lots, max_operations=most)).lots["max_count"].tolist() == expected
