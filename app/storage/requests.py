"""A job's request, as it was accepted."""

from __future__ import annotations

import sqlalchemy as sa

from app.storage.compression import decompress
from app.storage.tables import requests

_FORMAT = 1


def save(connection: sa.Connection, job_id: str, packed: bytes) -> None:
    connection.execute(requests.insert().values(job_id=job_id, format=_FORMAT, document=packed))


def load_packed(connection: sa.Connection, job_id: str) -> bytes | None:
    packed: bytes | None = connection.scalar(sa.select(requests.c.document).where(requests.c.job_id == job_id))
    return packed


def load(connection: sa.Connection, job_id: str) -> str | None:
    packed = load_packed(connection, job_id)
    return None if packed is None else b"".join(decompress(packed)).decode()
