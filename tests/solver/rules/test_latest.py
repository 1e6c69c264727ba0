"""`place` and its backward twin, held against each other."""

import random
from dataclasses import replace

import numpy as np
import pytest

from solver import HOUR, Lot, Machine, Need, Option, Problem, Resource, Step
from tests.solver.search.states import present, started
from tests.solver.shops import random_factory

EXACT_RULES = ("unlimited", "wildcards", "batches", "no_pauses", "containers", "done", "arriving", "delay_costs")


def surveyed(engine, genome):
    """The plan's slots, and their latest starts."""
    engine.load(genome)
    engine.anneal(0.0, 0.0, 1, 1, saves=False)  # Its one evaluation is an upkeep, which times the plan backwards.
    board = engine.state.board
    return present(engine), board.sheet.slots.copy(), board.latest.copy()


def first_slot(engine, gene):
    return engine.shop.steps["slot"][gene["step"]] + gene["first"]


def completions(engine, genome):
    lots = engine.shop.lots
    rows = engine.shop.steps["slot"][lots["first_step"] + lots["step_count"] - 1] + lots["max_count"]
    return np.array([row + each for row, count in zip(rows, genome.counts, strict=True) for each in range(count)])


@pytest.mark.parametrize("seed", range(60))
def test_a_run_can_start_at_its_latest_and_no_later(seed):
    rng = random.Random(seed)
    problem = random_factory(seed, rules={name for name in EXACT_RULES if rng.random() < 0.4})
    lots = [
        replace(lot, earliness_cost=0.0, tardiness_cost=1.0, due=rng.randint(0, 150) * HOUR) for lot in problem.lots
    ]
    engine = started(replace(problem, lots=tuple(lots), weights=replace(problem.weights, penalty=1.0)), seed)
    genome, slots, latest = surveyed(engine, engine.genome())
    ends = completions(engine, genome)
    assert (latest[ends] >= slots["arrival"][ends]).all()
    for number, gene in enumerate(genome.genes):
        own = slice(first_slot(engine, gene), first_slot(engine, gene) + gene["stop"] - gene["first"])
        assert (slots["start"][own] <= latest[own]).all()
        start = latest[own].min()
        for delay in (0, 1):
            genes = genome.genes.copy()
            genes["floor"][number] = start + delay
            engine.load(genome._replace(genes=genes))
            is_harmless = (engine.state.board.sheet.slots["arrival"][ends] <= latest[ends]).all()
            assert is_harmless == (delay == 0), (number, delay)


def test_a_run_has_no_more_slack_than_one_that_waits_for_its_resource():
    """The urgent lot is released an hour late and waits until 4. It is due at 9, so both have 2 hours of slack."""
    first, second = (Step((Option(machine, hours * HOUR, needs=(Need(0),)),), 0) for machine, hours in ((0, 4), (1, 3)))
    lots = Lot(1, (first,), due=100 * HOUR), Lot(1, (second,), release=HOUR, due=9 * HOUR)
    engine = started(Problem((Machine(),) * 2, lots, resources=(Resource(),)))
    genome = engine.genome()
    _, _, latest = surveyed(engine, genome._replace(genes=np.sort(genome.genes, order="step")))
    assert latest[engine.shop.steps["slot"]].tolist() == [2 * HOUR, 6 * HOUR]
