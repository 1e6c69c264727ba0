"""At no instant is more of a pool held than there is.

Holds are indexed by time, so that adding, dropping and finding them costs about the same in a plan of any size.
A hold lies in the cell where its watch starts, at the finest level whose cells are as long as that watch. Each level's
cells are eight times as long as the one's below, and wrap around.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import LEVELS, Board
from solver.rules.shop import NEVER, NONE

_TOLERANCE = 1e-9


@inline
def _shift(pool: Record, level: int) -> int:
    return 62 if level == LEVELS - 1 else int(min(pool.shift + 3 * level, 62))


@helper
def hold(
    board: Board, index: int, pool_index: int, amount: float, start: int, end: int, since: int, until: int
) -> None:
    """The run holds from `start` to `end`, and watches from `since` to `until`."""
    holds, pool, level = board.holds, board.shop.pools[pool_index], 0
    unused = holds.entries[0]
    number = unused.sibling + 0
    if number:
        unused.sibling = holds.entries[number].sibling
    else:
        unused.run = number = unused.run + 1
    while (until - since) >> _shift(pool, level):
        level += 1
    holds.levels[pool_index] |= 1 << level
    entry = holds.entries[number]
    entry.start, entry.end, entry.watch_start, entry.watch_end = start, end, since, until
    entry.amount, entry.run, entry.pool = amount, index, pool_index
    entry.cell = pool.first_cell + level * pool.cells + (since >> _shift(pool, level) & pool.cells - 1)
    entry.previous, entry.next, entry.sibling = 0, holds.cells[entry.cell], holds.first[index]
    holds.entries[entry.next].previous = holds.cells[entry.cell] = holds.first[index] = number


@helper
def release(board: Board, index: int) -> None:
    """Drop all the run's holds."""
    holds = board.holds
    while holds.first[index]:
        number = holds.first[index]
        entry = holds.entries[number]
        if entry.previous:
            holds.entries[entry.previous].next = entry.next
        else:
            holds.cells[entry.cell] = entry.next
        holds.entries[entry.next].previous = entry.previous
        holds.first[index], entry.sibling, holds.entries[0].sibling = entry.sibling, holds.entries[0].sibling, number


@helper
def find(board: Board, pool_index: int, start: int, end: int) -> int:
    """List in `holds.found` the holds whose watch meets this span, and count them."""
    holds, pool, count = board.holds, board.shop.pools[pool_index], 0
    for level in range(LEVELS):
        if holds.levels[pool_index] >> level & 1:
            shift = _shift(pool, level)
            first = max((start >> shift) - 1, 0)
            for cell in range(first, min((end >> shift) + 1, first + pool.cells)):
                number = holds.cells[pool.first_cell + level * pool.cells + (cell & pool.cells - 1)]
                while number:
                    entry = holds.entries[number]
                    holds.found[count] = number
                    count += (entry.watch_start < end) & (entry.watch_end > start)
                    number = entry.next
    return count


@helper
def blocked_until(board: Board, position: int, pool_index: int, amount: float, start: int, end: int) -> int:
    """NONE if the runs up to `position` leave this much free all through the span; else no earlier start will do."""
    holds, room = board.holds, board.shop.pools[pool_index].capacity + _TOLERANCE - amount
    count, total = 0, 0.0
    for each in range(find(board, pool_index, start, end)):
        entry = holds.entries[holds.found[each]]
        if (entry.start < end) & (entry.end > start) & (board.position[entry.run] <= position):
            holds.found[count] = holds.found[each]
            count += 1
            total += entry.amount
    until = NONE
    if total > room:
        for each in range(count):
            instant, load, first_end = max(holds.entries[holds.found[each]].start, start), 0.0, NEVER
            if instant >= until:
                for other in range(count):
                    entry = holds.entries[holds.found[other]]
                    is_active = (entry.start <= instant) & (entry.end > instant)
                    load += entry.amount * is_active
                    first_end = min(first_end, entry.end if is_active else NEVER)
                if load > room:
                    until = first_end
    return until
