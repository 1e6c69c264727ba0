"""The graph's clock stands still while the whole shop is closed, so a calendar that all share costs the search nothing.

What is closed besides that stays a calendar, in the graph's time.
"""

from __future__ import annotations

import numpy as np

from solver.model.plan import Ints
from solver.model.problem import FOREVER, Span
from solver.rules.shop import NEVER, Shop
from solver.rules.working_time import ALWAYS_OPEN, CalendarPacker


class Clock:
    def __init__(self, shop: Shop, calendars: Ints) -> None:
        """`calendars` are those of the shop on which work is done."""
        self._shop = shop
        spans = [self._open_spans(calendar) for calendar in np.unique(calendars).tolist() or [ALWAYS_OPEN]]
        starts, ends = (np.concatenate(each) for each in zip(*spans, strict=True))
        order = np.argsort(starts)
        starts, ends = starts[order], np.maximum.accumulate(ends[order])
        begins = np.append(True, starts[1:] > ends[:-1])
        self._starts = starts[begins]
        self._lengths = ends[np.append(begins[1:], True)] - self._starts
        self._before = np.cumsum(self._lengths) - self._lengths
        self.packer = CalendarPacker(None)
        self.open_until = NEVER
        """No calendar that `rest` has made closes sooner."""
        self._closed: dict[tuple[Span, ...], int] = {(): ALWAYS_OPEN}

    def time(self, instants: Ints) -> Ints:
        span = np.maximum(np.searchsorted(self._starts, instants, "right") - 1, 0)
        return np.asarray(self._before[span] + np.clip(instants - self._starts[span], 0, self._lengths[span]))

    def instants(self, times: Ints) -> Ints:
        """Of starts: the end of a break, not its start."""
        span = np.maximum(np.searchsorted(self._before, times, "right") - 1, 0)
        return np.asarray(self._starts[span] + times - self._before[span])

    def end(self, time: int) -> int:
        return int(self.instants(np.array([time - 1]))[0]) + 1 if time else 0

    def rest(self, calendar: int, limit: int, penalty: int) -> int:
        """The calendar in `packer` for one of the shop's. From `limit` on it is closed for the length of `penalty`."""
        starts, ends = self._open_spans(calendar)
        closed = np.column_stack((self.time(np.append(0, ends[:-1])), self.time(starts)))
        if limit < FOREVER:
            last = int(self.time(np.array([limit]))[0])
            closed = np.vstack((np.minimum(closed, last), [(last, last + penalty)]))
        closed = closed[closed[:, 0] < closed[:, 1]]
        spans = tuple(map(tuple, closed.tolist()))
        if spans not in self._closed:
            self.open_until = min(self.open_until, spans[0][0])
            self._closed[spans] = self.packer.hours([spans]).calendar
        return self._closed[spans]

    def done_at(self, calendar: int, work: int) -> int:
        """Of work that may begin at 0, on a calendar that `rest` has made."""
        for start, end in next(spans for spans, each in self._closed.items() if each == calendar):
            if start >= work:
                break
            work += end - start
        return work

    def _open_spans(self, calendar: int) -> tuple[Ints, Ints]:
        if calendar == ALWAYS_OPEN:
            return np.array([0]), np.array([NEVER])
        last = self._shop.calendars.grids["last_span"]
        spans = self._shop.calendars.spans[last[calendar - 1] + 1 if calendar else 0 : last[calendar] + 1]
        return np.asarray(spans["start"]), np.minimum(spans["end"], NEVER)
