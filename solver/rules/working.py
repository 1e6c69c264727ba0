"""Finds the time for one stretch of work, a setup or a sub-lot's run, once its machine and its parts are there."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.rules.board import Board
from solver.rules.causes import CALENDAR, hold_up
from solver.rules.fixtures import await_copy
from solver.rules.resources import await_resources
from solver.rules.shop import NONE
from solver.rules.working_time import unbroken_from, work_from


@helper
def fit(board: Board, index: int, phase: Record, start: Record, may_pause: bool, heeds_needs: bool) -> int:
    """Move `start` to the first instant at which its work is open and has all that it needs. Gives the end."""
    calendars, is_unlimited = board.shop.calendars, board.shop.machines[board.sheet.runs[index].machine].unlimited
    while True:
        if not may_pause:
            unbroken = unbroken_from(calendars, phase.calendar, start.instant, start.length)
            start.instant = work_from(calendars, phase.calendar, start.instant, 1)[0]
            hold_up(board, start, unbroken, CALENDAR, NONE, start.behind)
        start.instant, end, _ = work_from(calendars, phase.calendar, start.instant, start.length)
        if not heeds_needs or not (
            await_resources(board, index, phase, start, end) or (is_unlimited and await_copy(board, index, start, end))
        ):
            return end
