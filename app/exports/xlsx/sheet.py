"""One worksheet: lines of single cells, and tables whose columns are arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.exports.xlsx.strings import MAIN, Strings, as_xml
from app.exports.xlsx.styles import Style, Styles

Flags = NDArray[np.bool_]

_CELLS_AT_ONCE = 200_000
_WIDEST = 50
_WIDEST_WRAPPED = 26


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


def letters(column: int) -> str:
    """A for 0, AA for 26."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


class Sheet:
    """It prints on its side and one page wide. It names no paper, so that the printer's own is taken."""

    def __init__(self, blocks: Sequence[Block], *, head: int, filtered: bool) -> None:
        """The first `head` rows stay in view, and stand on every page."""
        self._blocks, self.head, self.filtered = blocks, head, filtered
        self.rows = sum(block.size + 1 if isinstance(block, Table) else 1 for block in blocks)
        self.columns = max(len(block.columns if isinstance(block, Table) else block) for block in blocks)

    def xml(self, styles: Styles, strings: Strings, footer: str) -> Iterator[str]:
        corner = f"{letters(self.columns - 1)}{self.rows}"
        split = f'xSplit="1" topLeftCell="B{self.head + 1}" activePane="bottomRight"'
        pane = f'<pane ySplit="{self.head}" {split} state="frozen"/>' if self.head else ""
        widths = (f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(self._widths(), 1))
        yield f'<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="A1:{corner}"/>'
        yield f'<sheetViews><sheetView workbookViewId="0">{pane}</sheetView></sheetViews>'
        yield f"<cols>{''.join(widths)}</cols><sheetData>"
        yield from self._rows(styles, strings)
        yield "</sheetData>" + f'<autoFilter ref="A{self.head}:{corner}"/>' * self.filtered
        yield '<pageMargins left="0.4" right="0.4" top="0.6" bottom="0.6" header="0.3" footer="0.3"/>'
        yield '<pageSetup orientation="landscape" fitToWidth="1" fitToHeight="0"/>'
        sides = f"&L&A&C{footer.replace('&', '&&')}&RPage &P"
        yield f"<headerFooter><oddFooter>{as_xml(sides)}</oddFooter></headerFooter></worksheet>"

    def _rows(self, styles: Styles, strings: Strings) -> Iterator[str]:
        row = 1
        for block in self._blocks:
            line = (
                [Cell(c.heading, block.heading(c.style)) for c in block.columns] if isinstance(block, Table) else block
            )
            cells = (
                f'<c s="{styles.number(style)}" r="{letters(place)}{row}{_content(value, strings)}'
                for place, (value, style) in enumerate(line)
            )
            yield f'<row r="{row}">{"".join(cells)}</row>'
            row += 1
            if isinstance(block, Table):
                at_once = _CELLS_AT_ONCE // len(block.columns)
                for first in range(0, block.size, at_once):
                    yield _table_rows(block.pick(slice(first, first + at_once)), row + first, styles, strings)
                row += block.size

    def _widths(self) -> list[int]:
        widths = [0] * self.columns
        for block in self._blocks:
            if isinstance(block, Table):
                wanted = [_width(column) for column in block.columns]
            else:
                # A line's last text runs on into the empty cells beside it.
                wanted = [_length(*cell) + 2 * cell.style.indent for cell in block]
                wanted = wanted[:-1] if block and isinstance(block[-1].value, str) else wanted
            widths[: len(wanted)] = map(max, widths, wanted)
        return [width + 2 for width in widths]


def _table_rows(table: Table, first: int, styles: Styles, strings: Strings) -> str:
    """Three pieces a cell, laid out in a grid and joined once. Each value is spelt once, however often it stands."""
    numbers = np.array(list(map(str, range(first, first + table.size))), object)
    grid = np.empty((table.size, 3 * len(table.columns) + 4), object)
    grid[:, 0], grid[:, 1::3], grid[:, 2], grid[:, -1] = '<row r="', numbers[:, None], '">', "</row>"
    for place, column in enumerate(table.columns):
        looks, which = [column.style], np.zeros(table.size, np.intp)
        if column.other_format:
            which += column.other_format[0]
            looks.append(column.style._replace(format=column.other_format[1]))
        if table.marked:
            which += len(looks) * table.marked[0]
            looks += list(map(table.marked[1], looks))
        openings = [f'<c s="{styles.number(look)}" r="{letters(place)}' for look in looks]
        distinct, each = np.unique(column.values, return_inverse=True)
        values = distinct.tolist() if column.texts is None else [column.texts[n] for n in distinct.tolist()]
        grid[:, 3 * place + 3] = np.array(openings, object)[which]
        grid[:, 3 * place + 5] = np.array([_content(value, strings) for value in values], object)[each]
    return "".join(grid.ravel().tolist())


def _content(value: str | float | None, strings: Strings) -> str:
    """What follows a cell's address."""
    if isinstance(value, str):
        return f'" t="s"><v>{strings.number(value)}</v></c>'
    return '"/>' if value is None or value != value else f'"><v>{value}</v></c>'


def _width(column: Column) -> int:
    style, values = column.style, column.values
    if column.texts is not None:
        lengths = [len(column.texts[place] or "") for place in np.unique(values).tolist()]
    else:
        other = column.other_format[0] if column.other_format else np.zeros(len(values), np.bool_)
        kinds = [(values[~other], style)]
        kinds += [(values[other], style._replace(format=column.other_format[1]))] if column.other_format else []
        lengths = [_length(np.nanmax(abs(some)), look) for some, look in kinds if not np.isnan(some).all()]
    heading = max(map(len, column.heading.split()), default=0) if style.wrap else len(column.heading) + 2
    return min(max([heading, *lengths]), _WIDEST_WRAPPED if style.wrap else _WIDEST) + style.indent


def _length(value: str | float, style: Style) -> int:
    if isinstance(value, str):
        return len(value)
    return len(style.format) + 1 if "mm" in style.format else len(f"{value:,.{2 * ('.' in style.format)}f}")
