"""A request as the rows of the tables that an import reads."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import islice
from typing import Any

from app.reading.sheets import layout
from app.reading.sheets.layout import SETTING_ROWS, Column, Kind
from app.reading.sheets.materials.layout import COMPONENTS, PURCHASES, STOCK
from app.reading.sheets.names import Json
from app.reading.sheets.people.layout import PEOPLE
from app.reading.sheets.texts import Exact, folded, reads_as_itself
from app.reading.sheets.values import NONE

_MOST_OWN_COLUMNS = 50
_MOST_LISTED = 50
_PLAIN_SKILL = re.compile(r"\w[\w .#-]*")
_PLAIN_KEY = re.compile(r"\w[\w .#-]{0,60}")


class RequestTables:
    """A row holds its values by the columns' fields. What fits no column of it is ignored when it is written."""

    def __init__(self, request: Json) -> None:
        self.rows: dict[str, list[Json]] = defaultdict(list)
        self._confusable = _easily_confused(request)
        lots = request["lots"]
        self._own = {"Order": _own_keys(lots), "Step": _own_keys(step for lot in lots for step in lot["route"])}
        self.own_columns = [
            Column(f"{level}: {key}", "text", f"{level}: {key}") for level, keys in self._own.items() for key in keys
        ]
        self._metadata(request, "", {})
        for column in SETTING_ROWS:
            value: Any = request
            for key in column.field.split("."):
                value = (value or {}).get(key)
            self._add(layout.SETTINGS, {"setting": column, "value": value})
        self._shop(request)
        for lot in lots:
            self._lot(lot)

    def is_plain_name(self, name: str) -> bool:
        """Whether an import takes it for this name and no other."""
        return reads_as_itself(name) and name not in self._confusable

    def _add(self, kind: Kind, row: Json) -> None:
        self.rows[kind.name].append(row)

    def _shop(self, request: Json) -> None:
        for calendar in request.get("calendars", ()):
            owner = {"calendar": calendar["id"]}
            for shift in calendar.get("shifts") or [{}]:
                self._add(layout.SHIFTS, owner | shift)
            for holiday in calendar.get("holidays", ()):
                self._add(layout.HOLIDAYS, owner | {"holiday": holiday})
            self._exceptions(calendar, owner)
        for machine in request["machines"]:
            owner = {"machine": machine["id"]}
            self._add(layout.MACHINES, machine | self._needs(machine, owner))
            self._exceptions(machine, owner)
        for resource in request.get("resources", ()):
            self._add(layout.RESOURCES, resource)
            self._exceptions(resource, {"resource": resource["id"]})
        self.rows[layout.FIXTURES.name] += request.get("fixtures", ())
        for person in request.get("people", ()):
            self._person(person)
        for material in request.get("materials", ()):
            owner = {"material": material["id"]}
            self._add(STOCK, owner | material)
            self.rows[PURCHASES.name] += (owner | each for each in material.get("receipts", ()))

    def _person(self, person: Json) -> None:
        """Skills that cannot stand in one cell get a row each."""
        owner, skills = {"person": person["id"]}, person.get("skills", [])
        is_plain = all(self.is_plain_name(skill) and _PLAIN_SKILL.fullmatch(skill) for skill in skills)
        cells = [", ".join(skills) or None] if is_plain and len(skills) <= _MOST_LISTED else map(Exact, skills)
        for place, cell in enumerate(cells):
            self._add(PEOPLE, owner | {"skills": cell, "calendar": None if place else person.get("calendar")})
        self._exceptions(person, owner)

    def _exceptions(self, item: Json, owner: Json) -> None:
        for kind in (layout.DOWNTIME, layout.OVERTIME, layout.CHANGEOVERS):
            self.rows[kind.name] += (owner | each for each in item.get(kind.name.lower(), ()))

    def _lot(self, lot: Json) -> None:
        head = lot | self._metadata(lot, "Order", {"order": lot["id"]})
        # A plain 0 would leave the order out.
        head["quantity"] = lot["quantity"] or Exact("0")
        for number, step in enumerate(lot["route"], 1):
            owner = {"order": lot["id"], "step": number}
            row = step | {"fixture": None} | head | owner | {"step_fixture": step.get("fixture")}
            row["step_code"] = step.get("code")
            row |= {f"pin.{name}": value for name, value in step.get("pin", {}).items()}
            row |= self._metadata(step, "Step", owner) | self._needs(step, owner)
            row |= {"alternatives": self._list(step.get("alternatives"), "machine")}
            row |= {"after": self._list(step.get("after"), "lot")}
            self._add(layout.ORDERS, row)
            for each in () if row["alternatives"] else step.get("alternatives", ()):
                needs = self._needs(each, owner | {"machine": each["machine"]})
                self._add(layout.ALTERNATIVES, owner | each | needs | {"alternative": each["machine"]})
            for each in () if row["after"] else step.get("after", ()):
                self._add(layout.ASSEMBLIES, owner | each | {"takes_from": each["lot"]})
            for each in step.get("running", ()):
                self._add(layout.RUNNING, owner | each | {"running": each["quantity"]})
            for each in step.get("arriving", ()):
                self._add(layout.ARRIVING, owner | each | {"arriving": each["quantity"]})
            for each in step.get("uses", ()):
                self._add(COMPONENTS, owner | each | {"component": each["material"]})
            head = {}

    def _needs(self, item: Json, owner: Json) -> Json:
        cell = self._list(item.get("needs"), "resource", "during")
        for need in () if cell else item.get("needs", ()):
            self._add(layout.NEEDS, owner | need)
        return {"needs": cell}

    def _list(self, items: list[Json] | None, name: str, remark: str = "") -> str | None:
        """The list in one cell, if it is only names that can stand there."""
        if items is None or not all(item.keys() - {remark} == {name} and self._can_list(item[name]) for item in items):
            return None
        text = ", ".join(item[name] + (f" ({item[remark]})" if remark in item else "") for item in items) or NONE
        return text if reads_as_itself(text) and len(text) < 1000 and not text.startswith("<r>") else None

    def _can_list(self, name: str) -> bool:
        return self.is_plain_name(name) and name.lower() != NONE and not re.search(r"[,;()\n]", name)

    def _metadata(self, item: Json, level: str, owner: Json) -> Json:
        """The cells of its own columns. Other keys go to the table of metadata."""
        cells = {}
        for key, value in item.get("metadata", {}).items():
            if key in self._own.get(level, ()):
                cells[f"{level}: {key}"] = value
            else:
                self._add(layout.METADATA, owner | {"key": key, "value": value})
        return cells


def _own_keys(items: Iterable[Json]) -> dict[str, None]:
    keys = dict.fromkeys(key for item in items for key in item.get("metadata", ()))
    return dict.fromkeys(
        islice((key for key in keys if _PLAIN_KEY.fullmatch(key) and reads_as_itself(key)), _MOST_OWN_COLUMNS)
    )


def _easily_confused(request: Json) -> set[str]:
    """Names that an import would take for another of their kind, from which they differ only in spelling."""
    spellings: dict[tuple[str, str], set[str]] = defaultdict(set)
    steps = [step for lot in request["lots"] for step in lot["route"]]
    people = request.get("people", ())
    changeovers = [each for machine in request["machines"] for each in machine.get("changeovers", ())]
    for kind, items, fields in (
        ("lot", request["lots"], ("id",)),
        ("group", request["machines"], ("group",)),
        ("calendar", request.get("calendars", ()), ("id",)),
        ("material", request.get("materials", ()), ("id",)),
        ("skill", people, ("id",)),
        ("skill", [{"id": skill} for person in people for skill in person.get("skills", ())], ("id",)),
        ("fixture", request.get("fixtures", ()), ("id",)),
        ("fixture", [*request["lots"], *steps, *request["machines"]], ("fixture", "initial_fixture")),
        ("fixture", changeovers, ("from_fixture", "to_fixture")),
    ):
        for name in {item[field] for item in items for field in fields if field in item}:
            spellings[kind, folded(name)].add(name)
    return {name for names in spellings.values() if len(names) > 1 for name in names}
