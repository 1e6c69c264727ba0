"""Gives steps their `uses`, from a bill of materials or from a column of the orders or routings themselves.

A use is left with its material as the cell has it, and with its unit. `linking` settles both.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from app.reading.faults import show
from app.reading.sheets.cell_kinds import step_number
from app.reading.sheets.materials.layout import COMPONENTS, OF_ORDERS
from app.reading.sheets.materials.ledger import Ledger
from app.reading.sheets.measures import Measure, Percent
from app.reading.sheets.names import Names
from app.reading.sheets.numbers import tidy
from app.reading.sheets.orders import Book, Order
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.shop import Tables
from app.reading.sheets.sizes import Size
from app.reading.sheets.steps import step_key
from app.reading.sheets.summary import units_to_make
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Bad, folded

_QUANTITIES = ("per_unit", "total", "component_quantity")
_FIELDS = ("component", *_QUANTITIES, "base_quantity", "issued", "scrap", "component_unit")
_LARGEST_PER_PIECE = 20
"""A plain quantity beside an order is taken as that of one piece if it is less than this and than the order's."""
_LARGEST_FRACTION = 0.5
"""A column of scrap whose numbers are all below this holds fractions, as a spreadsheet stores 5% as 0.05."""

Lines = list[tuple[Table, int]]


class Components:
    def __init__(self, book: Book, tables: Tables, ledger: Ledger, remarks: Remarks) -> None:
        self._book, self._ledger, self._remarks = book, ledger, remarks
        self._bills = tables(COMPONENTS)
        self._orders = Names(book.routes["order"])
        self._by_order: dict[str, Lines] = defaultdict(list)
        self._by_item: dict[str, Lines] = defaultdict(list)
        self._is_total: dict[Table, bool] = {}
        self._scrap_scales: dict[Table, float] = {}
        for table in self._bills:
            self._index(table)

    def has_bill(self, item: str) -> bool:
        return self._item_key(item) in self._by_item

    def item_of(self, order: Order) -> str | None:
        """SAP calls what an order makes its Material."""
        if order.item is None and _has_materials(order.table) and "item" not in order.table.by_field:
            name = order.table.peek(order.rows[0], "component")
            return name if isinstance(name, str) and self.has_bill(name) else None
        return order.item

    def add_uses(self, size: Size) -> None:
        """An order's own lines replace those of its item. An order whose ERP lists its components takes no others."""
        lots = {lot["id"]: lot for lot in self._book.lots}
        orders = [(order, lots[order.id]) for order in self._book.orders if order.id in lots]
        orders = [(order, lot) for order, lot in orders if not any("uses" in step for step in lot["route"])]
        found = [(order, lot, self._bill_of(order), list(self._own_lines(order))) for order, lot in orders]
        for _, lot, bill, own in found:
            size.count_entries("max_uses", len(bill) + len(own), lot.table.grid.place())
        self._settle_quantities([(lot, line) for _, lot, bill, own in found for line in (*bill, *own)])
        for order, lot, bill, own in found:
            steps = _Steps(self._book.routes["order"][order.id][0])
            for table, row in bill:
                self._add(lot, self._named_step(steps, table, row), table, row)
            for table, row in own:
                self._add(lot, steps.of_row(table, row), table, row)
            if not bill and not own and any(len(table) and not table.is_request for table in self._bills):
                sentence = "the bill of materials has no line for {}, so no material is needed for that."
                name, field = (order.item, "item") if order.item else (order.id, "order")
                self._remarks.add("no_components", order.table, order.rows[0], field, sentence, name)

    def _index(self, table: Table) -> None:
        """A row that names no parent has that of the row above, or in an indented list the last of a lower level."""
        lines: Lines | None = None
        above: list[tuple[float, str]] = []
        is_indented = "level" in table.by_field and table.by_field.keys().isdisjoint(("item", "order"))
        for row in range(len(table)):
            order, item, component = (table.peek(row, field) for field in ("order", "item", "component"))
            if is_indented and isinstance(component, str):
                item = _parent_by_level(table, row, component, above)
                if item is None:
                    continue
            if bad := next((field for field in ("order", "item") if isinstance(table.peek(row, field), Bad)), None):
                table.report(table.peek(row, bad), row, bad)
                lines = []
            elif order is not None:
                lines = self._by_order[name := self._orders.resolve(order)]
                if name not in self._orders.known and folded(name) not in self._book.left_out:
                    sentence = "the lines of {} are left out, as there is no such order."
                    self._remarks.add("unknown_lot", table, row, "order", sentence, name)
            elif item is not None:
                lines = self._by_item[self._item_key(item)]
            elif lines is None and component is not None:
                field = "order" if "order" in table.by_field else "item"
                table.findings.fault("missing_field", table.place(row, field), f"it is empty. Name the {field}.")
            if component is not None and lines is not None:
                lines.append((table, row))

    def _item_key(self, item: str) -> str:
        key = folded(self._ledger.resolve(item))
        return key.lstrip("0") if key.isdigit() else key

    def _bill_of(self, order: Order) -> Lines:
        """A column of parents may name orders too."""
        if not self._bills:
            return []
        by_item = (self._by_item.get(self._item_key(name)) for name in (self.item_of(order), order.id) if name)
        return self._by_order.get(order.id) or next(filter(None, by_item), [])

    def _own_lines(self, order: Order) -> Iterator[tuple[Table, int]]:
        """Gives the order's and its routing's rows that name a material. One that each row repeats counts once."""
        for table, rows in {order.steps_table: order.step_rows, order.table: order.rows}.items():
            if not _has_materials(table) or (table is order.table and order.item != self.item_of(order)):
                continue
            named = [row for row in rows if table.peek(row, "component") is not None]
            counted = [row for row in named if any(table.peek(row, field) is not None for field in _QUANTITIES)]
            seen = {table.peek(row, "component") for row in counted}
            lines: dict[tuple[object, ...], int] = {}
            for row in (row for row in named if row in counted or table.peek(row, "component") not in seen):
                lines.setdefault(tuple(table.peek(row, field) for field in ("component", *_QUANTITIES)), row)
            is_repeated = len(lines) == 1 and (len(named) == len(rows) or not counted)
            yield from ((table, row) for row in (lines.values() if is_repeated or not counted else counted))
            if counted and not is_repeated:
                yield from ((table, row) for row in lines.values() if row not in counted)

    def _settle_quantities(self, lines: list[tuple[Entry, tuple[Table, int]]]) -> None:
        """A plain "Qty" is for one piece in an item's bill. Beside an order, it may be for all the pieces."""
        pairs: dict[Table, list[tuple[Entry, int, float]]] = defaultdict(list)
        for lot, (table, row) in lines:
            is_plain = isinstance(value := table.peek(row, "component_quantity"), Measure)
            if is_plain and "order" in table.by_field and table.peek(row, "per_unit") is None and _quantity(lot) > 1:
                pairs[table].append((lot, row, value.amount))
        for table, found in pairs.items():
            header = table.by_field["component_quantity"].header
            is_required = any(word in folded(header) for word in ("req", "need", "bedarf", "besoin", "fabbisogno"))
            are_large = 2 * sum(amount >= min(_quantity(lot), _LARGEST_PER_PIECE) for lot, _, amount in found) > len(
                found
            )
            self._is_total[table] = is_total = is_required or are_large
            lot, row, amount = found[0]
            sentence = (
                f"it is taken as for {'the whole order' if is_total else 'one piece'}, so that the {_quantity(lot):,} "
                f"pieces of {show(lot['id'])} take {amount * (1 if is_total else _quantity(lot)):g} of "
                f"{show(str(table.peek(row, 'component')))}. To say which, name the column "
                f'"Quantity per" or "{"Total quantity" if table in self._bills else "Material total"}".'
            )
            table.findings.warn("quantity_assumed", table.place(None, "component_quantity"), sentence, "column")

    def _named_step(self, steps: _Steps, table: Table, row: int) -> Entry:
        if (label := table.entry(row, ("step",)).get("step")) is None:
            return steps.first
        if (step := steps.find(label)) is None:
            sentence = "the route has no step {}, so the material is taken at its first step."
            self._remarks.add("unknown_step", table, row, "step", sentence, label)
        return step or steps.first

    def _add(self, lot: Entry, step: Entry, table: Table, row: int) -> None:
        is_bill = table.kind.name == COMPONENTS.name
        line = table.entry(row, _FIELDS if is_bill else ("component", *_QUANTITIES, "component_unit"))
        if line.is_faulty:
            return
        name, field = line["component"], next((each for each in _QUANTITIES if each in line), "component")
        if field == "component" and not is_bill and self._ledger.resolve(name) not in self._ledger:
            sentence = "no table of stock or purchases has {}, and no quantity is given, so that limits nothing."
            self._remarks.add("no_stock_row", table, row, field, sentence, name)
            return
        if field == "component":
            sentence = 'no quantity is given for {}, so each piece takes 1. Give it under "Quantity per".'
            self._remarks.add("quantity_assumed", table, row, field, sentence, name)
        measure = Measure(1, None) if field == "component" else line[field]
        is_total = field == "total" or (field == "component_quantity" and self._is_total.get(table))
        pieces = _quantity(lot) if is_total else line.get("base_quantity") or 1
        # An ERP's total for an order has the scrap in it.
        factor = (1 if is_total else 1 + self._scrap(line)) / pieces
        per_unit = measure.amount if factor == 1 else tidy(measure.amount * factor)
        if "issued" in line and line["issued"].amount > 0 and isinstance(lot.get("quantity"), int):
            per_unit = _less_issued(per_unit, line, lot, step)
        if per_unit < 0:
            sentence = "a quantity below 0, as of a by-product, is left out, for {}."
            self._remarks.add("negative_use", table, row, field, sentence, name)
        elif per_unit:
            use = Entry(table, row, {"material": "component", "per_unit": field})
            use.update(material=name, per_unit=replace(measure, amount=per_unit), unit=line.get("component_unit"))
            step.setdefault("uses", []).append(use)

    def _scrap(self, line: Entry) -> float:
        if isinstance(scrap := line.get("scrap", 0), Percent) or not scrap:
            return float(scrap)
        if (table := line.table) not in self._scrap_scales:
            largest = max(each for each in table.by_field["scrap"].values if type(each) in (int, float))
            self._scrap_scales[table] = scale = 1 if largest < _LARGEST_FRACTION else 0.01
            if largest < 1:
                sentence = f'{largest:g} is taken as {largest * scale:.1%}. To say which, write it as text, as in "5%".'
                table.findings.warn("scrap_assumed", table.place(None, "scrap"), sentence)
        return float(scrap * self._scrap_scales[table])


class _Steps:
    """One route's steps, as a bill of materials names them: by number, by operation or by machine."""

    def __init__(self, route: dict[str, Entry]) -> None:
        self._route, self.first = route, next(iter(route.values()))
        self._named: dict[str, Entry] = {}

    def find(self, label: str) -> Entry | None:
        if step := self._route.get(step_key(label)):
            return step
        for field in () if self._named else ("code", "name", "machine"):
            for step in self._route.values():
                self._named.setdefault(step_key(folded(step.get(field, ""))), step)
        return self._named.get(step_key(folded(label)))

    def of_row(self, table: Table, row: int) -> Entry:
        """Gives the row's step. A row that only adds a material belongs to the step above."""
        own = (step for step in self._route.values() if step.table.grid is table.grid and step.row <= row)
        return self.first if table.across else max(own, key=lambda step: step.row, default=self.first)


def _has_materials(table: Table) -> bool:
    """An ERP's own column of components is read with its export."""
    return "component" in table.by_field and table.by_field["component"].column in OF_ORDERS


def _quantity(lot: Entry) -> int:
    """A quantity that is faulty or 0 has its own fault or warning."""
    return max(quantity, 1) if isinstance(quantity := lot.get("quantity"), int) else 1


def _parent_by_level(table: Table, row: int, component: str, above: list[tuple[float, str]]) -> str | None:
    """Gives the last item above that has a lower level. SAP writes the levels as .1, ..2 and so on."""
    text = str(table.peek(row, "level") or "0").lstrip(".")
    if (level := step_number(text)) is None or "." in text:
        level = text.count(".") + 1  # An outline, such as 1.2.1.
    while above and above[-1][0] >= level:
        above.pop()
    above.append((level, component))
    return above[-2][1] if len(above) > 1 else None


def _less_issued(per_unit: float, line: Entry, lot: Entry, step: Entry) -> float:
    """What was issued to the order has left the stock, so the pieces that have yet to begin share only the rest."""
    waiting = next(units for each, units in units_to_make(lot) if each is step)
    waiting -= sum(each.get("quantity", 0) for each in step.get("running", ()))
    line.table.findings.note(line.table.place(None, "issued"), "what is issued to an order is not needed again.")
    rest = max(per_unit * lot["quantity"] - line["issued"].amount, 0)
    return tidy(min(per_unit, rest / waiting)) if waiting > 0 else per_unit
