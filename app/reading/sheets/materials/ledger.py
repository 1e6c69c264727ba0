"""What the tables of stock and purchases say of each item.

They often list a whole warehouse, so only the rows of the items that the orders use are read.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from app.reading.faults import show
from app.reading.sheets.materials.layout import PURCHASES, STOCK
from app.reading.sheets.materials.receipts import later_stock, read_receipt
from app.reading.sheets.materials.units import Units
from app.reading.sheets.names import Json, Names, append, name_of, objects, spellings_of
from app.reading.sheets.numbers import tidy
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.shop import Tables
from app.reading.sheets.status_words import status_of
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Exact
from app.reading.sheets.words import key_of, vocabulary, words_of

_NOT_FOR_USE = vocabulary(
    "quarantine, quarantined, blocked, hold, scrap, scrapped, rejected, rejects, damaged, expired, mrb, gesperrt, "
    "sperrlager, sperrbestand, ausschuss, schrott, quarantaine, bloqué, rebut, cuarentena, bloqueado, quarantena, "
    "bloccato, scarti, geblokkeerd, afkeur"
)


@dataclass(slots=True)
class _Item:
    given: Json | None = None
    """As the shop's JSON has it."""
    stock: list[tuple[Table, int]] = field(default_factory=list)
    purchases: list[tuple[Table, int]] = field(default_factory=list)


class Ledger:
    def __init__(self, request: Json, tables: Tables, remarks: Remarks) -> None:
        self._remarks, self.units = remarks, Units(remarks)
        self._items = {name: _Item(each) for each in objects(request, "materials") if (name := name_of(each))}
        self._names = Names(self._items)
        self._aliases: dict[str, set[str]] = defaultdict(set)
        for name in self._items:
            self._add_aliases(name, name)
        self.has_stock = bool(self._items) or any("on_hand" in each.by_field for each in tables(STOCK) if len(each))
        """Whether an item that is not listed can be taken to have none on hand."""
        for table in tables(STOCK):
            for name, row in self._rows(table, "warehouse"):
                self._items[name].stock.append((table, row))
        for table in tables(PURCHASES):
            for name, row in self._rows(table, "arrival_at"):
                self._items[name].purchases.append((table, row))

    def __iter__(self) -> Iterator[str]:
        """Gives the items in the order of the files."""
        return iter(self._items)

    def __contains__(self, name: str) -> bool:
        return name in self._items

    def resolve(self, name: str) -> str:
        """Gives the listed item that this is the number or the name of; otherwise the name as it is."""
        if (found := self._names.resolve(name)) in self._items or isinstance(name, Exact):
            return found
        for key in spellings_of(name):
            if len(items := self._aliases.get(key, ())) == 1:
                return next(iter(items))
        return name

    def warn_of_near_misses(self, used: set[str]) -> None:
        """An item that no step uses may be a used one with a slip in its punctuation, as "Bar-40" for "Bar 40"."""
        keys = {key_of(name) for name in used}
        for name, item in self._items.items():
            if name not in used and not self.is_kept(name) and key_of(name) in keys:
                sentence = "no order uses {}, but one uses an item that is spelt nearly so. Check the spelling."
                self._remarks.add("similar_names", *(item.stock or item.purchases)[0], "material", sentence, name)

    def is_kept(self, name: str) -> bool:
        """Whether the item stays in the request even if no step uses it."""
        item = self._items[name]
        return item.given is not None or any(table.is_request for table, _ in item.stock)

    def is_in_stock_list(self, name: str) -> bool:
        return name in self._items and bool(self._items[name].stock or self._items[name].given)

    def material(self, name: str) -> Json:
        """Reads a listed item's rows. A table's stock replaces the JSON's, and its purchases add to the JSON's."""
        item = self._items[name]
        material: Json = item.given or Entry(*(item.stock or item.purchases)[0], {"id": "material"})
        material.setdefault("id", name)
        amounts, lead_times, later = [], [], []
        for table, row in item.stock:
            entry = table.entry(row, ("on_hand", "lead_time", "unit", "warehouse", "status"))
            lead_times += [entry["lead_time"]] if "lead_time" in entry else []
            if "on_hand" in entry and self._is_for_use(entry, name):
                amount = self.units.amount(name, entry, "on_hand")
                if receipt := later_stock(entry, amount, name, self._remarks):
                    later.append(receipt)
                else:
                    amounts.append(amount)
        if amounts:
            material["on_hand"] = self._sum(name, amounts, *item.stock[0])
        if item.stock and not self.is_kept(name) and all(each.peek(row, "on_hand") is None for each, row in item.stock):
            sentence = "no stock is given for {}, so none is taken to be on hand."
            self._remarks.add("no_stock_row", *item.stock[0], "on_hand", sentence, name)
        if lead_times:
            material["lead_time"] = max(lead_times)
        on_order = [] if item.purchases else [each for each in item.stock if "on_order" in each[0].by_field]
        lines = (read_receipt(*line, material, self.units, self._remarks) for line in (*on_order, *item.purchases))
        for receipt in (*later, *filter(None, lines)):
            append(material, "receipts", receipt)
        return material

    def _rows(self, table: Table, own_field: str) -> Iterator[tuple[str, int]]:
        """Gives each row's item. A row that names none, but has its own warehouse or date, has the one above."""
        others = [each for each in table.columns("material", "description") if each is not table.by_field["material"]]
        known: dict[str, str] = {}
        name = None
        for row, cell in enumerate(table.by_field["material"].values):
            texts = [text for each in others if isinstance(text := each.values[row], str)]
            if isinstance(cell, str):
                name = known[cell] = known.get(cell) or self._list(cell, table)
            elif cell is not None or texts or name is None or table.peek(row, own_field) is None:
                self._remarks.add("no_item", table, row, "material", "these rows name no item, and are left out: {}.")
                continue
            for text in texts:
                self._add_aliases(text, name)
            yield name, row

    def _list(self, cell: str, table: Table) -> str:
        # Two rows of stock with different numbers are two items, whatever their names.
        name = self._names.resolve(cell) if table.kind.name == STOCK.name else self.resolve(cell)
        if name not in self._items:
            self._items[name] = _Item()
            self._names.add(name)
            self._add_aliases(name, name)
        return name

    def _add_aliases(self, text: str, name: str) -> None:
        for key in spellings_of(text):
            self._aliases[key].add(name)

    def _is_for_use(self, entry: Entry, name: str) -> bool:
        for column in ("status", "warehouse"):
            text = entry.get(column, "")
            if not _NOT_FOR_USE.isdisjoint(words_of(text)) or (column == "status" and status_of(text) == "held"):
                sentence = f"stock that is {'in ' * (column == 'warehouse')}{show(text)} is not counted, for {{}}."
                self._remarks.add("stock_not_counted", entry.table, entry.row, column, sentence, name)
                return False
        return True

    def _sum(self, name: str, amounts: list[float], table: Table, row: int) -> float:
        if len(amounts) > 1 and "warehouse" in table.by_field:
            table.findings.note(table.grid.place(), "the stock of an item in several places is added up.")
        elif len(amounts) > 1:
            sentence = "the stock of {} stands in several rows, which are added up. Delete any row that is a copy."
            self._remarks.add("stock_added_up", table, row, "material", sentence, name)
        total = amounts[0] if len(amounts) == 1 else tidy(sum(amounts))
        if total < 0:
            sentence = "the stock of {} is below 0, and counts as 0."
            self._remarks.add("negative_stock", table, row, "on_hand", sentence, name)
        return max(total, 0)
