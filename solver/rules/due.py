"""What earliness and tardiness cost, and how long a run of a last step had best wait.

Call a sub-lot's end plus the run's working time after it its *reach*. Reaches never fall along a run, while the
reaches that would meet the due date do. So the best timing lifts all reaches to one common level, or leaves them
where they are higher already: the sub-lots up to there run back to back, and straddle the due date.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import Board
from solver.rules.pins import exact_start
from solver.rules.shop import NEVER, NONE
from solver.rules.working_time import ALWAYS_OPEN, Calendars, end_instant, start_instant, work_before


@inline
def penalty(lot: Record, quantity: int, completion: int) -> float:
    """The weighted earliness or tardiness of one sub-lot."""
    late, early = max(completion - lot.due, 0), max(lot.early_until - completion, 0)
    return float(quantity * (late * lot.tardiness_rate + early * lot.earliness_rate))


@inline
def is_late_by_order(lot: Record) -> bool:
    """Whether it pays for the lateness of its last sub-lot."""
    return bool(lot.delay_rate + lot.late_fee > 0)


@inline
def order_penalty(lot: Record, completion: int) -> float:
    """What the lot pays as a whole, if its last sub-lot ends then."""
    return float((completion - lot.due) * lot.delay_rate + lot.late_fee) if completion > lot.due else 0.0


@helper
def add_lot_costs(board: Board, run: Record) -> None:
    """A sub-lot's holding cost is split in two: its last run pays up to its end, and its first gets back its start."""
    lot, slots = board.shop.lots[run.lot], board.sheet.slots
    begins, total, held = (run.step == lot.first_step) & (not run.is_running), 0.0, 0.0
    for sublot in range(run.stop - run.first):
        size = board.sheet.sublots[lot.first_sublot + run.first + sublot].size
        end = slots[run.slot + run.stride + sublot].arrival
        total += penalty(lot, size, end)
        held += size * float(end * run.is_last - slots[run.slot + sublot].start * begins)
    if run.is_last:
        run.penalty = total
        if is_late_by_order(lot):
            run.penalty += order_penalty(lot, run.end) * (run.stop - run.first) / board.sheet.stages[run.step].stop
        if board.shop.makespan_rate:
            run.finish = max(run.finish, run.end)
    run.cost += total * run.is_last + held * lot.holding_rate


@helper
def wanted_end(board: Board, run: Record) -> int:
    """Until when a run would wait for its due date, if it had its machine to itself; 0 if it does not wait."""
    may_wait = run.is_last and not run.is_running and exact_start(board, run) == NONE
    return int(min(run.cap, board.shop.lots[run.lot].early_until) * may_wait)


@helper
def start_for(board: Board, run: Record, length: int, wanted: int) -> int:
    """When the run's work of this length starts, if it is to end at `wanted`."""
    calendars, lot = board.shop.calendars, board.shop.lots[run.lot]
    work = due_in_working_time(calendars, lot, run.calendar)[0]
    if wanted < lot.early_until:
        work = work_before(calendars, run.calendar, wanted)
    return start_instant(calendars, run.calendar, max(work - length, 0))


@inline
def is_early(board: Board, run: Record) -> bool:
    """Whether the first sub-lot of a timed run of a last step ends before its lot's due window."""
    first = run.slot + board.sheet.slots[run.slot].in_turn
    return bool(board.sheet.slots[first + run.stride].arrival < board.shop.lots[run.lot].early_until)


@helper
def best_start(board: Board, run: Record) -> int:
    """For a run that is timed as early as it can be, and has a length. It is no earlier than that."""
    lot, slots, calendars = board.shop.lots[run.lot], board.sheet.slots, board.shop.calendars
    tail, count = run.length, 0
    for turn in range(run.stop - run.first):
        sublot = slots[run.slot + turn].in_turn
        time = slots[run.slot + sublot].time
        if time:
            tail -= time
            entry = board.finishing[count]
            entry.reach = work_before(calendars, run.calendar, slots[run.slot + sublot].start) + time + tail
            entry.tail, entry.size = tail, board.sheet.sublots[lot.first_sublot + run.first + sublot].size
            count += 1
    level = _best_level(board, lot, run.calendar, count)
    if run.cap != NEVER:
        level = min(level, max(work_before(calendars, run.calendar, run.cap), board.finishing[count - 1].reach))
    if is_late_by_order(lot):
        level = _on_time_if_cheaper(board, lot, run.calendar, count, level)
    return start_instant(calendars, run.calendar, max(level, board.finishing[0].reach) - run.length)


@inline
def _best_level(board: Board, lot: Record, calendar: int, count: int) -> int:
    """The lowest level at which a further rise would cost at least as much tardiness as it saves earliness."""
    entries = board.finishing
    early, late = due_in_working_time(board.shop.calendars, lot, calendar)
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
    left, late_units, level, delay_rate = right - 1, 0, 0, 0.0
    delays_order = max(late, entries[count - 1].reach) if lot.delay_rate else NEVER
    while early_units * lot.earliness_rate * (1 - 1e-9) > late_units * lot.tardiness_rate + delay_rate:
        on_time = early + entries[last_early].tail
        turns_late = late + entries[left].tail if left >= 0 else NEVER
        is_pushed = entries[right].reach if right < count else NEVER
        level = min(on_time, turns_late, is_pushed, delays_order)
        if level == delays_order:
            delay_rate, delays_order = lot.delay_rate, NEVER
        elif level == on_time:
            early_units -= entries[last_early].size
            last_early -= 1
        elif level == turns_late:
            late_units += entries[left].size
            left -= 1
        else:
            late_units += entries[right].size
            right += 1
    return level


@helper
def _on_time_if_cheaper(board: Board, lot: Record, calendar: int, count: int, level: int) -> int:
    """A fee, or a break just after the due date, makes the cost jump. The highest level before that may be the best."""
    entries, calendars = board.finishing, board.shop.calendars
    on_time = work_before(calendars, calendar, lot.due)
    if not entries[count - 1].reach <= on_time < level:
        return level
    rise = order_penalty(lot, end_instant(calendars, calendar, level))
    for each in range(count):
        entry = entries[each]
        rise += penalty(lot, entry.size, end_instant(calendars, calendar, max(level, entry.reach) - entry.tail))
        rise -= penalty(lot, entry.size, end_instant(calendars, calendar, on_time - entry.tail))
    return on_time if rise >= 0 else level


@inline
def due_in_working_time(calendars: Calendars, lot: Record, calendar: int) -> tuple[int, int]:
    """The first and the last of the best ends. A window that opens in closed time is met from its cheaper side."""
    if calendar == ALWAYS_OPEN:
        return lot.early_until, lot.due
    return _due_on_calendar(calendars, lot, calendar)


@helper
def _due_on_calendar(calendars: Calendars, lot: Record, calendar: int) -> tuple[int, int]:
    early = work_before(calendars, calendar, lot.early_until)
    before, after = end_instant(calendars, calendar, max(early, 1)), end_instant(calendars, calendar, early + 1)
    rise = penalty(lot, lot.quantity, after) - penalty(lot, lot.quantity, before)
    if rise + order_penalty(lot, after) - order_penalty(lot, before) < 0:
        early += 1
    return early, max(early, work_before(calendars, calendar, lot.due))
