"""The annealer's loop."""

from __future__ import annotations

import math

from solver.kernels.jit import helper, inline
from solver.kernels.rng import uniform
from solver.rules.board import NO_RUN
from solver.rules.shop import NONE
from solver.search.moves.choosing import any_run, chooses, costly_run, try_any, try_to_help
from solver.search.moves.counting import NUDGE, REROUTE, REROUTE_AIMED, RESUME_LATER, UPKEEP
from solver.search.moves.nudges import try_nudge
from solver.search.moves.reroute import reroute
from solver.search.moves.sharing import try_to_resume_later
from solver.search.plan.genome import save_if_best
from solver.search.plan.journal import settle
from solver.search.plan.runs import is_movable
from solver.search.plan.state import GAIN, KEPT, NOW, State
from solver.search.plan.timing import retime
from solver.search.upkeep import upkeep


@helper
def anneal(state: State, hot: float, cold: float, most: int, effort: int) -> int:
    """Cool from `hot` to `cold` until `effort` is spent or `most` moves are evaluated. Gives their number."""
    edit, totals, tuning = state.edit[0], state.totals[NOW], state.tunings[0]
    stop, next_save, evaluations = edit.effort + effort, edit.effort, 0
    while evaluations < most and edit.effort < stop and not edit.is_halted:
        edit.temperature = cold + (hot - cold) * (stop - edit.effort) / effort
        before, cost = edit.effort + 0, totals.cost + 0
        if edit.effort >= edit.next_upkeep:
            upkeep(state)
            _count(state, UPKEEP, True, cost, before)
            evaluations += 1
            continue
        limit = (
            totals.objective + abs(totals.objective) * (1 - GAIN) - edit.temperature * math.log(1 - uniform(state.rng))
        )
        is_large, edit.move = edit.credit > 0, NONE
        edit.effort += 5
        is_made = _propose(state, limit, is_large)
        move = edit.move + 0
        evaluated = _evaluate(state, limit, most - evaluations) if is_made else 0
        is_kept = is_made and totals.objective <= limit
        settle(state, is_kept)
        if move != NONE:
            _count(state, move, is_kept, cost, before)
        evaluations += max(evaluated, is_large)
        edit.credit += (edit.effort - before) * (
            (tuning.lazy_rerouting if edit.is_lazy else tuning.rerouting) - is_large
        )
        if edit.saves and edit.effort >= next_save and save_if_best(state):
            next_save = edit.effort + max(totals.length - 30, 0) * 10
    if edit.saves:
        save_if_best(state)
    return evaluations


@helper
def _count(state: State, move: int, is_kept: bool, cost_before: float, effort_before: int) -> None:
    count = state.moves[move]
    count.tried, count.accepted = count.tried + 1, count.accepted + is_kept
    count.gain += max(cost_before - state.totals[NOW].cost, 0.0)
    count.effort += state.edit[0].effort - effort_before


@inline
def _propose(state: State, limit: float, is_large: bool) -> bool:
    tuning, is_lazy = state.tunings[0], state.edit[0].is_lazy
    aiming = tuning.lazy_helping if is_lazy and not state.totals[NOW].violation else 0.5 if is_large else tuning.helping
    is_aimed = state.edit[0].is_aimed = uniform(state.rng) < aiming
    may_wait = state.sizes.front > 0 and not (is_large or state.board.shop.people_suffice)
    if may_wait and chooses(state, RESUME_LATER, tuning.resuming_later):
        return try_to_resume_later(state)
    index = costly_run(state) if is_aimed else any_run(state)
    if not is_movable(state, index):
        return False
    if is_large:
        state.edit[0].move = REROUTE_AIMED if is_aimed else REROUTE
        return reroute(state, index, limit)
    if is_lazy and chooses(state, NUDGE, tuning.nudging):
        return try_nudge(state, index)
    return try_to_help(state, index) if is_aimed else try_any(state, index)


@inline
def _evaluate(state: State, limit: float, most: int) -> int:
    """Time the edit; while that leaves it too costly, perhaps help the lot that it harms most. Counts the timings."""
    edit, totals, tuning = state.edit[0], state.totals[NOW], state.tunings[0]
    give_up = limit + (0.0 if edit.is_lazy else tuning.patience * abs(state.totals[KEPT].cost) / state.sizes.lots)
    evaluations = 0
    while True:
        retime(state, give_up)
        evaluations += 1
        if totals.objective <= limit or edit.victim == NO_RUN or evaluations == most:
            return evaluations
        if uniform(state.rng) > tuning.mending or not try_to_help(state, edit.victim):
            totals.objective = math.inf
            return evaluations
