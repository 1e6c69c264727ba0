"""Dates, timestamps and times of day, as people write them. A ValueError's text ends the sentence "X ..."."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache
from importlib.resources import files

from tzlocal.windows_tz import win_tz

_TIMESTAMP = re.compile(
    r"(?P<day>\d{4}-\d\d-\d\d|\d{8})"
    r"(?:[T ](?P<time>\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?|\d\d(?:\d\d(?:\d\d(?:[.,]\d+)?)?)?)"
    r" ?(?P<offset>Z|[+-]\d\d(?::?[0-5]\d)?)?)?",
    re.ASCII,
)
_END_OF_DAY = re.compile(r"24[0:.,]*")
_DAY_FIRST_OR_MONTH_FIRST = re.compile(r"\d\d?[/.-]\d\d?[/.-]\d\d")
_TIME_OF_DAY = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.0+)?)?", re.ASCII)


@dataclass(frozen=True, slots=True)
class Stamp:
    moment: datetime
    """Naive where the text has no offset; a bare date's midnight."""
    is_date: bool
    ends_day: bool = False
    """It was written as 24:00."""


def parse_timestamp(text: str, examples: str = '"2027-03-04" or "2027-03-04T15:30:00"') -> Stamp:
    text = text.strip().upper()
    if not (match := _TIMESTAMP.fullmatch(text)):
        doubt = "could be day first or month first" if _DAY_FIRST_OR_MONTH_FIRST.match(text) else "is not ISO 8601"
        raise ValueError(f"{doubt}. Write it like {examples}")
    time = match["time"] or "00:00"
    next_day = bool(_END_OF_DAY.fullmatch(time))
    time = "00:00" if next_day else "0" * (time[1] == ":") + time
    try:
        moment = datetime.fromisoformat(f"{match['day']}T{time}{match['offset'] or ''}") + timedelta(days=next_day)
    except (ValueError, OverflowError):
        raise ValueError("does not exist. Check its month, day, time and offset") from None
    return Stamp(moment, match["time"] is None, next_day)


def parse_date(text: str) -> date:
    stamp = parse_timestamp(text, '"2027-03-04"')
    if not stamp.is_date:
        raise ValueError('has a time of day. Give the date alone, such as "2027-01-01"')
    return stamp.moment.date()


def parse_time_of_day(text: str) -> int:
    """In seconds after midnight, up to a whole day."""
    if match := _TIME_OF_DAY.fullmatch(text.strip()):
        seconds = int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
        if seconds <= 24 * 3600:
            return seconds
    raise ValueError('is not a time of day. Write it from "00:00" to "24:00", such as "17:30"')


@cache
def zone_names() -> dict[str, str]:
    """IANA names, by their lower case and that of Windows' names. A system's own list differs between machines."""
    names = files("tzdata").joinpath("zones").read_text("ascii").split()
    return {name.lower(): iana for name, iana in win_tz.items()} | {name.lower(): name for name in names}
