"""The process that reads a workbook: bytes in, a pickle out. It imports nothing of ours, so as to start at once."""

from __future__ import annotations

import io
import pickle
import re
import struct
import sys
import zipfile
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from xml.parsers import expat

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

Merged = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of its first cell, and of its last."""

_BLOCK = 2**20
# The library reads these cells as empty, which would drop a due date or a setup without a word.
_ERROR = re.compile(rb"(<(?:\w+:)?c [^<>]*?)\bt=\"e\"")
_UNSAVED = re.compile(
    rb"<c( r=\"\w+\")(?![^<>]*t=\"str\")[^<>]*><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>",
)
_ODS_ERROR = re.compile(rb"office:value-type=\"\w+\" office:(?:string-)?value=\"0?\" calcext:value-type=\"error\"")
_XLS_ERROR = re.compile(rb"(\x06\x00.{8})\x02\x00.\x00\x00\x00\xff\xff", re.DOTALL)
"""A FORMULA record's type, length and cell, and then a result that is an error."""
_TOO_MANY = re.compile("too many|exceed", re.IGNORECASE)
_STAND_IN = -1.2345e300
_SUSPECT = re.compile(rb"t=\"e\"|</f>(?:<v ?/>|<v></v>|</c>)|value-type=\"error\"")


class _Limits(NamedTuple):
    sheets: int
    rows: int
    columns: int
    cells: int
    unpacked_bytes: int
    memory: int


class _TooLarge(Exception):
    """Its arguments are the limit's name and the sheet's."""


def _read(data: bytes, limits: _Limits) -> tuple[str, Any]:
    kind, merged = "XLS", {}
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            kind = "ODS" if "content.xml" in archive.namelist() else "XLSX"
            if _has_hidden_errors(archive, limits):
                data = _with_errors_as_text(archive)
            if kind == "ODS":
                merged = _merged_in_ods(archive.read("content.xml"))
    else:
        data = _XLS_ERROR.sub(lambda formula: formula[1] + struct.pack("<d", _STAND_IN), data)
    book = _open(data, kind)
    names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if len(names) > limits.sheets:
        raise _TooLarge("sheets")
    sheets, cells, characters = [], 0, 0
    for name in names:
        sheet = book.get_sheet_by_name(name)
        cells += sheet.height * sheet.width
        for what, size in (("rows", sheet.height), ("columns", sheet.width), ("cells", cells)):
            if size > getattr(limits, what):
                raise _TooLarge(what, name)
        rows, numbers = _rows(sheet, merged.get(name) or sheet.merged_cell_ranges or [])
        # One long text can stand in any number of cells.
        characters += sum(len(cell) for row in rows for cell in row if type(cell) is str)
        if characters > limits.unpacked_bytes // 4:
            raise _TooLarge("bytes", name)
        sheets.append((name, rows, numbers))
    return kind, sheets


def _open(data: bytes, kind: str) -> CalamineWorkbook:
    try:
        return CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError:
        # The library tells why it cannot read a file only if the file's name says what it should be.
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            for ending in ("ods",) if kind == "ODS" else ("xlsx", "xls"):
                (path := Path(folder, f"book.{ending}")).write_bytes(data)
                try:
                    CalamineWorkbook.from_path(path).close()
                except CalamineError as error:
                    if isinstance(error, PasswordError) or _TOO_MANY.search(str(error)):
                        raise
        raise


def _has_hidden_errors(archive: zipfile.ZipFile, limits: _Limits) -> bool:
    if sum(member.file_size for member in archive.infolist()) > limits.unpacked_bytes:
        raise _TooLarge("bytes")
    for member in filter(_holds_cells, archive.infolist()):
        with archive.open(member) as part:
            tail = b""
            while block := part.read(_BLOCK):
                block = tail + block
                if (b'"e"' in block or b"</f>" in block or b'"error"' in block) and _SUSPECT.search(block):
                    return True
                tail = block[-40:]
    return False


def _holds_cells(member: zipfile.ZipInfo) -> bool:
    return member.filename == "content.xml" or ("worksheets/" in member.filename and member.filename.endswith(".xml"))


def _with_errors_as_text(archive: zipfile.ZipFile) -> bytes:
    mended = io.BytesIO()
    with zipfile.ZipFile(mended, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for member in archive.infolist():
            content = archive.read(member)
            if _holds_cells(member):
                content = _ERROR.sub(rb'\1t="str"', content)
                content = _UNSAVED.sub(rb'<c\1 t="str"><v>#UNSAVED!</v></c>', content)
                content = _ODS_ERROR.sub(b'office:value-type="string"', content)
            copy.writestr(member.filename, content)
    return mended.getvalue()


def _merged_in_ods(content: bytes) -> dict[str, list[Merged]]:
    """The library knows the merged cells of the other formats only."""
    merged: dict[str, list[Merged]] = {}
    if not re.search(rb'number-rows-spanned="(?!1")', content):
        return merged
    spans: list[Merged] = []
    row = column = rows = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal spans, row, column, rows
        if tag == "table:table":
            spans, row, rows = merged.setdefault(attributes["table:name"], []), 0, 0
        elif tag == "table:table-row":
            row, column, rows = row + rows, 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            if (height := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                spans.append(((row, column), (row + height - 1, column)))
            column += int(attributes.get("table:number-columns-repeated", 1))

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.Parse(content, True)
    return merged


def _rows(sheet: CalamineSheet, merged: list[Merged]) -> tuple[list[list[Any]], list[int]]:
    top, left = sheet.start or (0, 0)
    rows: list[list[Any]] = sheet.to_python()
    for (first, column), (last, _) in merged:
        if top <= first < top + len(rows) and left <= column < left + sheet.width:
            for row in rows[first - top + 1 : last - top + 1]:
                # Only where the row has content, or a tall title would make rows of its own.
                if row.count("") < len(row):
                    row[column - left] = rows[first - top][column - left]
    kept, numbers = [], []
    for number, row in enumerate(rows, top + 1):
        row[:] = [cell.strip() if type(cell) is str else str(cell) if type(cell) is bool else cell for cell in row]
        if _STAND_IN in row:
            row[:] = ["#ERROR!" if cell == _STAND_IN else cell for cell in row]
        if row.count("") < len(row):
            kept.append(row)
            numbers.append(number)
    return kept, numbers


def _cap_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # A lower cap may be in force already, and macOS refuses any.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (size, size))


def main() -> None:
    limits = _Limits(*map(int, sys.argv[1:]))
    _cap_memory(limits.memory)
    try:
        answer = _read(sys.stdin.buffer.read(), limits)
    except _TooLarge as error:
        answer = "too large", error.args
    except MemoryError:
        answer = "too large", ("memory",)
    except PasswordError:
        answer = "locked", None
    except BaseException as error:  # A panic of the library is no Exception.
        answer = ("too large", ("memory",)) if _TOO_MANY.search(str(error)) else ("damaged", None)
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()
