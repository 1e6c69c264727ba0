"""From the tables of orders and routings to lots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from app.reading.faults import show
from app.reading.sheets.alternatives import Machines
from app.reading.sheets.erp.export import Exports
from app.reading.sheets.grouping import group_rows, split_by_line, warn_if_scattered, warn_of_repeated_rows
from app.reading.sheets.layout import ORDER_COLUMNS, ROUTINGS
from app.reading.sheets.names import Directory, Names
from app.reading.sheets.order_cells import add_metadata, agree, join_due_time, set_fixtures, subtract_remaining, varies
from app.reading.sheets.priorities import Priorities
from app.reading.sheets.routes import RouteReader
from app.reading.sheets.run_times import settle_run_time
from app.reading.sheets.status_words import Status
from app.reading.sheets.statuses import Statuses
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import folded

_ORDER_FIELDS = tuple(column.field for column in ORDER_COLUMNS if column.field not in ("order", "fixture"))


@dataclass(slots=True)
class Order:
    """Where an order that is to be planned stands in the tables."""

    id: str
    table: Table
    rows: list[int]
    quantity: Any
    item: str | None
    steps_table: Table
    """Its own, that of its item's routing, or one that lists the operations of all orders."""
    step_rows: list[int]


class Book:
    """The lots, and their steps as the other tables name them. Nothing is built until `read` is called."""

    def __init__(self, orders: list[Table], routings: list[Table], machines: Directory) -> None:
        self.lots: list[Entry] = []
        self.routes: dict[str, dict[str, list[dict[str, Entry]]]] = {"order": {}, "item": defaultdict(list)}
        """By order, or by the item whose routing they came from: each route's steps, by their numbers."""
        self.left_out: dict[str, Status | None] = {}
        """By their folded ids, with the status for which they are, if that is one of a planner's own sheet."""
        self.by_item: set[str] = set()
        """The ids of the lots whose fixture is their item."""
        self.priorities, self.exports = Priorities(), Exports(machines)
        columns = (part.by_field.get("machine") for table in (*orders, *routings) for part in table.step_tables)
        named = (name for each in columns if each for name in dict.fromkeys(each.values) if isinstance(name, str))
        self._shop, self._machines = machines, Machines(machines, named)
        self.statuses: dict[Table, Statuses] = {}
        self._readers: dict[Table, RouteReader] = {}
        self._routings = _routes_by(routings, "item")
        self._operations = _routes_by([table for table in orders if table.lists_operations], "order")
        self._items, self._operated = Names(self._routings), Names(self._operations)
        self.routes["item"].update((item, []) for item in self._routings)
        for table in (table for table in orders if table.lists_operations):
            groups = {name: rows for name, (own, rows) in self._operations.items() if own is table}
            self.statuses[table] = Statuses(table, groups)
        self.orders = [order for table in orders if not table.lists_operations for order in self._select(table)]
        self._warn_of_stray_operations()

    def read(self, count: Callable[[Entry], None]) -> None:
        """Builds the lots, and has each counted as soon as it is there."""
        by_table: dict[Table, list[Order]] = defaultdict(list)
        by_steps: dict[Table, list[Order]] = defaultdict(list)
        for order in self.orders:
            by_table[order.table].append(order)
            by_steps[order.steps_table].append(order)
        for table, orders in by_steps.items():
            routes = [(each.id, each.quantity, each.item, each.step_rows) for each in orders]
            field = settle_run_time(table, routes, self._shop)
            self._readers[table] = RouteReader(table, self._machines, self.statuses.get(table), field)
        for table, orders in by_table.items():
            self._read_lots(table, orders, count)

    def drop_links_to_finished(self) -> None:
        """Call it once the steps have all that they wait for."""
        planned = {folded(lot["id"]) for lot in self.lots}
        gone = {name: status for name, status in self.left_out.items() if status and name not in planned}
        for step in (step for lot in self.lots for step in lot["route"] if "after" in step) if gone else ():
            links = [(link, gone.get(folded(link.get("lot", "")))) for link in step["after"]]
            step["after"] = [link for link, status in links if status is None]
            for link, status in links:
                if status not in (None, "finished"):
                    sentence = (
                        f"it waits for {show(link['lot'])}, which is {status} and so is not planned. "
                        "Release that order, hold this one too, or clear this cell."
                    )
                    link.table.findings.fault("unknown_lot", link.place("lot"), sentence)

    def _select(self, table: Table) -> list[Order]:
        groups = split_by_line(table, group_rows(table, "order"))
        if table.erp:
            wanted = self.exports.still_to_make(table, groups)
            self.left_out.update((folded(name), None) for name in groups.keys() - wanted.keys())
            groups = wanted
        else:
            warn_of_repeated_rows(table, groups)
        statuses = self.statuses[table] = Statuses(table, groups)
        orders = []
        for name, rows in groups.items():
            item = _first(table, rows, "item")
            quantity = _first(table, rows, "quantity") if "quantity" in table.by_field else 1
            order = Order(name, table, rows, quantity, item if isinstance(item, str) else None, table, rows)
            if not _names_machines(table, rows):
                own = self._operations.get(self._operated.resolve(name))
                routing = self._routings.get(self._items.resolve(order.item)) if order.item else None
                order.steps_table, order.step_rows = own or routing or (table, rows)
            status = statuses.leaves_out(name, rows)
            if status is None and order.steps_table.lists_operations:
                status = self.statuses[order.steps_table].leaves_out(name, order.step_rows)
            if status is None:
                orders.append(order)
            else:
                self.left_out[folded(name)] = status
        return orders

    def _warn_of_stray_operations(self) -> None:
        for statuses in self.statuses.values():
            statuses.note_counts()
        known = {folded(order.id) for order in self.orders} | self.left_out.keys()
        for name, (table, rows) in self._operations.items():
            if folded(name) not in known:
                place = table.place(rows[0], "order")
                table.findings.warn("unknown_lot", place, f"{show(name)} is not among the orders, and is left out.")
                table.findings.leave_out(name, place, "It has operations, but is not in the list of orders.")

    def _read_lots(self, table: Table, orders: list[Order], count: Callable[[Entry], None]) -> None:
        fields = [name for name in _ORDER_FIELDS if name in table.by_field]
        kept = [each for each in table.sourced if each.key]
        for each in kept:
            if each.is_of_step is None:
                each.is_of_step = any(varies(each, order.rows) for order in orders)
        of_order = [each for each in kept if not each.is_of_step]
        lots = []
        for order in orders:
            lot = table.entry(order.rows[0], (), id="order")
            lot.update({"id": order.id} if "quantity" in fields else {"id": order.id, "quantity": 1})
            for field in fields:
                agree(lot, order.rows, field)
            if "due_time" in table.by_field:
                join_due_time(lot, order.rows)
            item = lot.pop("item", None)
            if (route := self._route(lot, order)) is None:
                self.left_out[folded(order.id)] = None
                continue
            if set_fixtures(lot, order.rows, route, item):
                self.by_item.add(order.id)
            add_metadata(lot, of_order, order.rows)
            if item is not None and lot.get("fixture") != item:
                lot.setdefault("metadata", {}).setdefault(table.by_field["item"].header, item)
            of_step = [each for each in order.steps_table.sourced if each.key and each.is_of_step is not False]
            for step in route.values() if of_step else ():
                add_metadata(step, of_step, [step.row])
            lot["route"] = list(route.values())
            if "remaining" in table.by_field:
                subtract_remaining(lot, order.rows)
            if table.erp:
                self.exports.finish_lot(lot)
            count(lot)
            lots.append(lot)
            self.routes["order"][order.id] = [route]
        self.lots += lots
        if "priority" in table.by_field:
            self.priorities.read(lots, [lot.pop("priority", None) for lot in lots])

    def _route(self, lot: Entry, order: Order) -> dict[str, Entry] | None:
        table, rows, item = order.table, order.rows, order.item
        route = dict(self.exports.read_route(lot, rows)) if table.erp else {}
        if order.steps_table is not table:
            route = self._readers[order.steps_table].read(order.step_rows, lot.get("quantity"))
            if item is not None and order.steps_table.kind is ROUTINGS:
                self.routes["item"][self._items.resolve(item)].append(route)
            return route
        if not table.erp:
            route = self._readers[table].read(rows, lot.get("quantity"))
        if route and (item is None or any(step.keys() - {"name"} or step.is_faulty for step in route.values())):
            if not any("code" in step for step in route.values()) and "step" not in table.by_field:
                warn_if_scattered(lot, rows)
            return route
        if table.erp and ("machine" in table.by_field or "group" in table.by_field):
            self.exports.leave_out_without_steps(lot)
        elif item is None or self._operations or table.across:
            sentence = f"{show(lot['id'])} has no steps. Give it a machine and a time, or an item that has a routing."
            table.findings.fault("no_steps", lot.place("id"), sentence)
        else:
            sentence = f"{show(item)} has no routing. Add its steps to Routings, or to this order's rows."
            table.findings.fault("unknown_item", lot.place("item"), sentence)
        return None


def _routes_by(tables: list[Table], field: str) -> dict[str, tuple[Table, list[int]]]:
    """Gives the rows of each item's routing, or of each order's operations."""
    routes: dict[str, tuple[Table, list[int]]] = {}
    for table in tables:
        for name, rows in group_rows(table, field).items():
            if routes.setdefault(name, (table, rows))[0] is not table:
                sentence = f"{show(name)} has a routing in {routes[name][0].grid.place()} too. Keep one."
                table.findings.fault("duplicate_id", table.place(rows[0], field), sentence)
    return routes


def _first(table: Table, rows: list[int], field: str) -> Any:
    column = table.by_field.get(field)
    return next((column.values[row] for row in rows if column.values[row] is not None), None) if column else None


def _names_machines(table: Table, rows: list[int]) -> bool:
    return bool(table.across) or any(_first(table, rows, field) is not None for field in ("machine", "group"))
