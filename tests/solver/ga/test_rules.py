from dataclasses import replace

import numpy as np
import pytest

from solver import (
    FOREVER,
    HOUR,
    After,
    GaSettings,
    Lot,
    Machine,
    NoPlan,
    Option,
    Options,
    Pin,
    Problem,
    Step,
    breakdown,
    solve,
    validate,
)
from solver.ga import driver
from solver.ga.ga2 import Ga2
from solver.kernels.rng import new_rng
from solver.model.previous import Previous
from solver.model.problem import Material, Person, SkillNeed, Use
from solver.rules.packing import pack_shop
from tests.solver import plain
from tests.solver.ga.test_decoder import random_split
from tests.solver.shops import random_factory

QUICK = Options("ga", ga1=GaSettings(2, 3, 0.5), ga2=GaSettings(3, 4, 0.5))
UNSUPPORTED = {"free_sizes", "back_to_back", "start_pins", "previous"}


def step(*machines, hours=1.0, **rest):
    return Step(tuple(Option(machine, hours * HOUR) for machine in machines), 0, **rest)


def test_a_schedule_does_not_depend_on_those_decoded_before_it():
    for seed in range(100):
        problem = random_factory(seed, without=UNSUPPORTED, tick=HOUR)
        shop, rng = pack_shop(problem), np.random.default_rng(seed)
        ga2 = Ga2(shop, random_split(problem, shop, rng), True, GaSettings(4, 6, 0.5), new_rng(seed))
        ga2.advance(20, -1.0)
        assert ga2.snapshot()().objective == pytest.approx(ga2.best_objective, rel=1e-12), seed


def test_a_factorys_plans_are_valid_and_cost_what_the_search_says():
    for seed in range(200):
        problem = random_factory(seed, without=UNSUPPORTED, tick=HOUR if seed % 2 else 1)
        result = solve(problem, replace(QUICK, seed=seed))
        assert validate(problem, result.plan) == [], seed
        assert result.history[-1].objective == pytest.approx(plain.costs(problem, result.plan)["objective"]), seed


@pytest.mark.parametrize(
    ("lot", "previous", "cause"),
    [
        (Lot(2, (step(0),), max_count=2, split_rule="free"), None, "the free sizes of lot 1"),
        (Lot(2, (step(0),), back_to_back=True), None, "lot 1 back to back"),
        (Lot(2, (step(0), step(0, pin=Pin(start=9 * HOUR)))), None, "the pinned start of lot 1, step 2"),
        (Lot(2, (step(0, uses=(Use(0, 1.0),)),)), None, "the materials of lot 1, step 1"),
        (Lot(2, (Step((Option(0, 1.0, skills=(SkillNeed(0),)),), 0),)), None, "the people of lot 1, step 1"),
        (Lot(2, (Step((Option(0, 0.0, 1.0, load_share=0.5),), 0),)), None, "the shared loads of lot 1, step 1"),
        (Lot(2, (step(0),)), Previous({}, {}), "a previous plan"),
    ],
)
def test_it_refuses_what_it_cannot_keep(lot, previous, cause):
    problem = Problem(
        (Machine(),), (lot,), previous=previous, materials=(Material(),), people=(Person(frozenset({0})),)
    )
    with pytest.raises(ValueError, match=cause):
        solve(problem, QUICK)


def test_a_machine_does_other_work_while_an_assembly_waits_for_its_parts():
    """The parts take 5 h elsewhere. Whatever the list says, the machine does not stand by for them."""
    lots = (Lot(1, (step(1, hours=5),)), Lot(1, (step(0, after=(After(0, 1.0),)),)), Lot(1, (step(0),)))
    for seed in range(8):
        plan = solve(Problem((Machine(),) * 2, lots), replace(QUICK, seed=seed, max_evaluations=1)).plan
        assert plan.start.tolist() == [0, 5 * HOUR, 0]


def test_a_run_leaves_a_machine_that_closes_for_good_too_soon():
    machines = (Machine(closed=((HOUR, FOREVER),)), Machine())
    assert solve(Problem(machines, (Lot(2, (step(0, 1),)),)), QUICK).plan.machine.tolist() == [1]


def test_it_breeds_towards_the_order_that_meets_a_closing_for_good():
    """Only if the last lot goes first on the shared machine does it reach the other before that closes."""
    machines = (Machine(), Machine(closed=((2 * HOUR, FOREVER),)))
    problem = Problem(machines, (*[Lot(1, (step(0),), due=0)] * 3, Lot(1, (step(0), step(1)))))
    result = solve(problem, Options("ga"))
    assert validate(problem, result.plan) == []
    assert {each.objective for each in result.history} == {each.mean for each in result.ga2_history} == {2 + 3 + 4}


def test_it_names_the_step_that_fits_nowhere():
    machines = (Machine(), Machine(closed=((HOUR, FOREVER),)))
    with pytest.raises(NoPlan, match="never_fits: lot 1, step 2"):
        solve(Problem(machines, (Lot(1, (step(0), step(1))),)), QUICK)


@pytest.mark.parametrize("holding_cost", [0.0, 1.0])
def test_a_plan_beyond_the_known_calendars_is_never_reported_as_progress(holding_cost):
    lot = Lot(5, (step(0),), holding_cost=holding_cost)
    problem, reports = Problem((Machine(closed=((HOUR, 2 * HOUR),)),), (lot,), calendars_end=3 * HOUR), []
    result = driver.run(problem, QUICK, None, reports.append)
    assert (result.plan.end.tolist(), result.history, reports) == ([6 * HOUR], (), [])


@pytest.mark.parametrize(
    "lots", [[Lot(0, (step(0),))], [Lot(2, (step(0, done=2),))], [Lot(0, (step(0),)), Lot(1, (step(0),))]]
)
def test_lots_with_nothing_left(lots):
    problem = Problem((Machine(),), tuple(lots))
    plan = solve(problem, QUICK).plan
    assert validate(problem, plan) == []
    assert breakdown(problem, plan).makespan == (len(lots) - 1) * HOUR


def test_instants_too_late_for_the_agenda():
    lot = Lot(4000, (step(0), step(1)), release=2**54, due=0, min_count=4000, max_count=4000)
    problem = Problem((Machine(),) * 2, (lot,))
    assert validate(problem, solve(problem, replace(QUICK, max_evaluations=2)).plan) == []
