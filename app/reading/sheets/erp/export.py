"""Reads the orders of an ERP's export as the ERP means them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

from app.reading.faults import show
from app.reading.sheets.erp import progress, routes
from app.reading.sheets.erp.cautions import warn_of_unused_fields
from app.reading.sheets.erp.links import link_orders
from app.reading.sheets.erp.list_rows import prepare_lists
from app.reading.sheets.erp.materials import Materials, warn_of_lost_components
from app.reading.sheets.erp.orders import Export, Order
from app.reading.sheets.erp.times import set_times
from app.reading.sheets.names import Directory, Json
from app.reading.sheets.tables import Entry, Table

_ENDED = ("finished", "stopped", "cancelled")
_PROGRESS = frozenset(("done", "step_status", "remaining_quantity", "time_spent", "remaining_time", "percent_done"))


class Exports:
    """What is done differently for the tables of one import that come from an ERP.

    Call `still_to_make` for each table, and then for each order `read_route` and either `finish_lot` or
    `leave_out_without_steps`. Call `finish` once the request is whole.
    """

    def __init__(self, machines: Directory) -> None:
        self._machines = machines
        self._exports: dict[Table, Export] = {}
        self._order: Order | None = None
        self.stock_corrections: list[Entry] = []
        """After `finish`: each has an `amount` to add to what the tables say is on hand of a `material`."""

    def still_to_make(self, table: Table, groups: dict[str, list[int]]) -> dict[str, list[int]]:
        """Gives the orders that are to be planned, each with its rows, and records why the others are left out."""
        _refuse_components_apart(table, groups, self._exports.values())
        export = self._exports[table] = Export(table)
        if source := table.by_field.get("source"):
            # It usually names a sales order, which the planner wants to see in the plan.
            source.key, source.is_of_step = source.header, False
        export.rows = groups
        export.statuses = statuses = {name: self._status(export, name, rows) for name, rows in groups.items()}
        if groups and not any(export.value(rows, "status") for rows in groups.values()):
            sentence = "it has no order statuses, so finished and cancelled orders cannot be left out."
            table.findings.warn("no_status", table.grid.place(), sentence)
        for status, count in Counter(statuses.values()).items():
            if status in (*_ENDED, "draft"):
                orders = f"{count:,} {status} order{' was' if count == 1 else 's were'}"
                table.findings.note(
                    table.grid.place(), f"{orders} {'planned too' if status == 'draft' else 'left out'}."
                )
        for name, rows in groups.items():
            if statuses[name] in _ENDED:
                text = export.value(rows, "status") or ""
                is_by_status = export.erp.labels.meaning("order_status", text) in (*_ENDED, "closing")
                reason = f"Its status is {show(text)}." if is_by_status else "Its document is cancelled."
                table.findings.leave_out(name, table.place(rows[0], "order"), reason)
        return {name: rows for name, rows in groups.items() if statuses[name] not in _ENDED}

    def read_route(self, lot: Entry, rows: list[int]) -> list[tuple[str, Entry]]:
        """Gives the order's steps in their order, each with the number by which other tables name it."""
        self._order = order = Order(self._exports[lot.table], lot, rows)
        if isinstance(quantity := lot.get("quantity"), float) and quantity > 0:
            lot["quantity"] = math.ceil(quantity)
            order.warn("quantity_rounded", "quantity", "a quantity that is not whole is rounded up, in the same time")
        operations = routes.read_operations(order)
        for operation in operations:
            progress.read_progress(order, operation)
        order.operations = routes.put_in_order(order, operations)
        for operation in order.operations:
            set_times(order, operation, self._machines)
        progress.count_units(order)
        return [(str(operation.number), operation.step) for operation in order.operations]

    def leave_out_without_steps(self, lot: Entry) -> None:
        assert self._order
        self._order.export.without_steps[lot["id"]] = self._order.rows
        lot.table.findings.warn("no_steps", lot.place("id"), f"{show(lot['id'])} has no operations, and is left out.")
        lot.table.findings.leave_out(lot["id"], lot.place("id"), "It has no operations.")

    def finish_lot(self, lot: Entry) -> None:
        """Adds what the ERP's own columns say of the whole order, once the lot has its route and its metadata."""
        order = self._order
        assert order
        order.export.orders.append(order)
        if order.operations and order.operations[0].step is not lot["route"][0]:
            order.operations = []
        progress.count_produced(order)
        if "priority" in lot:
            lot["priority"] = order.erp.labels.meaning("priority", lot["priority"]) or lot["priority"]
        is_told = order.operations and not _PROGRESS.isdisjoint(lot.table.by_field)
        if order.export.statuses[lot["id"]] == "started" and not is_told:
            sentence = (
                "an order is in progress, but nothing says which operations are done, so all are planned. "
                "Export the operations with their status and quantity done"
            )
            order.warn("progress_unknown", "status", sentence)

    def finish(self, request: Json, stock_tables: list[Table], purchases: list[Table], is_old_client: bool) -> None:
        """Adds what depends on other orders and on the shop, and gives the warnings."""
        exports = list(self._exports.values())
        uncounted = prepare_lists(stock_tables, purchases)
        materials = Materials([] if is_old_client else exports, uncounted)
        link_orders(exports)
        progress.start_running([order for export in exports for order in export.orders], request)
        has_stock = bool(request.get("materials")) or any(
            "on_hand" in each.by_field for each in stock_tables if len(each)
        )
        self.stock_corrections = materials.add_uses(stock_tables, has_stock)
        for export in exports:
            if is_old_client:
                warn_of_lost_components(export)
            warn_of_unused_fields(export, request)
            export.give_warnings()

    @staticmethod
    def _status(export: Export, name: str, rows: list[int]) -> str | None:
        of_document = export.erp.labels.meaning("document_status", export.value(rows, "document_status") or "")
        status = of_document if of_document == "cancelled" else export.status(rows, "status", "order_status", name)
        if status != "closing":
            return status
        # Odoo 14 says To Close as soon as the whole quantity is being produced, even if work orders are left.
        of_steps = (export.erp.labels.meaning("step_status", text) for text in export.values(rows, "step_status"))
        return "finished" if all(each in _ENDED for each in of_steps) else "started"


def _refuse_components_apart(table: Table, groups: dict[str, list[int]], earlier: Iterable[Export]) -> None:
    """Two exports of the same orders would otherwise be refused only for their duplicate ids."""
    for other in (each.table for each in earlier if not groups.keys().isdisjoint(each.rows)):
        if ("component" in table.by_field) != ("component" in other.by_field):
            sentence = f"{other.grid.place()} has the same orders. Export their operations and components in one file."
            table.findings.fault("duplicate_id", table.place(None, "order"), sentence)
