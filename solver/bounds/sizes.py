"""What holds for every allowed split of a portion."""

from __future__ import annotations

from typing import NamedTuple

from solver.model.problem import Lot
from solver.model.splits import Portion, allowed_counts, free_size_limits, size_range


class Sizes(NamedTuple):
    quantity: int
    fewest: int
    """Sub-lots, as is `most`."""
    most: int
    smallest: int
    """No sub-lot is smaller, and none is larger than `largest`."""
    largest: int
    large: int
    """Some sub-lot is at least so large."""


def sizes_of(lot: Lot, portion: Portion) -> Sizes:
    quantity, counts = portion.quantity, allowed_counts(lot, portion)
    fewest, most = counts[0], counts[-1]
    if most == 1:
        return Sizes(quantity, 1, 1, quantity, quantity, quantity)
    if lot.sublot_sizes:
        return Sizes(quantity, most, most, min(lot.sublot_sizes), max(lot.sublot_sizes), max(lot.sublot_sizes))
    least, greatest = free_size_limits(lot, portion, most)
    if lot.split_rule == "free":
        smallest = max(least, quantity % lot.container_size or lot.container_size, quantity - (most - 1) * greatest)
    else:
        smallest = size_range(lot, quantity, most)[0]
    largest = min(greatest, quantity - (fewest - 1) * smallest)
    return Sizes(quantity, fewest, most, smallest, largest, -(-quantity // most))
