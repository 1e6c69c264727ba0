"""The outbox in which webhooks wait."""

from __future__ import annotations

import sqlalchemy as sa

from app.schemas.job import Job, JobEvent
from app.storage.tables import deliveries


def announce(connection: sa.Connection, url: str, job: Job) -> None:
    """Within the transaction that ends the job, so that no ending goes unannounced."""
    event = JobEvent.model_validate({"type": f"job.{job.status}", "timestamp": job.finished_at, "data": job})
    body = event.model_dump_json(exclude_none=True)
    connection.execute(
        deliveries.insert().values(job_id=job.id, url=url, body=body, tries=0, next_try_at=job.finished_at)
    )
