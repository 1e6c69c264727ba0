"""Keeps or undoes an edit, at a cost that depends on the edit and not on the plan's size."""

from __future__ import annotations

from solver.auto.runs import slot_of
from solver.auto.state import Sheet, State
from solver.kernels.jit import helper, inline


@inline
def note(state: State, index: int) -> None:
    """The run, or its slots, may change."""
    edit, count = state.edit[0], state.edit[0].journaled
    state.journal[count] = index
    edit.journaled = count + (state.noted_in[index] != edit.number)
    state.noted_in[index] = edit.number


@inline
def note_stale(state: State, index: int) -> None:
    """The run must be timed again."""
    note(state, index)
    state.now.runs[index].stale = True


@inline
def note_order(state: State, low: int, high: int) -> None:
    """The list changes from position `low` up to, but not including, `high`."""
    edit = state.edit[0]
    edit.low, edit.high = min(edit.low, low), max(edit.high, high)


@helper
def settle(state: State, keep: bool) -> None:
    """End the edit: `now` and `kept` are the same again."""
    source, target = (state.now, state.kept) if keep else (state.kept, state.now)
    edit = state.edit[0]
    for entry in range(edit.journaled):
        index = state.journal[entry]
        _copy_run(source, target, index)
    for position in range(edit.low, edit.high):
        index = target.order[position] = source.order[position]
        state.position[index] = position
    target.totals[0] = source.totals[0]
    edit.number += 1
    edit.journaled, edit.low, edit.high = 0, state.sizes.capacity, 0


@helper
def clear(state: State, length: int) -> None:
    """Begin a list of so many runs, none of which is linked or has sub-lots yet."""
    first = 1 + state.sizes.machines
    for head in range(1, first):
        state.now.runs[head].previous = state.now.runs[head].next = head
        state.kept.runs[head] = state.now.runs[head]
    totals = state.now.totals[0]
    for position in range(totals.length):
        index = state.now.order[position]
        state.now.runs[index].stop = state.kept.runs[index].stop = 0
    for position in range(state.sizes.capacity):
        state.now.order[position] = first + position
    note_order(state, 0, state.sizes.capacity)
    state.edit[0].next_upkeep, state.edit[0].horizon = 0, state.sizes.capacity
    totals.length, totals.makespan, totals.objective = length, 0, 0.0


@inline
def _copy_run(source: Sheet, target: Sheet, index: int) -> None:
    """A run that is not in use has no sub-lots, so it leaves the slots alone."""
    run, from_slots, to_slots = source.runs[index], source.slots, target.slots
    slot, stride, stop = run.slot + 0, run.stride, slot_of(run, run.stop)
    target.runs[index] = run
    while slot < stop:
        to_slots[slot].run = index
        to_slots[slot + 1].arrival = from_slots[slot + 1].arrival
        slot += stride
