"""A pool's *skyline* is how much of it is held over time: a sorted list of the instants at which that changes.

Where many holds overlap or queue, as on a rack, it tells in a few steps what their index tells in thousands. But it
can show only the runs up to one position, so it lasts for one round. `solver.rules.holds` decides when it is drawn.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import Board
from solver.rules.shop import NEVER, NONE
from solver.rules.workspace import FIRST_POINTS, MOST_MARKS

_ROUNDING = 1e-13


@helper
def raise_skyline(board: Board, index: int, pool_index: int, amount: float, start: int, end: int) -> None:
    """A negative amount lowers it. Stretches that come to the same amount are joined, so a long backlog is one."""
    line, points = _skyline(board, pool_index), board.memory.points
    if line.count + 2 > line.room:
        _move(board, line)
    first = _break_at(board, line, start)
    stop = _break_at(board, line, end)
    points[stop].run = index if amount > 0 else points[stop].run
    for place in range(first, stop):
        points[place].amount += amount
    board.memory.tally[0].toil += 1 + (line.first + line.count - first >> 5)
    for place in (stop, first):
        if abs(points[place].amount - points[place - 1].amount) <= _ROUNDING * board.shop.pools[pool_index].capacity:
            line.count -= 1
            for each in range(place, line.first + line.count):
                points[each] = points[each + 1]


@helper
def mark_span(board: Board, index: int, pool_index: int, start: int, end: int) -> None:
    """A skill's skyline is 1 where nobody with it is known to be free. That only saves time, so it may be forgotten."""
    line = _skyline(board, pool_index)
    line.count = 1 if line.count + 2 > MOST_MARKS else line.count
    following = _point_at(board, line, start) + 1
    if following < line.first + line.count:
        end = min(end, board.memory.points[following].since)
    raise_skyline(board, index, pool_index, 1.0, start, end)


@helper
def too_high_until(board: Board, pool_index: int, most: float, start: int, end: int) -> int:
    """The end of the last stretch that meets this span and has more held than `most`; or NONE."""
    line, points = _skyline(board, pool_index), board.memory.points
    first = place = _point_at(board, line, start)
    until, last = NONE, line.first + line.count - 1
    while place < last and (points[place].since < end or points[place].since == until):
        if points[place].amount > most:
            until, board.memory.tally[0].blocker = points[place + 1].since, points[place + 1].run
        place += 1
    board.memory.tally[0].toil += 1 + (place - first >> 6)
    return int(until)


@helper
def _skyline(board: Board, pool_index: int) -> Record:
    line, tally = board.memory.skylines[pool_index], board.memory.tally[0]
    if line.round != tally.round:
        line.round, line.first, line.count, line.room = tally.round, tally.points, 1, FIRST_POINTS
        board.memory.points[line.first].since, board.memory.points[line.first].amount = -NEVER, 0.0
        tally.points += line.room
    return line


@inline
def _move(board: Board, line: Record) -> None:
    """To a place with twice the room."""
    tally, points = board.memory.tally[0], board.memory.points
    for each in range(line.count):
        points[tally.points + each] = points[line.first + each]
    line.first, line.room = tally.points, 2 * line.room
    tally.points += line.room


@helper
def _point_at(board: Board, line: Record, instant: int) -> int:
    """The last one that is not after the instant."""
    low, count = line.first + 0, line.count + 0
    while count > 1:
        half = count >> 1
        low, count = low + half * (board.memory.points[low + half].since <= instant), count - half
    return int(low)


@helper
def _break_at(board: Board, line: Record, instant: int) -> int:
    """The point of this instant, which is added if there is none."""
    points, place = board.memory.points, _point_at(board, line, instant)
    if points[place].since == instant:
        return place
    for each in range(line.first + line.count, place, -1):
        points[each] = points[each - 1]
    points[place + 1].since, line.count = instant, line.count + 1
    return place + 1
