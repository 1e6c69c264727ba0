"""Gives machines their load size, and the steps on them a recipe, a unit size and the length of a load."""

from __future__ import annotations

import math
import re
from typing import Any

from app.reading.faults import show
from app.reading.sheets.measures import Measure, dimension_of, factor_between
from app.reading.sheets.names import Directory, Json, Names, objects
from app.reading.sheets.numbers import tidy
from app.reading.sheets.orders import Book, Order
from app.reading.sheets.remarks import Remarks
from app.reading.sheets.tables import Entry
from app.reading.sheets.time_headers import read_time_header
from app.reading.sheets.words import key_of, vocabulary, words_of

_BATCH_SIZE = re.compile("batchsize|maxbatch")
_CYCLE = vocabulary("cycle, cycletime, ct, zyklus, zykluszeit, ciclo, cyclustijd")


def read_load_sizes(request: Json) -> None:
    """A load size of 0 says that the machine has no loads."""
    remarks = Remarks()
    for machine in (each for each in objects(request, "machines") if isinstance(each, Entry)):
        table = machine.table
        if (size := table.entry(machine.row, ("load_size",)).get("load_size")) is None or not size.amount:
            continue
        column = table.by_field["load_size"]
        is_doubtful = column.preference is not None and _BATCH_SIZE.search(key_of(column.header))
        if not (is_doubtful and machine.get("unlimited")):
            machine["load_size"] = size.amount
        if is_doubtful and "load_size" in machine:
            sentence = (
                "it is taken as the room in one load, so that {} works on that many pieces at once, as a furnace does. "
                'If so, name it "Load size". If not, ignore it.'
            )
            remarks.add("load_size_assumed", table, machine.row, "load_size", sentence, machine.get("id", ""))
    remarks.give()


def read_loads(request: Json, book: Book) -> None:
    """Call it once the request has all its machines."""
    machines = objects(request, "machines")
    if not any(map(_load_size, machines)) and not any(lot.table.is_request for lot in book.lots):
        return
    loads, lots = _Loads(Directory(machines)), {lot["id"]: lot for lot in book.lots}
    for order in (order for order in book.orders if order.id in lots):
        for step in lots[order.id]["route"]:
            loads.read(order, step)
    loads.remarks.give()


class _Loads:
    def __init__(self, machines: Directory) -> None:
        self._machines, self.remarks = machines, Remarks()
        self._recipes = Names()
        self._largest: dict[str, Json | None] = {}

    def read(self, order: Order, step: Entry) -> None:
        choices = [step, *step.get("alternatives", ())]
        on_loads = [(choice, machine) for choice in choices if (machine := self._machine(choice))]
        if not on_loads:
            if step.table.is_request and (size := step.table.entry(step.row, ("unit_size",))):
                step["unit_size"] = size["unit_size"].amount
            return
        if "fixture" not in step and (recipe := _cell(order, step, "recipe")):
            self._recipes.add(recipe := self._recipes.resolve(recipe))
            step["fixture"], step.renamed["fixture"] = recipe, "recipe"
        elif "fixture" not in step and order.item and not order.table.erp:
            sentence = 'only orders of one item share a load. To let others join them, give each a "Recipe".'
            step.table.findings.note(step.table.grid.place(), sentence)
        for choice, machine in on_loads:
            # A machine that is only listed in the step's row, or in the table of alternatives, has the step's cells.
            has_own_row = choice is step or (choice.table.grid is step.table.grid and choice.row != step.row)
            if has_own_row or (choice.row == step.row and not self._machine(step)):
                self._set_unit_size(order, choice, machine)
            if not choice.table.erp and not choice.table.is_request:
                self._set_length(order, step, choice, machine)

    def _machine(self, choice: Json) -> Json | None:
        """Gives the largest of the machines that the step or alternative names, if they all work in loads."""
        if (name := choice.get("machine", "")) not in self._largest:
            members = self._machines.find(name)
            self._largest[name] = max(members, key=_load_size) if members and all(map(_load_size, members)) else None
        return self._largest[name]

    def _set_unit_size(self, order: Order, choice: Entry, machine: Json) -> None:
        unit, field = _unit_of(machine), "unit_size"
        size = _cell(order, choice, field)
        if size is None and dimension_of(unit) == "mass":
            size = _cell(order, choice, field := "unit_weight")
            # Where there is stock, a column such as "kg/pc" has been taken for the material of a piece.
            if size is None and (used := _cell(order, choice, "per_unit")) and dimension_of(used.unit) == "mass":
                size, field = used, "per_unit"
        count = _cell(order, choice, "per_load")
        if size is None and count is None and not choice.table.is_request:
            count = choice.pop("batch_size", None)
        if size is not None:
            factor = factor_between(size.unit, unit) if size.unit and unit else 1
            choice["unit_size"] = size.amount if factor in (1, None) else tidy(size.amount * (factor or 1))
            choice.renamed["unit_size"] = field
            if factor is None:
                sentence = f"it is in {show(size.unit)}, and the load size of {{}} in {show(unit)}. Give both in one."
                self.remarks.add("mixed_units", choice.table, choice.row, field, sentence, machine["id"])
        elif isinstance(count, int | float) and count > 0:
            choice["unit_size"] = tidy(machine["load_size"] / count)
        elif dimension_of(unit) not in (None, "count") and "unit_size" not in choice and isinstance(machine, Entry):
            sentence = (
                f"it is in {show(unit)}, but nothing says how much of that a piece takes, so it counts as 1 for {{}}. "
                'Add a column "Unit size" or "Pieces per load" to the steps.'
            )
            self.remarks.add("unit_size_assumed", machine.table, machine.row, "load_size", sentence, order.id)

    def _set_length(self, order: Order, step: Entry, choice: Entry, machine: Json) -> None:
        """A time that is not said to be for each piece is that of a load."""
        table, field = choice.table, choice.renamed.get("unit_time", "unit_time")
        field = choice.renamed.get(field, field) if field == "total_time" else field
        time = table.peek(choice.row, field)
        if choice.get("fixed_time") or not choice.get("unit_time") or not isinstance(time, int | float):
            return
        header = table.by_field[field].header
        heading, loads = read_time_header(header), 1
        if field == "total_time" and isinstance(order.quantity, int):
            unit_size = choice.get("unit_size") or step.get("unit_size") or 1
            loads = math.ceil(order.quantity / max(min(machine["load_size"] / unit_size + 1e-9, 1e12) // 1, 1)) or 1
        elif field != "run_time" and (_CYCLE.isdisjoint(words_of(header)) or (heading and heading.states_basis)):
            return
        for other in step.get("alternatives", ()) if choice is step else ():
            if "unit_time" in other:
                other.setdefault("fixed_time", 0)
        del choice["unit_time"]
        choice.update({"fixed_time": tidy(time / loads)} | ({} if choice is step else {"unit_time": 0}))
        choice.renamed["fixed_time"] = field
        meaning = "shared equally by the order's loads" if field == "total_time" else "the length of one load"
        sentence = (
            f"on {{}}, which works in loads, it is taken as {meaning}. To say so, give that length under "
            '"Time per load".'
        )
        self.remarks.add("load_time_assumed", table, choice.row, field, sentence, choice["machine"])


def _load_size(machine: Json) -> float:
    size = machine.get("load_size")
    return size if isinstance(size, int | float) and 0 < size < math.inf else 0


def _unit_of(machine: Json) -> str | None:
    size = machine.table.peek(machine.row, "load_size") if isinstance(machine, Entry) else None
    return size.unit if isinstance(size, Measure) else None


def _cell(order: Order, choice: Entry, field: str) -> Any:
    """Gives what the step's own row says, or else what the order's first row says of all its steps."""
    rows = [(choice.table, choice.row)]
    if not order.table.is_request and field in order.table.by_field:
        is_alone = all(order.table.peek(row, field) is None for row in order.rows[1:])
        rows += [(order.table, order.rows[0])] if is_alone else []
    return next((entry[field] for table, row in rows if (entry := table.entry(row, (field,)))), None)
