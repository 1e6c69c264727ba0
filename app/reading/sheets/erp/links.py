"""Makes an order wait for the orders that make its parts."""

from __future__ import annotations

import re
from collections import defaultdict

from app.reading.faults import show
from app.reading.sheets.erp.orders import Export, Order
from app.reading.sheets.tables import Entry
from app.reading.sheets.texts import folded

_BACKORDER = re.compile(r"(.+)-\d{3}")
"""When Odoo splits MO/041, the parts are MO/041-001 and so on, and its children still name MO/041."""
_MOST_LINKS = 200_000
"""Each child is linked to each backorder, so a small file could otherwise take any amount of memory."""
_SHARED_FIELDS = ("sales_order", "production_plan")
"""In ERPNext, an order and those for its sub-assemblies have one of these in common."""


def link_orders(exports: list[Export]) -> None:
    """Call it once the table of assemblies is read, as what the planner says of two orders counts."""
    orders = [order for export in exports for order in export.orders if order.unfinished_steps()]
    for order in orders:
        links = (link for step in order.lot["route"] for link in step.get("after", ()))
        order.stated_suppliers = {folded(link.get("lot", "")) for link in links}
    _link_by_source(exports, orders)
    _link_by_components(orders)


def _link_by_source(exports: list[Export], orders: list[Order]) -> None:
    """Odoo writes the parent's reference into the Source of an order that it makes for a component."""
    named = {folded(order.lot["id"]): [order] for order in orders}
    backorders = defaultdict[str, list[Order]](list)
    for order in orders:
        if found := _BACKORDER.fullmatch(folded(order.lot["id"])):
            backorders[found[1]].append(order)
    named = backorders | named

    def parents(export: Export, rows: list[int]) -> list[Order]:
        names = _references(export.value(rows, "source") or "")
        return [parent for name in names for parent in named.get(name, ())]

    links = 0
    for child in orders:
        found_parents = parents(child.export, child.rows)
        if (links := links + len(found_parents)) > _MOST_LINKS:
            sentence = f"it links orders in more than {_MOST_LINKS:,} ways. Export fewer orders, or ignore the column."
            child.lot.table.findings.fault("limit_exceeded", child.lot.place("source"), sentence, "column")
            return
        for parent in found_parents:
            # An order for the same product is a copy or a remainder, and makes no part.
            if parent is not child and (child.item is None or child.item != parent.item):
                _wait(parent, child, "source")
    for export in exports:
        for name, rows in export.without_steps.items():
            for parent in parents(export, rows)[:1]:
                sentence = f"{show(name)} makes parts for another order, but is left out, so that one does not wait"
                export.warn("child_left_out", "source", sentence, parent.lot["id"])


def _references(source: str) -> list[str]:
    """A source may name several documents, as in "OP/00003 - MO/041,MO/043"."""
    parts = [source, *re.split(r"[,;]| - ", source), *re.split(r"[,;:\s]", source)]
    return [name for name in dict.fromkeys(map(folded, parts)) if name]


def _link_by_components(orders: list[Order]) -> None:
    if not any("component" in order.export.table.by_field for order in orders):
        return
    by_name = {folded(order.lot["id"]): order for order in orders}
    makers = defaultdict[tuple[str, ...], list[Order]](list)
    for order in orders:
        for key in (*_shared(order), ()) if order.item else ():
            makers[folded(order.item or ""), *key].append(order)
    for order in orders:
        stated = [by_name[name] for name in order.stated_suppliers if name in by_name]
        supplied = {folded(each.item or "") for each in (order, *order.waits_for, *stated)}
        for item in dict.fromkeys(map(folded, order.export.values(order.rows, "component"))):
            if item in supplied or (item,) not in makers:
                continue
            related = next((found for key in _shared(order) if (found := makers.get((item, *key)))), [])
            if len(related) == 1:
                _wait(order, related[0], "component")
            elif item not in order.steps_that_take:
                sentence = (
                    "a component is made by another order, but nothing says that it is made for this one, so it is "
                    "taken to be in stock. If it is not, add a column After that names the other order"
                )
                order.warn("unlinked_component", "component", sentence)


def _shared(order: Order) -> list[tuple[str, ...]]:
    return [(path, text) for path in _SHARED_FIELDS if (text := order.text(path))]


def _wait(parent: Order, child: Order, column: str) -> None:
    """Unless the parts are planned as a material, the first step that has work left waits for all of them."""
    if child in parent.waits_for:
        return
    parent.waits_for.add(child)
    if folded(child.lot["id"]) in parent.stated_suppliers:
        return
    if (item := folded(child.item or "")) in parent.steps_that_take:
        parent.awaited_materials.add(item)
        return
    origin = child.lot if column == "source" else parent.lot
    link = Entry(origin.table, origin.row, {"": column, "lot": column})
    link["lot"] = child.lot["id"]
    parent.unfinished_steps()[0].setdefault("after", []).append(link)
    sentence = "an order waits until the orders that make its parts are finished."
    origin.table.findings.note(origin.table.grid.place(None, link.place().column), sentence)
