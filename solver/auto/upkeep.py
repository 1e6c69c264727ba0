"""What is done to the whole plan now and then, and the windows that keep a large plan's moves cheap.

In a large, busy shop almost any move shifts all later runs a little. So for a while, moves keep to a window of the
list, and timing stops at a horizon behind it. A move is refused if it pushes a run there beyond its slack.
"""

from __future__ import annotations

import math

from solver.auto.genome import order_key, save_if_best
from solver.auto.journal import note_order, note_stale, settle
from solver.auto.slack import find_slack, raise_caps
from solver.auto.state import State
from solver.auto.timing import keep_unless_costlier, retime
from solver.kernels.jit import inline
from solver.kernels.rng import uniform

_EFFORT_PER_RUN, _EFFORT_PER_OUTSIDE_RUN = 200, 30
_FURTHEST_SORTED = 256


@inline
def upkeep(state: State) -> None:
    _close_window(state)
    _sort_by_time(state)
    settle(state, True)
    find_slack(state)
    raise_caps(state)
    keep_unless_costlier(state)
    save_if_best(state)
    _open_window(state)


@inline
def _close_window(state: State) -> None:
    edit = state.edit[0]
    for position in range(edit.horizon, state.now.totals[0].length):
        note_stale(state, state.now.order[position])
    edit.horizon = state.sizes.capacity
    retime(state, math.inf)


@inline
def _open_window(state: State) -> None:
    edit, length, runs = state.edit[0], state.now.totals[0].length, state.tuning.window
    edit.window_from, edit.window_width = edit.focus_from, edit.focus_width
    if length > 3 * runs and uniform(state.rng) < state.tuning.windowing:
        edit.window_width = min(edit.focus_width, runs / length)
        start = uniform(state.rng) * edit.focus_width - edit.window_width / 2
        edit.window_from += min(max(start, 0.0), edit.focus_width - edit.window_width)
        edit.horizon = min(int((edit.window_from + edit.window_width) * length + state.tuning.margin * runs), length)
    inside = min(edit.window_width * length, 3 * runs)
    edit.next_upkeep = edit.effort + int(_EFFORT_PER_RUN * inside + _EFFORT_PER_OUTSIDE_RUN * (length - inside))


@inline
def _sort_by_time(state: State) -> None:
    """Bring the list near the order of the runs' starts, with no change to the plan, and add its costs up afresh."""
    order, totals = state.now.order, state.now.totals[0]
    note_order(state, 0, totals.length)
    objective = totals.makespan * state.shop.makespan_rate
    for position in range(totals.length):
        index, place = order[position], position
        objective += state.now.runs[index].cost
        key = order_key(state, index)
        while place > max(position - _FURTHEST_SORTED, 0) and state.keys[order[place - 1]] > key:
            order[place] = order[place - 1]
            place -= 1
        order[place] = index
    for position in range(totals.length):
        state.position[order[position]] = position
    totals.objective = objective
    state.edit[0].effort += totals.length
