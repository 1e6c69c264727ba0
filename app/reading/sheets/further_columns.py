"""The columns that orders, routings, machines and shifts gain once the files speak of people, materials or loads.

Without stock, a column "Material" only describes the order, and so does "Operator" without people.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from app.reading.sheets.cell_kinds import mostly, sample
from app.reading.sheets.grid import Cell
from app.reading.sheets.headers import CHOSEN, Match, match_usual
from app.reading.sheets.layout import MACHINES, ORDERS, ROUTINGS, SHIFTS, Column, Kind
from app.reading.sheets.loads.layout import OF_MACHINES, OF_STEPS
from app.reading.sheets.materials.layout import COMPONENTS, OF_ORDERS, PURCHASES, STOCK
from app.reading.sheets.measures import read_measure, read_share
from app.reading.sheets.people.layout import ABSENCES, MATRIX, OF_SHIFTS, OF_WORK, PEOPLE, SKILL_NEEDS
from app.reading.sheets.texts import Bad
from app.reading.sheets.words import key_of

Subject = Literal["people", "materials", "loads"]

_OF_ROUTES: dict[Subject | None, tuple[Column, ...]] = {"people": OF_WORK, "materials": OF_ORDERS, "loads": OF_STEPS}
_COLUMNS: dict[str, dict[Subject | None, tuple[Column, ...]]] = {
    ORDERS.name: _OF_ROUTES,
    ROUTINGS.name: _OF_ROUTES,
    MACHINES.name: {None: OF_MACHINES, "people": OF_WORK},
    SHIFTS.name: {"people": OF_SHIFTS},
}
"""For each table, its further columns by the subject that they need."""


def further_columns(kind: Kind, subjects: frozenset[Subject]) -> tuple[Column, ...]:
    own = _COLUMNS.get(kind.name, {})
    return tuple(column for subject, columns in own.items() if subject in (None, *subjects) for column in columns)


def is_further_column(name: str) -> bool:
    """Whether it is a column that can be matched by hand."""
    kinds = (STOCK, PURCHASES, COMPONENTS, PEOPLE, MATRIX, ABSENCES, SKILL_NEEDS)
    lists = (*(kind.columns for kind in kinds), OF_WORK, OF_ORDERS, OF_STEPS, OF_MACHINES, OF_SHIFTS)
    return any(match_usual(name, columns) for columns in lists)


def match_further(header: str, chosen: str | None, cells: Sequence[Cell], columns: tuple[Column, ...]) -> Match | None:
    """Gives the column that the header names, if its cells fit. `chosen` is what the planner has matched it with."""
    if (found := match_usual(chosen or header, columns)) is None:
        return None
    if chosen:
        return replace(found, rank=CHOSEN)
    filled = sample(cells)
    if found.column.field == "operator" and are_crews(header, filled):
        return match_usual("crew", columns)
    is_own = key_of(header.partition("(")[0]) == key_of(found.column.title)
    if found.column.content in ("measure", "number", "share") and not is_own and not mostly(filled, _is_amount):
        return None
    return found


def are_crews(header: str, cells: list[Cell]) -> bool:
    """Under "Operators", small numbers count the people. Large ones, or those under "Operator", are their own."""
    if not key_of(header).endswith(("s", "people", "staff")):
        return False
    shares = [read_share(cell, ".") for cell in cells]
    return bool(shares) and all(not isinstance(share, Bad) and share < 20 for share in shares)


def _is_amount(cell: Cell) -> bool:
    return not (isinstance(read_measure(cell, ".", ""), Bad) and isinstance(read_share(cell, "."), Bad))
