"""From a search's best genome to its answer."""

from __future__ import annotations

import numpy as np

from solver.kernels.rng import new_rng
from solver.model.plan import NoPlan, Plan
from solver.rules.shop import NONE, Shop
from solver.search.engine import Engine
from solver.search.plan.state import Genome
from solver.search.tuning import Tuning
from solver.search.walker import Walker

_DOWNHILL = Tuning(cutting=0.0, rerouting=0.6, more_lots=0.3, lazy_trials=2.0, whole=0.6)
_MOST_NAMED = 10


def plan_of(shop: Shop, genome: Genome) -> Plan:
    engine = Engine(shop._replace(heeds_people=True), new_rng(0), Tuning(), len(genome.genes))
    engine.load(genome)
    return engine.plan()


def tidied(walker: Walker, effort: int) -> Plan:
    """A sub-lot gets a price too small to outweigh any real cost, and the search goes downhill for a moment."""
    engine, shop, genome = walker.engine, walker.task.shop, walker.genome
    engine.tune(_DOWNHILL)
    engine.load(genome)
    cost = engine.objective
    is_split = (genome.counts > shop.lots["min_count"]).any()
    if walker.task.inherited is None and is_split and not engine.edit["is_halted"]:
        engine.edit["split_price"] = 2e-9 * max(cost, _least_cost(shop))
        engine.load(genome, is_lazy=len(shop.steps) >= _DOWNHILL.shared_size)
        engine.anneal(0.0, 0.0, effort, min(effort // 3, 2000 * len(genome.genes)))
        engine.edit["split_price"] = 0.0
        engine.load(engine.genome())
    if not engine.edit["is_halted"]:
        engine.tidy(effort)
        engine.load(engine.genome())
    if engine.violation or engine.objective * (1 - 1e-7) > cost + 1e-9:
        engine.load(genome)
    return engine.plan() if shop.heeds_people or not len(shop.seats) else plan_of(shop, engine.genome())


def _least_cost(shop: Shop) -> float:
    """That of a second at the lowest rate."""
    lots, machines = shop.lots, shop.machines
    names = ("earliness_rate", "tardiness_rate", "holding_rate", "delay_rate", "late_fee", "move_price")
    rates = np.concatenate([*(lots[name] for name in names), machines["setup_rate"], machines["run_rate"]])
    return 1000 * float(rates[rates > 0].min(initial=1.0))


def failure(walker: Walker) -> NoPlan:
    """Names the steps that break a rule in the best plan; for a pin, also the pins that start nearest to it."""
    shop = walker.task.shop
    walker.engine.load(walker.genome)
    steps, pins = walker.engine.violations(), shop.steps["pinned_start"]
    missed = steps[pins[steps] != NONE]
    if len(missed):
        pinned = np.flatnonzero(pins != NONE)
        distance = np.abs(pins[pinned, None] - pins[missed[:_MOST_NAMED]]).min(1) + ~np.isin(pinned, missed)
        steps = np.sort(pinned[np.argsort(distance, kind="stable")][:_MOST_NAMED])
    lots = shop.steps["lot"][steps[:_MOST_NAMED]]
    places = steps[:_MOST_NAMED] - shop.lots["first_step"][lots]
    return NoPlan(
        "pin_conflict" if len(missed) else "never_fits", tuple(zip(lots.tolist(), places.tolist(), strict=True))
    )
