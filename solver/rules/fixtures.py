"""A machine holds a copy of a fixture from the setup that mounts it to the end of its last run with it.

Each run holds its part of that span. One that finds the copy gone in between mounts it again.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.model.problem import NO_FIXTURE
from solver.rules.board import Board
from solver.rules.causes import FIXTURE
from solver.rules.holds import await_pool
from solver.rules.setups import setup_time
from solver.rules.shop import NONE


@helper
def remounting_time(board: Board, run: Record) -> int:
    """How long it would take to mount the run's fixture again, if its machine has that mounted already; else 0."""
    if run.setup or board.sheet.runs[run.previous].mounted != run.fixture:
        return 0
    shop = board.shop
    return setup_time(shop.changeovers, shop.machines[run.machine], NO_FIXTURE, run.fixture, run.usual_setup)


@helper
def held_from(board: Board, run: Record) -> int:
    return int(board.sheet.runs[run.previous].free if remounting_time(board, run) else run.setup_start)


@helper
def await_copy(board: Board, index: int, start: Record, end: int) -> bool:
    """False if the run can have a copy from `start` to `end`. Else that is raised to the next worth trying."""
    pool = board.shop.steps[board.sheet.runs[index].step].pool
    return pool != NONE and await_pool(board, index, pool, 1.0, start, end, FIXTURE)
