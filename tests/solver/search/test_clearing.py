"""Repairs of the previous plan that take lots out of the way."""

from itertools import islice

import numpy as np
import pytest

from solver import HOUR, Lot, Machine, Option, Options, Problem, Step, breakdown, solve, validate
from solver.model.previous import OldOperation, OldStep, OldSublot, Previous
from solver.model.repair import inherit
from solver.rules.packing import pack_shop
from solver.search.start.clearing import clearings
from solver.search.tuning import Tuning, change_factor
from solver.search.walker import Task, Walker
from tests.solver.search.states import true_objective
from tests.solver.shops import random_factory


def queue(*machines, rush=()):
    """Ten lots of an hour, each just in time on the first machine in the previous plan."""
    route = (Step(tuple(Option(machine, float(HOUR)) for machine in range(len(machines))), 0),)
    lots = tuple(Lot(1, route, due=(hour + 1) * HOUR, tardiness_cost=1) for hour in range(10))
    sublots = {hour: (OldSublot(1, (OldOperation(0, 0, hour * HOUR, (hour + 1) * HOUR),)),) for hour in range(10)}
    steps = {(hour, 0): OldStep(frozenset({0}), hour * HOUR) for hour in range(10)}
    return Problem(machines, (*lots, *rush), previous=Previous(sublots, steps, change_cost=0.25))


def walker_of(problem, seed=0):
    return Walker(Task(problem, pack_shop(problem), Tuning(), inherit(problem), 0.0, 1e6, 1, seed), 0)


def test_the_first_plan_sends_what_a_breakdown_hits_elsewhere_and_delays_nothing():
    problem = queue(Machine(closed=((2 * HOUR, 4 * HOUR),)), Machine())
    plan = solve(problem, Options(max_evaluations=1, threads=1)).plan
    assert validate(problem, plan) == []
    assert plan.machine.tolist() == [0, 0, 1, 1, 0, 0, 0, 0, 0, 0]
    assert breakdown(problem, plan).costs.objective == pytest.approx(2 * 0.25)


def test_the_lots_in_a_rush_orders_way_go_elsewhere():
    rush = Lot(5, (Step((Option(0, float(HOUR)),), 0),), due=5 * HOUR, tardiness_cost=1)
    walker = walker_of(queue(Machine(), Machine(), rush=[rush]))
    assert walker.objective > 5
    assert min(islice(clearings(walker.engine, walker.random), 60)) == pytest.approx(5 * 0.25)


def test_each_clearing_is_a_whole_plan_and_costs_what_it_says():
    checked = 0
    for seed in range(150):
        problem = random_factory(seed, lots=3 + seed % 8)
        if problem.previous:
            engine = walker_of(problem, seed).engine
            for objective in islice(clearings(engine, np.random.default_rng(seed)), 4):
                if not engine.violation:
                    assert true_objective(problem, engine.shop, engine.genome()) == pytest.approx(objective), seed
                    checked += 1
    assert checked > 50


def test_a_change_has_its_true_price_before_a_cooling_ends():
    factors = [change_factor(Tuning(), done / 10) for done in range(11)]
    assert factors == sorted(factors, reverse=True)
    assert factors[0] > 1 and factors[-2:] == [1, 1]
