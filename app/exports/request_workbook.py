"""A request as a workbook for planners, which imports as the same request."""

from __future__ import annotations

import io
import json
from datetime import datetime
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter

from app.exports.request_tables import RequestTables
from app.reading.sheets import layout
from app.reading.sheets.dates import read_stamp
from app.reading.sheets.further_columns import Subject, further_columns
from app.reading.sheets.layout import Column, Content, Kind
from app.reading.sheets.materials.layout import COMPONENTS, PURCHASES, STOCK
from app.reading.sheets.names import Json
from app.reading.sheets.people.layout import ABSENCES, EXTRA_HOURS, PEOPLE, SKILL_NEEDS
from app.reading.sheets.texts import Exact, bracketed, reads_as_itself
from app.schemas.fields import DAYS
from app.schemas.request import ScheduleRequest
from app.schemas.timestamps import parse_timestamp

_SHEETS = (
    layout.ORDERS, layout.MACHINES, layout.SHIFTS, layout.HOLIDAYS, layout.DOWNTIME, layout.OVERTIME,
    layout.CHANGEOVERS, layout.RESOURCES, layout.FIXTURES, layout.NEEDS, layout.ALTERNATIVES, layout.ASSEMBLIES,
    layout.RUNNING, layout.ARRIVING, PEOPLE, STOCK, PURCHASES, COMPONENTS, layout.METADATA, layout.SETTINGS,
)  # fmt: skip
_ONLY_IF_USED = (layout.ARRIVING, PEOPLE, STOCK, PURCHASES, COMPONENTS, layout.METADATA)
_WITH_PEOPLE = {kind.name: kind for kind in (ABSENCES, EXTRA_HOURS, SKILL_NEEDS)}
"""The same tables with a column for a person or a skill."""
_USUAL_IN_ORDERS = ("order", "quantity", "due_at", "fixture", "step", "name", "machine", "unit_time", "setup_time")
_USUAL = {
    layout.ORDERS.name: _USUAL_IN_ORDERS,
    PEOPLE.name: ("person", "skills", "calendar"),
    STOCK.name: ("material", "on_hand", "lead_time"),
    PURCHASES.name: ("material", "quantity"),
    COMPONENTS.name: ("order", "step", "component", "per_unit"),
}
_UNUSUAL = {
    layout.SHIFTS.name: ("machine",),
    layout.DOWNTIME.name: ("calendar", "first_name", "day"),
    layout.OVERTIME.name: ("first_name", "day"),
}
_UNITS = {"hour": "h", "minute": "min", "second": "s"}
_FORMATS: dict[str, dict[str, Any]] = {
    "heading": {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"},
    # As text, what a planner types there keeps its leading zeros.
    "text": {"num_format": "@"},
    "number": {},
    "day": {"num_format": "yyyy-mm-dd", "align": "left"},
    "moment": {"num_format": "yyyy-mm-dd hh:mm", "align": "left"},
}
_NOT_TEXT = ("count", "number", "duration", "stamp", "day", "raw", "measure", "share")
_SUBJECTS = frozenset[Subject](("materials", "loads"))

Written = str | float | datetime | None


class _AllDigits(float):
    """XlsxWriter writes 16 digits, and a float may need 17."""

    def __format__(self, _: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


def request_workbook(document: bytes | str) -> bytes:
    """`document` is a request that would be accepted."""
    request = json.loads(
        ScheduleRequest.model_validate_json(document).model_dump_json(exclude_unset=True, exclude_none=True)
    )
    tables, file = RequestTables(request), io.BytesIO()
    with (
        TemporaryDirectory() as scratch,
        xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}) as book,
    ):
        writer = _Writer(book, tables, request)
        for kind in _SHEETS:
            if kind not in _ONLY_IF_USED or tables.rows[kind.name]:
                writer.sheet(_WITH_PEOPLE.get(kind.name, kind) if request.get("people") else kind)
    return file.getvalue()


class _Writer:
    def __init__(self, book: Any, tables: RequestTables, request: Json) -> None:
        self._book, self._tables = book, tables
        self._formats = {name: book.add_format(style) for name, style in _FORMATS.items()}
        self._unit, self._has_dates = _UNITS[request.get("time_unit", "hour")], "start_at" in request

    def sheet(self, kind: Kind) -> None:
        sheet, rows = self._book.add_worksheet(kind.name), self._tables.rows[kind.name]
        columns = self._columns(kind, rows)
        widths = [len(self._title(column)) for column in columns]
        for place, column in enumerate(columns):
            sheet.write_string(0, place, self._title(column), self._formats["heading"])
        for number, row in enumerate(rows, 1):
            if kind is layout.SETTINGS:
                cells = [self._title(row["setting"]), self._cell(row["setting"].content, row["value"])]
            else:
                cells = [self._cell(column.content, row.get(column.field)) for column in columns]
            for place, cell in enumerate(cells):
                if cell is not None:
                    widths[place] = max(widths[place], self._write(sheet, number, place, cell))
        for place, (column, width) in enumerate(zip(columns, widths, strict=True)):
            style = self._formats["number" if column.content in _NOT_TEXT else "text"]
            sheet.set_column(place, place, min(width, 50) + 3, style)
        sheet.freeze_panes(1, 1)

    def _columns(self, kind: Kind, rows: list[Json]) -> list[Column]:
        """Those in use, and for a planner to fill in, the others that are usual."""
        used = {field for row in rows for field, value in row.items() if value is not None}
        fields = {column.field for column in kind.columns}

        def is_usual(field: str) -> bool:
            if field.removesuffix("_at") in fields and field.removesuffix("_at") + "_at" in fields:
                is_wanted = kind is not layout.ORDERS or field.startswith("due")
                return is_wanted and field.endswith("_at") == self._has_dates
            if kind.name in _USUAL:
                return field in _USUAL[kind.name]
            return field not in _UNUSUAL.get(kind.name, ("item", "unit_size"))

        columns = [column for column in kind.columns if column.field in used or is_usual(column.field)]
        columns += [column for column in further_columns(kind, _SUBJECTS) if column.field in used]
        return columns + (self._tables.own_columns if kind is layout.ORDERS else [])

    def _title(self, column: Column) -> str:
        return f"{column.title} ({self._unit})" if column.content == "duration" else column.title

    def _cell(self, content: Content, value: Any) -> Written:
        if value is None:
            return None
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, int | float):
            return _AllDigits(value)
        if isinstance(value, Exact):
            return bracketed(value)
        if content == "sizes":
            return " + ".join(map(str, value))
        if content == "days":
            return _days(value)
        if content in ("stamp", "day"):
            return _stamp(value)
        is_plain = self._tables.is_plain_name(value) if content == "name" else reads_as_itself(value)
        # XlsxWriter would copy the second kind into the file as markup.
        return value if is_plain and not value.startswith("<r>") else bracketed(value)

    def _write(self, sheet: Any, row: int, place: int, cell: str | float | datetime) -> int:
        """Gives the width that it needs."""
        if isinstance(cell, str):
            sheet.write_string(row, place, cell, self._formats["text"])
            return len(cell)
        if isinstance(cell, datetime):
            style = "moment" if cell.time() != cell.time().min else "day"
            sheet.write_datetime(row, place, cell, self._formats[style])
            return len(_FORMATS[style]["num_format"])
        sheet.write_number(row, place, cell, self._formats["number"])
        return 6


def _days(days: list[str]) -> str:
    first = DAYS.index(days[0])
    is_run = len(days) > 2 and tuple(days) == DAYS[first : first + len(days)]
    return f"{days[0]}-{days[-1]}".title() if is_run else ", ".join(days).title()


def _stamp(text: str) -> Written:
    """A date cell, if that gives back this very text."""
    moment = parse_timestamp(text).moment
    if moment.tzinfo is None and 1900 < moment.year < 9999 and read_stamp(moment, None) == text:
        return moment
    return text if read_stamp(text, None) == text else bracketed(text)
