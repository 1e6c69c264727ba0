"""Users' text as a workbook holds it. A cell that names a shared string is never read as a formula or a number."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"

_CELL_CHARACTERS = 32_767
_TITLE_CHARACTERS = 31
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_NOT_IN_TITLES = re.compile(r"[][:*?/\\'\x00-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def as_xml(text: str) -> str:
    """What XML cannot hold becomes `_xHHHH_`, and so does the underscore of a text that looks like that."""
    return escape(_NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text), {'"': "&quot;"})


def sheet_title(wish: str, taken: set[str]) -> str:
    """The nearest that Excel allows. It is added to `taken`, which holds titles in folded case."""
    base = _NOT_IN_TITLES.sub(" ", wish).strip() or "Sheet"
    title, number = _cut(base, _TITLE_CHARACTERS), 1
    while title.casefold() in taken or title.casefold() == "history":
        number += 1
        title = f"{_cut(base, _TITLE_CHARACTERS - len(f' {number}'))} {number}"
    taken.add(title.casefold())
    return title


def _cut(text: str, length: int) -> str:
    """Excel counts UTF-16's units."""
    return text if 2 * len(text) <= length else text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", "ignore")


class Strings:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def number(self, text: str) -> int:
        return self._numbers.setdefault(text, len(self._numbers))

    def xml(self) -> Iterator[str]:
        yield f'<sst xmlns="{MAIN}">'
        for text in self._numbers:
            yield f'<si><t xml:space="preserve">{as_xml(_cut(text, _CELL_CHARACTERS))}</t></si>'
        yield "</sst>"
