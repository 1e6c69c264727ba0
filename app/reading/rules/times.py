"""The rules for a request's durations, instants and timestamps."""

from __future__ import annotations

from datetime import datetime

from app.limits import Limits
from app.planning.clock import YEAR, Clock
from app.reading.faults import Faults, Path, show
from app.schemas.base import Input
from app.schemas.request import ScheduleRequest
from app.schemas.timestamps import Stamp, parse_timestamp
from solver import HOUR

_YEARS = range(1970, 3000)


def horizon(clock: Clock, limits: Limits) -> tuple[float, str]:
    """How far from instant 0 anything may lie: in milliseconds, and in words."""
    in_hours, in_years = limits.max_horizon_hours * HOUR, limits.max_horizon_years * YEAR
    if clock.zero is None or in_hours < in_years:
        return in_hours, f"the limit of {limits.max_horizon_hours:,.0f} hours (max_horizon_hours)"
    return in_years, f"the limit of {limits.max_horizon_years:g} years (max_horizon_years)"


class TimeRules:
    """Checks each time as it is met, and at the end what they need of the request as a whole."""

    def __init__(self, request: ScheduleRequest, limits: Limits, faults: Faults) -> None:
        self._request, self._faults = request, faults
        self.clock = Clock.of(request)
        self._horizon, self._limit = horizon(self.clock, limits)
        # With the unit in doubt, judge by the smallest, so that no amount is blamed for it.
        self._unit = 1000 if faults.is_broken(("time_unit",)) else self.clock.unit
        self._first_stamps: dict[bool, tuple[Path, str]] = {}
        """The first timestamp with an offset, and the first without."""
        self._has_start = request.start_at is not None and self._check_start(request.start_at)

    def is_within(self, value: float) -> bool:
        return abs(value) * self._unit <= self._horizon

    def amount(self, value: float | None, path: Path, times: int = 1) -> bool:
        """Whether a duration or a numeric instant, taken so many times, is within the horizon."""
        if not value or self.is_within(value * times):
            return True
        total = f" for each of {times:,} units" if times > 1 else ""
        sentence = f"{path[-1]} {show(value)}{total} is beyond {self._limit}. Check the value and time_unit."
        self._faults.add("beyond_horizon", path, sentence)
        return False

    def instant(self, item: Input, name: str, path: Path, *, end_of_day: bool = False) -> int | None:
        """From a field or its `*_at` twin. None if it is absent or faulty."""
        amount, text, twin = getattr(item, name), getattr(item, f"{name}_at"), (*path, f"{name}_at")
        if text is None:
            return self.clock.instant(amount, None) if self.amount(amount, (*path, name)) else None
        if amount is not None:
            sentence = f"both {name} {show(amount)} and {name}_at {show(text)} are given. Keep one of them."
            self._faults.add("conflicting_fields", twin, sentence)
            return None
        stamp = parse_timestamp(text)
        if not self._check_stamp(stamp, text, twin) or not self._has_start:
            return None
        if 1 < stamp.moment.year < 9999:
            instant = self.clock.instant(None, text, end_of_day=end_of_day) or 0
            if abs(instant) <= self._horizon:
                return instant
        sentence = f"{name}_at {show(text)} is further from start_at than {self._limit}. Correct it, or leave it out."
        self._faults.add("beyond_horizon", twin, sentence)
        return None

    def finish(self) -> None:
        request, stamps = self._request, self._first_stamps
        example = 'such as "2027-01-04T06:00:00"'
        if request.start_at is None and (stamps or request.calendars):
            path, text = next(iter(stamps.values()), ((), ""))
            need = f"{path[-1]} {show(text)} needs" if stamps else "calendars need"
            sentence = f"start_at is missing, and {need} it. Add the clock time of instant 0, {example}."
            self._faults.add("start_at_required", ("start_at",), sentence)
        if request.time_zone is None and (request.calendars or len(stamps) == 2):
            need = "calendars need it"
            if not request.calendars:
                need = f"{show(stamps[True][1])} has an offset while {show(stamps[False][1])} has none"
            sentence = f'time_zone is missing, and {need}. Add the plant\'s zone, such as "Europe/Berlin".'
            self._faults.add("time_zone_required", ("time_zone",), sentence)

    def _check_start(self, text: str) -> bool:
        stamp = parse_timestamp(text)
        if stamp.moment.year not in _YEARS:
            sentence = f"start_at {show(text)} is out of range. Give a year from {_YEARS[0]} to {_YEARS[-1]}."
            self._faults.add("out_of_range", ("start_at",), sentence)
            return False
        self._check_stamp(stamp, text, ("start_at",))
        return True

    def _check_stamp(self, stamp: Stamp, text: str, path: Path) -> bool:
        """Whether it names exactly one instant."""
        self._first_stamps.setdefault(stamp.moment.tzinfo is not None, (path, text))
        if stamp.is_date or stamp.moment.tzinfo:
            return True
        before, after = (stamp.moment.replace(tzinfo=self.clock.zone, fold=fold) for fold in (0, 1))
        if before.utcoffset() == after.utcoffset():
            return True
        skipped = _seconds_ahead(before) < _seconds_ahead(after)
        code, fate = ("skipped_time", "never occurs") if skipped else ("repeated_time", "occurs twice")
        choices = f'"{before.isoformat()}" or "{after.isoformat()}"'
        sentence = f"{path[-1]} {show(text)} {fate} in {self.clock.time_zone}, as the clocks change. Write {choices}."
        self._faults.add(code, path, sentence)
        return False


def _seconds_ahead(moment: datetime) -> float:
    offset = moment.utcoffset()
    return offset.total_seconds() if offset else 0.0
