"""From the previous plan to a first one. A pin outranks a freeze: frozen work gives way as far as pins need."""

from __future__ import annotations

from operator import attrgetter
from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.model.problem import HOUR
from solver.rules.shop import NEVER, NONE, Shop
from solver.search.engine import Engine
from solver.search.plan.state import Genome
from solver.search.start.clearing import repair
from solver.search.start.outlines import Flags
from solver.search.start.resuming import without_needless_pauses

_PIN_LEADS = (0, HOUR, 4 * HOUR, 16 * HOUR, 64 * HOUR, 2**50)
"""Pinned steps are placed before the frozen ones that start up to so much earlier."""
_NO_LOTS = np.zeros(0, np.int64)


class _Trial(NamedTuple):
    genes: Records
    violation: int
    missed: Ints
    """The steps whose pinned start it misses."""


def start_from(engine: Engine, genome: Genome, is_frozen: Flags, missing: Ints) -> None:
    """Load the previous plan with each run at its old start or as soon after as it can, and add the missing lots."""
    repair(engine, _pins_first(engine, genome, is_frozen, may_thaw=not len(missing)), missing)
    if len(missing) and is_frozen.any() and engine.violation and (engine.shop.steps["pinned_start"] != NONE).any():
        # The pins of new lots could not be heeded before those had runs.
        genome = engine.genome()
        is_frozen = genome.genes["frozen_at"] != NONE
        genome.genes["key"][is_frozen] = genome.genes["frozen_at"][is_frozen]
        repair(engine, _pins_first(engine, genome, is_frozen, may_thaw=True), _NO_LOTS)


def _pins_first(engine: Engine, genome: Genome, is_frozen: Flags, may_thaw: bool) -> Genome:
    """The genes in an order that meets the pins, or else in the best. Frozen ones are frozen where that puts them.

    First the pinned steps overtake others. Then the steps before a missed pin are rushed, and then their suppliers.
    If a pin is missed even so and it `may_thaw`, the search gets to move whatever starts before that pin.
    """
    shop, genes = engine.shop, genome.genes.copy()
    is_pinned, is_rushed = _pins(shop, genes) != NONE, np.zeros(len(genes), np.bool_)
    genes["floor"], genes["cap"], genes["frozen_at"] = np.maximum(genes["key"], 0) * (is_frozen | ~is_pinned), 0, NONE
    genome = without_needless_pauses(engine, genome._replace(genes=genes))
    best = _least_lead(engine, genome, is_frozen, is_rushed)
    for with_suppliers in (False, True):
        is_needed = _leading_to(shop, best.missed, with_suppliers)[genes["step"]] & ~is_pinned
        if (is_needed & ~is_rushed).any():
            is_rushed |= is_needed
            best = min(best, _least_lead(engine, genome, is_frozen, is_rushed), key=attrgetter("violation"))
    if may_thaw and len(best.missed):
        lots, frozen_at = shop.steps["lot"], best.genes["frozen_at"]
        is_before = frozen_at <= shop.steps["pinned_start"][best.missed].max()
        frozen_at[is_before | np.isin(lots[best.genes["step"]], lots[best.missed])] = NONE
    return genome._replace(genes=best.genes)


def _pins(shop: Shop, genes: Records) -> Ints:
    """By gene: its step's pinned start, or NONE. A running sub-lot has none."""
    return np.where(genes["key"] < 0, NONE, shop.steps["pinned_start"][genes["step"]])


def _least_lead(engine: Engine, genome: Genome, is_frozen: Flags, is_rushed: Flags) -> _Trial:
    """The first of the leads that breaks no rule, or else the best. Rushed genes start as early as they can."""
    shop, pins, trials = engine.shop, _pins(engine.shop, genome.genes), []
    for lead in _PIN_LEADS if (pins != NONE).any() else (0,):
        genes, was_frozen = _ordered(shop, genome.genes, pins, is_frozen, is_rushed, lead)
        engine.load(genome._replace(genes=genes))
        starts = engine.state.board.sheet.runs["start"][1 + len(shop.machines) :][: len(genes)]
        genes["frozen_at"], broken = np.where(was_frozen, starts, NONE), engine.violations()
        trials.append(_Trial(genes, engine.violation, broken[shop.steps["pinned_start"][broken] != NONE]))
        if not engine.violation:
            break
    return min(trials, key=attrgetter("violation"))


def _leading_to(shop: Shop, goals: Ints, with_suppliers: bool) -> Flags:
    """By step: it is one of the goals, or one of them must wait for it."""
    lots, lot, numbers = shop.lots, shop.steps["lot"], np.arange(len(shop.steps))
    last = np.full(len(lots), NONE)
    np.maximum.at(last, lot[goals], goals)
    while True:
        is_needed = numbers <= last[lot]
        suppliers = shop.links["lot"][is_needed[shop.links["step"]]]
        ends = (lots["first_step"] + lots["step_count"] - 1)[suppliers]
        if not with_suppliers or is_needed[ends].all():
            return np.asarray(is_needed)
        last[suppliers] = ends


def _ordered(
    shop: Shop, genes: Records, pins: Ints, is_frozen: Flags, is_rushed: Flags, lead: int
) -> tuple[Records, Flags]:
    """The genes with the frozen and the pinned ones first, and which of them are frozen."""
    is_pinned, trial = pins != NONE, genes.copy()
    goes_first = is_frozen | is_rushed | is_pinned & (is_frozen.any() | (lead > 0))
    has_frozen = np.isin(genes["step"], genes["step"][is_frozen])  # A step's later runs must not overtake those.
    keys = np.where(is_pinned, np.where(has_frozen, genes["key"], pins) - lead, genes["key"])
    keys[is_rushed] = np.minimum(keys[is_rushed] - lead, keys[is_pinned].max(initial=-NEVER))
    keys = _no_later_than_their_next(shop, genes, keys - 2**52 * goes_first)
    trial["floor"][is_rushed | (keys != genes["key"]) & ~is_frozen & (lead > 0)] = 0
    order = np.argsort(np.where(genes["key"] < 0, -NEVER, keys), kind="stable")
    return trial[order], is_frozen[order]


def _no_later_than_their_next(shop: Shop, genes: Records, keys: Ints) -> Ints:
    """Lower each gene's key to those of its sub-lots' later steps."""
    slots, stride = shop.steps["slot"][genes["step"]], shop.lots["max_count"][shop.steps["lot"][genes["step"]]]
    lowered, at_slot = keys.tolist(), dict[int, int]()
    rows = np.column_stack((np.arange(len(genes)), slots + genes["first"], slots + genes["stop"], stride))
    for index, first, stop, ahead in rows[np.argsort(-genes["step"], kind="stable")].tolist():
        lowered[index] = min(lowered[index], *(at_slot.get(slot + ahead, NEVER) - 1 for slot in range(first, stop)))
        at_slot.update(dict.fromkeys(range(first, stop), lowered[index]))
    return np.array(lowered, np.int64)
