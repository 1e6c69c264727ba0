"""Times the runs that an edit has touched, and those that this moves in turn. All else keeps its times."""

from __future__ import annotations

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from solver.auto.journal import note, settle
from solver.auto.last_step import time_last_step
from solver.auto.runs import duration, setup_for, slot_of
from solver.auto.state import GAIN, NO_RUN, State
from solver.kernels.calendar import ALWAYS_OPEN, end_instant, work_before
from solver.kernels.jit import Record, helper, inline


@helper
def retime(state: State, give_up: float) -> None:
    """Bring times and objective up to date. Once that passes `give_up`, it is left infinite: undo the edit then."""
    runs, due, edit, totals = state.now.runs, state.due_for_timing, state.edit[0], state.now.totals[0]
    horizon, worst, timed = edit.horizon, 0.0, 0
    objective = totals.objective if edit.high <= horizon else math.inf
    for entry in range(edit.journaled):
        index = state.journal[entry]
        if runs[index].stale:
            runs[index].stale = False
            _call_up(state, index, True)
            if state.position[index] >= horizon and not _is_as_kept(state, index):
                objective = math.inf
    edit.victim = NO_RUN
    for word in range((totals.length + 63) >> 6):
        while due[word]:
            if objective > give_up:
                due[word] = 0
                break
            position = 64 * word + np.int64(trailing_zeros(due[word]))
            index = state.now.order[position]
            due[word] &= due[word] - np.uint64(1)
            run = runs[index]
            note(state, index)
            free, mounted, finish, cost, penalty = run.free, run.mounted, run.finish, run.cost, run.penalty
            has_moved = _time_run(state, run)
            if position < horizon:
                if has_moved:
                    _call_up_next_step(state, run)
                _call_up(state, run.next, (run.free != free) | (run.mounted != mounted) | (run.finish != finish))
            elif not _is_within_slack(state, index, mounted):
                objective = math.inf
            objective += run.cost - cost
            if run.penalty - penalty > worst:
                worst, edit.victim = run.penalty - penalty, index
            timed += 1
    edit.effort += timed
    if objective > give_up:
        objective, edit.victim = math.inf, NO_RUN
    if state.shop.makespan_rate:
        makespan = runs[last_to_finish(state)].finish
        objective += (makespan - totals.makespan) * state.shop.makespan_rate
        totals.makespan = makespan
    totals.objective = objective


@helper
def keep_unless_costlier(state: State) -> bool:
    retime(state, math.inf)
    keep = bool(state.now.totals[0].objective * GAIN <= state.kept.totals[0].objective)
    settle(state, keep)
    return keep


@inline
def _is_as_kept(state: State, index: int) -> bool:
    now, kept = state.now.runs[index], state.kept.runs[index]
    same_range = (now.first == kept.first) & (now.stop == kept.stop) & (now.odd_first == kept.odd_first)
    return bool(same_range & (now.count == kept.count) & (now.option == kept.option) & (now.cap == kept.cap))


@inline
def _is_within_slack(state: State, index: int, mounted: int) -> bool:
    """Of a run beyond the horizon, whose successors are not timed. It left the fixture `mounted` before."""
    run = state.now.runs[index]
    is_within = run.mounted == mounted and state.now.runs[run.previous].free + run.setup <= state.run_slack[index].start
    for sublot in range(run.first, run.stop):
        is_within &= state.now.slots[slot_of(run, sublot)].arrival <= state.slot_slack[slot_of(run, sublot)].start
    return bool(is_within)


@helper
def last_to_finish(state: State) -> int:
    """The last run of the machine with the latest completion."""
    runs, latest = state.now.runs, NO_RUN
    for head in range(1, 1 + state.sizes.machines):
        if runs[runs[head].previous].finish > runs[latest].finish:
            latest = runs[head].previous
    return latest


@helper
def time_run(state: State, run: Record) -> None:
    """Time one run behind `run.previous`, and nothing else."""
    _time_run(state, run)


@inline
def _call_up(state: State, index: int, is_needed: bool) -> None:
    position = state.position[index]
    state.due_for_timing[position >> 6] |= np.uint64(is_needed) << np.uint64(position & 63)


@inline
def _call_up_next_step(state: State, run: Record) -> None:
    index = state.now.slots[run.slot + 1].run
    _call_up(state, index, True)
    while state.now.runs[index].stop < run.stop:
        index = state.now.slots[slot_of(run, state.now.runs[index].stop) + 1].run
        _call_up(state, index, True)


@inline
def _time_run(state: State, run: Record) -> bool:
    """Whether any of its sub-lots now reaches its next step at another time."""
    before, machine = state.now.runs[run.previous], state.shop.machines[run.machine]
    setup, run.mounted, run.finish = 0, before.mounted, before.finish
    if run.length:
        setup = setup_for(state, run, before.mounted)
        run.mounted = run.fixture
    run.setup, run.cost = setup, setup * machine.setup_rate
    work, lag = before.free + setup, setup if state.shop.setup_needs_parts else 0
    if run.is_last:
        finish = time_last_step(state, run, work, lag)
        run.cost += run.penalty + (run.stop - run.first) * state.shop.lots[run.lot].transfer_price
        if state.shop.makespan_rate:
            run.finish = max(run.finish, finish)
        return False
    if (run.calendar_in != ALWAYS_OPEN) | (run.calendar_out != ALWAYS_OPEN) | (run.time == 0):
        return _time_with_care(state, run, work, lag)
    slots, slot, stride, transfer_time = state.now.slots, np.int64(run.slot), run.stride, run.transfer_time
    work = run.start = max(work, slots[slot].arrival + lag)
    time, odd_time, odd_first, odd_stop = run.time, run.odd_time, run.odd_first, run.odd_stop
    changed, sublot, stop = 0, run.first + 0, slot_of(run, run.stop)
    while slot < stop:  # A loop that the compiler can count gets unrolled, which is slower for so few rounds.
        work = max(work, slots[slot].arrival) + (odd_time if (sublot >= odd_first) & (sublot < odd_stop) else time)
        changed |= slots[slot + 1].arrival ^ (work + transfer_time)
        slots[slot + 1].arrival = work + transfer_time
        slot += stride
        sublot += 1
    run.free = work
    return changed != 0


@helper
def _time_with_care(state: State, run: Record, work: int, lag: int) -> bool:
    """The same with calendars, or with sub-lots of zero length, which pass the machine by."""
    slots, calendars = state.now.slots, state.shop.calendars
    changed, started = 0, False
    for sublot in range(run.first, run.stop):
        slot, time = slot_of(run, sublot), duration(run, sublot)
        end = slots[slot].arrival
        if time:
            work = max(work, work_before(calendars, run.calendar_in, end) + lag)
            if not started:
                run.start, started, lag = work, True, 0
            work += time
            end = end_instant(calendars, run.calendar_out, work)
        changed |= slots[slot + 1].arrival ^ (end + run.transfer_time)
        slots[slot + 1].arrival = end + run.transfer_time
    run.free = work
    return changed != 0
