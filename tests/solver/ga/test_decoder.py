from itertools import pairwise

import numpy as np
import pytest

from solver import HOUR, Lot, Machine, Option, Problem, Step, validate
from solver.ga.decoder import decode, new_floor, plan_of
from solver.ga.strings import Visits
from solver.kernels.shop import pack_shop
from tests.solver import plain
from tests.solver.ga.plain_decoder import non_delay_plan
from tests.solver.shops import FEATURES, random_shop


def random_string(split, rng):
    return np.concatenate([first + rng.permutation(end - first) for first, end in pairwise(split.list_edges)]).astype(
        "u4"
    )


def columns(plan):
    return [
        each.tolist() for each in (plan.counts, plan.machine, plan.setup_start, plan.setup_time, plan.start, plan.end)
    ]


def check_against_the_plain_decoder(problem, seed):
    shop, rng = pack_shop(problem), np.random.default_rng(seed)
    split = Visits.of(shop).split(rng.integers(shop.lots["min_count"], shop.lots["max_count"], endpoint=True))
    floor = new_floor(shop, split)
    for _ in range(2):  # The second string meets what the first left on the floor.
        string = random_string(split, rng)
        lists = [split.gene_sublot[string[first:end]].tolist() for first, end in pairwise(split.list_edges)]
        expected = non_delay_plan(problem, split.counts.tolist(), lists)
        assert columns(plan_of(shop, split, string)) == columns(expected), seed
        assert validate(problem, expected) == []
        costs = plain.costs(problem, expected)
        value = costs["objective"] - problem.weights.setup * (costs["setup"] + costs["transfer"])
        assert decode(shop, split, floor, string) == pytest.approx((value, costs["objective"]), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("tick", [1, HOUR])
def test_it_matches_the_plain_decoder_on_shops_with_any_features(tick):
    for seed in range(250):
        check_against_the_plain_decoder(random_shop(seed, machines=1 + seed % 5, tick=tick), seed)


def test_it_matches_the_plain_decoder_on_lists_of_several_words():
    problem = random_shop(3, lots=40, machines=2, steps=2, quantity=30, sublots=8, features=FEATURES - {"calendars"})
    check_against_the_plain_decoder(problem, 0)


def test_a_queue_of_many_thousands_is_served_in_the_order_of_its_list():
    count = 10_000
    lot = Lot(count, (Step((Option(0, 1.0),), 0),), min_count=count, max_count=count)
    shop = pack_shop(Problem((Machine(),), (lot,)))
    split = Visits.of(shop).split(np.array([count]))
    string = random_string(split, np.random.default_rng(0))
    assert plan_of(shop, split, string).start[string].tolist() == list(range(count))


def test_a_machine_does_not_wait_for_a_sublot_that_it_prefers():
    """Lot 0 stands first in the list, but is released at 1 h, when lot 1 has been running for an hour of its five."""
    route = (Step((Option(0, 5.0 * HOUR),), 0),)
    shop = pack_shop(Problem((Machine(),), (Lot(1, route, release=HOUR), Lot(1, route))))
    plan = plan_of(shop, Visits.of(shop).split(np.array([1, 1])), np.array([0, 1], np.uint32))
    assert plan.start.tolist() == [5 * HOUR, 0]


def test_a_sublot_takes_the_open_alternative_rather_than_wait_for_its_own_machine():
    route = (Step((Option(0, 1.0 * HOUR), Option(1, 9.0 * HOUR)), 0),)
    shop = pack_shop(Problem((Machine(closed=((0, HOUR),)), Machine()), (Lot(1, route),)))
    plan = plan_of(shop, Visits.of(shop).split(np.array([1])), np.array([0, 1], np.uint32))
    assert (plan.machine.tolist(), plan.start.tolist()) == ([1], [0])
