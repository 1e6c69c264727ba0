"""The plan as a workbook for planners: a summary, the lots, and a dispatch list by machine."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import xlsxwriter

from app.exports.columns import Columns, batches, clock_of
from app.planning.clock import Clock
from app.reporting.rows import LotRow, MachineRow, OperationRow, Report, SublotRow
from app.schemas.schedule import Search
from solver.model.plan import Ints

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_ROWS_A_SHEET = 1_000_000
_LEFT = {"align": "left", "indent": 1}
_RIGHT = {"align": "right", "indent": 2}
"""The indent leaves room for a heading's filter button."""
_HEADING = {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"}
_FORMATS: dict[str, dict[str, Any]] = {
    "text": _LEFT | {"num_format": "@"},
    "count": _RIGHT | {"num_format": "#,##0"},
    "number": _RIGHT | {"num_format": "#,##0.00"},
    "share": _RIGHT | {"num_format": "0%"},
    "date": _RIGHT | {"num_format": "yyyy-mm-dd hh:mm"},
    "heading": _LEFT | _HEADING,
    "right heading": _RIGHT | _HEADING,
}


class _Column(NamedTuple):
    field: str
    heading: str
    kind: str
    """A key of `_FORMATS`."""


def write_xlsx(report: Report, file: BinaryIO, *, job_id: str, name: str | None, search: Search | None) -> None:
    clock = clock_of(report)
    with (
        TemporaryDirectory() as scratch,
        xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}) as book,
    ):
        formats = {kind: book.add_format(style) for kind, style in _FORMATS.items()}
        summary = _Sheet(book, "Summary", formats)
        summary.facts(_facts(report, clock, job_id, name, search))
        summary.table(_machine_columns(clock), batches(report.machines, MachineRow._fields, clock, _serial_dates))
        _Sheet(book, "Lots", formats).table(_lot_columns(clock), _lots(report, clock))
        # Only where the limit on operations has been raised is there more than one part.
        for part, rows in groupby(enumerate(report.operations), lambda numbered: numbered[0] // _ROWS_A_SHEET):
            operations = batches((row for _, row in rows), OperationRow._fields, clock, _serial_dates)
            title = f"Dispatch list {part + 1}" if part else "Dispatch list"
            _Sheet(book, title, formats).table(_dispatch_columns(clock), operations)


class _Sheet:
    def __init__(self, book: Any, title: str, formats: dict[str, Any]) -> None:
        self._sheet = book.add_worksheet(title)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._formats = formats
        self._row = 0
        self._widths: dict[int, int] = defaultdict(int)

    def facts(self, facts: Iterable[tuple[str, Any, str]]) -> None:
        for label, value, kind in facts:
            if value is not None:
                self._line((label, value), [self._formats["heading"], self._formats[kind]])
                self._widen(0, [label])
        self._widen(1, [_FORMATS["date"]["num_format"]])
        self._row += 1

    def table(self, columns: list[_Column], content: Iterable[Columns]) -> None:
        top, formats = self._row, [self._formats[column.kind] for column in columns]
        headings = [self._formats["heading" if column.kind == "text" else "right heading"] for column in columns]
        self._line([column.heading for column in columns], headings)
        for batch in content:
            for place, column in enumerate(columns):
                self._widen(place, [f"{column.heading}  ", *_samples(batch[column.field], column.kind)])
            for values in zip(*(batch[column.field] for column in columns), strict=True):
                self._line(values, formats)
        if top == 0:
            self._sheet.freeze_panes(1, 1)
            self._sheet.repeat_rows(0)
            self._sheet.autofilter(0, 0, self._row - 1, len(columns) - 1)
        for place, width in self._widths.items():
            self._sheet.set_column(place, place, min(width, 50) + 4)

    def _widen(self, place: int, texts: list[str]) -> None:
        self._widths[place] = max(self._widths[place], *map(len, texts))

    def _line(self, values: Sequence[Any], formats: list[Any]) -> None:
        for place, (value, style) in enumerate(zip(values, formats, strict=True)):
            if not isinstance(value, str):
                if value is not None:
                    self._sheet.write_number(self._row, place, value, style)
            elif value.startswith("<r>") and value.endswith("</r>"):
                # XlsxWriter would copy such text into the file as markup. In pieces, it is escaped.
                self._sheet.write_rich_string(self._row, place, value[0], value[1], value[2:], style)
            else:
                self._sheet.write_string(self._row, place, value, style)
        self._row += 1


def _samples(values: Sequence[Any], kind: str) -> list[str]:
    """Texts as wide as the widest cells."""
    given = [value for value in values if value is not None]
    if kind == "text" or not given:
        return given
    return (
        [_FORMATS["date"]["num_format"]] if kind == "date" else [f"{value:,.2f}" for value in (min(given), max(given))]
    )


def _serial_dates(clock: Clock, instants: Ints) -> list[float]:
    """A spreadsheet's dates are days since the end of 1899, on the wall clock."""
    days: list[float] = ((clock.wall_clock(instants) - np.datetime64("1899-12-30")) / np.timedelta64(1, "D")).tolist()
    return days


def _facts(
    report: Report, clock: Clock, job_id: str, name: str | None, search: Search | None
) -> Iterator[tuple[str, Any, str]]:
    yield "Name", name, "text"
    yield "Job", job_id, "text"
    if clock.zero is not None:
        start, end = _serial_dates(clock, np.array([0, report.makespan]))
        yield from (("Start", start, "date"), ("End", end, "date"), ("Time zone", clock.time_zone, "text"))
    yield f"Makespan ({clock.time_unit}s)", report.makespan / clock.unit, "number"
    for cost, amount in report.costs.given().items():
        yield "Objective" if cost == "objective" else f"{cost.capitalize()} cost", amount, "number"
    if search:
        yield "Lower bound", search.lower_bound, "number"
        yield "Algorithm", search.algorithm, "text"
        yield "Search time (seconds)", search.seconds, "number"
        yield "Stop reason", search.stop_reason, "text"


def _duration(field: str, heading: str, clock: Clock) -> _Column:
    return _Column(field, f"{heading} ({clock.time_unit}s)", "number")


def _instant(field: str, heading: str, clock: Clock) -> _Column:
    return _duration(field, heading, clock) if clock.zero is None else _Column(f"{field}_at", heading, "date")


def _machine_columns(clock: Clock) -> list[_Column]:
    return [
        _Column("id", "Machine", "text"),
        _Column("utilisation", "Utilisation", "share"),
        _duration("run_time", "Run time", clock),
        _duration("setup_time", "Setup time", clock),
        _Column("setups", "Setups", "count"),
        _Column("setup_cost", "Setup cost", "number"),
    ]


def _lot_columns(clock: Clock) -> list[_Column]:
    return [
        _Column("id", "Lot", "text"),
        _Column("quantity", "Quantity", "count"),
        _Column("sublots", "Sub-lots", "count"),
        _Column("sizes", "Sizes", "text"),
        _instant("release", "Release", clock),
        _instant("due", "Due", clock),
        _instant("completion", "Completion", clock),
        _duration("late", "Late by", clock),
        *(
            _Column(f"{cost}_cost", f"{cost.capitalize()} cost", "number")
            for cost in ("earliness", "tardiness", "transfer")
        ),
    ]


def _lots(report: Report, clock: Clock) -> Iterator[Columns]:
    sizes: dict[str, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    late: dict[str, int] = defaultdict(int)
    for sublot in map(SublotRow._make, report.sublots):
        sizes[sublot.lot][sublot.quantity] += 1
        late[sublot.lot] = max(late[sublot.lot], sublot.tardiness)
    for columns in batches(report.lots, LotRow._fields, clock, _serial_dates):
        splits = [sizes[lot] for lot in columns["id"]]
        yield columns | {
            "sublots": [sum(split.values()) for split in splits],
            "sizes": [" + ".join(f"{count} \u00d7 {size}" for size, count in split.items()) for split in splits],
            "late": [late[lot] / clock.unit for lot in columns["id"]],
        }


def _dispatch_columns(clock: Clock) -> list[_Column]:
    return [
        _Column("machine", "Machine", "text"),
        _Column("lot", "Lot", "text"),
        _Column("sublot", "Sub-lot", "count"),
        _Column("step", "Step", "count"),
        _Column("name", "Name", "text"),
        _Column("fixture", "Fixture", "text"),
        _Column("quantity", "Quantity", "count"),
        _instant("setup_start", "Setup start", clock),
        _duration("setup_time", "Setup time", clock),
        _instant("start", "Start", clock),
        _instant("end", "End", clock),
    ]
