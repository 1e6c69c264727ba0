"""The annealer's loop."""

from __future__ import annotations

import math

from solver.auto.genome import order_key, save_best
from solver.auto.journal import note_order, settle
from solver.auto.moves import any_run, costly_run, try_any, try_to_help
from solver.auto.reinsert import reinsert
from solver.auto.slack import find_slack, raise_caps
from solver.auto.state import NO_RUN, State
from solver.auto.timing import retime
from solver.kernels.jit import inline, kernel
from solver.kernels.reference import refer
from solver.kernels.rng import uniform

GAIN = 1 - 1e-10
"""A plan is better only if its objective is below this share of the other's: sums of floats drift."""
_UPKEEP = 200
"""Effort between two upkeeps, for each run."""
_FURTHEST_SORTED = 256


@kernel
def anneal(whole: State, hot: float, cold: float, most: int, effort: int) -> int:
    """Cool from `hot` to `cold` until `effort` is spent or `most` moves are evaluated. Gives their number."""
    state = refer(whole)
    edit, totals = state.edit[0], state.now.totals[0]
    stop, next_save, evaluations = edit.effort + effort, edit.effort, 0
    while evaluations < most and edit.effort < stop:
        temperature = cold + (hot - cold) * (stop - edit.effort) / effort
        limit = totals.objective * (2 - GAIN) - temperature * math.log(1 - uniform(state.rng))
        before = edit.effort
        edit.effort += 5
        is_large = edit.credit > 0 and edit.effort < edit.next_upkeep
        evaluated = _evaluate(state, limit, most - evaluations) if _propose(state, limit, is_large) else 0
        settle(state, evaluated > 0 and totals.objective <= limit)
        evaluations += evaluated
        edit.credit += (edit.effort - before) * (state.tuning.reinserting - is_large)
        if totals.objective < state.best_totals[0].objective * GAIN and edit.effort >= next_save:
            save_best(state)
            next_save = edit.effort + max(totals.length - 30, 0) * 10
    if totals.objective < state.best_totals[0].objective * GAIN:
        save_best(state)
    return evaluations


@inline
def _propose(state: State, limit: float, is_large: bool) -> bool:
    edit = state.edit[0]
    if is_large:
        return reinsert(state, costly_run(state) if uniform(state.rng) < 0.5 else any_run(state), limit)
    if edit.effort >= edit.next_upkeep:
        _sort_by_time(state)
        find_slack(state)
        raise_caps(state)
        edit.next_upkeep = edit.effort + _UPKEEP * state.now.totals[0].length
        return True
    if uniform(state.rng) < state.tuning.helping:
        return try_to_help(state, costly_run(state))
    return try_any(state, any_run(state))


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


@inline
def _sort_by_time(state: State) -> None:
    """Bring the list near the order of the runs' starts, with no change to the plan, and add its costs up afresh."""
    order, totals = state.now.order, state.now.totals[0]
    note_order(state, 0, totals.length)
    objective = totals.makespan * state.shop.makespan_rate
    for position in range(totals.length):
        index, place = order[position], position
        objective += state.now.runs[index].cost
        key = order_key(state, index)
        while place > max(position - _FURTHEST_SORTED, 0) and state.run_slack[order[place - 1]].start > key:
            order[place] = order[place - 1]
            place -= 1
        order[place] = index
    for position in range(totals.length):
        state.position[order[position]] = position
    totals.objective = objective
    state.edit[0].effort += totals.length
