"""The backward twin of `place`: how late each of a run's sub-lots could start, and harm nothing after it.

Runs are taken in the reverse of their order, and `board.latest` gets each slot's latest start. A lot's row of
completions has its deadlines. A run that starts at its latest pushes others, but none beyond their own latest.

That is exact for parts, machines, setups, calendars and pins. A run that others wait behind for something shared has no
more slack than they have. It may still meet one that did not have to wait so far, so there it is an estimate.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import is_shared
from solver.rules.parts import first_timed_slot
from solver.rules.shop import NEVER, NONE
from solver.rules.transfers import end_before
from solver.rules.working_time import (
    ALWAYS_OPEN,
    end_after,
    start_before,
    start_instant,
    unbroken_before,
    work_before,
    work_from,
    work_until,
)

_UNBOUND = NEVER // 2
"""An instant after this stands for no deadline."""


@inline
def place_backwards(board: Board, index: int, start_by: int) -> int:
    """The later runs have had their turn. Its first sub-lot must start by `start_by`.

    Gives the run that its last sub-lot would push first, or NO_RUN if its own deadline comes first.
    """
    run, slots, leeway = board.sheet.runs[index], board.sheet.slots, board.leeways[index]
    step, last = board.shop.steps[run.step], run.slot + run.stop - run.first - 1
    free_by, pushed = machine_needed_at(board, run), slots[last + run.stride].run
    if free_by < end_before(step, _parts_needed_at(board, run, last + run.stride)):
        pushed = run.next
    if run.frozen_at != NONE or step.pinned_start != NONE or run.is_running:
        start_by = run.start
    if run.in_loads:
        _shift_loads(board, index, start_by, free_by)
    else:
        is_taken_on = run.is_last or NO_RUN not in (
            slots[run.slot + run.stride].run + 0,
            slots[last + run.stride].run + 0,
        )
        if run.is_plain and is_taken_on and not board.shop.setup_needs_parts:
            _sweep_plainly(board, run, start_by, free_by)
        else:
            _sweep_backwards(board, run, start_by, free_by)
        leeway.free_by = free_by if run.length == 0 else setup_begins_by(board, run, latest_run_start(board, run))
    if not run.is_plain:
        pushed = _share_slack(board, index, pushed)
    return int(pushed)


@inline
def _sweep_plainly(board: Board, run: Record, start_by: int, time: int) -> None:
    """The shorter way for a plain run, whose machine must be free at `time`."""
    latest, slot, stride = board.latest, run.slot + run.stop - run.first - 1, run.stride
    transfer, opening = end_before(board.shop.steps[run.step], 0), -NEVER if run.calendar == ALWAYS_OPEN else NEVER
    while slot >= run.slot:
        here = board.sheet.slots[slot]
        end = min(time, latest[slot + stride] + transfer)
        time = end - here.time
        if time < opening and end < _UNBOUND:
            time, opening = work_until(board.shop.calendars, run.calendar, end, here.time)
        latest[slot] = time = max(time, here.start)
        slot -= 1
    latest[run.slot] = max(min(time, start_by), run.start)


@helper
def _sweep_backwards(board: Board, run: Record, start_by: int, free_by: int) -> None:
    """The run starts by `start_by` and leaves its machine by `free_by`. No sub-lot gets less than its present start."""
    slots, latest, step = board.sheet.slots, board.latest, board.shop.steps[run.step]
    is_serial, opening = not board.shop.machines[run.machine].unlimited, NEVER
    for turn in range(run.stop - run.first - 1, -1, -1):
        slot = run.slot + slots[run.slot + turn].in_turn
        length, end = slots[slot].time, end_before(step, _parts_needed_at(board, run, slot + run.stride))
        end = min(end, free_by) if length else end
        start = end - length
        if start < opening and run.calendar != ALWAYS_OPEN and length and end < _UNBOUND:
            start, opening = work_until(board.shop.calendars, run.calendar, end, length)
            if not step.may_pause:
                start, opening = latest_start(board, run, end, length), NEVER
        latest[slot] = start = max(min(start, start_by) if turn == 0 else start, slots[slot].start)
        if is_serial and length:
            free_by = start
        else:
            opening = NEVER
    if step.back_to_back and is_serial and not run.has_seats and run.stop - run.first > 1:
        _keep_together(board, run)


@helper
def _shift_loads(board: Board, index: int, start_by: int, free_by: int) -> None:
    """A run's loads move as one. A rider passes on to its leader when it must end, and gets the leader's slack."""
    run, slots, calendars = board.sheet.runs[index], board.sheet.slots, board.shop.calendars
    step, slack = board.shop.steps[run.step], _working_time(board, run, run.start, start_by)
    slack = min(slack, _working_time(board, run, run.free, free_by))
    for slot in range(run.slot, run.slot + run.stop - run.first):
        end, end_by = slots[slot + run.stride].arrival, _parts_needed_at(board, run, slot + run.stride)
        slack = min(slack, _working_time(board, run, end_before(step, end), end_before(step, end_by)))
    member = run
    for _ in range(1 if run.rides else 1 + run.riders):
        for slot in range(member.slot, member.slot + member.stop - member.first):
            work = work_before(calendars, run.calendar, slots[slot].start) + slack
            board.latest[slot] = start_instant(calendars, run.calendar, work) if slack else slots[slot].start
        member = board.sheet.runs[member.next]
    end_by = end_after(calendars, run.calendar, run.free, slack)
    board.leeways[index].free_by = end_by if run.rides else setup_begins_by(board, run, latest_run_start(board, run))


@helper
def _working_time(board: Board, run: Record, start: int, end: int) -> int:
    """On the run's calendar; never below 0."""
    calendars = board.shop.calendars
    return max(work_before(calendars, run.calendar, end) - work_before(calendars, run.calendar, start), 0)


@helper
def _keep_together(board: Board, run: Record) -> None:
    """A later sub-lot of a block cannot start any later than right behind the one before it."""
    slots, end = board.sheet.slots, NEVER
    for turn in range(run.stop - run.first):
        slot = run.slot + slots[run.slot + turn].in_turn
        if slots[slot].time and min(end, board.latest[slot]) < _UNBOUND:
            start = min(end, board.latest[slot])
            start, end, _ = work_from(board.shop.calendars, run.calendar, start, slots[slot].time)
            board.latest[slot] = max(start, slots[slot].start)


@helper
def _share_slack(board: Board, index: int, pushed: int) -> int:
    """Give the run no more slack than those that wait behind it, and those that it waits behind no more than it has."""
    run, own = board.sheet.runs[index], board.leeways[index]
    for number in range(run.slot, run.slot + run.stop - run.first):
        slot, cause = board.sheet.slots[number], board.sheet.causes[number]
        if own.waiter != NO_RUN and slot.start + own.slack < board.latest[number]:
            board.latest[number], pushed = slot.start + own.slack, own.waiter
        other, slack = board.leeways[cause.behind], board.latest[number] - slot.start
        is_behind = is_shared(cause.kind) and board.position[cause.behind] < board.position[index]
        if (
            is_behind
            and not board.sheet.runs[cause.behind].is_plain
            and (other.waiter == NO_RUN or slack < other.slack)
        ):
            other.waiter, other.slack = index, slack
    own.waiter = NO_RUN
    return pushed


@inline
def machine_needed_at(board: Board, run: Record) -> int:
    """When the next run on its machine needs that, at the latest."""
    is_last = board.sheet.runs[run.next].fixture == NONE
    return int(NEVER if is_last or board.shop.machines[run.machine].unlimited else board.leeways[run.next].free_by)


@inline
def latest_run_start(board: Board, run: Record) -> int:
    """The latest start of the first sub-lot that takes the machine."""
    return int(board.latest[run.slot if run.is_plain else first_timed_slot(board, run)])


@helper
def latest_start(board: Board, run: Record, end: int, length: int) -> int:
    """When one of the run's sub-lots, of this length, must start so as to be done by `end`."""
    if board.shop.steps[run.step].may_pause or length == 0:
        return start_before(board.shop.calendars, run.calendar, end, length)
    return unbroken_before(board.shop.calendars, run.calendar, end, length)


@inline
def setup_begins_by(board: Board, run: Record, start: int) -> int:
    """When the machine must be free, for the run to start at this instant."""
    if start > _UNBOUND:
        return NEVER
    return start_before(board.shop.calendars, board.shop.options[run.option].setup_calendar, start, run.setup)


@inline
def _parts_needed_at(board: Board, run: Record, slot: int) -> int:
    """When one of the run's sub-lots must be at its next slot. In the middle of a move, no run may take it on."""
    index = board.sheet.slots[slot].run
    if index == NO_RUN:
        return int(board.latest[slot] if run.is_last else NEVER)
    taker = board.sheet.runs[index]
    if board.shop.setup_needs_parts and taker.setup and first_timed_slot(board, taker) == slot:
        return int(max(board.leeways[index].free_by, board.sheet.slots[slot].arrival))
    return int(board.latest[slot])


@helper
def latest_start_alone(board: Board, run: Record, free_by: int) -> int:
    """The run's latest start if it may push no other at all. It overwrites the latest starts of its next step."""
    runs, slots = board.sheet.runs, board.sheet.slots
    for slot in range(run.slot + run.stride, run.slot + run.stride + run.stop - run.first):
        board.latest[slot], taker = slots[slot].start, runs[slots[slot].run]
        board.leeways[slots[slot].run].free_by = setup_begins_by(board, taker, taker.start)
    board.leeways[run.next].free_by = setup_begins_by(board, runs[run.next], runs[run.next].start)
    _sweep_backwards(board, run, NEVER, min(free_by, machine_needed_at(board, run)))
    start = NEVER
    for slot in range(run.slot, run.slot + run.stop - run.first):
        start = min(start, board.latest[slot])
    return start


@helper
def takers_need(board: Board, lot: Record) -> tuple[int, int, int]:
    """By when the steps that take from the lot need its first and its last sub-lot, and the run that needs the last."""
    first_by, last_by, taker = NEVER, NEVER, NO_RUN
    for each in range(lot.first_taker, lot.first_taker + lot.taker_count):
        link = board.shop.links[board.shop.takers[each]]
        stage, slot = board.sheet.stages[link.step], board.shop.steps[link.step].slot
        if stage.waiting < stage.stop and board.sheet.slots[slot + stage.waiting].run != NO_RUN:
            first = board.latest[slot + stage.waiting] - link.lag
            last = first if link.per_unit == NONE else board.latest[slot + stage.stop - 1] - link.lag
            first_by = min(first_by, first)
            if last < last_by:
                last_by, taker = last, board.sheet.slots[slot + stage.waiting].run
    return first_by, last_by, taker
