"""Finds the time for one stretch of work, a setup or a sub-lot's run, once its machine and its parts are there."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.rules.board import Board
from solver.rules.causes import CALENDAR, hold_up
from solver.rules.fixtures import await_copy
from solver.rules.holds import release_since
from solver.rules.resources import await_resources
from solver.rules.roster import follow_roster
from solver.rules.shop import NONE
from solver.rules.staffing import staff
from solver.rules.working_time import unbroken_from, work_from


@helper
def fit(board: Board, index: int, phase: Record, start: Record, heeds_needs: bool) -> int:
    """Move `start` to the first instant at which its work is open and has all that it needs. Gives the end."""
    calendars, run, mark = board.shop.calendars, board.sheet.runs[index], board.holds.first[index] + 0
    is_unlimited, staffed = board.shop.machines[run.machine].unlimited, run.staffed + 0
    while True:
        if not start.may_pause:
            unbroken = unbroken_from(calendars, phase.calendar, start.instant, start.length)
            start.instant = work_from(calendars, phase.calendar, start.instant, 1)[0]
            hold_up(board, start, unbroken, CALENDAR, NONE, start.behind)
        if heeds_needs and run.has_seats and phase.seat_count:
            end = follow_roster(board, index, phase, start) if run.crew < 0 else NONE
            end = staff(board, index, phase, start) if end == NONE else end
        else:
            start.instant, end, _ = work_from(calendars, phase.calendar, start.instant, start.length)
        if not heeds_needs or not (
            end == NONE
            or (phase.need_count > 0 and await_resources(board, index, phase, start, end))
            or (is_unlimited and await_copy(board, index, start, end))
        ):
            return end
        release_since(board, index, mark)
        run.staffed = staffed
