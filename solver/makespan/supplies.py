"""What steps take from other lots, as arcs: units are handed out in the order of the sub-lots."""

from __future__ import annotations

import numpy as np

from solver.model.plan import Ints
from solver.rules.shop import NONE, Shop


def supply_arcs(shop: Shop, job_lot: Ints, job_last: Ints, sizes: Ints, takers: Ints, step: Ints, job: Ints) -> Ints:
    """Rows of a supplier, a taker and a lag. `takers` are operations, and index `step` and `job`."""
    rows: list[tuple[int, int, int]] = []
    takers = takers[np.argsort(step[takers], kind="stable")]
    steps, taken = step[takers], -np.asarray(shop.lots["stock"])
    for taking_step, lot, per_unit, lag in shop.links.tolist():
        first, stop = np.searchsorted(job_lot, (lot, lot + 1))
        suppliers, made = job_last[first:stop].tolist(), np.cumsum(sizes[first:stop])
        for taker in takers[slice(*np.searchsorted(steps, (taking_step, taking_step + 1)))].tolist():
            wanted = suppliers
            if per_unit != NONE:
                before = taken[lot]
                taken[lot] += per_unit * sizes[job[taker]]
                low, high = np.searchsorted(made, (before + 1e-9, taken[lot] - 1e-9))
                wanted = suppliers[low : high + 1] if taken[lot] > 1e-9 else []
            rows += [(supplier, taker, lag) for supplier in wanted]
    return np.array(rows, np.int64).reshape(-1, 3)
