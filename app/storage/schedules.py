"""A finished plan: as rows that a report can query, and as the document that is served."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
import sqlalchemy as sa

from app.exports.columns import on_the_clock
from app.reporting.money import Costs
from app.reporting.rows import LazyRows, Report
from app.reporting.search import beside
from app.schemas.request import ScheduleRequest
from app.schemas.schedule import Search
from app.storage import requests, tables
from app.storage.bulk import Batch, insert_batches
from app.storage.compression import decompress
from app.storage.database import Database
from app.storage.tables import schedule_documents, schedules
from solver.model.plan import Ints

_BATCH = 5_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MILLISECOND = timedelta(milliseconds=1)
COST_COLUMNS = {
    "earliness": schedules.c.earliness_cost,
    "tardiness": schedules.c.tardiness_cost,
    "setup": schedules.c.setup_cost,
    "transfer": schedules.c.transfer_cost,
    "holding": schedules.c.holding_cost,
    "run": schedules.c.run_cost,
    "total": schedules.c.total_cost,
    "change": schedules.c.change_cost,
    "objective": schedules.c.objective,
}


@dataclass(frozen=True, slots=True)
class _Part:
    """Where one of a report's lists is kept. `columns` are in the order of its tuples."""

    table: sa.Table
    columns: list[str]

    @property
    def instants(self) -> dict[str, int]:
        """Each `*_at` column, and the place in a tuple of the instant that it shows on the clock."""
        twins = {name.removesuffix("_ms") + "_at": place for place, name in enumerate(self.columns)}
        return {name: place for name, place in twins.items() if name in self.table.c}


_PARTS = {
    name: _Part(table, columns.split())
    for name, table, columns in (
        ("sublots", tables.sublots, "lot sublot quantity completion_ms earliness_ms tardiness_ms first_step"),
        (
            "lots",
            tables.lot_results,
            "lot quantity due_ms completion_ms earliness_cost tardiness_cost transfer_cost release_ms due_window_ms "
            "holding_cost metadata",
        ),
        ("closed", tables.closed_spans, "machine start_ms end_ms"),
        ("machines", tables.machine_results, "machine run_time_ms setup_time_ms setups setup_cost utilisation"),
        (
            "operations",
            tables.operations,
            "lot sublot step name machine fixture quantity setup_start_ms setup_time_ms start_ms end_ms "
            "setup_end_ms metadata code load",
        ),
        ("holds", tables.resource_holds, "resource lot sublot step machine during amount start_ms end_ms"),
        ("staff", tables.staff_assignments, "person skill lot sublot step machine during amount start_ms end_ms"),
        ("shortages", tables.material_shortages, "material quantity arrival_ms"),
    )
}


def save(connection: sa.Connection, job_id: str, report: Report, search: Search, document: bytes, size: int) -> None:
    """`document` is gzipped; `size` is the number of operations."""
    summary = schedules.insert().values(
        job_id=job_id,
        **{column.name: getattr(report.costs, name) for name, column in COST_COLUMNS.items()},
        makespan=report.makespan / report.clock.unit,
        makespan_ms=report.makespan,
        operations=size,
        time_unit=report.time_unit,
        time_zone=report.time_zone,
        search=beside(search, report.costs.objective).model_dump_json(exclude_none=True),
        start_at=None if report.start_at is None else _EPOCH + report.start_at * _MILLISECOND,
    )
    schedule_id = connection.execute(summary.returning(schedules.c.id)).scalar_one()
    connection.execute(schedule_documents.insert().values(schedule_id=schedule_id, document=document))
    for name, part in _PARTS.items():
        instants = {} if report.start_at is None else part.instants
        batches = _batches(schedule_id, getattr(report, name), list(instants.values()), report.start_at or 0)
        insert_batches(connection, part.table, ["schedule_id", "position", *part.columns, *instants], batches)


def load_document(connection: sa.Connection, schedule_id: int) -> bytes | None:
    stored = schedule_documents.c
    packed: bytes | None = connection.scalar(sa.select(stored.document).where(stored.schedule_id == schedule_id))
    return packed


def load_report(database: Database, schedule_id: int) -> tuple[Report, Search] | None:
    """The report's lists are read as they are used."""
    with database.read() as connection:
        row = connection.execute(schedules.select().where(schedules.c.id == schedule_id)).first()
        packed = None if row is None else requests.load_packed(connection, row.job_id)
    if row is None or packed is None:
        return None
    report = Report(
        time_unit=row.time_unit,
        time_zone=row.time_zone,
        start_at=None if row.start_at is None else (row.start_at - _EPOCH) // _MILLISECOND,
        makespan=row.makespan_ms,
        costs=Costs(**{name: getattr(row, column.name) for name, column in COST_COLUMNS.items()}),
        request=functools.cache(lambda: ScheduleRequest.model_validate_json(b"".join(decompress(packed)))),
        **{name: LazyRows(functools.partial(_rows, database, part, schedule_id)) for name, part in _PARTS.items()},
    )
    return report, Search.model_validate_json(row.search)


def _batches(schedule_id: int, rows: Iterable[Sequence[Any]], instants: list[int], origin: int) -> Iterator[Batch]:
    rest, position = iter(rows), 1
    while batch := list(itertools.islice(rest, _BATCH)):
        columns = list(zip(*batch, strict=True))
        clocks = on_the_clock([columns[place] for place in instants], lambda times: _in_utc(times + origin))
        yield [[schedule_id] * len(batch), list(range(position, position + len(batch))), *columns, *clocks]
        position += len(batch)


def _in_utc(instants: Ints) -> list[str]:
    texts = np.datetime_as_string(instants.astype("datetime64[ms]"), unit="us").tolist()
    return [text.replace("T", " ") for text in texts]


def _rows(database: Database, part: _Part, schedule_id: int) -> Iterator[Any]:
    """A page at a time, so that no long read holds a transaction open."""
    column = part.table.c
    fields = (sa.cast(column[name], sa.Text) if name == "metadata" else column[name] for name in part.columns)
    query = sa.select(*fields).where(column.schedule_id == schedule_id)
    for first in itertools.count(1, _BATCH):
        page = query.where(column.position.between(first, first + _BATCH - 1)).order_by(column.position)
        with database.read() as connection:
            rows = connection.execute(page).all()
        yield from map(tuple, rows)
        if len(rows) < _BATCH:
            return
