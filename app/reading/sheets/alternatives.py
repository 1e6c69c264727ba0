"""The ways in which a planner writes that several machines can do a step: in one cell, or in a row for each."""

from __future__ import annotations

import re
from collections.abc import Iterable

from app.reading.faults import show
from app.reading.sheets.findings import show_some
from app.reading.sheets.names import Directory, Json, Names, name_of
from app.reading.sheets.tables import Entry
from app.reading.sheets.texts import Exact, folded

_OF_ONE_MACHINE = ("machine", "unit_time", "fixed_time", "batch_size", "setup_time", "needs")
_OR = r"\s(?:or|oder|ou|o|of|lub|eller|nebo)\s"
_LIST = re.compile(rf"[,;|\n]|{_OR}", re.IGNORECASE)
_LIST_OR_SLASH = re.compile(rf"[,;|\n/]|{_OR}", re.IGNORECASE)
_JOINED = re.compile(r"[+&>\u2192]|->|\s(?:and|then|und|et|y)\s", re.IGNORECASE)
_NUMBER_AT_END = re.compile(r"(.*?\D[ #.-]?|)(\d{1,4}[a-z]?|(?<=[ #-])[a-z])", re.IGNORECASE)


def add_alternative(step: Entry, other: Entry) -> None:
    """Makes the row `other` one more machine of the step."""
    choice = Entry(other.table, other.row, dict(other.renamed))
    choice.is_faulty = other.is_faulty
    choice.update((name, other.pop(name)) for name in _OF_ONE_MACHINE if name in other)
    if choice.keys() & {"unit_time", "fixed_time"}:
        # What an alternative leaves out would be the step's.
        choice.update((name, 0) for name in ("unit_time", "fixed_time") if step.get(name) and name not in choice)
    if "setup_time" in step and other.table is step.table:
        choice.setdefault("setup_time", step["setup_time"])
    step.setdefault("alternatives", []).extend([choice, *other.pop("alternatives", ())])
    for name, value in other.items():
        if name == "done":
            step[name] = max(value, step.get(name, 0))
        elif step.setdefault(name, value) != value and name not in ("name", "code"):
            sentence = f"a step has one such value on all its machines, so that of row {step.place().row} is used."
            other.table.findings.warn("conflicting_cells", other.place(name), sentence)


class Machines:
    """The shop's machines, or with no shop those that the sheets name."""

    def __init__(self, shop: Directory, named: Iterable[str]) -> None:
        self._shop = shop
        self._known = (
            shop.names if shop.names.known else Names(each for each in named if not _LIST_OR_SLASH.search(each))
        )
        self._lists: dict[str, list[str]] = {}

    def are_alike(self, first: str, second: str) -> bool:
        """Whether they are of one group, or differ only in their number, as "Lathe 1" and "Lathe 2" do."""
        groups = [{name_of(each, "group") for each in self._shop.find(name)[:1]} - {None} for name in (first, second)]
        return bool(groups[0] & groups[1]) or stem_of(first) == stem_of(second)

    def are_surely_alike(self, first: str, second: str) -> bool:
        """M1 and M2 may be any two machines."""
        stem = stem_of(first)
        is_general = len(stem) <= 2 or stem in ("machine", "station", "maschine", "line")
        is_telling = stem != stem_of(second) or not is_general
        return is_telling and folded(first) != folded(second) and self.are_alike(first, second)

    def split_lists(self, step: Entry) -> None:
        """Gives the step an alternative for each further machine that one of its cells lists."""
        taken: set[str] = set()
        for choice in [step, *step.get("alternatives", ())]:
            if "machine" not in choice or len(names := self._listed(choice)) < 2:
                continue
            choice["machine"] = names[0]
            taken = taken or {folded(each.get("machine", "")) for each in (step, *step.get("alternatives", ()))}
            shared = ("setup_time",) if choice is step else _OF_ONE_MACHINE
            for name in (name for name in names[1:] if folded(name) not in taken):
                taken.add(folded(name))
                other = Entry(choice.table, choice.row, choice.renamed)
                fields: Json = {field: choice[field] for field in shared if field in choice}
                other.update(fields | {"machine": name})
                step.setdefault("alternatives", []).append(other)

    def _listed(self, choice: Entry) -> list[str]:
        text = choice["machine"]
        if isinstance(text, Exact) or choice.table.machine is not None:
            return [text]
        if text not in self._lists:
            self._lists[text] = self._split(text, choice)
        return self._lists[text]

    def _is_known(self, name: str) -> bool:
        return self._known.resolve(name) in self._known.known

    def _split(self, text: str, choice: Entry) -> list[str]:
        if self._shop.find(text):
            return [text]
        findings, place = choice.table.findings, choice.place("machine")
        names = self._parts(text, _LIST_OR_SLASH)
        if len(names) > 1 and not (any(map(self._is_known, names)) or self._are_all_alike(names)):
            # "Wash/Dry" may well be one machine.
            names = self._parts(text, _LIST)
        if len(names) < 2:
            joined = self._parts(text, _JOINED)
            if not self._shop.names.known and ("/" in text or (len(joined) > 1 and any(map(self._is_known, joined)))):
                sentence = (
                    f"{show(text)} is taken as the name of one machine. If any one of several will do, put commas "
                    "between them. If they follow one another, give each a row."
                )
                findings.warn("machines_in_one_cell", place, sentence)
            return [text]
        sentence = f"any one of {show_some(names)} may do this step."
        if self._are_all_alike(names) or re.search(_OR, text):
            findings.note(place, sentence)
        else:
            findings.warn("machines_in_one_cell", place, f"{sentence} If they follow one another, give each a row.")
        return names

    def _are_all_alike(self, names: list[str]) -> bool:
        return all(self.are_alike(names[0], other) for other in names[1:])

    def _parts(self, text: str, separators: re.Pattern[str]) -> list[str]:
        """The 2 of "Lathe 1, 2" is Lathe 2."""
        names: dict[str, str] = {}
        stem = ""
        for name in filter(None, map(str.strip, separators.split(text))):
            if stem and re.fullmatch(r"#?(\d{1,4}[A-Za-z]?|[A-Z])", name) and not self._is_known(name):
                name = stem + name.removeprefix("#")
            elif numbered := _NUMBER_AT_END.fullmatch(name[:200]):
                stem = numbered[1]
            names.setdefault(folded(name), name)
        return list(names.values())


def stem_of(name: str) -> str:
    numbered = _NUMBER_AT_END.fullmatch(name[:200])
    return folded(numbered[1] if numbered else name).strip(" #.-_")
