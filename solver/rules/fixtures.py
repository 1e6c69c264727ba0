"""A machine holds a copy of a fixture from the setup that mounts it to the end of its last run with it.

Each run holds its part of that span. One that finds the copy gone in between mounts it again.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.model.problem import NO_FIXTURE
from solver.rules.board import Board
from solver.rules.holds import blocked_until
from solver.rules.setups import setup_time
from solver.rules.shop import NONE


@inline
def remounting_time(board: Board, run: Record) -> int:
    usual = board.shop.options[run.option].setup_time
    return setup_time(board.shop.changeovers, board.shop.machines[run.machine], NO_FIXTURE, run.fixture, usual)


@helper
def held_from(board: Board, run: Record) -> int:
    before = board.sheet.runs[run.previous]
    is_kept = run.setup == 0 and before.mounted == run.fixture and remounting_time(board, run) > 0
    return int(before.free if is_kept else run.setup_start)


@helper
def copy_free_from(board: Board, index: int, start: int, end: int) -> int:
    """NONE if the run can have a copy all through the span; else the next start worth trying."""
    run = board.sheet.runs[index]
    pool = board.shop.steps[run.step].pool
    until = NONE if pool == NONE else blocked_until(board, board.position[index], pool, 1.0, start, end)
    run.is_contested |= until != NONE
    return until
