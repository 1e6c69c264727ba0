"""Anneals one list of strands. Every machine takes its visits in the list's order, so a move takes a whole route along.

Most moves are turned down on an estimate that times only the strands that move; see `solver.sketching.fronts`.
The temperature follows the share of moves that are taken although they cost more, so it suits any kind of cost.
"""

from __future__ import annotations

import math

import numpy as np

from solver.kernels.jit import helper, inline, kernel
from solver.kernels.reference import refer
from solver.kernels.rng import Rng, uniform
from solver.model.plan import Ints
from solver.rules.shop import NONE, Shop
from solver.sketching.exchanges import draw, draw_blocks, draw_shift, keep_for_undoing, last_visit, undo, vary
from solver.sketching.fronts import begin_at, closing_cost, knock_on, lay, time_backwards, time_forwards
from solver.sketching.line import Line, new_line
from solver.sketching.sketch import Sketch, measure

_FIRST_UPHILL, _LAST_UPHILL = 0.006, 0.0003
_NEAR = 4
"""Two blocks with fewer strands between them disturb each other, so their move is timed without an estimate."""
_LOOK_EVERY = 8
"""A move that is being timed is estimated again after so many strands."""
_OVERLOOKED = 0.15
"""The share of good moves that the estimate may turn down."""
_VISITS_PER_EFFORT = 12


class Orders:
    """It leaves the best plan that it has passed in the sketch."""

    def __init__(self, shop: Shop, sketch: Sketch, order: Ints, rng: Rng, effort: float, variant: int) -> None:
        """It takes the arguments of `Sweeps`, but orders the strands by their times in the sketch."""
        middles = np.add.reduceat(sketch.visits["start"] + sketch.visits["end"], sketch.strands["first_visit"])
        self._line = new_line(shop, sketch, np.argsort(middles / sketch.strands["visit_count"], kind="stable"), rng)

    def advance(self, effort: int, cooled: float) -> int:
        """Anneal at this share of the way from hot to cold, for about this effort. Gives the effort spent."""
        status = self._line.status[0]
        before, status["uphill"] = int(status["effort"]), _FIRST_UPHILL * (_LAST_UPHILL / _FIRST_UPHILL) ** cooled
        _anneal(self._line, before + _VISITS_PER_EFFORT * effort)
        return (int(status["effort"]) - before) // _VISITS_PER_EFFORT

    @property
    def estimate(self) -> float:
        """What its best plan costs, as far as the sketch knows."""
        return float(self._line.status["lowest"][0])


@kernel
def _anneal(whole: Line, effort: int) -> None:
    line = refer(whole)
    status, rng, count = line.status[0], line.rng, line.sketch.strand_count
    if status.effort == 0:
        for number in range(line.visit_count):
            measure(line.shop, line.visits[number])
        _adopt(line, 0)
        status.temperature = line.rows[count].cost / count * 0.02 + 1e-12
    while status.effort < effort:
        first, first_stop, second, second_stop = draw_blocks(line)
        status.effort += 30
        # What is done early in the list counts for more, so it needs more heat.
        weight = (line.rows[first].stake + status.setup_rate) / (line.rows[0].stake + status.setup_rate)
        temperature = status.temperature * math.sqrt(weight * math.sqrt(weight))
        allowed = temperature * draw(line).rise
        status.changed, status.doubt, status.haste = 0, 0.0, draw(line).haste if status.has_choices else 0.0
        shift = draw_shift(line, first, first_stop, second, second_stop) if status.may_be_early else 0.0
        chooses = status.has_choices and (first_stop == second_stop or uniform(rng) < 0.7)
        if status.may_vary and (first_stop == second_stop or uniform(rng) < 0.1):
            vary(line, line.order[first])
        rise, is_far = -math.inf, second - first_stop >= _NEAR
        if is_far:
            rise = _estimate(line, first, first_stop, second, second_stop, shift, chooses)
        if rise <= allowed:
            rise = _rise(line, first, first_stop, second, second_stop, shift, chooses and not is_far, allowed)
        if is_far or count < 3 * _NEAR:
            _learn(line, rise, allowed, temperature)
        if rise <= allowed:
            for place in range(first, second_stop):
                line.order[place] = line.trial[place]
            status.start += shift
            _adopt(line, 0 if shift else first)
        else:
            undo(line)


@inline
def _learn(line: Line, rise: float, allowed: float, temperature: float) -> None:
    """Keep the share of far moves that are taken although they cost more, and the estimates, where they should be."""
    status = line.status[0]
    pace = max(0.02, 3 / (10 + status.climbs))
    if 0 < rise <= allowed:
        status.climbs += rise / temperature
        status.temperature /= 1 + pace * rise / temperature
    elif rise > allowed:
        status.temperature *= 1 + pace * status.uphill
    if rise <= allowed and status.doubt > 0:
        status.caution += 0.01 * (_OVERLOOKED - (rise < status.least + status.caution * status.doubt))
        status.caution = min(max(status.caution, 0.0), 0.6)


@inline
def _lay_block(line: Line, first: int, stop: int, row: int, chooses: bool, shift: float) -> float:
    """Add these strands to the front, and give their cost. They may choose machines that suit what follows `row`."""
    cost = 0.0
    for place in range(first, stop):
        if chooses:
            keep_for_undoing(line, line.order[place])
        cost += lay(line, line.order[place], row if chooses else NONE, shift, False)
    return cost


@inline
def _delay_at(line: Line, row: int, place: int) -> float:
    """By how much the front is later than at this row, on the machine where the strand at this place ends."""
    machine = last_visit(line, min(place, line.sketch.strand_count - 1)).machine
    if machine == NONE:
        return 0.0
    return float(line.front[machine].free - line.fronts[row * line.sketch.machine_count + machine].free)


@inline
def _estimate(
    line: Line, first: int, first_stop: int, second: int, second_stop: int, shift: float, chooses: bool
) -> float:
    """Each block is laid in the other's place, as if that were the only change to the plan."""
    rows, status = line.rows, line.status[0]
    first_weight = rows[first].weight - rows[first_stop].weight
    second_weight = rows[second].weight - rows[second_stop].weight
    begin_at(line, first, 0.0)
    least = _lay_block(line, second, second_stop, first_stop, chooses, shift) - rows[first_stop].cost + rows[first].cost
    rise, doubt = knock_on(line, first_stop)
    least += rise - second_weight * _delay_at(line, first_stop, second)
    least += shift * (rows[0].weight - first_weight - second_weight)
    shift += _delay_at(line, first_stop, first)
    begin_at(line, second, 0.0)
    least += (
        _lay_block(line, first, first_stop, second_stop, chooses, shift) - rows[second_stop].cost + rows[second].cost
    )
    rise, more_doubt = knock_on(line, second_stop)
    status.least, status.doubt = least + rise, doubt + more_doubt
    return float(status.least + status.caution * status.doubt)


@inline
def _rise(
    line: Line, first: int, first_stop: int, second: int, second_stop: int, shift: float, chooses: bool, allowed: float
) -> float:
    """What the move adds to the cost; or infinity, as soon as that looks like being more than is allowed."""
    rows, place, count = line.rows, first, line.sketch.strand_count
    begin_at(line, 0 if shift else first, shift)
    cost = _lay_block(line, 0, first, 0, False, 0.0) if shift else rows[first].cost
    for part in range(3):
        begin, stop = (second, second_stop) if part == 0 else (first_stop, second) if part == 1 else (first, first_stop)
        cost += _lay_block(line, begin, stop, first_stop if part == 0 else second_stop, chooses and part != 1, 0.0)
        for each in range(begin, stop):
            line.trial[place], place = line.order[each], place + 1
    for place in range(second_stop, count, _LOOK_EVERY):
        rise, doubt = knock_on(line, place) if count - place > _NEAR else (-math.inf, 0.0)
        caution = line.status[0].caution * _LOOK_EVERY / (place - second_stop + _LOOK_EVERY)
        if cost + rise + caution * doubt - rows[place].cost > allowed:
            return math.inf
        cost += _lay_block(line, place, min(place + _LOOK_EVERY, count), 0, False, 0.0)
    return float(cost + closing_cost(line) - line.status[0].cost)


@helper
def _adopt(line: Line, first: int) -> None:
    """Time the list from this place on, and keep it if it is the best so far."""
    status = line.status[0]
    time_forwards(line, first)
    time_backwards(line)
    if status.cost < status.lowest:
        status.lowest = status.cost
        status.effort += line.visit_count >> 1
        for visit in range(line.visit_count):
            line.sketch.visits[visit] = line.visits[visit]
