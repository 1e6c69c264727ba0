"""How late each run could start without making any sub-lot later than it is now, or than it is due."""

from __future__ import annotations

from solver.auto.edits import set_cap
from solver.auto.last_step import due_in_working_time
from solver.auto.runs import calendar_of, clock_end, duration, slot_of
from solver.auto.state import State
from solver.kernels.calendar import start_instant, work_before
from solver.kernels.jit import Record, helper, inline
from solver.kernels.shop import NEVER


@helper
def find_slack(state: State) -> None:
    """One pass backwards through the list, which fills `run_slack`."""
    runs, slots, calendars = state.now.runs, state.now.slots, state.shop.calendars
    totals = state.now.totals[0]
    for head in range(1, 1 + state.sizes.machines):
        state.run_slack[head].start, state.run_slack[head].rate = NEVER, 0.0
    for position in range(totals.length - 1, -1, -1):
        index = state.now.order[position]
        run = runs[index]
        if run.is_last:
            _set_deadlines(state, run)
        work, rate = latest_end(state, run), state.run_slack[run.next].rate
        slot = slot_of(run, run.stop - 1)
        for sublot in range(run.stop - 1, run.first - 1, -1):
            time, after, here = duration(run, sublot), state.slot_slack[slot + 1], state.slot_slack[slot]
            end = after.start - run.transfer_time
            if time:
                end = work_before(calendars, run.calendar_out, end)
                rate = after.rate if end < work else rate
                work = min(work, end) - time
                lag = run.setup if state.shop.setup_needs_parts and sublot == run.first else 0
                here.start, here.rate = start_instant(calendars, run.calendar_in, work - lag), rate
                here.start = max(here.start, slots[slot].arrival)
            else:
                here.start, here.rate = end, after.rate
            slot -= run.stride
        state.run_slack[index].start, state.run_slack[index].rate = work, rate
    state.edit[0].effort += totals.length


@inline
def latest_end(state: State, run: Record) -> int:
    """As far as the next run on its machine is concerned."""
    return int(state.run_slack[run.next].start - state.now.runs[run.next].setup)


@helper
def _set_deadlines(state: State, run: Record) -> None:
    lot = state.shop.lots[run.lot]
    due, rate = lot.due if lot.tardiness_rate else NEVER, lot.tardiness_rate * lot.quantity
    if state.shop.makespan_rate and state.now.totals[0].makespan < due:
        due, rate = state.now.totals[0].makespan, state.shop.makespan_rate
    for sublot in range(run.first, run.stop):
        slot = slot_of(run, sublot) + 1
        state.slot_slack[slot].start, state.slot_slack[slot].rate = max(due, state.now.slots[slot].arrival), rate


@helper
def raise_caps(state: State) -> None:
    """Let every capped run wait as long as that harms no other. The slack must be up to date."""
    for position in range(state.now.totals[0].length):
        index = state.now.order[position]
        run = state.now.runs[index]
        if run.cap == NEVER:
            continue
        cap = state.now.totals[0].makespan if state.shop.makespan_rate else NEVER
        if run.length:
            end = latest_end(state, run)
            if end < due_in_working_time(state, state.shop.lots[run.lot], calendar_of(state, run))[1] + run.length:
                cap = min(cap, clock_end(state, run, end))
        set_cap(state, index, cap)
