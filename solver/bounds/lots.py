"""What each lot costs even in an empty shop, under the best of its splits."""

from __future__ import annotations

import math

import numpy as np

from solver.bounds.needs import earliest_end
from solver.bounds.setups import Setups
from solver.kernels.calendar import end_instant, work_before
from solver.kernels.jit import Record, Records, helper, inline, kernel
from solver.kernels.shop import NEVER, Shop, penalty, run_time, sublot_size
from solver.model.plan import Ints

_EFFORT = 4_000_000
"""Operations to time, over all splits of all lots. The lots beyond it are bounded by their smallest sub-lot."""

LOT_BOUND = np.dtype(
    [
        ("cost", "f8"),  # earliness, tardiness and transfers
        ("makespan", "i8"),
        ("both", "f8"),  # the cost and the makespan term under one and the same split
    ]
)


def lot_bounds(shop: Shop, setups: Setups, needs: Records) -> Records:
    bounds = np.empty(len(shop.lots), LOT_BOUND)
    ends, large_ends = np.empty((2, shop.lots["max_count"].max()), np.int64)
    _fill(shop, setups, needs, bounds, ends, large_ends, _EFFORT)
    return bounds


@kernel
def _fill(
    shop: Shop, setups: Setups, needs: Records, bounds: Records, ends: Ints, large_ends: Ints, effort: int
) -> None:
    for index in range(len(shop.lots)):
        lot, bound = shop.lots[index], bounds[index]
        last = lot.first_step + lot.step_count - 1
        options = (
            shop.steps[last].first_option + shop.steps[last].option_count - shop.steps[lot.first_step].first_option
        )
        least_penalty = _least_penalty(shop, lot, needs[last])
        bound.cost, bound.makespan, bound.both = math.inf, NEVER, math.inf
        for count in range(lot.min_count, lot.max_count + 1):
            cost, makespan = least_penalty, needs[last].end
            is_last = effort < 0 or (not shop.makespan_rate and cost + count * lot.transfer_price >= bound.cost)
            if not is_last:
                effort -= count * (options + 8 * (lot.earliness_rate > 0))
                cost = max(cost, _split_penalty(shop, setups, lot, ends[:count], large_ends))
                makespan = ends[count - 1]
            cost += count * lot.transfer_price
            bound.cost, bound.makespan = min(bound.cost, cost), min(bound.makespan, makespan)
            bound.both = min(bound.both, cost + shop.makespan_rate * makespan)
            if is_last:
                break


@inline
def _least_penalty(shop: Shop, lot: Record, need: Record) -> float:
    """Under any split: no unit is ready before the smallest sub-lot, and none at an instant when no run can end."""
    wanted = max(lot.early_until, need.end)
    least = penalty(lot, lot.quantity, wanted)
    if not need.run_time:
        return least
    step, least = shop.steps[lot.first_step + lot.step_count - 1], math.inf
    for index in range(step.first_option, step.first_option + step.option_count):
        calendar = shop.machines[shop.options[index].machine].calendar
        work = work_before(shop.calendars, calendar, wanted - 1)
        least = min(least, penalty(lot, lot.quantity, end_instant(shop.calendars, calendar, work + 1)))
        if work and end_instant(shop.calendars, calendar, work) >= need.end:
            least = min(least, penalty(lot, lot.quantity, end_instant(shop.calendars, calendar, work)))
    return least


@inline
def _split_penalty(shop: Shop, setups: Setups, lot: Record, ends: Ints, large_ends: Ints) -> float:
    """Of a split into `len(ends)` sub-lots. It leaves the earliest first, second, ... completion in `ends`.

    Every sub-lot pays for as many units as a small one has; the large ones pay for their extra units too.
    """
    count = len(ends)
    small, large = lot.quantity // count, sublot_size(lot, count, count - 1)
    larger = (lot.quantity - count * small) // max(large - small, 1)
    _time_sublots(shop, setups, lot, small, large, larger, ends)
    _time_sublots(shop, setups, lot, large, large, 0, large_ends[:larger])
    extra = 0.0
    for rank in range(larger):
        ends[count - larger + rank] = max(ends[count - larger + rank], large_ends[rank])
        extra += (large - small) * lot.tardiness_rate * max(large_ends[rank] - lot.due, 0)
    step = shop.steps[lot.first_step + lot.step_count - 1]
    gap = run_time(shop.options[step.first_option], small) if step.option_count == 1 else 0
    return extra + _spaced_penalty(lot, small, ends, gap)


@helper
def _time_sublots(shop: Shop, setups: Setups, lot: Record, size: int, large: int, larger: int, ends: Ints) -> None:
    """The earliest first, second, ... completion of sub-lots of `size`, of which `larger` have the size `large`.

    On k machines, two of any k + 1 runs follow each other. On one, the first n runs take as long as the n shortest.
    """
    is_whole_lot = len(ends) * size + larger * (large - size) == lot.quantity
    for rank in range(len(ends)):
        ends[rank] = lot.release
    transfer_time = 0
    for index in range(lot.first_step, lot.first_step + lot.step_count):
        step = shop.steps[index]
        option = shop.options[step.first_option]
        calendar, length = shop.machines[option.machine].calendar, run_time(option, size)
        work = 0
        for rank in range(len(ends)):
            ready = ends[rank] + transfer_time
            if rank >= step.option_count:
                ready = max(ready, ends[rank - step.option_count])
            end = earliest_end(shop, setups, index, size, ready, is_whole_lot and rank == 0)
            if rank == 0:
                work = work_before(shop.calendars, calendar, end)
            elif step.option_count == 1 and length:
                work += run_time(option, large) if rank >= len(ends) - larger else length
                end = max(end, end_instant(shop.calendars, calendar, work))
            ends[rank] = max(end, ends[rank - 1]) if rank else end
        transfer_time = step.transfer_time


@inline
def _spaced_penalty(lot: Record, size: int, ends: Ints, gap: int) -> float:
    """The least penalty of completions that are `gap` apart and not before `ends`.

    It is best to hold the first ones back as a block: bisect for the instant from which waiting no longer pays.
    """
    low, high = ends[0], max(lot.early_until, ends[0])
    if not gap or len(ends) == 1:
        low = high
    while low < high:
        first, slope = (low + high) // 2, 0.0
        for rank in range(len(ends)):
            end = first + rank * gap
            if end >= ends[rank]:
                slope += (end >= lot.due) * lot.tardiness_rate - (end < lot.early_until) * lot.earliness_rate
        low, high = (low, first) if slope >= 0 else (first + 1, high)
    cost = 0.0
    for rank in range(len(ends)):
        cost += penalty(lot, size, max(low + rank * gap, ends[rank]))
    return cost
