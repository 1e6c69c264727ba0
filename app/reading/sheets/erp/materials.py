"""Turns the components of the ERPs' orders into what their steps use, and corrects the stock for work under way."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from app.reading.faults import show
from app.reading.old_clients import LOST, NEWEST
from app.reading.sheets.erp.components import Component, read_components
from app.reading.sheets.erp.list_rows import listed_amounts
from app.reading.sheets.erp.orders import Export, Order
from app.reading.sheets.erp.routes import find_named
from app.reading.sheets.erp.stock import Adjustment, Count, counts_in_export, lacks_wip_warehouse
from app.reading.sheets.measures import factor_between
from app.reading.sheets.names import spellings_of
from app.reading.sheets.numbers import tidy
from app.reading.sheets.summary import units_to_make
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import folded


def warn_of_lost_components(export: Export) -> None:
    for order in export.orders if export.has_quantities_of_components else ():
        if order.unfinished_steps() and any(export.table.peek(row, "component") for row in order.rows):
            sentence = (
                f"a request has materials only with api_version={NEWEST}. So an order waits for the orders that make "
                "its parts, and for no other component"
            )
            order.warn(LOST, "component", sentence)


class Materials:
    """Make it once the orders have their routes. Call `add_uses` once their steps have their running sub-lots."""

    def __init__(self, exports: list[Export], uncounted: set[str]) -> None:
        """`uncounted` has the folded names of the products of which the ERP keeps no stock."""
        self._exports = exports
        self._orders = [order for export in exports for order in export.orders if order.quantity]
        self._lines = {export: dict(_lines_of_open_orders(export)) for export in exports}
        self._adjustments = defaultdict[str, Adjustment](Adjustment)
        self._spell_alike()
        items = {line.item for line in self._all_lines()}
        # A name counts only where there is no code, as two products may have one name.
        left_out = {item for item in items if not uncounted.isdisjoint(spellings_of(item)[:2])}
        left_out |= self._made_in_other_ways()
        for lines in (lines for by_order in self._lines.values() for lines in by_order.values()):
            lines[:] = [line for line in lines if line.item not in left_out]
        self._steps: dict[Component, Entry | None] = {}
        """None for a line that names no operation."""
        self._presumed: list[tuple[Order, Component, float]] = []
        """How much of such a line the first step is taken to have used, although the ERP has no record of that."""
        for order in self._orders:
            self._find_steps(order)

    def add_uses(self, stock_tables: list[Table], has_stock: bool) -> list[Entry]:
        """Gives the corrections of the stock tables, each with a `material`, an `amount` and perhaps a `unit`."""
        uses = [use for order in self._orders for use in self._take(order)]
        used = {use["material"] for use in uses}
        for export in self._exports:
            self._count_orders_left_out(export, used if has_stock or "on_hand" in export.table.by_field else set())
        counts: dict[str, tuple[Export, Count]] = {}
        for export, lines in self._lines.items():
            counts |= {item: (export, count) for item, count in counts_in_export(export, lines).items()}
        for use in (use for use in uses if use["material"] in counts):
            (export, count), adjustment = counts[use["material"]], self._adjustments[use["material"]]
            unseen = 0 if export.erp.is_odoo else max(adjustment.in_wip_warehouse - count.in_wip_warehouse, 0)
            use["on_hand"] = _rounded(count.total + unseen + adjustment.to_books)
        for export, count in (counts[item] for item in counts if item in used and not has_stock):
            count.tell_of_doubts(export)
        for order in self._orders:
            lines_of_order = self._lines_of(order)
            order.has_its_materials = bool(lines_of_order) and all(
                has_stock or line.item in counts or line.item not in used for line in lines_of_order
            )
        self._doubt_presumed_use(counts, listed_amounts(stock_tables) if self._presumed else {})
        return list(self._corrections(uses, stock_tables))

    def _doubt_presumed_use(self, counts: dict[str, tuple[Export, Count]], listed: dict[str, float]) -> None:
        """What an order has used is on the books until it is reported. If it is not there, it may be yet to come."""
        for order, line, used in (each for each in self._presumed if len(each[0].lot["route"]) > 1):
            on_books = next((listed[key] for key in spellings_of(line.item) if key in listed), 0 if listed else None)
            if on_books is None and line.item in counts:
                on_books = counts[line.item][1].total
            if on_books is not None and _rounded(used - on_books) > 0 and order.unfinished_steps():
                sentence = (
                    "a component that names no operation is taken to be used up by the first, but the stock has too "
                    "little of it for that. If a later operation needs it, name that one, or nothing waits for it"
                )
                order.warn("materials_missing", "component", sentence)
            order.has_its_materials &= on_books is not None

    def _lines_of(self, order: Order) -> list[Component]:
        return self._lines[order.export].get(order.lot["id"], [])

    def _all_lines(self) -> Iterator[Component]:
        return (line for by_order in self._lines.values() for lines in by_order.values() for line in lines)

    def _spell_alike(self) -> None:
        """Gives a component the name under which orders make it. One column may have "[W-1] Wheel", another "Wheel"."""
        by_whole, by_part = dict[str, str](), defaultdict[str, list[str]](list)
        for item in dict.fromkeys(order.item for order in self._orders if order.item):
            whole, *parts = spellings_of(item) or [""]
            by_whole.setdefault(whole, item)
            for part in parts:
                by_part[part].append(item)
        names: dict[str, str] = {}
        for line in self._all_lines():
            if (key := folded(line.item)) not in names:
                # Two items with different codes may have one name, so a part is only compared with a whole.
                keys = spellings_of(line.item) or [""]
                same = [by_whole[each] for each in keys if each in by_whole][:1] or by_part.get(keys[0], [])
                names[key] = same[0] if len(same) == 1 else line.item
            line.item = names[key]

    def _made_in_other_ways(self) -> set[str]:
        """A lot makes one item, and one unit of it for each of its own. Any other item would seem to be short."""
        units = {line.item: line.unit for line in self._all_lines()}
        names, left_out = {folded(item): item for item in units}, set()
        for order in (order for order in self._orders if order.unfinished_steps()):
            for text in order.export.values(order.rows, "by_product"):
                if (item := names.get(folded(text))) and item != order.item:
                    sentence = "a by-product is a component too. It is not planned, so nothing waits for it"
                    order.warn("unplanned_component", "by_product", sentence)
                    left_out.add(item)
            if order.item in units and _is_in_another_unit(order, units[order.item]):
                sentence = (
                    "an order counts its item in another unit than the orders that use it. So they wait only if "
                    "Source links them, and the stock of that item is not planned"
                )
                order.warn("unplanned_component", "quantity", sentence)
                left_out.add(order.item)
        return left_out

    def _find_steps(self, order: Order) -> None:
        """Finds each line's step, and tells the order for which parts it needs no link to the order that makes them."""
        if not (lines := self._lines_of(order)):
            return
        route, named = order.lot["route"], defaultdict[str, list[Entry]](list)
        for step in (step for step in route if "name" in step):
            named[folded(step["name"])].append(step)
        unfinished = set(map(id, order.unfinished_steps()))
        has_work_orders = all(order.export.value([line.row], "used_in_work_order") for line in lines)
        for line in lines:
            self._steps[line] = _named_step(order, line, named, has_work_orders)
            step = self._steps[line] or route[0]
            if max(line.issued, line.booked) >= line.required:
                order.steps_that_take.setdefault(folded(line.item), [])
            elif id(step) in unfinished:
                order.steps_that_take.setdefault(folded(line.item), []).append(step)

    def _take(self, order: Order) -> Iterator[Entry]:
        """Gives the order's steps their uses, and records what it has used and made."""
        export, lot, lines = order.export, order.lot, self._lines_of(order)
        if export.has_quantities_of_components and export.values(order.rows, "component"):
            lot["route"][0].setdefault("uses", [])  # Even if it needs nothing more, it takes no bill of materials.
        counts, reaching = {}, order.quantity
        for step, units in units_to_make(lot):
            waiting = max(units - sum(each.get("quantity", 0) for each in step.get("running", ())), 0)
            counts[id(step)] = reaching - waiting, waiting
            reaching -= step.get("scrapped", 0)
        if order.item:
            self._adjustments[order.item].to_books += max(reaching - units - _booked_output(export, order.rows), 0)
        for line in lines:
            step, rate = self._steps[line] or lot["route"][0], line.required / order.quantity
            begun, waiting = counts[id(step)]
            if self._steps[line] is None and _rounded(rate * begun - max(line.issued, line.booked)) > 0:
                self._presumed.append((order, line, rate * begun - line.booked))
            if missing := self._adjustments[line.item].share_out(line, rate * begun, rate * waiting):
                use = Entry(export.table, line.row, {"": "component", "material": "component", "per_unit": "required"})
                use.update({"material": line.item, "per_unit": tidy(missing / waiting)})
                use.update({"unit": line.unit} if line.unit else {})
                step.setdefault("uses", []).append(use)
                yield use

    def _count_orders_left_out(self, export: Export, used: set[str]) -> None:
        """An order that is to be closed has used and made all. So has, for our purpose, one without operations."""
        planned = {order.lot["id"] for order in export.orders}
        for name, lines in self._lines[export].items():
            if name in planned:
                continue
            rows, has_no_steps = export.rows[name], name in export.without_steps
            is_made = has_no_steps or export.statuses[name] == "finished"
            for line in lines:
                self._adjustments[line.item].share_out(line, line.required * is_made, 0)
                self._adjustments[line.item].to_shelf -= has_no_steps * max(
                    line.required - max(line.issued, line.booked), 0
                )
            item = export.value(rows, "item") if is_made else None
            if item is not None:
                made = max((export.value(rows, "quantity") or 0) - _booked_output(export, rows), 0)
                self._adjustments[item].to_books += made
                self._adjustments[item].to_shelf += made * has_no_steps
            if has_no_steps and not used.isdisjoint((item, *(line.item for line in lines))):
                sentence = (
                    "an order without operations is taken to be made at once. Its components are taken off the stock, "
                    "and its item is added"
                )
                export.warn("stock_assumed", "order", sentence, name)

    def _corrections(self, uses: list[Entry], stock_tables: list[Table]) -> Iterator[Entry]:
        lists = [table for table in stock_tables if table.erp]
        lacks_wip = lacks_wip_warehouse(lists, self._orders)
        for item, use in {use["material"]: use for use in reversed(uses)}.items():
            each = self._adjustments[item]
            if amount := _rounded(each.to_books + each.in_wip_warehouse * lacks_wip if lists else each.to_shelf):
                correction = Entry(use.table, use.row, {"amount": "required"})
                correction.update({"material": item, "amount": amount, "unit": use.get("unit")})
                yield correction


def _lines_of_open_orders(export: Export) -> Iterator[tuple[str, list[Component]]]:
    """Odoo's books have nothing yet of an order that is To Close, and a stopped order keeps what it was handed."""
    for name, rows in export.rows.items():
        is_to_close = export.erp.labels.meaning("order_status", export.value(rows, "status") or "") == "closing"
        if is_to_close or export.statuses[name] not in ("finished", "cancelled"):
            yield name, read_components(export, name, rows)


def _named_step(order: Order, line: Component, named: dict[str, list[Entry]], has_work_orders: bool) -> Entry | None:
    export = order.export
    column = next((each for each in ("used_in", "used_in_work_order") if export.value([line.row], each)), None)
    number = export.value([line.row], "used_in_index")
    numbered = next((each.step for each in order.operations if each.number == number), None) if number else None
    if column is None:
        return numbered
    text = export.value([line.row], column)
    if not (found := find_named(text, named)):
        if len(order.lot["route"]) > 1 and numbered is None:
            sentence = f"no step of the order is called {show(text)}, so the component is taken at the first"
            order.warn("unknown_step", column, sentence)
        return numbered
    if column == "used_in_work_order" and has_work_orders and found[0] is order.lot["route"][-1]:
        # Up to version 17, Odoo gives the last work order to each component that has no operation.
        if len(order.lot["route"]) > 1 and "used_in" not in export.table.by_field:
            sentence = (
                "Odoo may name the last work order for a component that is needed earlier, so it is taken at the "
                "first. Export Operation To Consume too"
            )
            order.warn("step_assumed", column, sentence)
        return None
    return next((step for step in found if step is numbered), found[0])


def _booked_output(export: Export, rows: list[int]) -> float:
    """Odoo adds to its stock only when it closes an order."""
    return 0 if export.erp.is_odoo else export.value(rows, "produced") or 0


def _is_in_another_unit(order: Order, unit: str | None) -> bool:
    """Odoo's Total Quantity is the order's quantity in the product's own unit."""
    own, quantities = order.text("product_uom_id"), {order.text(path) for path in ("product_qty", "product_uom_qty")}
    return factor_between(own, unit) != 1 if own and unit else len(quantities - {""}) > 1


def _rounded(amount: float) -> float:
    """A difference of large amounts has noise that `tidy` would keep."""
    return round(amount, 9)
