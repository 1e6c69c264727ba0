"""From files to tables, and to the one JSON among them."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from app.errors import BodyTooLarge, InvalidRequest
from app.limits import Limits
from app.reading.decoding import RepeatedKeys, decode
from app.reading.faults import show
from app.reading.sheets import grid
from app.reading.sheets.classification import classify
from app.reading.sheets.findings import Findings, Place, Unreadable
from app.reading.sheets.grid import Grid
from app.reading.sheets.layout import Kind
from app.reading.sheets.names import Json
from app.reading.sheets.options import Options, Upload
from app.reading.sheets.recognition import Choices
from app.reading.sheets.tables import Table
from app.reading.sheets.text_files import read_csv
from app.reading.sheets.workbooks import is_workbook, read_workbook
from app.schemas.imports import ImportedTable


@dataclass(slots=True)
class Contents:
    json_name: str | None = None
    json: Json = field(default_factory=dict)
    tables: list[Table] = field(default_factory=list)
    """Those that can be read."""
    described: list[ImportedTable] = field(default_factory=list)
    """All of them."""
    is_whole: bool = True
    """False if a file or a table could not be read, so that what refers to it cannot be judged."""

    def of_kind(self, kind: Kind) -> list[Table]:
        return [table for table in self.tables if table.kind.name == kind.name]


def is_json(upload: Upload) -> bool:
    head = upload.data[:400]
    start = head.decode(json.detect_encoding(head), errors="ignore").lstrip("\ufeff \t\r\n")
    return not is_workbook(head) and (upload.name.lower().endswith(".json") or start.startswith(("{", "[{")))


def open_files(uploads: list[Upload], options: Options, limits: Limits, findings: Findings) -> Contents:
    if sum(len(upload.data) for upload in uploads) > limits.max_body_bytes:
        raise BodyTooLarge(limits.max_body_bytes)
    contents, choices, grids = Contents(), Choices(options.column, findings), list[Grid]()
    before = len(findings.faults)
    if not 0 < len(uploads) <= grid.MAX_FILES:
        code = "limit_exceeded" if uploads else "no_files"
        findings.fault(code, Place(), f"there are {len(uploads):,} files. Give from 1 to {grid.MAX_FILES}.")
        uploads = []
    free_cells = grid.FREE_CELLS // max(sum(is_workbook(upload.data) for upload in uploads), 1)
    for upload in uploads:
        try:
            if is_json(upload):
                _open_json(upload, contents, limits, findings)
            else:
                grids += _grids(upload, grid.MAX_CELLS - sum(each.size for each in grids), free_cells)
        except Unreadable as error:
            findings.fault(error.code, Place(upload.name, error.sheet, error.row), error.sentence)
    contents.is_whole = all_opened = len(findings.faults) == before
    for described, table, lacks_columns in classify(grids, contents.json, choices, findings, options.is_old_client):
        contents.described.append(described)
        contents.tables += [table] if table is not None else []
        contents.is_whole &= not lacks_columns
    if all_opened:
        choices.finish()
    return contents


def _grids(upload: Upload, most_cells: int, free_cells: int) -> list[Grid]:
    if is_workbook(upload.data):
        grids = read_workbook(upload.name, upload.data, most_cells, free_cells)
    else:
        grids = [read_csv(upload.name, upload.data, most_cells)]
    if not (grids := [each for each in grids if each.rows]):
        raise Unreadable("empty", "it is empty. Export it again.")
    return grids


def _open_json(upload: Upload, contents: Contents, limits: Limits, findings: Findings) -> None:
    if contents.json_name is not None:
        raise Unreadable("too_many_json_files", f"it is a second JSON beside {contents.json_name}. Give only one.")
    contents.json_name = upload.name
    try:
        value, _ = decode(upload.data, limits)
    except InvalidRequest as error:
        raise Unreadable(error.faults[0].code, error.faults[0].detail.replace("The body", "it")) from None
    if not isinstance(value, dict):
        raise Unreadable("wrong_type", f"it is {show(value)}, not a request. Put its fields in {{ }}.")
    contents.json = value
    unseen: list[Any] = [value]
    while unseen:
        node = unseen.pop()
        for key in node.repeated if isinstance(node, RepeatedKeys) else ():
            findings.fault("duplicate_key", Place(upload.name), f"{show(key)} is given twice. Keep one of them.")
        unseen += (
            each for each in (node.values() if isinstance(node, dict) else node) if isinstance(each, dict | list)
        )
