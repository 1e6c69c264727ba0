"""A sub-lot is at its next step once its transfer time has passed. That is clock time, and it holds nothing."""

from __future__ import annotations

from solver.kernels.jit import Record, inline
from solver.rules.board import Board
from solver.rules.shop import Numbers


def arrivals_after(steps: Record, ends: Numbers) -> Numbers:
    """When sub-lots that end these steps at these instants are at their next steps."""
    arrivals: Numbers = ends + steps["transfer_time"]
    return arrivals


def ends_before(steps: Record, arrivals: Numbers) -> Numbers:
    """When sub-lots end these steps, to be at their next steps at these instants."""
    ends: Numbers = arrivals - steps["transfer_time"]
    return ends


arrival_after, end_before = inline(arrivals_after), inline(ends_before)
"""The same two for one step, in a kernel."""


@inline
def end_of(board: Board, run: Record, sublot: int) -> int:
    """When one of a timed run's sub-lots ends. Sub-lots count within their lot."""
    arrival = board.sheet.slots[run.slot + run.stride + sublot - run.first].arrival
    return int(end_before(board.shop.steps[run.step], arrival))
