"""The disjunctive graph of one schedule: its arcs, a topological order, and the longest paths through it.

A job is a sub-lot's chain of operations. A lane is a machine, or a place of its own for an operation that takes none.
The last entry of `Graph.operations` stands for "no operation": its `end`, `tail` and `gap` stay 0, so the loops need
no test for a missing neighbour. Whatever else binds an operation is folded into its `wait`, `gap`, `duration` and
`lag`, so that the moves see a plain job shop with times on its arcs.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, SupportsInt, cast

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Record, Records, helper, inline, kernel
from solver.rules.lengths import run_time
from solver.rules.setups import setup_time
from solver.rules.shop import NONE
from solver.rules.working_time import Calendars, end_after

Indices = NDArray[np.uint32]
"""Unsigned, because compiled code then does not test each index for being negative."""

signed = cast(Callable[[SupportsInt], int], np.int64)
"""Keeps a variable, or a helper's argument, to one type: numba compiles a helper anew for each."""

OPERATION = np.dtype(
    [
        ("end", "i8"),  # its head plus its duration: the earliest that it can end
        ("tail", "i8"),  # the longest path from its head to the end of the schedule
        ("duration", "i8"),  # closed time included
        ("wait", "i8"),  # from the end of `job_before` until it may start
        ("gap", "i8"),  # from the end of `machine_before` until it may start
        ("lag", "i8"),  # what its job adds to the tail of `job_after`
        ("job_before", "u4"),
        ("job_after", "u4"),
        ("machine_before", "u4"),
        ("machine_after", "u4"),
        ("place", "u4"),  # in `Graph.order`
        ("slot", "u4"),  # in `Graph.sequences`
        ("option", "u4"),  # the chosen one
        ("is_flexible", "?"),
        ("is_special", "?"),  # its `wait`, `gap` or `duration` depends on when it runs
        ("is_supplier", "?"),
        ("dragged", "?"),  # set only while the order is being repaired
    ],
    align=True,
)
FACT = np.dtype(  # what the loops over all operations seldom need
    [
        ("size", "i8"),
        ("length", "i8"),  # of its run, in working time
        ("setup", "i8"),
        ("release", "i8"),
        ("transfer", "i8"),  # from `job_before`
        ("fixture", "i4"),
        ("pool", "i4"),  # of its fixture's copies, or NONE
        ("job", "u4"),
        ("lane", "u4"),
        ("own_lane", "u4"),  # for an option whose machine is NONE
        ("first_option", "u4"),  # it may take `option_count` entries of `Graph.options` from here
        ("option_count", "u4"),
        ("first_arc", "u4"),  # its arcs from suppliers stand here, and from `first_taker` on those to its takers
        ("first_taker", "u4"),
        ("arcs_stop", "u4"),
        ("cause", "u4"),  # of a special one: the operation whose parts come last
        ("awaited", "u4"),  # used only while loading
        ("is_bound", "?"),  # it is always special
    ],
    align=True,
)
OPTION = np.dtype(  # one of the shop's, as the graph sees it
    [
        ("machine", "i8"),  # NONE if it keeps none busy
        ("unit_time", "f8"),
        ("fixed_time", "f8"),
        ("setup_time", "i8"),
        ("batch_size", "i8"),
        ("calendar", "i4"),  # of its run and of its setup, in the graph's time
        ("setup_calendar", "i4"),
        ("first_need", "i4"),  # what its run and its setup hold: ranges of the shop's `needs`
        ("need_count", "i4"),
        ("setup_first_need", "i4"),
        ("setup_need_count", "i4"),
    ],
    align=True,
)
JOB = np.dtype(
    [
        ("first", "u4"),
        ("last", "u4"),
        ("first_sibling", "u4"),  # the jobs that may trade units with it, itself included
        ("sibling_count", "u4"),
        ("container", "i8"),
        ("min_size", "i8"),
        ("max_size", "i8"),
    ],
    align=True,
)
LANE = np.dtype([("first", "i8"), ("stop", "i8"), ("free", "i8")])  # its part of `Graph.sequences`; when it is free
ARC = np.dtype([("other", "i8"), ("lag", "i8")])


class Graph(NamedTuple):
    operations: Records
    facts: Records
    jobs: Records
    arcs: Records
    lanes: Records
    sequences: Indices
    """Each lane's operations in order, with "no operation" on both sides and room for all that it can do."""
    order: Indices
    """Every operation after all of its predecessors."""
    spare: Indices
    options: Records
    machines: Records
    changeovers: Records
    calendars: Calendars
    open_until: int
    """No calendar closes sooner."""
    has_gaps: bool
    setup_needs_parts: bool


@inline
def arrival(operations: Records, operation: Record) -> int:
    """The earliest start that its parts allow."""
    return int(operations[operation.job_before].end + operation.wait)


@inline
def job_tail(operations: Records, operation: Record) -> int:
    """The longest path from its end that goes on with its parts."""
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
    for job in graph.jobs:
        longest = max(longest, graph.operations[job.last].end)
    return longest


@inline
def lane_of(fact: Record, option: Record) -> int:
    return signed(fact.own_lane) if option.machine == NONE else signed(option.machine)


@helper
def setup_between(graph: Graph, before: int, index: int, option: Record) -> int:
    """Of an operation that follows `before` on the machine of `option`."""
    if index == len(graph.order) or option.machine == NONE:
        return 0
    machine = graph.machines[np.uint32(option.machine)]
    mounted = machine.initial_fixture if before == len(graph.order) else graph.facts[before].fixture
    return setup_time(graph.changeovers, machine, mounted, graph.facts[index].fixture, option.setup_time)


@inline
def gap_between(graph: Graph, before: int, index: int, option: int) -> int:
    """The `gap` that an operation would have. It may be "no operation", whose option is any."""
    gap = setup_between(graph, before, index, graph.options[option])
    if before == len(graph.order) and index != before:
        gap += graph.lanes[lane_of(graph.facts[index], graph.options[option])].free
    return gap


@inline
def assign(graph: Graph, index: int, option: int) -> None:
    """Give an operation an option, and the length that follows from that and its size."""
    operation, fact = graph.operations[index], graph.facts[index]
    operation.option, fact.lane = option, lane_of(fact, graph.options[option])
    # The tests for cycles rely on lengths on machines being above 0.
    least = graph.options[option].machine != NONE
    operation.duration = fact.length = max(run_time(graph.options[option], fact.size), least)


@helper
def _time_in_full(graph: Graph, index: int) -> None:
    operations, calendars = graph.operations, graph.calendars
    operation, fact = operations[index], graph.facts[index]
    option, before = graph.options[operation.option], operations[operation.job_before]
    ready, fact.cause = before.end + fact.transfer, operation.job_before
    if graph.setup_needs_parts:
        ready = max(ready, fact.release * (before.place == len(graph.order)))
        ready = end_after(calendars, option.setup_calendar, ready, fact.setup)
        before.lag = ready - before.end
    if fact.release > ready:
        ready, fact.cause = fact.release, len(graph.order)
    for each in range(fact.first_arc, fact.first_taker):
        arc = graph.arcs[each]
        if operations[arc.other].end + arc.lag > ready:
            ready, fact.cause = operations[arc.other].end + arc.lag, arc.other
    free = max(operations[operation.machine_before].end, graph.lanes[fact.lane].free)
    mounted = end_after(calendars, option.setup_calendar, free, fact.setup)
    operation.end = end_after(calendars, option.calendar, max(ready, mounted), fact.length)
    operation.wait, operation.gap = ready - before.end, mounted - operations[operation.machine_before].end
    operation.duration = operation.end - max(ready, mounted)
    operation.is_special = fact.is_bound | (operation.duration != fact.length) | (mounted != free + fact.setup)


@helper
def retime(graph: Graph, first: int, last: int) -> None:
    """Renew the heads from place `first` on, and the tails from place `last` back.

    The search spends most of its time in the inner loops, which therefore stop at whatever is out of the ordinary.
    """
    operations, order = graph.operations, graph.order
    place = _plain_heads(operations, order, first, graph.open_until)
    while place < len(order):
        _time_in_full(graph, signed(order[place]))
        last = max(last, place)
        place = _plain_heads(operations, order, place + 1, graph.open_until)
    place = _plain_tails(operations, order, last)
    while place >= 0:
        operation, fact = operations[order[place]], graph.facts[order[place]]
        operation.lag = 0
        for each in range(fact.first_taker, fact.arcs_stop):
            operation.lag = max(operation.lag, graph.arcs[each].lag + operations[graph.arcs[each].other].tail)
        _renew_tail(operations, operation)
        place = _plain_tails(operations, order, place - 1)


@helper
def _plain_heads(operations: Records, order: Indices, first: int, open_until: int) -> int:
    for place in range(first, len(order)):
        operation = operations[order[np.uint32(place)]]
        start = max(arrival(operations, operation), operations[operation.machine_before].end + operation.gap)
        operation.end = end = start + operation.duration
        if operation.is_special or end > open_until:
            return place
    return len(order)


@helper
def _plain_tails(operations: Records, order: Indices, last: int) -> int:
    for place in range(last, -1, -1):
        operation = operations[order[np.uint32(place)]]
        if operation.is_supplier:
            return place
        _renew_tail(operations, operation)
    return -1


@inline
def _renew_tail(operations: Records, operation: Record) -> None:
    after = operations[operation.machine_after]
    operation.tail = max(job_tail(operations, operation), after.gap + after.tail) + operation.duration


@inline
def _link(graph: Graph, before: int, after: int) -> None:
    operation = graph.operations[after]
    graph.operations[before].machine_after, operation.machine_before = after, before
    if graph.has_gaps and after != len(graph.order):
        fact = graph.facts[after]
        fact.setup = setup_between(graph, before, after, graph.options[operation.option])
        operation.gap = fact.setup + graph.lanes[fact.lane].free * (before == len(graph.order))


@kernel
def load(graph: Graph, order: Indices, options: Indices) -> int:
    """Give each operation its option, and queue them on their lanes in `order`. Returns the makespan.

    One that stands before its parts is queued as soon as those are.
    """
    operations, facts, none = graph.operations, graph.facts, len(order)
    for lane in graph.lanes:
        lane.stop = lane.first
        graph.sequences[lane.first - 1] = graph.sequences[lane.first] = none
    for index in range(none):
        fact = facts[index]
        fact.awaited = 1 + (operations[index].job_before != none) + signed(fact.first_taker) - signed(fact.first_arc)
    place = 0
    for listed in order:
        graph.spare[0], count = listed, 1
        while count:
            count -= 1
            index = signed(graph.spare[count])
            facts[index].awaited -= 1
            if index != none and facts[index].awaited == 0:
                _enqueue(graph, index, signed(options[index]), place)
                place += 1
                for each in range(facts[index].first_taker, facts[index].arcs_stop):
                    graph.spare[count] = graph.arcs[each].other
                    count += 1
                graph.spare[count] = operations[index].job_after
                count += 1
    retime(graph, 0, none - 1)
    return makespan(graph)


@inline
def _enqueue(graph: Graph, index: int, option: int, place: int) -> None:
    assign(graph, index, option)
    operation, lane, none = graph.operations[index], graph.lanes[graph.facts[index].lane], len(graph.order)
    operation.place, operation.slot = place, lane.stop
    _link(graph, signed(graph.sequences[lane.stop - 1]), index)
    operation.machine_after = none
    graph.order[place] = graph.sequences[lane.stop] = index
    lane.stop += 1
    graph.sequences[lane.stop] = none


@inline
def move(graph: Graph, index: int, option: int, slot: int) -> None:
    """Put an operation into `slot`, on the lane of `option`. That must make no cycle."""
    operations, none = graph.operations, len(graph.order)
    operation = operations[index]
    old_before, old_after = signed(operation.machine_before), signed(operation.machine_after)
    _resequence(graph, index, option, slot)
    before, after = signed(graph.sequences[slot - 1]), signed(graph.sequences[slot + 1])
    _link(graph, old_before, old_after)
    _link(graph, before, index)
    _link(graph, index, after)
    is_early = before != none and operations[before].place > operation.place
    if is_early or operations[after].place < operation.place:
        _drag(graph, operation.place, operations[before if is_early else after].place, 1 if is_early else -1)
    first = min(operation.place, operations[old_after].place)
    last = operation.place if old_before == none else max(operation.place, operations[old_before].place)
    retime(graph, signed(first), signed(last))


@inline
def _resequence(graph: Graph, index: int, option: int, slot: int) -> None:
    operation = graph.operations[index]
    hole = signed(operation.slot)
    if option != operation.option:
        source = graph.lanes[graph.facts[index].lane]
        assign(graph, index, option)
        target = graph.lanes[graph.facts[index].lane]
        _move_hole(graph, hole, source.stop)
        source.stop -= 1
        target.stop += 1
        hole = target.stop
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
        follows = (place == source) | operations[in_job].dragged | operations[on_machine].dragged
        if len(graph.arcs):
            # No other arc of an operation leads to one that has been passed.
            for each in range(graph.facts[index].first_arc, graph.facts[index].arcs_stop):
                follows |= operations[graph.arcs[each].other].dragged
        if follows:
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
