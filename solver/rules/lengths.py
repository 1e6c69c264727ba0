"""How long a run is, and how a portion is cut."""

from __future__ import annotations

from solver.kernels.jit import Record, Records, helper, inline
from solver.model.problem import round_time

FULL = 1 + 5e-10
"""The share of a load's room that may be taken: shares are floats."""
_round_time = inline(round_time)


@inline
def run_time(option: Record, quantity: int) -> int:
    batches = (quantity + option.batch_size - 1) // option.batch_size if option.batch_size else 1
    return _round_time(batches * option.fixed_time + quantity * option.unit_time)


@helper
def time_in_loads(option: Record, sublots: Records, first: int, stop: int) -> int:
    """How long these sub-lots take on a machine that works in loads, if they have its loads to themselves."""
    total, longest, filled = 0, 0, 0.0
    for sublot in range(first, stop):
        filled += sublots[sublot].size * option.load_share
        if filled > FULL:
            total, longest, filled = total + longest, 0, sublots[sublot].size * option.load_share
        longest = max(longest, run_time(option, sublots[sublot].size))
    return total + longest


@inline
def sublot_size(lot: Record, quantity: int, count: int, sublot: int) -> int:
    """The compiled twin of `Lot.sizes`, for one sub-lot, counted from 0."""
    containers: int = (quantity + lot.container - 1) // lot.container if lot.container > 1 else quantity
    size = containers // count
    rest = containers - size * count
    size += (sublot >= count - rest) if lot.balanced else rest * (sublot == count - 1)
    return int(size * lot.container - (containers * lot.container - quantity) * (sublot == count - 1))
