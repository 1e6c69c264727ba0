"""What an import of spreadsheets answers."""

from __future__ import annotations

from typing import Any

from pydantic import Field

from app.schemas.base import Schema
from app.schemas.problem import Fault, Problem
from app.schemas.request import ScheduleRequest


class SheetFault(Fault):
    """A fault or a warning, with its place in the files. `detail` begins with that place."""

    file: str | None = None
    """The file's name."""
    sheet: str | None = None
    """In a workbook, the sheet's name."""
    row: int | None = None
    """As a spreadsheet numbers it, from 1."""
    column: str | None = None
    """The column's header."""
    option: str | None = Field(default=None, examples=["date_order"])
    """The form field that would settle it."""


class ImportedColumn(Schema):
    """One column of a table."""

    name: str
    """Its header."""
    use: str | None = None
    """The field that it fills, or `metadata`. An unused column has none."""
    suggestion: str | None = None
    """The field whose name it nearly has."""
    samples: list[str]
    """Up to three of its cells."""


class ImportedTable(Schema):
    """A sheet or a CSV file."""

    file: str
    """The file's name."""
    sheet: str | None = None
    """In a workbook, the sheet's name."""
    format: str = Field(examples=["CSV, semicolons, Windows-1252"])
    """How it is stored."""
    kind: str = Field(examples=["Orders"])
    """Which table it is, or `unknown`."""
    layout: str | None = Field(default=None, examples=["Odoo"])
    """The ERP whose export it is."""
    rows: int
    """Rows of data."""
    columns: list[ImportedColumn]
    """From left to right."""
    choices: list[str]
    """The fields that `column` can give a column of this table."""


class ImportedWork(Schema):
    """The work that the steps give one machine or group, to compare with the sheet's own sums."""

    machine: str
    """The machine or group that the steps name first. Their alternatives are not counted."""
    run_hours: float
    """The run time of the units that are still to be made, with no order split."""
    setup_hours: float
    """One setup for each such step. A plan has less where steps share a setup."""


class LeftOutOrder(Schema):
    """An order of the files that is not in the request."""

    id: str
    """As in the file."""
    reason: str = Field(examples=['Its status is "Completed".'])
    """Why, as a sentence."""
    file: str | None = None
    """The file's name."""
    sheet: str | None = None
    """In a workbook, the sheet's name."""
    row: int | None = None
    """Its first row, as a spreadsheet numbers it."""


class ImportSummary(Schema):
    """What was understood."""

    tables: list[ImportedTable]
    """In the order of the files."""
    notes: list[str]
    """What was assumed or left out, as sentences."""
    orders: int
    """Lots in the request."""
    steps: int
    """Steps of all lots."""
    machines: int
    """Machines in the request."""
    orders_with_due_date: int | None = None
    """Lots that have a due date. The others can never be late. Present with `api_version=0.3`."""
    work: list[ImportedWork] | None = None
    """The hours that were read, by machine. Present with `api_version=0.3`."""
    left_out: list[LeftOutOrder] | None = None
    """The orders that are not planned, in the order of the files. Present with `api_version=0.3`."""
    people: int | None = None
    """People in the request, if it has any. Present with `api_version=0.3`."""
    materials: int | None = None
    """Materials in the request, if it has any. Stock that no order uses is left out. Present with `api_version=0.3`."""


class Import(Schema):
    """Spreadsheets as a request."""

    request: ScheduleRequest
    """Checked, and ready for `POST /jobs`."""
    warnings: list[SheetFault]
    """What is probably a slip."""
    summary: ImportSummary
    """What was understood."""


class ImportProblem(Problem):
    """Why files cannot be imported, in the form of RFC 9457."""

    errors: list[SheetFault]  # type: ignore[assignment]
    """Every fault of the files."""
    summary: ImportSummary
    """What was understood nonetheless."""

    def model_dump_json(self, **options: Any) -> str:
        options["exclude_none"] = True
        return super().model_dump_json(**options)
