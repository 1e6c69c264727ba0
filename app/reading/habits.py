"""How ERP systems write JSON: numbers in quotes, "" or false for nothing, and durations as on a clock.

Only a value that the schema refuses is looked at, so a regular request means the same and is read no slower.
"""

from __future__ import annotations

import re
from functools import cache
from typing import Any, get_args

from pydantic import ValidationError

from app.schemas.base import Input
from app.schemas.fields import DURATION

_DECIMAL = r"\d{1,30}(?:\.\d{1,30})?"
_NUMBER = re.compile(r"[+-]?(?:\d{1,30}\.?\d{0,30}|\.\d{1,30})(?:[eE][+-]?\d{1,3})?", re.ASCII)
_CLOCK = re.compile(r"(?:(\d{1,9})\.(?=\d\d:\d\d:))?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,30})?))?", re.ASCII)
"""Hours and minutes, perhaps seconds, and days before a point as .NET writes them."""
_ISO = re.compile(
    rf"P(?=.)(?:0+Y)?(?:0+M)?(?:({_DECIMAL})W)?(?:({_DECIMAL})D)?"
    rf"(?:T(?=.)(?:({_DECIMAL})H)?(?:({_DECIMAL})M)?(?:({_DECIMAL})S)?)?",
    re.ASCII,
)
"""Years and months have no fixed length."""
_SECONDS = (7 * 86_400, 86_400, 3600, 60, 1)


def unit_of(time_unit: object) -> int:
    """In seconds, from a field that has not been checked yet."""
    return {"minute": 60, "second": 1}.get(time_unit.strip().lower(), 3600) if isinstance(time_unit, str) else 3600


def is_blank(value: object) -> bool:
    return value is False or (isinstance(value, str) and not value.strip())


def mend(model: type[Input], members: dict[str, Any], error: ValidationError, unit: int) -> None:
    """Rewrite those of the refused members that have a plain meaning."""
    for details in error.errors(include_url=False, include_context=False):
        name, *inner = details["loc"]
        value = details["input"]
        if not isinstance(name, str) or name not in members:
            continue
        if not inner and is_blank(value) and not model.model_fields[name].is_required():
            del members[name]
        elif details["type"] in ("float_type", "int_type") and isinstance(value, str):
            number = _number(value.strip())
            if number is None and is_duration(model, name) and (seconds := _seconds(value.strip())) is not None:
                number = seconds / unit
            if number is not None and inner:
                members[name][inner[0]] = number
            elif number is not None:
                members[name] = number


@cache
def is_duration(model: type[Input], name: str) -> bool:
    field = model.model_fields.get(name)
    marks = (
        [*field.metadata, *(mark for kind in get_args(field.annotation) for mark in get_args(kind))] if field else []
    )
    return DURATION in marks


def _number(text: str) -> int | float | None:
    """A comma is never read, since "1,200" is 1200 in one country and 1.2 in the next."""
    if not _NUMBER.fullmatch(text):
        return None
    return int(text) if text.lstrip("+-").isdigit() else float(text)


def _seconds(text: str) -> float | None:
    if not (match := _CLOCK.fullmatch(text) or _ISO.fullmatch(text.upper().replace(",", "."))):
        return None
    return sum(float(part or 0) * scale for part, scale in zip(match.groups()[::-1], _SECONDS[::-1], strict=False))
