import random
from dataclasses import astuple, replace

import pytest

from solver import HOUR, Lot, Machine, Option, Problem, Step, Weights, breakdown, validate
from solver.makespan import applies
from tests.solver.makespan.former.plain import earliest_starts, makespan_shop, new_walker, shortest_makespan, walk


def plan_of(walker):
    return [column.tolist() for column in astuple(walker.snapshot()())]


def shop_of(machines, routes):
    """A route is a list of steps, and a step a list of (machine, hours)."""
    steps = [
        [Step(tuple(Option(m, float(hours * HOUR)) for m, hours in step), 0) for step in route] for route in routes
    ]
    return Problem((Machine(),) * machines, tuple(Lot(1, tuple(route)) for route in steps), Weights(0.0, 0.0, 1.0))


def busiest_load(routes):
    machines = {machine for route in routes for [(machine, _)] in route}
    return max(sum(hours for route in routes for [(m, hours)] in route if m == machine) for machine in machines)


@pytest.mark.parametrize("evaluations", [0, 3, 1500])
def test_plans_are_valid_left_shifted_and_cost_what_is_reported(evaluations):
    for seed in range(80):
        problem = makespan_shop(seed, lots=1 + seed % 9, machines=1 + seed % 5)
        assert applies(problem)
        walker = walk(problem, evaluations, seed)
        plan = walker.snapshot()()
        assert validate(problem, plan) == []
        assert plan.start.tolist() == earliest_starts(problem, plan)
        assert walker.best_objective == pytest.approx(breakdown(problem, plan).costs.objective, rel=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_a_tiny_shop_converges_on_its_optimum(seed):
    problem = makespan_shop(seed, lots=3, machines=2 + seed % 2, steps=3, sublots=2)
    walker = walk(problem, 200_000)
    assert walker.converged
    assert walker.snapshot()().end.max() == shortest_makespan(problem)


def test_it_finds_a_planted_optimum_without_idle_time():
    """Each machine's 100 hours are cut into pieces, and the pieces are chained into jobs in the order of time."""
    rng, pieces, jobs = random.Random(1), [], []
    for machine in range(6):
        cuts = [0, *sorted(rng.sample(range(1, 100), 9)), 100]
        pieces += [(cuts[index], cuts[index + 1], machine) for index in range(10)]
    for start, end, machine in sorted(pieces):
        free = [job for job in jobs if job[-1][1] <= start]
        if not free:
            jobs.append([])
        rng.choice(free or jobs[-1:]).append((start, end, machine))
    jobs = [half for job in jobs for half in (job[::2], job[1::2]) if half]
    problem = shop_of(6, [[[(machine, end - start)] for start, end, machine in job] for job in jobs])
    assert new_walker(problem).best_objective > 100
    assert walk(problem, 100_000).best_objective == 100


def test_a_flow_line_starts_near_its_busiest_machines_load():
    """Two halves of the shop, one after the other: without a stagger, the second waits for the first."""
    rng = random.Random(0)
    visits = [rng.sample(range(5), 5) + rng.sample(range(5, 10), 5) for _ in range(300)]
    routes = [[[(machine, rng.randint(1, 99))] for machine in machines] for machines in visits]
    assert walk(shop_of(10, routes), 4).best_objective < 1.05 * busiest_load(routes)


def test_the_first_plan_shares_work_between_twin_machines():
    assert new_walker(shop_of(2, [[[(0, 1), (1, 1)]]] * 100)).best_objective == 50


def test_a_shop_in_which_nothing_takes_time():
    lot = Lot(1, (Step((Option(0),), 0, 2 * HOUR), Step((Option(0, HOUR), Option(1)), 0)), release=HOUR)
    walker = walk(Problem((Machine(),) * 2, (lot,), Weights(makespan=1.0)), 1000)
    assert walker.converged
    assert walker.best_objective == 3
    assert walker.snapshot()().end.tolist() == [HOUR, 3 * HOUR]


def test_the_seed_and_the_thread_decide_the_plan():
    problem = makespan_shop(0, lots=20, machines=10, steps=12, without={"releases"})
    first, again, *others = (plan_of(walk(problem, 20_000, *stream)) for stream in [(1, 0), (1, 0), (2, 0), (1, 1)])
    assert first == again
    assert first not in others


def scaled(problem, factor):
    def scaled_step(step):
        options = [Option(o.machine, o.unit_time * factor, o.fixed_time * factor) for o in step.options]
        return Step(tuple(options), step.fixture, step.transfer_time * factor)

    lots = [
        replace(lot, release=lot.release * factor, route=tuple(map(scaled_step, lot.route))) for lot in problem.lots
    ]
    return replace(problem, lots=tuple(lots))


@pytest.mark.parametrize("seed", range(8))
def test_scaling_all_times_scales_the_plan(seed):
    problem = makespan_shop(seed, lots=12, machines=6, steps=8, tick=1, without={"fractions", "vanishing_steps"})
    small, large = (walk(each, 10_000).snapshot()() for each in (problem, scaled(problem, 60_007)))
    assert large.machine.tolist() == small.machine.tolist()
    assert large.end.tolist() == (small.end * 60_007).tolist()


def test_each_call_makes_from_one_to_the_most_evaluations():
    walker = new_walker(makespan_shop(3))
    for most in [1, 7, 400] * 50:
        before = walker.evaluations
        walker.advance(most, 0.5)
        assert 1 <= walker.evaluations - before <= most


def test_a_snapshot_is_not_changed_by_searching_on():
    problem = makespan_shop(0, lots=20, machines=10, steps=12, without={"releases"})
    walker = new_walker(problem)
    snapshot, first = walker.snapshot(), walker.best_objective
    for _ in range(10):
        walker.advance(500, 0.0)
    assert walker.best_objective < first
    assert breakdown(problem, snapshot()).costs.objective == pytest.approx(first)
