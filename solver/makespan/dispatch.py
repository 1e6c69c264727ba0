"""Schedules from nothing, in O(n log n): balance the machines' loads, then dispatch by most work remaining."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records, helper, inline, kernel
from solver.makespan.graph import Graph, Indices
from solver.plan import Ints

Floats = NDArray[np.float64]

ENTRY = np.dtype([("key", "i8"), ("item", "i8")], align=True)
HEAP = np.dtype([("first", "i8"), ("size", "i8"), ("busy", "?")], align=True)  # its part of an array of entries

_POWERS = (2.0, 4.0, 8.0, 16.0, 32.0, 64.0)


def dispatch(graph: Graph, random: np.random.Generator, noise: float) -> tuple[Indices, Indices]:
    """An order and options to load. `noise`, from 0 to 1, is how far chance may shrink a job's priority."""
    options = _balanced_options(graph, random)
    operations, chosen = graph.operations[:-1], graph.options[options]
    count, jobs, machines = len(options), len(graph.job_firsts), len(graph.machines)
    job = np.cumsum(operations["job_before"] == count) - 1
    done = np.cumsum(chosen["duration"] + operations["lag"])
    remaining = done[operations["job_after"] == count][job] - done + operations["lag"]
    keys = -(remaining * 1024.0 ** bool(noise) * (1 - noise * random.random(jobs))[job]).astype(np.int64)
    room = np.append(np.bincount(chosen["machine"], minlength=machines), jobs + machines)
    heaps = np.zeros(machines + 1, HEAP)
    heaps["first"] = np.cumsum(room) - room
    order = np.zeros(count, np.uint32)
    _simulate(graph.operations, chosen, keys, heaps, np.zeros(room.sum(), ENTRY), order)
    return order, options


def _balanced_options(graph: Graph, random: np.random.Generator) -> Indices:
    """From each operation's quickest option, lower ever higher norms of the machines' loads."""
    operations = graph.operations[:-1]
    options: Indices = operations["option"].copy()
    flexible = np.flatnonzero(operations["option_count"] > 1)
    if len(flexible):
        chosen = graph.options[options]
        loads = np.bincount(chosen["machine"], chosen["duration"], len(graph.machines))
        for power in _POWERS:
            _rebalance(
                graph.operations,
                graph.options,
                random.permutation(flexible),
                options,
                loads,
                1 / loads.max(),
                int(power),
            )
    return options


@kernel
def _rebalance(
    operations: Records, offered: Records, flexible: Ints, options: Indices, loads: Floats, scale: float, power: int
) -> None:
    """Give each flexible operation the option that adds least to the sum of the loads to the `power`."""
    for index in flexible:
        operation, least = operations[index], np.inf
        loads[offered[options[index]].machine] -= offered[options[index]].duration
        for each in range(operation.option_count):
            option = offered[operation.first_option + each]
            load = loads[option.machine]
            added = ((load + option.duration) * scale) ** power - (load * scale) ** power
            if added < least:
                least, options[index] = added, operation.first_option + each
        loads[offered[options[index]].machine] += offered[options[index]].duration


@helper
def _push(entries: Records, heap: Records, key: int, item: int) -> None:
    place = heap.size
    heap.size += 1
    while place and entries[heap.first + (place - 1 >> 1)].key > key:
        entries[heap.first + place] = entries[heap.first + (place - 1 >> 1)]
        place = place - 1 >> 1
    entries[heap.first + place].key, entries[heap.first + place].item = key, item


@helper
def _pop(entries: Records, heap: Records) -> tuple[int, int]:
    first = heap.first
    key, item = entries[first].key, entries[first].item
    heap.size -= 1
    last, place = entries[first + heap.size], 0
    while 2 * place + 1 < heap.size:
        child = 2 * place + 1
        child += child + 1 < heap.size and entries[first + child + 1].key < entries[first + child].key
        if entries[first + child].key >= last.key:
            break
        entries[first + place] = entries[first + child]
        place = child
    entries[first + place] = last
    return key, item


@kernel
def _simulate(
    operations: Records, chosen: Records, keys: Ints, heaps: Records, entries: Records, order: Indices
) -> None:
    """Fill `order` from a non-delay schedule in which a free machine takes its waiting operation of lowest key.

    Each machine has a heap, and the last one holds the events. An arrival at time t has the key 2t and an operation
    as its item; a machine's choice has the key 2t + 1, so that it sees all that arrive at t.
    """
    events, none, placed = heaps[len(heaps) - 1], len(order), 0
    for index in range(none):
        if operations[index].job_before == none:
            _push(entries, events, 2 * operations[index].wait, index)
    while events.size:
        key, item = _pop(entries, events)
        if key & 1 == 0:
            queue = heaps[chosen[item].machine]
            _push(entries, queue, keys[item], item)
            if not queue.busy:
                queue.busy = True
                _push(entries, events, key + 1, chosen[item].machine)
        elif heaps[item].size == 0:
            heaps[item].busy = False
        else:
            index = _pop(entries, heaps[item])[1]
            order[placed] = index
            placed += 1
            key += 2 * chosen[index].duration
            _push(entries, events, key, item)
            if operations[index].job_after != none:
                _push(entries, events, key - 1 + 2 * operations[index].lag, index + 1)
