"""A column of dates, with what planners write among them: ASAP, TBC, a calendar week, a date with no year."""

from __future__ import annotations

import re
from calendar import monthrange
from collections.abc import Callable
from datetime import date, time, timedelta

from app.reading.sheets import dates
from app.reading.sheets.date_words import (
    AT_ONCE,
    DAYS_AHEAD,
    MONTHS,
    NOT_YET_KNOWN,
    WEEK_IN_HEADER,
    WEEKDAYS,
    plain,
    says,
)
from app.reading.sheets.grid import Cell
from app.reading.sheets.habits import Habits, Heading
from app.reading.sheets.texts import Assumed, Bad, as_text, assume, refuse
from app.reading.sheets.weeks import FRIDAY, MONDAY, is_week, read_week

Reading = str | Assumed | Bad

_ORDER_DATES = {"due_at": FRIDAY, "release_at": MONDAY, "arrival_at": FRIDAY}
"""The fields in which a week will do, with its day. A holiday or a downtime needs its very days."""
_AT_ONCE_MEANS = {
    "due": "is taken as due when the plan starts, so the order is hurried, and counts as late",
    "release": "is taken as the plan's start",
}
_REMARK = re.compile(r"(?P<date>.*\d.*?)(?: ?\((?P<bracketed>.+)\)|,? (?:- )?(?P<word>[a-z.]+)!*| ?(?P<marks>\?+))")
_WEEK_OF = re.compile(r"(?:w/?(?P<side>[ce])\.?|week (?P<word>commencing|beginning|starting|of|ending)) (?P<date>.+)")
_MONTH_AND_NUMBER = re.compile(rf"(?:{'|'.join(MONTHS)})\.?[-/](\d\d?)")
_MONTH_AND_YEAR = (
    re.compile(rf"(?P<month>{'|'.join(MONTHS)}|0?[1-9]|1[0-2])(?:[-/. ]+| de |(?<=[a-z]))(?P<year>20\d\d)"),
    re.compile(r"(?P<year>20\d\d)[-/](?P<month>0[1-9]|1[0-2])"),
)
_END_OF_DAY = re.compile(r"[ t]24[:.h]00(:00)?( ?uhr)?$", re.IGNORECASE)
_NO_DATE = re.compile(r"0|0000-00-00( 00:00:00)?|00[./]00[./]0000|0?0[./]0?1[./]1900|0?1/0?0/1900|00000000")
_HARMLESS_REMARKS = ("latest", "firm", "fix", "confirmed", "est", "est.", "approx", "approx.", "tentative")
_DISTANT_YEARS = 5


def are_dates(cells: list[Cell]) -> bool:
    """Whether the cells are dates rather than durations: one is a date, or all are serial numbers of these decades."""
    stated = [cell for cell in cells if not (says(AT_ONCE, cell) or says(NOT_YET_KNOWN, cell))]
    if cells and all(re.fullmatch(r"[45]\d{4}([.,]\d+)?|20[2-9]\d[01]\d[0-3]\d", as_text(cell)) for cell in stated):
        return bool(stated) or any(says(AT_ONCE, cell) for cell in cells)
    return any(dates.is_date(cell) or is_week(cell) for cell in stated)


def read_word(cell: Cell, field: str, start: str | float) -> Assumed | None:
    """Reads ASAP as `start`, and TBC as nothing. Any other cell gives None."""
    if says(NOT_YET_KNOWN, cell):
        return assume(None, "date_unknown", cell, "is no date, so the row is read as if the cell were empty")
    if (meaning := _AT_ONCE_MEANS.get(field.removesuffix("_at"))) and says(AT_ONCE, cell):
        return assume(start, "date_at_once", cell, meaning)
    return None


def date_reader(cells: list[Cell], is_day: bool, habits: Habits, heading: Heading) -> Callable[[Cell], Reading]:
    """`cells` are the column's, each once. `is_day` says that a date with no time of day means the whole day."""
    column = _DateColumn(cells, habits, heading)
    stamps = {cell: column.read(cell) for cell in cells if cell != ""}
    texts = {cell: stamp for cell, stamp in stamps.items() if isinstance(stamp, str) and stamp != cell}
    if is_day and all(len(stamp) == 10 or stamp.endswith("T00:00:00") for stamp in texts.values()):
        # Date cells that were saved as text, with the time of day that they never had.
        stamps |= {cell: stamp[:10] for cell, stamp in texts.items() if not _END_OF_DAY.search(str(cell))}
    if dates.is_half_converted(cells):
        sentence = (
            "dates up to the 12th are date cells and later ones are text, as when a spreadsheet opens a CSV with "
            "the wrong date order. Check that day and month are not swapped, or import the CSV itself."
        )
        heading.warn("dates_may_be_swapped", sentence, [])
    return stamps.__getitem__


class _DateColumn:
    def __init__(self, cells: list[Cell], habits: Habits, heading: Heading) -> None:
        self._habits, self._field, self._start = habits, heading.field, habits.start.day
        self._is_headed_week = bool(WEEK_IN_HEADER.search(plain(heading.text).replace("_", " ")))
        orders = dates.date_orders(cells)
        stated = dates.order_in(heading.text) or habits.options.date_order
        self._order = min(orders) if orders else None if dates.has_points(cells) else stated
        self._has_both_orders = len(orders) == 2
        # A spreadsheet shows March 2027 as Mar-27. Only a cell such as Mar-08 shows that the numbers are days.
        numbers = {cell: int(match[1]) for cell in cells if (match := _MONTH_AND_NUMBER.fullmatch(plain(str(cell))))}
        are_years = all(abs(2000 + number - self._start.year) <= 1 for number in numbers.values())
        self._may_be_months = set(numbers) if are_years else set()

    def read(self, cell: Cell) -> Reading:
        weekday = _ORDER_DATES.get(self._field)
        if weekday and (week := read_week(cell, weekday, self._start, self._is_headed_week)):
            return week
        stamp = self._date(cell)
        if weekday and _stands_for_no_date(cell, stamp):
            return assume(None, "date_unknown", cell, "stands for no date, so the cell is read as empty")
        if isinstance(stamp, Bad):
            words = read_word(cell, self._field, self._habits.start.stamp)
            return words or (self._phrase(cell, weekday) if weekday and isinstance(cell, str) else None) or stamp
        if dates.lacks_year(cell):
            return assume(
                stamp, "year_assumed", cell, f"has no year, and is taken as the nearest such day, {stamp[:10]}"
            )
        years = abs(int(stamp[:4]) - self._start.year)
        if weekday and years > _DISTANT_YEARS and not self._habits.start.is_assumed:
            return assume(
                stamp, "distant_date", cell, f"is {stamp[:10]}, {years} years from the plan's start. Check it"
            )
        return stamp

    def _date(self, cell: Cell) -> str | Bad:
        if self._has_both_orders and dates.is_in_figures(cell):
            complaint = "stands among dates of which some are day first and some month first. Write them all one way"
            return refuse("ambiguous_date", cell, complaint)
        if cell in self._may_be_months:
            return refuse("ambiguous_date", cell, "could be a month and a day, or a month and a year. Write it in full")
        return dates.read_stamp(cell, self._order, self._start, self._habits.day_zero)

    def _phrase(self, cell: str, weekday: int) -> Assumed | Bad | None:
        """Reads "tomorrow", "Friday", "March 2027", "w/c 8 March" and "8 March (TBC)"."""
        text = plain(cell)
        if text in DAYS_AHEAD or (text in WEEKDAYS and text not in MONTHS):
            ahead = DAYS_AHEAD[text] if text in DAYS_AHEAD else (WEEKDAYS[text] - self._start.weekday()) % 7
            day = _later(self._start, ahead)
            return assume(day, "date_relative", cell, f"is counted from the plan's start, and taken as {day}")
        if match := next(filter(None, (spelling.fullmatch(text) for spelling in _MONTH_AND_YEAR)), None):
            year, month = int(match["year"]), MONTHS.get(match["month"]) or int(match["month"])
            day = date(year, month, 1 if weekday == MONDAY else monthrange(year, month)[1]).isoformat()
            return assume(day, "month_as_date", cell, f"names only a month, and is taken as {day}")
        match = _WEEK_OF.fullmatch(text) or _REMARK.fullmatch(text)
        if match is None or (match.re is _REMARK and not _is_known_remark(match)):
            return None
        order = min(dates.date_orders([match["date"]]), default=None)
        if order and self._order and order != self._order:
            return None
        if isinstance(stamp := self._date(match["date"]), Bad):
            return stamp if stamp.option else None
        found = assume(stamp, "date_with_remark", cell, f"is taken as {stamp}")
        if match.re is _REMARK:
            return found
        is_end = match["side"] == "e" or match["word"] == "ending"
        # A week that is said to begin on a Sunday, or to end on one, is the working week beside that day.
        named = date.fromisoformat(_later(date.fromisoformat(stamp[:10]), 0 if is_end else 1))
        day = _later(named, weekday - named.isoweekday())
        return assume(day, "week_as_date", cell, f"is taken as {day}")


def _is_known_remark(match: re.Match[str]) -> bool:
    """Any other, such as "cancelled" or "CET", may change what the date means."""
    remark = match["bracketed"] or match["word"] or match["marks"]
    return says(AT_ONCE, remark) or says(NOT_YET_KNOWN, remark) or remark in _HARMLESS_REMARKS


def _later(day: date, days: int) -> str:
    return date.fromordinal(min(max(day.toordinal() + days, 1), date.max.toordinal())).isoformat()


def _stands_for_no_date(cell: Cell, stamp: str | Bad) -> bool:
    """An ERP writes the first or last day of its calendar for no date, and a formula gives 0 for an empty cell."""
    if isinstance(stamp, str):
        return not "1905" < stamp[:4] < "2999" or stamp.startswith("1970-01-01")
    return cell in (time(), timedelta()) or _NO_DATE.fullmatch(as_text(cell)) is not None
