"""Finds a grid's header, and from it which table the grid is and what each column is for."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import PurePath

from app.reading.faults import show
from app.reading.sheets import headers
from app.reading.sheets.erp import EXPORT, Erp, erp_of, list_of
from app.reading.sheets.findings import Findings, Place
from app.reading.sheets.further_columns import is_further_column
from app.reading.sheets.grid import Cell, Grid
from app.reading.sheets.headers import CHOSEN, USUAL, Match, key_of
from app.reading.sheets.layout import KINDS, MACHINES, ORDERS, ROUTINGS, STATUS_FIELDS, Kind
from app.reading.sheets.texts import as_text, is_nothing
from app.reading.sheets.time_headers import RUN_FIELDS, read_time_header

_ROWS_ABOVE_HEADER = 40
_SPECIAL = ("ignore", "metadata")
_SIDE_FIELDS = frozenset((*STATUS_FIELDS, "priority"))
"""Any list may have such a column."""


class Choices:
    """The columns that the planner has matched by hand."""

    def __init__(self, pairs: tuple[str, ...], findings: Findings) -> None:
        self._findings = findings
        self._ours: dict[str, str] = {}
        self._unmet: dict[str, str] = {}
        for pair in pairs:
            theirs, _, ours = (part.strip() for part in pair.rpartition("="))
            if not theirs:
                self._refuse(f'column {show(pair)} is not THEIRS=OURS. Write it like "How many=Quantity".')
            elif ours.lower() in _SPECIAL or _is_ours(ours):
                self._ours[_key(theirs)], self._unmet[_key(theirs)] = ours, theirs
            else:
                near = headers.nearest(ours, ORDERS.columns)
                mend = f"Did you mean {show(near.title)}?" if near else "Name one such as Order, Quantity or Machine."
                self._refuse(f"column {show(pair)}: {show(ours)} is none of our columns. {mend}")

    def ours(self, header: str) -> str | None:
        """The header may be named without its unit."""
        keys = (_key(header), _key(re.sub(r"[(\[].*", "", header[:200]))) if self._ours else ()
        return next((self._ours[key] for key in keys if key in self._ours), None)

    def special(self, header: str) -> str | None:
        return word if (word := (self.ours(header) or "").lower()) in _SPECIAL else None

    def meet(self, header: list[str]) -> None:
        for name in header if self._unmet else ():
            self._unmet.pop(_key(name), None)
            self._unmet.pop(_key(re.sub(r"[(\[].*", "", name[:200])), None)

    def finish(self) -> None:
        for theirs in self._unmet.values():
            self._refuse(f"no file has a column {show(theirs)}. Check its spelling.")

    def _refuse(self, sentence: str) -> None:
        self._findings.fault("invalid_option", Place(), sentence, "column")


@dataclass(frozen=True, slots=True)
class Header:
    index: int
    """Among the grid's rows."""
    names: list[str]
    kind: Kind
    erp: Erp | None
    matches: list[Match | None]
    is_named: bool
    """Whether the sheet or file is named for the kind."""
    set_aside: frozenset[int]
    """The places of the columns that the planner has said to ignore, or to keep as metadata."""

    @property
    def fields(self) -> set[str]:
        return {found.column.field for found in self.matches if found}

    @property
    def missing(self) -> list[str]:
        fields = self.fields
        return [one_of for one_of in self.kind.required if fields.isdisjoint(one_of.split())]

    @property
    def is_plausible(self) -> bool:
        """A lone Machine or Date among other names is some other list."""
        fields = self.fields - _SIDE_FIELDS
        return len(fields) > 1 or (bool(fields) and (self.is_named or sum(map(bool, self.names)) == 1))

    @property
    def has_whole_steps(self) -> bool:
        return not self.missing and "machine" in self.fields and not self.fields.isdisjoint(RUN_FIELDS)

    @property
    def lists_operations(self) -> bool:
        """Whether it has orders and the times of their steps, and leaves the quantities to another table."""
        fields = self.fields
        return self.kind is ORDERS and "order" in fields and "quantity" not in fields and bool(fields & {*RUN_FIELDS})

    @property
    def score(self) -> float:
        """Our own names count most. A status or a guess must not make orders of a list of machines."""
        guess = 0.9 if not self.missing or "order" in self.fields else 0.3
        weights: dict[str, float] = {}
        for found in filter(None, self.matches):
            field = found.column.field
            weight = 0.1 if field in _SIDE_FIELDS and not self.erp else guess if found.rank >= USUAL else 1
            weights[field] = max(weight, weights.get(field, 0))
        return sum(weights.values()) + 0.5 * (not self.missing) + 1.25 * (self.is_named and bool(weights))


def find_header(grid: Grid, choices: Choices) -> Header:
    """The best fit of any row near the top with any kind. If nothing fits, the fullest row as orders."""
    rows, title = rows_near_top(grid), title_of(grid)
    named = {kind.name for kind in KINDS if headers.is_named_for(title, kind)}
    fits = []
    for index, names in enumerate(rows):
        if erp := erp_of(names) or list_of(names):
            fits.append(fit_header(index, names, erp.kind, erp, True, choices))
        elif any(headers.is_known_header(name) or choices.ours(name) for name in names):
            fits += [fit_header(index, names, kind, None, kind.name in named, choices) for kind in KINDS]
    if plausible := [fit for fit in fits if fit.is_plausible]:
        best = max(plausible, key=lambda fit: fit.score)
        return _with_steps_above(best, rows, choices) or _with_second_row(best, rows, choices) or best
    fullest = max(range(len(rows)), key=lambda index: sum(map(bool, rows[index])) - index / 2)
    return fit_header(fullest, rows[fullest], ORDERS, None, False, choices)


def rows_near_top(grid: Grid) -> list[list[str]]:
    """Gives the rows of which one is the header."""
    return [[as_text(cell) for cell in row] for row in grid.rows[:_ROWS_ABOVE_HEADER]] or [[]]


def title_of(grid: Grid) -> str:
    return grid.sheet if grid.sheet is not None else PurePath(grid.file).stem


def cells_below(grid: Grid, index: int, place: int, most_rows: int) -> list[Cell]:
    """Gives the filled cells of a column, in the first rows below a header."""
    rows = grid.rows[index + 1 : index + 1 + most_rows]
    return [row[place] for row in rows if place < len(row) and not is_nothing(row[place])]


def refit(header: Header, kind: Kind, choices: Choices) -> Header:
    return fit_header(header.index, header.names, kind, None, header.is_named, choices)


def _with_second_row(header: Header, rows: list[list[str]], choices: Choices) -> Header | None:
    """Joins a header of two rows, such as Work above Centre, if that gives it the columns that it lacks."""
    if header.erp or header.kind not in (ORDERS, ROUTINGS, MACHINES):
        return None
    keys = [place for place, found in enumerate(header.matches) if found and found.column.field in ("order", "item")]
    for index in range(max(header.index, 1), min(header.index + 2, len(rows))):
        has_key = any(name for place, name in enumerate(rows[index]) if place in keys)
        if any(name[:1].isdigit() for name in rows[index]) or (has_key and header.has_whole_steps):
            continue
        names, above = [], ""
        for upper, lower in zip_longest(rows[index - 1], rows[index], fillvalue=""):
            above = upper or above
            joined = f"{above} {lower}" if lower and lower != above else lower or upper
            names.append(
                next((name for name in (joined, lower, upper) if headers.match_in(name, ORDERS)), upper or lower)
            )
        fits = [fit_header(index, names, kind, None, header.is_named, choices) for kind in (ORDERS, ROUTINGS)]
        if found := next((fit for fit in fits if fit.has_whole_steps and len(fit.fields) > len(header.fields)), None):
            return found
    return None


def _with_steps_above(header: Header, rows: list[list[str]], choices: Choices) -> Header | None:
    """Joins a header of two rows, in which each machine or step stands above its own Setup and Run."""
    machines = sum(found.column.field == "machine" for found in filter(None, header.matches))
    if header.erp or header.kind not in (ORDERS, ROUTINGS) or machines == 1:
        return None
    for index in range(max(header.index, 1), min(header.index + 2, len(rows))):
        counts = Counter(rows[index])
        repeated = {name for name, count in counts.items() if count > 1 and name and not name[0].isdigit()}
        if not any(map(read_time_header, repeated)) or sum(map(bool, rows[index - 1])) < 2:
            continue
        names, above = [], ""
        for upper, lower in zip_longest(rows[index - 1], rows[index], fillvalue=""):
            above = upper or above
            is_own = lower in repeated or (read_time_header(lower) and not headers.is_known_header(above))
            names.append(f"{above} {lower}" if is_own else (upper or lower) if index > header.index else lower or upper)
        if len(set(filter(None, names))) == sum(map(bool, names)):
            return fit_header(index, names, header.kind, None, header.is_named, choices)
    return None


def fit_header(index: int, names: list[str], kind: Kind, erp: Erp | None, is_named: bool, choices: Choices) -> Header:
    matches = erp.match_all(names) if erp else headers.match_all(names, kind, is_named)
    for place, name in enumerate(names):
        if (ours := choices.ours(name)) is not None:
            chosen, own = None if choices.special(name) else headers.match_in(ours, kind), matches[place]
            unit = (chosen and chosen.unit) or headers.unit_in(name) or (own and own.unit) or None
            matches[place] = chosen and replace(chosen, rank=CHOSEN, unit=unit)
    set_aside = frozenset(place for place, name in enumerate(names) if choices.special(name))
    return Header(index, names, kind, erp, matches, is_named, set_aside)


def _is_ours(name: str) -> bool:
    return bool(headers.is_known_header(name) or headers.match(name, EXPORT.columns) or is_further_column(name))


def _key(header: str) -> str:
    return key_of(header) or header
