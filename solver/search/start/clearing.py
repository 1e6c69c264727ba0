"""Repairs of the previous plan that take lots out of the way, and put them back elsewhere.

Small moves can neither undo a delay that has spread through a full shop, nor bring a large lot forward in it.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.model.plan import Ints
from solver.rules.shop import NONE, Shop
from solver.search.engine import Engine
from solver.search.plan.state import GAIN, Genome

_MOST_SOURCES, _MOST_CLEARED = 16, 80
_LONGEST_REACH = 2.5
"""Lots are in a late one's way up to so many times its due time,"""
_WINDOW = 10
"""and for so many times its work before that."""


def repair(engine: Engine, genome: Genome, missing: Ints) -> None:
    """The genes' floors are their old starts. Delays push later runs, or the runs that they begin at give way."""
    yielding = _sources_of_delay(engine, genome)
    engine.load(genome, True, _by_urgency(engine, missing))
    if yielding.any():
        pushed, objective = engine.genome(), engine.objective
        lots = np.append(missing, engine.shop.steps["lot"][genome.genes["step"][yielding]])
        engine.load(genome._replace(genes=genome.genes[~yielding]), True, _by_urgency(engine, lots))
        if engine.objective >= objective * GAIN:
            engine.load(pushed, True)
    if engine.violation and len(missing):
        _put_last(engine, missing)


def _put_last(engine: Engine, lots: Ints) -> None:
    """New lots may have taken what frozen work needs, such as its material. After all others they take nothing."""
    genome, violation = engine.genome(), engine.violation
    is_new = np.isin(engine.shop.steps["lot"][genome.genes["step"]], lots)
    is_new &= genome.genes["option"] < engine.shop.steps["option_count"].sum()  # What is running stays first.
    engine.load(genome._replace(genes=genome.genes[np.argsort(is_new, kind="stable")]), True)
    if engine.violation >= violation:
        engine.load(genome, True)


def clearings(engine: Engine, random: np.random.Generator) -> Iterator[float]:
    """Each leaves a plan in the engine, and gives its objective.

    In the best plan so far, a late lot goes back first, and then those that were in its way: they are easier to mend.
    """
    shop = engine.shop
    while True:
        genome, objective, runs = engine.genome(), engine.objective, engine.runs()
        genes, lot = genome.genes, shop.steps["lot"][genome.genes["step"]]
        is_loose = _loose(shop, genome)
        is_late = runs["end"] > shop.lots["due"][runs["lot"]]
        penalties = np.bincount(runs["lot"], runs["penalty"] * is_late, len(shop.lots))
        penalties *= np.bincount(lot, is_loose, len(shop.lots)) > 0
        if not penalties.any():
            return
        weights, may_yield = (penalties / penalties.max()) ** 2, is_loose & ~_linked(shop)[lot]
        while engine.objective >= objective * GAIN:
            late = int(random.choice(len(weights), p=weights / weights.sum()))
            is_rival = may_yield & (lot != late) & _in_the_way(shop, genome, late, random)
            rivals = random.permutation(np.unique(lot[is_rival]))[:_MOST_CLEARED]
            rivals = rivals[: round(len(rivals) * min(1.5 * random.random(), 1.0))]
            is_out = _onwards(shop, genome, is_rival & np.isin(lot, rivals) | is_loose & (lot == late))
            engine.load(genome._replace(genes=genes[~is_out]), True, np.append(late, _by_urgency(engine, rivals)))
            yield engine.objective


def _sources_of_delay(engine: Engine, genome: Genome) -> NDArray[np.bool_]:
    """By gene. Again and again, the first run that is much delayed goes, with the one before it on its machine."""
    shop, genes, first_run = engine.shop, genome.genes, 1 + len(engine.shop.machines)
    may_yield = _loose(shop, genome) & ~_linked(shop)[shop.steps["lot"][genes["step"]]]
    is_out = np.zeros(len(genes), np.bool_)
    for _ in range(_MOST_SOURCES if may_yield.any() else 0):
        kept = np.flatnonzero(~is_out)
        engine.load(genome._replace(genes=genes[kept]))
        runs = engine.state.board.sheet.runs[first_run:]
        delays = (runs["start"][: len(kept)] - genes["floor"][kept]) * may_yield[kept]
        if delays.max(initial=0) <= 0:
            break
        first = int(np.argmax(delays > min(delays.max() // 8, engine.floor.mean_run)))
        is_out[kept[first]] = True
        if (before := runs["previous"][first] - first_run) >= 0:
            is_out[kept[before]] = may_yield[kept[before]]
        is_out = _onwards(shop, genome, is_out)
    return is_out


def _in_the_way(shop: Shop, genome: Genome, late: int, random: np.random.Generator) -> NDArray[np.bool_]:
    """By gene: whether it has a machine of the lot's longer steps, about when the lot needs it."""
    lot, genes = shop.lots[late], genome.genes
    steps = shop.steps[lot["first_step"] :][: lot["step_count"]]
    options = [shop.options[step["first_option"] :][: step["option_count"]] for step in steps]
    times = [each["unit_time"] * lot["quantity"] + each["fixed_time"] for each in options]
    work = np.array([time.mean() / len(time) for time in times])
    least = work.max() * random.random()
    machines = np.concatenate([each["machine"] for each, time in zip(options, work, strict=True) if time >= least])
    until = max(lot["due"], work.max()) * random.uniform(0.5, _LONGEST_REACH)
    is_near = (genes["key"] < until) & (genes["key"] > until - _WINDOW * work.sum())
    return np.asarray(is_near & np.isin(shop.options["machine"][genes["option"]], machines))


def _loose(shop: Shop, genome: Genome) -> NDArray[np.bool_]:
    """By gene: neither its step nor a later one has a run that is frozen, pinned or running."""
    genes, lot = genome.genes, shop.steps["lot"][genome.genes["step"]]
    is_bound = (genes["frozen_at"] != NONE) | (genes["key"] < 0) | (shop.steps["pinned_start"][genes["step"]] != NONE)
    last_bound = np.full(len(shop.lots), -1)
    np.maximum.at(last_bound, lot[is_bound], genes["step"][is_bound])
    return np.asarray(genes["step"] > last_bound[lot])


def _linked(shop: Shop) -> NDArray[np.bool_]:
    """By lot: it takes from another, or another from it."""
    takes = np.bincount(shop.steps["lot"], shop.steps["link_count"], len(shop.lots)) > 0
    return np.asarray(takes | (shop.lots["taker_count"] > 0))


def _onwards(shop: Shop, genome: Genome, is_chosen: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """By gene: all of a chosen one's step, and of the rest of its route."""
    steps, lot = genome.genes["step"], shop.steps["lot"][genome.genes["step"]]
    first = np.full(len(shop.lots), len(shop.steps))
    np.minimum.at(first, lot[is_chosen], steps[is_chosen])
    return np.asarray(steps >= first[lot])


def _by_urgency(engine: Engine, lots: Ints) -> Ints:
    return np.asarray(engine.floor.by_urgency[np.isin(engine.floor.by_urgency, lots)])
