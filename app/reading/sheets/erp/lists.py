"""Recognises the ERPs' own lists of stock and of purchase orders, which are then read as a planner's tables are."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

from app.reading.sheets import headers
from app.reading.sheets.erp.systems import ERPNEXT, ODOO, Erp, split_header
from app.reading.sheets.headers import USUAL, Match
from app.reading.sheets.layout import ORDERS, Column
from app.reading.sheets.materials.layout import PURCHASES, STOCK
from app.reading.sheets.words import key_of

_FURTHER_COLUMNS = {
    STOCK.name: (
        Column("location_type", "text", ""),
        Column("product_type", "text", ""),
        Column("is_tracked", "flag", ""),
        Column("voucher", "text", ""),
    ),
    PURCHASES.name: (
        Column("in_stock_unit", "number", ""),
        Column("conversion_factor", "number", ""),
        Column("stock_unit", "name", ""),
        Column("goes_to_customer", "flag", ""),
    ),
}
_OF_A_DOCUMENT = frozenset(("status", "supplier", "purchase", "arrival_at"))
"""Above lines, any other field is a total or a search field."""
_AFTER_THE_LINES, _AFTER_OUR_LABELS = 50, 100
"""A document's date gives way to its line's, and a usual name to a label of the ERP."""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class ErpList(Erp):
    """What the names mean is said in lists.toml. Labels are held as their keys."""

    fields: dict[str, tuple[str, int]]
    """For each label, our field and the label's place among that field's."""
    unused: frozenset[str]
    needs: list[str]
    lines: frozenset[str]
    telling: frozenset[str]
    foreign: frozenset[str]

    def label(self, header: str) -> tuple[str, bool]:
        """Gives the header without the mark of a line's column, and whether it has that mark."""
        mark, *labels = split_header(self, header[:200])
        return ("/".join(labels), True) if labels and key_of(mark) in self.lines else (header, False)

    def has_judged(self, header: str) -> bool:
        return True

    def match_all(self, header: Sequence[str]) -> list[Match | None]:
        labels = [self.label(name) for name in header]
        has_lines = any(is_of_line for _, is_of_line in labels)
        return [self._match_label(label, has_lines and not is_of_line) for label, is_of_line in labels]

    def fits(self, header: Sequence[str]) -> bool:
        labels = [self.label(name) for name in header if name]
        keys = {key_of(label) for label, _ in labels}
        has_lines = any(is_of_line for _, is_of_line in labels)
        is_known = not self.lines and all(key in self.fields or key in self.unused for key in keys)
        if not (has_lines or is_known or keys & self.telling) or keys & self.foreign:
            return False
        matches = [each for each in self.match_all(header) if each]
        # Only the mark of its lines lets a list be known by words that any planner might use.
        found = {each.column.field for each in matches if has_lines or each.rank < USUAL + _AFTER_OUR_LABELS}
        return all(not found.isdisjoint(one_of.split()) for one_of in self.needs)

    def _match_label(self, label: str, is_of_document: bool) -> Match | None:
        if (key := key_of(label)) in self.fields:
            field, place = self.fields[key]
            if is_of_document and field not in _OF_A_DOCUMENT:
                return None
            column = next(each for each in self.kind.columns if each.field == field)
            return Match(column, USUAL + place + _AFTER_THE_LINES * is_of_document)
        if key in self.unused or is_of_document or not (usual := headers.match_usual(label, self.kind.columns)):
            return None
        return replace(usual, rank=usual.rank + _AFTER_OUR_LABELS)


def list_of(header: Sequence[str]) -> ErpList | None:
    """Gives the list that has this header row."""
    if (found := next((each for each in _lists() if each.fits(header)), None)) is None:
        return None
    # A planner's orders may have a column of what is in stock.
    fields = {each.column.field for each in headers.match_all(header, ORDERS, False) if each}
    is_of_orders = "machine" in fields or (found.kind.name == STOCK.name and {"due_at", "quantity"} <= fields)
    return None if is_of_orders else found


@cache
def _lists() -> list[ErpList]:
    sections = tomllib.loads(files(__package__).joinpath("lists.toml").read_text("utf-8"))
    return [_build(erp, section) for erp in (ERPNEXT, ODOO) for section in sections[erp.name]]


def _build(erp: Erp, section: dict[str, Any]) -> ErpList:
    kind = STOCK if section["kind"] == STOCK.name else PURCHASES
    fields = {
        key: (field, place) for field, labels in section["columns"].items() for place, key in enumerate(_keys(labels))
    }
    sets = ("unused", "lines", "telling", "foreign")
    unused, lines, telling, foreign = (frozenset(_keys(section.get(name, ""))) for name in sets)
    return ErpList(
        erp.name,
        erp.labels,
        kind=replace(kind, required=("material",), columns=(*kind.columns, *_FURTHER_COLUMNS[kind.name])),
        fields=fields,
        unused=unused,
        needs=section["needs"],
        lines=lines,
        telling=telling,
        foreign=foreign,
    )


def _keys(labels: str) -> Iterator[str]:
    return filter(None, map(key_of, labels.split("|")))
