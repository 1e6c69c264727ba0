"""What each part needs and costs even in an empty shop, under the best of its splits."""

from __future__ import annotations

import math

import numpy as np

from solver.bounds.relaxation import Relaxation, last_steps, ranges
from solver.bounds.takes import Takes
from solver.kernels.jit import Record, helper, kernel
from solver.kernels.reference import refer
from solver.model.plan import Ints
from solver.rules.due import order_penalty, penalty
from solver.rules.lengths import run_time, sublot_size
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.working_time import end_after, start_before, unbroken_from

_EFFORT = 2_500_000
"""Operations to time, over all splits of all parts. The parts beyond it are bounded by their smallest sub-lot."""
_SUPPLY_LEVELS = 4


def fill_lot_bounds(packed: Shop, shop: Relaxation, takes: Takes) -> None:
    ends, large_ends = np.empty((2, shop.parts["most"].max()), np.int64)
    for _ in range(_SUPPLY_LEVELS if len(packed.links) or takes.of else 0):
        _fill(shop, ends, large_ends, -1)
        if not any([_await_supplies(packed, shop), takes.hold_back()]):
            break
    _fill(shop, ends, large_ends, _EFFORT)


def _await_supplies(packed: Shop, shop: Relaxation) -> bool:
    """A step that stock cannot serve waits for its supplier's first sub-lot, or its last. True if that is news."""
    steps, parts = shop.steps, shop.parts
    takers = np.flatnonzero(~steps["is_running"])
    own = packed.steps[steps["source"][takers]]
    takers, links = np.repeat(takers, own["link_count"]), packed.links[ranges(own["first_link"], own["link_count"])]
    first, last = np.full(len(packed.lots), NEVER), np.zeros(len(packed.lots), np.int64)
    np.minimum.at(first, parts["lot"], steps["end"][last_steps(shop)])
    np.maximum.at(last, parts["lot"], parts["makespan"])
    supplier, takes_all = packed.lots[links["lot"]], links["per_unit"] == NONE
    # A link that takes nothing is only a hint for the search.
    is_short = links["per_unit"] * parts["smallest"][steps["part"][takers]] > np.maximum(supplier["stock"], 0) + 1e-5
    ready = np.where(takes_all, last[links["lot"]], first[links["lot"]]) + links["lag"]
    ready *= (takes_all | is_short) & (supplier["quantity"] > 0)
    is_news = bool((ready > steps["head"][takers]).any())
    np.maximum.at(steps["floor"], takers, ready)
    return is_news


@kernel
def _fill(whole: Relaxation, ends: Ints, large_ends: Ints, effort: int) -> None:
    shop = refer(whole)
    for index in range(len(whole.parts)):
        part = shop.parts[index]
        _fill_route(shop, part)
        last = shop.steps[part.first_step + part.step_count - 1]
        options = last.first_option + last.option_count - shop.steps[part.first_step].first_option
        least_penalty, least_flow = _least_penalty(shop, part, last), _flow_time(shop, part, part.smallest)
        part.cost, part.flow_cost, part.makespan, part.both = math.inf, math.inf, NEVER, math.inf
        for count in range(part.fewest, part.most + 1):
            moves = count * (part.step_count - 1) * part.move_price
            flow_cost = moves + part.quantity * part.holding_rate * least_flow
            cost, makespan = least_penalty + order_penalty(part, last.end), last.end
            is_last = effort < 0 or (not shop.makespan_rate and cost + flow_cost >= part.cost)
            if not is_last:
                effort -= count * (options + 8 * (part.earliness_rate > 0))
                split_penalty, flow = _try_split(shop, part, count, ends, large_ends)
                flow_cost, makespan = moves + flow * part.holding_rate, ends[count - 1]
                cost = max(least_penalty, split_penalty) + order_penalty(part, makespan)
            part.cost, part.makespan = min(part.cost, cost + flow_cost), min(part.makespan, makespan)
            part.flow_cost = min(part.flow_cost, flow_cost)
            part.both = min(part.both, cost + flow_cost + shop.makespan_rate * makespan)
            if is_last:
                break


@helper
def _fill_route(shop: Relaxation, part: Record) -> None:
    arrival, tail, long_tail = part.release, 0, 0
    for place in range(part.step_count):
        step, back = shop.steps[part.first_step + place], shop.steps[part.first_step + part.step_count - 1 - place]
        step.arrival, step.head = arrival, max(arrival, step.floor)
        step.end = _earliest_end(shop, step, part.smallest, arrival, 1)
        step.takes_time = _least_run_time(shop, step, (part.quantity - 1) // part.most + 1) > 0
        arrival = step.end + step.transfer_time
        back.tail, back.long_tail = tail + back.transfer_time, long_tail + back.transfer_time
        back.run_time = _least_run_time(shop, back, part.smallest)
        tail, long_tail = back.tail + back.run_time, back.long_tail + _least_run_time(shop, back, part.largest)


@helper
def _least_run_time(shop: Relaxation, step: Record, size: int) -> int:
    least = NEVER
    for index in range(step.option_count):
        least = min(least, run_time(shop.options[step.first_option + index], size))
    return least


@helper
def _flow_time(shop: Relaxation, part: Record, size: int) -> float:
    """Of one sub-lot, from its first start to its completion; 0 if holding it is free."""
    time = 0.0
    for place in range(part.step_count * (part.holding_rate > 0)):
        step = shop.steps[part.first_step + place]
        time += _least_run_time(shop, step, size) + step.transfer_time
    return time


@helper
def _earliest_end(shop: Relaxation, step: Record, size: int, arrival: int, is_first: int) -> int:
    """Of a sub-lot of at least `size`. `is_first` is 1 if none of its part gets to the step before `arrival`."""
    end, head = NEVER, max(arrival, step.floor)
    for index in range(step.option_count):
        option = shop.options[step.first_option + index]
        start, length = head, run_time(option, size)
        if length:
            since = arrival * is_first * option.mounts_alone * shop.setup_needs_parts
            start = max(head, end_after(shop.calendars, option.machine_calendar, since, option.first_setup))
            if not step.may_pause:
                start = unbroken_from(shop.calendars, option.calendar, start, length)
        end = min(end, end_after(shop.calendars, option.calendar, start, length))
    return end


@helper
def _least_penalty(shop: Relaxation, part: Record, last: Record) -> float:
    """Under any split: no unit is ready before the smallest sub-lot, and none at an instant when no run can end."""
    wanted, least = max(part.early_until, last.end), math.inf
    for index in range(last.option_count):
        calendar, length = shop.options[last.first_option + index].calendar, min(last.run_time, 1)
        least = min(least, penalty(part, part.quantity, end_after(shop.calendars, calendar, wanted - length, length)))
        before = start_before(shop.calendars, calendar, wanted, length) + length
        if before >= last.end:
            least = min(least, penalty(part, part.quantity, before))
    return least


@helper
def _try_split(shop: Relaxation, part: Record, count: int, ends: Ints, large_ends: Ints) -> tuple[float, float]:
    """Its penalty, and the flow time of all its units. It leaves the earliest first, second, ... completion in `ends`.

    All sub-lots have at least `small` units and pay for so many. `larger` have `large`, and pay for those too.
    """
    small, large, larger = part.smallest, (part.quantity - 1) // count + 1, 1
    if part.is_ruled or count == 1:
        first, last = sublot_size(part, part.quantity, count, 0), sublot_size(part, part.quantity, count, count - 1)
        small, large = min(first, last), max(first, last)
        if last < first:
            larger = count - 1
        elif part.balanced:
            larger = (part.quantity - count * small + part.container - 1) // part.container
    larger *= large > small
    _time_sublots(shop, part, small, large, count - larger, count, ends, 1)
    _time_sublots(shop, part, large, large, larger, larger, large_ends, 0)
    late = (part.quantity - count * small - larger * (large - small)) * float(max(ends[0] - part.due, 0))
    for rank in range(larger):
        ends[count - larger + rank] = max(ends[count - larger + rank], large_ends[rank])
        late += (large - small) * float(max(large_ends[rank] - part.due, 0))
    step = shop.steps[part.first_step + part.step_count - 1]
    gap = run_time(shop.options[step.first_option], small) * (_lanes(shop, step, small) == 1)
    flow = (part.quantity - larger * large) * _flow_time(shop, part, small)
    flow += larger * large * _flow_time(shop, part, large)
    return late * part.tardiness_rate + _spaced_penalty(part, small, count, ends, gap), flow


@helper
def _time_sublots(
    shop: Relaxation, part: Record, small: int, large: int, smaller: int, count: int, ends: Ints, is_whole: int
) -> None:
    """The earliest first, second, ... completion of `count` sub-lots, of which `smaller` are small and the rest large.

    In k lanes, two of any k + 1 runs follow each other. In one, the first n runs take as long as the n shortest.
    """
    transfer_time = 0
    for place in range(part.step_count):
        step = shop.steps[part.first_step + place]
        option, lanes, busy_until = shop.options[step.first_option], _lanes(shop, step, small), 0
        is_serial = (lanes == 1) & (run_time(option, small) > 0)
        for rank in range(count):
            ready = ends[rank] + transfer_time if place else part.release
            if rank >= lanes:
                ready = max(ready, ends[rank - lanes])
            end = _earliest_end(shop, step, small, ready, is_whole * (rank == 0))
            if rank:
                length = run_time(option, small if rank < smaller else large) * is_serial
                busy_until = end_after(shop.calendars, option.calendar, busy_until, length)
                end = max(end, busy_until, ends[rank - 1])
            else:
                busy_until = end
            ends[rank] = end
        if is_whole and step.last_floor > step.floor:
            ends[count - 1] = max(ends[count - 1], _earliest_end(shop, step, small, step.last_floor, 0))
        transfer_time = step.transfer_time


@helper
def _lanes(shop: Relaxation, step: Record, size: int) -> int:
    """How many sub-lots of at least this size can run at once: one on each machine, or as many as its load holds."""
    lanes = 0
    for index in range(step.option_count):
        lanes += max(shop.options[step.first_option + index].most_units // size, 1)
    return NEVER if step.is_unlimited else lanes


@helper
def _spaced_penalty(part: Record, size: int, count: int, ends: Ints, gap: int) -> float:
    """The least penalty of completions that are `gap` apart and not before `ends`.

    It is best to hold the first ones back as a block: bisect for the instant from which waiting no longer pays.
    """
    high = max(part.early_until, ends[0])
    low = ends[0] if gap and count > 1 else high
    while low < high:
        first, slope = (low + high) // 2, 0.0
        for rank in range(count):
            end = first + rank * gap
            if end >= ends[rank]:
                slope += (end >= part.due) * part.tardiness_rate - (end < part.early_until) * part.earliness_rate
        low, high = (low, first) if slope >= 0 else (first + 1, high)
    cost = 0.0
    for rank in range(count):
        cost += penalty(part, size, max(low + rank * gap, ends[rank]))
    return cost
