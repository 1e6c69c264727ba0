import threading
import tracemalloc
from dataclasses import replace
from itertools import pairwise

import pytest

from solver import HOUR, GaSettings, Lot, Machine, Option, Options, Problem, Step, Weights, ga_memory, solve, validate
from solver.ga import driver
from tests.solver import plain
from tests.solver.ga.test_decoder import columns
from tests.solver.shops import random_shop

GA = Options("ga")
ENDLESS = replace(GA, threads=2, ga2=GaSettings(10**6, 20, 0.1))
BUSY = random_shop(5, lots=8, quantity=30, sublots=10, features={"splits", "dues", "earliness", "setups"})


def cost(problem, plan):
    assert validate(problem, plan) == []
    return plain.costs(problem, plan)["objective"]


def test_plans_are_valid_and_cost_what_the_search_says():
    for seed in range(200):
        problem = random_shop(seed)
        settings = GaSettings(3, 2 + seed % 4, 0.5)
        result = solve(problem, replace(GA, seed=seed, threads=1 + seed % 3, ga1=settings, ga2=settings))
        objective = cost(problem, result.plan)
        assert result.history[-1].objective == pytest.approx(objective), seed
        assert result.ga1_history[-1].best == pytest.approx(objective), seed
        assert result.lower_bound <= objective * (1 + 1e-12)


def test_the_papers_settings_give_both_histories():
    result = solve(BUSY, GA)
    assert result.stop_reason == "generations"
    assert 20 * 381 <= result.evaluations <= 200 * 381
    for history, length in ((result.ga1_history, 10), (result.ga2_history, 20)):
        assert [each.generation for each in history] == list(range(1, length + 1))
        assert all(later.best <= earlier.best for earlier, later in pairwise(history))
        assert all(each.best <= each.mean * (1 + 1e-12) for each in history)
        assert history[-1].mean < history[0].mean
    assert all(b.objective < a.objective and b.seconds >= a.seconds for a, b in pairwise(result.history))


def test_ga2_goes_by_the_penalty_alone_and_ga1_by_the_whole_objective():
    result = solve(replace(BUSY, weights=Weights(0.0, 1.0)), GA)
    assert {(each.best, each.mean) for each in result.ga2_history} == {(0.0, 0.0)}
    assert result.ga1_history[-1].best == pytest.approx(plain.costs(BUSY, result.plan)["setup"])


def test_breeding_beats_as_many_random_strings():
    problem = random_shop(1, lots=20, machines=5, steps=8, features={"dues"})
    bred, drawn = (solve(problem, replace(GA, ga2=GaSettings(*shape, 0.1))) for shape in ((200, 50), (1, 10_000)))
    assert cost(problem, bred.plan) < 0.8 * cost(problem, drawn.plan)


def test_it_splits_a_late_lot_and_stops_at_the_bound():
    """Four units on two machines, an hour each, due at 0: single units leave at 2, 3, 4 and 5 h."""
    route = tuple(Step((Option(machine, 1.0 * HOUR),), 0) for machine in range(2))
    problem = Problem((Machine(),) * 2, (Lot(4, route, due=0, max_count=4),))
    result = solve(problem, replace(GA, threads=2))
    assert (result.stop_reason, result.plan.counts.tolist()) == ("optimal", [4])
    assert cost(problem, result.plan) == result.lower_bound == 14


def test_a_split_is_solved_once_but_idle_threads_repeat_it():
    whole = replace(BUSY, lots=tuple(replace(lot, max_count=1) for lot in BUSY.lots))
    assert [solve(whole, replace(GA, threads=threads)).evaluations for threads in (1, 3)] == [381, 3 * 381]


@pytest.mark.parametrize("limit", [1, 20, 381, 382, 9000])
def test_the_same_seed_gives_the_same_plan_after_exactly_max_evaluations(limit):
    options = replace(GA, threads=4, max_evaluations=limit)
    first, again, other = (solve(BUSY, replace(options, seed=seed)) for seed in (7, 7, 8))
    assert (first.stop_reason, first.evaluations) == ("max_evaluations", limit)
    assert columns(first.plan) == columns(again.plan) != columns(other.plan)
    assert (first.ga1_history, first.ga2_history) == (again.ga1_history, again.ga2_history)


def test_the_plan_does_not_depend_on_which_thread_is_optimal_first():
    problem = random_shop(2, lots=8, features={"splits", "makespan"})
    results = [solve(problem, replace(GA, threads=8)) for _ in range(10)]
    assert {result.stop_reason for result in results} == {"optimal"}
    assert all(columns(result.plan) == columns(results[0].plan) for result in results)


def test_it_splits_within_the_most_operations():
    most = 2 * sum(len(lot.route) for lot in BUSY.lots)
    assert len(solve(replace(BUSY, max_operations=most), GA).plan.end) <= most


@pytest.mark.parametrize(
    ("options", "should_stop", "reason"),
    [
        (ENDLESS, lambda: True, "cancelled"),
        (replace(ENDLESS, time_limit=0.0), None, "time_limit"),
        (replace(ENDLESS, time_cap=0.0), None, "time_limit"),
    ],
)
def test_stopped_before_it_starts_it_decodes_one_string(options, should_stop, reason):
    result = solve(BUSY, options, should_stop)
    assert (result.stop_reason, result.evaluations) == (reason, 1)
    assert result.ga1_history[0].best == pytest.approx(cost(BUSY, result.plan))
    assert len(result.ga2_history) == 1


def test_progress_comes_on_the_callers_thread_and_a_cancel_keeps_the_best_plan():
    reports = []
    result = solve(BUSY, ENDLESS, lambda: len(reports) >= 2, lambda each: reports.append((threading.get_ident(), each)))
    assert result.stop_reason == "cancelled"
    assert {thread for thread, _ in reports} == {threading.get_ident()}
    first, second = reports[0][1], reports[1][1]
    assert 0 < first.fraction < second.fraction <= 1
    assert cost(BUSY, first.best_plan()) == pytest.approx(first.best_objective)
    assert cost(BUSY, result.plan) <= second.best_objective * (1 + 1e-12) <= first.best_objective * (1 + 1e-12)


@pytest.mark.parametrize("callback", ["should_stop", "on_progress"])
def test_a_failing_callback_ends_the_search_and_its_threads(callback):
    def fail(*_):
        raise KeyError("the caller's")

    with pytest.raises(KeyError):
        solve(BUSY, ENDLESS, **{callback: fail})
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("ga_")]


def test_it_takes_fewer_threads_where_more_would_not_fit(monkeypatch):
    monkeypatch.setattr(driver, "MEMORY_LIMIT", ga_memory(BUSY, GA))
    threads = set()
    solve(BUSY, replace(GA, threads=8), lambda: threads.add(threading.current_thread()))
    assert len(threads - {threading.current_thread()}) == 1


@pytest.mark.parametrize("features", [{"dues"}, {"alternatives", "dues"}])
def test_the_stated_memory_is_what_a_run_takes(features):
    problem = random_shop(0, lots=60, machines=8, steps=8, quantity=500, features=features)
    lots = tuple(replace(lot, min_count=min(lot.quantity, 40), max_count=min(lot.quantity, 40)) for lot in problem.lots)
    problem, options = replace(problem, lots=lots), replace(GA, max_evaluations=5, ga2=GaSettings(20, 100, 0.1))
    solve(problem, options)
    tracemalloc.start()
    solve(problem, options)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert 0.8 * ga_memory(problem, options) < peak <= ga_memory(problem, options)
