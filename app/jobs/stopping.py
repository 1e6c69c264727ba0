"""Cancelling and erasing jobs."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import timedelta

import sqlalchemy as sa

from app.jobs import lifecycle
from app.jobs.lifecycle import Claim
from app.jobs.records import UNFINISHED
from app.jobs.service import Service
from app.schemas.base import JobStatus
from app.storage.database import lock, now
from app.storage.tables import drafts, jobs, studies


@dataclass(slots=True)
class Cancellation:
    """The jobs that a cancel could not end on the spot."""

    running: list[str] = field(default_factory=list)
    """Their workers will see the flag, and store the best plan so far."""
    drafted: list[tuple[Claim, int]] = field(default_factory=list)
    """They have a plan, of so many operations, and no worker. The caller finishes them; if it dies, a worker will."""


def cancel(service: Service, which: sa.ColumnElement[bool]) -> Cancellation:
    left = Cancellation()
    with service.database.write() as connection:
        flag = jobs.update().where(which, UNFINISHED).values(cancel_requested=True)
        for job in connection.execute(flag.returning(jobs)).all():
            held = Claim(job.id, None, job.attempts)
            if job.worker_id is not None:
                left.running.append(job.id)
            elif operations := connection.scalar(sa.select(drafts.c.operations).where(drafts.c.job_id == job.id)):
                left.drafted.append((held, operations))
            else:
                lifecycle.end(connection, held, JobStatus.CANCELLED)
                service.queue.withdraw(connection, [job.entry_id])
    return left


def erase(service: Service, which: sa.ColumnElement[bool]) -> int:
    """Erases jobs with all that belongs to them, and a study with its last job. Their workers notice, and stop."""
    with service.database.write() as connection:
        erased = connection.execute(jobs.delete().where(which).returning(jobs.c.entry_id, jobs.c.study_id)).all()
        service.queue.withdraw(connection, [job.entry_id for job in erased if job.entry_id])
        if study_ids := {job.study_id for job in erased} - {None}:
            # In turns, or two calls that erase a study's last two jobs would each still see the other's.
            lock(connection, "erase")
            has_jobs = sa.exists().where(jobs.c.study_id == studies.c.id)
            connection.execute(studies.delete().where(studies.c.id.in_(study_ids), ~has_jobs))
    return len(erased)


def erase_expired(service: Service, days: float) -> int:
    """A job at a time, so that no other write waits long. A study is kept whole, until its last row expires."""
    with service.database.read() as connection:
        cutoff, other = now(connection) - timedelta(days=days), jobs.alias()
        fresh = other.c.finished_at.is_(None) | (other.c.finished_at >= cutoff)
        in_use = sa.exists().where(other.c.study_id == jobs.c.study_id, fresh)
        expired = connection.scalars(sa.select(jobs.c.id).where(jobs.c.finished_at < cutoff, ~in_use)).all()
    return sum(erase(service, jobs.c.id == job_id) for job_id in expired)
