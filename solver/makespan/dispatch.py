"""Non-delay schedules from a priority rule, in O(n log n).

The rule is most work remaining, which keeps all jobs abreast. Where routes run one way through the shop, that starves
the later machines. So the jobs can be staggered, in the order of Palmer's slope: first those that are short on
early machines and long on late ones.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Record, Records, helper, kernel
from solver.makespan.graph import Graph, Indices, signed
from solver.model.plan import Ints

ENTRY = np.dtype([("key", "i8"), ("item", "i8")], align=True)
HEAP = np.dtype([("first", "i8"), ("size", "i8"), ("busy", "?")], align=True)  # its part of an array of entries


class Dispatcher:
    """Makes orders to load, for the options that a graph has now. It sees neither setups nor supplies."""

    def __init__(self, graph: Graph) -> None:
        self._operations, self._facts = graph.operations.copy(), graph.facts.copy()
        facts = self._facts[:-1]
        self._job = job = facts["job"].astype(np.int64)
        lane, length, transfer = facts["lane"], facts["length"], facts["transfer"]
        done = np.cumsum(length + transfer)
        self._remaining = done[graph.jobs["last"]][job] - done + length
        self._work = np.bincount(job, length)
        self._visits = np.bincount(lane, minlength=len(graph.lanes))
        self._machines_used = max(int(np.count_nonzero(self._visits[: len(graph.machines)])), 1)
        share_left = self._remaining / np.maximum(np.bincount(job, length + transfer), 1)[job]
        upstream = np.bincount(lane, share_left - _mean(share_left))[lane] / self._visits[lane]
        self._slope = np.bincount(job, length * upstream)

    def order(self, stagger: float, noise: float, random: np.random.Generator) -> Indices:
        """At a `stagger` of 1, jobs are as far apart as the shop takes to do them. `noise` is from 0 to 1."""
        room = np.append(self._visits, len(self._work) + len(self._visits))
        heaps = np.zeros(len(room), HEAP)
        heaps["first"] = np.cumsum(room) - room
        keys, order = self._keys(stagger, noise, random), np.zeros(len(self._job), np.uint32)
        _simulate(self._operations, self._facts, keys, heaps, np.zeros(room.sum(), ENTRY), order)
        return order

    def _keys(self, stagger: float, noise: float, random: np.random.Generator) -> Ints:
        jobs = len(self._work)
        slope = self._slope + noise * _mean(np.abs(self._slope)) * random.normal(size=jobs)
        by_slope = np.argsort(slope, kind="stable")
        offset = np.empty(jobs)
        offset[by_slope] = stagger * np.cumsum(self._work[by_slope]) / self._machines_used
        keys = offset[self._job] - self._remaining * (1 - noise * random.random(jobs))[self._job]
        # Spread over a float's whole precision, so that the noise survives where times are small whole numbers.
        return np.asarray(keys * (2.0**52 / np.abs(keys).max(initial=1)), np.int64)


def _mean(values: NDArray[np.float64]) -> float:
    return float(values.sum()) / max(len(values), 1)


@helper
def _push(entries: Records, heap: Record, key: int, item: int) -> None:
    place = heap.size
    heap.size += 1
    while place and entries[heap.first + (place - 1 >> 1)].key > key:
        entries[heap.first + place] = entries[heap.first + (place - 1 >> 1)]
        place = place - 1 >> 1
    entries[heap.first + place].key, entries[heap.first + place].item = key, item


@helper
def _pop(entries: Records, heap: Record) -> tuple[int, int]:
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
    operations: Records, facts: Records, keys: Ints, heaps: Records, entries: Records, order: Indices
) -> None:
    """Fill `order` from a non-delay schedule in which a free machine takes its waiting operation of lowest key.

    Each machine has a heap, and the last one holds the events. An arrival at time t has the key 2t and an operation
    as its item; a machine's choice has the key 2t + 1, so that it sees all that arrive at t.
    """
    events, none, placed = heaps[len(heaps) - 1], len(order), 0
    for index in range(none):
        if operations[index].job_before == none:
            _push(entries, events, 2 * facts[index].release, index)
    while events.size:
        key, item = _pop(entries, events)
        if key & 1 == 0:
            queue = heaps[signed(facts[item].lane)]
            _push(entries, queue, keys[item], item)
            if not queue.busy:
                queue.busy = True
                _push(entries, events, key + 1, signed(facts[item].lane))
        elif heaps[item].size == 0:
            heaps[item].busy = False
        else:
            index = _pop(entries, heaps[item])[1]
            order[placed] = index
            placed += 1
            key += 2 * facts[index].length
            _push(entries, events, key, item)
            if operations[index].job_after != none:
                _push(entries, events, key - 1 + 2 * facts[index + 1].transfer, index + 1)
