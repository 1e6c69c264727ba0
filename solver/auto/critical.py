"""Why a run ends when it does: the chain of runs that hold it up."""

from __future__ import annotations

from solver.auto.edits import set_cap
from solver.auto.runs import calendar_of, clock_end, is_run, slot_of
from solver.auto.state import NO_RUN, PATH_LENGTH, State
from solver.kernels.calendar import work_before
from solver.kernels.jit import Record, helper, inline
from solver.kernels.rng import below, uniform
from solver.kernels.shop import NEVER


@helper
def trace(state: State, index: int) -> int:
    """Fill `state.path` from the run backwards, and give its length.

    Where a run's first sub-lots wait for the machine and its later ones for parts, chance picks the way.
    """
    runs, length = state.now.runs, 0
    sublot = runs[index].first + below(state.rng, runs[index].stop - runs[index].first)
    while is_run(state, index) and length < PATH_LENGTH:
        run = runs[index]
        state.path[length] = index
        length += 1
        unbroken = run.free - run.start == run.length
        if run.waits and unbroken:
            break
        if run.length and _follows_directly(state, run) and (unbroken or uniform(state.rng) < 0.5):
            index = run.previous
            while is_run(state, index) and runs[index].length == 0:
                index = runs[index].previous
            sublot = runs[index].stop - 1
        else:
            index = state.now.slots[slot_of(run, run.first if unbroken else sublot) - 1].run
            sublot = run.first if unbroken else sublot
    return length


@inline
def _follows_directly(state: State, run: Record) -> bool:
    return bool(run.start == state.now.runs[run.previous].free + run.setup)


@helper
def pick_queued(state: State, length: int) -> int:
    """A run of the path that waits for its machine, or NO_RUN."""
    runs, count = state.now.runs, 0
    for entry in range(length - 1):
        state.picked[count] = state.path[entry]
        count += runs[state.path[entry]].machine == runs[state.path[entry + 1]].machine
    return int(state.picked[below(state.rng, count)]) if count else NO_RUN


@helper
def pull(state: State, length: int) -> bool:
    """Where a path begins with a run that waits for its due date, cap the waiting so that all of it moves up."""
    runs, calendars = state.now.runs, state.shop.calendars
    late = runs[state.path[0]]
    if length < 2 or not runs[state.path[length - 1]].waits:
        return False
    calendar = calendar_of(state, late)
    end = state.now.slots[slot_of(late, late.first + below(state.rng, late.stop - late.first)) + 1].arrival
    amount = work_before(calendars, calendar, end) - work_before(calendars, calendar, state.shop.lots[late.lot].due)
    if amount <= 0 or uniform(state.rng) < 0.5:
        amount = min(amount if amount > 0 else NEVER, _room(state, length))
    if not 0 < amount < NEVER:
        return False
    for entry in range(1, length):
        run = runs[state.path[entry]]
        if run.is_last:
            set_cap(state, state.path[entry], min(run.cap, clock_end(state, run, run.free - amount)))
    return True


@helper
def _room(state: State, length: int) -> int:
    """How far the path can move up before one of its runs meets its parts or its machine's previous run."""
    room = NEVER
    for entry in range(length):
        run = state.now.runs[state.path[entry]]
        arrival = work_before(state.shop.calendars, run.calendar_in, state.now.slots[run.slot].arrival)
        gap = run.start - min(arrival, state.now.runs[run.previous].free + run.setup)
        if entry == length - 1:
            gap = run.start - max(arrival, state.now.runs[run.previous].free + run.setup)
        if run.length and gap > 0:
            room = min(room, gap)
    return room
