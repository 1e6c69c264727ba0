"""The plan before, kept with the job that plans again, so that it outlives its own job."""

from __future__ import annotations

import sqlalchemy as sa

from app.storage.compression import decompress
from app.storage.tables import previous_plans


def save(connection: sa.Connection, job_id: str, packed: bytes) -> None:
    """`packed` is the old job's schedule, as gzipped JSON."""
    connection.execute(previous_plans.insert().values(job_id=job_id, document=packed))


def load(connection: sa.Connection, job_id: str) -> bytes | None:
    packed = connection.scalar(sa.select(previous_plans.c.document).where(previous_plans.c.job_id == job_id))
    return None if packed is None else b"".join(decompress(packed))
