"""The moves on one critical path, each with an estimate of the longest path through what it changes.

A block is a stretch of the path on one machine. Only a change at a block's ends can shorten the path, so an
operation moves to an end of its block, or from an end into it (the neighbourhood N7), or to another machine.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Record, Records, helper, inline
from solver.kernels.rng import Rng, below
from solver.kernels.shop import NEVER
from solver.makespan.former.graph import Graph, arrival, job_tail, may_reach, signed

MOVE = np.dtype([("estimate", "i8"), ("operation", "i8"), ("option", "i8"), ("slot", "i8")], align=True)

_MOST_SLOTS = 12
"""The slots tried on another machine. Without a limit, an iteration would take quadratic time in a large shop."""


class Stretch(NamedTuple):
    """The longest paths through operations that follow each other on a machine.

    It grows at either end in constant time, so all moves of a block are estimated in linear time.
    """

    work: int
    """In by the machine and out by the machine."""
    end: int
    """In by a job and out by the machine."""
    tail: int
    """In by the machine and out by a job."""
    through: int
    """In by a job and out by a job."""


def new_moves(graph: Graph) -> Records:
    """Room for the moves of any path."""
    return np.zeros(3 * len(graph.order) + int(graph.operations["option_count"].sum()), MOVE)


@inline
def _alone(operations: Records, operation: Record) -> Stretch:
    end, rest = arrival(operations, operation) + operation.duration, job_tail(operations, operation)
    return Stretch(operation.duration, end, operation.duration + rest, end + rest)


@inline
def _join(left: Stretch, right: Stretch) -> Stretch:
    return Stretch(
        left.work + right.work,
        max(left.end + right.work, right.end),
        max(left.tail, left.work + right.tail),
        max(max(left.through, right.through), left.end + right.tail),
    )


@inline
def _estimate(graph: Graph, stretch: Stretch, first: int, last: int) -> int:
    """The longest path through `stretch`, if it stood in the slots from `first` to `last`."""
    free: int = graph.operations[graph.sequences[first - 1]].end
    rest: int = graph.operations[graph.sequences[last + 1]].tail
    return max(max(stretch.through, free + stretch.tail), max(stretch.end, free + stretch.work) + rest)


@inline
def _note(entry: Record, estimate: int, index: int, option: int, slot: int) -> None:
    entry.estimate, entry.operation, entry.option, entry.slot = estimate, index, option, slot


@inline
def _shift(graph: Graph, moves: Records, count: int, source: int, goal: int, passed: Stretch) -> int:
    """List the move from slot `source` to slot `goal` of one machine, unless it might make a cycle."""
    operations, index = graph.operations, graph.sequences[source]
    operation, farthest = operations[index], operations[graph.sequences[goal]]
    moved = _alone(operations, operation)
    if goal > source:
        if may_reach(operations[operation.job_after], farthest):
            return count
        estimate = _estimate(graph, _join(passed, moved), source, goal)
    else:
        if may_reach(farthest, operations[operation.job_before]):
            return count
        estimate = _estimate(graph, _join(moved, passed), goal, source)
    _note(moves[count], estimate, index, operation.option, goal)
    return count + 1


@inline
def _block_end_moves(graph: Graph, moves: Records, count: int, end: int, far: int, step: int) -> int:
    """List the moves that put another operation into the slot `end` of a block. They reach as far as slot `far`."""
    operations, sequences = graph.operations, graph.sequences
    outer = _alone(operations, operations[sequences[end]])
    slot = end + step
    inner = _alone(operations, operations[sequences[slot]])
    count = _shift(graph, moves, count, end, slot, inner)
    while slot != far:
        slot += step
        count = _shift(graph, moves, count, slot, end, _join(outer, inner) if step > 0 else _join(inner, outer))
        added = _alone(operations, operations[sequences[slot]])
        inner = _join(inner, added) if step > 0 else _join(added, inner)
        count = _shift(graph, moves, count, end, slot, inner)
    return count


@inline
def _block_moves(graph: Graph, moves: Records, count: int, first: int, last: int) -> int:
    """Nothing is gained at the front of a block that starts at 0, nor at the back of one that ends the schedule."""
    front, back = graph.operations[graph.sequences[first]], graph.operations[graph.sequences[last]]
    at_front, at_back = front.end > front.duration, back.tail > back.duration
    if at_front and last > first:
        count = _block_end_moves(graph, moves, count, first, last, 1)
        first += 1  # the moves from one end to the other are listed already
    if at_back and last > first:
        count = _block_end_moves(graph, moves, count, last, first, -1)
    return count


@inline
def _slot_range(graph: Graph, machine: Record, ready: int, rest: int) -> tuple[int, int]:
    """The slots that hold a machine's best one for an operation, and make no cycle (Mastrolilli and Gambardella).

    They lie between its first operation that ends after `ready` and its first whose tail is at most `rest`.
    """
    by_end = by_tail = machine.first
    size = machine.stop - machine.first + 1
    while size > 1:
        half = size >> 1
        by_end += half * (graph.operations[graph.sequences[by_end + half - 1]].end <= ready)
        by_tail += half * (graph.operations[graph.sequences[by_tail + half - 1]].tail > rest)
        size -= half
    return min(by_end, by_tail), max(by_end, by_tail)


@inline
def _machine_moves(graph: Graph, moves: Records, count: int, index: int, rng: Rng) -> int:
    """List the best insertion of an operation on each of its other machines.

    The estimate covers the path that closes up behind it too: where machines are full, that is often the longer one.
    """
    operations, sequences, operation = graph.operations, graph.sequences, graph.operations[index]
    ready, rest = arrival(operations, operation), job_tail(operations, operation)
    left_behind = operations[operation.machine_before].end + operations[operation.machine_after].tail
    for each in range(operation.option_count):
        option = operation.first_option + each
        if option == operation.option:
            continue
        first, last = _slot_range(graph, graph.machines[graph.options[option].machine], ready, rest)
        if last - first >= _MOST_SLOTS:
            first += below(rng, last - first - _MOST_SLOTS + 2)
            last = first + _MOST_SLOTS - 1
        shortest, best = NEVER, first
        for slot in range(first, last + 1):
            around = max(ready, operations[sequences[slot - 1]].end) + max(rest, operations[sequences[slot]].tail)
            if around < shortest:
                shortest, best = around, slot
        _note(moves[count], max(shortest + graph.options[option].duration, left_behind), index, option, best)
        count += 1
    return count


@inline
def _critical_start(graph: Graph, makespan: int, rng: Rng) -> int:
    chosen = seen = 0
    for index in graph.job_firsts:
        if graph.operations[index].wait + graph.operations[index].tail == makespan:
            seen += 1
            if seen == 1 or below(rng, seen) == 0:
                chosen = index
    return chosen


@helper
def list_moves(graph: Graph, moves: Records, makespan: int, rng: Rng) -> int:
    """Fill `moves` from a random critical path. Returns their count."""
    operations, none = graph.operations, len(graph.order)
    index, count = _critical_start(graph, makespan, rng), 0
    first = signed(operations[index].slot)
    while index != none:
        operation = operations[index]
        if operation.option_count > 1:
            count = _machine_moves(graph, moves, count, index, rng)
        by_job, by_machine = job_tail(operations, operation), operations[operation.machine_after].tail
        if by_machine > by_job or (by_machine == by_job > 0 and _stays(operation, rng)):
            index = operation.machine_after
        else:
            count = _block_moves(graph, moves, count, first, signed(operation.slot))
            index = operation.job_after
            first = signed(operations[index].slot)
    return count


@inline
def _stays(operation: Record, rng: Rng) -> bool:
    """Whether the path goes on along the machine, where it could as well go on along the job."""
    return bool(operation.job_after == operation.machine_after or below(rng, 2) == 0)
