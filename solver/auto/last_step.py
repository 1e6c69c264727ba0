"""Times a run of a route's last step: the only place where waiting can save money.

Call a sub-lot's end plus the run's working time after it its *reach*. Reaches never fall along a run, while the
reaches that would meet the due date do. So the best timing lifts all reaches to one common level, or leaves them
where they are higher already: the sub-lots up to there run back to back, and straddle the due date.
"""

from __future__ import annotations

from solver.auto.runs import calendar_of, duration, is_odd, slot_of, split_sizes
from solver.auto.state import State
from solver.kernels.calendar import ALWAYS_OPEN, end_instant, work_before
from solver.kernels.jit import Record, helper, inline
from solver.kernels.shop import NEVER, penalty


@helper
def time_last_step(state: State, run: Record, work: int, lag: int) -> int:
    """The machine is set up at `work`, and no sooner than `lag` after the parts arrive. Gives the last completion."""
    lot, slots, calendars = state.shop.lots[run.lot], state.now.slots, state.shop.calendars
    calendar = calendar_of(state, run)
    size, odd_size, _ = split_sizes(lot, run.count) if run.count > 1 else (lot.quantity, lot.quantity, 0)
    tail, count = run.length, 0
    for sublot in range(run.first, run.stop):
        time = duration(run, sublot)
        if time:
            work = max(work, work_before(calendars, run.calendar_in, slots[slot_of(run, sublot)].arrival) + lag) + time
            lag = 0
            tail -= time
            entry = state.finishing[count]
            entry.reach, entry.tail, entry.size = work + tail, tail, odd_size if is_odd(run, sublot) else size
            count += 1
    level = 0
    run.waits = False
    if count:
        if lot.early_until > 0:
            level = min(_best_level(state, lot, calendar, count), max(work_before(calendars, calendar, run.cap), work))
        run.waits = level > state.finishing[0].reach
        run.start = max(level, state.finishing[0].reach) - run.length
    run.free = max(work, level)
    total, finish, count = 0.0, 0, 0
    for sublot in range(run.first, run.stop):
        slot = slot_of(run, sublot)
        if duration(run, sublot):
            entry = state.finishing[count]
            end = end_instant(calendars, calendar, max(entry.reach, level) - entry.tail)
            count += 1
        else:
            end = max(slots[slot].arrival, min(run.cap, lot.early_until))
        slots[slot + 1].arrival = end
        total += penalty(lot, odd_size if is_odd(run, sublot) else size, end)
        finish = max(finish, end)
    run.penalty = total
    return finish


@inline
def _best_level(state: State, lot: Record, calendar: int, count: int) -> int:
    """The lowest level at which a further rise would cost at least as much tardiness as it saves earliness."""
    entries = state.finishing
    early, late = due_in_working_time(state, lot, calendar)
    early_units, last_early = 0, -1
    while last_early + 1 < count and entries[last_early + 1].reach < early + entries[last_early + 1].tail:
        last_early += 1
        early_units += entries[last_early].size
    if count == 1 or last_early < 0:
        return early if early_units else 0
    # Sub-lots before `right` turn late as the level rises; the others are late, and are pushed once it meets them.
    right = last_early + 1
    while right < count and entries[right].reach < late + entries[right].tail:
        right += 1
    left, late_units, level = right - 1, 0, 0
    while early_units * lot.earliness_rate * (1 - 1e-9) > late_units * lot.tardiness_rate:
        on_time = early + entries[last_early].tail
        turns_late = late + entries[left].tail if left >= 0 else NEVER
        is_pushed = entries[right].reach if right < count else NEVER
        level = min(on_time, turns_late, is_pushed)
        if level == on_time:
            early_units -= entries[last_early].size
            last_early -= 1
        elif level == turns_late:
            late_units += entries[left].size
            left -= 1
        else:
            late_units += entries[right].size
            right += 1
    return level


@inline
def due_in_working_time(state: State, lot: Record, calendar: int) -> tuple[int, int]:
    """The first and the last of the best ends. A window that opens in closed time is met from its cheaper side."""
    if calendar == ALWAYS_OPEN:
        return lot.early_until, lot.due
    return _due_on_calendar(state, lot, calendar)


@helper
def _due_on_calendar(state: State, lot: Record, calendar: int) -> tuple[int, int]:
    calendars = state.shop.calendars
    early = work_before(calendars, calendar, lot.early_until)
    before, after = end_instant(calendars, calendar, max(early, 1)), end_instant(calendars, calendar, early + 1)
    if penalty(lot, 1, after) < penalty(lot, 1, before):
        early += 1
    return early, max(early, work_before(calendars, calendar, lot.due))
