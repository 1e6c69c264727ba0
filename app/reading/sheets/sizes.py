"""Counts what the tables stand for before any of it is built, since a few rows can stand for millions.

A routing is repeated for each order of its item, a row that names a group for each of its machines, a holiday for
each calendar, and a header for each cell below it. The counts are lower bounds: the request's own checks are exact.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from app.limits import Limits
from app.reading.sheets import layout
from app.reading.sheets.findings import Findings, Place
from app.reading.sheets.grid import Grid
from app.reading.sheets.materials.layout import PURCHASES, STOCK
from app.reading.sheets.names import Directory, Json, Names, objects
from app.reading.sheets.orders import Order
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import folded

_SHORT = 60
"""In a row that stands once, only the text beyond this length counts. The limit on cells bounds the rest."""
_MENDS = {
    "max_lots": ("orders", "Plan fewer at once."),
    "max_steps": ("steps in all", "Plan fewer orders at once, or shorten the routings."),
    "max_route_steps": ("steps in one route", "Check that each order and item has a name of its own."),
    "max_json_objects": ("entries in the request", "A row counts once for each order, machine or calendar it is for."),
    "max_options": ("choices of a machine", "A step counts once for each machine of its group."),
    "max_people": ("people", "Leave out those whom no work needs."),
    "max_skills": ("skills", "Leave out those that no work needs."),
    "max_materials": ("materials", "Leave out those of which there is always enough."),
    "max_receipts": ("deliveries", "Leave out the lines that are closed."),
    "max_uses": ("uses of materials", "A line counts once for each order of its item. Leave out what is never short."),
    "max_body_bytes": ("bytes in the request", "Shorten or ignore the columns with long texts."),
}
_REPEATED = {kind.name for kind in layout.KINDS} - {"Orders", "Routings", "Machines", "Shifts"}


class TooLarge(Exception):
    """The fault is among the findings already."""


class Size:
    """Each method raises `TooLarge` as soon as a limit is passed."""

    def __init__(self, limits: Limits, findings: Findings) -> None:
        self._limits, self._findings = limits, findings
        self._counts: Counter[str] = Counter()
        self._built = 0

    def count_texts(self, tables: Iterable[Table]) -> None:
        """A workbook stores a text once, however many cells have it."""
        # Of stock and purchases, only the rows that are used get into the request.
        for table in (table for table in tables if table.kind.name not in (STOCK.name, PURCHASES.name)):
            for each in (each for each in table.sourced if each.column or each.key):
                key = len(each.key or "")
                texts = Counter(each.cells).items()
                sizes = (count * max(_length(cell) + key - _SHORT, 0) for cell, count in texts if cell != "")
                self._add("max_body_bytes", sum(sizes), table.grid.place(None, each.header))
                if each.column and (each.column.content in ("names", "needs") or each.column.field == "machine"):
                    listed = sum(count * _separators(cell) for cell, count in texts)
                    self._add("max_json_objects", listed, table.grid.place(None, each.header))

    def count_orders(self, orders: list[Order]) -> None:
        uses = Counter((order.steps_table, order.step_rows[0]) for order in orders if order.step_rows)
        for table, count in Counter(order.table for order in orders if order.quantity != 0).items():
            self._add("max_lots", count, table.grid.place())
        steps: Counter[Table] = Counter()
        for order in orders:
            table, rows = order.steps_table, order.step_rows
            if not rows or not (copies := uses.pop((table, rows[0]), 0)):
                continue
            choices, length = _route_size(table, rows)
            self._check("max_route_steps", length, table.place(rows[0]))
            steps[order.table] += copies * length
            if choices > length:
                self._add("max_json_objects", copies * (choices - length), table.grid.place())
        for table, count in steps.items():
            self._add("max_steps", count, table.grid.place())
            self._add("max_json_objects", count, table.grid.place())
        self._count_routings(orders)

    def count_repeated_rows(self, request: Json, tables: list[Table], orders: list[Order]) -> None:
        """Counts the rows of the other tables that hold for several orders, machines or calendars."""
        machines = Directory(objects(request, "machines"))
        items = Counter(
            folded(order.item) for order in orders if order.item and order.steps_table.kind is layout.ROUTINGS
        )
        named = (name for table in tables if table.kind is layout.SHIFTS for name in _calendars_in(table))
        calendars = len(objects(request, "calendars")) + len(Names(named).known)
        for table in tables:
            if table.kind.name not in _REPEATED:
                continue
            for row in range(len(table)):
                item, machine = (_text(table, row, name) for name in ("item", "machine"))
                if table.kind is layout.HOLIDAYS:
                    copies = 1 if table.peek(row, "calendar") else calendars
                elif table.peek(row, "order") is None and item:
                    copies = items[folded(item)]
                else:
                    copies = len(machines.find(machine)) if machine and table.peek(row, "step") is None else 1
                self._repeat(table, [row], copies, is_object=table.kind is not layout.HOLIDAYS)

    def count_built(self, lot: Entry) -> None:
        """Rows that were counted as alternatives may turn out to be steps."""
        self._built += len(lot["route"])
        self._check("max_steps", self._built, lot.table.grid.place())

    def count_entries(self, limit: str, count: int, grid: Grid) -> None:
        """Counts people, uses of materials, copies of a name and the like, just before they are built."""
        self._counts[limit] += count
        if self._counts[limit] > getattr(self._limits, limit):
            self._check(limit, self._counts[limit], grid.place())

    def _count_routings(self, orders: list[Order]) -> None:
        routed = [order for order in orders if order.steps_table.kind is layout.ROUTINGS]
        uses = Counter((order.steps_table, order.step_rows[0]) for order in routed)
        for order in routed:
            copies = uses.pop((order.steps_table, order.step_rows[0]), 0)
            self._repeat(order.steps_table, order.step_rows, copies, is_object=False)

    def _repeat(self, table: Table, rows: list[int], copies: int, is_object: bool) -> None:
        if copies < 2:
            return
        listed = size = 0
        for each in table.sourced:
            field = each.column.field if each.column else None
            if each.key or field not in (None, "item", "order"):
                cells = [cell for row in rows if (cell := each.cells[row]) != ""]
                size += sum(map(_length, cells)) + len(cells) * (len(each.key or "") + 4)
                listed += sum(map(_separators, cells)) if field in ("machine", "alternatives", "after", "needs") else 0
        self._add("max_json_objects", (copies - 1) * listed + copies * is_object * len(rows), table.grid.place())
        self._add("max_body_bytes", (copies - 1) * size, table.grid.place())

    def _add(self, limit: str, count: int, place: Place) -> None:
        self._counts[limit] += count
        self._check(limit, self._counts[limit], place)

    def _check(self, name: str, count: int, place: Place) -> None:
        if count > (limit := getattr(self._limits, name)):
            what, mend = _MENDS[name]
            sentence = f"it makes {count:,} or more {what}, over the limit of {limit:,} ({name}). {mend}"
            self._findings.fault("limit_exceeded", place, sentence)
            raise TooLarge


def _route_size(table: Table, rows: list[int]) -> tuple[int, int]:
    """Gives the machines that a route's rows name, and the fewest steps that they can be."""
    if not table.across:
        choices = [row for row in rows if table.peek(row, "machine") is not None or table.peek(row, "group")]
    else:
        columns = [[each.values for each in part.own_columns] for part in table.step_tables]
        choices = [row for row in rows for part in columns if any(values[row] for values in part)]
    label = next((name for name in ("step", "name") if name in table.by_field and not table.erp), None)
    if label is None:
        return len(choices), len(choices)
    labels = [table.peek(row, label) for row in choices]
    if label == "step":
        return len(choices), len(set(labels))
    rows_and_machines = zip(labels, (table.peek(row, "machine") for row in choices), strict=True)
    # Rows of one name are one step at best, but not those that have one machine too.
    most = max(Counter(rows_and_machines).values(), default=0) if not table.across else 0
    return len(choices), max(len(set(labels)), most)


def _calendars_in(table: Table) -> Iterator[str | None]:
    return (_text(table, row, "calendar") or _text(table, row, "machine") for row in range(len(table)))


def _text(table: Table, row: int, name: str) -> str | None:
    return value if isinstance(value := table.peek(row, name), str) else None


def _length(cell: object) -> int:
    return len(cell) if isinstance(cell, str) else 1


def _separators(cell: object) -> int:
    return sum(map(cell.count, (",", ";", "|", "/", "\n", " o"))) if isinstance(cell, str) else 0
