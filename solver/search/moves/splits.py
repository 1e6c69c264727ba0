"""Moves that change how a lot is split, and which of its sub-lots stay together."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.board import NO_RUN
from solver.rules.shop import NEVER, NONE
from solver.search.plan.edits import cut, fuse, set_bounds
from solver.search.plan.runs import last_step, run_at, slot_of
from solver.search.plan.splitting import copy_split, count_of, may_resplit, portion_range, recount, regroup
from solver.search.plan.state import State


@helper
def draw_split(state: State, lot: Record, sublot: int) -> int:
    """Prepare a new split of this sub-lot's portion: a count near the present one or at a limit, or other sizes."""
    shop, rng = state.board.shop, state.rng
    portion = shop.portions[state.board.sheet.sublots[lot.first_sublot + sublot].portion]
    first, stop = portion_range(state, lot, sublot)
    least, most = shop.numbers[portion.first_count], shop.numbers[portion.first_count + portion.count_count - 1]
    if lot.free and stop - first > 1 and uniform(rng) < state.tunings[0].resizing:
        count = copy_split(state, lot)
        _resize(state, lot, portion, first, stop)
        return count
    if portion.first_size != NONE:
        count = copy_split(state, lot)
        one, other = state.new_sublots[below(rng, count)], state.new_sublots[below(rng, count)]
        one.size, other.size = other.size, one.size
        return count
    chance, count = uniform(rng), stop - first
    if chance < 0.2:
        count = least
    elif chance < 0.35:
        count = most
    elif chance < 0.6:
        count += below(rng, 5) - 2
    elif chance < 0.8:
        count = least + below(rng, most - least + 1)
    else:
        # The counts that leave the smallest remainder for their size of sub-lot.
        size = portion.quantity // int(1 + most ** uniform(rng)) + below(rng, 2)
        count = portion.quantity // max(size, 1)
    chance = uniform(rng)
    return recount(state, lot, sublot, count, 0.0 if chance < 0.3 else 1.0 if chance < 0.6 else uniform(rng))


@inline
def _resize(state: State, lot: Record, portion: Record, first: int, stop: int) -> None:
    """Move containers between sub-lots, within the size limits. Mostly few, and between neighbours."""
    rng, sublots = state.rng, state.new_sublots
    least = lot.min_size
    for each in range(first, stop):
        least = min(least, sublots[each].size) if sublots[each].size < lot.min_size else least
    for _ in range(1 + below(rng, 3) // 2):
        giver, taker = first + below(rng, stop - first), first + below(rng, stop - first - 1)
        one, other = sublots[giver], sublots[taker + (taker >= giver)]
        room = min(one.size - least, portion.max_size - other.size) // lot.container
        if room > 0 and uniform(rng) < 0.9:
            units = lot.container * min(int((room + 1) ** uniform(rng)), room)
            one.size, other.size = one.size - units, other.size + units
        else:
            one.size, other.size = other.size, one.size


@helper
def try_resplit(state: State, index: int) -> bool:
    run, sublots = state.board.sheet.runs[index], state.board.sheet.sublots
    lot_index, lot = run.lot + 0, state.board.shop.lots[run.lot]
    if not may_resplit(state, lot):
        return False
    count = draw_split(state, lot, run.first + below(state.rng, run.stop - run.first))
    is_same = count == count_of(state, lot)
    for each in range(count * is_same):
        is_same &= state.new_sublots[each].size == sublots[lot.first_sublot + each].size
    if is_same:
        return False
    regroup(state, lot_index, count)
    if uniform(state.rng) < 0.5 and not state.edit[0].is_lazy:
        set_bounds(state, run_at(state, last_step(lot), count - 1), 0, NEVER)
    return True


@helper
def cut_off(state: State, index: int, direction: int) -> int:
    """Cut the run, and often its lot's runs on that side of it too. Gives its part on that side, or NO_RUN."""
    sheet, tuning = state.board.sheet, state.tunings[0]
    run, lot = sheet.runs[index], state.board.shop.lots[sheet.runs[index].lot]
    if count_of(state, lot) == 1 and may_resplit(state, lot):
        wanted = 2 if uniform(state.rng) < 0.4 else 1 + below(state.rng, lot.max_count) + 1
        regroup(state, run.lot, recount(state, lot, 0, wanted, uniform(state.rng)))
    if run.stop - run.first < 2:
        return NO_RUN
    sublot = run.first + 1 + below(state.rng, run.stop - run.first - 1)
    if uniform(state.rng) < 0.25:
        for each in range(run.first + 1, run.stop):
            is_edge = sheet.sublots[lot.first_sublot + each].size != sheet.sublots[lot.first_sublot + each - 1].size
            sublot = each if is_edge and uniform(state.rng) < 0.6 else sublot
    tail = cut(state, index, sublot)
    if tail == NO_RUN:
        return NO_RUN
    for side in (-1, 1):
        other = index
        if uniform(state.rng) < (tuning.cutting_ahead if side == direction else tuning.cutting_behind):
            slot = slot_of(run, sublot) + side * run.stride
            while other != NO_RUN and sheet.slots[slot].run != NO_RUN:
                other = sheet.slots[slot].run
                if sheet.runs[other].first < sublot:
                    other = cut(state, other, sublot)
                slot += side * run.stride
    return tail if direction > 0 else index


@inline
def _inner_boundary(state: State, run: Record) -> int:
    """One end of a run that has only some of its step's waiting sub-lots."""
    stage = state.board.sheet.stages[run.step]
    is_first = run.stop == stage.stop or (run.first > stage.waiting and uniform(state.rng) < 0.5)
    return int(run.first if is_first else run.stop)


@helper
def try_fuse(state: State, index: int) -> bool:
    run = state.board.sheet.runs[index]
    boundary = _inner_boundary(state, run)
    return fuse(state, index, run_at(state, run.step, boundary - (boundary == run.first)), uniform(state.rng) < 0.8)


@helper
def try_move_boundary(state: State, index: int) -> bool:
    """Hand sub-lots from one run to the next, at every step of the lot that is cut there."""
    run = state.board.sheet.runs[index]
    lot = state.board.shop.lots[run.lot]
    boundary = _inner_boundary(state, run)
    first, stop = portion_range(state, lot, boundary)
    if boundary == first or not may_resplit(state, lot):
        return False
    target = boundary + 2 * below(state.rng, 2) - 1
    if uniform(state.rng) > 0.6:
        target = first + below(state.rng, stop - first + 1)
    count = copy_split(state, lot)
    for each in range(max(min(boundary, target), first + 1), min(max(boundary, target) + 1, stop)):
        state.boundaries[each] = target
    regroup(state, run.lot, count)
    return True
