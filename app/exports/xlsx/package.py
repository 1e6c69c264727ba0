"""The zip file around the sheets, and the parts that list them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO
from zipfile import ZIP64_LIMIT, ZIP_DEFLATED, ZipFile

from app.exports.xlsx.blocks import Block, Table
from app.exports.xlsx.sheet import Sheet, letters
from app.exports.xlsx.strings import MAIN, Strings, as_xml, sheet_title
from app.exports.xlsx.styles import Styles

_ROWS_A_SHEET = 1_000_000
_MOST_BYTES_A_CELL = 80
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml"


@contextmanager
def open_book(file: BinaryIO, footer: str) -> Iterator[Book]:
    """`footer` stands on every printed page."""
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        book = Book(archive, footer)
        yield book
        book.finish()


class Book:
    def __init__(self, archive: ZipFile, footer: str) -> None:
        self._archive, self._footer = archive, footer
        self._styles, self._strings = Styles(), Strings()
        self._titles: list[str] = []
        self._taken: set[str] = set()
        self._names: list[str] = []

    def add(self, title: str, blocks: Sequence[Block]) -> None:
        self._add(title, Sheet(blocks, head=0, filtered=False))

    def add_table(self, title: str, table: Table, *, above: Sequence[Block] = (), filtered: bool = True) -> None:
        """Its headings stay in view and stand on every page. What a sheet has no room for goes on in the next."""
        for first in range(0, max(table.size, 1), _ROWS_A_SHEET):
            part = table.pick(slice(first, first + _ROWS_A_SHEET))
            self._add(title, Sheet([*above, part], head=len(above) + 1, filtered=filtered))

    def _add(self, wish: str, sheet: Sheet) -> None:
        index, title = len(self._titles), as_xml(sheet_title(wish, self._taken))
        self._titles.append(title)
        areas = {"Print_Titles": f"$1:${sheet.head}"} if sheet.head else {}
        if sheet.filtered:
            areas["_FilterDatabase"] = f"$A${sheet.head}:${letters(sheet.columns - 1)}${sheet.rows}"
        for name, area in areas.items():
            scope = f'localSheetId="{index}" hidden="{name.startswith("_"):d}"'
            self._names.append(f"<definedName name=\"_xlnm.{name}\" {scope}>'{title}'!{area}</definedName>")
        # Not every spreadsheet reads a zip file's 64-bit form, so only a sheet that may need it gets it.
        is_huge = sheet.rows * sheet.columns * _MOST_BYTES_A_CELL > ZIP64_LIMIT
        self._write(
            f"xl/worksheets/sheet{index + 1}.xml", sheet.xml(self._styles, self._strings, self._footer), is_huge
        )

    def finish(self) -> None:
        parts = {f"worksheets/sheet{n}.xml": "worksheet" for n in range(1, len(self._titles) + 1)}
        parts |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
        self._write("xl/styles.xml", self._styles.xml())
        self._write("xl/sharedStrings.xml", self._strings.xml())
        self._write("xl/workbook.xml", self._workbook())
        self._write("xl/_rels/workbook.xml.rels", _relations(parts))
        self._write("_rels/.rels", _relations({"xl/workbook.xml": "officeDocument"}))
        self._write("[Content_Types].xml", _content_types(parts | {"workbook.xml": "sheet.main"}))

    def _workbook(self) -> Iterator[str]:
        yield f'<workbook xmlns="{MAIN}" xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews><sheets>'
        yield from (f'<sheet name="{title}" sheetId="{n}" r:id="rId{n}"/>' for n, title in enumerate(self._titles, 1))
        yield "</sheets>" + (f"<definedNames>{''.join(self._names)}</definedNames>" if self._names else "")
        yield "</workbook>"

    def _write(self, path: str, pieces: Iterable[str], is_huge: bool = False) -> None:
        with self._archive.open(path, "w", force_zip64=is_huge) as part:
            part.write(b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
            part.writelines(piece.encode() for piece in pieces)


def _relations(parts: dict[str, str]) -> Iterator[str]:
    yield f'<Relationships xmlns="{_PACKAGE}/relationships">'
    for number, (path, kind) in enumerate(parts.items(), 1):
        yield f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
    yield "</Relationships>"


def _content_types(parts: dict[str, str]) -> Iterator[str]:
    yield f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>'
    yield '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    yield from (f'<Override PartName="/xl/{path}" ContentType="{_TYPES}.{kind}+xml"/>' for path, kind in parts.items())
    yield "</Types>"
