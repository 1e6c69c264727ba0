"""A setup or a run holds the resources that it needs from its start to its end, pauses included."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.rules.board import Board
from solver.rules.causes import RESOURCE
from solver.rules.holds import await_pool, hold


@helper
def await_resources(board: Board, index: int, phase: Record, start: Record, end: int) -> bool:
    """False if the phase has all its resources from `start` to `end`. Else that is raised to the next worth trying."""
    for each in range(phase.first_need, phase.first_need + phase.need_count):
        need = board.shop.needs[each]
        if await_pool(board, index, need.pool, need.amount, start, end, RESOURCE):
            return True
    return False


@helper
def hold_resources(board: Board, index: int, phase: Record, share: float, start: int, end: int) -> None:
    """`share` is 1, or 0 to watch them."""
    for each in range(phase.first_need, phase.first_need + phase.need_count):
        need = board.shop.needs[each]
        hold(board, index, need.pool, share * need.amount, start, end)
