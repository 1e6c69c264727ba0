"""At no instant is more of a pool held than there is.

Holds are indexed by time, so that adding, dropping and finding them costs about the same in a plan of any size.
A hold lies in the cell where it starts, at the finest level whose cells are as long as it is. Each level's cells are
eight times as long as the one's below, and wrap around.

A run that others' holds have kept waiting also has a *watch*: a hold of nothing, over all the time in which a change of
theirs could matter to it. Watches can be very long, so they have levels of their own.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import Board
from solver.rules.causes import hold_up
from solver.rules.shop import NEVER, NONE
from solver.rules.skylines import raise_skyline, too_high_until
from solver.rules.workspace import LEVELS

HOLDS, WATCHES = 0, LEVELS
TOLERANCE = 1e-9
MIXER = 0x2545F4914F6CDD1D
"""An odd number with mixed bits, for hashes."""
_LEAST_SEARCH = 100
"""The toil that a round spends in the index, at least, before it draws the skylines."""
_FEW_HOLDS = 32
"""Up to so many holds are compared with each other to see whether they overload a pool."""


@inline
def _shift(pool: Record, level: int) -> int:
    return 62 if level == LEVELS - 1 else int(min(pool.shift + 3 * level, 62))


@helper
def hold(board: Board, index: int, pool_index: int, amount: float, start: int, end: int) -> None:
    """An amount of 0 makes it a watch."""
    holds, pool, level = board.holds, board.shop.pools[pool_index], 0
    unused = holds.entries[0]
    number = unused.sibling + 0
    if number:
        unused.sibling = holds.entries[number].sibling
    else:
        unused.run = number = unused.run + 1
    while (end - start) >> _shift(pool, level):
        level += 1
    row = level + LEVELS * (amount == 0)
    holds.levels[pool_index] |= 1 << row
    entry = holds.entries[number]
    entry.start, entry.end, entry.amount, entry.run, entry.pool = start, end, amount, index, pool_index
    entry.cell = pool.first_cell + row * pool.cells + (start >> _shift(pool, level) & pool.cells - 1)
    entry.seat, entry.sibling, holds.first[index] = NONE, holds.first[index], number
    _enter(board, number)


@helper
def release(board: Board, index: int) -> None:
    """Drop all the run's holds."""
    discard(board, lift(board, index))


@helper
def release_since(board: Board, index: int, mark: int) -> None:
    """Drop the holds that the run has entered since `mark` was its first."""
    while board.holds.first[index] != mark:
        number = board.holds.first[index] + 0
        _leave(board, number)
        board.holds.first[index], board.holds.entries[number].sibling = board.holds.entries[number].sibling, 0
        discard(board, number)


@helper
def hash_of_holds(board: Board, number: int) -> int:
    """Of this hold and its siblings, to tell cheaply whether a run holds anything else than before."""
    value = 0
    while number:
        entry = board.holds.entries[number]
        if entry.amount:
            value = ((value ^ value >> 29) * MIXER + entry.start + entry.pool * MIXER) * MIXER + entry.end + entry.seat
        number = entry.sibling + 0
    return value


@helper
def lift(board: Board, index: int) -> int:
    """Take the run's holds out of the index. Gives the first of them, to `restore` or to `discard` them with."""
    first = number = board.holds.first[index] + 0
    while number:
        _leave(board, number)
        number = board.holds.entries[number].sibling
    board.holds.first[index] = 0
    return int(first)


@helper
def restore(board: Board, index: int, first: int) -> None:
    """Give a run the holds that were lifted from it, in place of those that it has."""
    release(board, index)
    board.holds.first[index] = number = first
    while number:
        _enter(board, number)
        number = board.holds.entries[number].sibling


@helper
def discard(board: Board, number: int) -> None:
    entries = board.holds.entries
    while number:
        sibling = entries[number].sibling + 0
        board.muster[0].stints -= entries[number].seat != NONE
        entries[number].amount, entries[number].sibling, entries[0].sibling = 0.0, entries[0].sibling, number
        number = sibling


@helper
def _enter(board: Board, number: int) -> None:
    holds, entry = board.holds, board.holds.entries[number]
    entry.previous, entry.next = 0, holds.cells[entry.cell]
    holds.entries[entry.next].previous = holds.cells[entry.cell] = number
    if board.position[entry.run] <= board.memory.tally[0].drawn:
        _draw(board, entry, 1.0)


@helper
def _leave(board: Board, number: int) -> None:
    holds, entry = board.holds, board.holds.entries[number]
    if entry.previous:
        holds.entries[entry.previous].next = entry.next
    else:
        holds.cells[entry.cell] = entry.next
    holds.entries[entry.next].previous = entry.previous
    if board.position[entry.run] <= board.memory.tally[0].drawn:
        _draw(board, entry, -1.0)


@helper
def find(board: Board, pool_index: int, kind: int, start: int, end: int) -> int:
    """List in `holds.found` the `HOLDS` or the `WATCHES` that meet this span, and count them."""
    holds, pool, count, seen = board.holds, board.shop.pools[pool_index], 0, 0
    for level in range(LEVELS):
        if holds.levels[pool_index] >> (kind + level) & 1:
            shift = _shift(pool, level)
            first = max((start >> shift) - 1, 0)
            for cell in range(first, min((end >> shift) + 1, first + pool.cells)):
                number = holds.cells[pool.first_cell + (kind + level) * pool.cells + (cell & pool.cells - 1)]
                seen += 1
                while number:
                    entry = holds.entries[number]
                    holds.found[count] = number
                    count += (entry.start < end) & (entry.end > start)
                    number, seen = entry.next, seen + 1
    _note_search(board, seen >> 4)
    return count


@helper
def await_pool(board: Board, index: int, pool_index: int, amount: float, start: Record, end: int, kind: int) -> bool:
    """False if the runs before this one leave so much free from `start` to `end`. Else no earlier start will do.

    The skylines take over once the index has cost this round about as much as it would to draw them.
    """
    tally, room = board.memory.tally[0], board.shop.pools[pool_index].capacity + TOLERANCE - amount
    position, count = board.position[index] + 0, NONE
    if tally.drawn == NONE:
        count = list_rivals(board, heeded_up_to(board, index), pool_index, room, start.instant, end)
        _note_search(board, min(count * count >> 6, _LEAST_SEARCH + position + 1) + (count > 0))
    if count != NONE and (tally.searched <= _LEAST_SEARCH + position or tally.heeds_all_holds):
        until = _too_many_until(board, count, room, start.instant)
    else:
        while tally.drawn < position:
            tally.drawn += 1
            number = board.holds.first[board.order[tally.drawn]] + 0
            while number:
                _draw(board, board.holds.entries[number], 1.0)
                number = board.holds.entries[number].sibling
        until = too_high_until(board, pool_index, room, start.instant, end)
    board.sheet.runs[index].is_contested |= until != NONE
    return until != NONE and hold_up(board, start, until, kind, pool_index, tally.blocker)


@inline
def heeded_up_to(board: Board, index: int) -> int:
    """The last position whose holds the run must leave alone."""
    return int(NEVER if board.memory.tally[0].heeds_all_holds else board.position[index])


@helper
def may_be_overloaded(board: Board, pool_index: int, start: int, end: int) -> bool:
    """By the holds of all runs. Where it would take long to find out, the answer is yes."""
    room = board.shop.pools[pool_index].capacity + TOLERANCE
    count = list_rivals(board, NEVER, pool_index, room, start, end)
    return count > _FEW_HOLDS or (count > 0 and _too_many_until(board, count, room, start) != NONE)


@inline
def has_room(board: Board, index: int, pool_index: int, amount: float, start: int, end: int) -> bool:
    """Whether the runs that this one must heed leave so much free all through the span."""
    room = board.shop.pools[pool_index].capacity + TOLERANCE - amount
    count = list_rivals(board, heeded_up_to(board, index), pool_index, room, start, end)
    return _too_many_until(board, count, room, start) == NONE


@helper
def list_rivals(board: Board, position: int, pool_index: int, room: float, start: int, end: int) -> int:
    """Like `find`, for the runs up to `position`. The count is 0 if their holds have room even all at once."""
    holds, count, total = board.holds, 0, 0.0
    for each in range(find(board, pool_index, HOLDS, start, end)):
        entry = holds.entries[holds.found[each]]
        if board.position[entry.run] <= position:
            holds.found[count] = holds.found[each]
            count += 1
            total += entry.amount
    return count * (total > room)


@helper
def _too_many_until(board: Board, count: int, room: float, start: int) -> int:
    """The first end among the listed holds after the last instant at which they exceed the room; or NONE."""
    until = NONE
    for each in range(count):
        instant = max(board.holds.entries[board.holds.found[each]].start, start)
        if instant >= until:
            held, first = held_at(board, count, instant)
            if held > room:
                until, board.memory.tally[0].blocker = board.holds.entries[first].end, board.holds.entries[first].run
    return until


@helper
def held_at(board: Board, count: int, instant: int) -> tuple[float, int]:
    """How much the listed holds take at this instant, and the first of those to end."""
    holds, held, first_end, first = board.holds, 0.0, NEVER, 0
    for each in range(count):
        entry = holds.entries[holds.found[each]]
        if entry.start <= instant < entry.end:
            held += entry.amount
            if entry.end < first_end:
                first_end, first = entry.end, holds.found[each]
    return held, first


@helper
def _draw(board: Board, entry: Record, sign: float) -> None:
    """Add a hold to its pool's skyline, or take it off. People have none."""
    if entry.amount and entry.pool < board.shop.first_person:
        raise_skyline(board, entry.run, entry.pool, sign * entry.amount, entry.start, entry.end)


@inline
def _note_search(board: Board, toil: int) -> None:
    board.memory.tally[0].searched += toil
    board.memory.tally[0].toil += toil
