"""From the cells of one column to the values of its field."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

from app.reading.sheets import dates, numbers
from app.reading.sheets.date_columns import date_reader
from app.reading.sheets.duration_columns import duration_reader
from app.reading.sheets.grid import Cell
from app.reading.sheets.habits import NO_HEADING, Habits, Heading
from app.reading.sheets.layout import Content
from app.reading.sheets.measures import read_lead_time, read_measure, read_share
from app.reading.sheets.texts import (
    DITTO,
    ROUNDED_ID,
    Assumed,
    Bad,
    as_text,
    assume,
    exact,
    folded,
    is_nothing,
    refuse,
    spreadsheet_error,
)
from app.reading.sheets.workbook.marks import UNSAVED

NONE = "none"
"""An empty list, where an empty cell is no list at all."""
FRACTIONAL = ("number", "duration", "measure", "share")
"""The contents whose cells may have a decimal mark."""

_YES = "yes y true 1 x \u2713 \u2714 ja j wahr oui vrai si s\xed s\xec sim verdadero vero waar"
_NO = "no n false 0 nein falsch non faux falso nee onwaar n\xe3o"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_LONGEST_DITTO = 200
"""A longer text is no name, and repeating it could make a huge request of a small file."""
_NEED = re.compile(r"(.+?) ?\((setup|run|both)\)", re.IGNORECASE)


class MeantZero(int):
    """A quantity of 0 that does not leave its order out."""

    __slots__ = ()


def read_column(
    content: Content, cells: Sequence[Cell], unit: str | None, habits: Habits, heading: Heading = NO_HEADING
) -> list[Any]:
    """Each is a value, None for an empty cell, or `Bad`. Equal cells share one value. `unit` is the header's."""
    distinct = dict.fromkeys(cells)
    if content not in ("text", "raw") and not DITTO.isdisjoint(distinct):
        cells = list(accumulate(cells, _without_ditto))
        distinct = dict.fromkeys(cells)
    read = _reader(content, list(distinct), unit, habits, heading)
    is_text = content in ("name", "text", "names", "needs", "raw")
    has_false = content != "flag" and (habits.false_is_empty or not is_text)

    def value(cell: Cell) -> Any:
        if isinstance(cell, str):
            if not cell or (has_false and cell.lower() == "false") or (content != "text" and is_nothing(cell)):
                return None
            if content == "raw":
                return cell
            if content in ("name", "text", "stamp", "day") and (kept := exact(cell)) is not None:
                return kept
            if content == "count" and exact(cell) == "0":
                return MeantZero()
            if content != "text" and (error := spreadsheet_error(cell)):
                return error
        return read(cell)

    values = {cell: value(cell) for cell in distinct}
    if assumed := {cell: found for cell, found in values.items() if type(found) is Assumed}:
        _warn(cells, assumed, heading)
        values |= {cell: found.value for cell, found in assumed.items()}
    return [values[cell] for cell in cells]


def _without_ditto(above: Cell, cell: Cell) -> Cell:
    return above if cell in DITTO and len(str(above)) <= _LONGEST_DITTO else cell


def _warn(cells: Sequence[Cell], assumed: dict[Cell, Assumed], heading: Heading) -> None:
    rows: dict[str, list[int]] = {}
    for row, cell in enumerate(cells):
        if cell in assumed:
            rows.setdefault(assumed[cell].code, []).append(row)
    for code, alike in rows.items():
        heading.warn(code, assumed[cells[alike[0]]].sentence, alike)


def _reader(
    content: Content, cells: list[Cell], unit: str | None, habits: Habits, heading: Heading
) -> Callable[[Cell], Any]:
    if content in ("count", *FRACTIONAL):
        mark = _decimal_mark(content, cells, habits)
        if heading.field == "lead_time":
            return lambda cell: read_lead_time(cell, mark, f"{heading.text} {unit or ''}", habits.unit)
        if content == "measure":
            return lambda cell: read_measure(cell, mark, heading.text)
        if content == "share":
            return lambda cell: read_share(cell, mark)
        if content == "duration":
            return duration_reader(cells, mark, unit, habits, heading)
        if content == "count":
            return lambda cell: _whole(numbers.read_number(cell, mark))
        return lambda cell: numbers.read_number(cell, mark)
    if content in ("stamp", "day"):
        return date_reader(cells, content == "day", habits, heading)
    readers: dict[Content, Callable[[Cell], Any]] = {
        "name": _name,
        "text": lambda cell: None if cell == UNSAVED else as_text(cell),
        "word": lambda cell: as_text(cell).replace(" ", "_"),
        "flag": _flag,
        "time": dates.read_time_of_day,
        "days": dates.read_days,
        "sizes": _sizes,
        "names": _names,
        "needs": read_needs,
        "raw": lambda cell: cell,
    }
    return readers[content]


def _decimal_mark(content: Content, cells: list[Cell], habits: Habits) -> str | None:
    if len(marks := numbers.decimal_marks(cells)) == 1:
        return marks.pop()
    if habits.options.decimal:
        return "." if habits.options.decimal == "point" else ","
    # A time of 1.125 is ordinary beside other decimal points. A quantity of 1.200 or a time of 1,200 is not.
    other = "," if habits.decimal_mark == "." else "."
    if marks or content == "count" or any(isinstance(cell, str) and other in cell for cell in cells):
        return None
    return habits.decimal_mark


def _whole(number: float | Bad) -> float | Bad:
    """A formula's result may be a hair off."""
    return round(number) if not isinstance(number, Bad) and abs(number - round(number)) < 1e-7 else number


def _name(cell: Cell) -> str | Assumed:
    if ROUNDED_ID.fullmatch(name := as_text(cell)):
        reading = "is a long number that has lost its last digits, so two names may have become one. Save it as text"
        return assume(name, "digits_lost", cell, reading)
    return name


def _flag(cell: Cell) -> bool | Bad:
    return _FLAGS.get(folded(as_text(cell)), refuse("wrong_type", cell, "is not yes or no. Write one of those"))


def _sizes(cell: Cell) -> list[int] | Bad:
    text = as_text(cell)
    if not re.fullmatch(r"[1-9]\d{0,11}(?:[,;+ ]+[1-9]\d{0,11})*", text, re.ASCII):
        return refuse("wrong_type", cell, "is not a list of sizes. Write one such as 30 + 30 + 35")
    return [int(size) for size in re.findall(r"\d+", text)]


def _names(cell: Cell) -> list[str]:
    text = as_text(cell)
    return [] if text.lower() == NONE else [name for part in re.split("[,;\n]", text) if (name := part.strip())]


def read_needs(cell: Cell) -> list[dict[str, str]]:
    """Such as "setter (setup), crane"."""
    return [
        {"resource": need[1], "during": need[2].lower()} if (need := _NEED.fullmatch(name)) else {"resource": name}
        for name in _names(cell)
    ]
