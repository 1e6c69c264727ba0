"""From the cells of one column to the values of its field."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from app.reading.sheets import dates, numbers
from app.reading.sheets.grid import Cell
from app.reading.sheets.layout import Content
from app.reading.sheets.options import Options
from app.reading.sheets.texts import Bad, as_text, exact, folded, is_nothing, refuse, spreadsheet_error

NONE = "none"
"""An empty list, where an empty cell is no list at all."""

_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x", "\u2713", "ja", "wahr"), True) | dict.fromkeys(
    ("no", "n", "false", "0", "nein", "falsch"), False
)
_NEED = re.compile(r"(.+?) ?\((setup|run|both)\)", re.IGNORECASE)


class MeantZero(int):
    """A quantity of 0 that does not leave its order out."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Habits:
    """What a table's cells are read by, beyond their own column."""

    options: Options
    unit: str
    """The request's."""
    decimal_mark: str | None = None
    """The one that the table's other numbers show."""
    false_is_empty: bool = False


def read_column(content: Content, cells: Sequence[Cell], unit: str | None, habits: Habits) -> list[Any]:
    """Each is a value, None for an empty cell, or `Bad`. Equal cells share one value. `unit` is the header's."""
    distinct = dict.fromkeys(cells)
    read = _reader(content, list(distinct), unit, habits)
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
    return [values[cell] for cell in cells]


def _reader(content: Content, cells: list[Cell], unit: str | None, habits: Habits) -> Callable[[Cell], Any]:
    if content in ("count", "number", "duration"):
        mark = _decimal_mark(content, cells, habits)
        if content == "duration":
            return lambda cell: numbers.read_duration(cell, mark, unit or habits.options.time_unit, habits.unit)
        if content == "count":
            return lambda cell: _whole(numbers.read_number(cell, mark))
        return lambda cell: numbers.read_number(cell, mark)
    if content in ("stamp", "day"):
        return _stamp_reader(cells, content == "day", habits.options)
    readers: dict[Content, Callable[[Cell], Any]] = {
        "name": as_text,
        "text": lambda cell: None if cell == "#UNSAVED!" else as_text(cell),
        "word": lambda cell: as_text(cell).replace(" ", "_"),
        "flag": _flag,
        "time": dates.read_time_of_day,
        "days": dates.read_days,
        "sizes": _sizes,
        "names": _names,
        "needs": _needs,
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


def _stamp_reader(cells: list[Cell], is_day: bool, options: Options) -> Callable[[Cell], str | Bad]:
    orders = dates.date_orders(cells)
    order = min(orders) if orders else None if dates.has_points(cells) else options.date_order
    stamps = {cell: dates.read_stamp(cell, order) for cell in cells if cell != ""}
    if len(orders) == 2:
        complaint = "stands among dates of which some are day first and some month first. Write them all one way"
        stamps |= {cell: refuse("ambiguous_date", cell, complaint) for cell in cells if dates.is_in_figures(cell)}
    texts = {cell: stamp for cell, stamp in stamps.items() if isinstance(stamp, str) and stamp != cell}
    if is_day and all(len(stamp) == 10 or stamp.endswith("T00:00:00") for stamp in texts.values()):
        # Date cells that were saved as text, with the time of day that they never had.
        stamps |= {cell: stamp[:10] for cell, stamp in texts.items()}
    return stamps.__getitem__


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


def _needs(cell: Cell) -> list[dict[str, str]]:
    """Such as "setter (setup), crane"."""
    return [
        {"resource": need[1], "during": need[2].lower()} if (need := _NEED.fullmatch(name)) else {"resource": name}
        for name in _names(cell)
    ]
