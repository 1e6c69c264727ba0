"""The schedule as JSON, in the shape of `app.schemas.schedule.Schedule`."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice
from typing import Any

from pydantic_core import to_json

from app.exports.columns import batches
from app.planning.clock import Clock
from app.reporting.rows import ClosedRow, LotRow, MachineRow, OperationRow, Report, Rows, SublotRow
from app.reporting.search import beside
from app.schemas.schedule import Search

Record = dict[str, Any]

_CHUNK_BYTES = 2**18


def schedule_json(report: Report, *, job_id: str, status: str, search: Search | None) -> Iterator[bytes]:
    chunk = bytearray()
    for piece in _pieces(report, job_id, status, search):
        chunk += piece
        if len(chunk) >= _CHUNK_BYTES:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)


def _pieces(report: Report, job_id: str, status: str, search: Search | None) -> Iterator[bytes]:
    clock = report.clock
    head = {
        "job_id": job_id,
        "status": status,
        "time_unit": clock.time_unit,
        "start_at": clock.timestamp(0),
        "time_zone": None if clock.zero is None else clock.time_zone,
        "makespan": report.makespan / clock.unit,
        "makespan_at": clock.timestamp(report.makespan),
        "costs": report.costs.given(),
    }
    yield to_json(_without_gaps(head))[:-1]
    lots = [_with_costs(lot) for lot in _records(report.lots, LotRow._fields, clock)]
    sublots = _records(report.sublots, SublotRow._fields, clock)
    yield from _array("lots", _nested(lots, "sublots", sublots, "lot"), 1)
    yield from _array("operations", _records(report.operations, OperationRow._fields, clock), 1024)
    machines = list(_records(report.machines, MachineRow._fields, clock))
    closed = _records(report.closed, ClosedRow._fields, clock)
    yield from _array("machines", _nested(machines, "closed", closed, "machine"), 1)
    if search:
        yield b',"search":' + beside(search, report.costs.objective).model_dump_json(exclude_none=True).encode()
    yield b"}"


def _records(rows: Rows, fields: Sequence[str], clock: Clock) -> Iterator[Record]:
    for columns in batches(rows, fields, clock, Clock.timestamps):
        filled = {name: values for name, values in columns.items() if values.count(None) < len(values)}
        if texts := filled.get("metadata"):
            parsed = {text: text and json.loads(text) for text in set(texts)}
            filled["metadata"] = [parsed[text] for text in texts]
        records = (dict(zip(filled, row, strict=True)) for row in zip(*filled.values(), strict=True))
        yield from map(_without_gaps, records) if any(None in values for values in filled.values()) else records


def _without_gaps(record: Record) -> Record:
    return {name: value for name, value in record.items() if value is not None}


def _with_costs(lot: Record) -> Record:
    costs = {name.removesuffix("_cost"): lot.pop(name) for name in list(lot) if name.endswith("_cost")}
    return lot | {"costs": costs}


def _nested(parents: list[Record], name: str, children: Iterable[Record], link: str) -> Iterator[Record]:
    """Each parent with its children, who stand in the order of the parents and name theirs under `link`."""
    families = chain(groupby(children, lambda child: child.pop(link)), [(None, iter(()))])
    owner, family = next(families)
    for parent in parents:
        yield parent | {name: list(family) if parent["id"] == owner else []}
        if parent["id"] == owner:
            owner, family = next(families)


def _array(name: str, records: Iterator[Record], at_once: int) -> Iterator[bytes]:
    yield f',"{name}":['.encode()
    separator = b""
    while batch := list(islice(records, at_once)):
        yield separator + to_json(batch)[1:-1]
        separator = b","
    yield b"]"
