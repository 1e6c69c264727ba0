"""What is done to the whole plan now and then: sorting its list, surveying it, and letting its runs settle in time."""

from __future__ import annotations

import math

from solver.kernels.jit import helper, inline
from solver.kernels.rng import uniform
from solver.rules.board import NO_RUN
from solver.rules.roster import AS_BEFORE
from solver.search.moves.caps import raise_caps
from solver.search.moves.nudges import put_off
from solver.search.plan.edits import set_bounds, set_crew, set_joins
from solver.search.plan.genome import find_keys
from solver.search.plan.journal import note_stale, set_position, settle
from solver.search.plan.runs import clock_start, is_movable, shop_time
from solver.search.plan.state import KEPT, NOW, State
from solver.search.plan.survey import find_latest, index_by_time, note_earliest
from solver.search.plan.timing import keep_unless_costlier, retime

_FURTHEST_SORTED = 256
_LEAST_PAUSE = 4
"""Between two upkeeps, as a multiple of the effort that one takes."""
_CLOSING_EFFORT = 200
"""For each run. Only where moving one run times most others again is that too little."""


@helper
def upkeep(state: State) -> None:
    edit, tuning = state.edit[0], state.tunings[0]
    effort = edit.effort + 0
    _sort_by_time(state)
    if edit.is_lazy:
        _survey_lazily(state)
        if not state.board.shop.people_suffice:
            hold_in_place(state)  # Else each change of people's hours would move every run that ever waited for them.
    else:
        note_earliest(state)
        find_latest(state)
        raise_caps(state)
        keep_unless_costlier(state)
    index_by_time(state)
    edit.first_place, edit.last_place, own = state.sizes.room - 1, 0, 8
    for place in range(state.sizes.room):
        if is_movable(state, state.order[place]):
            edit.first_place, edit.last_place, own = min(edit.first_place, place), place, own + 1
    edit.first_place = min(edit.first_place, edit.last_place)
    pause = int(own * (tuning.lazy_upkeep if edit.is_lazy else tuning.upkeep))
    edit.next_upkeep = edit.effort + max(
        pause, _LEAST_PAUSE * (edit.effort - effort) * own // (state.totals[NOW].length + 8)
    )


@inline
def _sort_by_time(state: State) -> None:
    """Bring the list near the order of the runs' starts, spread its holes evenly, and add its costs up afresh."""
    board, totals, sorted_runs, count = state.board, state.totals[NOW], state.picked, 0
    find_keys(state)
    cost = totals.makespan * board.shop.makespan_rate
    for place in range(state.sizes.room):
        index, state.order[place] = state.order[place], NO_RUN
        if index != NO_RUN:
            run, rank = board.sheet.runs[index], count
            stage = board.sheet.stages[run.step]
            if run.stop == stage.stop:
                cost += stage.cost + run.is_last * run.stop * state.edit[0].split_price
            cost += run.cost
            while rank > max(count - _FURTHEST_SORTED, 0) and state.keys[sorted_runs[rank - 1]] > state.keys[index]:
                sorted_runs[rank] = sorted_runs[rank - 1]
                rank -= 1
            sorted_runs[rank], count = index, count + 1
    front = state.sizes.front
    spacing = (state.sizes.room - front) / max(count - front, 1)
    for rank in range(count):
        set_position(state, sorted_runs[rank], rank if rank < front else front + int((rank - front) * spacing))
        if not board.sheet.runs[sorted_runs[rank]].is_plain:
            _confirm(state, sorted_runs[rank])
    totals.cost = state.totals[KEPT].cost = cost
    state.totals[KEPT].objective = cost + totals.violation * state.edit[0].violation_price
    retime(state, math.inf)
    settle(state, totals.violation <= state.totals[KEPT].violation)
    state.edit[0].effort += count


@helper
def _confirm(state: State, index: int) -> None:
    """What a run has got becomes what it asks for, so that it keeps its people and its load when the order changes."""
    run = state.board.sheet.runs[index]
    if run.is_contested:
        note_stale(state, index)
    if run.staffed:
        set_crew(state, index, run.staffed | run.crew & AS_BEFORE)
    set_joins(state, index, run.rides or (run.joins and run.is_running))


@inline
def _survey_lazily(state: State) -> None:
    """The core finds the earliest times. Then all runs are laid somewhere between those and their latest."""
    board, rooms, edit = state.board, state.guide.rooms, state.edit[0]
    for place in range(state.sizes.room):
        if is_movable(state, state.order[place]):
            set_bounds(state, state.order[place], edit.zone_start, 0)
    retime(state, math.inf)
    note_earliest(state)
    if not (state.guide.holds_stock or board.shop.has_previous or edit.must_fit):
        find_latest(state)
        share = state.tunings[0].latest_floor * uniform(state.rng)
        end = shop_time(state, board.sheet.runs[state.order[edit.last_place]].end) + int(state.guide.mean_run)
        for place in range(state.sizes.room):
            index = state.order[place]
            if is_movable(state, index):
                start = shop_time(state, board.sheet.runs[index].start)
                room = min(rooms[index].start, max(end, start)) - start
                is_free = room > state.tunings[0].least_room * state.guide.mean_run
                set_bounds(
                    state, index, clock_start(state, start + int(share * room)) if is_free else edit.zone_start, 0
                )
        raise_caps(state)
        if keep_unless_costlier(state):
            return
    settle(state, False)
    if state.guide.holds_stock and not edit.must_fit:
        close_up(state, False)
    find_latest(state)


@helper
def close_up(state: State, is_tidying: bool) -> None:
    """Move the earlier steps of lots that pay for holding, or wait for their due date, up behind the later ones."""
    board, edit = state.board, state.edit[0]
    stop = edit.effort + _CLOSING_EFFORT * (state.totals[NOW].length + 100)
    for place in range(state.sizes.room - 1, -1, -1):
        index = state.order[place]
        run = board.sheet.runs[index]
        if is_movable(state, index) and not run.is_last and edit.effort < stop and not edit.is_halted:
            lot = board.shop.lots[run.lot]
            ending = board.sheet.slots[board.shop.steps[lot.first_step + lot.step_count - 1].slot + run.first].run
            follower = board.sheet.runs[board.sheet.slots[run.slot + run.stride].run]
            if lot.holding_rate or (is_tidying and (board.sheet.runs[ending].waits or follower.floor > 0)):
                put_off(state, index)
                if run.stale:
                    keep_unless_costlier(state)


@helper
def hold_in_place(state: State) -> None:
    """Give each run its start for a floor, and let none wait longer than it does."""
    for place in range(state.sizes.room):
        run = state.board.sheet.runs[state.order[place]]
        if state.order[place] != NO_RUN and not run.is_running:
            set_bounds(state, state.order[place], run.start, 0)
            _confirm(state, state.order[place])
    keep_unless_costlier(state)
