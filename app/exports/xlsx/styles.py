"""How cells look."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from app.exports.xlsx.strings import MAIN, as_xml

_FIRST_OWN_FORMAT = 164


class Style(NamedTuple):
    format: str = "General"
    align: Literal["left", "right"] = "left"
    indent: int = 0
    wrap: bool = False
    bold: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str | None = None
    rule: Literal["thin", "medium"] | None = None
    """A line above the cell."""


class Styles:
    def __init__(self) -> None:
        self._numbers = {Style(): 0}

    def number(self, style: Style) -> int:
        return self._numbers.setdefault(style, len(self._numbers))

    def xml(self) -> Iterator[str]:
        formats: dict[str, int] = {}
        fonts: dict[str, int] = {}
        borders: dict[str, int] = {}
        # Excel takes the first two fills to be these, whatever the file says.
        fills = {_fill(None): 0, '<fill><patternFill patternType="gray125"/></fill>': 1}
        cells: list[str] = []
        for style in self._numbers:
            code = 0 if style.format == "General" else _FIRST_OWN_FORMAT + _place(formats, style.format)
            alignment = (
                f'horizontal="{style.align}" vertical="center" indent="{style.indent}" wrapText="{style.wrap:d}"'
            )
            cells.append(
                f'<xf numFmtId="{code}" fontId="{_place(fonts, _font(style))}" '
                f'fillId="{_place(fills, _fill(style.fill))}" borderId="{_place(borders, _border(style.rule))}" '
                'xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
                f"{f'<alignment {alignment}/>' if cells else ''}</xf>"
            )
        codes = (f'<numFmt numFmtId="{_FIRST_OWN_FORMAT + n}" formatCode="{as_xml(f)}"/>' for f, n in formats.items())
        yield f'<styleSheet xmlns="{MAIN}">'
        yield _list("numFmts", codes) + _list("fonts", fonts) + _list("fills", fills) + _list("borders", borders)
        yield _list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'])
        yield _list("cellXfs", cells) + _list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'])
        yield "</styleSheet>"


def _place(known: dict[str, int], entry: str) -> int:
    return known.setdefault(entry, len(known))


def _list(tag: str, entries: Iterable[str]) -> str:
    given = list(entries)
    return f'<{tag} count="{len(given)}">{"".join(given)}</{tag}>' if given else ""


def _font(style: Style) -> str:
    looks = f'{"<b/>" * style.bold}<sz val="{style.size}"/><color rgb="FF{style.colour}"/>'
    return f'<font>{looks}<name val="Calibri"/><family val="2"/></font>'


def _fill(colour: str | None) -> str:
    if colour is None:
        return '<fill><patternFill patternType="none"/></fill>'
    return f'<fill><patternFill patternType="solid"><fgColor rgb="FF{colour}"/></patternFill></fill>'


def _border(rule: str | None) -> str:
    colour = "B0B0B0" if rule == "thin" else "000000"
    top = f'<top style="{rule}"><color rgb="FF{colour}"/></top>' if rule else "<top/>"
    return f"<border><left/><right/>{top}<bottom/><diagonal/></border>"
