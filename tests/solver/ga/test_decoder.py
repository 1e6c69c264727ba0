from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from solver import HOUR, Lot, Machine, Option, Problem, Step, validate
from solver.ga.ga2 import decode
from solver.ga.scope import is_papers_shop
from solver.ga.strings import Splits
from solver.rules.packing import pack_shop
from tests.solver import plain
from tests.solver.ga.plain_decoder import non_delay_plan
from tests.solver.shops import FEATURES, random_shop

BEYOND_THE_PAPER = {
    *("releases", "changeovers", "calendars", "alternatives", "zero_steps", "vanishing_steps", "transfer_times"),
}


def random_split(problem, shop, rng):
    splits = Splits(problem, shop)
    return splits.split(rng.integers(splits.least, splits.most, endpoint=True))


def random_string(split, rng):
    return np.concatenate([first + rng.permutation(end - first) for first, end in pairwise(split.list_edges)]).astype(
        "u4"
    )


def plan_of(problem, string):
    shop = pack_shop(problem)
    splits = Splits(problem, shop)
    return decode(shop, splits.split(splits.least), not is_papers_shop(problem), np.array(string, np.uint32)).plan


def columns(plan):
    return [
        each.tolist() for each in (plan.counts, plan.machine, plan.setup_start, plan.setup_time, plan.start, plan.end)
    ]


def check_against_the_plain_decoder(problem, seed):
    shop, rng = pack_shop(problem), np.random.default_rng(seed)
    split = random_split(problem, shop, rng)
    for uses_core in (True, not is_papers_shop(problem)):
        string = random_string(split, rng)
        lists = [split.gene_sublot[string[first:end]].tolist() for first, end in pairwise(split.list_edges)]
        expected = non_delay_plan(problem, split.counts.tolist(), lists)
        decoded = decode(shop, split, uses_core, string)
        assert columns(decoded.plan) == columns(expected), seed
        assert validate(problem, expected) == []
        costs = plain.costs(problem, expected)
        value = costs["objective"] - problem.weights.setup * (costs["setup"] + costs["transfer"])
        assert (decoded.value, decoded.objective) == pytest.approx((value, costs["objective"]), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("tick", [1, HOUR])
def test_it_matches_the_plain_decoder_on_shops_with_any_features(tick):
    for seed in range(250):
        check_against_the_plain_decoder(random_shop(seed, machines=1 + seed % 5, tick=tick), seed)


def test_the_papers_decoder_gives_what_the_core_gives():
    for seed in range(250):
        problem = random_shop(seed, machines=1 + seed % 5, without=BEYOND_THE_PAPER, tick=HOUR)
        lots = tuple(replace(lot, delay_cost=seed % 2, late_fee=seed % 3) for lot in problem.lots)
        problem = replace(problem, lots=lots)
        assert is_papers_shop(problem), seed
        shop, rng = pack_shop(problem), np.random.default_rng(seed)
        split = random_split(problem, shop, rng)
        string = random_string(split, rng)
        paper, core = (decode(shop, split, uses_core, string) for uses_core in (False, True))
        assert columns(paper.plan) == columns(core.plan), seed
        assert (paper.value, paper.objective) == pytest.approx((core.value, core.objective), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("without", [{"calendars"}, BEYOND_THE_PAPER])
def test_it_matches_the_plain_decoder_on_lists_of_several_words(without):
    problem = random_shop(3, lots=40, machines=2, steps=2, quantity=30, sublots=8, features=FEATURES - without)
    check_against_the_plain_decoder(problem, 0)


def test_a_queue_of_many_thousands_is_served_in_the_order_of_its_list():
    count = 10_000
    lot = Lot(count, (Step((Option(0, 1.0),), 0),), min_count=count, max_count=count)
    string = np.random.default_rng(0).permutation(count)
    assert plan_of(Problem((Machine(),), (lot,)), string).start[string].tolist() == list(range(count))


def test_a_machine_does_not_wait_for_a_sublot_that_it_prefers():
    """Lot 0 stands first in the list, but is released at 1 h, when lot 1 has been running for an hour of its five."""
    route = (Step((Option(0, 5.0 * HOUR),), 0),)
    plan = plan_of(Problem((Machine(),), (Lot(1, route, release=HOUR), Lot(1, route))), [0, 1])
    assert plan.start.tolist() == [5 * HOUR, 0]


def test_a_sublot_takes_the_open_alternative_rather_than_wait_for_its_own_machine():
    route = (Step((Option(0, 1.0 * HOUR), Option(1, 9.0 * HOUR)), 0),)
    plan = plan_of(Problem((Machine(closed=((0, HOUR),)), Machine()), (Lot(1, route),)), [0, 1])
    assert (plan.machine.tolist(), plan.start.tolist()) == ([1], [0])
