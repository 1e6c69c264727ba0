"""Counts of ended jobs, kept in the database because the processes that end jobs serve no metrics."""

from __future__ import annotations

import sqlalchemy as sa

from app.schemas.base import JobStatus
from app.storage.database import upsert
from app.storage.tables import tallies

BUCKETS = ("0.1", "0.5", "1.0", "2.5", "5.0", "10.0", "15.0", "30.0", "60.0", "300.0", "900.0", "3600.0", "+Inf")
NEVER_STARTED = ""


def count(connection: sa.Connection, status: JobStatus, seconds: float | None) -> None:
    bucket = NEVER_STARTED if seconds is None else next(bound for bound in BUCKETS if seconds <= float(bound))
    spent = seconds or 0.0
    first = {"status": status.value, "bucket": bucket, "jobs": 1, "seconds": spent}
    upsert(connection, tallies, first, {"jobs": tallies.c.jobs + 1, "seconds": tallies.c.seconds + spent})
