"""From the tables that describe the shop to its machines, calendars, resources and settings."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from difflib import get_close_matches
from functools import partial

from app.reading.faults import show
from app.reading.sheets import headers, layout
from app.reading.sheets.habits import Heading
from app.reading.sheets.layout import SETTING_ROWS, Kind
from app.reading.sheets.names import Directory, Json, Names, append, name_of, objects
from app.reading.sheets.numbers import unit_named
from app.reading.sheets.steps import unfold
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Bad, as_text
from app.reading.sheets.values import read_column

Tables = Callable[[Kind], list[Table]]
Periods = list[tuple[str, Entry]]
"""Rows of downtime and overtime, each with the field of its owner that it belongs in."""

_ONLY_CALENDAR = "shifts"


def stated_unit(tables: Tables) -> str | None:
    """It is needed before any cell can be read."""
    for table in tables(layout.SETTINGS):
        for name, value in zip(table.by_field["setting"].cells, table.by_field["value"].cells, strict=True):
            if headers.key_of(as_text(name)) == "timeunit":
                return unit_named(as_text(value))
    return None


def read_settings(request: Json, tables: Tables) -> dict[str, Entry]:
    """Gives the row of each setting, by its pointer."""
    rows: dict[str, Entry] = {}
    for entry in _entries(tables, layout.SETTINGS):
        table, label = entry.table, entry.get("setting", "")
        if (found := headers.match(label, SETTING_ROWS)) is None:
            near = headers.nearest(label, SETTING_ROWS)
            mend = f"Did you mean {show(near.title)}?" if near else "Remove the row."
            table.findings.fault("unknown_field", entry.place("setting"), f"{show(label)} is not a setting. {mend}")
            continue
        cell = table.by_field["value"].cells[entry.row]
        heading = Heading(label, found.column.field, partial(_warn_of_value, entry))
        [value] = read_column(found.column.content, [cell], found.unit, table.habits, heading)
        *path, name = found.column.field.split(".")
        pointer = "/" + found.column.field.replace(".", "/")
        if isinstance(value, Bad):
            table.report(value, entry.row, "value")
        elif value is not None and (first := rows.setdefault(pointer, entry)) is not entry:
            sentence = f"it is also given in {first.place()}. Keep one of them."
            table.findings.fault("duplicate_key", entry.place("setting"), sentence)
        elif value is not None:
            parent = request
            for key in path:
                if not isinstance(parent.get(key), dict):
                    parent[key] = {}
                parent = parent[key]
            parent[name] = (unit_named(value) or value) if name == "time_unit" else value
    return rows


def _warn_of_value(entry: Entry, code: str, sentence: str, _: list[int]) -> None:
    entry.table.findings.warn(code, entry.place("value"), sentence)


def read_lists(request: Json, tables: Tables) -> None:
    for kind, name in ((layout.MACHINES, "machines"), (layout.RESOURCES, "resources"), (layout.FIXTURES, "fixtures")):
        for entry in _entries(tables, kind):
            append(request, name, unfold(entry))
    groups = Names()
    for machine in objects(request, "machines"):
        if (group := name_of(machine, "group")) is not None:
            if isinstance(machine, Entry):
                machine["group"] = group = groups.resolve(group)
            groups.add(group)


def read_calendars(request: Json, tables: Tables) -> None:
    """Call it once all machines are there."""
    calendars = {name_of(calendar): calendar for calendar in objects(request, "calendars")}
    names, machines = Names(calendars), Directory(objects(request, "machines"))
    for table in tables(layout.SHIFTS):
        name = _ONLY_CALENDAR
        owners: dict[str, tuple[str, list[Json]]] = {}
        for shift in table.entries():
            name = names.resolve(shift.pop("calendar", None) or shift.get("machine", name))
            if "machine" in shift:
                owner = shift["machine"]
                owners[owner] = name, find(shift, "machine", machines)
            names.add(name)
            if name not in calendars:
                calendars[name] = Entry(table, shift.row, {"id": "calendar"})
                calendars[name]["id"] = name
                append(request, "calendars", calendars[name])
            if shift or shift.is_faulty:
                append(calendars[name], "shifts", shift)
        for name, members in owners.values():
            for machine in members:
                machine["calendar"] = name
        if len(table) and not any(table.peek(row, of) for row in range(len(table)) for of in ("calendar", "machine")):
            table.findings.note(table.grid.place(), "these shifts hold for every machine that names no calendar.")
            for machine in objects(request, "machines"):
                machine.setdefault("calendar", _ONLY_CALENDAR)
    directory = Directory(list(calendars.values()))
    for entry in _entries(tables, layout.HOLIDAYS):
        if not calendars:
            sentence = "holidays close a calendar, and there is none. Add a table of shifts."
            entry.table.findings.fault("unknown_calendar", entry.table.place(), sentence)
        for calendar in find(entry, "calendar", directory) if "calendar" in entry else calendars.values():
            if "holiday" in entry:
                append(calendar, "holidays", entry["holiday"])


def read_periods(tables: Tables) -> Periods:
    return [(kind.name.lower(), each) for kind in (layout.DOWNTIME, layout.OVERTIME) for each in _entries(tables, kind)]


def read_exceptions(request: Json, periods: Periods, tables: Tables) -> None:
    """Downtime, overtime and changeovers. A group's name stands for each of its machines."""
    owners = {name: Directory(objects(request, f"{name}s")) for name in ("machine", "resource", "calendar")}
    for field, entry in (*periods, *(("changeovers", each) for each in _entries(tables, layout.CHANGEOVERS))):
        named = [name for name in owners if name in entry]
        if not named and not entry.is_faulty:
            first = next(name for name in (*owners, "person") if name in entry.table.by_field)
            entry.table.findings.fault("missing_field", entry.place(first), f"it is empty. Name the {first}.")
        for owner in [owner for name in named for owner in find(entry, name, owners[name])]:
            append(owner, field, entry)


def find(entry: Entry, field: str, directory: Directory) -> list[Json]:
    """What the entry names in this field, which is taken out of it."""
    name = entry.pop(field)
    if not (found := directory.find(name)):
        near = get_close_matches(name, directory.names.known, 1) if len(entry.table.findings.faults) < 50 else []
        mend = f"Did you mean {show(near[0])}?" if near else "Add it there, or correct the name."
        entry.table.findings.fault(f"unknown_{field}", entry.place(field), f"{show(name)} is not in the shop. {mend}")
    return found


def _entries(tables: Tables, kind: Kind) -> Iterator[Entry]:
    return (entry for table in tables(kind) for entry in table.entries())
