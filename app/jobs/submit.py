"""Stores and queues a job, or a study's jobs, in one transaction."""

from __future__ import annotations

import uuid
from typing import Any

import sqlalchemy as sa

from app.errors import Fault, InvalidRequest
from app.jobs import labels, records, studies
from app.jobs.errors import TooManyJobs
from app.jobs.intake import NewJob, Submission
from app.jobs.previous import plan_of
from app.jobs.service import Service
from app.schemas.base import JobStatus
from app.schemas.job import Job
from app.schemas.study import Study
from app.storage import previous, requests, tables
from app.storage.database import lock, now


def submit_job(service: Service, client: str, submission: Submission, key: str | None) -> Job:
    with service.database.write() as connection:
        job_id = _admit(service, connection, tables.jobs, client, submission, key)
        if job_id is None:
            stamp = _stamp(connection, client, submission, key)
            old_plan = plan_of(connection, client, submission.previous) if submission.previous else None
            job_id = _add_job(service, connection, submission.jobs[0], stamp, old_plan)
        return records.describe(records.find(connection, client, job_id))


def submit_study(service: Service, client: str, submission: Submission, key: str | None) -> Study:
    with service.database.write() as connection:
        study_id = _admit(service, connection, tables.studies, client, submission, key)
        if study_id is None:
            study_id, stamp = str(uuid.uuid4()), _stamp(connection, client, submission, key)
            study = {"id": study_id, "name": submission.name, "weights": submission.weights, **stamp}
            connection.execute(tables.studies.insert().values(study))
            old_plan = plan_of(connection, client, submission.previous) if submission.previous else None
            for job in submission.jobs:
                _add_job(service, connection, job, stamp | {"study_id": study_id, "idempotency_key": None}, old_plan)
        return studies.find(connection, client, study_id)


def _admit(
    service: Service, connection: sa.Connection, table: sa.Table, client: str, submission: Submission, key: str | None
) -> str | None:
    """The id of what this key made before; None if there is nothing, and room for something new."""
    # A client's submissions take turns, so that concurrent ones can neither share a key nor pass the limit.
    lock(connection, f"client {client}")
    if key is not None:
        query = sa.select(table.c.id, table.c.fingerprint).where(table.c.client == client)
        if earlier := connection.execute(query.where(table.c.idempotency_key == key)).first():
            if earlier.fingerprint != submission.fingerprint:
                detail = "This Idempotency-Key was used with another body. Send a new key with a new request."
                raise InvalidRequest([Fault(code="idempotency_key_reused", pointer="", detail=detail)])
            return str(earlier.id)
    count = sa.select(sa.func.count()).where(tables.jobs.c.client == client, records.UNFINISHED)
    unfinished, limit = connection.execute(count).scalar_one(), service.settings.limits.max_unfinished_jobs
    if unfinished + len(submission.jobs) > limit:
        raise TooManyJobs(
            f"You have {unfinished:,} unfinished jobs, and {len(submission.jobs)} more would pass the limit of "
            f"{limit:,} (LOTSTREAM_MAX_UNFINISHED_JOBS). Wait for some to end, or cancel them."
        )
    return None


def _stamp(connection: sa.Connection, client: str, submission: Submission, key: str | None) -> dict[str, Any]:
    return {
        "client": client,
        "idempotency_key": key,
        "fingerprint": submission.fingerprint,
        "created_at": now(connection),
    }


def _add_job(
    service: Service, connection: sa.Connection, job: NewJob, stamp: dict[str, Any], old_plan: bytes | None
) -> str:
    job_id = str(uuid.uuid4())
    row = {
        "id": job_id,
        "status": JobStatus.QUEUED.value,
        "entry_id": service.queue.enqueue(connection, job_id, job.columns["priority"]),
        "attempts": 0,
        "crashes": 0,
        "searched": False,
        "cancel_requested": False,
        "fraction": 0.0,
    }
    connection.execute(tables.jobs.insert(), row | job.columns | stamp)
    labels.save(connection, job_id, stamp["client"], job.columns["name"], job.columns["metadata"])
    requests.save(connection, job_id, job.request)
    if old_plan is not None:
        previous.save(connection, job_id, old_plan)
    return job_id
