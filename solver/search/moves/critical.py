"""Why a run ends when it does: the chain of runs that hold it up."""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.causes import held_up_by, is_shared
from solver.rules.shop import NEVER
from solver.search.plan.edits import set_bounds
from solver.search.plan.runs import is_movable, own_end, own_time
from solver.search.plan.state import PATH_LENGTH, State


@helper
def trace(state: State, index: int) -> int:
    """Fill `state.path` from one of the run's sub-lots backwards, by the core's record of causes. Gives its length."""
    runs, length, position = state.board.sheet.runs, 0, state.sizes.room
    sublot = runs[index].first + below(state.rng, runs[index].stop - runs[index].first)
    while is_movable(state, index) and length < PATH_LENGTH and state.board.position[index] < position:
        state.path[length], position = index, state.board.position[index]
        state.path_kinds[length], index, sublot = held_up_by(state.board, index, sublot)
        length += 1
    return length


@helper
def pick_queued(state: State, length: int) -> int:
    """An entry of the path whose run would not have to wait if it stood before the next one; or -1."""
    runs, count = state.board.sheet.runs, 0
    for entry in range(length - 1):
        run, cause = runs[state.path[entry]], runs[state.path[entry + 1]]
        state.picked[count] = entry
        count += run.machine == cause.machine or (is_shared(state.path_kinds[entry]) and run.lot != cause.lot)
    return int(state.picked[below(state.rng, count)]) if count else -1


@helper
def pull_path(state: State, length: int) -> bool:
    """Where a path begins with a run that waits of its own accord, cut the waiting so that all of it moves up."""
    sheet = state.board.sheet
    late, source = sheet.runs[state.path[0]], sheet.runs[state.path[length - 1]]
    if length < 2 or not (source.waits or source.floor):
        return False
    end = sheet.slots[late.slot + below(state.rng, late.stop - late.first) + late.stride].arrival
    amount = own_time(state, late, end) - own_time(state, late, state.board.shop.lots[late.lot].due)
    if amount <= 0 or uniform(state.rng) < 0.5:
        amount = min(amount if amount > 0 else NEVER, _room(state, length))
    if not 0 < amount < NEVER:
        return False
    for entry in range(1, length):
        run = sheet.runs[state.path[entry]]
        floor = min(run.floor, own_end(state, run, own_time(state, run, run.start) - amount))
        cap = own_end(state, run, own_time(state, run, run.end) - amount) if run.is_last else NEVER
        set_bounds(state, state.path[entry], floor, min(run.cap, cap))
    return True


@inline
def _room(state: State, length: int) -> int:
    """How far the path can move up before one of its runs meets its parts or its machine's previous run."""
    sheet, room = state.board.sheet, NEVER
    for entry in range(length):
        run = sheet.runs[state.path[entry]]
        arrival = own_time(state, run, sheet.slots[run.slot].arrival)
        free = own_time(state, run, sheet.runs[run.previous].free) + run.setup
        gap = own_time(state, run, run.start) - (max(arrival, free) if entry == length - 1 else min(arrival, free))
        if run.length and gap > 0:
            room = min(room, gap)
    return room
