"""Gives people their calendars, and reads the rows of downtime and overtime that name a person."""

from __future__ import annotations

import re
from datetime import date, timedelta

from app.reading.faults import show
from app.reading.sheets.dates import read_days, read_time_of_day
from app.reading.sheets.layout import SHIFTS
from app.reading.sheets.names import Directory, Json, Names, append, name_of, objects
from app.reading.sheets.people.roll import Roll, full_name
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.shop import Periods, Tables
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Bad, Exact

_HOURS = re.compile(
    r"(?:(?P<days>\D+?),? )?(?P<start>\d[\d:.h ]*(?:[ap]m)?) ?(?:[-\u2013]|to|bis) ?(?P<end>\d.*)", re.I
)
_WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]


def set_calendars(request: Json, roll: Roll, tables: Tables, remarks: Remarks) -> None:
    """A person's calendar is one of the shop's, one of its shifts by name, or hours such as "Mon-Fri 06:00-14:00"."""
    calendars = _Calendars(request, tables)
    for name, rows in roll.rows.items():
        person, shifts = roll.people[name], dict[str, Entry]()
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
                shifts[repr(entry)] = entry
            elif text is not None:
                sentence = (
                    f'{show(text)} is no calendar or shift of the shop. Give its days and hours in a table "Shifts", '
                    'or write them here, as in "Mon-Fri 06:00-14:00".'
                )
                table.findings.fault("unknown_calendar", entry.place("calendar"), sentence)
            elif "days" in entry:
                entry.update(start="00:00", end="24:00")
                shifts[repr(entry)] = entry
        if shifts and "calendar" not in person:
            person["calendar"] = calendars.of_shifts(name, list(shifts.values()))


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


def read_periods(request: Json, roll: Roll, periods: Periods, remarks: Remarks) -> Periods:
    """Gives each person their rows of downtime and overtime, and returns the other rows."""
    shop = {field: Directory(objects(request, f"{field}s")) for field in ("machine", "resource")}
    others: Periods = []
    for field, entry in periods:
        table, text = entry.table, full_name(entry)
        _join_day_and_times(field, entry)
        for column in ("person", "first_name"):
            entry.pop(column, None)
        if owners := [owner for owner in ("machine", "resource", "calendar") if owner in entry]:
            # Beside a machine, a person is the one who maintains it. A person may also stand in a machine's column.
            owner = owners[0]
            is_person = owner in shop and not shop[owner].find(entry[owner]) and roll.find(entry[owner])
            text = entry.pop(owner) if is_person and len(owners) == 1 else None
        if text is None:
            others.append((field, entry))
        elif (name := roll.find(text)) is not None:
            append(roll.people[name], field, entry)
            if entry.keys().isdisjoint(("end", "end_at")) and not entry.is_faulty and not table.is_request:
                sentence = f'the {field} of {{}} has no end, so it lasts for good. Give its last day under "Until".'
                remarks.add("no_end", table, entry.row, "start", sentence, name)
        elif shop["resource"].find(text):
            entry["resource"] = text
            others.append((field, entry))
        else:
            sentence = "the rows of {} are unused, as the people have nobody of that name."
            remarks.add("unknown_person", table, entry.row, "person", sentence, text)
    return others


def _join_day_and_times(field: str, entry: Entry) -> None:
    """Makes a span of a row's date: the whole day, or the hours between its times of day."""
    if (day := entry.pop("day", None)) is None or "start_at" in entry:
        return
    clocks = {side: str(entry.pop(side)).zfill(5) for side in ("start", "end") if side in entry}
    if field == "overtime" and len(clocks) < 2 and not entry.is_faulty:
        sentence = 'overtime with no hours lasts all day. Give them under "From" and "Until".'
        entry.table.findings.warn("hours_assumed", entry.table.place(None, "day"), sentence)
    for side in ("start", "end"):
        if (clock := clocks.get(side, "24")).startswith("24"):
            entry.setdefault(f"{side}_at", day[:10])
        else:
            is_next_day = side == "end" and clock <= clocks.get("start", "") and day < "9999"
            entry[f"{side}_at"] = f"{date.fromisoformat(day[:10]) + timedelta(is_next_day)}T{clock}"
        entry.renamed.setdefault(f"{side}_at", side if side in clocks else "day")
