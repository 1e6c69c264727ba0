"""What a sheet is made of: lines of single cells, and tables whose columns are arrays."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.exports.xlsx.styles import Style

Flags = NDArray[np.bool_]


class Cell(NamedTuple):
    value: str | float
    style: Style


@dataclass(frozen=True, slots=True, eq=False)
class Column:
    heading: str
    style: Style
    values: NDArray[Any]
    """Numbers, with NaN for an empty cell; or places in `texts`."""
    texts: Sequence[str | None] | None = None
    other_format: tuple[Flags, str] | None = None
    """The rows whose numbers are shown otherwise, and how."""

    def pick(self, rows: slice | NDArray[Any]) -> Column:
        other = self.other_format and (self.other_format[0][rows], self.other_format[1])
        return replace(self, values=self.values[rows], other_format=other)


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    columns: Sequence[Column]
    heading: Callable[[Style], Style]
    """From a column's style to its heading's."""
    marked: tuple[Flags, Callable[[Style], Style]] | None = None
    """The rows that stand out, and how."""

    @property
    def size(self) -> int:
        return len(self.columns[0].values)

    def pick(self, rows: slice) -> Table:
        marked = self.marked and (self.marked[0][rows], self.marked[1])
        return replace(self, columns=[column.pick(rows) for column in self.columns], marked=marked)


Block = Sequence[Cell] | Table
"""A line, which may be empty, or a table under its headings."""
