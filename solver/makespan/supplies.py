"""What steps take from other lots and from materials, as arcs and releases.

A lot's units are handed out in the order of the sub-lots. Who gets a material first is a guess that the graph keeps to.
"""

from __future__ import annotations

import numpy as np

from solver.model.plan import Ints
from solver.rules.shop import NONE, PEG, Shop


def supply_arcs(shop: Shop, job_lot: Ints, job_last: Ints, sizes: Ints, takers: Ints, step: Ints, job: Ints) -> Ints:
    """Rows of a supplier, a taker and a lag. `takers` are operations, and index `step` and `job`."""
    rows: list[tuple[int, int, int]] = []
    takers = takers[np.argsort(step[takers], kind="stable")]
    steps, taken = step[takers], -np.asarray(shop.lots["stock"])
    for taking_step, lot, per_unit, lag in shop.links.tolist():
        first, stop = np.searchsorted(job_lot, (lot, lot + 1))
        suppliers, made = job_last[first:stop].tolist(), np.cumsum(sizes[first:stop])
        own = takers[slice(*np.searchsorted(steps, (taking_step, taking_step + 1)))]
        units = np.append(0, np.cumsum(sizes[job[own]]))
        if per_unit == PEG:
            # How much it takes is not known, so its sub-lots keep pace with the maker's.
            edges = units * made.max(initial=0) / max(units[-1], 1)
        else:
            edges = taken[lot] + max(per_unit, 0) * units
            taken[lot] = edges[-1]
        for taker, before, after in zip(own.tolist(), edges[:-1].tolist(), edges[1:].tolist(), strict=True):
            wanted = suppliers
            if per_unit != NONE:
                low, high = np.searchsorted(made, (before + 1e-9, after - 1e-9))
                wanted = suppliers[low : high + 1] if after > 1e-9 else []
            rows += [(supplier, taker, lag) for supplier in wanted]
    return np.array(rows, np.int64).reshape(-1, 3)


def material_releases(shop: Shop, units: Ints, turns: Ints | None = None) -> Ints:
    """By step: when the materials that no lot makes are there for all the `units` that it has yet to start.

    Each goes first to the steps with the lowest `turns`, or else with the most work from there on.
    """
    steps, stocks, releases = shop.steps, shop.stocks, np.zeros(len(shop.steps), np.int64)
    work = shop.options["fixed_time"][steps["first_option"]] + shop.options["unit_time"][steps["first_option"]] * units
    done, last_step = np.cumsum(work), shop.lots["first_step"] + shop.lots["step_count"] - 1
    ranks = done - work - done[last_step[steps["lot"]]] if turns is None else turns
    for stock in np.asarray(stocks)[(stocks["maker_count"] == 0) & (stocks["receipt_count"] > 0)]:
        takes = np.asarray(shop.takes)[shop.stock_takers[stock["first_taker"] :][: stock["taker_count"]]]
        takes = takes[np.argsort(ranks[takes["step"]], kind="stable")]
        receipts = np.asarray(shop.receipts)[stock["first_receipt"] :][: stock["receipt_count"]]
        supplied = np.cumsum(np.append(stock["on_hand"] + stock["dust"], receipts["quantity"]))
        awaited = np.searchsorted(supplied[:-1], np.cumsum(takes["per_unit"] * units[takes["step"]]))
        np.maximum.at(releases, takes["step"], np.append(0, receipts["arrival"])[awaited])
    return releases
