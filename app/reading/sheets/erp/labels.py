"""What an ERP calls its fields and their values, in each version and language. The words are in the TOML files."""

from __future__ import annotations

import tomllib
from collections.abc import Sequence
from functools import cached_property
from importlib.resources import files
from typing import Any

from app.reading.sheets.words import key_of

_LEADS_TO = {
    "operations": "step",
    "required_items": "component",
    "workorder_ids": "step",
    "blocked_by_workorder_ids": "step",
    "needed_by_workorder_ids": "step",
    "next_work_order_id": "step",
    "production_id": "order",
    "workcenter_id": "work_center",
    "alternative_workcenter_ids": "work_center",
    "capacity_ids": "product_capacity",
    "operation_id": "operation",
    "blocked_by_operation_ids": "operation",
    "move_raw_ids": "component",
    "move_byproduct_ids": "component",
    "move_finished_ids": "component",
    "workorder_id": "step",
    "product_id": "product",
}
"""For a field that refers to other records, the section that has those records' fields."""


class Labels:
    def __init__(self, file: str) -> None:
        self._file = file

    def path(self, labels: Sequence[str]) -> str | None:
        """Gives the technical names that lead from an order to a field, such as workorder_ids/workcenter_id/name.

        A field of a record that no section describes, such as a product's weight or a user's name, is written as `*`.
        """
        names, section = [], "order"
        for label in labels:
            name = self._fields[section].get(key_of(label), "*" if section in ("any", "product") else None)
            if name is None:
                return None
            names.append(name)
            section = _LEADS_TO.get(name, "any")
        return "/".join(names)

    def meaning(self, kind: str, text: str) -> str | None:
        """Gives our word for a status or the like: "finished" for an order_status of "Erledigt"."""
        return self._values.get(kind, {}).get(key_of(text))

    @cached_property
    def _sections(self) -> dict[str, Any]:
        return tomllib.loads(files(__package__).joinpath(self._file).read_text("utf-8"))

    @cached_property
    def _fields(self) -> dict[str, dict[str, str]]:
        sections = {name: section for name, section in self._sections.items() if name != "values"}
        own = {name: _by_label(each) | {key_of(field): field for field in each} for name, each in sections.items()}
        return {name: own["any"] | own.get(name, {}) for name in ("any", "order", *_LEADS_TO.values())}

    @cached_property
    def _values(self) -> dict[str, dict[str, str]]:
        return {kind: _by_label(section) for kind, section in self._sections["values"].items()}


def _by_label(section: dict[str, str]) -> dict[str, str]:
    """Where two entries have one label, as they may in different languages, the first has it."""
    return {key: name for name, labels in reversed(section.items()) for key in map(key_of, labels.split("|")) if key}
