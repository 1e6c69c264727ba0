"""Which operations of a plan share a load.

A load's first operation carries it: its setup, its people, its resources, its fixture and its run cost.
"""

from __future__ import annotations

import numpy as np

from solver.model.plan import Ints, Plan


def carriers(plan: Plan) -> Ints:
    """For each operation: the first operation of its load, or itself if it is in none."""
    carrier = np.arange(len(plan.start))
    if plan.load is not None:
        members = np.flatnonzero(plan.load)
        members = members[np.lexsort((plan.load[members], plan.machine[members]))]
        is_first = (np.diff(plan.machine[members], prepend=-1) != 0) | (np.diff(plan.load[members], prepend=0) != 0)
        carrier[members] = members[is_first][np.cumsum(is_first) - 1]
    return carrier


def longest_in_load(carrier: Ints, lengths: Ints) -> Ints:
    """For each operation: the greatest of these lengths in its load, or its own if it is in none."""
    longest = lengths.copy()
    np.maximum.at(longest, carrier, lengths)
    return longest[carrier]
