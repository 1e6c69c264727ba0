"""From weekly shifts, overtime and downtime to the spans in which a machine, resource or person is closed."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np

from app.planning.clock import Clock
from app.planning.zones import DAY, from_wall_clock
from app.schemas.fields import DAYS
from app.schemas.request import ScheduleRequest
from app.schemas.shop import Calendar, Machine, Period, Person, Resource, Shift
from app.schemas.timestamps import parse_date, parse_time_of_day
from solver.model.problem import FOREVER, Span

WEEK = 7 * DAY
_THURSDAY = 3
"""The weekday of 1 January 1970."""


def shift_hours(shift: Shift) -> Span:
    """In milliseconds on the wall clock, from the midnight that begins the shift's day."""
    start, end = parse_time_of_day(shift.start) * 1000, parse_time_of_day(shift.end) * 1000
    return start, end + DAY * (end <= start)


def merge(spans: Iterable[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for span in sorted(spans):
        if merged and span[0] <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], span[1]))
        elif span[0] < span[1]:
            merged.append(span)
    return tuple(merged)


def without(spans: tuple[Span, ...], gaps: tuple[Span, ...]) -> tuple[Span, ...]:
    """Both are merged, and so is what is left."""
    left: list[Span] = []
    passed = 0
    for start, end in spans:
        while passed < len(gaps) and gaps[passed][1] <= start:
            passed += 1
        for index in range(passed, len(gaps)):
            if gaps[index][0] >= end:
                break
            left.append((start, gaps[index][0]))
            start = gaps[index][1]
        left.append((start, end))
    return tuple(span for span in left if span[0] < span[1])


class Week:
    """A calendar, in numbers."""

    def __init__(self, calendar: Calendar, clock: Clock) -> None:
        self._clock = clock
        self.shifts = sorted({(DAYS.index(day), *shift_hours(each)) for each in calendar.shifts for day in each.days})
        holidays = {(parse_date(day) - date(1970, 1, 1)).days for day in calendar.holidays}
        self._first_day = (clock.zero or 0) // DAY - 3
        self._holidays = [day for day in holidays if day >= self._first_day]
        two_weeks = merge(
            (day * DAY + start, day * DAY + end) for first, start, end in self.shifts for day in (first - 7, first)
        )
        self.open_time = sum(max(min(end, WEEK) - max(start, 0), 0) for start, end in two_weeks)
        by_weekday = [sum(end - start for day, start, end in self.shifts if day == weekday) for weekday in range(7)]
        self.lost_weeks = sum(
            min(by_weekday[(day + _THURSDAY) % 7] / (self.open_time or 1), 1) for day in self._holidays
        )

    def closed(self, until: int) -> tuple[Span, ...]:
        if not self.shifts:
            return ((0, FOREVER),)
        zero = self._clock.zero or 0
        days = np.arange(self._first_day, (zero + until) // DAY + 2)
        days = days[~np.isin(days, self._holidays)]
        midnights = [days[(days + _THURSDAY) % 7 == weekday, None] * DAY for weekday in range(7)]
        readings = np.concatenate([midnights[weekday] + (start, end) for weekday, start, end in self.shifts])
        shifts = np.clip(from_wall_clock(self._clock.zone, readings) - zero, 0, until)
        shifts = shifts[shifts[:, 0] < shifts[:, 1]]
        opens, closes = shifts[np.argsort(shifts[:, 0])].T
        starts, ends = np.append(0, np.maximum.accumulate(closes)), np.append(opens, until)
        return tuple(zip(starts[starts < ends].tolist(), ends[starts < ends].tolist(), strict=True))


@dataclass(frozen=True, slots=True)
class Hours:
    """When one machine or resource is open, or one person is there."""

    week: Week | None
    downtime: tuple[Span, ...]
    overtime: tuple[Span, ...] = ()
    """Its own and its calendar's. There is none without a calendar."""

    @property
    def settled(self) -> int:
        """The instant from which it is open for good, or closed for good. `FOREVER` if its shifts go on."""
        dated = self.downtime + self.overtime
        if self.week and self.week.shifts and all(end < FOREVER for _, end in dated):
            return FOREVER
        return max((start if end == FOREVER else end for start, end in dated), default=0)

    @property
    def closes_for_good(self) -> bool:
        if self.downtime and self.downtime[-1][1] == FOREVER:
            return True
        return bool(self.week and not self.week.shifts and all(end < FOREVER for _, end in self.overtime))

    @property
    def open_share(self) -> float:
        """Of the clock time, in the long run."""
        return 0.0 if self.closes_for_good else self.week.open_time / WEEK if self.week and self.week.shifts else 1.0

    def clock_time(self, work: float) -> float:
        """Enough to get this much working time, from whenever it starts, if it ever comes."""
        stopped = sum(end - start for start, end in self.downtime if end < FOREVER)
        if self.week is None:
            return work + stopped
        if not self.week.shifts:
            return work + self.settled
        return (work / self.week.open_time + self.week.lost_weeks + 1) * WEEK + stopped


def opening_hours(request: ScheduleRequest, clock: Clock) -> list[Hours]:
    """Of the machines, then of the resources, and then of the people."""
    owners: list[Machine | Resource | Person] = [*request.machines, *request.resources, *(request.people or ())]
    used = {owner.calendar for owner in owners}
    weeks = {c.id: (Week(c, clock), _spans(c.overtime, clock)) for c in request.calendars if c.id in used}
    hours = []
    for owner in owners:
        week, shared = weeks.get(owner.calendar or "", (None, ()))
        overtime = merge(shared + _spans(owner.overtime, clock)) if week and owner.overtime else shared
        hours.append(Hours(week, _spans(owner.downtime, clock), overtime))
    return hours


def _spans(periods: Iterable[Period], clock: Clock) -> tuple[Span, ...]:
    ends = ((clock.instant(p.start, p.start_at), clock.instant(p.end, p.end_at, end_of_day=True)) for p in periods)
    return merge((max(start or 0, 0), FOREVER if end is None else end) for start, end in ends)


def closed_spans(hours: list[Hours], until: int) -> list[tuple[Span, ...]]:
    """For each of them, exact up to `until`. Those that close alike share one tuple."""
    by_week = {week: week.closed(until) if week else () for week in {each.week for each in hours}}
    by_hours = {}
    for each in set(hours):
        closed = without(by_week[each.week], each.overtime) if each.overtime else by_week[each.week]
        by_hours[each] = merge(closed + each.downtime) if each.downtime else closed
    return [by_hours[each] for each in hours]
