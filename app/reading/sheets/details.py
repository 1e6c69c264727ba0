"""The tables that add to a step: alternatives, needs, assemblies, running and arriving work, and metadata."""

from __future__ import annotations

from collections import defaultdict
from itertools import islice

from app.reading.faults import show
from app.reading.sheets import layout
from app.reading.sheets.names import Directory, Json, Names, append, objects
from app.reading.sheets.orders import Book
from app.reading.sheets.shop import Tables, find
from app.reading.sheets.sizes import Size
from app.reading.sheets.steps import step_key, unfold
from app.reading.sheets.tables import Entry
from app.reading.sheets.texts import folded


class Details:
    def __init__(self, request: Json, book: Book, tables: Tables) -> None:
        self._request, self._book, self._tables = request, book, tables
        self._names = {field: Names(routes) for field, routes in book.routes.items()}
        self._by_name: dict[str, list[Json]] = defaultdict(list)

    def read_steps(self) -> None:
        for kind, name, renamed in (
            (layout.ALTERNATIVES, "alternatives", {"machine": "alternative"}),
            (layout.ASSEMBLIES, "after", {"lot": "takes_from"}),
            (layout.RUNNING, "running", {"quantity": "running"}),
            (layout.ARRIVING, "arriving", {"quantity": "arriving"}),
        ):
            for table in self._tables(kind):
                for entry in table.entries(**renamed):
                    for step in self._steps(unfold(entry)):
                        append(step, name, entry)

    def read_needs(self, size: Size) -> None:
        """Call it once all machines are there. Beside a step, the machine names one of its alternatives."""
        machines = Directory(objects(self._request, "machines"))
        for entry in (entry for table in self._tables(layout.NEEDS) for entry in table.entries()):
            if "machine" in entry and not entry.keys() & {"order", "item", "step"}:
                needers = find(entry, "machine", machines)
            elif "skill" in entry and "step" in entry and not entry.keys() & {"order", "item", "machine"}:
                needers = self._operations(entry)
                size.count_entries("max_json_objects", len(needers), entry.table.grid)
            else:
                machine = entry.pop("machine", None)
                needers = [each for step in self._steps(entry) for each in _choice(step, machine, entry)]
            # The orders of one item share their alternatives.
            for needer in {id(needer): needer for needer in needers}.values():
                append(needer, "needs", entry)

    def read_metadata(self) -> None:
        lots = {lot["id"]: lot for lot in self._book.lots}
        for entry in (entry for table in self._tables(layout.METADATA) for entry in table.entries()):
            owners: list[Json] = [self._request]
            if "step" in entry:
                owners = list(self._steps(entry))
            elif "order" in entry:
                name = self._names["order"].resolve(entry["order"])
                owners = [lots[name]] if self._routes(entry) else []
            for owner in owners:
                if not isinstance(owner.get("metadata"), dict):
                    owner["metadata"] = {}
                owner["metadata"][entry.get("key", "")] = entry.get("value", "")

    def _operations(self, entry: Entry) -> list[Json]:
        """Gives the steps of all orders that have the operation's name, which is taken out of the entry."""
        if not self._by_name:
            for step in (step for lot in self._book.lots for step in lot["route"]):
                self._by_name[folded(step.get("name", ""))].append(step)
        if not (steps := self._by_name.get(folded(name := entry.pop("step")), [])):
            sentence = f"no order has an operation {show(name)}, so the row is unused."
            entry.table.findings.warn("unknown_step", entry.place("step"), sentence)
        return steps

    def _routes(self, entry: Entry) -> list[dict[str, Entry]]:
        order, item = entry.pop("order", None), entry.pop("item", None)
        field, name = ("order", order) if order is not None or item is None else ("item", item)
        routes = None if name is None else self._book.routes[field].get(self._names[field].resolve(name))
        if name is None and not entry.is_faulty:
            entry.table.findings.fault("missing_field", entry.place("order"), "it is empty. Name the order.")
        elif name is not None and routes is None and folded(name) not in self._book.left_out:
            sentence = (
                f"{show(name)} is not among the {'orders' if field == 'order' else 'routings'}. Correct the name."
            )
            entry.table.findings.fault(
                "unknown_lot" if field == "order" else "unknown_item", entry.place(field), sentence
            )
        return routes or []

    def _steps(self, entry: Entry) -> list[Entry]:
        """Those that the entry names, by number or by a name that only one has. The naming is taken out of it."""
        label = entry.pop("step", "")
        if not (routes := self._routes(entry)):
            return []
        # The routes of one item are alike.
        if (key := step_key(label)) not in routes[0]:
            named = [key for key, step in routes[0].items() if folded(step.get("name", "\0")) == folded(label)]
            if len(named) != 1:
                known = ", ".join(islice(routes[0], 20))
                sentence = f"{show(label)} is not one step of that route. Its steps are {known}."
                entry.table.findings.fault("unknown_step", entry.place("step"), sentence)
                return []
            key = named[0]
        return [route[key] for route in routes]


def _choice(step: Entry, machine: str | None, entry: Entry) -> list[Json]:
    if machine is None:
        return [step]
    choices = [*step.get("alternatives", ()), step]
    name = Names(choice.get("machine") for choice in choices).resolve(machine)
    if not (found := [choice for choice in choices if choice.get("machine") == name]):
        sentence = f"{show(machine)} is not a machine of that step. Correct it, or leave it empty."
        entry.table.findings.fault("unknown_machine", entry.place("machine"), sentence)
    return found[:1]
