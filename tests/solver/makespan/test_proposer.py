import random
from dataclasses import astuple, replace

import pytest

from solver import (
    FOREVER,
    HOUR,
    After,
    Fixture,
    Lot,
    Machine,
    Need,
    Option,
    Options,
    Problem,
    Resource,
    Step,
    Weights,
    solve,
    validate,
)
from solver.model.problem import Material, Receipt, Use
from tests.solver.factory_rules import ALL_RULES
from tests.solver.makespan.plain import UNSEEN, at_face_value, makespan_shop, new_proposer, searched, shortest_makespan
from tests.solver.witness import random_plan

PEOPLE = {"resources", "resource_calendars"}
SETUPS = {"setups", "changeovers", "wildcards"}
PLAIN = {"fixed_splits", "balanced", "releases", "alternatives", "fixed_times", "zero_steps", "transfer_times"}


def outline_of(proposer):
    return [column.tolist() for column in astuple(proposer.outline()) if column is not None]


def shop_of(machines, routes):
    """A route is a list of steps, and a step a list of (machine, hours)."""
    steps = [
        [Step(tuple(Option(m, float(hours * HOUR)) for m, hours in step), 0) for step in route] for route in routes
    ]
    return Problem((Machine(),) * machines, tuple(Lot(1, tuple(route)) for route in steps), Weights(0.0, 0.0, 1.0))


def busiest_load(routes):
    machines = {machine for route in routes for [(machine, _)] in route}
    return max(sum(hours for route in routes for [(m, hours)] in route if m == machine) for machine in machines)


def flow_line(quantity, hours, **lot):
    route = tuple(Step((Option(machine, float(each * HOUR)),), 0) for machine, each in enumerate(hours))
    return Problem((Machine(),) * len(hours), (Lot(quantity, route, **lot),), Weights(0.0, 1.0, 1.0))


def job_shop(seed, jobs=8, machines=6):
    rng = random.Random(seed)
    return shop_of(
        machines, [[[(m, rng.randint(1, 99))] for m in rng.sample(range(machines), machines)] for _ in range(jobs)]
    )


def with_needs(problem, capacity, **option):
    def step_of(step):
        return replace(step, options=tuple(replace(each, **option) for each in step.options))

    lots = tuple(replace(lot, route=tuple(map(step_of, lot.route))) for lot in problem.lots)
    return replace(problem, lots=lots, resources=(Resource(capacity),))


@pytest.mark.parametrize("without", [PEOPLE, {*SETUPS, "running"}], ids=["setups", "resources"])
def test_an_outline_is_a_valid_plan_as_it_stands_under_the_rules_that_the_search_sees(without):
    """An outline does not say when a setup is, so only one that needs nobody can be put back."""
    for seed in range(150):
        problem = makespan_shop(seed, lots=1 + seed % 7, machines=1 + seed % 5, without=UNSEEN | without)
        proposer = searched(problem, (0, 8, 2500)[seed % 3], seed)
        plan = at_face_value(problem, proposer.outline())
        assert validate(problem, plan) == [], seed
        assert plan.end[plan.end > plan.start].max(initial=0) <= proposer.estimate <= plan.end.max(initial=0), seed


def test_it_takes_shops_with_materials_people_and_loads():
    for seed in range(60):
        problem = makespan_shop(seed, among=ALL_RULES, lots=1 + seed % 7, machines=1 + seed % 5, without={"previous"})
        plan = solve(problem, Options(seed=seed, threads=1, max_evaluations=3000)).plan
        assert validate(problem, plan) == [], seed
        proposer = searched(problem, 100, seed)
        proposer.adopt(plan)
        assert len(proposer.outline().sizes) == proposer.outline().counts.sum(), seed


def test_the_stock_goes_to_the_longer_route_and_the_other_waits_for_a_receipt():
    """Lot 1 takes 10 h from hour 0. Lot 0 takes 2 h from hour 9; the other way round the plan would end at 19."""
    problem = shop_of(2, [[[(0, 2)]], [[(1, 10)]]])
    lots = tuple(replace(lot, route=(replace(lot.route[0], uses=(Use(0, 1.0),)),)) for lot in problem.lots)
    proposer = searched(replace(problem, lots=lots, materials=(Material(1, (Receipt(1, 9 * HOUR),)),)), 100)
    assert (proposer.estimate, proposer.outline().start.tolist()) == (11 * HOUR, [9 * HOUR, 0])


def test_a_step_keeps_pace_with_the_lot_that_makes_its_material():
    """Two units are made in 3 h each and used in 1 h each: the second is there at hour 6, and done at hour 7."""
    maker = Lot(2, (Step((Option(0, 3.0 * HOUR),), 0),), min_count=2, max_count=2, makes=0)
    taker = Lot(2, (Step((Option(1, 1.0 * HOUR),), 0, uses=(Use(0, 1.0),)),), min_count=2, max_count=2)
    problem = Problem((Machine(),) * 2, (maker, taker), Weights(0.0, 0.0, 1.0), materials=(Material(),))
    assert (searched(problem, 100).outline().start // HOUR).tolist() == [0, 3, 3, 6]


def test_it_takes_any_shop_and_any_plan_of_it():
    for seed in range(80):
        problem = makespan_shop(
            seed, lots=1 + seed % 7, machines=1 + seed % 5, without={"start_pins"} if seed % 2 else ()
        )
        proposer = searched(problem, 10, seed)
        if seed % 2:
            proposer.adopt(random_plan(problem, random.Random(seed)))
        for most in (1, 7, 400) * 4:
            before, estimate = proposer.evaluations, proposer.estimate
            proposer.advance(most, 0.5)
            assert 1 <= proposer.evaluations - before <= most
            assert proposer.estimate <= estimate
        outline = proposer.outline()
        assert len(outline.sizes) == len(outline.portion) == outline.counts.sum()


@pytest.mark.parametrize("seed", range(30))
def test_a_tiny_shop_converges_on_its_optimum(seed):
    problem = makespan_shop(seed, rules=(), features=PLAIN, lots=3, machines=2 + seed % 2, steps=3, sublots=2)
    problem = replace(problem, lots=tuple(replace(lot, max_count=lot.min_count) for lot in problem.lots))
    proposer = searched(problem, 200_000)
    assert proposer.converged
    assert proposer.estimate == shortest_makespan(problem)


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
    assert new_proposer(problem).estimate / HOUR > 100
    assert searched(problem, 100_000).estimate / HOUR == 100


def test_a_flow_line_starts_near_its_busiest_machines_load():
    """Two halves of the shop, one after the other: without a stagger, the second waits for the first."""
    rng = random.Random(0)
    visits = [rng.sample(range(5), 5) + rng.sample(range(5, 10), 5) for _ in range(300)]
    routes = [[[(machine, rng.randint(1, 99))] for machine in machines] for machines in visits]
    assert searched(shop_of(10, routes), 4).estimate / HOUR < 1.05 * busiest_load(routes)


def test_the_first_plan_shares_work_between_twin_machines():
    assert new_proposer(shop_of(2, [[[(0, 1), (1, 1)]]] * 100)).estimate / HOUR == 50


def test_free_sizes_grow_with_the_ratio_of_the_steps():
    """With 1 h and 2 h a unit, sizes of 1, 2 and 4 keep the second machine busy from hour 1: 1 + 14 h."""
    proposer = searched(flow_line(7, (1, 2), max_count=3, split_rule="free"), 3000)
    assert (proposer.estimate, proposer.outline().sizes.tolist()) == (15 * HOUR, [1, 2, 4])


def test_a_lot_is_split_as_far_as_its_transfers_pay():
    """In n sub-lots, 12 units through two steps of 1 h take 12 + 12 / n hours. At 1.4 a transfer, n = 3 is cheapest."""
    proposer = searched(flow_line(12, (1, 1), max_count=12, transfer_cost=1.4), 20_000)
    assert (proposer.estimate, proposer.outline().counts.tolist()) == (16 * HOUR, [3])


def test_like_fixtures_are_brought_together():
    lots = tuple(Lot(1, (Step((Option(0, float(HOUR), setup_time=5 * HOUR),), index % 3),)) for index in range(12))
    assert searched(Problem((Machine(),), lots, Weights(0.0, 0.0, 1.0)), 5000).estimate == (12 + 3 * 5) * HOUR


def test_an_assembly_starts_on_the_first_parts():
    """Two of its four units can be made after 2 h, and the other two after 4 h."""
    parts = Lot(4, (Step((Option(0, float(HOUR)),), 0),), min_count=2, max_count=2)
    assembly = replace(parts, route=(Step((Option(1, float(HOUR)),), 1, after=(After(1, 1.0),)),))
    assert searched(Problem((Machine(),) * 2, (assembly, parts), Weights(0.0, 0.0, 1.0)), 100).estimate == 6 * HOUR


def test_work_avoids_a_machine_that_closes_for_good():
    problem = replace(
        shop_of(2, [[[(0, 1), (1, 2)]]] * 6), machines=(Machine(closed=((2 * HOUR, FOREVER),)), Machine())
    )
    assert searched(problem, 3000).estimate == 8 * HOUR


def test_rules_that_bind_nothing_change_nothing():
    problem, late = job_shop(0), Machine(closed=((10_000 * HOUR, 10_001 * HOUR),))
    down, staffed = replace(problem, machines=(late, *problem.machines[1:])), with_needs(problem, 6, needs=(Need(0),))
    usual, *others = (outline_of(searched(each, 20_000)) for each in (problem, down, staffed))
    assert others == [usual, usual]


def test_a_shared_calendar_only_relabels_the_clock():
    problem, nights = job_shop(1), tuple((day * 24 * HOUR + 8 * HOUR, (day + 1) * 24 * HOUR) for day in range(300))
    usual, on_shifts = (
        searched(each, 20_000) for each in (problem, replace(problem, machines=(Machine(closed=nights),) * 6))
    )
    days, hours = divmod(usual.outline().start, 8 * HOUR)
    assert on_shifts.outline().start.tolist() == (days * 24 * HOUR + hours).tolist()


def test_three_operators_are_kept_busy():
    problem = with_needs(job_shop(2), 3, needs=(Need(0),))
    work = sum(step.options[0].unit_time for lot in problem.lots for step in lot.route)
    assert work / 3 <= searched(problem, 100_000).estimate < work / 3 + HOUR


def test_one_setter_sets_up_one_machine_after_the_other():
    problem = with_needs(shop_of(2, [[[(0, 1)]], [[(1, 4)]]]), 1, setup_time=2 * HOUR, needs=(Need(0, "setup"),))
    assert searched(problem, 5000).estimate == 6 * HOUR


def test_one_mould_is_on_one_press_at_a_time():
    problem = replace(shop_of(2, [[[(0, 3)]], [[(1, 4)]]]), fixtures=(Fixture(0, 1),))
    assert searched(problem, 1000).estimate == 7 * HOUR


def test_it_goes_on_from_a_better_plan_and_ignores_a_worse():
    problem = job_shop(3)
    first, good = new_proposer(problem), searched(problem, 20_000)
    best, poor = good.estimate, at_face_value(problem, first.outline())
    assert first.estimate > best
    first.adopt(at_face_value(problem, good.outline()))
    good.adopt(poor)
    assert (first.estimate, good.estimate) == (best, best)


def test_a_shop_with_nothing_left():
    lot = Lot(1, (Step((Option(0, float(HOUR), needs=(Need(0),)),), 0, done=1),))
    proposer = searched(Problem((Machine(),), (lot,), Weights(makespan=1.0), resources=(Resource(),)), 1000)
    assert (proposer.converged, proposer.estimate, proposer.outline().counts.tolist()) == (True, 0, [0])


def test_the_seed_and_the_thread_decide_the_outline():
    first, again, *others = (
        outline_of(searched(job_shop(4, 15, 10), 5000, *each)) for each in [(1, 0), (1, 0), (2, 0), (1, 1)]
    )
    assert first == again
    assert first not in others
