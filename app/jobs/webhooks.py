"""Which webhooks may be sent, and the outbox in which they wait."""

from __future__ import annotations

from dataclasses import dataclass

import httpx
import sqlalchemy as sa

from app.schemas.job import Job, JobEvent
from app.storage.tables import deliveries

_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True, slots=True)
class AllowList:
    hosts: frozenset[str]
    """Lower case, each with or without a port."""

    def refusal(self, text: str) -> str | None:
        """Why nothing may be sent to this URL. It is read by httpx, which will do the sending."""
        try:
            url = httpx.URL(text)
            host = f"[{url.host}]" if ":" in url.host else url.host
        except (httpx.InvalidURL, ValueError):
            return "The webhook_url is not a valid URL."
        if url.scheme not in _PORTS or not host or not 0 <= (url.port or 0) <= 65535:
            return "The webhook_url must be an http:// or https:// address."
        if self.hosts.isdisjoint((host, f"{host}:{url.port or _PORTS[url.scheme]}")):
            return f"Webhooks may not be sent to {host}. Ask the operator to add it to LOTSTREAM_WEBHOOK_HOSTS."
        return None


def announce(connection: sa.Connection, url: str, job: Job) -> None:
    """Within the transaction that ends the job, so that no ending goes unannounced."""
    event = JobEvent.model_validate({"type": f"job.{job.status}", "timestamp": job.finished_at, "data": job})
    body = event.model_dump_json(exclude_none=True)
    connection.execute(
        deliveries.insert().values(job_id=job.id, url=url, body=body, tries=0, next_try_at=job.finished_at)
    )
