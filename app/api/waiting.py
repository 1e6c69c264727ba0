"""Holds calls until their jobs end. However many wait, they cost one query at a time and no thread."""

from __future__ import annotations

import asyncio
import contextlib

import sqlalchemy as sa
from starlette.concurrency import run_in_threadpool

from app.jobs.records import unfinished_among
from app.storage.database import Database

_POLL_SECONDS = 0.05


class Waiting:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._calls: dict[asyncio.Event, str] = {}
        self._poller: asyncio.Task[None] | None = None
        self._is_closed = False

    async def until_ended(self, job_id: str, seconds: float) -> None:
        """Also returns if the job is deleted, or the database fails: the caller looks at the job again anyway."""
        ended = asyncio.Event()
        self._calls[ended] = job_id
        if self._poller is None or self._poller.done():
            self._poller = asyncio.create_task(self._poll())
        try:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(ended.wait(), seconds)
        finally:
            del self._calls[ended]

    def close(self) -> None:
        """Lets every call go, so that a shutdown waits for none."""
        self._is_closed = True

    async def _poll(self) -> None:
        while calls := dict(self._calls):
            unfinished = await run_in_threadpool(self._unfinished, set(calls.values()))
            for ended, job_id in calls.items():
                if self._is_closed or job_id not in unfinished:
                    ended.set()
            await asyncio.sleep(_POLL_SECONDS)

    def _unfinished(self, job_ids: set[str]) -> set[str]:
        with contextlib.suppress(sa.exc.SQLAlchemyError), self._database.read() as connection:
            return unfinished_among(connection, job_ids)
        return set()
