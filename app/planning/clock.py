"""Between a request's units and timestamps, and the solver's milliseconds from instant 0."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from app.planning.zones import DAY, offsets
from app.schemas.request import ScheduleRequest
from app.schemas.timestamps import Stamp, parse_timestamp
from solver import HOUR
from solver.model.plan import Ints
from solver.model.problem import round_time

YEAR = round(365.25 * DAY)
_MINUTE = 60_000
_UNITS = {"hour": HOUR, "minute": _MINUTE, "second": 1000}
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True, slots=True)
class Clock:
    time_unit: str
    time_zone: str
    zero: int | None
    """Instant 0, in milliseconds since 1970."""

    @classmethod
    def of(cls, request: ScheduleRequest) -> Clock:
        zone = request.time_zone or "UTC"
        zero = since_1970(parse_timestamp(request.start_at), ZoneInfo(zone)) if request.start_at else None
        return cls(request.time_unit, zone, zero)

    @property
    def unit(self) -> int:
        return _UNITS[self.time_unit]

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def milliseconds(self, amount: float) -> int:
        return round_time(amount * self.unit)

    def instant(self, amount: float | None, timestamp: str | None, *, end_of_day: bool = False) -> int | None:
        """From whichever is given of a field and its `*_at` twin."""
        if timestamp is not None:
            return since_1970(parse_timestamp(timestamp), self.zone, end_of_day=end_of_day) - (self.zero or 0)
        return None if amount is None else self.milliseconds(amount)

    def wall_clock(self, instants: Ints) -> NDArray[np.datetime64]:
        utc = instants + (self.zero or 0)
        return (utc + offsets(self.zone, utc)).astype("datetime64[ms]")

    def timestamps(self, instants: Ints) -> list[str]:
        """In RFC 3339, with a fraction of a second only where there is one."""
        utc = instants + (self.zero or 0)
        # RFC 3339 has no seconds in an offset, which some zones had until 1972.
        minutes = offsets(self.zone, utc) // _MINUTE
        readings = np.datetime_as_string((utc + minutes * _MINUTE).astype("datetime64[ms]")).tolist()
        suffix = {m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in np.unique(minutes).tolist()}
        return [text.removesuffix(".000") + suffix[m] for text, m in zip(readings, minutes.tolist(), strict=True)]

    def timestamp(self, instant: int) -> str | None:
        return None if self.zero is None else self.timestamps(np.array([instant]))[0]

    def describe(self, instant: int, other: int | None = None) -> str:
        """For a sentence: on the plant's clock and to the minute, or closer if that cannot tell it from `other`."""
        if self.zero is None:
            return f"{self.time_unit} {self._in_units(instant)}"
        reading = str(self.wall_clock(np.array([instant]))[0]).replace("T", " ")
        is_close = other is not None and (self.zero + other) // _MINUTE == (self.zero + instant) // _MINUTE
        return reading.removesuffix(".000") if is_close else reading[: -len(":00.000")]

    def lasting(self, duration: int) -> str:
        """For a sentence."""
        return f"{self._in_units(duration)} {self.time_unit}{'s' * (duration != self.unit)}"

    def _in_units(self, milliseconds: int) -> str:
        return f"{milliseconds / self.unit:,.3f}".rstrip("0").rstrip(".")


def since_1970(stamp: Stamp, zone: ZoneInfo, *, end_of_day: bool = False) -> int:
    moment = stamp.moment + timedelta(days=end_of_day and stamp.is_date)
    elapsed = moment.replace(tzinfo=moment.tzinfo or zone) - _EPOCH
    return (elapsed + timedelta(microseconds=500)) // timedelta(milliseconds=1)
