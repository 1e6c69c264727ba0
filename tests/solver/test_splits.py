import itertools
import random

from solver import Lot, Option, Running, Step
from solver.bounds.sizes import sizes_of
from solver.model.splits import Portion, allowed_counts, portions
from tests.solver.exhaustive import allowed_sizes

STEP = Step((Option(0, 1.0),), 0)


def every_split(lot):
    """Under its rule and its containers, whatever its limits."""
    containers = -(-lot.quantity // lot.container_size)
    if lot.split_rule != "free":
        return [sorted(lot.sizes(count)) for count in range(1, containers + 1)]
    return [
        list(sizes)
        for count in range(1, containers + 1)
        for sizes in itertools.combinations_with_replacement(range(1, lot.quantity - count + 2), count)
        if sum(sizes) == lot.quantity and sum(size % lot.container_size > 0 for size in sizes) <= 1
    ]


def test_the_allowed_splits_are_those_within_all_limits_or_else_the_fewest_that_are_small_enough():
    rng = random.Random(0)
    for _ in range(600):
        quantity, container = rng.randint(1, 11), rng.choice([1, 1, 2, 3])
        lot = Lot(
            quantity,
            (STEP,),
            max_count=rng.randint(1, quantity),
            split_rule=rng.choice(["remainder_last", "balanced", "free"]),
            min_size=rng.randint(1, 4),
            max_size=rng.choice([None, rng.randint(container, 8)]),
            container_size=container,
        )
        small = [sizes for sizes in every_split(lot) if sizes[-1] <= (lot.max_size or quantity)]
        expected = [s for s in small if len(s) <= lot.max_count and (len(s) == 1 or s[0] >= lot.min_size)]
        expected = expected or [sizes for sizes in small if len(sizes) == len(small[0])]
        whole = Portion(0, quantity)
        assert list(map(sorted, allowed_sizes(lot, whole))) == expected, lot
        assert allowed_counts(lot, whole) == sorted(set(map(len, expected))), lot
        known = sizes_of(lot, whole)
        assert all(known.smallest <= s[0] and known.large <= s[-1] <= known.largest for s in expected), lot


def test_portions_stand_furthest_first():
    running = Running(0, 2)
    route = (Step(STEP.options, 0, done=1), Step(STEP.options, 0, running=(running,)), Step(STEP.options, 0, done=3))
    assert portions(Lot(9, route)) == [Portion(1, 2, running), Portion(0, 4)]
    assert portions(Lot(0, (STEP,))) == []
