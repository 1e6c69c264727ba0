"""The schedule as JSON, in the shape of `app.schemas.schedule.Schedule`."""

from __future__ import annotations

from collections.abc import Iterator
from operator import itemgetter

from app.exports.records import Record, array, chunks, nested, opened, records
from app.reporting.rows import ClosedRow, LotRow, MachineRow, OperationRow, Report, ShortageRow, StaffRow, SublotRow
from app.reporting.search import beside
from app.schemas.schedule import Search

_OPERATION = ("lot", "sublot", "step")
_STAFF = (*_OPERATION, "person", "skill", "during", "start", "end")


def schedule_json(report: Report, *, job_id: str, status: str, search: Search | None) -> Iterator[bytes]:
    return chunks(_pieces(report, job_id, status, search))


def _pieces(report: Report, job_id: str, status: str, search: Search | None) -> Iterator[bytes]:
    clock, request = report.clock, report.request()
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
    yield opened(head)
    if request.materials is not None:
        yield from array("shortages", records(report.shortages, ShortageRow._fields, clock), 1024)
    lots = [_with_costs(lot) for lot in records(report.lots, LotRow._fields, clock)]
    sublots = records(report.sublots, SublotRow._fields, clock)
    yield from array("lots", nested(lots, "sublots", sublots, {"lot": "id"}), 1)
    operations = records(report.operations, OperationRow._fields, clock)
    yield from array("operations", operations if request.people is None else _with_staff(operations, report), 1024)
    machines = list(records(report.machines, MachineRow._fields, clock))
    closed = records(report.closed, ClosedRow._fields, clock)
    yield from array("machines", nested(machines, "closed", closed, {"machine": "id"}), 1)
    if search:
        yield b',"search":' + beside(search, report.costs.objective).model_dump_json(exclude_none=True).encode()
    yield b"}"


def _with_staff(operations: Iterator[Record], report: Report) -> Iterator[Record]:
    published = map(itemgetter(*map(StaffRow._fields.index, _STAFF)), report.staff)
    return nested(operations, "staff", records(published, _STAFF, report.clock), {name: name for name in _OPERATION})


def _with_costs(lot: Record) -> Record:
    costs = {name.removesuffix("_cost"): lot.pop(name) for name in list(lot) if name.endswith("_cost")}
    return lot | {"costs": costs}
