"""A sub-lot waits for its own parts, and for the instant before which the search does not want its run to start."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import PARTS, WAITING, hold_up
from solver.rules.shop import NONE


@helper
def await_parts(board: Board, run: Record, first: int) -> None:
    """Fill in `board.ready` for the run's sub-lots, from entry `first` on."""
    for sublot in range(run.stop - run.first):
        ready, slot = board.ready[first + sublot], board.sheet.slots[run.slot + sublot]
        ready.slot, ready.length, ready.instant, ready.parts = run.slot + sublot, slot.time, slot.arrival, slot.arrival
        ready.kind, ready.behind = PARTS, board.sheet.slots[run.slot + sublot - run.stride].run
        ready.may_pause = board.shop.steps[run.step].may_pause or run.is_running
        if run.frozen_at == NONE and run.floor > slot.arrival:
            hold_up(board, ready, run.floor, WAITING, NONE, NO_RUN)


@helper
def first_timed_slot(board: Board, run: Record) -> int:
    """The slot of the run's first sub-lot that takes any time, for which the machine is set up; else of its last."""
    slots, turn = board.sheet.slots, 0
    while turn < run.stop - run.first - 1 and slots[run.slot + slots[run.slot + turn].in_turn].time == 0:
        turn += 1
    return int(run.slot + slots[run.slot + turn].in_turn)
