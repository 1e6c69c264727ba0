"""Gives steps their `uses`, from a bill of materials or from a column of the orders or routings themselves.

A use is left with its material as the cell has it, and with its unit. `linking` settles both.
"""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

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
from app.reading.sheets.summary import units_to_begin
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Bad, folded
from app.reading.sheets.words import key_of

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
        if self._by_item:
            self._warn_of_near_misses(self._book.orders)
        found = []
        for order, lot in orders:
            bill, own = self._bill_of(order), list(self._own_lines(order))
            size.count_entries("max_uses", len(bill) + len(own), (bill or own or [(lot.table, 0)])[0][0].grid)
            found.append((order, lot, bill, own))
        self._settle_quantities([(lot, line) for _, lot, bill, own in found for line in (*bill, *own)])
        for order, lot, bill, own in found:
            steps = _Steps(lot, self._book.routes["order"][order.id][0])
            for table, row in bill:
                self._add(lot, steps, self._named_step(steps, table, row), table, row)
            for table, row in own:
                self._add(lot, steps, steps.of_row(table, row), table, row)
            if not bill and not own and any(len(table) and not table.is_request for table in self._bills):
                sentence = "the bill of materials has no line for {}, so no material is needed for that."
                name, field = (order.item, "item") if order.item else (order.id, "order")
                self._remarks.add("no_components", order.table, order.rows[0], field, sentence, name)

    def _warn_of_near_misses(self, orders: list[Order]) -> None:
        """A parent that no order makes may be an ordered item with a slip in its punctuation."""
        ordered = {self._item_key(name) for order in orders for name in (self.item_of(order), order.id) if name}
        keys = set(map(key_of, ordered))
        for item, lines in self._by_item.items():
            if lines and item not in ordered and key_of(item) in keys:
                sentence = "no order makes {}, but one makes an item that is spelt nearly so. Check the spelling."
                self._remarks.add("similar_names", *lines[0], "item", sentence, item)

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
            yield from ((table, row) for row in _rows_with_materials(table, rows))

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

    def _add(self, lot: Entry, steps: _Steps, step: Entry, table: Table, row: int) -> None:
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
            per_unit = _less_issued(per_unit, line, lot["quantity"], steps.waiting[id(step)])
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
    """One order's steps, as the lines of its materials refer to them."""

    def __init__(self, lot: Entry, route: dict[str, Entry]) -> None:
        self._lot, self._route, self.first = lot, route, next(iter(route.values()))

    def find(self, label: str) -> Entry | None:
        """Gives the step that has this number, operation or machine."""
        return self._route.get(step_key(label)) or self._named.get(step_key(folded(label)))

    def of_row(self, table: Table, row: int) -> Entry:
        """Gives the row's step. A row that only adds a material belongs to the step above."""
        if table.across or table.grid is not self.first.table.grid:
            return self.first
        above = bisect_right(self._by_row, row, key=lambda step: step.row)
        return self._by_row[above - 1] if above else self.first

    @cached_property
    def waiting(self) -> dict[int, int]:
        """For each step's `id()`, the units that have yet to begin it."""
        return {id(step): units for step, units in units_to_begin(self._lot)}

    @cached_property
    def _named(self) -> dict[str, Entry]:
        steps = list(self._route.values())[::-1]
        fields = ("machine", "name", "code")
        return {step_key(folded(step[field])): step for field in fields for step in steps if field in step}

    @cached_property
    def _by_row(self) -> list[Entry]:
        return sorted(self._route.values(), key=lambda step: step.row)


def _rows_with_materials(table: Table, rows: list[int]) -> list[int]:
    """A material that each row repeats is the order's, and counts once. So does one that is named with no quantity."""
    cells = {row: tuple(table.peek(row, field) for field in ("component", *_QUANTITIES)) for row in rows}
    named = {row: line for row, line in cells.items() if line[0] is not None}
    if len(named) == len(rows) and len(set(named.values())) == 1:
        return rows[:1]
    counted = {row: line[0] for row, line in named.items() if any(cell is not None for cell in line[1:])}
    bare = {line[0]: row for row, line in reversed(named.items())}
    return sorted((*counted, *(bare[name] for name in bare.keys() - counted.values())))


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


def _less_issued(per_unit: float, line: Entry, quantity: int, waiting: int) -> float:
    """What was issued to the order has left the stock, so the pieces that have yet to begin share only the rest."""
    line.table.findings.note(line.table.place(None, "issued"), "what is issued to an order is not needed again.")
    rest = max(per_unit * quantity - line["issued"].amount, 0)
    return tidy(min(per_unit, rest / waiting)) if waiting else per_unit
