"""Which operations of a plan share a load.

A load's first operation carries it: its setup, its people, its resources, its fixture and its run cost.
"""

from __future__ import annotations

import numpy as np

from solver.model.plan import Ints, Plan
from solver.model.problem import Problem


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


def running_load_times(problem: Problem) -> dict[int, int]:
    """For each machine on which a load is running: the working time that it has left, which is its longest."""
    times: dict[int, int] = {}
    for step in (step for lot in problem.lots for step in lot.route):
        for running in step.running:
            option = next(each for each in step.options if each.machine == running.machine)
            left = option.duration(running.quantity) if running.remaining_time is None else running.remaining_time
            if option.load_share and left:
                times[option.machine] = max(times.get(option.machine, 0), left)
    return times
