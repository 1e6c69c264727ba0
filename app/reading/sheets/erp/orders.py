"""An order of an export and its operations, while they are being read."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from app.reading.sheets.erp.systems import Erp
from app.reading.sheets.findings import Place, show_some
from app.reading.sheets.tables import Entry, Sourced, Table
from app.reading.sheets.texts import Bad, as_text


class Export:
    """A table that comes from an ERP. It gathers the orders that a warning concerns, to give that warning once."""

    def __init__(self, table: Table) -> None:
        assert table.erp
        self.table, self.erp = table, table.erp
        self.orders: list[Order] = []
        self.rows: dict[str, list[int]] = {}
        """The rows of each order, those that are left out included."""
        self.statuses: dict[str, str | None] = {}
        """Our word for the status of each order, those that are left out included."""
        self.without_steps: dict[str, list[int]] = {}
        """The rows of each order that is left out as it has no operations."""
        self._by_path = {path: each for each in table.sourced if (path := self.erp.path(each.header))}
        self._concerned: dict[tuple[str, Place, str], dict[str, None]] = defaultdict(dict)

    @property
    def has_quantities_of_components(self) -> bool:
        fields = self.table.by_field
        return "component" in fields and ("required" in fields or "required_in_stock_unit" in fields)

    def column(self, path: str) -> Sourced | None:
        """Gives the column of one of the ERP's fields, whether or not it fills one of ours."""
        return self._by_path.get(path)

    def columns_below(self, field: str) -> list[Sourced]:
        """Gives the columns of the records that one of the order's fields lists, such as its operations."""
        return [each for path, each in self._by_path.items() if path.startswith(f"{field}/")]

    def value(self, rows: list[int], name: str) -> Any:
        """Gives the first value that these rows have in one of our columns."""
        return next(iter(self.values(rows, name)), None)

    def values(self, rows: list[int], name: str) -> list[Any]:
        """Gives the values that these rows have in one of our columns. A cell that is bad becomes a fault."""
        if (column := self.table.by_field.get(name)) is None:
            return []
        found = []
        for row in rows:
            if isinstance(value := column.values[row], Bad):
                self.table.report(value, row, name)
            elif value is not None:
                found.append(value)
        return found

    def status(self, rows: list[int], name: str, kind: str, order: str) -> str | None:
        """Gives our word for the status in that column, and warns of a status that has none."""
        if (text := self.value(rows, name)) is None:
            return None
        if (meaning := self.erp.labels.meaning(kind, text)) is None:
            sentence = f"{show_some([text])} is no status that we know, so the work is planned as still to do"
            self.warn("unknown_status", name, sentence, order)
        return meaning

    def warn(self, code: str, column: str | Sourced, sentence: str, order: str) -> None:
        """The column is one of ours or one of the file's. The sentence has no full stop, as the orders follow it."""
        table = self.table
        place = (
            table.place(None, column) if isinstance(column, str) else table.grid.place(table.header_row, column.header)
        )
        self._concerned[code, place, sentence][order] = None

    def give_warnings(self) -> None:
        for (code, place, sentence), orders in self._concerned.items():
            self.table.findings.warn(code, place, f"{sentence}. This concerns {show_some(list(orders))}.")


@dataclass(slots=True, eq=False)
class Operation:
    step: Entry
    rows: list[int]
    """Its own row, and those below that go on with its lists, as when it is blocked by two others."""
    status: str | None
    done: int = 0
    """The good units that the export counts."""
    lost: int = 0
    """The process loss that the export counts."""
    is_finished: bool = False
    number: int = 0
    """Its place in the ERP's own order of the operations, from 1."""
    rank: int = 0
    """Operations of one rank may be done in any order."""
    time_left: float | None = None
    """What remains of its time, if that is all that the export tells of its progress."""
    cycles: float = 1
    """On a machine that works in loads, how many loads the export's time stands for."""

    @property
    def progress(self) -> tuple[bool, int, int]:
        """Sorts operations so that the one which is furthest on comes first."""
        return not self.is_finished, 0 if self.is_finished else -self.done - self.lost, -self.done


@dataclass(slots=True, eq=False)
class Order:
    export: Export
    lot: Entry
    rows: list[int]
    operations: list[Operation] = field(default_factory=list)
    """In the order of the lot's route. There are none if the route comes from a table of routings."""
    waits_for: set[Order] = field(default_factory=set)
    """The orders that make its parts, by what the export says."""
    stated_suppliers: set[str] = field(default_factory=set)
    """The folded names of the orders that it takes from, by what the planner says."""
    steps_that_take: dict[str, list[Entry]] = field(default_factory=dict)
    """By folded name, the components that are planned as materials, each with the steps that have yet to take it."""
    awaited_materials: set[str] = field(default_factory=set)
    """Those of them that an order in `waits_for` has yet to make."""
    has_its_materials: bool = False
    """Whether the stock of all its components is planned, so that the ERP's own word on shortages adds nothing."""

    @property
    def erp(self) -> Erp:
        return self.export.erp

    @property
    def quantity(self) -> int:
        """It is 0 if the order's cell is faulty."""
        return max(quantity, 0) if isinstance(quantity := self.lot.get("quantity"), int) else 0

    @property
    def item(self) -> str | None:
        item: str | None = self.export.value(self.rows, "item")
        return item

    def text(self, path: str) -> str:
        """Gives what the order has in the column of one of the ERP's fields."""
        column = self.export.column(path)
        texts = (as_text(column.cells[row]) for row in self.rows) if column else ()
        return next((text for text in texts if text and text.lower() != "false"), "")

    def warn(self, code: str, column: str | Sourced, sentence: str) -> None:
        self.export.warn(code, column, sentence, self.lot["id"])

    def awaits_parts(self, step: Entry) -> bool:
        takers = (each for item in self.awaited_materials for each in self.steps_that_take[item])
        return "after" in step or any(each is step for each in takers)

    def unfinished_steps(self) -> list[Entry]:
        units, steps = self.quantity, []
        for step in self.lot["route"]:
            units -= step.get("scrapped", 0)
            if step.get("done", 0) < units:
                steps.append(step)
        return steps
