"""Takes out of a plan the splits, the delays and the handovers that save nothing."""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN
from solver.search.plan.edits import change_machine, set_bounds, set_crew, shift
from solver.search.plan.journal import settle
from solver.search.plan.runs import is_movable, is_run, own_time, setup_for
from solver.search.plan.splitting import count_of, may_resplit, portion_range, recount, regroup
from solver.search.plan.state import NOW, State
from solver.search.plan.timing import keep_unless_costlier, retime
from solver.search.upkeep import close_up, hold_in_place

_FURTHEST_GAP = 200
_EFFORT_PER_RUN = 30


@helper
def tidy(state: State, effort: int) -> None:
    """Steps that the previous plan had are left as they are."""
    board, edit = state.board, state.edit[0]
    hold_in_place(state)
    _drop_floors(state, edit.effort + effort + _EFFORT_PER_RUN * state.totals[NOW].length)
    stop, changed = edit.effort + effort, True
    while changed and _goes_on(state, stop):
        changed, halfway = False, (edit.effort + stop) // 2
        for lot in range(state.sizes.lots):
            changed |= _split_less(state, lot, halfway)
        for place in range(state.sizes.room):
            index = state.order[place]
            changed |= _goes_on(state, stop) and _is_new(state, index) and _start_sooner(state, index)
    close_up(state, not board.shop.has_previous)
    stop = edit.effort + effort + _EFFORT_PER_RUN * state.totals[NOW].length
    for place in range(state.sizes.room):
        if (
            board.sheet.runs[state.order[place]].staffed
            and _goes_on(state, stop)
            and _is_new(state, state.order[place])
        ):
            _hand_over_less(state, state.order[place])


@inline
def _hand_over_less(state: State, index: int) -> None:
    """Try the run with whoever can stay longest, and then with each of its people first. No other run may change."""
    run, people, crew = state.board.sheet.runs[index], state.board.sheet.runs[index].staffed + 0, 0
    while run.staffed & (run.staffed - 1):
        before = _count(run.staffed)
        set_crew(state, index, crew)
        retime(state, math.inf)
        if not (_count(run.staffed) < before and _delays_none(state) and keep_unless_costlier(state)):
            settle(state, False)
        if people == 0:
            break
        crew = people & -people
        people ^= crew


@helper
def _count(people: int) -> int:
    count = 0
    while people:
        people, count = people & (people - 1), count + 1
    return count


@helper
def _goes_on(state: State, stop: int) -> bool:
    return bool(state.edit[0].effort < stop and not state.edit[0].is_halted)


@inline
def _drop_floors(state: State, stop: int) -> None:
    """One by one, each if that costs nothing. Those that there is no time for are dropped together, or not at all."""
    for place in range(state.sizes.room):
        index = state.order[place]
        if _is_new(state, index) or (place < state.sizes.front and state.board.sheet.runs[index].floor):
            set_bounds(state, index, 0, state.board.sheet.runs[index].end)
            if _goes_on(state, stop):
                keep_unless_costlier(state)
    keep_unless_costlier(state)


@helper
def _is_new(state: State, index: int) -> bool:
    return is_movable(state, index) and state.board.shop.steps[state.board.sheet.runs[index].step].old_machines == 0


@inline
def _split_less(state: State, lot_index: int, until: int) -> bool:
    shop, lot, sublot = state.board.shop, state.board.shop.lots[lot_index], 0
    while (
        sublot < count_of(state, lot)
        and may_resplit(state, lot)
        and not shop.steps[lot.first_step + lot.step_count - 1].old_machines
    ):
        portion = shop.portions[state.board.sheet.sublots[lot.first_sublot + sublot].portion]
        stop = portion_range(state, lot, sublot)[1]
        for each in range(2 * portion.first_count, 2 * (portion.first_count + portion.count_count)):
            if shop.numbers[each >> 1] < stop - sublot and _goes_on(state, until):
                regroup(state, lot_index, recount(state, lot, sublot, shop.numbers[each >> 1], 1.0 - (each & 1)))
                if keep_unless_costlier(state):
                    return True
        sublot = stop
    return False


@inline
def _start_sooner(state: State, index: int) -> bool:
    """Move the run to the first idle time that holds it, on its own machine or on an alternative."""
    run = state.board.sheet.runs[index]
    step, end = state.board.shop.steps[run.step], run.end
    if run.waits or run.length == 0 or run.rides or run.riders:
        return False
    for option in range(step.first_option, step.first_option + step.option_count):
        is_elsewhere = option != run.option
        if is_elsewhere:
            change_machine(state, index, option)
        target = _first_gap(state, run)
        if target != NO_RUN:
            shift(state, index, state.board.position[target] - 1, True)
        state.edit[0].effort += 1
        if is_elsewhere or target != NO_RUN:
            retime(state, math.inf)
            if run.end < end and _delays_none(state) and keep_unless_costlier(state):
                return True
            settle(state, False)
    return False


@inline
def _first_gap(state: State, run: Record) -> int:
    """The first run on its machine that it could go before without delaying it."""
    runs, soonest, found, index = state.board.sheet.runs, 0, NO_RUN, run.previous + 0
    for slot in range(run.slot, run.slot + run.stop - run.first):
        soonest = (
            max(soonest, own_time(state, run, state.board.sheet.slots[slot].arrival))
            + state.board.sheet.slots[slot].time
        )
    for _ in range(_FURTHEST_GAP):
        after, before = runs[index], runs[runs[index].previous]
        if not is_run(state, index) or (after.length and own_time(state, run, after.start) < soonest):
            break
        end = max(soonest, own_time(state, run, before.free) + setup_for(state, run, before.mounted) + run.length)
        if (
            after.length
            and not after.rides
            and end + setup_for(state, after, run.fixture) <= own_time(state, run, after.start)
        ):
            found = index
        index = after.previous
    return found


@inline
def _delays_none(state: State) -> bool:
    for entry in range(state.edit[0].runs):
        now, kept = state.board.sheet.runs[state.journal.runs[entry]], state.kept.runs[state.journal.runs[entry]]
        if now.length and now.end > kept.end:
            return False
    return True
