"""Reading jobs."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Any

import sqlalchemy as sa

from app.jobs import labels
from app.jobs.errors import NoSchedule, no_such
from app.schemas.base import JobStatus
from app.schemas.job import Job, JobError, JobList, JobProgress
from app.schemas.schedule import Costs
from app.storage.schedules import COST_COLUMNS
from app.storage.tables import drafts, job_labels, jobs, schedules

Record = sa.Row[Any]
"""A row of `RECORDS`."""

OPEN = (JobStatus.QUEUED.value, JobStatus.RUNNING.value)
UNFINISHED = jobs.c.status.in_(OPEN)
RECORDS = sa.select(
    jobs,
    schedules.c.id.label("schedule_id"),
    schedules.c.makespan,
    schedules.c.operations,
    *COST_COLUMNS.values(),
    drafts.c.revision.label("draft_revision"),
    drafts.c.operations.label("draft_operations"),
).select_from(jobs.outerjoin(schedules).outerjoin(drafts, drafts.c.job_id == jobs.c.id))
# Built once: clients poll it, and building a statement costs more than running this one.
_ONE = RECORDS.where(jobs.c.id == sa.bindparam("job_id"), jobs.c.client == sa.bindparam("client"))
# Other text, which may hold a NUL, never reaches the database.
_is_id = re.compile(r"[0-9a-f-]{36}").fullmatch


def owned(table: sa.Table, client: str, identifier: str) -> sa.ColumnElement[bool]:
    """A condition on jobs or studies."""
    return (table.c.id == identifier) & (table.c.client == client) if _is_id(identifier) else sa.false()


def find(connection: sa.Connection, client: str, job_id: str) -> Record:
    record = connection.execute(_ONE, {"job_id": job_id, "client": client}).first() if _is_id(job_id) else None
    if record is None:
        raise no_such("job")
    return record


def schedule_id(job: Record, subject: str = "The job") -> int:
    """Of its finished plan."""
    if job.schedule_id is not None:
        return int(job.schedule_id)
    if job.status in OPEN:
        raise NoSchedule(f"{subject} is still {job.status}. Ask again when it has ended.")
    if job.status == JobStatus.FAILED:
        raise NoSchedule(f"{subject} failed. {job.error_detail}")
    raise NoSchedule(f"{subject} was cancelled before it had a plan.")


def newest_first(
    connection: sa.Connection, query: sa.Select[Any], table: sa.Table, limit: int, cursor: str | None
) -> tuple[Sequence[Record], str | None]:
    """One page, and the cursor of the next. Rows that come or go meanwhile shift nothing."""
    if cursor is not None:
        query = query.where(table.c.number < int(cursor))
    rows = connection.execute(query.order_by(table.c.number.desc()).limit(limit + 1)).all()
    return rows[:limit], str(rows[limit - 1].number) if len(rows) > limit else None


def list_jobs(
    connection: sa.Connection, client: str, status: JobStatus | None, wanted: set[str], limit: int, cursor: str | None
) -> JobList:
    """`wanted` are labels, all of which a job must have. Each is one client's own."""
    conditions = [] if status is None else [jobs.c.status == status.value]
    if wanted:
        # The page is chosen from the labels' index first. As one query, the planners walk all the client's jobs.
        found = labels.having(connection, wanted)
        if conditions:
            found = found.where(sa.exists().where(jobs.c.number == job_labels.c.number, *conditions))
        page, next_cursor = newest_first(connection, found, job_labels, limit, cursor)
        chosen = RECORDS.where(jobs.c.number.in_([row.number for row in page])).order_by(jobs.c.number.desc())
        records: Sequence[Record] = connection.execute(chosen).all()
    else:
        query = RECORDS.where(jobs.c.client == client, *conditions)
        records, next_cursor = newest_first(connection, query, jobs, limit, cursor)
    return JobList(items=[describe(record) for record in records], next_cursor=next_cursor)


def unfinished_among(connection: sa.Connection, job_ids: Collection[str]) -> set[str]:
    return set(connection.scalars(sa.select(jobs.c.id).where(UNFINISHED, jobs.c.id.in_(job_ids))))


def describe(record: Record) -> Job:
    return Job(
        id=record.id,
        name=record.name,
        metadata=record.metadata,
        status=record.status,
        priority=record.priority,
        study_id=record.study_id,
        created_at=record.created_at,
        started_at=record.started_at,
        finished_at=record.finished_at,
        attempts=record.attempts,
        cancel_requested=record.cancel_requested,
        progress=JobProgress(fraction=record.fraction, best_objective=record.best_objective),
        costs=costs(record),
        makespan=record.makespan,
        time_unit=record.time_unit,
        warnings=record.warnings,
        error=JobError(code=record.error_code, detail=record.error_detail) if record.error_code else None,
    )


def costs(record: Record) -> Costs | None:
    if record.schedule_id is None:
        return None
    return Costs(**{name: getattr(record, column.name) for name, column in COST_COLUMNS.items()})
