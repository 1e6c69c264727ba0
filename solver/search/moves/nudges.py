"""Moves in time alone. In a lazy search, a run stays at its floor until something needs it earlier."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.kernels.rng import uniform
from solver.rules.board import NO_RUN
from solver.rules.latest import latest_start, latest_start_alone, setup_begins_by
from solver.rules.shop import NEVER, NONE
from solver.rules.transfers import end_before
from solver.rules.working_time import start_before
from solver.search.plan.edits import set_bounds
from solver.search.plan.runs import clock_end, clock_start, is_movable, last_step, run_at, shop_time, slot_of
from solver.search.plan.state import State

_MOST_PULLS = 120


@helper
def pull(state: State, index: int, start: int, end: int) -> None:
    """Lower floors and caps so that the run can start and end by these instants, and so on back through the plan."""
    board, stack = state.board, state.guide.pulls
    count = _push(state, 0, index, start, end)
    for _ in range(_MOST_PULLS):
        if count == 0:
            break
        count -= 1
        index, start, end = stack[3 * count], stack[3 * count + 1], stack[3 * count + 2]
        run = board.sheet.runs[index]
        last = board.sheet.slots[slot_of(run, run.stop - 1)]
        last_start = latest_start(board, run, min(end, run.end), last.time)
        if not board.shop.machines[run.machine].unlimited:
            start = min(start, start_before(board.shop.calendars, run.calendar, last_start, run.length - last.time))
        start = max(min(start, last_start, run.start), state.edit[0].zone_start)
        last_start = start if run.in_loads else last_start
        if run.stale and run.floor <= start and run.cap == 0 and run.stop - run.first == 1:
            continue
        set_bounds(state, index, min(run.floor, start), 0)
        state.edit[0].effort += 1
        if run.riders and not board.sheet.runs[run.next].stale:
            count = _push(state, count, run.next, start, NEVER)
        if run.rides:
            count = count if board.sheet.runs[run.previous].stale else _push(state, count, run.previous, start, NEVER)
        elif run.length and not board.shop.machines[run.machine].unlimited:
            count = _push(state, count, run.previous, NEVER, setup_begins_by(board, run, start))
        count = _push_bringers(state, count, run, start, last_start)


@helper
def pull_parts(state: State, run: Record, start: int, last_start: int) -> None:
    """The same for what brings the run's parts and supplies."""
    stack = state.guide.pulls
    count = min(_push_bringers(state, 0, run, start, last_start), 8)
    for entry in range(3 * count):
        stack[3 * 500 + entry] = stack[entry]
    for entry in range(500, 500 + count):
        pull(state, stack[3 * entry], stack[3 * entry + 1], stack[3 * entry + 2])


@helper
def _push_bringers(state: State, count: int, run: Record, start: int, last_start: int) -> int:
    board, step = state.board, state.board.shop.steps[run.step]
    leader = board.sheet.slots[run.slot - run.stride].run
    trailer = board.sheet.slots[slot_of(run, run.stop - 1) - run.stride].run
    if trailer != NO_RUN:
        before = board.shop.steps[run.step - 1]
        count = _push_pair(state, count, leader, trailer, end_before(before, start), end_before(before, last_start))
    for each in range(step.first_link, step.first_link + step.link_count):
        link = board.shop.links[each]
        supplying = last_step(board.shop.lots[link.lot])
        stop = board.sheet.stages[supplying].stop
        if stop:
            by = start if link.per_unit == NONE else last_start
            leader, trailer = run_at(state, supplying, 0), run_at(state, supplying, stop - 1)
            count = _push_pair(state, count, leader, trailer, start - link.lag, by - link.lag)
    return count


@helper
def _push_pair(state: State, count: int, leader: int, trailer: int, first_by: int, last_by: int) -> int:
    """The leader's first sub-lot and the trailer's last must be through by these instants."""
    run, start = state.board.sheet.runs[leader], NEVER
    if leader != NO_RUN:
        start = latest_start(state.board, run, first_by, state.board.sheet.slots[run.slot].time)
    if leader != trailer:
        count, start = _push(state, count, leader, start, NEVER), NEVER
    return _push(state, count, trailer, start, last_by)


@helper
def _push(state: State, count: int, index: int, start: int, end: int) -> int:
    run, stack = state.board.sheet.runs[index], state.guide.pulls
    is_listed = state.board.position[index] < state.sizes.room
    if count < 500 and (run.start > start or run.end > end) and is_listed and is_movable(state, index):
        stack[3 * count], stack[3 * count + 1], stack[3 * count + 2] = index, start, end
        return count + 1
    return count


@helper
def put_off(state: State, index: int) -> None:
    """Raise the run's floor as far as that moves no other run."""
    run = state.board.sheet.runs[index]
    start = latest_start_alone(state.board, run, state.edit[0].zone_end)
    if start > run.start:
        set_bounds(state, index, start, run.cap)


@helper
def try_nudge(state: State, index: int) -> bool:
    """Move a run, or its whole lot, a little earlier or later."""
    board, run, rng = state.board, state.board.sheet.runs[index], state.rng
    lot, room, now = board.shop.lots[run.lot], state.guide.rooms[index], shop_time(state, run.start)
    amount = int(state.guide.mean_run * 4 * uniform(rng) ** 3) + 1
    is_late = run.is_last and run.end > lot.due
    if is_late or uniform(rng) < (0.7 if run.is_last else 0.2):
        end = shop_time(state, run.end)
        amount = min(amount, end - room.end)
        if uniform(rng) < 0.5:
            amount = min(
                end - room.end, end - shop_time(state, lot.due if is_late else lot.early_until) - (not is_late)
            )
        if amount <= 0:
            return False
        pull(state, index, clock_start(state, now - amount), clock_end(state, end - amount))
        return True
    target = min(now + amount, room.start) if uniform(rng) < 0.7 else room.start
    step = board.shop.steps[run.step]
    if step.old_machines and step.old_start > run.start:
        set_bounds(state, index, step.old_start, run.cap)
    elif now < target < now + 100 * state.guide.mean_run:
        set_bounds(state, index, clock_start(state, target), run.cap)
    return bool(run.stale)
