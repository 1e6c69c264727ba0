"""A pinned or frozen run starts no earlier than it is told, and breaks the rule if it starts later."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.model.problem import HOUR
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import PIN, hold_up
from solver.rules.shop import NONE


@helper
def exact_start(board: Board, run: Record) -> int:
    """When the run must start, or NONE. A pin binds the run of its step's first sub-lot, and outranks a freeze."""
    step = board.shop.steps[run.step]
    is_first = run.first <= board.sheet.stages[run.step].waiting + step.latecomers < run.stop
    return int(step.pinned_start if step.pinned_start != NONE and is_first else run.frozen_at)


@inline
def await_pin(board: Board, run: Record, first: int) -> None:
    """Raise the run's entries of `board.ready`, which stand from `first` on."""
    until = max(exact_start(board, run), NONE if run.is_running else board.shop.steps[run.step].pinned_start)
    for sublot in range((run.stop - run.first) * (until != NONE)):
        hold_up(board, board.ready[first + sublot], until, PIN, NONE, NO_RUN)


@inline
def missed_by(board: Board, run: Record) -> int:
    """The violation of a timed run that does not start when it must."""
    exact, slots = exact_start(board, run), board.sheet.slots
    start = min(run.start, slots[run.slot + slots[run.slot].in_turn].start)
    return int(0 if exact in (NONE, start) else start - exact + HOUR)
