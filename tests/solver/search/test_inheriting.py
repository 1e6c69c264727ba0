"""A pin outranks a freeze, and frozen work that is not in its way stays."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from solver import HOUR, After, Arriving, Lot, Machine, Option, Options, Pin, Problem, Step, Weights, solve, validate
from solver.model.previous import OldOperation, OldSublot, Previous
from solver.search.engine import Engine
from solver.search.methods import sketching


def step(*machines, hours=5, pin=None, **fields):
    options = tuple(Option(machine, float(hours * HOUR)) for machine in machines)
    return Step(options, 0, pin=Pin(None, None if pin is None else pin * HOUR), **fields)


def starts(lots, old=None):
    """`old` has, for the first lots, each step's machine and start; all of it is frozen."""
    sublots = {
        lot: (OldSublot(1, tuple(OldOperation(n, m, at * HOUR, (at + 5) * HOUR) for n, (m, at) in enumerate(runs))),)
        for lot, runs in enumerate(old or ())
    }
    previous = old and Previous(sublots, {}, freeze=100 * HOUR)
    problem = Problem((Machine(),) * 4, tuple(lots), Weights(makespan=1.0), previous=previous)
    plan = solve(problem, Options(max_evaluations=5000)).plan
    assert validate(problem, plan) == []
    return (plan.start / HOUR).tolist()


FIRST, BYSTANDER = Lot(1, (step(0), step(1))), Lot(1, (step(3),))
OLD = [[(3, 40)], [(0, 0), (1, 5)]]


def test_the_frozen_steps_before_a_pin_go_first():
    found = starts([BYSTANDER, FIRST, Lot(1, (step(0), step(1, pin=6)))], [*OLD, [(0, 5), (1, 10)]])
    assert found == [40, 5, 11, 0, 6]


def test_a_frozen_step_that_is_only_late_for_its_pin_overtakes_nothing():
    found = starts([BYSTANDER, FIRST, Lot(1, (step(0), step(1, pin=20)))], [*OLD, [(0, 30), (1, 35)]])
    assert found == [40, 0, 5, 5, 20]


def test_a_frozen_supplier_of_a_pinned_step_goes_first():
    lots = [BYSTANDER, FIRST, Lot(1, (step(0),)), Lot(1, (step(2, pin=5, after=(After(2),)),))]
    assert starts(lots, [*OLD, [(0, 5)], [(2, 10)]]) == [40, 5, 10, 0, 5]


def test_frozen_work_gives_way_to_the_pin_of_a_new_lot():
    assert starts([BYSTANDER, FIRST, Lot(1, (step(0, pin=2),))], OLD) == [40, 7, 12, 2]


def test_a_frozen_step_changes_its_machine_if_only_that_meets_a_pin():
    lots = [BYSTANDER, Lot(1, (step(0, pin=0),)), Lot(1, (step(0, 2), step(1, pin=5)))]
    assert starts(lots, [[(3, 40)], [(0, 0)], [(0, 5), (1, 10)]]) == [40, 0, 0, 5]


@pytest.mark.parametrize("place", [1, 2])
def test_a_pin_is_met_by_other_units_than_those_that_arrive_too_late(place):
    route = [step(0, done=1), step(1, arriving=(Arriving(1, 48 * HOUR),)), step(2)]
    route[place] = replace(route[place], pin=Pin(None, 12 * HOUR))
    found = starts([Lot(2, tuple(route))])
    assert found[:2] == [48, 53] and found[2 + place] == 12


def test_a_pin_at_a_frozen_steps_own_start_leaves_it_frozen():
    old = tuple(OldSublot(1, (OldOperation(0, 0, at * HOUR, (at + 5) * HOUR),)) for at in (2, 20))
    lot = Lot(2, (step(0, pin=2),), max_count=2)
    problem = Problem((Machine(),), (lot,), Weights(makespan=1.0), previous=Previous({0: old}, {}, freeze=100 * HOUR))
    assert solve(problem, Options(max_evaluations=5000)).plan.start.tolist() == [2 * HOUR, 20 * HOUR]


def test_a_back_to_back_step_ends_with_the_sub_lot_that_arrives_last():
    route = step(0, done=1), step(1, arriving=(Arriving(1, 48 * HOUR),))
    assert starts([Lot(2, route, back_to_back=True)]) == [48, 0, 43]


@pytest.mark.parametrize("freeze", [0, 60 * HOUR])
def test_a_plan_before_does_not_switch_the_tabu_search_off(freeze, monkeypatch):
    """The annealer is kept from moving anything, and the old plan takes its lots one by one."""
    monkeypatch.setattr(Engine, "anneal", lambda *_, **__: 1)
    monkeypatch.setattr(sketching, "_FEW_STEPS", 1000)
    rng, sublots, now = random.Random(1), {}, 0
    routes = [[(machine, rng.randint(1, 9)) for machine in rng.sample(range(5), 5)] for _ in range(10)]
    for lot, route in enumerate(routes):
        edges = [*itertools.accumulate((hours * HOUR for _, hours in route), initial=now)]
        operations = tuple(OldOperation(n, machine, *edges[n : n + 2]) for n, (machine, _) in enumerate(route))
        sublots[lot], now = (OldSublot(1, operations),), edges[-1]
    lots = tuple(Lot(1, tuple(step(machine, hours=hours) for machine, hours in route)) for route in routes)
    problem = Problem((Machine(),) * 5, lots, Weights(0.0, 0.0, 1.0), previous=Previous(sublots, {}, freeze=freeze))
    plan = solve(problem, Options(max_evaluations=5000)).plan
    old = np.array([each.start for (sublot,) in sublots.values() for each in sublot.operations])
    assert validate(problem, plan) == []
    assert (plan.start[old < freeze] == old[old < freeze]).all() and (
        plan.start[old >= freeze] < old[old >= freeze]
    ).any()
    assert plan.end.max() < freeze + 0.35 * now
