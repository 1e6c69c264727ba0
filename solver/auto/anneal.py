"""The annealer's loop."""

from __future__ import annotations

import math

from solver.auto.genome import save_if_best
from solver.auto.journal import settle
from solver.auto.moves import any_run, costly_run, try_any, try_to_help
from solver.auto.reinsert import reinsert
from solver.auto.state import GAIN, NO_RUN, State
from solver.auto.timing import retime
from solver.auto.upkeep import upkeep
from solver.kernels.jit import inline, kernel
from solver.kernels.reference import refer
from solver.kernels.rng import uniform


@kernel
def anneal(whole: State, hot: float, cold: float, most: int, effort: int) -> int:
    """Cool from `hot` to `cold` until `effort` is spent or `most` moves are evaluated. Gives their number."""
    state = refer(whole)
    edit, totals = state.edit[0], state.now.totals[0]
    stop, next_save, evaluations = edit.effort + effort, edit.effort, 0
    while evaluations < most and edit.effort < stop:
        if edit.effort >= edit.next_upkeep:
            upkeep(state)
            evaluations += 1
            continue
        temperature = cold + (hot - cold) * (stop - edit.effort) / effort
        limit = totals.objective * (2 - GAIN) - temperature * math.log(1 - uniform(state.rng))
        before, is_whole = edit.effort, edit.horizon == state.sizes.capacity
        is_large = is_whole and edit.credit > 0
        edit.effort += 5
        evaluated = _evaluate(state, limit, most - evaluations) if _propose(state, limit, is_large) else 0
        settle(state, evaluated > 0 and totals.objective <= limit)
        evaluations += evaluated
        edit.credit += (edit.effort - before) * (state.tuning.reinserting - is_large) * is_whole
        if edit.effort >= next_save and save_if_best(state):
            next_save = edit.effort + max(totals.length - 30, 0) * 10
    save_if_best(state)
    return evaluations


@inline
def _propose(state: State, limit: float, is_large: bool) -> bool:
    is_aimed = uniform(state.rng) < (0.5 if is_large else state.tuning.helping)
    index = costly_run(state) if is_aimed else any_run(state)
    if is_large:
        return reinsert(state, index, limit)
    return try_to_help(state, index) if is_aimed else try_any(state, index)


@inline
def _evaluate(state: State, limit: float, most: int) -> int:
    """Time the edit; while that leaves it too costly, perhaps help the lot that it harms most. Counts the timings."""
    edit, totals = state.edit[0], state.now.totals[0]
    give_up = limit + state.tuning.patience * state.kept.totals[0].objective / state.sizes.lots
    evaluations = 0
    while True:
        retime(state, give_up)
        evaluations += 1
        if totals.objective <= limit or edit.victim == NO_RUN or evaluations == most:
            return evaluations
        if uniform(state.rng) > state.tuning.mending or not try_to_help(state, edit.victim):
            totals.objective = math.inf
            return evaluations
