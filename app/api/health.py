"""Routes for orchestrators and monitors. They need no key, and show nothing of any client's."""

from __future__ import annotations

from typing import Literal

import sqlalchemy as sa
from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from starlette.concurrency import run_in_threadpool

from app.api.context import Shared
from app.api.metrics import MEDIA_TYPE, live_workers
from app.api.problems import Unavailable, declare
from app.schemas.base import Schema
from app.storage.migrate import is_migrated

router = APIRouter(tags=["service"], responses=declare(403))


class Health(Schema):
    """The process is alive."""

    status: Literal["ok"]
    """Always `ok`."""


class Readiness(Schema):
    """The service takes jobs."""

    status: Literal["ready"]
    """Always `ready`."""
    workers: int
    """Live workers. With none, jobs wait in the queue."""


@router.get("/health", response_description="It is alive.")
async def get_health() -> Health:
    """See whether the process is alive. The database is not asked."""
    return Health(status="ok")


@router.get("/ready", response_description="It takes jobs.", responses=declare(503))
async def get_ready(context: Shared) -> Readiness:
    """See whether the database is reachable, migrated and takes writes, and how many workers are alive."""

    def look(connection: sa.Connection) -> Readiness:
        if not (context.migrated.is_set() and is_migrated(connection)):
            raise Unavailable("The database is not migrated yet.")
        return Readiness(status="ready", workers=live_workers(connection))

    readiness = await context.query(look)
    await run_in_threadpool(context.database.try_writing)
    return readiness


@router.get("/metrics", response_class=PlainTextResponse, response_description="Prometheus text.")
async def get_metrics(context: Shared) -> Response:
    """Read the queue's depth and age, outcomes, solve and request times, and live workers."""
    return Response(await run_in_threadpool(context.metrics.text), media_type=MEDIA_TYPE)
