"""What a job can be found by: its name, and each entry of its metadata. They are kept as digests, in one index."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any

import sqlalchemy as sa

from app.storage.tables import job_labels, jobs

_SAMPLE = 200


def of(client: str, name: str | None, entries: Iterable[str]) -> set[str]:
    """An entry is `KEY:VALUE`. Stored labels are made this way, so a change here needs a migration."""
    texts = [f"metadata {entry}" for entry in entries] + ([] if name is None else [f"name {name}"])
    return {hashlib.sha256(json.dumps([client, text]).encode()).hexdigest()[:32] for text in texts}


def save(connection: sa.Connection, job_id: str, client: str, name: str | None, metadata: Mapping[str, str]) -> None:
    if labels := of(client, name, (f"{key}:{value}" for key, value in metadata.items())):
        number = connection.scalar(sa.select(jobs.c.number).where(jobs.c.id == job_id))
        connection.execute(job_labels.insert(), [{"label": label, "number": number} for label in labels])


def having(connection: sa.Connection, labels: set[str]) -> sa.Select[Any]:
    """The numbers of the jobs that have them all. The rarest label leads, so that few rows are read in vain."""

    def frequency(label: str) -> int:
        sample = sa.select(job_labels.c.number).where(job_labels.c.label == label).limit(_SAMPLE).subquery()
        return connection.execute(sa.select(sa.func.count()).select_from(sample)).scalar_one()

    first, *others = sorted(labels, key=frequency) if len(labels) > 1 else labels
    query = sa.select(job_labels.c.number).where(job_labels.c.label == first)
    for label in others:
        other = job_labels.alias()
        query = query.where(sa.exists().where(other.c.label == label, other.c.number == job_labels.c.number))
    return query
