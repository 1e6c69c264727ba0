"""Incremental timing against full timing, and both against the independent validator and costs."""

import math
import random

import numpy as np
import pytest

from solver import Lot, Machine, Option, Problem, Step, breakdown, validate
from solver.auto.anneal import anneal
from solver.auto.export import to_plan
from solver.auto.genome import best_genes, load
from solver.auto.state import GENE, new_state
from solver.kernels.shop import NEVER, pack_shop
from tests.solver.auto.states import dispatched, present_genes, present_objective, runs_of
from tests.solver.shops import random_shop


def true_objective(problem, shop, genes):
    plan = to_plan(shop, genes)
    assert validate(problem, plan) == []
    return breakdown(problem, plan).costs.objective


@pytest.mark.parametrize("seed", range(40))
def test_each_incremental_evaluation_equals_a_full_one(seed):
    """When it is hot, every move is kept; when it is cold, most are undone."""
    problem = random_shop(seed, lots=2 + seed % 5)
    state = dispatched(problem, seed, cutting=0.5, patience=math.inf if seed % 2 else 1.0)
    fresh = new_state(state.shop, state.rng.copy(), state.tuning)
    temperature = 1e30 if seed % 2 else 0.02 * present_objective(state)
    for move in range(120):
        anneal(state, temperature, temperature, 1 + move % 2, 10_000)
        load(fresh, present_genes(state))
        assert present_objective(state) == pytest.approx(present_objective(fresh), rel=1e-9, abs=1e-7)
        for field in ("free", "setup", "mounted", "finish", "cost"):
            assert (runs_of(state.now)[field] == runs_of(fresh.now)[field]).all()
            assert (runs_of(state.now)[field] == runs_of(state.kept)[field]).all()
        if move % 20 == 0:
            assert true_objective(problem, state.shop, present_genes(state)) == pytest.approx(present_objective(fresh))


@pytest.mark.parametrize("seed", range(12))
def test_a_plan_found_in_windows_has_the_objective_claimed_for_it(seed):
    problem = random_shop(seed, lots=40, steps=5)
    state = dispatched(problem, seed, window=12.0, windowing=0.99)
    anneal(state, 1e30, 1e30, 300, 10**6)  # A dispatched plan may leave nothing to improve.
    load(state, present_genes(state))
    first, windows = present_objective(state), 0
    for _ in range(12):
        anneal(state, first / 2000, first / 2000, 10**6, 8_000)
        windows += state.edit["horizon"][0] < state.now.totals["length"][0]
    best = state.best_totals["objective"][0]
    assert windows and best < first
    assert true_objective(problem, state.shop, best_genes(state)) == pytest.approx(best)


def cheapest_timing(lot, arrivals, times, sizes, cap):
    """Over every whole end of every sub-lot. The last one ends by `cap`, or as soon as it can."""
    cheapest = {0: 0.0}
    for arrival, time, size in zip(arrivals, times, sizes, strict=True):
        cheapest = {
            end: min(cost for before, cost in cheapest.items() if before <= end - time)
            + size * lot.earliness_cost * max(lot.due - lot.due_window - end, 0)
            + size * lot.tardiness_cost * max(end - lot.due, 0)
            for end in range(max(arrival, min(cheapest)) + time, 160)
        }
    return min(cost for end, cost in cheapest.items() if end <= max(cap, min(cheapest)))


@pytest.mark.parametrize("seed", range(60))
def test_a_last_step_waits_exactly_as_long_as_pays(seed):
    rng = random.Random(seed)
    quantity, (feed, unit_time) = rng.randint(1, 14), (rng.randint(1, 4) for _ in range(2))
    count, cap = rng.randint(1, min(quantity, 6)), rng.choice([NEVER, rng.randint(0, 70)])
    route = Step((Option(0, float(feed)),), 0), Step((Option(1, float(unit_time)),), 0)
    costs = rng.choice([1.0, 3.0, 9.0]), rng.choice([0.0, 1.0, 4.0])
    lot = Lot(quantity, route, 0, rng.randint(0, 60), rng.choice([0, 5]), *costs, min_count=count, max_count=count)
    problem, sizes = Problem((Machine(), Machine()), (lot,)), lot.sizes(count)
    genes = np.array([(step, step, 0, count, count, count - (quantity % count > 0), cap, 0) for step in (0, 1)], GENE)
    expected = cheapest_timing(lot, np.cumsum(sizes) * feed, [size * unit_time for size in sizes], sizes, cap)
    assert true_objective(problem, pack_shop(problem), genes) * 3_600_000 == pytest.approx(expected)
