"""Renders what is not stored ready-made: a partial plan, lanes, work lists and files. It may run in another process."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Literal

from app.exports import schedule_csv, schedule_json, write_xlsx
from app.exports.lanes import lanes_json
from app.exports.work_lists import work_lists_json
from app.jobs.errors import NotFound, no_such
from app.jobs.finish import load_translation
from app.limits import Limits
from app.reading.faults import show
from app.reporting.floor import Floor
from app.reporting.report import build_report
from app.reporting.rows import Report
from app.reporting.work_lists import work_lists as lists_of
from app.schemas.base import JobStatus
from app.schemas.schedule import Search
from app.storage import drafts, schedules
from app.storage.compression import compress
from app.storage.database import Database

Format = Literal["csv", "xlsx"]


def partial_schedule(database: Database, job_id: str, status: JobStatus, limits: Limits) -> bytes | None:
    """Gzipped JSON, as all bytes here are; None if the job has ended meanwhile."""
    if (drafted := _drafted(database, job_id, limits)) is None:
        return None
    report, search = drafted
    search = search.model_copy(update={"stop_reason": None, "lower_bound": None})
    return compress(schedule_json(report, job_id=job_id, status=status, search=search))


def partial_lanes(database: Database, job_id: str, limits: Limits) -> bytes | None:
    drafted = _drafted(database, job_id, limits)
    return None if drafted is None else compress(lanes_json(drafted[0], job_id))


def lanes(database: Database, schedule_id: int, job_id: str) -> bytes:
    with _stored(database, schedule_id) as (report, _):
        return compress(lanes_json(report, job_id))


def work_lists(database: Database, schedule_id: int, job_id: str, wanted: Mapping[str, str]) -> bytes:
    """`wanted` has the id of a machine, of a resource or of a person, by kind. If it is empty, all are wanted."""
    with _stored(database, schedule_id) as (report, _):
        floor = Floor(report)
        lists = [work for work in lists_of(floor) if not wanted or wanted.get(work.kind) == work.id]
        for kind, name in wanted.items():
            if not any(work.kind == kind for work in lists):
                raise NotFound(f"The job's request has no {kind} {show(name)}.")
        return compress(work_lists_json(floor, lists, job_id))


def export(database: Database, schedule_id: int, job_id: str, name: str | None, kind: Format, path: str) -> None:
    with open(path, "wb") as file, _stored(database, schedule_id) as (report, search):
        if kind == "csv":
            file.writelines(schedule_csv(report))
        else:
            write_xlsx(report, file, job_id=job_id, name=name, search=search)


def _drafted(database: Database, job_id: str, limits: Limits) -> tuple[Report, Search] | None:
    with database.read() as connection:
        draft = drafts.load(connection, job_id)
    if draft is None or (translation := load_translation(database, job_id, limits)) is None:
        return None
    return build_report(translation, draft.plan), draft.search


@contextmanager
def _stored(database: Database, schedule_id: int) -> Iterator[tuple[Report, Search]]:
    if (stored := schedules.load_report(database, schedule_id)) is None:
        raise no_such("job")
    try:
        yield stored
    finally:
        # A job that was deleted on the way would leave an answer that looks whole, and is not.
        if schedules.load_report(database, schedule_id) is None:
            raise no_such("job")
