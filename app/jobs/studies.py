"""Studies: one request under several weightings, a job for each.

A row that has searched waits, in no worker's hands, until its neighbours have too. Then all are queued again,
and each takes the plan that is best at its own weights.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import sqlalchemy as sa

from app.jobs import records
from app.jobs.errors import no_such
from app.jobs.records import OPEN, UNFINISHED, Record
from app.jobs.service import Service
from app.reporting.no_plan import NeverFits, PinConflict
from app.schemas.base import JobStatus
from app.schemas.study import Study, StudyList, StudyRow
from app.storage.tables import jobs, studies

_NOISE = 1e-9
_NO_PLAN = (NeverFits.code, PinConflict.code)


def find(connection: sa.Connection, client: str, study_id: str) -> Study:
    found = connection.execute(studies.select().where(records.owned(studies, client, study_id))).all()
    for study in _describe_all(connection, found):
        return study
    raise no_such("study")


def list_studies(connection: sa.Connection, client: str, limit: int, cursor: str | None) -> StudyList:
    query = studies.select().where(studies.c.client == client)
    page, next_cursor = records.newest_first(connection, query, studies, limit, cursor)
    return StudyList(items=_describe_all(connection, page), next_cursor=next_cursor)


def release(service: Service) -> None:
    """Queues the waiting rows of every study whose searches are all over."""
    other = jobs.alias()
    searching = sa.exists().where(other.c.study_id == jobs.c.study_id, other.c.status.in_(OPEN), ~other.c.searched)
    waiting = sa.select(jobs.c.id).where(UNFINISHED, jobs.c.entry_id.is_(None), ~searching)
    enqueue_again(service, waiting)


def enqueue_again(service: Service, job_ids: sa.Select[str]) -> list[str]:
    """Gives each a new entry at the head of the queue. It takes no write lock unless there is one."""
    with service.database.read() as connection:
        if connection.scalar(job_ids.limit(1)) is None:
            return []
    with service.database.write() as connection:
        locked = list(connection.scalars(job_ids.with_for_update(key_share=True, skip_locked=True, of=jobs)))
        for job_id in locked:
            entry_id = service.queue.enqueue(connection, job_id, priority=None)
            connection.execute(jobs.update().where(jobs.c.id == job_id).values(entry_id=entry_id))
    return locked


def _describe_all(connection: sa.Connection, found: Sequence[Record]) -> list[Study]:
    query = records.RECORDS.where(jobs.c.study_id.in_([study.id for study in found])).order_by(jobs.c.number)
    rows = defaultdict(list)
    for row in connection.execute(query):
        rows[row.study_id].append(row)
    # One without rows has been deleted since it was found.
    return [_describe(study, rows[study.id]) for study in found if rows[study.id]]


def _describe(study: Record, rows: list[Record]) -> Study:
    planned = [row for row in rows if row.schedule_id is not None]
    # That lots cannot be kept whole is an answer, not a failure.
    counted = [row for row in rows if row.split or row.error_code not in _NO_PLAN] or rows
    status = _status({row.status for row in counted})
    own = {row.split: row.total_cost for row in planned if row.weights == study.weights}
    best = min(planned, key=lambda row: (row.total_cost, row.weights != study.weights), default=None)
    return Study(
        id=study.id,
        name=study.name,
        status=status,
        created_at=study.created_at,
        time_unit=rows[0].time_unit,
        rows=[_row(row, planned) for row in rows],
        best_job_id=None if best is None or status in OPEN else best.id,
        saving=float(Decimal(repr(own[False])) - Decimal(repr(own[True]))) if len(own) == 2 else None,
    )


def _status(statuses: set[str]) -> JobStatus:
    if statuses == {JobStatus.QUEUED}:
        return JobStatus.QUEUED
    if statuses.intersection(OPEN):
        return JobStatus.RUNNING
    return next((worse for worse in (JobStatus.FAILED, JobStatus.CANCELLED) if worse in statuses), JobStatus.SUCCEEDED)


def _row(row: Record, planned: list[Record]) -> StudyRow:
    return StudyRow(
        job_id=row.id,
        status=row.status,
        weights=row.weights,
        split=row.split,
        costs=records.costs(row),
        makespan=row.makespan,
        dominated=row.schedule_id is not None and any(_dominates(other, row) for other in planned),
    )


def _dominates(one: Record, other: Record) -> bool:
    pairs = list(zip(_criteria(one), _criteria(other), strict=True))
    no_worse = all(mine <= theirs * (1 + _NOISE) for mine, theirs in pairs)
    return no_worse and any(mine < theirs * (1 - _NOISE) for mine, theirs in pairs)


def _criteria(row: Record) -> tuple[float, ...]:
    penalty = row.earliness_cost + row.tardiness_cost + (row.holding_cost or 0.0)
    setup = row.setup_cost + row.transfer_cost + (row.run_cost or 0.0)
    return penalty, setup, row.makespan if row.weights["makespan"] else 0.0, row.change_cost or 0.0
