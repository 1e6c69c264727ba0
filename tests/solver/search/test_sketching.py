"""The searches of sketches: their estimates against the core, their optima against brute force, and their plans."""

import itertools
import random
from dataclasses import replace

import numpy as np
import pytest

from solver import HOUR, Lot, Machine, Option, Options, Problem, Step, Weights, breakdown, solve, validate
from solver.kernels.rng import new_rng
from solver.model.problem import Changeover, Fixture
from solver.search.start.sketches import Sketched
from solver.sketching.campaigns import Campaigns
from solver.sketching.orders import Orders
from solver.sketching.sweeps import Sweeps
from tests.solver.search.states import started, true_objective
from tests.solver.shops import random_factory


def sketched(problem, kind, effort=20_000, seed=0):
    """Gives the engine, the search's estimate and its genome."""
    engine = started(problem)
    view = Sketched(engine, engine.genome(), keeps_strands=kind is not Orders)
    search = kind(engine.shop, view.sketch, view.order, new_rng(seed), effort, seed)
    for part in range(20):
        search.advance(effort // 20, part / 19)
    return engine, search.estimate, view.genome()


def line(seed, lots=6, stages=3, width=1, quantity=1, shuffled=False):
    """It has only what a sketch knows in full: equal sub-lots, changeovers, transfers, releases and due dates."""
    rng = random.Random(seed)
    pairs = list(itertools.permutations(range(4), 2))
    machines = [
        Machine(
            rng.randint(0, 3), changeovers=tuple(Changeover(*pair, rng.randint(0, 5) * HOUR) for pair in pairs[::2])
        )
        for _ in range(stages * width)
    ]

    def step(stage):
        time, setup = float(rng.randint(1, 9) * HOUR), rng.randint(0, 3) * HOUR
        options = tuple(Option(stage * width + each, time, setup_time=setup) for each in range(width))
        return Step(options, rng.randrange(4), transfer_time=rng.choice([0, 0, HOUR]))

    def lot():
        route = tuple(map(step, rng.sample(range(stages), stages) if shuffled else range(stages)))
        costs = {"tardiness_cost": rng.randint(1, 4), "late_fee": rng.choice([0, 9]), "delay_cost": rng.choice([0, 2])}
        dates = {"release": rng.choice([0, 0, 7]) * HOUR, "due": rng.randint(5, 40) * HOUR}
        return Lot(quantity, route, min_count=quantity, max_count=quantity, **costs, **dates)

    return Problem(tuple(machines), tuple(lot() for _ in range(lots)), Weights(makespan=seed % 2))


@pytest.mark.parametrize("kind", [Orders, Sweeps, Campaigns])
@pytest.mark.parametrize("seed", range(12))
def test_the_estimate_is_what_the_core_finds(kind, seed):
    problem = line(seed, lots=12, width=1 + seed % 3, quantity=1 + seed // 6, shuffled=seed % 4 > 1)
    engine, estimate, genome = sketched(problem, kind, seed=seed)
    assert true_objective(problem, engine.shop, genome) == pytest.approx(estimate)


@pytest.mark.parametrize("seed", range(8))
def test_the_best_order_of_a_line_is_found(seed):
    problem = line(seed, lots=5)
    engine, estimate, genome = sketched(problem, Orders, 400_000)
    costs, owners = [], engine.shop.steps["lot"][genome.genes["step"]]
    for ranks in itertools.permutations(range(5)):
        places = sorted(range(len(owners)), key=lambda gene, ranks=ranks: ranks[owners[gene]])
        engine.load(genome._replace(genes=genome.genes[places]))
        costs.append(engine.objective)
    assert estimate == pytest.approx(min(costs))


def test_sweeps_close_the_gaps_of_a_shop_whose_best_plan_has_none():
    """In each of 12 hours every machine works on another lot."""
    rng, size = random.Random(1), 12
    turns, names = rng.sample(range(size), size), rng.sample(range(size), size)
    routes = [[names[(lot + turn) % size] for turn in turns] for lot in range(size)]
    lots = tuple(Lot(1, tuple(Step((Option(each, float(HOUR)),), 0) for each in route)) for route in routes)
    problem = Problem((Machine(),) * size, lots, Weights(0.0, 0.0, 1.0))
    engine = started(problem)
    one_by_one = engine.genome()._replace(genes=engine.genome().genes[engine.genome().genes["step"].argsort()])
    view = Sketched(engine, one_by_one, keeps_strands=True)
    assert engine.objective > 5 * size
    search = Sweeps(engine.shop, view.sketch, view.order, new_rng(0), 1e6, 0)
    for part in range(20):
        search.advance(50_000, part / 19)
    assert true_objective(problem, engine.shop, view.genome()) == pytest.approx(size)


@pytest.mark.parametrize("kind", [Orders, Sweeps, Campaigns])
@pytest.mark.parametrize("seed", range(40))
def test_a_plan_keeps_the_rules_that_a_sketch_does_not_know(kind, seed):
    """Or the core says that it does not."""
    problem = random_factory(seed, lots=8, machines=1 + seed % 4, steps=1 + seed % 3)
    engine, _, genome = sketched(problem, kind, 2000, seed)
    engine.load(genome)
    assert engine.violation or true_objective(problem, engine.shop, genome) == pytest.approx(engine.objective)


@pytest.mark.parametrize("packs", [False, True])
@pytest.mark.parametrize("closed", [(), ((100 * HOUR, 160 * HOUR),)])
def test_sixty_equal_lots_gather_round_their_common_due_date(closed, packs):
    """The dearest ends on it, and each further pair stands an hour further off. A second step changes nothing."""
    route = (Step((Option(0, float(HOUR)),), 0),)
    lots = [Lot(1, route, due=300 * HOUR, earliness_cost=rate, tardiness_cost=rate) for rate in range(1, 61)]
    if packs:
        lots[7] = replace(lots[7], route=(Step((Option(1, float(HOUR)),), 0), *route))
    problem = Problem((Machine(closed=closed), Machine()), tuple(lots))
    plan = solve(problem, Options(max_evaluations=40_000)).plan
    best = sum(rate * ((61 - rate) // 2) for rate in range(1, 61))
    assert validate(problem, plan) == []
    assert breakdown(problem, plan).costs.objective == pytest.approx(best, rel=0.002)


def book(seed, lots=60):
    """Three centres of three machines each, and four fixtures a centre. The middle centre's are single dies."""
    rng = random.Random(seed)

    def step(centre):
        time = rng.uniform(0.2, 4) * HOUR
        options = tuple(Option(3 * centre + each, time, setup_time=HOUR) for each in range(3))
        return Step(options, 4 * centre + rng.randrange(4))

    orders = tuple(Lot(1, tuple(map(step, range(3))), due=rng.randint(10, lots) * HOUR) for _ in range(lots))
    return Problem((Machine(5.0),) * 9, orders, fixtures=tuple(Fixture(die, 1) for die in range(4, 8)))


@pytest.mark.parametrize("seed", range(4))
def test_cold_campaigns_settle_although_moves_pass_the_holders_of_a_die(seed):
    """A path that counts a moved run twice once made any harm look small, and the cost jumped by half."""
    engine = started(book(seed))
    view = Sketched(engine, engine.genome(), keeps_strands=True)
    search, costs = Campaigns(engine.shop, view.sketch, view.order, new_rng(seed), 1e9, 0), []
    for _ in range(150):
        search._yard.web.status["lowest"] = float("inf")
        search.advance(1, 1.0)
        costs.append(search.estimate)
    assert max(costs[50:]) < 1.2 * min(costs) < 1.1 * engine.objective


def test_a_flow_line_is_ordered_as_well_if_one_lot_skips_a_machine():
    rng = random.Random(3)
    routes = [tuple(Step((Option(each, float(rng.randint(1, 99) * HOUR)),), 0) for each in range(8)) for _ in range(40)]
    lots = [Lot(1, route, due=rng.randint(600, 2200) * HOUR) for route in routes]
    costs = []
    for first in (lots[0], replace(lots[0], route=lots[0].route[:3] + lots[0].route[4:])):
        problem = Problem((Machine(),) * 8, (first, *lots[1:]))
        costs.append(breakdown(problem, solve(problem, Options(max_evaluations=100_000)).plan).costs.objective)
    assert costs[1] < 1.05 * costs[0] < 0.7 * started(problem).objective


@pytest.mark.parametrize("seed", range(20))
def test_a_visit_stands_after_the_one_before_it_although_work_is_under_way(seed):
    engine = started(random_factory(seed, rules={"done", "running", "arriving"}, lots=8))
    view = Sketched(engine, engine.genome(), keeps_strands=False)
    rises = np.diff(np.argsort(view.order)) > 0
    assert np.delete(rises, view.sketch.strands["first_visit"][1:] - 1).all()
