"""Brings the rows of the ERPs' lists of stock and purchases to what a planner's own table would hold."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from app.reading.sheets.erp.systems import Erp
from app.reading.sheets.materials.layout import PURCHASES
from app.reading.sheets.measures import Measure
from app.reading.sheets.names import spellings_of
from app.reading.sheets.numbers import tidy
from app.reading.sheets.tables import Sourced, Table
from app.reading.sheets.texts import folded

_OUTSIDE = re.compile(
    r"[^/]*(virtu|partner|partenaire|de socios)[^/]*/.*|[^/]*\btransit|"
    r"(vendors|customers|production|inventory adjustment|lieferanten|kunden|fournisseurs|clients|proveedores|clientes)"
)
"""Odoo books each move between two locations, so it has "stock" at its vendors and customers too."""


def prepare_lists(stock_tables: list[Table], purchases: list[Table]) -> set[str]:
    """Changes those of the tables that come from an ERP. Gives the folded names of the products that have no stock."""
    for table in purchases:
        if table.erp:
            _prepare_purchases(table, table.erp)
    return {folded(name) for table in stock_tables if table.erp for name in _prepare_stock(table, table.erp)}


def listed_amounts(stock_tables: list[Table]) -> dict[str, float]:
    """Gives what the ERPs' lists have of each item, by each of its spellings."""
    amounts = defaultdict[str, float](float)
    for table in (table for table in stock_tables if table.erp):
        for row in range(len(table)):
            names = (name for each in table.columns("material") if isinstance(name := each.values[row], str))
            if isinstance(on_hand := table.peek(row, "on_hand"), Measure):
                for key in {key for name in names for key in spellings_of(name)}:
                    amounts[key] += on_hand.amount
    return amounts


def _prepare_stock(table: Table, erp: Erp) -> list[str]:
    """Leaves out the rows that are no stock. Gives the names of the products of which Odoo keeps none."""
    names, uncounted = table.columns("material"), []
    for row in range(len(table)):
        # A product need not have an Internal Reference.
        names[0].values[row] = next((each.values[row] for each in names if each.values[row] is not None), None)
        if not _is_counted(table, erp, row):
            uncounted += [name for each in names if isinstance(name := each.values[row], str)]
    if erp.is_odoo and "warehouse" in table.by_field and _keep_rows(table, lambda row: _is_inside(table, erp, row)):
        table.findings.note(table.grid.place(), "the stock in virtual locations and at partners is left out.")
    if "voucher" in table.by_field:
        # ERPNext's Stock Ledger has the balance after each move, the oldest first.
        last = {(table.peek(row, "material"), table.peek(row, "warehouse")): row for row in range(len(table))}
        _keep_rows(table, set(last.values()).__contains__)
        sentence = "it is a ledger, so each item's last balance counts. The report Stock Balance is safer."
        table.findings.warn("stock_assumed", table.grid.place(), sentence)
    return uncounted


def _prepare_purchases(table: Table, erp: Erp) -> None:
    """Gives each line its document's status and date, and its quantities in the unit of the stock."""
    of_documents = [each for each in table.sourced if each.column and not erp.label(each.header)[1]]
    if erp.label(table.by_field["material"].header)[1]:
        _fill_down(table, of_documents)
    # Odoo's sections and notes are lines without a product.
    _keep_rows(table, lambda row: table.peek(row, "material") is not None and not table.peek(row, "goes_to_customer"))
    if status := table.by_field.get("status"):
        meanings = {
            text: erp.labels.meaning("purchase_status", text) for text in status.values if isinstance(text, str)
        }
        status.values = [meanings.get(text) or text for text in status.values]
    if "quantity" not in table.by_field and (total := table.by_field.get("in_stock_unit")):
        _take_as_quantity(table, total)
    else:
        for row in range(len(table)):
            _convert(table, row)
    has_status = status is not None and any(status.values)
    missing = ["Status"] * (not has_status) + ["Received Qty"] * ("received" not in table.by_field)
    if missing and len(table):
        sentence = f"each line is taken to be on order in full. Export {' and '.join(missing)} too."
        table.findings.warn("stock_assumed", table.grid.place(), sentence)


def _is_counted(table: Table, erp: Erp, row: int) -> bool:
    if "is_tracked" in table.by_field:
        return bool(table.peek(row, "is_tracked"))
    return erp.labels.meaning("product_type", table.peek(row, "product_type") or "") != "uncounted"


def _is_inside(table: Table, erp: Erp, row: int) -> bool:
    if kind := table.peek(row, "location_type"):
        return erp.labels.meaning("location_type", kind) is not None
    return not (isinstance(name := table.peek(row, "warehouse"), str) and _OUTSIDE.fullmatch(folded(name[:200])))


def _keep_rows(table: Table, is_kept: Callable[[int], bool]) -> bool:
    """Tells whether any row was left out."""
    if len(rows := list(filter(is_kept, range(len(table))))) == len(table):
        return False
    table.numbers = [table.numbers[row] for row in rows]
    for each in table.sourced:
        each.cells = tuple(each.cells[row] for row in rows)
        each.values = each.values and [each.values[row] for row in rows]
    return True


def _fill_down(table: Table, of_documents: list[Sourced]) -> None:
    """A document's own fields stand only beside its first line."""
    for row in range(1, len(table)):
        if all(each.cells[row] == "" for each in of_documents):
            for each in of_documents:
                each.values[row] = each.values[row - 1]


def _take_as_quantity(table: Table, total: Sourced) -> None:
    total.column = next(column for column in PURCHASES.columns if column.field == "quantity")
    total.values = [Measure(value, None) if isinstance(value, int | float) else value for value in total.values]
    table.by_field["quantity"] = total
    table.by_field.pop("unit", None)


def _convert(table: Table, row: int) -> None:
    """A line counts in the supplier's unit, such as boxes."""
    quantity, factor, total = (table.peek(row, field) for field in ("quantity", "conversion_factor", "in_stock_unit"))
    if isinstance(total, int | float) and isinstance(quantity, Measure) and total > 0 and quantity.amount > 0:
        factor = total / quantity.amount
    if not isinstance(factor, int | float) or factor <= 0 or factor == 1:
        return
    for column in table.columns("quantity", "received", "open"):
        if isinstance(value := column.values[row], Measure):
            column.values[row] = replace(value, amount=tidy(value.amount * factor))
    if unit := table.by_field.get("unit"):
        unit.values[row] = table.peek(row, "stock_unit")
