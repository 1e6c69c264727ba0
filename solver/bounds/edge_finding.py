"""Raises a bound on the makespan by refuting it: Carlier and Pinson's edge finding, on one sub-lot of each lot.

If everything must end by a deadline, some operations can only follow others on their machine. That lengthens their
heads, and so those of their routes; tails likewise. A deadline is refuted when a set of operations no longer fits.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.bounds.pools import Pool
from solver.bounds.relaxation import Relaxation, last_steps
from solver.kernels.jit import helper, kernel
from solver.kernels.reference import refer
from solver.model.plan import Ints
from solver.rules.shop import NEVER

_MOST_PAIRS = 30_000  # of operations that share a machine; one round takes a time in proportion
_MOST_ROUNDS = 30
_MOST_TRIES = 12


class _Windows(NamedTuple):
    margins: Ints
    """Two rows by step: the heads and the tails."""
    lengths: Ints
    lags: Ints
    """By step: the transfer time to the next, or -1 at the end of a route."""
    steps: Ints
    """Machine by machine."""
    edges: Ints
    raised: Ints
    """Working memory by place in `steps`, as is `ends`."""
    ends: Ints


def first_unrefuted(shop: Relaxation, pools: list[Pool], known: int, grid: int) -> int:
    """A bound of at least `known`, given that the shortest makespan is a multiple of `grid`."""
    needs = shop.steps
    takes_machine = (needs["run_time"] > 0) & ~needs["in_loads"]
    groups = [pool.steps[takes_machine[pool.steps]] for pool in pools if len(pool.machines) == 1]
    if not 0 < sum(len(group) ** 2 for group in groups) <= _MOST_PAIRS:
        return known
    lags = shop.steps["transfer_time"].copy()
    lags[last_steps(shop)] = -1
    steps, margins = np.concatenate(groups), np.stack((needs["head"], needs["tail"]))
    edges = np.cumsum([0, *map(len, groups)])
    windows = _Windows(margins, needs["run_time"].copy(), lags, steps, edges, *np.empty((2, len(steps)), np.int64))
    low, high = known // grid, known // grid * 5 // 4 + 1
    for attempt in range(_MOST_TRIES):
        deadline = (low + high) // 2 if attempt else low
        if _is_refuted(windows._replace(margins=margins.copy()), deadline * grid):
            low = deadline + 1
        else:
            high = deadline
        if low >= high:
            break
    return low * grid


@kernel
def _is_refuted(whole: _Windows, deadline: int) -> bool:
    windows = refer(whole)
    for _ in range(_MOST_ROUNDS):
        changes = 0
        for side in range(2):
            for machine in range(len(whole.edges) - 1):
                steps = whole.steps[windows.edges[machine] : windows.edges[machine + 1]]
                heads, tails = whole.margins[side], whole.margins[1 - side]
                _sort_by_head(steps, heads)
                for place in range(len(steps)):
                    windows.raised[place] = heads[steps[place]]
                for place in range(len(steps)):
                    if not _find_edges(windows, steps, heads, tails, steps[place], deadline):
                        return True
                for place in range(len(steps)):
                    changes += windows.raised[place] > heads[steps[place]]
                    heads[steps[place]] = windows.raised[place]
            if not _follow_routes(whole.margins[0], whole.margins[1], whole.lengths, whole.lags, deadline):
                return True
        if not changes:
            break
    return False


@helper
def _sort_by_head(steps: Ints, heads: Ints) -> None:
    for index in range(1, len(steps)):
        while index and heads[steps[index - 1]] > heads[steps[index]]:
            steps[index - 1], steps[index] = steps[index], steps[index - 1]
            index -= 1


@helper
def _find_edges(windows: _Windows, steps: Ints, heads: Ints, tails: Ints, pivot: int, deadline: int) -> bool:
    """Raise the heads of steps that must follow those due no later than the pivot. False if these do not fit."""
    lengths, due = windows.lengths, deadline - tails[pivot]
    work, end, earlier_end = 0, -NEVER, -NEVER
    for place in range(len(steps) - 1, -1, -1):
        if tails[steps[place]] >= tails[pivot]:
            work += lengths[steps[place]]
            end = max(end, heads[steps[place]] + work)
        windows.ends[place] = end
    for place in range(len(steps)):
        step, head = steps[place], windows.raised[place]
        if step != pivot and heads[step] + lengths[step] + lengths[pivot] > due:
            head = max(head, heads[pivot] + lengths[pivot])
        if tails[step] >= tails[pivot]:
            earlier_end = max(earlier_end, heads[step] + work)
            work -= lengths[step]
        elif earlier_end + lengths[step] > due:
            head = max(head, end)
        elif heads[step] + work + lengths[step] > due:
            head = max(head, windows.ends[place])
        windows.raised[place] = head
    return bool(end <= due)


@helper
def _follow_routes(heads: Ints, tails: Ints, lengths: Ints, lags: Ints, deadline: int) -> bool:
    """Pass heads on along the routes and tails back. False if a step no longer fits between its own."""
    for step in range(len(lags)):
        if lags[step] >= 0:
            heads[step + 1] = max(heads[step + 1], heads[step] + lengths[step] + lags[step])
    for step in range(len(lags) - 1, -1, -1):
        if lags[step] >= 0:
            tails[step] = max(tails[step], tails[step + 1] + lengths[step + 1] + lags[step])
        if heads[step] + lengths[step] + tails[step] > deadline:
            return False
    return True
