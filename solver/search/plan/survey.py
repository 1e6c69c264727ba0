"""Fills in the guide: how early and how late each run could be."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN
from solver.rules.latest import latest_run_start, place_backwards, takers_need
from solver.rules.shop import NEVER, NONE
from solver.rules.transfers import arrival_after, end_before, end_of
from solver.rules.working_time import end_after, start_before, unbroken_before, unbroken_from
from solver.search.plan.runs import clock_end, clock_start, last_step, run_at, shop_time, slot_of
from solver.search.plan.state import FOREIGN, NOW, State

FAR = 2**56
"""In shop time: no deadline."""


@inline
def add_work(state: State, calendar: int, may_pause: bool, time: int, length: int) -> int:
    """In shop time, the end of work on this calendar that may begin at `time`."""
    if (calendar == state.guide.calendar) & may_pause:
        return time + length
    return _add_other_work(state, calendar, may_pause, time, length)


@helper
def _add_other_work(state: State, calendar: int, may_pause: bool, time: int, length: int) -> int:
    if length == 0:
        return time
    calendars, start = state.board.shop.calendars, clock_start(state, time)
    start = start if may_pause else unbroken_from(calendars, calendar, start, length)
    return shop_time(state, end_after(calendars, calendar, start, length))


@inline
def take_work(state: State, calendar: int, may_pause: bool, time: int, length: int) -> int:
    """The latest start of such work that must be done by `time`."""
    if (calendar == state.guide.calendar) & may_pause:
        return time - length
    return _take_other_work(state, calendar, may_pause, time, length)


@helper
def _take_other_work(state: State, calendar: int, may_pause: bool, time: int, length: int) -> int:
    if length == 0 or time > FAR // 2 or time < length:
        return time - length
    calendars, end = state.board.shop.calendars, clock_end(state, time)
    if may_pause:
        return shop_time(state, start_before(calendars, calendar, end, length))
    return shop_time(state, unbroken_before(calendars, calendar, end, length))


@inline
def delayed(state: State, time: int, clock_time: int) -> int:
    """In shop time, so much later or earlier on the clock."""
    return _delayed(state, time, clock_time) if clock_time else time


@helper
def _delayed(state: State, time: int, clock_time: int) -> int:
    return shop_time(state, (clock_end(state, time) if clock_time > 0 else clock_start(state, time)) + clock_time)


@inline
def handed_on(state: State, step: int, end: int) -> int:
    """In shop time: when a sub-lot that ends the step then is at its next."""
    return delayed(state, end, arrival_after(state.board.shop.steps[step], 0))


@inline
def handed_on_by(state: State, step: int, arrival: int) -> int:
    """In shop time: when a sub-lot must end the step, to be at its next by then."""
    return delayed(state, arrival, end_before(state.board.shop.steps[step], 0))


@helper
def note_earliest(state: State) -> None:
    """Take the present times for the earliest."""
    for place in range(state.sizes.room):
        if state.order[place] != NO_RUN:
            run, room = state.board.sheet.runs[state.order[place]], state.guide.rooms[state.order[place]]
            room.first_end = room.end = shop_time(state, run.end)
            if run.stop - run.first > 1:
                room.first_end = shop_time(state, end_of(state.board, run, run.first))


@helper
def find_latest(state: State) -> None:
    """Have the core time the plan backwards from the lots' deadlines, and note what a further delay would cost."""
    board, rooms = state.board, state.guide.rooms
    for head in range(1 + state.sizes.machines):
        rooms[head].start, rooms[head].last_start, rooms[head].rate = FAR, FAR, 0.0
    for place in range(state.sizes.room - 1, -1, -1):
        index = state.order[place]
        if index == NO_RUN:
            continue
        run, room, step = board.sheet.runs[index], rooms[index], board.shop.steps[board.sheet.runs[index].step]
        rate, start_by, is_foreign = _set_deadlines(state, run) if run.is_last else 0.0, NEVER, False
        if state.locks[run.step] >= FOREIGN:
            start_by, is_foreign = run.start, True
        elif step.old_machines and not board.sheet.stages[run.step].has_moved and board.shop.change_cost:
            start_by = step.old_start + board.shop.tolerance - 1
        pushed = place_backwards(board, index, start_by)
        start, room.rate = latest_run_start(board, run), rate if pushed == NO_RUN else rooms[pushed].rate
        if run.frozen_at != NONE or step.pinned_start != NONE or is_foreign:
            room.rate = state.edit[0].violation_price
        elif start >= start_by:
            room.rate = max(room.rate, board.shop.change_cost / state.guide.mean_run)
        room.start = room.last_start = min(shop_time(state, start), FAR)
        room.is_tight = start <= run.start
        if run.stop - run.first > 1:
            room.last_start = min(shop_time(state, board.latest[slot_of(run, run.stop - 1)]), FAR)
    state.edit[0].effort += state.totals[NOW].length


@inline
def _set_deadlines(state: State, run: Record) -> float:
    """For a run of a last step. A sub-lot that is late may end as late as it does. Gives the price of a delay."""
    board, lot = state.board, state.board.shop.lots[run.lot]
    first_by, end_by, rate = _deadlines(state, run.step, run.stop)
    for sublot in range(run.first, run.stop):
        slot = slot_of(run, sublot) + run.stride
        board.latest[slot] = max(first_by if sublot == 0 else end_by, board.sheet.slots[slot].arrival)
        if lot.tardiness_rate == 0 and lot.taker_count == 0:
            board.latest[slot] = max(end_by, run.end)
    return rate


@helper
def _deadlines(state: State, step: int, stop: int) -> tuple[int, int, float]:
    """On the clock: when a lot's first sub-lot and its last should be through its last step, and a delay's price."""
    board, lot_index = state.board, state.board.shop.steps[step].lot
    lot, rate = board.shop.lots[lot_index], state.guide.late_rates[lot_index]
    if lot.late_fee and board.sheet.runs[run_at(state, step, stop - 1)].end > max(lot.due, 0):
        rate = lot.tardiness_rate * lot.quantity + lot.delay_rate  # The fee is paid already.
    due = lot.due if rate else NEVER
    if board.shop.makespan_rate and state.totals[NOW].makespan < due:
        due, rate = state.totals[NOW].makespan, board.shop.makespan_rate
    if lot.taker_count == 0:
        return due, due, rate
    first_by, end_by, taker = takers_need(board, lot)
    return min(first_by, due), min(end_by, due), state.guide.rooms[taker].rate if end_by < due else rate


@helper
def needed_by(state: State, step: int, first: int, stop: int) -> tuple[int, int, float]:
    """When the first and the last of these sub-lots, which have no run, should have passed the step; and the price."""
    if step == last_step(state.board.shop.lots[state.board.shop.steps[step].lot]):
        first_by, end_by, rate = _deadlines(state, step, stop)
        return min(shop_time(state, first_by), FAR), min(shop_time(state, end_by), FAR), rate
    leader, trailer = run_at(state, step + 1, first), run_at(state, step + 1, stop - 1)
    first_by = handed_on_by(state, step, _latest_start(state, leader, first))
    return first_by, handed_on_by(state, step, _latest_start(state, trailer, stop - 1)), state.guide.rooms[trailer].rate


@inline
def _latest_start(state: State, index: int, sublot: int) -> int:
    run, room = state.board.sheet.runs[index], state.guide.rooms[index]
    if sublot == run.first:
        return int(room.start)
    if sublot >= run.stop - 1:
        return int(room.last_start)
    return int(room.start + (room.last_start - room.start) // (run.stop - 1 - run.first) * (sublot - run.first))


@helper
def index_by_time(state: State) -> None:
    runs, guide, end = state.board.sheet.runs, state.guide, 0
    for head in range(1, 1 + state.sizes.machines):
        end = max(end, runs[runs[head].previous].end)
    width = guide.bucket_width[0] = shop_time(state, end) // guide.buckets + 1
    for machine in range(state.sizes.machines):
        index = 1 + machine
        for bucket in range(guide.buckets):
            instant = clock_start(state, bucket * width)
            while runs[index].next != 1 + machine and runs[runs[index].next].start < instant:
                index = runs[index].next
            guide.run_at_time[machine * guide.buckets + bucket] = index
    place = 0
    for bucket in range(guide.buckets):
        instant = clock_start(state, bucket * width)
        while place < state.sizes.room - 1 and (
            state.order[place] == NO_RUN or state.keys[state.order[place]] < instant
        ):
            place += 1
        guide.place_at_time[bucket] = place


@inline
def bucket_of(state: State, time: int) -> int:
    return int(min(max(time, 0) // state.guide.bucket_width[0], state.guide.buckets - 1))


@helper
def run_near(state: State, machine: int, time: int) -> int:
    """One of the machine's last runs to start before this shop time, or its head."""
    for bucket in range(bucket_of(state, time), -1, -1):
        index = state.guide.run_at_time[machine * state.guide.buckets + bucket]
        if state.board.sheet.runs[index].machine == machine and state.board.position[index] < state.sizes.room:
            return int(index)
    return 1 + machine
