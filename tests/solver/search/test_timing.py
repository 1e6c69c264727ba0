"""Incremental timing against full timing, and both against the independent validator and costs."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from solver import HOUR, After, Lot, Machine, Need, Option, Problem, Resource, Step
from solver.kernels.rng import new_rng
from solver.rules.packing import pack_shop
from solver.rules.shop import NEVER, NONE
from solver.search.engine import Engine
from solver.search.plan.genome import bare_genome
from solver.search.plan.state import GENE
from solver.search.tuning import Tuning
from tests.solver.factory_rules import ALL_RULES, RULES
from tests.solver.search.states import present, runs_of, started, true_objective
from tests.solver.shops import random_factory


@pytest.mark.parametrize("is_lazy", [False, True])
@pytest.mark.parametrize("seed", range(70))
def test_each_incremental_evaluation_equals_a_full_one(seed, is_lazy):
    """When it is hot, every move is kept; when it is cold, most are undone."""
    problem = random_factory(seed, lots=2 + seed % 5, among=RULES if seed < 25 else ALL_RULES)
    engine = started(problem, seed, cutting=0.5, patience=math.inf if seed % 2 else 1.0, noise=0.0)
    fresh = Engine(engine.shop, new_rng(0), Tuning(), engine.state.sizes.capacity)
    engine.load(engine.genome(), is_lazy)
    temperature = (10.0 if seed % 2 else 0.02) * engine.cost
    for move in range(80):
        engine.anneal(temperature, temperature, 1 + move % 2, 10_000, saves=False)
        fresh.load(genome := present(engine))
        assert engine.present_objective == pytest.approx(fresh.present_objective, rel=1e-7, abs=1e-5)
        for field in ("start", "end", "free", "setup", "mounted", "violation", "rides", "staffed"):
            assert (runs_of(engine)[field] == runs_of(fresh)[field]).all(), field
        if move % 20 == 0 and not fresh.violation:
            assert true_objective(problem, engine.shop, genome) == pytest.approx(fresh.cost, abs=1e-6)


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
    whole = {end: lot.late_fee * HOUR * (end > lot.due) + lot.delay_cost * max(end - lot.due, 0) for end in cheapest}
    return min(cost + whole[end] for end, cost in cheapest.items() if end <= max(cap, min(cheapest)))


@pytest.mark.parametrize("seed", range(180))
def test_a_last_step_waits_exactly_as_long_as_pays(seed):
    rng = random.Random(seed)
    quantity, (feed, unit_time) = rng.randint(1, 14), (rng.randint(1, 4) for _ in range(2))
    count, cap = rng.randint(1, min(quantity, 6)), rng.choice([NEVER, rng.randint(0, 70)])
    route = Step((Option(0, float(feed)),), 0), Step((Option(1, float(unit_time)),), 0)
    costs = rng.choice([1.0, 3.0, 9.0]), rng.choice([0.0, 1.0, 4.0])
    lot = Lot(quantity, route, 0, rng.randint(0, 60), rng.choice([0, 5]), *costs, min_count=count, max_count=count)
    if seed % 3:
        lot = replace(lot, delay_cost=rng.choice([0.0, 2.0, 15.0]), late_fee=rng.choice([0.0, 10.0, 200.0]) / HOUR)
    problem, sizes = Problem((Machine(), Machine()), (lot,)), lot.sizes(count)
    shop = pack_shop(problem)
    genes = np.array([(step, step, 0, count, 0, cap, NONE, 0, 0, 0) for step in (0, 1)], GENE)
    expected = cheapest_timing(lot, np.cumsum(sizes) * feed, [size * unit_time for size in sizes], sizes, cap)
    assert true_objective(problem, shop, bare_genome(shop)._replace(genes=genes)) * 3_600_000 == pytest.approx(expected)


def crowded_shop(seed):
    """So many sub-lots wait for one pool, or take from one lot, that the core changes to its quicker ways."""
    rng = random.Random(seed)
    closed = tuple((day * 24 * HOUR, (day * 24 + 8) * HOUR) for day in range(1, 200 * (seed % 2)))
    machines = (Machine(unlimited=True, closed=closed), *[Machine()] * 12)

    def step(machine, **fields):
        needs = (Need(0, rng.choice(["run", "both"]), rng.choice([1.0, 1.0, 1 / 3])),)
        return Step((Option(machine, 0.0, rng.uniform(1, 6) * HOUR, HOUR, needs=needs),), rng.randrange(3), **fields)

    takes = (After(0, 0.5),) * (1 + seed % 2)
    routes = [(step(rng.randint(1, 12), after=takes), step(0, may_pause=rng.random() < 0.7)) for _ in range(120)]
    lots = [Lot(4, route, due=rng.randint(0, 90) * HOUR, min_count=3, max_count=4, late_fee=50.0) for route in routes]
    supplier = Lot(480, (Step((Option(1, 0.1 * HOUR),), 0),), min_count=8, max_count=8)
    return Problem(machines, (supplier, *lots), resources=(Resource(rng.choice([6.0, 40.0])),))


@pytest.mark.parametrize("seed", range(6))
def test_a_crowded_shop_is_timed_alike_from_the_index_and_from_the_skylines(seed):
    """A full timing changes to the skylines near its start, and that of an edit later or never."""
    problem = crowded_shop(seed)
    engine = started(problem, seed, patience=math.inf)
    fresh = Engine(engine.shop, new_rng(0), Tuning(), engine.state.sizes.capacity)
    for _ in range(30):
        engine.anneal(0.01 * engine.cost, 0.01 * engine.cost, 2, 100_000, saves=False)
        fresh.load(present(engine))
        assert (runs_of(engine)["end"] == runs_of(fresh)["end"]).all()
    assert fresh.state.board.memory.skylines["count"][0] > 0
    assert true_objective(problem, engine.shop, present(engine)) == pytest.approx(engine.present_objective)
