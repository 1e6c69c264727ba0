"""The disjunctive graph of one schedule: its arcs, a topological order, and the longest paths through it.

A job is a sub-lot's chain of operations. Every operation takes time. The last entry of `Graph.operations` stands
for "no operation": its `end` and `tail` stay 0, so the loops need no test for a missing neighbour.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, SupportsInt, cast

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Record, Records, helper, inline, kernel

Indices = NDArray[np.uint32]
"""Unsigned, because compiled code then does not test each index for being negative."""

signed = cast(Callable[[SupportsInt], int], np.int64)
"""Keeps a variable, or a helper's argument, to one type: numba compiles a helper anew for each."""

OPERATION = np.dtype(
    [
        ("end", "i8"),  # its head plus its duration: the earliest that it can end
        ("tail", "i8"),  # the longest path from its start to the end of the schedule
        ("duration", "i8"),
        ("wait", "i8"),  # from the end of `job_before` until it may start; the release, for a job's first
        ("lag", "i8"),  # from its end until `job_after` may start, or until the job is complete
        ("job_before", "u4"),
        ("job_after", "u4"),
        ("machine_before", "u4"),
        ("machine_after", "u4"),
        ("place", "u4"),  # in `Graph.order`
        ("slot", "u4"),  # in `Graph.sequences`
        ("option", "u4"),  # the chosen one
        ("first_option", "u4"),  # it may take `option_count` entries of `Graph.options` from here
        ("option_count", "u4"),
        ("dragged", "?"),  # set only while the order is being repaired
    ],
    align=True,
)
OPTION = np.dtype([("machine", "i8"), ("duration", "i8")], align=True)
MACHINE = np.dtype([("first", "i8"), ("stop", "i8")], align=True)  # its part of `Graph.sequences`


class Graph(NamedTuple):
    operations: Records
    options: Records
    machines: Records
    sequences: Indices
    """Each machine's operations in order, with "no operation" on both sides and room for all that it can do."""
    order: Indices
    """Every operation after both of its predecessors."""
    job_firsts: Indices
    spare: Indices


@inline
def arrival(operations: Records, operation: Record) -> int:
    """The earliest start that its job allows."""
    return int(operations[operation.job_before].end + operation.wait)


@inline
def job_tail(operations: Records, operation: Record) -> int:
    """The longest path from its end that goes on through its job."""
    return int(operations[operation.job_after].tail + operation.lag)


@inline
def may_reach(source: Record, target: Record) -> bool:
    """False only if no path leads from `source` to `target`. One of them may be "no operation"."""
    if source.place >= target.place:
        return bool(source.place == target.place)
    return bool(source.end <= target.end - target.duration and source.tail - source.duration >= target.tail > 0)


@inline
def makespan(graph: Graph) -> int:
    longest = 0
    for index in graph.job_firsts:
        longest = max(longest, graph.operations[index].wait + graph.operations[index].tail)
    return longest


@helper
def _retime(operations: Records, order: Indices, first: int, last: int) -> None:
    """Renew the heads from place `first` on, and the tails from place `last` back."""
    for place in range(first, len(order)):
        operation = operations[order[np.uint32(place)]]
        start = max(arrival(operations, operation), operations[operation.machine_before].end)
        operation.end = start + operation.duration
    for place in range(last, -1, -1):
        operation = operations[order[np.uint32(place)]]
        rest = max(job_tail(operations, operation), operations[operation.machine_after].tail)
        operation.tail = rest + operation.duration


@inline
def _link(operations: Records, before: int, after: int) -> None:
    operations[before].machine_after = after
    operations[after].machine_before = before


@kernel
def load(graph: Graph, order: Indices, options: Indices) -> int:
    """Give each operation its option, and queue them on their machines in `order`. Returns the makespan."""
    operations, sequences, none = graph.operations, graph.sequences, len(order)
    for machine in graph.machines:
        machine.stop = machine.first
        sequences[machine.first - 1] = sequences[machine.first] = none
    for place in range(len(order)):
        index = order[place]
        operation, option = operations[index], graph.options[options[index]]
        machine = graph.machines[option.machine]
        operation.option, operation.duration = options[index], option.duration
        operation.place, operation.slot = place, machine.stop
        _link(operations, sequences[machine.stop - 1], index)
        operation.machine_after = none
        graph.order[place] = sequences[machine.stop] = index
        machine.stop += 1
        sequences[machine.stop] = none
    _retime(operations, graph.order, signed(0), len(order) - 1)
    return makespan(graph)


@helper
def move(graph: Graph, index: int, option: int, slot: int) -> None:
    """Put an operation into `slot`, on the machine of `option`. That must make no cycle."""
    operations, none = graph.operations, len(graph.order)
    operation = operations[index]
    old_before, old_after = operation.machine_before, operation.machine_after
    _resequence(graph, index, option, slot)
    before, after = graph.sequences[slot - 1], graph.sequences[slot + 1]
    _link(operations, old_before, old_after)
    _link(operations, before, index)
    _link(operations, index, after)
    if before != none and operations[before].place > operation.place:
        _drag(graph, operation.place, operations[before].place, 1)
    elif after != none and operations[after].place < operation.place:
        _drag(graph, operation.place, operations[after].place, -1)
    first = min(operation.place, operations[old_after].place)
    last = operation.place if old_before == none else max(operation.place, operations[old_before].place)
    _retime(operations, graph.order, signed(first), signed(last))


@inline
def _resequence(graph: Graph, index: int, option: int, slot: int) -> None:
    operation = graph.operations[index]
    hole = signed(operation.slot)
    if option != operation.option:
        source = graph.machines[graph.options[operation.option].machine]
        target = graph.machines[graph.options[option].machine]
        _move_hole(graph, hole, source.stop)
        source.stop -= 1
        target.stop += 1
        hole = target.stop
        operation.option, operation.duration = option, graph.options[option].duration
    _move_hole(graph, hole, slot)
    graph.sequences[slot], operation.slot = index, slot


@inline
def _move_hole(graph: Graph, hole: int, goal: int) -> None:
    step = 1 if goal > hole else -1
    while hole != goal:
        graph.sequences[hole] = graph.sequences[hole + step]
        graph.operations[graph.sequences[hole]].slot = hole
        hole += step


@inline
def _drag(graph: Graph, source: int, goal: int, step: int) -> None:
    """Repair the order: take the operation at place `source` past `goal`, with all on the way that depend on it."""
    operations, order = graph.operations, graph.order
    place = free = signed(source)
    count = 0
    while place != goal + step:
        index = order[place]
        operation = operations[index]
        in_job = operation.job_before if step > 0 else operation.job_after
        on_machine = operation.machine_before if step > 0 else operation.machine_after
        if place == source or operations[in_job].dragged or operations[on_machine].dragged:
            operation.dragged, graph.spare[count] = True, index
            count += 1
        else:
            order[free], operation.place = index, free
            free += step
        place += step
    for each in range(count):
        operation = operations[graph.spare[each]]
        order[free], operation.place, operation.dragged = graph.spare[each], free, False
        free += step
