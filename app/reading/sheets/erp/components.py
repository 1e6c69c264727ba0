"""Reads an order's components: ERPNext's Required Items, and Odoo's Components."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from app.reading.faults import show
from app.reading.sheets.erp.orders import Export
from app.reading.sheets.measures import factor_between
from app.reading.sheets.texts import folded


@dataclass(slots=True, eq=False)
class Component:
    """One line of an order's components. Its amounts are for the whole order."""

    item: str
    row: int
    required: float
    unit: str | None
    issued: float = 0.0
    """What has been handed to the order, whether it is used up or not."""
    booked: float = 0.0
    """What the ERP has taken off its stock for the order."""
    reserved: float = 0.0


def read_components(export: Export, name: str, rows: list[int]) -> list[Component]:
    """Gives the lines of one order that have a quantity, without those that take nothing from stock."""
    if not export.has_quantities_of_components:
        return []
    # With Track Semi Finished Goods, an operation's output is listed as a component of the next one.
    own_output = {folded(each) for each in export.values(rows, "step_output")}
    lines = []
    for row in _distinct_rows(export, rows):
        if (item := export.value([row], "component")) is None and export.table.peek(row, "required"):
            export.warn("unplanned_component", "component", "a component has no name, and is not planned", name)
        if item is None or folded(item) in own_output:
            continue
        line = _odoo_line(export, name, item, row) if export.erp.is_odoo else _erpnext_line(export, item, row)
        if line and line.required > 0:
            lines.append(line)
        elif line and not export.erp.is_odoo and export.table.peek(row, "required") is None:
            export.warn("unplanned_component", "required", "a component has no quantity, and is not planned", name)
    if not export.erp.is_odoo:
        _share_totals(lines)
    if lines and not export.erp.is_odoo and "consumed" not in export.table.by_field:
        # ERPNext books the components with the pieces that it is told are made.
        share = (export.value(rows, "produced") or 0) / (export.value(rows, "quantity") or math.inf)
        for line in lines:
            line.booked = line.required * min(share, 1)
    return lines


def _distinct_rows(export: Export, rows: list[int]) -> list[int]:
    """Odoo's list of work orders and ERPNext's report view repeat all the order's components for each operation."""
    table, erp = export.table, export.erp
    if erp.lists_steps:
        return [rows[0], *takewhile(lambda row: table.peek(row, "order") is None, rows[1:])]
    if erp.is_odoo or len(rows) < 2 or table.peek(rows[1], "order") is None:
        return rows
    of_steps, of_lines = (export.columns_below(field) for field in (erp.steps, erp.components))
    lines = defaultdict[object, list[int]](list)
    for row in rows:
        lines[tuple(each.cells[row] for each in of_lines)].append(row)
    steps = {tuple(each.cells[row] for each in of_steps) for row in rows}
    repeats = min(map(len, lines.values()))
    # A planner may also have filled the order's ID down a list in which each line stands once.
    if not of_steps or repeats < len(steps):
        return rows
    return sorted(row for alike in lines.values() for row in alike[: len(alike) // repeats])


def _erpnext_line(export: Export, item: str, row: int) -> Component | None:
    def amount(field: str) -> float:
        return max(export.value([row], field) or 0, 0)

    if export.value([row], "is_tracked") is False:
        return None
    # ERPNext counts what went back to the store as transferred, and as consumed too.
    returned = amount("returned")
    issued, booked = (max(amount(field) - returned, 0) for field in ("issued", "consumed"))
    return Component(item, row, amount("required"), export.value([row], "stock_unit"), issued, booked)


def _share_totals(lines: list[Component]) -> None:
    """Where an order has an item on several lines, ERPNext writes the order's totals on each of them."""
    by_item = defaultdict[str, list[Component]](list)
    for line in lines:
        by_item[line.item].append(line)
    for alike in (each for each in by_item.values() if len(each) > 1):
        issued, booked = max(each.issued for each in alike), max(each.booked for each in alike)
        for line in alike:
            most = issued + booked if line is alike[-1] else line.required
            line.issued, line.booked = min(issued, most), min(booked, most)
            issued, booked = issued - line.issued, booked - line.booked


def _odoo_line(export: Export, order: str, item: str, row: int) -> Component | None:
    """Gives the amounts in the unit of the product's stock, as far as the export tells it."""

    def cell(field: str) -> Any:
        return export.value([row], field)

    status = export.erp.labels.meaning("component_status", cell("component_status") or "")
    if status == "cancelled" or not _is_counted(export, row, status):
        return None
    demand, in_stock_unit = cell("required"), cell("required_in_stock_unit")
    own_unit, stock_unit = cell("component_unit"), cell("stock_unit")
    if in_stock_unit is not None:
        factor, own_unit = in_stock_unit / demand if demand else 1, None
    elif (factor := factor_between(own_unit, stock_unit) if own_unit and stock_unit else 1) is None:
        sentence = (
            f"a component is counted in {show(own_unit)} and its stock in {show(stock_unit)}, so it is not planned. "
            "Export its Real Quantity too"
        )
        export.warn("unplanned_component", "component_unit", sentence, order)
        return None
    line = Component(item, row, in_stock_unit or (demand or 0) * factor, stock_unit or own_unit)
    line.reserved = max(cell("reserved") or 0, 0) * factor
    # From Odoo 17 on, one field holds what is reserved until the line is picked, and then what is consumed.
    line.issued = line.reserved if cell("is_picked") else max(cell("issued") or 0, 0) * factor
    line.booked = line.required if status == "finished" else 0.0
    return line


def _is_counted(export: Export, row: int, status: str | None) -> bool:
    """Odoo keeps no stock of a consumable. It shows none on hand, and yet never makes an order wait for it."""
    if "is_tracked" in export.table.by_field:
        return bool(export.value([row], "is_tracked"))
    if kind := export.erp.labels.meaning("product_type", export.value([row], "product_type") or ""):
        return kind == "counted"
    has_none = "on_hand" in export.table.by_field and (export.value([row], "on_hand") or 0) <= 0
    return not has_none or not (status == "reserved" or export.value([row], "reserved"))
