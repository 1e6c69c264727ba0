"""The pieces of which JSON documents are written, a batch of records at a time."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby, islice, repeat
from typing import Any

from pydantic_core import to_json

from app.exports.columns import batches
from app.planning.clock import Clock
from app.reporting.rows import Rows

Record = dict[str, Any]

_CHUNK_BYTES = 2**18


def chunks(pieces: Iterable[bytes]) -> Iterator[bytes]:
    chunk = bytearray()
    for piece in pieces:
        chunk += piece
        if len(chunk) >= _CHUNK_BYTES:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)


def opened(record: Record) -> bytes:
    """An object that is not empty, without its closing brace."""
    return to_json(without_gaps(record))[:-1]


def records(rows: Rows, fields: Sequence[str], clock: Clock) -> Iterator[Record]:
    for columns in batches(rows, fields, clock, Clock.timestamps):
        filled = {name: values for name, values in columns.items() if values.count(None) < len(values)}
        if texts := filled.get("metadata"):
            parsed = {text: text and json.loads(text) for text in set(texts)}
            filled["metadata"] = [parsed[text] for text in texts]
        whole = map(dict, map(zip, repeat(list(filled)), zip(*filled.values(), strict=True)))
        yield from map(without_gaps, whole) if any(None in values for values in filled.values()) else whole


def without_gaps(record: Record) -> Record:
    return {name: value for name, value in record.items() if value is not None}


def nested(
    parents: Iterable[Record], name: str, children: Iterable[Record], link: Mapping[str, str]
) -> Iterator[Record]:
    """Each parent with its children, who stand in the order of the parents.

    `link` leads from the fields with which a child names its parent, and which it loses, to the parent's own.
    """
    families = chain(groupby(children, lambda child: [*map(child.pop, link)]), [(None, iter(()))])
    owner, family = next(families)
    for parent in parents:
        has_children = owner == [parent[field] for field in link.values()]
        yield parent | {name: list(family) if has_children else []}
        if has_children:
            owner, family = next(families)


def array(name: str, items: Iterator[Record], at_once: int) -> Iterator[bytes]:
    """A further field of an opened object."""
    yield f',"{name}":['.encode()
    separator = b""
    while batch := list(islice(items, at_once)):
        yield separator + to_json(batch)[1:-1]
        separator = b","
    yield b"]"
