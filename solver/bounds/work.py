"""The least run time of each step, whatever the split and the machine, and what that costs and takes."""

from __future__ import annotations

import numpy as np

from solver.bounds.relaxation import Floats, Relaxation, ranges
from solver.rules.shop import Shop


def fill_work(shop: Relaxation) -> Floats:
    """Returns each option's work if it did the whole part. A run may be rounded down by half a millisecond."""
    steps, options = shop.steps, shop.options
    owner = np.repeat(steps["part"], steps["option_count"])
    quantity, smallest, largest = (shop.parts[name][owner] for name in ("quantity", "smallest", "largest"))
    unit_time, fixed_time, batch = options["unit_time"], options["fixed_time"], options["batch_size"]
    rounding = 0.5 * ((unit_time != np.floor(unit_time)) | (fixed_time != np.floor(fixed_time)))
    fixed = fixed_time - rounding
    by_batch = np.where(batch > 0, fixed_time / np.maximum(batch, 1) - rounding / smallest, -np.inf)
    even = quantity * np.maximum(unit_time + np.maximum(np.minimum(fixed / smallest, fixed / largest), by_batch), 0)
    first, parts = steps["first_option"], shop.parts[steps["part"]]
    fixed = np.minimum.reduceat(fixed, first)
    work = parts["quantity"] * np.minimum.reduceat(unit_time, first)
    work += np.minimum(parts["fewest"] * fixed, parts["most"] * fixed)
    steps["even_work"] = np.minimum.reduceat(even, first)
    work = np.floor(np.maximum(work, steps["even_work"]) * (1 - 1e-15) + 0.5).astype(np.int64)
    steps["work"] = np.maximum(np.maximum(work, steps["run_time"]), steps["takes_time"])
    return np.asarray(even)


def run_cost(shop: Relaxation, option_work: Floats) -> float:
    rate, first = shop.machines["run_rate"][shop.options["machine"]], shop.steps["first_option"]
    cheapest = np.minimum.reduceat(rate * option_work, first)
    return float(np.maximum(cheapest, np.minimum.reduceat(rate, first) * shop.steps["work"]).sum())


def resource_makespan(packed: Shop, shop: Relaxation, option_work: Floats) -> int:
    """Each resource must serve all runs that cannot do without it, between the least head and the least tail."""
    if not len(packed.needs):
        return 0
    steps, own, count = shop.steps, packed.options[shop.options["source"]], len(packed.pools)
    needs = packed.needs[ranges(own["first_need"] + own["setup_needs"], own["run_needs"])]
    option = np.repeat(np.arange(len(own)), own["run_needs"])
    step = np.repeat(np.arange(len(steps)), steps["option_count"])[option]
    pairs, pair, users = np.unique(step * count + needs["pool"], return_inverse=True, return_counts=True)
    least = np.full(len(pairs), np.inf)
    np.minimum.at(least, pair, needs["amount"] * option_work[option])
    step, pool = np.divmod(pairs, count)
    is_certain, bound = (users == steps["option_count"][step]) & (least > 0), 0
    for each in np.unique(pool[is_certain]).tolist():
        chosen = is_certain & (pool == each)
        # The capacity has the tolerance of the rule.
        busy = least[chosen].sum() / (packed.pools["capacity"][each] + 1e-6)
        bound = max(bound, int(steps["head"][step[chosen]].min() + busy + steps["tail"][step[chosen]].min()))
    return bound
