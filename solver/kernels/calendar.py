"""Between clock time and a machine's working time.

A machine's working time stands still while it is closed, so in working time no run or setup ever pauses:
kernels schedule there and convert the results. Each conversion is a table look-up and a short walk.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records, inline
from solver.model.problem import Span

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
    ]
)


class Calendars(NamedTuple):
    grids: Records
    spans: Records
    """Each calendar's open spans. Its last one never ends."""
    cells: NDArray[np.uint32]
    """Two entries a cell: the first span that ends after the cell's start, on the clock and in working time."""


def pack_calendars(closed_by_machine: Sequence[tuple[Span, ...]]) -> tuple[Calendars, list[int]]:
    """The calendars, one for all machines that close alike, and each machine's."""
    numbers: dict[tuple[Span, ...], int] = {(): ALWAYS_OPEN}
    by_identity: dict[int, int] = {}
    grids: list[tuple[int, int, int]] = []
    spans, cells = [np.empty((0, 4), np.int64)], [np.empty(0, np.uint32)]
    span_count = cell_count = 0
    for closed in closed_by_machine:
        if id(closed) in by_identity:
            continue
        if closed not in numbers:
            numbers[closed] = len(grids)
            table = _open_spans(closed)
            shift = max(closed[-1][1] // (2 * len(closed)), 1).bit_length() - 1
            edges = np.arange((closed[-1][1] >> shift) + 1) << shift
            firsts = [np.searchsorted(table[:, column], edges, "right") for column in (1, 3)]
            grids.append((cell_count, len(edges) - 1, shift))
            spans.append(table)
            cells.append((np.column_stack(firsts).ravel() + span_count).astype(np.uint32))
            span_count += len(table)
            cell_count += len(edges)
        by_identity[id(closed)] = numbers[closed]
    calendars = Calendars(
        np.array(grids, GRID).view(np.recarray),
        np.concatenate(spans).ravel().view(SPAN).view(np.recarray),
        np.concatenate(cells),
    )
    return calendars, [by_identity[id(closed)] for closed in closed_by_machine]


def _open_spans(closed: tuple[Span, ...]) -> NDArray[np.int64]:
    spans = np.concatenate(([0], np.array(closed, np.int64).ravel(), [_ENDLESS])).reshape(-1, 2)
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
    """The instant at which the machine goes on after `work` of working time: the end of a break, not its start."""
    if calendar == ALWAYS_OPEN:
        return work
    index = _first_span(calendars, calendar, work, 1)
    while calendars.spans[np.uint64(index)].work_end <= work:
        index += 1
    span = calendars.spans[np.uint64(index)]
    return int(span.start + work - span.work_start)


@inline
def end_instant(calendars: Calendars, calendar: int, work: int) -> int:
    """The instant at which the machine has done `work` (at least 1): the start of a break, not its end."""
    return start_instant(calendars, calendar, work - 1) + 1
