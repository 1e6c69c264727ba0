"""The least run time of each step, whatever the split and the machine, and what that costs.

A load lasts as long as its longest run. So its time covers each run's own length times that run's share of its room,
and this is all that a run in a load counts for.
"""

from __future__ import annotations

import numpy as np

from solver.bounds.loads import least_loads
from solver.bounds.relaxation import Floats, Relaxation


def fill_work(shop: Relaxation) -> Floats:
    """Returns each option's work if it did the whole part. A run may be rounded down by half a millisecond."""
    steps, options = shop.steps, shop.options
    owner = np.repeat(steps["part"], steps["option_count"])
    quantity, smallest, largest = (shop.parts[name][owner] for name in ("quantity", "smallest", "largest"))
    unit_time, fixed_time, batch = options["unit_time"], options["fixed_time"], options["batch_size"]
    rounding = 0.5 * ((unit_time != np.floor(unit_time)) | (fixed_time != np.floor(fixed_time)))
    if (in_loads := options["in_loads"] > 0).any():
        by_room = options["load_share"] * np.floor(fixed_time + smallest * unit_time + 0.5)
        unit_time, fixed_time, rounding = (
            np.where(in_loads, by_room, unit_time),
            fixed_time * ~in_loads,
            rounding * ~in_loads,
        )
    fixed = fixed_time - rounding
    by_batch = np.where(batch > 0, fixed_time / np.maximum(batch, 1) - rounding / smallest, -np.inf)
    even = quantity * np.maximum(unit_time + np.maximum(np.minimum(fixed / smallest, fixed / largest), by_batch), 0)
    first, parts = steps["first_option"], shop.parts[steps["part"]]
    fixed = np.minimum.reduceat(fixed, first)
    work = parts["quantity"] * np.minimum.reduceat(unit_time, first)
    work += np.minimum(parts["fewest"] * fixed, parts["most"] * fixed)
    steps["even_work"] = np.minimum.reduceat(even, first)
    work = np.maximum(work, steps["even_work"])
    whole = np.floor(work * (1 - 1e-15) + 0.5).astype(np.int64)
    whole = np.maximum(np.maximum(whole, steps["run_time"]), steps["takes_time"])
    # A share of a load need not be a whole number of milliseconds, and the room has the tolerance of the rule.
    steps["work"] = np.where(steps["in_loads"], (work * (1 - 2e-9)).astype(np.int64), whole)
    return np.asarray(even)


def run_cost(shop: Relaxation, option_work: Floats) -> float:
    rate, first = shop.machines["run_rate"][shop.options["machine"]], shop.steps["first_option"]
    lowest_rate = np.minimum.reduceat(rate, first)
    cost = np.maximum(np.minimum.reduceat(rate * option_work, first), lowest_rate * shop.steps["work"])
    if not (loads := least_loads(shop, np.arange(len(first)))):
        return float(cost.sum())
    whole_loads = np.minimum.reduceat(lowest_rate[loads.steps], loads.firsts) * loads.time
    return float(cost.sum() + np.maximum(whole_loads - np.add.reduceat(cost[loads.steps], loads.firsts), 0).sum())
