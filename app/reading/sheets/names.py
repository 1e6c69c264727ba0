"""Makes one name of spellings that differ only in letter case, spacing or Unicode form."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from app.reading.sheets.tables import Entry
from app.reading.sheets.texts import Exact, folded

Json = dict[str, Any]

_CODE_AND_NAME = re.compile(r"\[(.+?)\] ?(.*)", re.DOTALL)


def objects(parent: Json, name: str) -> list[Json]:
    """The objects in a list. A shop in JSON has not been checked yet, and may hold anything."""
    items = parent.get(name)
    return [item for item in items if isinstance(item, dict)] if isinstance(items, list) else []


def name_of(item: Json, field: str = "id") -> str | None:
    name = item.get(field)
    return name if isinstance(name, str) else str(name) if type(name) is int else None


def append(parent: Json, name: str, item: Any) -> None:
    if parent.get(name) is None:
        parent[name] = []
    if isinstance(parent[name], list):
        parent[name].append(item)


def spellings_of(name: str) -> list[str]:
    """Gives an item's keys. Odoo writes an item as "[CODE] Name", and a spreadsheet drops the zeros before a number."""
    found = _CODE_AND_NAME.fullmatch(name)
    keys = map(folded, (name, *found.groups()) if found else (name,))
    return [key.lstrip("0") if key.isdigit() else key for key in keys if key]


class Names:
    def __init__(self, known: Iterable[str | None] = ()) -> None:
        self._spellings: dict[str, list[str]] = defaultdict(list)
        self.known: set[str] = set()
        for name in known:
            if name is not None:
                self.add(name)

    def add(self, name: str) -> None:
        if name not in self.known:
            self.known.add(name)
            self._spellings[folded(name)].append(name)

    def resolve(self, name: str) -> str:
        """The one known name that this is a spelling of; otherwise the name as it is."""
        if name in self.known or isinstance(name, Exact):
            return name
        spellings = self._spellings.get(folded(name), ())
        return spellings[0] if len(spellings) == 1 else name


class Directory:
    """The objects of one list, by their ids and by their groups."""

    def __init__(self, items: list[Json]) -> None:
        self._items: dict[str, list[Json]] = defaultdict(list)
        for item in items:
            for name in {name_of(item), name_of(item, "group")}:
                if name is not None:
                    self._items[name].append(item)
        self.names = Names(self._items)

    def find(self, name: str) -> list[Json]:
        return self._items.get(self.names.resolve(name), [])


def steps_of(request: Json) -> Iterator[Json]:
    return (step for lot in objects(request, "lots") for step in objects(lot, "route"))


def machine_references(request: Json) -> Iterator[Json]:
    """The objects from sheets whose `machine` names one."""
    for step in steps_of(request):
        if isinstance(step, Entry):
            users = (step, *step.get("alternatives", ()), *step.get("running", ()), step.get("pin", {}))
            yield from (user for user in users if "machine" in user)


def respell(request: Json) -> None:
    """Gives each name in a sheet the spelling that it has where it is defined. JSON stays as it is."""
    machines, resources, lots = (objects(request, name) for name in ("machines", "resources", "lots"))
    steps = list(steps_of(request))
    changeovers = [each for machine in machines for each in objects(machine, "changeovers")]
    needers = [*machines, *steps, *(each for step in steps for each in objects(step, "alternatives"))]
    fixtures = [
        *((each, "id") for each in objects(request, "fixtures")),
        *((each, "initial_fixture") for each in machines),
        *((each, side) for each in changeovers for side in ("from_fixture", "to_fixture")),
    ]
    for names, field, users in (
        (Directory(machines).names, "machine", machine_references(request)),
        (Names(map(name_of, objects(request, "calendars"))), "calendar", (*machines, *resources)),
        (Names(map(name_of, resources)), "resource", (need for each in needers for need in objects(each, "needs"))),
        (Names(map(name_of, lots)), "lot", (each for step in steps for each in objects(step, "after"))),
        (Names(name_of(*pair) for pair in fixtures), "fixture", (*lots, *steps)),
    ):
        for user in users:
            if isinstance(user, Entry) and field in user:
                user[field] = names.resolve(user[field])
