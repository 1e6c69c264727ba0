"""Gathers the warnings that would be alike for many rows, so that each is given once with a list of names."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from app.reading.sheets.findings import show_some
from app.reading.sheets.tables import Sourced, Table

_MOST_NAMED = 20


class Remarks:
    def __init__(self) -> None:
        self._names: dict[tuple[str, Table, str | Sourced, str], dict[str, int | None]] = defaultdict(dict)

    def add(
        self, code: str, table: Table, row: int | None, column: str | Sourced, sentence: str, name: str | None = None
    ) -> None:
        """The last `{}` in the sentence stands for the names, which by default are the rows' numbers.

        The column may be given by its field. With no row, the warning points at the header.
        """
        name = str(table.numbers[row or 0]) if name is None else name
        self._names[code, table, column, sentence].setdefault(name, row)

    def give(self) -> None:
        """Each warning points at the first of its rows."""
        for (code, table, column, sentence), names in self._names.items():
            before, _, after = sentence.rpartition("{}")
            place = table.place(next(iter(names.values())), column if isinstance(column, str) else "")
            place = place if isinstance(column, str) else replace(place, column=column.header)
            table.findings.warn(code, place, before + show_some(list(names), _MOST_NAMED) + after)
        self._names.clear()
