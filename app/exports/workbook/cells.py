"""The kinds of column that the workbook's sheets share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.exports.metadata import OwnColumn, headings
from app.exports.xlsx import Column, Style
from app.planning.clock import Clock
from solver.model.plan import Ints

TEXT = Style("@", indent=1)
# The indent leaves room for a heading's filter button.
COUNT, NUMBER, SHARE, DATE = (Style(form, "right", 2) for form in ("#,##0", "#,##0.00", "0%", "yyyy-mm-dd hh:mm"))
QUANTITY = Style("General", "right", 2)
"""Of a material, or of room. It shows as many decimals as it has."""
TITLE = Style("@", bold=True, size=16)


def as_heading(style: Style) -> Style:
    return style._replace(format="@", bold=True, colour="FFFFFF", fill="1F3A5F")


def as_late(style: Style) -> Style:
    return style._replace(colour="9C0006", fill="FFE3E3")


def as_doubtful(style: Style) -> Style:
    return style._replace(bold=True, colour="7F4F00", fill="FFF0C2")


def texts(heading: str, values: Sequence[str | None], places: Ints | None = None) -> Column:
    return Column(heading, TEXT, np.arange(len(values)) if places is None else places, values)


def numbers(heading: str, values: ArrayLike, style: Style = NUMBER) -> Column:
    return Column(heading, style, np.asarray(values))


def only(rows: NDArray[np.bool_], column: Column) -> Column:
    """A column of numbers, left empty in the other rows."""
    return replace(column, values=np.where(rows, column.values, np.nan))


def load_numbers(load: Ints) -> Column:
    return only(load > 0, numbers("Load", load, COUNT))


def some(names: Sequence[str], most: int = 6) -> str | None:
    rest = len(names) - most
    return ", ".join(names[:most]) + f" and {rest:,} more" * (rest > 0) or None


def durations(heading: str, milliseconds: ArrayLike, clock: Clock) -> Column:
    return numbers(f"{heading} ({clock.time_unit}s)", np.asarray(milliseconds) / clock.unit)


def instants(heading: str, milliseconds: Ints, clock: Clock) -> Column:
    if clock.zero is None:
        return durations(heading, milliseconds, clock)
    return numbers(heading, serial_dates(clock.wall_clock(milliseconds)), DATE)


def serial_dates(readings: NDArray[np.datetime64]) -> NDArray[Any]:
    """A spreadsheet's dates are days since the end of 1899, on the wall clock."""
    return np.asarray((readings - np.datetime64("1899-12-30")) / np.timedelta64(1, "D"))


def with_own(columns: list[Column], own: Sequence[OwnColumn], lot: Ints, step: Ints | None = None) -> list[Column]:
    """Followed by the lots' metadata, and by the steps' if the rows have steps."""
    own = [column for column in own if column.of == "lot" or step is not None]
    named = zip(headings(own, (column.heading for column in columns)), own, strict=True)
    return columns + [texts(name, column.texts, lot if column.of == "lot" else step) for name, column in named]
