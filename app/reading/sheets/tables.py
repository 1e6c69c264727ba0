"""A recognised table: its columns, their values, and the objects of the request that its rows become."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice
from typing import Any

from app.reading.faults import show
from app.reading.sheets import headers
from app.reading.sheets.arrangement import OtherFiles, arrange
from app.reading.sheets.cell_kinds import sample
from app.reading.sheets.findings import Findings, Place
from app.reading.sheets.further_columns import further_columns, match_further
from app.reading.sheets.grid import Cell, Grid
from app.reading.sheets.habits import Habits, Heading, Start
from app.reading.sheets.headers import CHOSEN, USUAL, WEAK, Match, key_of
from app.reading.sheets.layout import ORDERS, ROUTINGS, STATUS_FIELDS, Column
from app.reading.sheets.marked_cells import more_rows, warn_of_marks
from app.reading.sheets.numbers import decimal_marks, tidy, unit_named
from app.reading.sheets.options import Options
from app.reading.sheets.rates import read_rates
from app.reading.sheets.recognition import Choices, Header
from app.reading.sheets.rows import data_rows, units_below
from app.reading.sheets.status_words import status_of
from app.reading.sheets.texts import Bad, as_text
from app.reading.sheets.time_headers import RUN_FIELDS
from app.reading.sheets.values import FRACTIONAL, read_column
from app.schemas.imports import ImportedColumn, ImportedTable

_KEPT_THOUGH_USED = ("priority", "component", "operator", *STATUS_FIELDS)
"""A planner wants to see these in the plan too."""


@dataclass(slots=True, eq=False)
class Sourced:
    """A column of a file."""

    header: str
    cells: tuple[Cell, ...]
    column: Column | None = None
    unit: str | None = None
    key: str | None = None
    """If it is kept as metadata, under what name."""
    is_of_step: bool | None = None
    """Of metadata, if its header says so."""
    suggestion: Column | None = None
    values: list[Any] = field(default_factory=list)
    pieces: int = 1
    """How many pieces a unit time is for."""
    units: list[str | None] | None = None
    """Each row's unit, if another column gives it."""
    preference: int | None = None
    """If its header is none of our own names, how far down it stands among those that planners use."""
    is_set_aside: bool = False
    """Whether it needs no warning, as the planner has said that it is metadata, or as it gives another's units."""

    def use(self, found: Match) -> None:
        self.column, self.unit, self.pieces = found.column, found.unit or self.unit, found.pieces
        self.preference = found.rank - USUAL if found.rank >= USUAL else None


class Entry(dict[str, Any]):
    """An object of the request, which knows the row that it came from."""

    __slots__ = ("is_faulty", "renamed", "row", "table")

    def __init__(self, table: Table, row: int, renamed: dict[str, str] | None = None) -> None:
        self.table, self.row, self.is_faulty = table, row, False
        self.renamed = renamed or {}
        """For a field of the request, the column's, where they differ."""

    def place(self, name: str = "") -> Place:
        return self.table.place(self.row, self.renamed.get(name, name))


class Table:
    def __init__(
        self, grid: Grid, header: Header, choices: Choices, findings: Findings, others: OtherFiles, is_request: bool
    ) -> None:
        self.grid, self.kind, self.erp, self.findings = grid, header.kind, header.erp, findings
        self.is_request = is_request
        """Whether it is part of a request's own workbook, in which nothing is left to be inferred."""
        self.lists_operations = others.has_operations and header.lists_operations
        self.header_row = grid.numbers[header.index] if grid.rows else None
        units = units_below(grid, header)
        rows, self.numbers = data_rows(grid, header, header.index + 1 + (units is not None), findings)
        cells: list[tuple[Cell, ...]] = list(zip(*rows, strict=True)) or [()] * len(header.names)
        self.sourced = [Sourced(name, each) for name, each in zip(header.names, cells, strict=False)]
        for each, unit in zip(self.sourced, units or (), strict=False):
            each.unit = unit
        self.by_field: dict[str, Sourced] = {}
        self.machine: str | None = None
        """In one of `step_tables`, the machine that its columns are headed by."""
        self.own_columns: list[Sourced] = []
        """In one of `step_tables`, the columns that the others do not have."""
        self._settled_by_option: set[tuple[str, str]] = set()
        arrangement = arrange(grid, header, cells, others, findings)
        self.across = arrangement.across
        self._use(arrangement.matches)
        for place, found in (pair for step in self.across for pair in step.matches.values()):
            self.sourced[place].use(found)
        self._own_fields = list(self.by_field)
        self.further = further_columns(self.kind, others.subjects)
        """The columns about people, materials and loads that it may have besides its kind's."""
        self._use_further(header, choices)
        self._find_units()
        used = [Match(each.column, CHOSEN) if each.column else None for each in self.sourced]
        warn_of_marks(grid, replace(header, matches=used), self.numbers, findings)
        for place, each in enumerate(self.sourced):
            each.is_set_aside |= place in header.set_aside or bool(headers.OWN_COLUMN.fullmatch(each.header))
            is_kept = each.column is None or (not self.erp and each.column.field in _KEPT_THOUGH_USED)
            if is_kept and choices.special(each.header) != "ignore":
                self._keep(each, place)

    def __len__(self) -> int:
        return len(self.numbers)

    @cached_property
    def step_tables(self) -> list[Table]:
        """Where the steps stand across the row, a view of the table for each, with only that step's columns."""
        views = []
        for step in self.across:
            view = copy(self)
            own = {name: self.sourced[place] for name, (place, _) in step.matches.items()}
            view.by_field, view.own_columns, view.machine = self.by_field | own, list(own.values()), step.machine
            views.append(view)
        return views or [self]

    def read(self, options: Options, unit: str, start: Start) -> None:
        numeric = [each for each in self.sourced if each.column and each.column.content in FRACTIONAL]
        marks = {mark for each in numeric for mark in decimal_marks(set(each.cells))}
        if not marks and self.grid.separator == ",":
            marks = {"."}
        mark = marks.pop() if len(marks) == 1 else None
        self.habits = Habits(options, unit, mark, bool(self.erp and self.erp.is_odoo), start, self.grid.day_zero)
        for each in self.sourced:
            if each.column:
                each.values = self._values(each, each.column)
            elif each.key:
                each.values = read_column("text", each.cells, None, self.habits)

    def _values(self, each: Sourced, column: Column) -> list[Any]:
        cells = each.cells
        if self.across and column.field in (*RUN_FIELDS, "setup_time"):
            # A planner writes Done over the time of a step that is behind the order.
            done = {cell for cell in set(cells) if isinstance(cell, str) and status_of(cell) == "finished"}
            cells = tuple("" if cell in done else cell for cell in cells)
        if column.field == "rate":
            return read_rates(cells, each.unit, self.habits)
        heading = Heading(each.header, column.field, partial(self.warn_of_cells, each.header))
        if each.units is None:
            values = read_column(column.content, cells, each.unit, self.habits, heading)
        else:
            by_unit = {unit: read_column("duration", cells, unit, self.habits) for unit in set(each.units)}
            values = [by_unit[unit][row] for row, unit in enumerate(each.units)]
        if each.pieces > 1 and column.field == "unit_time":
            return [tidy(value / each.pieces) if isinstance(value, float | int) else value for value in values]
        return values

    def warn_of_cells(self, header: str, code: str, sentence: str, rows: list[int]) -> None:
        """Gives one warning, at the first of the rows, that names the others."""
        first, *others = [self.numbers[row] for row in rows] or [self.header_row or 1]
        self.findings.warn(code, self.grid.place(first, header), sentence + more_rows(others))

    def place(self, row: int | None = None, name: str = "") -> Place:
        """Of a cell, or with no row of a column's header."""
        column = self.by_field.get(name) or self.by_field.get(f"{name}_at")
        number = self.header_row if row is None else self.numbers[row]
        return self.grid.place(number, column.header if column else None)

    def columns(self, *fields: str) -> list[Sourced]:
        """Gives all columns of fields that may have several, with the surest names first."""
        found = [each for each in self.sourced if each.column and each.column.field in fields]
        return sorted(found, key=lambda each: (each not in self.by_field.values(), each.preference or 0))

    def peek(self, row: int, name: str) -> Any:
        """A cell's value, which may be `Bad`."""
        return each.values[row] if (each := self.by_field.get(name)) else None

    def entry(self, row: int, names: Iterable[str] | None = None, **renamed: str) -> Entry:
        """The row's values for these fields, by default all of its kind. A cell that is bad becomes a fault."""
        entry = Entry(self, row, renamed)
        for name in self._own_fields if names is None else names:
            if (value := self.peek(row, name)) is None:
                continue
            if type(value) is Bad:
                self.report(value, row, name)
                entry.is_faulty = True
            else:
                entry[name] = value
        for ours, theirs in renamed.items():
            if theirs in entry:
                entry[ours] = entry.pop(theirs)
        return entry

    def entries(self, **renamed: str) -> Iterator[Entry]:
        """Of the rows that have anything in a known column."""
        entries = (self.entry(row, None, **renamed) for row in range(len(self)))
        return (entry for entry in entries if entry or entry.is_faulty)

    def report(self, bad: Bad, row: int, name: str) -> None:
        if bad.option is None or (name, bad.option) not in self._settled_by_option or "value" in self.by_field:
            self.findings.fault(bad.code, self.place(row, name), bad.sentence, bad.option)
        if bad.option:
            self._settled_by_option.add((name, bad.option))

    def describe(self, is_used: bool) -> ImportedTable:
        columns = [
            ImportedColumn(
                name=each.header,
                use=each.column.field if each.column else "metadata" if each.key and is_used else None,
                suggestion=each.suggestion.field if each.suggestion else None,
                samples=[
                    as_text(cell)[:60] for cell in islice(filter(lambda cell: cell != "", dict.fromkeys(each.cells)), 3)
                ],
            )
            for each in self.sourced
            if each.header
        ]
        return ImportedTable(
            file=self.grid.file,
            sheet=self.grid.sheet,
            format=self.grid.format,
            kind=self.kind.name if is_used else "unknown",
            layout=self.erp.name if self.erp else None,
            rows=len(self),
            columns=columns,
            choices=[column.field for column in (*self.kind.columns, *self.further)],
        )

    def _use(self, matches: list[Match | None]) -> None:
        """Gives each field to the best of the columns that name it."""
        ranks: dict[str, tuple[bool, int, bool]] = {}
        pairs = [(each, found) for each, found in zip(self.sourced, matches, strict=False) if found]
        for each, found in sorted(pairs, key=lambda pair: _rank(*pair)):
            column = found.column
            if column.field == "status" and "status" in self.by_field and not self.erp:
                column = next(other for other in self.kind.columns if other.field == "step_status")
            if (other := self.by_field.get(column.field)) is None:
                each.use(replace(found, column=column))
                self.by_field[column.field], ranks[column.field] = each, _rank(each, found)
            elif column.repeats:
                each.use(found)
            elif _rank(each, found) == ranks.get(column.field) and found.rank < WEAK and each.cells != other.cells:
                sentence = f"it and {show(other.header)} both name the {column.title}. Rename or ignore one of them."
                place = self.grid.place(self.header_row, each.header)
                self.findings.fault("duplicate_column", place, sentence, "column")

    def _use_further(self, header: Header, choices: Choices) -> None:
        """Matches the columns that are left over with those about people, materials and loads."""
        matches: list[Match | None] = [None] * len(self.sourced)
        for place, each in enumerate(self.sourced if self.further else ()):
            if not (each.column or place in header.set_aside or (self.erp and self.erp.has_judged(each.header))):
                label = self.erp.label(each.header)[0] if self.erp else each.header
                matches[place] = match_further(label, choices.ours(each.header), each.cells, self.further)
        self._use(matches)

    def _find_units(self) -> None:
        """A column of nothing but min, h and the like gives each row's unit for the times just before it."""
        times: list[Sourced] = []
        for each in self.sourced:
            if each.column and each.column.content == "duration" and each.unit is None:
                times.append(each)
                continue
            filled = [as_text(cell) for cell in sample(each.cells)] if times and not each.column else []
            if filled and all(map(unit_named, filled)) and set(map(str.lower, filled)) - {"m", "s"}:
                units = {cell: unit_named(as_text(cell)) for cell in set(each.cells)}
                each.is_set_aside = True
                for time in times:
                    time.units = [units[cell] for cell in each.cells]
            times = []

    def _keep(self, each: Sourced, place: int) -> None:
        where = self.grid.place(self.header_row, each.header)
        if not each.header:
            if any(cell != "" for cell in each.cells):
                self.findings.note(where, f"column number {place + 1} has no header, and is unused.")
            return
        label, each.is_of_step = self.erp.label(each.header) if self.erp else (each.header, None)
        if level := headers.OWN_COLUMN.fullmatch(label):
            label, each.is_of_step, each.is_set_aside = level[2], level[1].lower() == "step", True
        if self.kind.name in (ORDERS.name, ROUTINGS.name) and (not self.erp or self.erp.is_metadata(each.header)):
            each.is_of_step = each.is_of_step or (False if level else None)
            is_taken = any((other.key, other.is_of_step) == (label, each.is_of_step) for other in self.sourced)
            each.key = f"{label} ({place + 1})" if is_taken else label
        if not (each.is_set_aside or each.column or self.erp):
            each.suggestion = headers.nearest(each.header, self.kind.columns)


def _rank(each: Sourced, found: Match) -> tuple[bool, int, bool]:
    """An empty column of due dates gives way to any other, and "Machine name" to "Machine id"."""
    is_empty = found.column.field == "due_at" and found.rank != CHOSEN and not sample(each.cells)
    return is_empty, found.rank, key_of(each.header).endswith("name")
