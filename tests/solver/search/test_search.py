"""The default search, through `solve`."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.instances import problem_of, streaming_shop
from solver import (
    HOUR,
    Lot,
    Machine,
    NoPlan,
    Option,
    Options,
    Problem,
    Step,
    Weights,
    breakdown,
    solve,
    validate,
    warm_up,
)
from solver.search.driver import run
from solver.search.engine import Engine
from solver.search.tuning import Tuning
from tests.solver.brute import optimum, tiny_shop
from tests.solver.factory_rules import ALL_RULES, RULES
from tests.solver.shops import random_factory, random_shop


def objective_of(problem, plan):
    assert validate(problem, plan) == []
    return breakdown(problem, plan).costs.objective


def same_plans(one, other):
    return all(np.array_equal(getattr(one, name), getattr(other, name)) for name in ("counts", "machine", "start"))


def route(*hours_by_machine):
    return tuple(Step((Option(machine, float(hours * HOUR)),), 0) for machine, hours in hours_by_machine)


def contested_shop(seed=0, lots=8):
    """No search reaches its lower bound."""
    features = {"splits", "dues", "earliness", "setups", "shared_fixtures", "alternatives", "releases"}
    return random_shop(seed, lots=lots, machines=2, features=features)


@pytest.mark.parametrize("seed", range(80))
def test_it_finds_the_optimum_of_a_tiny_shop(seed):
    problem = tiny_shop(seed)
    result = solve(problem, Options(max_evaluations=20_000, seed=seed))
    assert objective_of(problem, result.plan) == pytest.approx(optimum(problem), rel=1e-7, abs=0)


@pytest.mark.parametrize("seed", range(240))
def test_plans_are_valid_and_cost_what_the_search_says(seed):
    """Every fourth is searched as a large shop is."""
    problem = random_factory(seed, lots=2 + seed % 9, without={"start_pins"}, among=ALL_RULES if seed % 2 else RULES)
    tuning = Tuning(shared_size=0.0) if seed % 4 == 3 else Tuning()
    result = run(problem, Options(max_evaluations=3000, seed=seed, threads=1 + seed % 3), tuning=tuning)
    objective = objective_of(problem, result.plan)
    assert result.history[-1].objective == pytest.approx(objective)
    assert result.lower_bound <= objective * (1 + 1e-9)
    is_graced = result.history[0].evaluations > 3000
    assert result.evaluations == 3000 or result.stop_reason == "optimal" or is_graced


def test_pins_that_leave_no_slack_are_nearly_always_met():
    """Each shop's pins are taken from one valid plan. To meet them is a search, which may fail and then says so."""
    missed = 0
    for seed in range(100):
        problem = random_factory(seed, lots=2 + seed % 9, rules={"start_pins", *sorted(RULES)[seed % 3 :: 3]})
        try:
            objective_of(problem, solve(problem, Options(max_evaluations=3000)).plan)
        except NoPlan as failure:
            assert failure.code == "pin_conflict" and failure.steps
            missed += 1
    assert missed <= 2


@pytest.mark.parametrize("options", [Options(max_evaluations=30_000, threads=3, seed=5), Options(threads=2, seed=5)])
def test_it_repeats_exactly_without_a_time_limit(options):
    problem = contested_shop(lots=5)
    first, second = solve(problem, options), solve(problem, options)
    assert first.stop_reason == ("max_evaluations" if options.max_evaluations else "converged")
    assert same_plans(first.plan, second.plan) and first.evaluations == second.evaluations


def test_seeds_differ():
    plans = [solve(contested_shop(lots=20), Options(max_evaluations=3000, seed=seed)).plan for seed in (0, 1)]
    assert not same_plans(*plans)


@pytest.mark.parametrize("factor", [1 / 64, 1024.0])
def test_scaling_all_costs_changes_nothing_else(factor):
    """By powers of two: any other factor rounds differently, which sends the search another way."""
    problem = contested_shop(3)
    scaled = replace(problem, weights=Weights(factor, factor))
    assert same_plans(*(solve(each, Options(max_evaluations=10_000)).plan for each in (problem, scaled)))


@pytest.mark.parametrize("tick", [HOUR // 64, HOUR // 2, 32 * HOUR])
def test_scaling_all_times_changes_nothing_else(tick):
    """By powers of two, for the same reason."""
    features = {"splits", "dues", "earliness", "setups", "shared_fixtures", "alternatives", "releases", "due_windows"}
    shops = (random_shop(4, lots=8, machines=2, features=features, tick=each) for each in (HOUR, tick))
    plan, scaled = (solve(shop, Options(max_evaluations=10_000)).plan for shop in shops)
    assert same_plans(replace(plan, start=plan.start * tick // HOUR), scaled)


def test_it_keeps_its_best_plan_when_cancelled():
    problem, reports = contested_shop(lots=20), []
    result = solve(problem, Options(time_limit=600.0, threads=2), lambda: len(reports) >= 2, reports.append)
    assert result.stop_reason == "cancelled"
    assert objective_of(problem, reports[-1].best_plan()) == pytest.approx(reports[-1].best_objective)
    assert objective_of(problem, result.plan) <= reports[-1].best_objective * (1 + 1e-6)
    assert reports[-1].best_objective < reports[0].best_objective


@pytest.mark.parametrize("options", [Options(time_limit=0.0), Options(max_evaluations=1, threads=4)])
def test_the_smallest_budget_still_gives_a_plan(options):
    problem = contested_shop()
    result = solve(problem, options)
    assert validate(problem, result.plan) == [] and result.evaluations == 1


def test_it_stops_at_the_lower_bound():
    """One lot that can end on its due date."""
    lot = Lot(6, route((0, 1), (1, 2)), due=50 * HOUR, earliness_cost=2.0, max_count=6)
    result = solve(Problem((Machine(), Machine()), (lot,)), Options(time_limit=600.0))
    assert result.stop_reason == "optimal" and result.plan.end.tolist() == [38 * HOUR, 50 * HOUR]


def test_a_lot_is_split_no_further_than_its_due_date_needs():
    """12 units, an hour each on two machines: in k sub-lots they end at 12 + 12/k, so 3 are needed for hour 16."""
    lot = Lot(12, route((0, 1), (1, 1)), due=16 * HOUR, max_count=12)
    assert solve(Problem((Machine(), Machine()), (lot,)), Options()).plan.counts.tolist() == [3]


@pytest.mark.parametrize("seed", range(20))
def test_without_a_cost_of_earliness_no_operation_waits_while_its_machine_has_room_for_it(seed):
    problem = random_shop(seed, lots=8, features={"dues", "releases", "earliness"})
    plan = solve(problem, Options(max_evaluations=5000, seed=seed)).plan
    operations = breakdown(problem, plan).operations
    for index, lot in enumerate(problem.lots[each] for each in operations.lot):
        if lot.earliness_cost and lot.due is not None:
            continue
        ready = plan.end[index - 1] if operations.step[index] else lot.release
        others = (plan.machine == plan.machine[index]) & (np.arange(len(plan.end)) != index)
        length = plan.end[index] - plan.start[index]
        for start in (ready, *plan.end[others & (plan.end > ready)]):
            collides = (others & (plan.start < start + length) & (plan.end > start)).any()
            assert collides or start >= plan.start[index]


def test_it_beats_the_papers_ga():
    problem = problem_of(streaming_shop("6x6-loose-202"))
    auto, ga = (solve(problem, Options(name, max_evaluations=40_000)).plan for name in ("auto", "ga"))
    assert objective_of(problem, auto) < objective_of(problem, ga) / 4


def test_a_slice_that_would_never_end_is_halted_by_a_cancel(monkeypatch):
    """It stands for work that the effort count misses."""
    is_cancelled, anneal = threading.Event(), Engine.anneal

    def endless(engine, hot, cold, most, effort, saves=True):
        if is_cancelled.is_set():
            return anneal(engine, hot, cold, most, effort, saves)
        threading.Timer(0.05, is_cancelled.set).start()
        return anneal(engine, hot, cold, 2**60, 2**60, saves)

    problem = contested_shop(lots=20)
    warm_up()
    monkeypatch.setattr(Engine, "anneal", endless)
    result = solve(problem, Options(time_limit=20.0), is_cancelled.is_set)
    assert result.stop_reason == "cancelled" and validate(problem, result.plan) == []
