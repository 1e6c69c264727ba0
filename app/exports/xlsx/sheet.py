"""One worksheet as XML."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from app.exports.xlsx.blocks import Block, Cell, Table
from app.exports.xlsx.sizes import line_height, row_heights, widths
from app.exports.xlsx.strings import MAIN, Strings, as_xml
from app.exports.xlsx.styles import Styles
from solver.model.plan import Ints

_CELLS_AT_ONCE = 200_000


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
        self._widths = widths(blocks, self.columns)

    def xml(self, styles: Styles, strings: Strings, footer: str) -> Iterator[str]:
        corner = f"{letters(self.columns - 1)}{self.rows}"
        split = f'xSplit="1" topLeftCell="B{self.head + 1}" activePane="bottomRight"'
        pane = f'<pane ySplit="{self.head}" {split} state="frozen"/>' if self.head else ""
        cols = (f'<col min="{n}" max="{n}" width="{w}" customWidth="1"/>' for n, w in enumerate(self._widths, 1))
        yield f'<worksheet xmlns="{MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="A1:{corner}"/>'
        yield f'<sheetViews><sheetView workbookViewId="0">{pane}</sheetView></sheetViews>'
        yield f"<cols>{''.join(cols)}</cols><sheetData>"
        yield from self._rows(styles, strings)
        yield "</sheetData>" + f'<autoFilter ref="A{self.head}:{corner}"/>' * self.filtered
        # LibreOffice takes no paper to mean Letter. A4 is a quarter inch lower, which the bottom margin can spare.
        yield '<pageMargins left="0.4" right="0.4" top="0.5" bottom="0.8" header="0.3" footer="0.5"/>'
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
            yield f'<row r="{row}" ht="{line_height(line, self._widths)}" customHeight="1">{"".join(cells)}</row>'
            row += 1
            if isinstance(block, Table):
                at_once = _CELLS_AT_ONCE // len(block.columns)
                for first in range(0, block.size, at_once):
                    part = block.pick(slice(first, first + at_once))
                    yield _table_rows(part, row + first, row_heights(part, self._widths), styles, strings)
                row += block.size


def _table_rows(table: Table, first: int, heights: Ints | None, styles: Styles, strings: Strings) -> str:
    """Three pieces a cell, laid out in a grid and joined once. Each value is spelt once, however often it stands."""
    numbers = np.array(list(map(str, range(first, first + table.size))), object)
    grid = np.empty((table.size, 3 * len(table.columns) + 4), object)
    grid[:, 0], grid[:, 1::3], grid[:, 2], grid[:, -1] = '<row r="', numbers[:, None], '">', "</row>"
    if heights is not None:
        grid[:, 2] = [f'" ht="{height}" customHeight="1">' for height in heights.tolist()]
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
