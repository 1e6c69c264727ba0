"""Joins what the steps use with the stock, the purchases and the orders that make it, into the request's materials."""

from __future__ import annotations

from collections import defaultdict

from app.reading.sheets.materials.components import Components
from app.reading.sheets.materials.layout import COMPONENTS, PURCHASES, STOCK
from app.reading.sheets.materials.ledger import Ledger
from app.reading.sheets.materials.makers import drop_linked_uses, set_makes
from app.reading.sheets.names import Json, Names, append, name_of, objects, steps_of
from app.reading.sheets.numbers import tidy
from app.reading.sheets.orders import Book
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.shop import Tables
from app.reading.sheets.sizes import Size
from app.reading.sheets.summary import units_to_begin, units_to_make
from app.reading.sheets.tables import Entry

_NO_STOCK = (
    "no table gives the stock, so there is taken to be enough of {}. To plan with it, add a table of each Item and "
    "what is On hand."
)
_NO_STOCK_ROW = "the stock has no row for {}, so none is taken to be on hand."
_NO_SUPPLY = (
    "no table of stock or purchases has {}, and no order makes that. So none is taken to be on hand, and the work "
    "waits 30 days for it. If there is always enough, add a row of stock that says so, or delete these lines."
)


def read_materials(request: Json, book: Book, tables: Tables, size: Size) -> None:
    """Call it once the steps of an ERP's export have their `uses`."""
    lists = [*tables(STOCK), *tables(PURCHASES)]
    has_uses = any("uses" in step for lot in book.lots for step in lot["route"])
    if not (lists or has_uses or tables(COMPONENTS) or request.get("materials")):
        return
    remarks = Remarks()
    ledger = Ledger(request, tables, remarks)
    components = Components(book, tables, ledger, remarks)
    components.add_uses(size)
    materials = _Materials(request, book, ledger, remarks)
    items = {order.id: materials.name(item) for order in book.orders if (item := components.item_of(order))}
    drop_linked_uses(book.lots, items)
    materials.build(set_makes(request, book, items, materials.name), size)
    for table in (table for table in lists if len(table) and not table.is_request and not materials.is_used):
        sentence = 'no order needs any material, so it is unused. Add a bill of materials, or a column "Material".'
        table.findings.warn("unused_table", table.grid.place(), sentence)
    remarks.give()


class _Materials:
    def __init__(self, request: Json, book: Book, ledger: Ledger, remarks: Remarks) -> None:
        self._request, self._book, self._ledger, self._remarks = request, book, ledger, remarks
        self._unlisted = Names()
        self._names: dict[str, str] = {}
        self.is_used = False
        for use in (use for lot in book.lots for step in lot["route"] for use in step.get("uses", ())):
            use["material"] = self.name(use["material"])

    def name(self, text: str) -> str:
        """Gives the one name that a material has in the request, however a table spells it."""
        if text not in self._names:
            if (name := self._ledger.resolve(text)) not in self._ledger:
                self._unlisted.add(name := self._unlisted.resolve(name))
            self._names[text] = name
        return self._names[text]

    def build(self, makers: dict[str, list[Json]], size: Size) -> None:
        uses: dict[str, list[Json]] = defaultdict(list)
        for use in (use for step in steps_of(self._request) for use in objects(step, "uses")):
            uses[name_of(use, "material") or ""].append(use)
        self.is_used, ledger = bool(uses), self._ledger
        listed = [name for name in ledger if name in uses or name in makers or ledger.is_kept(name)]
        others = [name for name in (*uses, *(name for name in makers if name not in uses)) if name not in ledger]
        corrections = {self.name(each["material"]): each for each in self._book.exports.stock_corrections}
        unlimited, assumed = set(), {}
        for name in (*listed, *others):
            own = [use for use in uses.get(name, ()) if isinstance(use, Entry)]
            material = ledger.material(name) if name in ledger else _unlisted(name, own, makers)
            if material is None:
                continue  # It is named in the JSON alone, where it is a fault.
            exported = _settle_amounts(name, own, ledger)
            if name in corrections and (ledger.is_in_stock_list(name) or (ledger.has_stock and exported is None)):
                correction = ledger.units.amount(name, corrections[name], "amount")
                material["on_hand"] = max(round(_number(material.get("on_hand")) + correction, 9), 0)
            if exported is not None and not ledger.is_in_stock_list(name):
                material["on_hand"] = exported
            elif own and not ledger.is_in_stock_list(name) and not material.get("on_hand"):
                is_supplied = name in makers or "receipts" in material
                if not (ledger.has_stock or "receipts" in material):
                    assumed[name] = material
                    if name not in makers:
                        unlimited.add(name)
                sentence = _NO_STOCK if name in assumed else _NO_STOCK_ROW if is_supplied else _NO_SUPPLY
                self._warn(own[0], sentence, name, is_made=name in makers)
            if isinstance(material, Entry) and name not in unlimited:
                size.count_entries("max_materials", 1, material.table.grid)
                size.count_entries("max_receipts", len(material.get("receipts", ())), material.table.grid)
                append(self._request, "materials", material)
        ledger.warn_of_near_misses({*uses, *makers})
        self._tidy_uses(unlimited)
        self._cover_shortages({name: each for name, each in assumed.items() if name in makers}, makers)

    def _warn(self, use: Entry, sentence: str, name: str, is_made: bool) -> None:
        if sentence is _NO_STOCK and is_made:
            sentence = "no table gives the stock of {}, so what the open orders do not make is taken to be on hand."
        code = "no_stock" if sentence.startswith("no table gives") else "no_stock_row"
        self._remarks.add(code, use.table, use.row, use.renamed.get("material", "material"), sentence, name)

    def _tidy_uses(self, unlimited: set[str]) -> None:
        """Drops the uses of what limits nothing, and adds up those of one material at one step."""
        for step in (step for lot in self._book.lots for step in lot["route"] if "uses" in step):
            kept: dict[object, Entry] = {}
            for use in (use for use in step.pop("uses") if use["material"] not in unlimited):
                if (first := kept.setdefault(id(use) if use.table.is_request else use["material"], use)) is not use:
                    first["per_unit"] = tidy(first["per_unit"] + use["per_unit"])
            if kept:
                step["uses"] = list(kept.values())

    def _cover_shortages(self, materials: dict[str, Json], makers: dict[str, list[Json]]) -> None:
        """Gives each of these as much on hand as the steps use beyond what the orders make."""
        missing: dict[str, float] = defaultdict(float)
        for lot in (lot for lot in self._book.lots if materials and isinstance(lot.get("quantity"), int)):
            for step, units in units_to_begin(lot):
                for use in step.get("uses", ()):
                    missing[use["material"]] += use["per_unit"] * units
            if lot.get("makes") in makers:
                missing[lot["makes"]] -= list(units_to_make(lot))[-1][1]
        for name, material in materials.items():
            if missing[name] > 0:
                material["on_hand"] = tidy(missing[name])


def _unlisted(name: str, uses: list[Entry], makers: dict[str, list[Json]]) -> Entry | None:
    origin = next((each for each in (*uses, *makers.get(name, ())) if isinstance(each, Entry)), None)
    if origin is None:
        return None
    material = Entry(origin.table, origin.row, {"id": origin.renamed.get("material", "makes")})
    material["id"] = name
    return material


def _settle_amounts(name: str, uses: list[Entry], ledger: Ledger) -> float | None:
    """Brings the uses to the material's unit. Gives the stock that an ERP's export shows beside them, if it does."""
    exported = []
    for use in uses:
        use["per_unit"] = ledger.units.amount(name, use, "per_unit")
        if "on_hand" in use:
            exported.append(max(ledger.units.amount(name, use, "on_hand"), 0))
            del use["on_hand"]
        use.pop("unit", None)
    return max(exported, default=None)


def _number(value: object) -> float:
    return value if isinstance(value, int | float) else 0
