"""A sub-lot is at its next step once its transfer time has passed. That is clock time, and it holds nothing."""

from __future__ import annotations

from typing import TypeVar

from solver.kernels.jit import Record, inline
from solver.model.plan import Ints
from solver.rules.board import Board

Instants = TypeVar("Instants", int, Ints)


def arrivals_after(steps: Record, ends: Instants) -> Instants:
    """When sub-lots that end these steps at these instants are at their next steps."""
    arrivals: Instants = ends + steps["transfer_time"]
    return arrivals


def ends_before(steps: Record, arrivals: Instants) -> Instants:
    """When sub-lots end these steps, to be at their next steps at these instants."""
    ends: Instants = arrivals - steps["transfer_time"]
    return ends


arrival_after, end_before = inline(arrivals_after), inline(ends_before)
"""The same two for one step, in a kernel."""


@inline
def end_of(board: Board, run: Record, sublot: int) -> int:
    """When one of a timed run's sub-lots ends. Sub-lots count within their lot."""
    return end_before(board.shop.steps[run.step], board.sheet.slots[run.slot + run.stride + sublot - run.first].arrival)
