"""How a job is taken, written to and ended. Each write passes a fence, so that a superseded one changes nothing."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from app.jobs import records, tallies, webhooks
from app.jobs.records import UNFINISHED, Record
from app.schemas.base import JobStatus
from app.schemas.job import JobError
from app.storage.database import now
from app.storage.tables import drafts, jobs


@dataclass(frozen=True, slots=True)
class Claim:
    """The right to write to a job. It lapses when the job ends, is deleted or changes hands."""

    job_id: str
    worker_id: str | None
    """None: the job is in no worker's hands, and whoever cancels it may end it."""
    attempt: int

    @property
    def fence(self) -> sa.ColumnElement[bool]:
        return sa.and_(
            jobs.c.id == self.job_id, jobs.c.worker_id == self.worker_id, jobs.c.attempts == self.attempt, UNFINISHED
        )


def claim(connection: sa.Connection, job_id: str, entry_id: str, worker_id: str) -> Claim | None:
    """None if the entry has nothing left to do. Only a crash makes the next claim another attempt."""
    free = jobs.c.worker_id.is_(None) | (jobs.c.worker_id == worker_id)
    take = jobs.update().where(jobs.c.id == job_id, jobs.c.entry_id == entry_id, UNFINISHED, free)
    take = take.values(
        status=JobStatus.RUNNING.value,
        worker_id=worker_id,
        attempts=jobs.c.crashes + 1,
        started_at=sa.func.coalesce(jobs.c.started_at, sa.literal(now(connection), jobs.c.started_at.type)),
    )
    attempt = connection.scalar(take.returning(jobs.c.attempts))
    return None if attempt is None else Claim(job_id, worker_id, attempt)


def read(connection: sa.Connection, held: Claim) -> Record | None:
    """None if the claim has lapsed."""
    return connection.execute(records.RECORDS.where(held.fence)).first()


def update(connection: sa.Connection, held: Claim, **values: Any) -> Record | None:
    """The job's row, now locked until the transaction ends; None if the claim has lapsed."""
    return connection.execute(jobs.update().where(held.fence).values(values).returning(jobs)).first()


def end(connection: sa.Connection, held: Claim, status: JobStatus, **values: Any) -> bool:
    """The one way in which a job ends: so it is counted once, and announced once."""
    values |= {"status": status.value, "cancel_requested": status is JobStatus.CANCELLED}
    row = update(connection, held, finished_at=now(connection), worker_id=None, entry_id=None, **values)
    if row is None:
        return False
    if row.study_id is None:
        connection.execute(drafts.delete().where(drafts.c.job_id == row.id))
    if row.webhook_url is not None:
        webhooks.announce(connection, row.webhook_url, records.describe(records.find(connection, row.client, row.id)))
    tallies.count(connection, status, (row.finished_at - row.started_at).total_seconds() if row.started_at else None)
    return True


def fail(connection: sa.Connection, held: Claim, error: JobError) -> bool:
    return end(connection, held, JobStatus.FAILED, error_code=error.code, error_detail=error.detail)
