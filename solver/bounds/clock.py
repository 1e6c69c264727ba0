"""Working time in plain Python, one instant at a time."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property

import numpy as np

from solver.model.working_time import Calendar, closed_spans


class Clock:
    """Its working time stands still while it is closed. What ends after it has closed for good ends at `FOREVER` on."""

    def __init__(self, calendar: Calendar) -> None:
        closes, opens = closed_spans(calendar).T
        self._closes, self._opens = closes.tolist(), opens.tolist()
        self._lengths = closes - np.append(0, opens[:-1])[: len(closes)]
        self._work_at_closing = np.cumsum(self._lengths).tolist()

    def work_before(self, instant: int) -> int:
        last = bisect_right(self._closes, instant) - 1
        return instant if last < 0 else int(self._work_at_closing[last] + max(instant - self._opens[last], 0))

    def end(self, work: int) -> int:
        """The instant at which this much is done: the start of a break, not its end."""
        last = bisect_right(self._work_at_closing, work - 1) - 1
        return work if last < 0 else int(self._opens[last] + work - self._work_at_closing[last])

    def end_after(self, instant: int, length: int, may_pause: bool = True) -> int:
        """The first end of work that may begin at `instant`."""
        if not length or not self._closes:
            return instant + length
        end = self.end(self.work_before(instant) + length)
        if may_pause or end == instant + length:
            return end
        span = len(self._closes) if length > self._longest else max(bisect_right(self._closes, instant), 1)
        while span < len(self._closes) and max(self._opens[span - 1], instant) + length > self._closes[span]:
            span += 1
        return int(max(self._opens[span - 1], instant) + length)

    @cached_property
    def _longest(self) -> int:
        return int(self._lengths.max())
