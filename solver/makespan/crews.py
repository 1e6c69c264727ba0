"""Times a list of operations under resources and fixtures' copies, forwards or from the end back.

A pool is so many like units, each free from some time on. Work takes those that have waited least.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Record, Records, helper, inline
from solver.makespan.graph import Graph, Indices, gap_between, setup_between, signed
from solver.model.plan import Ints
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.working_time import end_after

_MOST_UNITS = 256

DEMAND = np.dtype([("first", "u4"), ("amount", "u4")])  # its pool's part of `Crews.free`, and how many units


class Crews(NamedTuple):
    demands: Records
    """One for each of the shop's pools, of a single unit, and then one for each of its needs."""
    pool_count: int
    free: Ints
    """Each pool's units, by rising time, and then NEVER."""
    last: Indices
    """By lane."""
    start: Ints
    end: Ints
    """Its last entry is for "no operation"."""


def new_crews(shop: Shop, graph: Graph) -> Crews:
    """A pool's unit is the least amount that is needed of it."""
    capacity, pool, amount = np.asarray(shop.pools["capacity"]), shop.needs["pool"], shop.needs["amount"]
    unit = np.minimum(capacity, 1.0)
    unit[pool] = np.inf
    np.minimum.at(unit, pool, amount)
    unit = np.maximum(unit, capacity / _MOST_UNITS)
    units = np.floor(capacity / unit + 1e-9).astype(np.int64)
    stops = np.cumsum(units + 1)
    demands = np.ones(len(units) + len(pool), DEMAND)
    demands["first"] = np.append(stops - units - 1, (stops - units - 1)[pool])
    demands["amount"][len(units) :] = np.clip(np.ceil(amount / unit[pool] - 1e-9), 1, units[pool])
    free = np.zeros(stops[-1], np.int64)
    free[stops - 1] = NEVER
    start, end = np.zeros((2, len(graph.operations)), np.int64)
    return Crews(demands, len(units), free, np.zeros(len(graph.lanes), np.uint32), start, end)


@inline
def _available(crews: Crews, first: int, count: int, time: int) -> int:
    for each in range(first, first + count):
        demand = crews.demands[np.uint32(each)]
        time = max(time, crews.free[np.uint32(demand.first + demand.amount - 1)])
    return time


@inline
def _take(crews: Crews, first: int, count: int, start: int, end: int) -> None:
    free, one = crews.free, np.uint64(1)
    for each in range(first, first + count):
        demand = crews.demands[np.uint32(each)]
        for _ in range(demand.amount):
            unit = np.uint64(demand.first)
            while free[unit + one] < end:
                free[unit] = free[unit + one] if free[unit + one] > start else free[unit]
                unit += one
            free[unit] = end


@helper
def _mounted(graph: Graph, crews: Crews, earlier: int, later: int, free: int, ready: int) -> int:
    """The end of the setup between two operations. It begins no sooner than it must."""
    option = graph.options[graph.operations[later].option]
    setup = setup_between(graph, earlier, later, option)
    if setup == 0:
        return free
    first, wanted = crews.pool_count + option.setup_first_need, ready - setup * (not graph.setup_needs_parts)
    start = _available(crews, first, option.setup_need_count, max(free, wanted))
    end = end_after(graph.calendars, option.setup_calendar, start, setup)
    _take(crews, first, option.setup_need_count, start, end)
    return end


@inline
def _ready(graph: Graph, crews: Crews, operation: Record, fact: Record, forward: bool) -> int:
    if forward:
        ready = max(crews.end[operation.job_before] + fact.transfer, fact.release)
    else:
        ready = crews.end[operation.job_after] + graph.facts[operation.job_after].transfer
    if len(graph.arcs):
        for each in range(fact.first_arc, fact.first_taker) if forward else range(fact.first_taker, fact.arcs_stop):
            ready = max(ready, crews.end[graph.arcs[each].other] + graph.arcs[each].lag)
    return int(ready)


@helper
def time_list(graph: Graph, crews: Crews, order: Indices, forward: bool, limit: int) -> int:
    """The makespan, or anything above `limit` if that is exceeded or a taker stands before its supplier.

    From the end back, time runs the other way. That is right only while no calendar closes.
    """
    none, longest = len(order), 0
    for unit in range(len(crews.free)):
        crews.free[unit] *= crews.free[unit] == NEVER
    for lane in range(len(crews.last)):
        crews.last[lane] = none
    for arc in graph.arcs:
        crews.end[arc.other] = NEVER // 2
    for index in order:
        operation, fact = graph.operations[index], graph.facts[index]
        option, last = graph.options[operation.option], crews.last[fact.lane]
        ready, free = _ready(graph, crews, operation, fact, forward), crews.end[last]
        if ready > limit:
            return NEVER
        has_copies = (fact.pool != NONE) & (fact.length > 0)
        free = held = _available(crews, fact.pool, has_copies, free)
        if graph.has_gaps:
            earlier, later = (signed(last), signed(index)) if forward else (signed(index), signed(last))
            free = _mounted(graph, crews, earlier, later, max(free, graph.lanes[fact.lane].free * forward), ready)
        first, count = crews.pool_count + option.first_need, option.need_count * (fact.length > 0)
        start = _available(crews, first, count, max(ready, free))
        end = start + fact.length
        if end > graph.open_until:
            end = end_after(graph.calendars, option.calendar, start, fact.length)
        _take(crews, first, count, start, end)
        if has_copies:
            _take(crews, fact.pool, 1, held, end)
        crews.start[index], crews.end[index], crews.last[fact.lane] = start, end, index
        longest = max(longest, end + fact.release * (not forward))
    if graph.has_gaps and not forward:
        for index in crews.last:
            gap = gap_between(graph, none, signed(index), signed(graph.operations[index].option))
            longest = max(longest, crews.end[index] + gap)
    return longest
