"""Finds the orders that make what other orders use."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from graphlib import CycleError, TopologicalSorter

from app.reading.sheets.findings import show_some
from app.reading.sheets.names import Json, name_of, objects, steps_of
from app.reading.sheets.order_cells import agree
from app.reading.sheets.orders import Book
from app.reading.sheets.tables import Entry

_MOST_RINGS = 20
"""Each ring takes a pass over all links. Beyond these, the request's own check refuses the rest."""


def drop_linked_uses(lots: list[Entry], items: dict[str, str]) -> None:
    """A lot that takes its parts from a named order needs none from the stock. `items` has what each order makes."""
    for lot in lots:
        links = (link for step in lot["route"] for link in step.get("after", ()))
        if taken := {items.get(link.get("lot")) for link in links if link.get("per_unit")}:
            for step in (step for step in lot["route"] if "uses" in step):
                step["uses"] = [use for use in step["uses"] if use["material"] not in taken or use.table.is_request]


def set_makes(request: Json, book: Book, items: dict[str, str], name: Callable[[str], str]) -> dict[str, list[Json]]:
    """Gives an order `makes` if a step uses its item, and returns the makers of each material."""
    steps, rows = list(steps_of(request)), {order.id: order.rows for order in book.orders}
    used = {name_of(use, "material") for step in steps for use in objects(step, "uses")}
    taken_from = {name_of(link, "lot") for step in steps for link in objects(step, "after") if link.get("per_unit")}
    inferred = {}
    for lot in book.lots:
        if "makes" in lot.table.by_field:
            agree(lot, rows[lot["id"]], "makes")
        item = items.get(lot["id"])
        if "makes" in lot:
            lot["makes"] = name(lot["makes"])
        elif item is not None and item in used and lot["id"] not in taken_from and lot.get("quantity"):
            lot["makes"], lot.renamed["makes"], inferred[lot["id"]] = item, "item", lot
    if inferred:
        _break_rings(objects(request, "lots"), inferred)
    makers: dict[str, list[Json]] = defaultdict(list)
    for each in objects(request, "lots"):
        if (material := name_of(each, "makes")) is not None:
            makers[material].append(each)
    for table in {lot.table: None for lot in inferred.values() if "makes" in lot}:
        table.findings.note(table.place(None, "item"), "an order for a component adds its pieces to the stock.")
    return dict(makers)


def _break_rings(lots: list[Json], inferred: dict[str, Entry]) -> None:
    """An order that needs its own item, as rework does, is not taken to make it."""
    dropped = [lot for lot in inferred.values() if ("material", lot["makes"]) in _needs(lot)]
    for lot in dropped:
        del lot["makes"]
    for _ in range(_MOST_RINGS):
        ring = (inferred.get(name) for kind, name in _a_ring(lots) if kind == "lot")
        if (found := next((each for each in ring if each and "makes" in each), None)) is None:
            break
        del found["makes"]
        dropped.append(found)
    if dropped:
        sentence = (
            f"{show_some([lot['id'] for lot in dropped])} would need its own item, directly or through other orders. "
            "So what it makes is not added to the stock."
        )
        dropped[0].table.findings.warn("needs_own_item", dropped[0].place("item"), sentence)


def _needs(lot: Json) -> Iterator[tuple[str, str]]:
    for step in objects(lot, "route"):
        yield from (("material", name_of(use, "material") or "") for use in objects(step, "uses"))
        yield from (("lot", name_of(link, "lot") or "") for link in objects(step, "after"))


def _a_ring(lots: list[Json]) -> list[tuple[str, str]]:
    graph = TopologicalSorter[tuple[str, str]]()
    for lot in lots:
        graph.add(node := ("lot", name_of(lot) or ""), *_needs(lot))
        if (material := name_of(lot, "makes")) is not None:
            graph.add(("material", material), node)
    try:
        graph.prepare()
    except CycleError as error:
        return list(error.args[1])
    return []
