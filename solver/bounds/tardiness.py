"""The tardiness that comes from more work being due than machines can do.

A pool's work is taken as a fluid, each drop of which is late if it is done after its lot's due instant, less the
rest of the route. Where all drops cost alike, due-date order is best. Unequal costs are cut into layers of equal ones.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.bounds.needs import pooled_work
from solver.bounds.pools import Pool
from solver.kernels.jit import Records
from solver.kernels.shop import Shop
from solver.model.plan import Ints

Floats = NDArray[np.float64]

_MOST_POOLS = 20
_MOST_LAYERS = 32


def crowding_bound(shop: Shop, needs: Records, lot_bounds: Records, pools: list[Pool]) -> float:
    """On all lots' earliness, tardiness and transfers."""
    lots = shop.lots
    rate = lots["tardiness_rate"] * lots["quantity"]
    # The lateness of a lot's very first unit is certain. Only what comes on top of it is left to the pools.
    due = np.where(rate > 0, np.maximum(lots["due"], needs["end"][lots["first_step"] + lots["step_count"] - 1]), 0)
    certain = rate * (due - lots["due"]) + lots["min_count"] * lots["transfer_price"]
    best = 0.0
    for pool in pools[:_MOST_POOLS]:
        steps = pool.steps[(rate[shop.steps["lot"][pool.steps]] > 0) & (needs["even_work"][pool.steps] > 0)]
        if not len(steps):
            continue
        lot, firsts = np.unique(shop.steps["lot"][steps], return_index=True)
        work = np.add.reduceat(needs["even_work"][steps], firsts)
        latest = due[lot] - np.minimum.reduceat(needs["tail"][steps], firsts)
        heads = pooled_work(shop, pool.machines, needs["head"][steps[firsts]])
        late = _fluid_tardiness(heads, work, pooled_work(shop, pool.machines, latest), rate[lot] / work)
        others = lot_bounds["cost"].sum() - lot_bounds["cost"][lot].sum()
        best = max(best, float(late / len(pool.machines) + certain[lot].sum() + others))
    return best


def _fluid_tardiness(heads: Ints, work: Floats, due: Ints, price: Floats) -> float:
    """Times are the pool's working time. `price` is for a millisecond of work being a millisecond late."""
    order = np.argsort(due)
    levels = np.unique(price)
    levels = levels[np.linspace(0, len(levels) - 1, min(len(levels), _MOST_LAYERS)).astype(int)]
    in_layer = price[order] >= levels[:, None]
    layer_work = in_layer * work[order]
    starts = np.where(in_layer, heads[order], heads.max()).min(axis=1, keepdims=True)
    last_late = np.maximum(starts - due[order] + np.cumsum(layer_work, axis=1), 0)
    late_work = np.minimum(layer_work, last_late)
    return float((late_work * (last_late - late_work / 2)).sum(axis=1) @ np.diff(levels, prepend=0))
