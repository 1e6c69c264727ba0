"""Keeps or undoes an edit, at a cost that depends on the edit and not on the plan's size."""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.rules.board import NO_RUN, Sheet
from solver.rules.holds import discard, restore
from solver.search.plan.state import KEPT, NOW, State


@inline
def note(state: State, index: int) -> None:
    """The run, or its slots, may change."""
    edit, journal = state.edit[0], state.journal
    journal.runs[edit.runs] = index
    edit.runs += journal.run_noted[index] != edit.number
    journal.run_noted[index] = edit.number


@inline
def note_stale(state: State, index: int) -> None:
    """The run must be timed again."""
    note(state, index)
    state.board.sheet.runs[index].stale = True


@inline
def note_split(state: State, lot: int) -> None:
    edit, journal = state.edit[0], state.journal
    journal.lots[edit.lots] = lot
    edit.lots += journal.lot_noted[lot] != edit.number
    journal.lot_noted[lot] = edit.number


@helper
def put_aside(state: State, index: int, holds: int) -> None:
    """Of the holds that are lifted from a noted run, those that it had before the edit are kept, for undoing that."""
    if state.journal.holds_noted[index] == state.edit[0].number:
        discard(state.board, holds)
    else:
        state.journal.holds[index], state.journal.holds_noted[index] = holds, state.edit[0].number


@inline
def set_position(state: State, index: int, position: int) -> None:
    """Its old place is not cleared."""
    edit, journal = state.edit[0], state.journal
    journal.places[edit.places] = index
    edit.places += journal.place_noted[index] != edit.number
    journal.place_noted[index] = edit.number
    state.board.position[index] = position
    state.order[min(position, state.sizes.room)] = index


@helper
def settle(state: State, keep: bool) -> None:
    """End the edit: the board and `kept` are the same again."""
    board, edit, journal = state.board, state.edit[0], state.journal
    source, target = (board.sheet, state.kept) if keep else (state.kept, board.sheet)
    for entry in range(edit.runs):
        _copy_run(source, target, journal.runs[entry])
    for entry in range(edit.lots):
        _copy_split(state, source, target, journal.lots[entry])
    if keep:
        _keep_places(state)
    else:
        _undo_places(state)
    state.totals[KEPT if keep else NOW] = state.totals[NOW if keep else KEPT]
    for entry in range(edit.runs if state.sizes.pools else 0):
        index = journal.runs[entry]
        if journal.holds_noted[index] == edit.number:
            discard(board, journal.holds[index]) if keep else restore(board, index, journal.holds[index])
    edit.number += 1
    edit.runs = edit.places = edit.lots = 0


@inline
def _keep_places(state: State) -> None:
    for entry in range(state.edit[0].places):
        index = state.journal.places[entry]
        state.kept_position[index] = state.board.position[index]
        if state.board.position[index] == state.sizes.beyond:
            state.spare[state.totals[NOW].spare] = index
            state.totals[NOW].spare += 1


@inline
def _undo_places(state: State) -> None:
    for entry in range(state.edit[0].places):
        state.order[min(state.board.position[state.journal.places[entry]], state.sizes.room)] = NO_RUN
    for entry in range(state.edit[0].places):
        index = state.journal.places[entry]
        state.board.position[index] = state.kept_position[index]
        state.order[min(state.kept_position[index], state.sizes.room)] = index


@inline
def _copy_run(source: Sheet, target: Sheet, index: int) -> None:
    """A run that is not in use has no sub-lots, so it leaves the slots alone."""
    run, from_slots, to_slots = source.runs[index], source.slots, target.slots
    slot, stride, stop = run.slot + 0, run.stride, run.slot + run.stop - run.first
    target.runs[index] = run
    from_stage, to_stage = source.stages[run.step], target.stages[run.step]
    to_stage.has_moved, to_stage.cost = from_stage.has_moved, from_stage.cost
    while slot < stop:
        here, there = from_slots[slot], to_slots[slot]
        there.run, there.in_turn, there.time, there.start = index, here.in_turn, here.time, here.start
        to_slots[slot + stride].arrival = from_slots[slot + stride].arrival
        slot += 1
    for slot in range(run.slot, 0 if run.is_plain else stop):
        target.causes[slot] = source.causes[slot]


@inline
def _copy_split(state: State, source: Sheet, target: Sheet, lot_index: int) -> None:
    lot = state.board.shop.lots[lot_index]
    count = source.stages[lot.first_step].stop
    for sublot in range(lot.first_sublot, lot.first_sublot + count):
        target.sublots[sublot] = source.sublots[sublot]
    for step in range(lot.first_step, lot.first_step + lot.step_count):
        target.stages[step] = source.stages[step]
        first = state.board.shop.steps[step].slot
        for slot in range(first, first + count):
            target.slots[slot] = source.slots[slot]
