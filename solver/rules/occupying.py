"""Which resources and copies of its fixture a timed run holds, and when."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.rules.board import Board
from solver.rules.fixtures import held_from
from solver.rules.holds import hold
from solver.rules.resources import hold_resources
from solver.rules.shop import NEVER, NONE
from solver.rules.staffing import watch_people
from solver.rules.transfers import end_of
from solver.rules.working_time import start_before


@helper
def hold_run(board: Board, index: int, share: float, start: int, end: int) -> None:
    """For a stretch of its running. `share` is 1, or 0 to watch."""
    run = board.sheet.runs[index]
    pool = board.shop.steps[run.step].pool
    hold_resources(board, index, board.shop.phases[board.shop.options[run.option].run_phase], share, start, end)
    if pool != NONE and board.shop.machines[run.machine].unlimited:
        hold(board, index, pool, share, start, end)


@helper
def occupy(board: Board, index: int) -> None:
    """Enter the holds of a run that is timed. If it is contested, it watches all the time that it may have waited.

    `place` has entered its people's stints already, and all its holds if its sub-lots run side by side.
    """
    shop, run, slots = board.shop, board.sheet.runs[index], board.sheet.slots
    step, option, is_serial = shop.steps[run.step], shop.options[run.option], not shop.machines[run.machine].unlimited
    if run.length == 0 or run.rides:
        return
    since = board.sheet.runs[run.previous].free if is_serial else NEVER
    if run.setup:
        hold_resources(board, index, shop.phases[option.setup_phase], 1.0, run.setup_start, run.setup_end)
    if step.pool != NONE and is_serial:
        hold(board, index, step.pool, 1.0, held_from(board, run), run.free)
    start = end = NONE
    for turn in range(run.stop - run.first):
        sublot = slots[run.slot + turn].in_turn
        slot = slots[run.slot + sublot]
        if not is_serial:
            since = min(since, slot.arrival)
        elif slot.time and slot.start >= end and shop.phases[option.run_phase].need_count:
            if slot.start != end:
                if start != NONE:
                    hold_run(board, index, 1.0, start, end)
                start = slot.start
            end = end_of(board, run, run.first + sublot)
    if start != NONE:
        hold_run(board, index, 1.0, start, end)
    if run.is_contested:
        hold_run(board, index, 0.0, since, run.end)
        if run.has_seats:
            watch_people(board, index)
        if run.setup:
            hold_resources(board, index, shop.phases[option.setup_phase], 0.0, since, run.end)
        if step.pool != NONE and is_serial:
            hold(board, index, step.pool, 0.0, since, run.end)


@helper
def setup_span(board: Board, run: Record) -> tuple[int, int]:
    """The start and the end of a timed run's setup. Where nothing else is needed, it ends as the run starts."""
    if run.setup and (board.shop.options[run.option].has_resources or run.has_seats):
        return run.setup_start, run.setup_end
    return start_before(board.shop.calendars, run.calendar, run.start, run.setup), run.start
