"""Work advances only while its machine and all its resources are open.

Each such combination has a calendar, whose working time stands still while any of them is closed. Converting between
that and the clock is a table look-up and a short walk.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records, helper, inline
from solver.model.problem import FOREVER, Span

ALWAYS_OPEN = -1
_ENDLESS = 2**62

SPAN = np.dtype(
    [
        ("start", "i8"),  # an open span, on the clock
        ("end", "i8"),
        ("work_start", "i8"),  # the same in working time
        ("work_end", "i8"),
    ]
)
GRID = np.dtype(
    [
        ("first_cell", "i8"),  # where this calendar's cells begin
        ("last_cell", "i8"),  # counted from `first_cell`
        ("shift", "i8"),  # a cell covers 2 ** shift milliseconds
        ("last_span", "i8"),
        ("longest", "i8"),  # of its open spans but the last
    ]
)


class Calendars(NamedTuple):
    grids: Records
    spans: Records
    """Each calendar's open spans. Its last one never ends."""
    cells: NDArray[np.uint32]
    """Two entries a cell: the first span that ends after the cell's start, on the clock and in working time."""


class Hours(NamedTuple):
    calendar: int
    limit: int
    """Nothing may end later: it is closed for good, or its hours are unknown. The calendar counts as open there."""
    longest: int
    """Its longest open span up to the limit."""


class CalendarPacker:
    """Gives one calendar to all that close alike."""

    def __init__(self, known_until: int | None) -> None:
        self._limit = FOREVER if known_until is None else known_until
        self._by_identity: dict[frozenset[int], Hours] = {}
        self._by_value: dict[bytes, Hours] = {}
        self._grids: list[tuple[int, ...]] = []
        self._spans, self._cells = [np.empty((0, 4), np.int64)], [np.empty(0, np.uint32)]
        self._span_count = self._cell_count = 0

    def hours(self, closings: Iterable[tuple[Span, ...]]) -> Hours:
        """For work that stops when any of these is closed."""
        distinct = {id(closed): closed for closed in closings if closed}
        key = frozenset(distinct)
        if key not in self._by_identity:
            closed = _union([np.array(each, np.int64) for each in distinct.values()])
            if closed.tobytes() not in self._by_value:
                self._by_value[closed.tobytes()] = self._add(closed)
            self._by_identity[key] = self._by_value[closed.tobytes()]
        return self._by_identity[key]

    def packed(self) -> Calendars:
        return Calendars(
            np.array(self._grids, GRID).view(np.recarray),
            np.concatenate(self._spans).ravel().view(SPAN).view(np.recarray),
            np.concatenate(self._cells),
        )

    def _add(self, closed: NDArray[np.int64]) -> Hours:
        limit = self._limit
        if len(closed) and closed[-1, 1] >= FOREVER:
            limit, closed = min(limit, int(closed[-1, 0])), closed[:-1]
        if not len(closed):
            return Hours(ALWAYS_OPEN, limit, limit)
        table, last = _open_spans(closed), int(closed[-1, 1])
        shift = max(last // (2 * len(closed)), 1).bit_length() - 1
        edges = np.arange((last >> shift) + 1) << shift
        firsts = [np.searchsorted(table[:, column], edges, "right") for column in (1, 3)]
        longest = int((table[:-1, 1] - table[:-1, 0]).max(initial=0))
        self._grids.append((self._cell_count, len(edges) - 1, shift, self._span_count + len(table) - 1, longest))
        self._spans.append(table)
        self._cells.append((np.column_stack(firsts).ravel() + self._span_count).astype(np.uint32))
        self._span_count += len(table)
        self._cell_count += len(edges)
        return Hours(len(self._grids) - 1, limit, int((np.minimum(table[:, 1], limit) - table[:, 0]).max()))


def edges(calendars: Calendars, calendar: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Of a calendar's open spans, on the clock and in working time: for estimates by interpolation."""
    if calendar == ALWAYS_OPEN:
        return np.array([0, 2**52]), np.array([0, 2**52])
    last = calendars.grids["last_span"]
    spans = calendars.spans[last[calendar - 1] + 1 if calendar else 0 : last[calendar] + 1]
    clock, work = ((spans[f"{kind}start"], spans[f"{kind}end"]) for kind in ("", "work_"))
    return np.column_stack(clock).ravel(), np.column_stack(work).ravel()


def _union(closings: list[NDArray[np.int64]]) -> NDArray[np.int64]:
    if len(closings) < 2:
        return closings[0] if closings else np.empty((0, 2), np.int64)
    spans = np.concatenate(closings)
    starts, ends = spans[np.argsort(spans[:, 0])].T
    ends = np.maximum.accumulate(ends)
    begins = np.append(True, starts[1:] > ends[:-1])
    return np.column_stack((starts[begins], ends[np.append(begins[1:], True)]))


def _open_spans(closed: NDArray[np.int64]) -> NDArray[np.int64]:
    spans = np.concatenate(([0], closed.ravel(), [_ENDLESS])).reshape(-1, 2)
    spans = spans[spans[:, 0] < spans[:, 1]]
    lengths = spans[:, 1] - spans[:, 0]
    work_end = np.cumsum(lengths)
    return np.column_stack((spans, work_end - lengths, work_end))


@inline
def _first_span(calendars: Calendars, calendar: int, time: int, column: int) -> int:
    grid = calendars.grids[np.uint64(calendar)]
    cell = grid.first_cell + min(max(time, 0) >> grid.shift, grid.last_cell)
    return int(calendars.cells[np.uint64(2 * cell + column)])


@inline
def work_before(calendars: Calendars, calendar: int, instant: int) -> int:
    """The working time from instant 0 to `instant`; 0 on a calendar if that is negative."""
    if calendar == ALWAYS_OPEN:
        return instant
    index = _first_span(calendars, calendar, instant, 0)
    while calendars.spans[np.uint64(index)].end <= instant:
        index += 1
    span = calendars.spans[np.uint64(index)]
    return int(span.work_start + max(instant - span.start, 0))


@inline
def start_instant(calendars: Calendars, calendar: int, work: int) -> int:
    """The instant at which work goes on after `work` of working time: the end of a break, not its start."""
    if calendar == ALWAYS_OPEN:
        return work
    index = _first_span(calendars, calendar, work, 1)
    while calendars.spans[np.uint64(index)].work_end <= work:
        index += 1
    span = calendars.spans[np.uint64(index)]
    return int(span.start + work - span.work_start)


@inline
def end_instant(calendars: Calendars, calendar: int, work: int) -> int:
    """The instant at which `work` (at least 1) is done: the start of a break, not its end."""
    return start_instant(calendars, calendar, work - 1) + 1


@helper
def work_from(calendars: Calendars, calendar: int, instant: int, length: int) -> tuple[int, int, int]:
    """The start and the end of work of this length (at least 1) that may begin at `instant`, and the next closing."""
    if calendar == ALWAYS_OPEN:
        return instant, instant + length, _ENDLESS
    index = _first_span(calendars, calendar, instant, 0)
    while calendars.spans[np.uint64(index)].end <= instant:
        index += 1
    span = calendars.spans[np.uint64(index)]
    start = max(instant, span.start)
    work = span.work_start + start - span.start + length
    if work > span.work_end:
        index = max(index + 1, _first_span(calendars, calendar, work - 1, 1))
        while calendars.spans[np.uint64(index)].work_end < work:
            index += 1
        span = calendars.spans[np.uint64(index)]
    return start, span.start + work - span.work_start, span.end


@helper
def work_until(calendars: Calendars, calendar: int, instant: int, length: int) -> tuple[int, int]:
    """The latest start of work (at least 1 long) on a calendar that must be done by `instant`, and the last opening."""
    work = work_before(calendars, calendar, instant) - length
    if work < 0:
        return work + min(instant, 0), _ENDLESS
    index = _first_span(calendars, calendar, work, 1)
    while calendars.spans[np.uint64(index)].work_end <= work:
        index += 1
    span = calendars.spans[np.uint64(index)]
    return span.start + work - span.work_start, span.start


@inline
def end_after(calendars: Calendars, calendar: int, instant: int, length: int) -> int:
    """The end of work of any length that may begin at `instant`."""
    if (calendar == ALWAYS_OPEN) | (length == 0):
        return instant + length
    return work_from(calendars, calendar, instant, length)[1]


@inline
def start_before(calendars: Calendars, calendar: int, instant: int, length: int) -> int:
    """The latest start of work that must be done by `instant`. It is negative if there is none."""
    if (calendar == ALWAYS_OPEN) | (length == 0):
        return instant - length
    return work_until(calendars, calendar, instant, length)[0]


@helper
def unbroken_from(calendars: Calendars, calendar: int, instant: int, length: int) -> int:
    """The first start from `instant` on of work that may not pause."""
    if calendar == ALWAYS_OPEN:
        return instant
    grid = calendars.grids[np.uint64(calendar)]
    index = grid.last_span if length > grid.longest else _first_span(calendars, calendar, instant, 0)
    while max(instant, calendars.spans[np.uint64(index)].start) + length > calendars.spans[np.uint64(index)].end:
        index += 1
    return int(max(instant, calendars.spans[np.uint64(index)].start))


@helper
def unbroken_before(calendars: Calendars, calendar: int, instant: int, length: int) -> int:
    """The latest start of work that may not pause and must be done by `instant`. It is negative if there is none."""
    while True:
        start = start_before(calendars, calendar, instant, length)
        if start < 0:
            return start
        closing = work_from(calendars, calendar, start, 1)[2]
        if start + length <= closing:
            return start
        instant = closing
