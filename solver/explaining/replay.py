"""The kernel that lays a finished plan on a board, and places some of its runs again, one at a time."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Records, helper, inline, kernel
from solver.kernels.reference import refer
from solver.model.plan import Ints
from solver.rules.board import Board
from solver.rules.deriving import arrange, derive
from solver.rules.holds import lift, release, restore
from solver.rules.occupying import hold_run, occupy
from solver.rules.placing import place
from solver.rules.shop import NONE
from solver.rules.staffing import assign
from solver.rules.transfers import arrival_after
from solver.rules.working_time import start_before

TIMES = np.dtype([(name, "i8") for name in ("setup", "setup_start", "setup_end", "start", "end")])
QUESTION = np.dtype(
    [
        ("run", "i8"),
        ("waits", "i8"),  # the entries of `Board.waits` that are in use once it is answered
    ]
)


class Replay(NamedTuple):
    """Each run is one operation. It has its step, machine, sub-lot, neighbours and position on the board already."""

    board: Board
    counts: Ints
    """By lot: its sub-lots."""
    times: Records
    """By run: as the plan has them."""
    staff: Records
    """Records of `STAFF`, with a run in place of each operation."""
    questions: Records


@kernel
def replay(fields: Replay, first: int, stop: int, is_laid: bool) -> int:
    """Answers the questions from `first` on, until the log of waits is full. Gives the first that is still open."""
    state = refer(fields)
    board, tally = state.board, state.board.memory.tally[0]
    if not is_laid:
        _lay(state, len(fields.counts), len(fields.board.order) - 1, len(fields.staff))
    tally.waits = 0
    for number in range(first, stop):
        question = state.questions[number]
        holds = lift(board, question.run)
        is_logged = _ask(board, question.run, state.times[question.run].start)
        restore(board, question.run, holds)
        _put_back(state, question.run)
        question.waits = tally.waits
        if not is_logged:
            return number
    return stop


@inline
def _ask(board: Board, index: int, planned: int) -> bool:
    """Logs what the run waits for. False if the log has no room for all of that.

    A sub-lot may fit into a gap that was too short for all those that run with it. So where the run could start sooner,
    it is also tried a moment before its planned start. What stands in its way then is to blame for the time between.
    """
    run, tally = board.sheet.runs[index], board.memory.tally[0]
    for is_second in range(2):
        first = tally.waits + 0
        run.floor = start_before(board.shop.calendars, run.calendar, planned, 1) if is_second else 0
        place(board, index)
        release(board, index)
        if tally.waits == tally.most_waits:
            return False
        for number in range(first, tally.waits):
            board.waits[number].until = min(board.waits[number].until, run.start)
        if run.start >= planned:
            break
        tally.waits = first if is_second else tally.waits
    return True


@inline
def _lay(state: Replay, lots: int, operations: int, stints: int) -> None:
    board, shop = state.board, state.board.shop
    for lot in range(lots):
        arrange(board, lot, state.counts[lot])
    for position in range(operations):
        index = board.order[position]
        run = board.sheet.runs[index]
        while run.option == NONE or shop.options[run.option].machine != run.machine:
            run.option = shop.steps[run.step].first_option if run.option == NONE else run.option + 1
        is_rider = run.joins
        derive(board, index)
        run.is_plain, run.rides = False, is_rider  # Only the way by all the rules keeps a log.
        _put_back(state, index)
        occupy(board, index)
        if run.length and shop.machines[run.machine].unlimited:
            hold_run(board, index, 1.0, run.start, run.end)
    for number in range(stints):
        stint = state.staff[number]
        run = board.sheet.runs[stint.operation]
        option = shop.options[run.option]
        seat = shop.phases[option.run_phase if stint.is_run else option.setup_phase].first_seat + 0
        while shop.seats[seat].skill != stint.skill:
            seat += 1
        assign(board, stint.operation, run.slot, seat, stint.person, stint.start, stint.end)


@helper
def _put_back(state: Replay, index: int) -> None:
    """Gives the run the plan's times."""
    sheet, run, times = state.board.sheet, state.board.sheet.runs[index], state.times[index]
    run.setup, run.setup_start, run.setup_end = times.setup, times.setup_start, times.setup_end
    run.start, run.end, run.free, run.mounted, run.riders = times.start, times.end, times.end, run.fixture, 0
    run.usual_setup = state.board.shop.options[run.option].setup_time
    sheet.slots[run.slot].start = times.start
    sheet.slots[run.slot + run.stride].arrival = arrival_after(state.board.shop.steps[run.step], times.end)
