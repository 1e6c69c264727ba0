"""The planner's own columns: a lot's and a step's `metadata`, a column for each key."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from app.schemas.request import ScheduleRequest

_MOST_KEYS = 100
"""Of lots, and of steps. Further keys share one column, as JSON."""


@dataclass(frozen=True, slots=True)
class OwnColumn:
    heading: str
    of: Literal["lot", "step"]
    texts: list[str | None]
    """One for each of the request's lots, or for each step of all its routes."""


def own_columns(request: ScheduleRequest) -> list[OwnColumn]:
    """The lots' first. They are headed by their keys."""
    return [
        *_columns("lot", [lot.metadata for lot in request.lots]),
        *_columns("step", [step.metadata for lot in request.lots for step in lot.route]),
    ]


def headings(columns: Sequence[OwnColumn], taken: Iterable[str]) -> list[str]:
    """A key that would repeat a heading, in any letter case, says whose it is."""
    used, found = {heading.casefold() for heading in taken}, []
    for column in columns:
        heading = column.heading
        while heading.casefold() in used:
            heading = f"{heading} ({column.of})"
        used.add(heading.casefold())
        found.append(heading)
    return found


def _columns(of: Literal["lot", "step"], given: Sequence[Mapping[str, str]]) -> list[OwnColumn]:
    keys = list(dict.fromkeys(key for each in given for key in each))
    columns = [OwnColumn(key, of, [each.get(key) for each in given]) for key in keys[:_MOST_KEYS]]
    if further := set(keys[_MOST_KEYS:]):
        rests = ({key: text for key, text in each.items() if key in further} for each in given)
        texts = [json.dumps(rest, ensure_ascii=False) if rest else None for rest in rests]
        columns.append(OwnColumn("metadata", of, texts))
    return columns
