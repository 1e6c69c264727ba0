"""Simulated annealing on the list of operations, which turns round every so often.

A change upsets all that follows it, so the list's end is easy to improve and its start is not. Turning round makes
the start the end, and closes gaps besides.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Records, inline, kernel
from solver.kernels.rng import Rng, below, uniform
from solver.makespan.crews import Crews, time_list
from solver.makespan.graph import Graph, Indices, assign, signed
from solver.model.plan import Ints
from solver.rules.shop import NEVER

_TURN = 200
"""Evaluations."""
_REACH = 20
"""The places by which an operation is shifted, at most."""

WALK = np.dtype(
    [("evaluations", "i8"), ("current", "i8"), ("best", "i8"), ("turn_at", "i8"), ("forward", "?")], align=True
)


class Lists(NamedTuple):
    walk: Records
    """One entry."""
    order: Indices
    """By start, in the walk's direction."""
    trial: Indices
    end: Ints
    """Of the operations in `order`."""
    passed: Ints
    """By lane: the evaluation in which one of its operations was last put off."""
    best_start: Ints
    best_option: Indices


def new_lists(graph: Graph) -> Lists:
    walk, (end, best_start) = (
        np.array([(0, NEVER // 4, NEVER, 0, True)], WALK),
        np.zeros((2, len(graph.order)), np.int64),
    )
    passed = np.zeros(len(graph.lanes), np.int64)
    return Lists(walk, graph.order.copy(), graph.order.copy(), end, passed, best_start, np.zeros_like(graph.order))


@inline
def _sort(order: Indices, source: Indices, keys: Ints) -> None:
    """`source` is nearly sorted. Of equals the earlier stays so."""
    for count in range(len(order)):
        index, place = source[count], count
        while place and keys[order[np.uint32(place - 1)]] > keys[index]:
            order[np.uint32(place)] = order[np.uint32(place - 1)]
            place -= 1
        order[np.uint32(place)] = index


@inline
def _shift(graph: Graph, lists: Lists, place: int, rng: Rng) -> bool:
    """Move an operation a few places, short of its job's next."""
    trial, index = lists.trial, lists.trial[place]
    step, source = 2 * below(rng, 2) - 1, place
    for _ in range(1 + below(rng, _REACH)):
        if not 0 <= place + step < len(trial) or graph.facts[trial[place + step]].job == graph.facts[index].job:
            break
        trial[place] = trial[place + step]
        place += step
    trial[place] = index
    return place != source


@inline
def _overtake(graph: Graph, lists: Lists, place: int) -> bool:
    """Put an operation ahead of the one before it on its machine. What depends on that one goes behind with it."""
    operations, order, walk = graph.operations, lists.order, lists.walk[0]
    first = place - 1
    while first >= 0 and graph.facts[order[first]].lane != graph.facts[order[place]].lane:
        first -= 1
    if first < 0:
        return False
    free, count, is_tied = first, 0, False
    for each in range(first, place + 1):
        operation, lane = operations[order[each]], graph.facts[order[each]].lane
        is_tied = operations[operation.job_before if walk.forward else operation.job_after].dragged
        if each < place and (is_tied or each == first or lists.passed[lane] == walk.evaluations):
            operation.dragged, lists.passed[lane], graph.spare[count] = True, walk.evaluations, order[each]
            count += 1
        else:
            lists.trial[free] = order[each]
            free += 1
    for each in range(count):
        lists.trial[free + each], operations[graph.spare[each]].dragged = graph.spare[each], False
    return not is_tied


@kernel
def anneal_list(graph: Graph, crews: Crews, lists: Lists, rng: Rng, most: int, temperature: float) -> None:
    """The first evaluation of a walk only times its list."""
    walk, order, trial = lists.walk[0], lists.order, lists.trial
    for _ in range(most):
        walk.evaluations += 1
        turns = walk.evaluations > 1 and walk.evaluations >= walk.turn_at and walk.current < graph.open_until
        turns |= (not walk.forward) & (walk.current >= graph.open_until)
        place, limit = below(rng, len(order)), NEVER // 4
        index = signed(order[place])
        fact, option = graph.facts[index], signed(graph.operations[index].option)
        for each in range(len(order)):
            trial[each] = order[len(order) - 1 - each if turns else each]
        if turns:
            walk.forward, walk.turn_at = not walk.forward, walk.evaluations + _TURN
            for each in range(len(order)):
                crews.start[each] = -lists.end[each]
            _sort(trial, trial, crews.start)
        elif walk.evaluations > 1:
            limit = walk.current - int(temperature * math.log(1 - uniform(rng)))
            if fact.option_count > 1 and below(rng, 2):
                assign(graph, index, signed(fact.first_option) + below(rng, signed(fact.option_count)))
            elif not (_overtake(graph, lists, place) if below(rng, 2) else _shift(graph, lists, place, rng)):
                continue
        length = time_list(graph, crews, trial, walk.forward, limit)
        if length > limit:
            assign(graph, index, option)
            continue
        _sort(order, trial, crews.start)
        for each in range(len(order)):
            lists.end[each] = crews.end[each]
        if length < walk.best and walk.forward:
            walk.best = length
            for each in range(len(order)):
                lists.best_start[each], lists.best_option[each] = crews.start[each], graph.operations[each].option
        elif length < min(walk.best, walk.current):
            walk.turn_at = 0
        walk.current = length
