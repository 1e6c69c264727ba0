"""Moves that change how a lot is split, and which of its sub-lots stay together."""

from __future__ import annotations

from solver.auto.edits import cut, fuse, regroup, set_cap
from solver.auto.runs import run_at, slot_of, split_sizes
from solver.auto.state import NO_RUN, State
from solver.kernels.jit import Record, helper, inline
from solver.kernels.rng import below, uniform
from solver.kernels.shop import NEVER


@helper
def draw_split(state: State, lot: Record, count: int) -> tuple[int, int]:
    """A count, often near the present one or at a limit, and a place for the odd sub-lots."""
    chance = uniform(state.rng)
    if chance < 0.2:
        count = lot.min_count
    elif chance < 0.35:
        count = lot.max_count
    elif chance < 0.6:
        count += below(state.rng, 5) - 2
    elif chance < 0.8:
        count = lot.min_count + below(state.rng, lot.max_count - lot.min_count + 1)
    else:
        # The counts that leave the smallest remainder for their size of sub-lot.
        size = lot.quantity // int(1 + lot.max_count ** uniform(state.rng)) + below(state.rng, 2)
        count = lot.quantity // max(size, 1)
    count = min(max(count, lot.min_count), lot.max_count)
    places = count - split_sizes(lot, count)[2]
    chance = uniform(state.rng)
    return count, 0 if chance < 0.3 else places if chance < 0.6 else below(state.rng, places + 1)


@helper
def resplit(state: State, lot_index: int, count: int, odd_first: int) -> None:
    """Each run keeps about its share of the units."""
    lot = state.shop.lots[lot_index]
    old = state.now.runs[run_at(state, lot.first_step, 0)]
    new = 0
    for boundary in range(old.count + 1):
        units = _units_before(lot, old.count, old.odd_first, boundary)
        while new < count and (
            _units_before(lot, count, odd_first, new) + _units_before(lot, count, odd_first, new + 1) < 2 * units
        ):
            new += 1
        state.boundaries[boundary] = new
    regroup(state, lot_index, count, odd_first)


@inline
def _units_before(lot: Record, count: int, odd_first: int, sublot: int) -> int:
    size, odd_size, odd_count = split_sizes(lot, count)
    return sublot * size + min(max(sublot - odd_first, 0), odd_count) * (odd_size - size)


@helper
def try_resplit(state: State, index: int) -> bool:
    run = state.now.runs[index]
    lot = state.shop.lots[run.lot]
    count, odd_first = draw_split(state, lot, run.count)
    if count == run.count and (odd_first == run.odd_first or run.odd_stop == run.odd_first):
        return False
    resplit(state, run.lot, count, odd_first)
    if uniform(state.rng) < 0.5:
        set_cap(state, run_at(state, lot.first_step + lot.step_count - 1, count - 1), NEVER)
    return True


@helper
def cut_off(state: State, index: int, direction: int) -> int:
    """Cut the run, and often its lot's runs on that side of it too. Gives its part on that side, or NO_RUN."""
    run = state.now.runs[index]
    lot = state.shop.lots[run.lot]
    if run.count == 1 and lot.max_count > 1:
        count, odd_first = draw_split(state, lot, 2)
        resplit(state, run.lot, count, odd_first)
    if run.stop - run.first < 2:
        return NO_RUN
    sublot = run.first + 1 + below(state.rng, run.stop - run.first - 1)
    if uniform(state.rng) < 0.25 and run.odd_stop > run.odd_first:
        edge = run.odd_first if uniform(state.rng) < 0.5 else run.odd_stop
        sublot = min(max(edge, run.first + 1), run.stop - 1)
    tail = cut(state, index, sublot)
    if tail == NO_RUN:
        return NO_RUN
    for side in (-1, 1):
        other = index
        if uniform(state.rng) < (state.tuning.cutting_ahead if side == direction else state.tuning.cutting_behind):
            slot = slot_of(run, sublot) + side
            while other != NO_RUN and state.now.slots[slot].run != NO_RUN:
                other = state.now.slots[slot].run
                if state.now.runs[other].first < sublot:
                    other = cut(state, other, sublot)
                slot += side
    return tail if direction > 0 else index


@helper
def try_fuse(state: State, index: int) -> bool:
    run = state.now.runs[index]
    sublot = run.first - 1 if run.stop == run.count or (run.first > 0 and uniform(state.rng) < 0.5) else run.stop
    return sublot >= 0 and fuse(state, index, run_at(state, run.step, sublot), uniform(state.rng) < 0.8)


@helper
def try_move_boundary(state: State, index: int) -> bool:
    """Hand sub-lots from one run to the next, at every step of the lot that is cut there."""
    run = state.now.runs[index]
    boundary = run.first if run.stop == run.count or (run.first > 0 and uniform(state.rng) < 0.5) else run.stop
    if boundary == 0:
        return False
    target = boundary + 2 * below(state.rng, 2) - 1 if uniform(state.rng) < 0.6 else below(state.rng, run.count + 1)
    for each in range(run.count + 1):
        is_passed = 0 < each < run.count and min(boundary, target) <= each <= max(boundary, target)
        state.boundaries[each] = target if is_passed else each
    regroup(state, run.lot, run.count, run.odd_first)
    return True
