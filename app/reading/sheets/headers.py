"""Matches the names in a header with a table's columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache, lru_cache

from app.reading.sheets.layout import KINDS, MACHINES, ORDERS, ROUTINGS, SETTING_ROWS, Column, Kind
from app.reading.sheets.numbers import unit_named
from app.reading.sheets.other_names import find_column
from app.reading.sheets.texts import folded
from app.reading.sheets.time_headers import RUN_FIELDS, read_time_header
from app.reading.sheets.usual_names import usual_meaning

CHOSEN, OWN, ALIAS, WEAK = range(4)
"""Of two headers that name one field, the lower rank has it."""
USUAL = 10
"""The lowest rank of a name that planners use for a field. Such a match must be borne out by the cells."""

OWN_COLUMN = re.compile(r"(order|step): (.+)", re.IGNORECASE | re.DOTALL)
"""A header that says whose metadata its column is."""

_LONGEST = 200
_BRACKETED = re.compile(r"(.+?) ?[(\[]([^()\[\]]*)[)\]][ *:]*")
_LAST_WORD = re.compile(r"(.+?)(?:[ ,_]+in)?[ ,_/]+([a-z]+)\.?")
_PER_OTHER_TIME = re.compile(r"(/|per) ?(s|sec|min|minute|d|day|week)\b")


@dataclass(frozen=True, slots=True)
class Match:
    column: Column
    rank: int
    unit: str | None = None
    pieces: int = 1
    """How many pieces a unit time is for."""


def key_of(name: str) -> str:
    """The same for "Due date", "DUE_DATE" and "DueDate"."""
    return re.sub(r"[\W_]+", "", folded(name[:_LONGEST]))


def unit_in(header: str) -> str | None:
    return next((unit for _, remark in _splits(header) if (unit := unit_named(remark))), None)


def match(header: str, columns: tuple[Column, ...], is_named: bool = True) -> Match | None:
    return _match(header, names_of(columns, is_named))


def match_all(headers: Sequence[str], kind: Kind, is_named: bool) -> list[Match | None]:
    """`is_named` says whether the sheet or file is named for this kind."""
    if kind.telling:
        return [match_usual(header, kind.columns) for header in headers]
    names = names_of(kind.columns, is_named)
    own = [_match(header, names) for header in headers]
    if kind.name not in (ORDERS.name, ROUTINGS.name, MACHINES.name):
        return own
    columns = {column.field: column for column in kind.columns}
    return [_or_usual(found, header[:_LONGEST], columns) for found, header in zip(own, headers, strict=True)]


def match_usual(header: str, columns: tuple[Column, ...]) -> Match | None:
    """For the columns that list their own usual names."""
    found = None if OWN_COLUMN.fullmatch(header) else find_column(header, columns)
    return found and Match(found[0], USUAL + found[1], unit_in(header) if found[0].content == "duration" else None)


def match_in(header: str, kind: Kind) -> Match | None:
    return match_all([header], kind, True)[0]


def _or_usual(own: Match | None, header: str, columns: dict[str, Column]) -> Match | None:
    """Gives what a planner would mean by the header, unless it is one of our own names and says no more."""
    if own and own.column.field == "rate":
        own = None  # Its remark may say that it is money, or for a shift.
    if (usual := usual_meaning(header)) is None or OWN_COLUMN.fullmatch(header):
        return own
    field = usual.field
    if "id" in columns and field in ("machine", "group"):
        field = "group" if "group" in key_of(header) or "type" in key_of(header) or field == "group" else "id"
    if field not in columns:
        return own
    found = Match(columns[field], USUAL + usual.preference, usual.unit, usual.pieces)
    if own is None or own.column.field == "run_time" or (own.rank == WEAK and field == "rate"):
        return found
    time = read_time_header(header)
    # "Cycle time (min/batch)" is no time for a piece.
    is_corrected = time and time.states_basis and own.column.field in RUN_FIELDS and field in RUN_FIELDS
    return replace(found, rank=own.rank) if is_corrected else own


def nearest(header: str, columns: tuple[Column, ...]) -> Column | None:
    """The column whose name was probably meant."""
    names = names_of(columns, False)
    # Only a unit may be dropped from it. "Machine load" is no slip for "Machine".
    is_bracketed = _BRACKETED.fullmatch(folded(header[:_LONGEST]))
    for text in (header, *(name for name, remark in _splits(header) if is_bracketed or unit_named(remark))):
        if near := get_close_matches(key_of(text), names, 1, 0.8):
            return names[near[0]].column
    return None


def is_known_header(header: str) -> bool:
    return _match(header, _all_names()) is not None or usual_meaning(header[:_LONGEST]) is not None


def is_named_for(name: str, kind: Kind) -> bool:
    return any(word in key_of(name) for word in kind.words.split())


@cache
def names_of(columns: tuple[Column, ...], is_named: bool) -> dict[str, Match]:
    names: dict[str, Match] = {}
    for column in columns:
        aliases, _, weak = column.aliases.partition("|")
        # Name and Id are fields, but many a sheet has one that means something else. So has Start.
        is_common = column.heading and column.field in ("name", "id")
        is_vague = key_of(column.field) in map(key_of, column.vague.split(","))
        for rank, texts in (
            (WEAK, [*weak.split(","), *(column.vague.split(",") if is_named else ())]),
            (ALIAS, aliases.split(",")),
            (WEAK if is_common else OWN, [] if is_vague else [column.field]),
            (OWN, [column.title]),
        ):
            names.update((key, Match(column, rank)) for key in map(key_of, texts) if key)
    return names


@cache
def _all_names() -> dict[str, Match]:
    return names_of((*SETTING_ROWS, *(column for kind in KINDS for column in kind.columns)), False)


@lru_cache(4096)
def _keys(header: str) -> tuple[str, list[tuple[str, str, bool]]]:
    if OWN_COLUMN.fullmatch(header):
        return "", []
    is_bracketed = bool(_BRACKETED.fullmatch(folded(header)))
    return key_of(header), [(key_of(name), remark, is_bracketed) for name, remark in _splits(header)]


def _splits(header: str) -> list[tuple[str, str]]:
    """A name, and what may be its unit."""
    text = folded(header[:_LONGEST])
    found = _BRACKETED.fullmatch(text) or _LAST_WORD.fullmatch(text)
    return [(found[1], found[2])] if found else []


def _match(header: str, names: dict[str, Match]) -> Match | None:
    whole, splits = _keys(header[:_LONGEST])
    if whole in names:
        return names[whole]
    for key, remark, is_bracketed in splits:
        if (found := names.get(key)) is None:
            continue
        if found.column.content == "duration":
            if unit := unit_named(remark):
                return Match(found.column, found.rank, unit)
            # Any other remark, such as "pcs/h", may change what the numbers mean.
            return found if re.fullmatch(r"h?h:mm(:ss)?|date|[dmy./-]{6,10}", remark) else None
        if is_bracketed and not _PER_OTHER_TIME.search(remark):
            return Match(found.column, WEAK)
    return None
