"""The tardiness that comes from more work being due than machines, resources, people or materials can serve.

The work or the material is taken as a fluid, each drop of which is late if it comes after its lot's due instant, less
the rest of the route. Where all drops cost alike, due-date order is best. Unequal costs are cut into layers of equal
ones.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from solver.bounds.materials import Inflow
from solver.bounds.pools import Pool
from solver.bounds.relaxation import Floats, Relaxation, last_steps, pooled_work
from solver.bounds.takes import Takes
from solver.bounds.workloads import Workload
from solver.kernels.jit import Records
from solver.model.plan import Ints

_MOST_POOLS = 20
_MOST_LAYERS = 32


def certain_costs(shop: Relaxation) -> tuple[Floats, Ints, Floats]:
    """By part: its tardiness rate, the instant from which more lateness counts, and what it costs even without that.

    The lateness of its very first unit is certain. Only what comes on top of it is left to the crowding.
    A lot is at least as late as its units are on average, so its cost of delay counts as theirs.
    """
    parts = shop.parts
    rate = parts["tardiness_rate"] * parts["quantity"] + parts["delay_rate"]
    end = shop.steps["end"][last_steps(shop)]
    due = np.where(rate > 0, np.maximum(parts["due"], end), 0)
    return rate, due, rate * (due - parts["due"]) + parts["late_fee"] * (end > parts["due"]) + parts["flow_cost"]


def crowding_bound(shop: Relaxation, pools: list[Pool], workloads: list[Workload], takes: Takes) -> float:
    """On all parts' earliness, tardiness, holding and transfers."""
    crowd = _Crowd(shop)
    for pool in pools[:_MOST_POOLS]:
        until = partial(pooled_work, shop, pool.machines)
        crowd.at_work(pool.steps, shop.steps["even_work"][pool.steps], until, len(pool.machines))
    for hours, steps, work in workloads:
        crowd.at_work(steps, work, hours.until, hours.size)
    for material in heapq.nlargest(_MOST_POOLS, takes.of, takes.last_needed):
        crowd.at_material(takes.of[material], takes.inflows[material])
    return crowd.bound


class _Crowd:
    """`bound` is the best that any one thing shows for which the parts compete."""

    def __init__(self, shop: Relaxation) -> None:
        self._steps, self._parts, self.bound = shop.steps, shop.parts, 0.0
        self._rate, self._due, self._certain = certain_costs(shop)

    def at_work(self, steps: Ints, work: Floats, until: Callable[[Ints], Any], size: float) -> None:
        """`until` gives the working time that there is up to each instant, of which `size` passes at most at once."""
        counts = (self._rate[self._steps["part"][steps]] > 0) & (work > 0)
        if not counts.any():
            return
        steps = steps[counts]
        part, firsts = np.unique(self._steps["part"][steps], return_index=True)
        work = np.add.reduceat(work[counts], firsts)
        due = until(self._due[part] - np.minimum.reduceat(self._steps["tail"][steps], firsts))
        order = np.argsort(due)
        layer_work, prices = _layers(work[order], self._rate[part][order])
        heads = until(self._steps["head"][steps[firsts]])
        starts = np.where(layer_work > 0, heads[order], heads.max()).min(axis=1, keepdims=True)
        last_late = np.maximum(starts - due[order] + np.cumsum(layer_work, axis=1), 0)
        late_work = np.minimum(layer_work, last_late)
        self._offer(part, (late_work * (last_late - late_work / 2)).sum(axis=1) @ prices / size)

    def at_material(self, takes: Records, inflow: Inflow) -> None:
        takes = takes[self._rate[self._steps["part"][takes["step"]]] > 0]
        if not len(takes):
            return
        steps = self._steps[takes["step"]]
        part, firsts = np.unique(steps["part"], return_index=True)
        quantity = np.add.reduceat(takes["per_unit"], firsts) * self._parts["quantity"][part]
        due = self._due[part] - np.minimum.reduceat(steps["run_time"] + steps["tail"], firsts)
        order = np.argsort(due)
        layer_quantity, prices = _layers(quantity[order], self._rate[part][order])
        taken = np.cumsum(layer_quantity, axis=1)
        self._offer(part, inflow.lateness(taken - layer_quantity, taken, due[order]).sum(axis=1) @ prices)

    def _offer(self, part: Ints, tardiness: float) -> None:
        """These parts pay so much beyond their certain cost, and the others what they would alone."""
        alone = self._parts["cost"]
        self.bound = max(self.bound, float(tardiness + self._certain[part].sum() + alone.sum() - alone[part].sum()))


def _layers(amount: Floats, rate: Floats) -> tuple[Floats, Floats]:
    """A row for each layer, of the amounts that are in it; and what a drop of each layer pays for being late."""
    price = rate / amount
    levels = np.unique(price)
    levels = levels[np.linspace(0, len(levels) - 1, min(len(levels), _MOST_LAYERS)).astype(int)]
    return (price >= levels[:, None]) * amount, np.diff(levels, prepend=0)
