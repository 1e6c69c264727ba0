"""Moves that change how long a last step waits for its due date."""

from __future__ import annotations

import math

from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.latest import machine_needed_at
from solver.rules.shop import NEVER
from solver.search.moves.hops import any_direction
from solver.search.plan.edits import set_bounds
from solver.search.plan.runs import clock_end, is_movable, own_end, own_time, shop_time
from solver.search.plan.state import NOW, State
from solver.search.plan.survey import find_latest
from solver.search.plan.timing import retime


@helper
def try_cap(state: State, index: int) -> bool:
    """Wait a sub-lot's time longer or shorter, as long as is best for the run itself, or not at all."""
    run = state.board.sheet.runs[index]
    if not run.is_last or state.board.shop.lots[run.lot].early_until <= 0:
        return False
    time = state.board.sheet.slots[run.slot + below(state.rng, run.stop - run.first)].time * any_direction(state)
    if state.board.shop.makespan_rate and not state.edit[0].is_lazy and uniform(state.rng) < 0.3:
        return _try_cap_all(state, index, time)
    chance, before = uniform(state.rng), run.cap
    cap = NEVER if chance < 0.5 else own_end(state, run, own_time(state, run, run.end) + time) if chance < 0.9 else 0
    set_bounds(state, index, run.floor, cap)
    return bool(cap != before)


@inline
def _try_cap_all(state: State, some: int, time: int) -> bool:
    """Where several runs wait until the makespan, it can only move with all of them."""
    runs, totals = state.board.sheet.runs, state.totals[NOW]
    chance, cap = uniform(state.rng), 0
    if chance < 0.4:
        cap = state.board.shop.lots[runs[some].lot].early_until
    elif chance < 0.8:
        cap = totals.makespan + time
    for place in range(state.sizes.room):
        run = runs[state.order[place]]
        if run.is_last and (run.cap >= totals.makespan or run.cap > cap):
            set_bounds(state, state.order[place], run.floor, cap)
    state.edit[0].effort += totals.length >> 2
    if uniform(state.rng) < 0.7:
        retime(state, math.inf)
        find_latest(state)
        raise_caps(state)
    return True


@helper
def raise_caps(state: State) -> None:
    """Let every capped run wait as long as that harms no other. The guide's latest times must be up to date."""
    shop, zone_end = state.board.shop, state.edit[0].zone_end
    for place in range(state.sizes.room):
        index = state.order[place]
        run = state.board.sheet.runs[index]
        if not run.is_last or run.cap == NEVER or not shop.lots[run.lot].early_until or not is_movable(state, index):
            continue
        cap = min(state.totals[NOW].makespan if shop.makespan_rate else NEVER, zone_end)
        end = shop_time(state, machine_needed_at(state.board, run))
        if run.length and (state.edit[0].is_lazy or end < shop_time(state, shop.lots[run.lot].due) + run.length):
            cap = min(cap, clock_end(state, end))
        set_bounds(state, index, run.floor, cap)
