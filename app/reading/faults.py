"""Collects a request's faults, and says where each is in a planner's words."""

from __future__ import annotations

import json
from collections.abc import Collection
from difflib import get_close_matches
from typing import Any
from unicodedata import normalize

from app.errors import Fault, InvalidRequest

Path = tuple[str | int, ...]
Finding = tuple[str, Path, str]
"""A code, a place and a sentence."""

MOST_FAULTS = 1000
_MOST_SUGGESTIONS = 50
_MOST_NAMED = 10
_ITEMS = {
    "lots": "lot",
    "machines": "machine",
    "calendars": "calendar",
    "route": "step",
    "alternatives": "alternative",
    "changeovers": "changeover",
    "downtime": "downtime",
    "overtime": "overtime",
    "resources": "resource",
    "fixtures": "fixture",
    "people": "person",
    "materials": "material",
    "receipts": "receipt",
    "uses": "use",
    "needs": "need",
    "after": "link",
    "running": "running sub-lot",
    "arriving": "arriving sub-lot",
    "shifts": "shift",
    "weights": "weighting",
}


def show(value: object) -> str:
    """A value as its sender wrote it, cut short."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    if isinstance(value, str):
        return json.dumps(value if len(value) <= 60 else f"{value[:60]}...", ensure_ascii=False)
    text = json.dumps(value).removesuffix(".0")
    return text if len(text) <= 30 else f"{text[:30]}..."


def some_of(ids: list[str]) -> str:
    """The first few of them, for a sentence."""
    more = len(ids) - _MOST_NAMED
    return ", ".join(map(show, ids[:_MOST_NAMED])) + f" and {more:,} more" * (more > 0)


class Faults:
    """A value that could not be read is `broken`. Rules keep quiet about it, so that one slip gives one fault."""

    def __init__(self, document: Any, root: Path = ()) -> None:
        self.found: list[Fault] = []
        self._document = document
        self._root = root
        self._broken: set[Path] = set()
        self._above_broken: set[Path] = set()
        self._suggestions = 0

    def under(self, key: str) -> Faults:
        """The same collection, for rules that count their paths from a member of the document."""
        part = Faults(self._document, (*self._root, key))
        part.found, part._broken, part._above_broken = self.found, self._broken, self._above_broken
        return part

    def add(self, code: str, path: Path, sentence: str) -> None:
        if not self.is_broken(path):
            self._record(code, (*self._root, *path), sentence)

    def add_unreadable(self, code: str, path: Path, sentence: str) -> None:
        self._record(code, (*self._root, *path), sentence)
        self.mark_broken(path)

    def mark_broken(self, path: Path) -> None:
        whole = (*self._root, *path)
        self._broken.add(whole)
        self._above_broken.update(whole[:length] for length in range(len(whole)))

    def is_broken(self, path: Path) -> bool:
        whole = (*self._root, *path)
        return bool(self._broken) and any(whole[:length] in self._broken for length in range(len(whole) + 1))

    def is_partly_broken(self, path: Path) -> bool:
        """Whether the value is broken, or anything inside it."""
        return self.is_broken(path) or (*self._root, *path) in self._above_broken

    def nearest(self, word: str, known: Collection[str]) -> str | None:
        """Only for the first few faults, since each look compares the word with thousands of ids."""
        self._suggestions += 1
        if self._suggestions > _MOST_SUGGESTIONS:
            return None
        word, by_folded = _folded(word), {_folded(name): name for name in known}
        same_initial = [name for name in by_folded if name[:1] == word[:1]]
        near = get_close_matches(word, by_folded, 1, 0.6) or get_close_matches(word, same_initial, 1, 0.5)
        return by_folded[near[0]] if near else None

    def raise_any(self) -> None:
        if self.found:
            raise InvalidRequest(self.found)

    def _record(self, code: str, path: Path, sentence: str) -> None:
        if len(self.found) == MOST_FAULTS:
            detail = f"There are more than these {MOST_FAULTS:,} faults. Mend them and send the request again."
            raise InvalidRequest([*self.found, Fault(code="too_many_faults", pointer="", detail=detail)])
        subject = self._subject(path)
        detail = f"{subject[0].upper()}{subject[1:]}: {sentence}" if subject else sentence
        pointer = "".join("/" + str(key)[:500].replace("~", "~0").replace("/", "~1") for key in path)
        self.found.append(Fault(code=code, pointer=_storable(pointer), detail=_storable(detail)))

    def _subject(self, path: Path) -> str:
        """Such as 'lot "WO-17", step 2'. The reader turns objects into models as it goes, so both are met."""
        names, node = [], self._document
        for parent, key in zip((None, *path), path, strict=False):
            node = _member(node, key)
            if isinstance(key, int) and parent in _ITEMS:
                name = _member(node, "id")
                has_name = type(name) in (str, int) and name != ""
                names.append(f"{_ITEMS[str(parent)]} {show(str(name)) if has_name else key + 1}")
        return ", ".join(names)


def _folded(name: str) -> str:
    return normalize("NFKC", name[:40]).strip().casefold()[:40]


def _member(node: Any, key: str | int) -> Any:
    if isinstance(key, int):
        return node[key] if isinstance(node, list) and key < len(node) else None
    return (node if isinstance(node, dict) else getattr(node, "__dict__", {})).get(key)


def _storable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode().replace("\0", "\\u0000")
