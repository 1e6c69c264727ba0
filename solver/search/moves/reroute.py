"""The annealer's large move: take some steps of a few lots out, and fit each lot's back in the cheapest way."""

from __future__ import annotations

import math

from solver.kernels.jit import helper, inline
from solver.kernels.rng import uniform
from solver.rules.shop import NONE
from solver.search.moves.entering import put_in
from solver.search.moves.routing import find_way
from solver.search.moves.ruin import choose_steps, take_out
from solver.search.moves.splits import draw_split
from solver.search.plan.runs import last_step
from solver.search.plan.splitting import adopt_split, count_of, may_resplit
from solver.search.plan.state import NOW, State
from solver.search.plan.survey import (
    find_latest,
    note_earliest,
)
from solver.search.plan.timing import retime


@helper
def reroute(state: State, index: int, limit: float) -> bool:
    """Start from this run. False once the objective looks like going beyond `limit`: undo then."""
    totals, chosen, edit, credits = state.totals[NOW], state.path, state.edit[0], state.guide.credits
    count, needed, credit, estimate = choose_steps(state, index), 0, 0.0, totals.objective
    for entry in range(count):
        needed += chosen[2 * entry + 1] - chosen[2 * entry] + 1
    if count == 0 or needed > totals.spare:
        return False
    # Where no lot stands to gain from the room that is made, the core need only time the outcome.
    is_quick, run = edit.is_lazy and not edit.is_aimed, state.board.sheet.runs[index]
    if is_quick and uniform(state.rng) < state.tunings[0].banning:
        edit.banned_step, edit.banned_gap = run.step, run.previous
    for entry in range(count):
        saved, credits[entry] = take_out(state, chosen[2 * entry], chosen[2 * entry + 1])
        estimate, credit = estimate - saved, credit + credits[entry]
    for entry in range(count):
        if not is_quick:
            retime(state, limit + credit if edit.is_lazy else math.inf)
            estimate = totals.objective
            if estimate > limit + credit:
                return False
        if not edit.is_lazy:
            note_earliest(state)
            find_latest(state)
        credit -= credits[entry]
        first, last = chosen[2 * entry] + 0, chosen[2 * entry + 1] + 0
        spare = totals.spare - needed if entry == 0 and edit.is_aimed else 0
        estimate += put_back(state, first, last, spare, limit + credit - estimate)
        if estimate == math.inf:
            break
    edit.banned_step = NONE
    return bool(estimate < math.inf)


@helper
def put_back(state: State, first: int, last: int, spare: int, enough: float) -> float:
    """Give these steps of one lot runs, and say about what that costs; infinity if more than `enough`.

    With `spare` runs to use, it may go in strands.
    """
    strands = _draw_strands(state, first, last, spare) if spare else 1
    return _fit_in_strands(state, first, last, strands, enough) if strands > 1 else _fit_in(state, first, last, enough)


@inline
def _fit_in(state: State, first: int, last: int, enough: float) -> float:
    shop, tuning = state.board.shop, state.tunings[0]
    lot_index = shop.steps[first].lot
    lot = shop.lots[lot_index]
    is_whole = first == lot.first_step and last == last_step(lot) and lot.portion_count == 1
    trials = 1
    if is_whole and lot.max_count > lot.min_count and may_resplit(state, lot):
        is_quick = state.edit[0].is_lazy and not state.edit[0].must_fit and not state.edit[0].is_aimed
        trials += int((tuning.lazy_trials if is_quick else tuning.trials) + uniform(state.rng))
    best, best_seed, best_trial, moves = (
        enough,
        state.rng[0],
        -1,
        (last - first + 1 - (last == last_step(lot))) * lot.move_price,
    )
    # A trial is repeated from its seed, which is cheaper than keeping each one's labels and sub-lots.
    for trial in range(trials + 1):
        if trial == trials:
            if best_trial < 0 or best_trial == trials - 1:
                break
            state.rng[0], seed, best = best_seed, state.rng[0], enough
            _restore_split(state, lot_index)
        else:
            seed = state.rng[0]
        if trial and (trial < trials or best_trial):
            _restore_split(state, lot_index)
            adopt_split(state, lot_index, draw_split(state, lot, 0))
        price = count_of(state, lot) * moves
        cost = find_way(state, first, last, best - price) + price
        if trial == trials:
            state.rng[0] = seed
            best, best_trial = cost, -1 if cost == math.inf else best_trial
        elif cost < best:
            best, best_seed, best_trial = cost, seed, trial
    if best_trial < 0:
        return math.inf
    put_in(state, first, last)
    return best


@inline
def _draw_strands(state: State, first: int, last: int, spare: int) -> int:
    """Into how many ranges of sub-lots these steps are parted, each to find its own way. It may split the lot anew."""
    shop, tuning, edit = state.board.shop, state.tunings[0], state.edit[0]
    lot_index, chance = shop.steps[first].lot, tuning.lazy_stranding if edit.is_lazy else tuning.stranding
    lot = shop.lots[lot_index]
    may_part = lot.max_count > 1 and lot.portion_count == 1 and uniform(state.rng) < chance
    for step in range(first, last + 1):
        may_part = may_part and not shop.steps[step].back_to_back and shop.steps[step].pinned_start == NONE
    if not may_part:
        return 1
    if first == lot.first_step and last == last_step(lot) and may_resplit(state, lot) and uniform(state.rng) < 0.5:
        adopt_split(state, lot_index, draw_split(state, lot, 0))
    return min(2 + int(4 * uniform(state.rng) ** 2), count_of(state, lot), spare // (last - first + 1))


@inline
def _fit_in_strands(state: State, first: int, last: int, strands: int, enough: float) -> float:
    """For a moment, the steps are made to look as if they had one strand's sub-lots alone."""
    stages, count, total = state.board.sheet.stages, state.board.sheet.stages[first].stop + 0, 0.0
    for number in range(strands):
        for step in range(first, last + 1):
            stages[step].waiting, stages[step].stop = count * number // strands, count * (number + 1) // strands
        state.edit[0].share = (stages[first].stop - stages[first].waiting) / count
        total += find_way(state, first, last, enough - total)
        if total == math.inf:
            break
        put_in(state, first, last)
    for step in range(first, last + 1):
        stages[step].waiting, stages[step].stop = 0, count
    state.edit[0].share = 1.0
    return total


@helper
def _restore_split(state: State, lot_index: int) -> None:
    lot = state.board.shop.lots[lot_index]
    count = state.kept.stages[lot.first_step].stop
    for sublot in range(count):
        state.new_sublots[sublot] = state.kept.sublots[lot.first_sublot + sublot]
    adopt_split(state, lot_index, count)
