"""Gives people their calendars, and reads the rows of downtime and overtime that name a person."""

from __future__ import annotations

import re
from datetime import date, timedelta

from app.reading.faults import show
from app.reading.sheets.dates import read_days, read_time_of_day
from app.reading.sheets.layout import SHIFTS
from app.reading.sheets.names import Json, Names, append, name_of, objects
from app.reading.sheets.people.roll import Roll
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.shop import Tables
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Bad, Exact

_HOURS = re.compile(r"(?:(?P<days>\D+?),? )?(?P<start>\d[\d:.h ]*(?:[ap]m)?) ?(?:[-\u2013]|to|bis) ?(?P<end>\d.*)", re.I)
_WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def set_calendars(request: Json, roll: Roll, tables: Tables, remarks: Remarks) -> None:
    """A person's calendar is one of the shop's, one of its shifts by name, or hours such as "Mon-Fri 06:00-14:00"."""
    calendars = _Calendars(request, tables)
    for name, rows in roll.rows.items():
        person, shifts = roll.people[name], list[Entry]()
        for table, row in rows if name not in roll.away else ():
            entry = table.entry(row, ("calendar", "days", "start", "end"))
            text = entry.pop("calendar", None)
            if text is not None and (known := calendars.find(text, entry)) is not None:
                if person.setdefault("calendar", known) != known:
                    sentence = f"{show(name)} has the calendar {show(person['calendar'])} in another row. Keep one."
                    table.findings.fault("conflicting_cells", entry.place("calendar"), sentence)
            elif entry.keys() & {"start", "end"} or (text is not None and _read_hours(text, entry)):
                if "days" not in entry:
                    entry["days"] = _WEEKDAYS
                    sentence = 'no days are given for {}, so they are Monday to Friday. Add a column "Days".'
                    remarks.add("days_assumed", table, row, "start", sentence, name)
                shifts += [entry] if entry not in shifts else []
            elif text is not None:
                sentence = (
                    f'{show(text)} is no calendar or shift of the shop. Give its days and hours in a table "Shifts", '
                    'or write them here, as in "Mon-Fri 06:00-14:00".'
                )
                table.findings.fault("unknown_calendar", entry.place("calendar"), sentence)
            elif "days" in entry:
                shifts.append(entry)
                entry.update(start="00:00", end="24:00")
        if shifts and "calendar" not in person:
            person["calendar"] = calendars.of_shifts(name, shifts)


class _Calendars:
    def __init__(self, request: Json, tables: Tables) -> None:
        self._request = request
        self._names = Names(map(name_of, objects(request, "calendars")))
        self._by_hours: dict[str, str] = {}
        self._shifts: dict[str, list[tuple[Table, int]]] = {}
        """The rows of each shift that has a name of its own in a table of shifts."""
        self._shift_names = Names()
        for table in (table for table in tables(SHIFTS) if "shift" in table.by_field):
            name = None
            for row, cell in enumerate(table.by_field["shift"].values):
                if name := self._shift_names.resolve(cell) if isinstance(cell, str) else name:
                    self._shift_names.add(name)
                    self._shifts.setdefault(name, []).append((table, row))

    def find(self, text: str, entry: Entry) -> str | None:
        if (name := self._names.resolve(text)) in self._names.known:
            return name
        if (name := self._shift_names.resolve(text)) not in self._shifts:
            return None
        shifts = [table.entry(row, ("days", "start", "end")) for table, row in self._shifts[name]]
        return self._add(name, shifts)

    def of_shifts(self, person: str, shifts: list[Entry]) -> str:
        """People with the same hours share a calendar, which is named for the first of them."""
        if (key := repr(shifts)) not in self._by_hours:
            self._by_hours[key] = self._add(f"hours of {person[:190]}", shifts)
        return self._by_hours[key]

    def _add(self, name: str, shifts: list[Entry]) -> str:
        calendar = Entry(shifts[0].table, shifts[0].row, {"id": "calendar"})
        calendar.update(id=name, shifts=shifts)
        append(self._request, "calendars", calendar)
        self._names.add(name)
        return name


def _read_hours(text: str, shift: Entry) -> bool:
    if isinstance(text, Exact) or not (found := _HOURS.fullmatch(text[:100])):
        return False
    sides = {side: found[side].strip() for side in ("start", "end")}
    hours: Json = {side: read_time_of_day(f"{time}:00" if time.isdigit() else time) for side, time in sides.items()}
    hours |= {"days": read_days(found["days"])} if found["days"] else {}
    if any(isinstance(value, Bad) for value in hours.values()):
        return False
    shift.update(hours)
    shift.renamed |= dict.fromkeys(hours, "calendar")
    return True


def settle_period(entry: Entry) -> None:
    """Makes a span of a row's date: the whole day, or the hours between its times of day."""
    table, row = entry.table, entry.row
    if (day := entry.pop("day", None)) is None or "start_at" in entry:
        return
    times = {side: table.by_field[side].cells[row] for side in ("start", "end") if entry.pop(side, None) is not None}
    clocks = {side: read_time_of_day(_with_minutes(cell)) for side, cell in times.items()}
    for side in ("start", "end"):
        if isinstance(clock := clocks.get(side), Bad):
            table.report(clock, row, side)
        elif clock is None or clock.startswith("24"):
            entry.setdefault(f"{side}_at", day[:10])
        else:
            start, clock = clocks.get("start"), clock.zfill(5)
            is_next_day = side == "end" and isinstance(start, str) and clock <= start.zfill(5)
            own_day = date.fromisoformat(day[:10]) + timedelta(is_next_day and day < "9999")
            entry[f"{side}_at"] = f"{own_day}T{clock}"
        entry.renamed.setdefault(f"{side}_at", side if side in times else "day")


def _with_minutes(cell: object) -> object:
    return f"{cell:.0f}:00" if isinstance(cell, float) and cell >= 1 and cell % 1 == 0 else cell
