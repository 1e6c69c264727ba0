"""Follows a pointer into the request back to a cell."""

from __future__ import annotations

from typing import Any

from app.errors import Fault
from app.reading.sheets.findings import Place
from app.reading.sheets.names import Json
from app.reading.sheets.options import Options
from app.reading.sheets.tables import Entry

_OPTION_FOR = {"start_at_required": "start_at", "time_zone_required": "time_zone"}


class Origins:
    def __init__(self, request: Json, json_name: str | None, settings: dict[str, Entry], options: Options) -> None:
        self._request, self._json_name, self._settings, self._options = request, json_name, settings, options

    def of(self, fault: Fault) -> tuple[Place, str | None, bool]:
        """The place, the option that it concerns, and whether a cell of that row could not be read."""
        keys = [key.replace("~1", "/").replace("~0", "~") for key in fault.pointer.split("/")[1:]]
        if fault.code in _OPTION_FOR:
            return Place(), _OPTION_FOR[fault.code], True
        if keys in (["start_at"], ["time_zone"]) and getattr(self._options, keys[0]):
            return Place(), keys[0], False
        if row := self._settings.get(fault.pointer):
            return row.place("value"), None, False
        node: Any = self._request
        place, is_faulty = Place(self._json_name if keys and keys[0] in node else None), keys == ["machines"]
        for key in (*keys, ""):
            if isinstance(node, Entry):
                place, is_faulty = node.place(key), node.is_faulty
            if isinstance(node, list):
                node = node[int(key)] if key.isdigit() and int(key) < len(node) else None
            else:
                node = node.get(key) if isinstance(node, dict) else None
        return place, None, is_faulty
