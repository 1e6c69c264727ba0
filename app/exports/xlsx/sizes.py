"""Columns' widths in characters and rows' heights in points. Not every spreadsheet works them out on opening."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

import numpy as np

from app.exports.xlsx.blocks import Block, Cell, Column, Table
from app.exports.xlsx.styles import Style
from solver.model.plan import Ints

_WIDEST = 50
_WIDEST_WRAPPED = 26
_MARGIN = 2
_TALLEST = 409


def widths(blocks: Sequence[Block], columns: int) -> list[int]:
    found = [0] * columns
    for block in blocks:
        if isinstance(block, Table):
            wanted = [_width(column) for column in block.columns]
        else:
            wanted = [_length(*cell) + 2 * cell.style.indent for cell in block]
            # A line's last text runs on into the empty cells beside it.
            wanted = wanted[:-1] if block and isinstance(block[-1].value, str) else wanted
        found[: len(wanted)] = map(max, found, wanted)
    return [width + _MARGIN for width in found]


def line_height(line: Sequence[Cell], widths: Sequence[int]) -> int:
    return max((_height(*cell, width) for cell, width in zip(line, widths, strict=False)), default=15)


def row_heights(table: Table, widths: Sequence[int]) -> Ints | None:
    """None if no text wraps, so that the usual height will do."""
    heights = []
    for column, width in zip(table.columns, widths, strict=False):
        if column.style.wrap and column.texts is not None:
            places, each = np.unique(column.values, return_inverse=True)
            heights.append(
                np.array([_height(column.texts[n] or "", column.style, width) for n in places.tolist()])[each]
            )
    return np.maximum.reduce(heights) if heights else None


def _height(value: str | float, style: Style, width: int) -> int:
    room, lines = width - _MARGIN - style.indent, 1
    if style.wrap and isinstance(value, str) and (len(value) > room or "\n" in value):
        lines = sum(len(textwrap.wrap(part, max(room, 1))) or 1 for part in value.split("\n"))
    return min(lines * round(1.35 * style.size) + 3, _TALLEST)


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
    if style.format == "General":
        return max(len(f"{value:.10g}"), 8)
    return len(style.format) + 1 if "mm" in style.format else len(f"{value:,.{2 * ('.' in style.format)}f}")
