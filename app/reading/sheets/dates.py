"""Dates, times of day and weekdays as people write them. The whole column says whether the day comes first."""

from __future__ import annotations

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta

from app.reading.sheets.grid import Cell
from app.reading.sheets.numbers import seconds_of
from app.reading.sheets.texts import Bad, as_text, folded, refuse
from app.schemas.fields import DAYS
from app.schemas.timestamps import parse_time_of_day, parse_timestamp

# In English, German, French, Spanish, Italian and Dutch. A spreadsheet saves a month in its own language.
_MONTHS = {
    name: number
    for number, names in enumerate(
        (
            "jan january januar janv janvier ene enero gen gennaio januari",
            "feb february februar févr février febrero febbraio februari",
            "mar march mär mrz märz mars marzo mrt maart",
            "apr april avr avril abr abril aprile",
            "may mai mayo mag maggio mei",
            "jun june juni juin junio giu giugno",
            "jul july juli juil juillet julio lug luglio",
            "aug august août ago agosto augustus",
            "sep sept september septembre septiembre set settembre",
            "oct october okt oktober octobre octubre ott ottobre",
            "nov november novembre noviembre",
            "dec december dez dezember déc décembre dic diciembre dicembre",
        ),
        1,
    )
    for name in names.split()
}
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_SETS = {"weekdays": "mon-fri", "weekend": "sat-sun", "weekends": "sat-sun"} | dict.fromkeys(
    ("daily", "every day", "all"), "mon-sun"
)

_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_TIME = r"(?P<hour>\d\d?)(?:[:.h](?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?)? ?(?P<half>[ap]\.?m\.?)?"
_THEN = rf"(?:(?:t|,? (?:at )?){_TIME} ?(?P<offset>z|utc|[+-]\d\d(?::?\d\d)?)?)?"
_YEAR, _DAY = r"(?P<year>\d{4}|\d\d)\.?", r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH_NAME = r"(?P<name>[a-zäéû]{3,10})"
_NUMERIC = re.compile(rf"{_WEEKDAY}(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<next>\d\d?)(?P=mark) ?{_YEAR}{_THEN}")
_SPELLINGS = (
    _NUMERIC,
    re.compile(rf"{_WEEKDAY}(?P<year>\d{{4}})[-/.](?P<month>\d\d?)[-/.]{_DAY}{_THEN}"),
    re.compile(rf"{_WEEKDAY}{_DAY}[-/. ]*{_MONTH_NAME}[-/., ]*{_YEAR}{_THEN}"),
    re.compile(rf"{_WEEKDAY}{_MONTH_NAME}[-/. ]+{_DAY}[-/, ]+{_YEAR}{_THEN}"),
    re.compile(rf"(?P<year>20\d\d)(?P<month>\d\d)(?P<day>\d\d){_THEN}"),
)
_TIME_OF_DAY = re.compile(_TIME)
_SERIAL = re.compile(r"[3-7]\d{4}(?:[.,]\d+)?")
"""A date cell that has lost its format: days since the end of 1899, here from 1982 to 2118."""
_SERIAL_ZERO = datetime(1899, 12, 30)


def are_dates(cells: list[Cell]) -> bool:
    """Rather than durations: one is a date, or all are the serial numbers of these decades."""
    if cells and all(re.fullmatch(r"[45]\d{4}([.,]\d+)?", as_text(cell)) for cell in cells):
        return True
    return any(isinstance(cell, date) or (isinstance(cell, str) and (_match(cell) or _is_iso(cell))) for cell in cells)


def date_orders(cells: Iterable[Cell]) -> set[str]:
    """The orders, "dmy" and "mdy", that some cell can only be in."""
    matches = (_NUMERIC.fullmatch(folded(cell)) for cell in cells if isinstance(cell, str))
    return {order for match in matches if match and (order := _own_order(match))}


def order_in(header: str) -> str | None:
    """As in "Due (dd/mm/yyyy)"."""
    pattern = re.search(r"\b(dd?\Wmm?|mm?\Wdd?)\Wyy", header.lower())
    return pattern and ("dmy" if pattern[1][0] == "d" else "mdy")


def is_half_converted(cells: Iterable[Cell]) -> bool:
    """Whether a spreadsheet has made date cells of just those dates that it could read in the wrong order."""
    distinct = set(cells)
    days = [cell.day for cell in distinct if isinstance(cell, date)]
    return bool(days) and max(days) <= 12 and bool(date_orders(distinct))


def read_stamp(cell: Cell, order: str | None) -> str | Bad:
    """In ISO 8601. `order` matters only where a cell can be read both ways."""
    if isinstance(cell, str) and "T" in cell and _is_iso(cell):
        return cell
    if _SERIAL.fullmatch(text := as_text(cell)):
        cell = _SERIAL_ZERO + timedelta(float(text.replace(",", ".")))
    if isinstance(cell, datetime):
        moment = (cell + timedelta(milliseconds=500)).replace(microsecond=0) if cell.year < 9999 else cell
        return moment.isoformat(timespec="seconds").removesuffix("T00:00:00")
    if isinstance(cell, date):
        return cell.isoformat()
    if not (match := _match(text)):
        return refuse("invalid_date", cell, "is not a date. Write one such as 2027-03-04 or 4 Mar 2027 15:30")
    parts = match.groupdict()
    if match.re is _NUMERIC:
        order = _own_order(match) or order or ("dmy" if parts["mark"] == "." else None)
        if order is None and int(parts["first"]) != int(parts["next"]):
            complaint = "could be day first or month first. Write it like 2027-03-04, or give the date order"
            return refuse("ambiguous_date", cell, complaint, "date_order")
        parts["day"], parts["month"] = (parts["first"], parts["next"])[:: -1 if order == "mdy" else 1]
    try:
        return _stamp(parts)
    except (ValueError, OverflowError):
        return refuse("invalid_date", cell, "does not exist. Check its month, day and time")


def is_in_figures(cell: Cell) -> bool:
    """Like 03/04/2027."""
    return isinstance(cell, str) and _NUMERIC.fullmatch(folded(cell)) is not None


def has_points(cells: Iterable[Cell]) -> bool:
    """Whether all dates in figures are like 4.3.2027, which is day first wherever it is the custom."""
    matches = (_NUMERIC.fullmatch(folded(cell)) for cell in cells if isinstance(cell, str))
    return all(match["mark"] == "." for match in matches if match)


def read_time_of_day(cell: Cell) -> str | Bad:
    text = as_text(cell)
    if isinstance(cell, str):
        with suppress(ValueError):
            parse_time_of_day(text)
            return text
    seconds = seconds_of(cell)
    if isinstance(cell, float) and 0 < cell < 1:
        seconds = cell * 86_400
    elif seconds is None and (match := _TIME_OF_DAY.fullmatch(folded(text))):
        with suppress(ValueError):
            seconds = _seconds(match.groupdict())
    if seconds is None or not 0 <= seconds <= 86_400:
        return refuse("invalid_time_of_day", cell, "is not a time of day. Write one such as 17:30")
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{rest:02}" if rest else "")


def read_days(cell: Cell) -> list[str] | Bad:
    text = folded(as_text(cell))
    text = re.sub(r" ?(?:[-\u2013\u2014]| to ) ?", "-", _DAY_SETS.get(text, text))
    days = []
    for part in re.split(r"(?:[,;/+&. ]|\band\b)+", text.replace(".-", "-").strip(".,;")):
        ends = [
            [index for index, name in enumerate(_DAY_NAMES) if len(word) > 1 and name.startswith(word)]
            for word in part.split("-")
        ]
        if len(ends) > 2 or not all(ends):
            return refuse("invalid_days", cell, 'does not name days. Write them like "Mon-Fri" or "Sat, Sun"')
        first, last = ends[0][0], ends[-1][0]
        days += [DAYS[(first + later) % 7] for later in range((last - first) % 7 + 1)]
    return days


def _is_iso(text: str) -> bool:
    with suppress(ValueError):
        return bool(parse_timestamp(text))
    return False


def _match(text: str) -> re.Match[str] | None:
    text = folded(text)
    return next((match for spelling in _SPELLINGS if (match := spelling.fullmatch(text))), None)


def _own_order(match: re.Match[str]) -> str | None:
    first, second = int(match["first"]), int(match["next"])
    return "dmy" if first > 12 >= second else "mdy" if second > 12 >= first else None


def _stamp(parts: dict[str, str]) -> str:
    year = int(parts["year"]) + (2000 if len(parts["year"]) == 2 else 0)
    day = datetime(year, int(parts.get("month") or _MONTHS.get(parts["name"], 0)), int(parts["day"]))
    if parts["hour"] is None:
        return day.date().isoformat()
    offset = "Z" if parts["offset"] in ("z", "utc") else parts["offset"] or ""
    return (day + timedelta(seconds=_seconds(parts))).isoformat() + offset


def _seconds(parts: dict[str, str]) -> int:
    hour = int(parts["hour"])
    if parts["half"] and hour <= 12:
        hour = hour % 12 + (12 if parts["half"][0] == "p" else 0)
    seconds = hour * 3600 + int(parts["minute"] or 0) * 60 + int(parts["second"] or 0)
    if seconds > 86_400:
        raise ValueError
    return seconds
