"""The moves on one critical path, each with an estimate of the longest path through what it changes.

A block is a stretch of the path on one machine. Without setups only a change at a block's ends can shorten the path,
so an operation moves to an end of its block, or from an end into it (the neighbourhood N7), or to another machine.
One that has a setup on one side may also move that way within its block.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Record, Records, helper, inline
from solver.kernels.rng import Rng, below
from solver.makespan.graph import Graph, Indices, arrival, gap_between, job_tail, lane_of, may_reach, signed
from solver.rules.lengths import run_time
from solver.rules.shop import NEVER

MOVE = np.dtype(
    [
        ("estimate", "i8"),
        ("work", "i8"),  # the run and setup time that it adds to the shop
        ("operation", "i8"),
        ("option", "i8"),
        ("slot", "i8"),
    ]
)

_MOST_SLOTS = 12
"""Tried on another machine, or from within a block. Without a limit, an iteration would take quadratic time."""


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
    each = 4 + 2 * _MOST_SLOTS * graph.has_gaps
    return np.empty(each * len(graph.order) + int(graph.facts["option_count"].sum()), MOVE)


@inline
def critical_path(graph: Graph, path: Indices, makespan: int, rng: Rng) -> int:
    """Fill `path` with a random critical path, from its end back. Returns its length."""
    operations, none = graph.operations, len(graph.order)
    index, seen, length = none, 0, 0
    for job in graph.jobs:
        if operations[job.last].end == makespan:
            seen += 1
            if seen == 1 or below(rng, seen) == 0:
                index = signed(job.last)
    while index != none:
        path[length], operation = index, operations[index]
        length += 1
        by_job, by_machine = arrival(operations, operation), operations[operation.machine_before].end + operation.gap
        if by_machine > by_job or (by_machine == by_job and below(rng, 2) == 0):
            index = signed(operation.machine_before)
        else:
            index = signed(graph.facts[index].cause if operation.is_special else operation.job_before)
    return length


@helper
def list_moves(graph: Graph, moves: Records, path: Indices, length: int, rng: Rng) -> int:
    """Fill `moves` from a critical path. Returns their count."""
    operations, count, last = graph.operations, 0, signed(graph.operations[path[0]].slot)
    for place in range(length):
        operation = operations[path[place]]
        if operation.is_flexible:
            count = _machine_moves(graph, moves, count, signed(path[place]), rng)
        is_tight = operations[operation.machine_before].end + operation.gap == operation.end - operation.duration
        if place + 1 == length or path[place + 1] != operation.machine_before or not is_tight:
            if last > operation.slot:
                count = _block_moves(graph, moves, count, signed(operation.slot), last)
            last = signed(operations[path[place + 1]].slot)
    return count


@inline
def _alone(operations: Records, operation: Record) -> Stretch:
    end, rest = arrival(operations, operation) + operation.duration, job_tail(operations, operation)
    return Stretch(operation.duration, end, operation.duration + rest, end + rest)


@inline
def _join(left: Stretch, gap: int, right: Stretch) -> Stretch:
    return Stretch(
        left.work + gap + right.work,
        max(left.end + gap + right.work, right.end),
        max(left.tail, left.work + gap + right.tail),
        max(max(left.through, right.through), left.end + gap + right.tail),
    )


@inline
def _note(entry: Record, estimate: int, work: int, index: int, option: int, slot: int) -> None:
    entry.estimate, entry.work, entry.operation, entry.option, entry.slot = estimate, work, index, option, slot


@inline
def _may_make_a_cycle(operations: Records, operation: Record, farthest: Record, forward: bool) -> bool:
    if forward:
        if operation.is_supplier:
            return bool(operation.lag >= farthest.tail)
        return may_reach(operations[operation.job_after], farthest)
    if operation.is_special:
        return bool(arrival(operations, operation) >= farthest.end)
    return may_reach(farthest, operations[operation.job_before])


@inline
def _closing_gap(graph: Graph, operation: Record) -> int:
    """Between its neighbours, once it has left."""
    after = signed(operation.machine_after)
    return gap_between(graph, signed(operation.machine_before), after, signed(graph.operations[after].option))


@inline
def _opening_gaps(graph: Graph, index: int, option: int, slot: int) -> tuple[int, int]:
    """Before and after an operation that is put in front of the one in `slot`."""
    before, after = signed(graph.sequences[slot - 1]), signed(graph.sequences[slot])
    following = signed(graph.operations[after].option)
    return gap_between(graph, before, index, option), gap_between(graph, index, after, following)


@inline
def _shift(graph: Graph, moves: Records, count: int, source: int, goal: int, passed: Stretch) -> int:
    """List the move from slot `source` to slot `goal` of one machine, unless it might make a cycle."""
    operations, sequences, forward = graph.operations, graph.sequences, goal > source
    index = signed(sequences[source])
    operation = operations[index]
    if _may_make_a_cycle(operations, operation, operations[sequences[goal]], forward):
        return count
    closing = ahead = behind = work = 0
    if graph.has_gaps:
        closing = _closing_gap(graph, operation)
        ahead, behind = _opening_gaps(graph, index, signed(operation.option), goal + forward)
        work = closing + ahead + behind - operation.gap - operations[operation.machine_after].gap
        work -= operations[sequences[goal + forward]].gap
    moved = _alone(operations, operation)
    stretch = _join(passed, ahead, moved) if forward else _join(moved, behind, passed)
    free = operations[sequences[min(source, goal) - 1]].end + (closing if forward else ahead)
    rest = operations[sequences[max(source, goal) + 1]].tail + (behind if forward else closing)
    estimate = max(max(stretch.through, free + stretch.tail), max(stretch.end, free + stretch.work) + rest)
    _note(moves[count], estimate, work, index, signed(operation.option), goal)
    return count + 1


@inline
def _sweep(graph: Graph, moves: Records, count: int, source: int, far: int, step: int, both_ways: bool) -> int:
    """List the moves from slot `source` as far as slot `far`, and if `both_ways` also those back from there."""
    operations, sequences = graph.operations, graph.sequences
    slot = source + step
    passed = _alone(operations, operations[sequences[slot]])
    while True:
        count = _shift(graph, moves, count, source, slot, passed)
        if slot == far:
            return count
        slot += step
        if both_ways:
            outer, gap = (
                _alone(operations, operations[sequences[source]]),
                operations[sequences[source + (step > 0)]].gap,
            )
            stretch = _join(outer, gap, passed) if step > 0 else _join(passed, gap, outer)
            count = _shift(graph, moves, count, slot, source, stretch)
        added, gap = _alone(operations, operations[sequences[slot]]), operations[sequences[slot + (step < 0)]].gap
        passed = _join(passed, gap, added) if step > 0 else _join(added, gap, passed)


@inline
def _block_moves(graph: Graph, moves: Records, count: int, first: int, last: int) -> int:
    """Without setups, nothing is gained at the front of a block that starts at 0, nor at the back of the last one."""
    front, back = graph.operations[graph.sequences[first]], graph.operations[graph.sequences[last]]
    at_front, at_back = graph.has_gaps | (front.end > front.duration), graph.has_gaps | (back.tail > back.duration)
    for side in range(1 - at_front, 1 + at_back):
        # On the second side, the moves from one end to the other are listed already.
        step, end, far = (-1, last, first + at_front) if side else (1, first, last)
        source = end
        while source != far:
            if source == end or graph.operations[graph.sequences[source + (step > 0)]].gap:
                reach = far if source == end else source + step * min(_MOST_SLOTS, (far - source) * step)
                count = _sweep(graph, moves, count, source, reach, step, source == end)
            source = source + step if graph.has_gaps else far
    return count


@inline
def _slot_range(graph: Graph, lane: Record, ready: int, rest: int) -> tuple[int, int]:
    """The slots that hold a machine's best one for an operation, and make no cycle (Mastrolilli and Gambardella).

    They lie between its first operation that ends after `ready` and its first whose tail is at most `rest`.
    """
    by_end = by_tail = lane.first
    size = lane.stop - lane.first + 1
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
    operations, sequences, operation, fact = (
        graph.operations,
        graph.sequences,
        graph.operations[index],
        graph.facts[index],
    )
    ready, rest = arrival(operations, operation), job_tail(operations, operation)
    closing, follower = _closing_gap(graph, operation) if graph.has_gaps else 0, operations[operation.machine_after]
    left_behind = operations[operation.machine_before].end + closing + follower.tail
    saved = fact.length + operation.gap + follower.gap - closing
    for each in range(fact.option_count):
        option = signed(fact.first_option) + signed(each)
        lane = lane_of(fact, graph.options[np.uint32(option)])
        if lane == fact.lane:
            continue
        first, last = _slot_range(graph, graph.lanes[np.uint32(lane)], ready, rest)
        if last - first >= _MOST_SLOTS:
            first += below(rng, last - first - _MOST_SLOTS + 2)
            last = first + _MOST_SLOTS - 1
        shortest, best, added = NEVER, first, 0
        for slot in range(first, last + 1):
            before, after = operations[sequences[slot - 1]], operations[sequences[slot]]
            ahead, behind = _opening_gaps(graph, index, option, slot) if graph.has_gaps else (0, 0)
            around = max(ready, before.end + ahead) + max(rest, behind + after.tail)
            if around < shortest:
                shortest, best, added = around, slot, ahead + behind - after.gap
        length = run_time(graph.options[np.uint32(option)], fact.size)
        _note(moves[count], max(shortest + length, left_behind), length + added - saved, index, option, best)
        count += 1
    return count
