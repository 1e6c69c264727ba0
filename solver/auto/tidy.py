"""Takes out of the best plan the splits and the delays that save nothing."""

from __future__ import annotations

import math

from solver.auto.anneal import anneal
from solver.auto.edits import change_machine, shift
from solver.auto.genome import best_genes, load, save_best
from solver.auto.journal import settle
from solver.auto.runs import clock_end, is_run, run_at, setup_for, soonest_end, split_sizes
from solver.auto.splits import resplit
from solver.auto.state import NO_RUN, State, new_state
from solver.auto.timing import keep_unless_costlier, retime
from solver.auto.tuning import Tuning
from solver.kernels.jit import Record, Records, inline, kernel
from solver.kernels.reference import refer
from solver.kernels.rng import new_rng
from solver.kernels.shop import Shop

_FURTHEST_GAP = 200
_DOWNHILL = Tuning(cutting=0.0, reinserting=0.6, more_lots=0.3, windowing=0.0)


def tidied(shop: Shop, genes: Records, objective: float, effort: int) -> Records:
    """A sub-lot gets a price too small to outweigh any real cost, and the search goes downhill for a moment."""
    lots = shop.lots.copy()
    lots["transfer_price"] += 2e-9 * (objective or _least_cost(shop))
    state = new_state(shop._replace(lots=lots), new_rng(0), _DOWNHILL)
    load(state, genes)
    if (genes["count"] > lots["min_count"][shop.steps["lot"][genes["step"]]]).any():
        anneal(state, 0.0, 0.0, effort, min(effort // 3, 2000 * len(genes)))
        load(state, best_genes(state))
    _tidy(state, effort)
    return best_genes(state)


def _least_cost(shop: Shop) -> float:
    """That of a millisecond at the lowest rate."""
    lots = shop.lots
    rates = (lots["earliness_rate"], lots["tardiness_rate"], lots["transfer_price"], shop.machines["setup_rate"])
    return float(min((rate[rate > 0].min() for rate in rates if rate.any()), default=1.0))


@kernel
def _tidy(whole: State, effort: int) -> None:
    state = refer(whole)
    edit = state.edit[0]
    stop, changed = edit.effort + effort, True
    while changed and edit.effort < stop:
        changed, halfway = False, (edit.effort + stop) // 2
        for lot in range(state.sizes.lots):
            changed |= edit.effort < halfway and _split_less(state, lot)
        for position in range(state.now.totals[0].length):
            changed |= edit.effort < stop and _start_sooner(state, state.now.order[position])
    save_best(state)


@inline
def _split_less(state: State, lot_index: int) -> bool:
    lot = state.shop.lots[lot_index]
    for count in range(lot.min_count, state.now.runs[run_at(state, lot.first_step, 0)].count):
        places = count - split_sizes(lot, count)[2]
        for side in range(1 + (places < count)):
            resplit(state, lot_index, count, 0 if side else places)
            if keep_unless_costlier(state):
                return True
    return False


@inline
def _start_sooner(state: State, index: int) -> bool:
    """Move the run to the first idle time that holds it, on its own machine or on an alternative."""
    run = state.now.runs[index]
    step, end = state.shop.steps[run.step], clock_end(state, run, run.free)
    if run.waits or run.length == 0:
        return False
    for option in range(step.first_option, step.first_option + step.option_count):
        is_elsewhere = option != run.option
        if is_elsewhere:
            change_machine(state, index, option)
        target = _first_gap(state, run)
        if target != NO_RUN:
            shift(state, index, state.position[target], True)
        state.edit[0].effort += 1
        if is_elsewhere or target != NO_RUN:
            retime(state, math.inf)
            if _is_sooner_at_no_delay(state, run, end) and keep_unless_costlier(state):
                return True
            settle(state, False)
    return False


@inline
def _first_gap(state: State, run: Record) -> int:
    """The first run on its machine that it could go before without delaying it."""
    runs = state.now.runs
    soonest, found, index = soonest_end(state, run), NO_RUN, run.previous + 0
    for _ in range(_FURTHEST_GAP):
        after, before = runs[index], runs[runs[index].previous]
        if not is_run(state, index) or (after.length and after.start < soonest):
            break
        setup = setup_for(state, run, before.mounted)
        end = max(soonest, before.free + setup + run.length)
        if after.length and end + setup_for(state, after, run.fixture) <= after.start:
            found = index
        index = after.previous
    return found


@inline
def _is_sooner_at_no_delay(state: State, run: Record, end: int) -> bool:
    for entry in range(state.edit[0].journaled):
        now, kept = state.now.runs[state.journal[entry]], state.kept.runs[state.journal[entry]]
        if now.length and now.machine == kept.machine and now.free > kept.free:
            return False
    return clock_end(state, run, run.free) < end
