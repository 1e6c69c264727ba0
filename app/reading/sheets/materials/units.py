"""Brings all amounts of one material to one unit: the first that a table names for it, which is its stock's."""

from __future__ import annotations

from app.reading.faults import show
from app.reading.sheets.measures import Measure, factor_between
from app.reading.sheets.numbers import tidy
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.tables import Entry


class Units:
    def __init__(self, remarks: Remarks) -> None:
        self._remarks = remarks
        self._units: dict[str, str] = {}

    def amount(self, material: str, entry: Entry, field: str) -> float:
        """Gives the entry's amount in the material's unit. Its own unit is in its cell, its row or its header."""
        value = entry[field]
        amount, unit = (value.amount, value.unit) if isinstance(value, Measure) else (value, None)
        if not (unit := unit or entry.get("unit")) or (wanted := self._units.setdefault(material, unit)) == unit:
            return float(amount) if isinstance(amount, float) else amount
        column = entry.renamed.get(field, field)
        if (factor := factor_between(unit, wanted)) is None:
            sentence = (
                f"it counts in {show(unit)} what other rows count in {show(wanted)}. One cannot be converted into the "
                "other, so the numbers are taken as they stand. Give one unit throughout for {}."
            )
            self._remarks.add("mixed_units", entry.table, entry.row, column, sentence, material)
        elif factor != 1:
            sentence = f"it is converted from {show(unit)} to {show(wanted)}, as 1 to {factor:g}, for {{}}."
            self._remarks.add("units_converted", entry.table, entry.row, column, sentence, material)
        return tidy(amount * (factor or 1))
