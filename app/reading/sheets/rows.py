"""Tells the rows of data below a header from units, totals, remarks and the header said again."""

from __future__ import annotations

import re
from itertools import pairwise

from app.reading.faults import show
from app.reading.sheets.erp import ODOO
from app.reading.sheets.findings import Findings
from app.reading.sheets.grid import Cell, Grid
from app.reading.sheets.numbers import PIECES, read_duration, unit_named
from app.reading.sheets.recognition import Header
from app.reading.sheets.texts import REMARK, TOTAL, Bad, as_text, is_nothing

_OTHER_UNIT = re.compile(rf"{PIECES}|date|h?h:mm|[dmy./-]{{6,10}}|(eur|usd|[$€£])(/.*)?|%", re.IGNORECASE)
_BLANK = ("", "-", "False")
_GROUP_TITLE = re.compile(r".+ \(\d+\)")


def units_below(grid: Grid, header: Header) -> list[str | None] | None:
    """The time unit of each column, if the row below the header holds nothing but units."""
    below = grid.rows[header.index + 1 : header.index + 2]
    texts = [as_text(cell).strip("()[]") for row in below for cell in row]
    if not texts or not all(unit_named(text) or is_nothing(text) or _OTHER_UNIT.fullmatch(text) for text in texts):
        return None
    # A machine may well be called M.
    is_name = (found and found.column.content in ("name", "text") for found in header.matches)
    if any(of_name and not is_nothing(text) for text, of_name in zip(texts, is_name, strict=False)):
        return None
    return [unit_named(text) for text in texts]


def data_rows(grid: Grid, header: Header, first: int, findings: Findings) -> tuple[list[list[Cell]], list[int]]:
    """From the grid's row `first` on, all of one width, and their numbers."""
    width = max(map(len, grid.rows), default=0)
    title = grid.rows[header.index] if grid.rows else []
    columns = {place: found.column for place, found in enumerate(header.matches) if found}
    names = [place for place, column in columns.items() if column.content == "name" and column.field != "step"]
    longest_is_rare = sum(len(row) > len(title) for row in grid.rows[first:]) < len(grid.rows) - first
    rows, numbers = [], []
    for index in range(first, len(grid.rows)):
        row, number = grid.rows[index], grid.numbers[index]
        if len(row) > len(title) and (any(row[len(title) :]) or longest_is_rare) and _is_torn(row, grid, len(title)):
            sentence = (
                f"it has {len(row)} cells, and the header {len(title)}. "
                f"Put quotes around a cell that holds {show(grid.separator)}."
            )
            findings.fault("too_many_cells", grid.place(number), sentence)
        is_last = index == len(grid.rows) - 1
        is_apart = is_last and index > first and number > grid.numbers[index - 1] + 1
        if row == title:
            continue
        row = row + [""] * (width - len(row)) if len(row) < width else row
        if what := _what_else(row, names, header, is_last, is_apart):
            findings.note(grid.place(number), f"left out, as it is {what}.")
        else:
            rows.append(row)
            numbers.append(number)
    return rows, numbers


def _is_torn(row: list[Cell], grid: Grid, width: int) -> bool:
    """Whether a separator inside a cell, above all a decimal comma, has moved the cells after it."""
    figures = grid.separator == "," and any(str(a).isdigit() and str(b).isdigit() for a, b in pairwise(row))
    return figures or any(row[width:])


def _what_else(row: list[Cell], names: list[int], header: Header, is_last: bool, is_apart: bool) -> str | None:
    named = sum(row[place] not in _BLANK for place in names)
    if named > 1 or not (filled := [cell for cell in row if cell not in _BLANK]):
        return None
    text = as_text(filled[0])
    if len(filled) == 1 and (REMARK.match(text) or (is_apart and len(header.fields) > 2 and " " in text)):
        return "a remark"
    # Most rows end here: a step that names its machine, and no order.
    labels = [cell for cell in filled if isinstance(cell, str) and _may_be_title(cell, header)]
    if not labels and not (is_last and not named and names):
        return None
    words = [cell for cell in filled if isinstance(read_duration(cell, ".", "hour", "hour"), Bad)]
    if header.erp is ODOO and len(words) == 1 and _GROUP_TITLE.fullmatch(text) and row[0] != "":
        return "a group's subtotal"
    is_total = len(words) == 1 and TOTAL.fullmatch(as_text(words[0]))
    if is_total and "setting" not in header.fields and "key" not in header.fields:
        return "a total"
    return "a total" if not words and not named and "quantity" in header.fields else None


def _may_be_title(text: str, header: Header) -> bool:
    return bool(TOTAL.fullmatch(text) or (header.erp is ODOO and _GROUP_TITLE.fullmatch(text)))
