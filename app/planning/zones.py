"""Between UTC and a zone's wall clock, for whole arrays. All times are milliseconds since 1970."""

from __future__ import annotations

from bisect import bisect_left
from datetime import datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

import numpy as np

from solver.model.plan import Ints

DAY = 86_400_000
_ERA = 1024 * DAY
_STRIDE_SECONDS = 2 * 86_400
"""No zone has changed its clocks twice within this time."""


def offsets(zone: ZoneInfo, instants: Ints) -> Ints:
    changes, offset = _changes(zone, instants)
    return offset[np.searchsorted(changes, instants, "right")]


def from_wall_clock(zone: ZoneInfo, readings: Ints) -> Ints:
    """A reading that a clock change skips or repeats takes the offset in force before the change."""
    changes, offset = _changes(zone, readings)
    return readings - offset[np.searchsorted(changes + np.maximum(offset[:-1], offset[1:]), readings, "right")]


def _changes(zone: ZoneInfo, around: Ints) -> tuple[Ints, Ints]:
    """The clock changes near these times, and the offsets before, between and after them."""
    if not around.size:
        return np.empty(0, np.int64), np.zeros(1, np.int64)
    eras = range((int(around.min()) - 2 * DAY) // _ERA, (int(around.max()) + 2 * DAY) // _ERA + 1)
    seconds = [second for era in eras for second in _changes_in_era(zone, era)]
    offset = [_offset(zone, second) for second in (eras[0] * _ERA // 1000, *seconds)]
    return np.array(seconds, np.int64) * 1000, np.array(offset, np.int64)


@lru_cache(maxsize=4096)
def _changes_in_era(zone: ZoneInfo, era: int) -> tuple[int, ...]:
    """In seconds. ZoneInfo does not list its changes, so they are found by bisection."""
    changes = []
    first = era * _ERA // 1000
    before = _offset(zone, first)
    for start in range(first, first + _ERA // 1000, _STRIDE_SECONDS):
        if (after := _offset(zone, start + _STRIDE_SECONDS)) != before:
            seconds = range(start, start + _STRIDE_SECONDS)
            changes.append(start + bisect_left(seconds, True, key=lambda second: _offset(zone, second) == after))
            before = after
    return tuple(changes)


def _offset(zone: ZoneInfo, second: int) -> int:
    offset = datetime.fromtimestamp(second, zone).utcoffset()
    return round(offset.total_seconds() * 1000) if offset else 0
