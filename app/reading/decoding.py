"""From bytes to JSON values."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.errors import BodyTooLarge, Fault, InvalidRequest
from app.limits import Limits

_BLOCK = 2**16
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))


class RepeatedKeys(dict[str, Any]):
    """An object that gave some keys twice. The reader reports them, since it knows where the object stands."""

    repeated: list[str]


def decode(body: bytes, limits: Limits) -> tuple[Any, bool]:
    """The value, and whether it is sure to have no null and no repeated key.

    NaN and infinities come through as floats, to be refused where their place is known.
    """
    if len(body) > limits.max_body_bytes:
        raise BodyTooLarge(limits.max_body_bytes)
    text = _text(body)
    if not text or text.isspace():
        raise _refusal("invalid_json", "The body is empty. Send the request as a JSON object.")
    _check_structure(text.encode(), limits)
    is_plain = "null" not in text

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal is_plain
        if len(members := dict(pairs)) == len(pairs):
            return members
        is_plain, marked = False, RepeatedKeys(members)
        marked.repeated = [key for key, count in Counter(key for key, _ in pairs).items() if count > 1]
        return marked

    try:
        return json.loads(text, object_pairs_hook=as_object, parse_int=_integer), is_plain
    except json.JSONDecodeError as error:
        raise _refusal("invalid_json", _syntax_fault(error)) from None


def _refusal(code: str, detail: str) -> InvalidRequest:
    return InvalidRequest([Fault(code=code, pointer="", detail=detail)])


def _text(body: bytes) -> str:
    encoding = json.detect_encoding(body)
    try:
        return body.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        name = "-".join(encoding.upper().split("-")[:2])
        found = f"byte 0x{error.object[error.start]:02X} in line {line}"
        raise _refusal("invalid_encoding", f"The body is not valid {name}: see {found}. Save it as UTF-8.") from None


def _check_structure(data: bytes, limits: Limits) -> None:
    """Measure the JSON before parsing it, which could take many times its size in memory and overflow the stack."""
    depth = objects = values = 0
    for marks in _structure(data):
        opens, closes = (marks == ord("[")) | (marks == ord("{")), (marks == ord("]")) | (marks == ord("}"))
        depths = np.append(depth, opens.astype(np.int64) - closes).cumsum()
        depth = depths[-1]
        objects += int(opens.sum())
        values += int((marks == ord(",")).sum())
        for found, what, name in (
            (depths.max(), "levels of nesting", "max_json_depth"),
            (objects, "objects and lists", "max_json_objects"),
            (values, "values", "max_json_values"),
        ):
            if found > (limit := getattr(limits, name)):
                raise _refusal("limit_exceeded", f"The body has more than the limit of {limit:,} {what} ({name}).")


def _structure(data: bytes) -> Iterator[NDArray[np.uint8]]:
    """The brackets and commas outside of strings, a block at a time."""
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    in_string = False
    for start in range(0, len(unescaped), _BLOCK):
        marks = np.frombuffer(unescaped[start : start + _BLOCK].translate(None, _NOT_STRUCTURE), np.uint8)
        quoted = np.logical_xor.accumulate(np.append(in_string, marks == ord('"')))
        in_string = quoted[-1]
        yield marks[~quoted[1:]]


def _integer(digits: str) -> int | float:
    """Python refuses thousands of digits with an error that has no place. As a float, they are infinite."""
    return int(digits) if len(digits) < 300 else float(digits)


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[max(error.pos - 200, 0) : error.pos], error.doc[error.pos : error.pos + 200]
    if not rest.strip():
        cause = "it ends too soon. Check that it was sent whole"
    elif (before.rstrip().endswith(",") and rest[0] in "]}") or re.match(r",\s*[]}]", rest):
        cause = "a comma stands before a closing bracket. Remove the comma"
    elif rest.startswith(("//", "/*", "#")):
        cause = "JSON has no comments. Remove it"
    elif rest[0] in "'\u2018\u2019\u201c\u201d":
        cause = 'JSON takes only straight double quotes. Use "'
    elif re.search(r"\d,$", before) and rest[0].isdigit():
        cause = "a number holds a comma. Write 1.5 for one and a half, and 1500 with no separator"
    else:
        reason = error.msg.removesuffix(" at").removesuffix(" starting")
        cause = f"{reason[0].lower()}{reason[1:]}, near {json.dumps(rest[:20])}"
    return f"The body is not valid JSON at line {error.lineno}, column {error.colno}: {cause}."
