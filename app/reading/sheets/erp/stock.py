"""Finds what is on the shelf now, from the stock that an ERP has on its books.

An ERP takes components off its books, and adds what was made, only when that is reported, often at an order's end.
"""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field

from app.reading.sheets.erp.components import Component
from app.reading.sheets.erp.orders import Export, Order
from app.reading.sheets.tables import Table
from app.reading.sheets.texts import folded

_TOLERANCE = 1e-9
_WIP = re.compile(r"work.in.progress|\bwip\b")


@dataclass(slots=True)
class Count:
    """What an export shows of an item's stock."""

    total: float
    in_wip_warehouse: float = 0.0
    """The part of the total that is in ERPNext's warehouse for work in progress."""
    doubts: list[tuple[str, str]] = field(default_factory=list)
    """Why it may be out of date, each with the order that shows it."""

    def tell_of_doubts(self, export: Export) -> None:
        mend = "For today's stock, add the report Stock Balance"
        if not export.erp.is_odoo:
            place = export.table.grid.place(None, export.table.by_field["on_hand"].header)
            export.table.findings.note(place, f"ERPNext wrote it when the order was last saved. {mend}.")
        for order, doubt in self.doubts:
            export.warn(
                "stock_assumed", "on_hand", f"ERPNext wrote it when the order was last saved: {doubt}. {mend}", order
            )


@dataclass(slots=True)
class Adjustment:
    """What must be added to a count of one item, to give what the planned steps can take."""

    to_books: float = 0.0
    """To the ERP's count of all its warehouses."""
    to_shelf: float = 0.0
    """To a planner's own count, which knows what has happened, and leaves out what the orders have been handed."""
    in_wip_warehouse: float = 0.0
    """What ERPNext has transferred to orders, and not yet booked as consumed."""

    def share_out(self, line: Component, used: float, needed: float) -> float:
        """Records a line of which an order has `used` some and has `needed` more. Gives what it must still take.

        An order that has been handed all it needs keeps that. Part of it counts as stock, so that work can begin.
        """
        booked = line.booked
        gone = max(used, booked)
        self.in_wip_warehouse += max(line.issued - booked, 0)
        if max(line.issued, gone) >= (used + needed) * (1 - _TOLERANCE):
            self.to_books -= max(line.issued, gone) - booked
            return 0.0
        self.to_books -= gone - booked
        self.to_shelf += max(line.issued - gone, 0)
        return used + needed - gone


def lacks_wip_warehouse(lists: list[Table], orders: list[Order]) -> bool:
    """Whether ERPNext's lists of stock leave out the warehouse to which it transfers an order's components."""
    columns = [table.by_field.get("warehouse") for table in lists if table.erp and not table.erp.is_odoo]
    listed = {folded(each) for column in columns if column for each in set(column.values) if isinstance(each, str)}
    if not listed or not all(columns) or any(map(_WIP.search, listed)):
        return False
    named = {folded(order.text("wip_warehouse")) for order in orders} - {""}
    return named.isdisjoint(listed) if named else len(listed) == 1


def counts_in_export(export: Export, components: dict[str, list[Component]]) -> dict[str, Count]:
    """Gives the stock of each item for which the export shows it. `components` has the lines of each order."""
    return (_odoo_counts if export.erp.is_odoo else _erpnext_counts)(export, components)


def _odoo_counts(export: Export, components: dict[str, list[Component]]) -> dict[str, Count]:
    """What is free, with what these orders have reserved, is better than a count that has others' reservations too."""
    fields, counts = export.table.by_field, dict[str, Count]()
    is_by_free = "free_stock" in fields and ("reserved" in fields or "on_hand" not in fields)
    if not is_by_free and "on_hand" not in fields:
        return counts
    for order, lines in components.items():
        for line in lines:
            # Odoo may export 0 as an empty cell.
            count = Count(export.value([line.row], "free_stock" if is_by_free else "on_hand") or 0)
            counts.setdefault(line.item, count).total += line.reserved if is_by_free else 0
            if is_by_free and "reserved" not in fields:
                sentence = "it leaves out what these orders have reserved. Export the components' Quantity On Hand too"
                export.warn("stock_assumed", "free_stock", sentence, order)
    return counts


def _erpnext_counts(export: Export, components: dict[str, list[Component]]) -> dict[str, Count]:
    """ERPNext copies the stock into an order when it is saved. So the order with the highest number knows best."""
    has_warehouses = "warehouse" in export.table.by_field
    counts, seen = dict[str, Count](), defaultdict[str, dict[str | None, float]](dict)
    for order in sorted(components, key=lambda name: (len(name), name), reverse=True):
        for line in components[order]:
            amount, warehouse = (export.value([line.row], field) for field in ("on_hand", "warehouse"))
            # For a line that names no warehouse, ERPNext looks nothing up and writes 0.
            if amount is None or (has_warehouses and warehouse is None and not amount):
                continue
            in_wip = max(export.value([line.row], "in_wip_warehouse") or 0, 0)
            count = counts.setdefault(line.item, Count(in_wip, in_wip))
            if is_newest := warehouse not in seen[line.item]:
                seen[line.item][warehouse] = amount
                count.total += max(amount, 0)
            if seen[line.item][warehouse] != amount:
                count.doubts.append((order, "orders differ in the stock of one item, and the newest order's is taken"))
            elif is_newest and amount >= line.issued > max(in_wip, line.booked):
                count.doubts.append((order, "it may still hold what has been transferred to the order since"))
    return counts
