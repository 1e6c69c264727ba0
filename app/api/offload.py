"""Keeps heavy Python off the event loop. A thread would not do for large work: it would hold the GIL."""

from __future__ import annotations

import asyncio
import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from starlette.concurrency import run_in_threadpool

from app.api.problems import Unavailable
from app.children import start_helper

T = TypeVar("T")

_PROCESSES = 2
_IDLE_SECONDS = 120.0


class Offload:
    """Its processes start when there is large work, and give their memory back when there has been none for a while."""

    def __init__(self) -> None:
        self._pool: ProcessPoolExecutor | None = None
        self._watched, self._lifeline = multiprocessing.Pipe(duplex=False)
        self._idle: asyncio.TimerHandle | None = None

    async def run(self, is_large: bool, work: Callable[..., T], *arguments: Any) -> T:
        if not is_large:
            return await run_in_threadpool(work, *arguments)
        loop = asyncio.get_running_loop()
        if self._idle is not None:
            self._idle.cancel()
        self._idle = loop.call_later(_IDLE_SECONDS, self._retire)
        spawn = multiprocessing.get_context("spawn")
        pool = self._pool = self._pool or ProcessPoolExecutor(_PROCESSES, spawn, start_helper, (self._watched,))
        try:
            return await loop.run_in_executor(pool, work, *arguments)
        except BrokenProcessPool:
            if self._pool is pool:
                self._retire()
            raise Unavailable("The process that worked on this call died, perhaps for lack of memory.") from None

    def close(self) -> None:
        """Ends its processes: Python would wait for their work at its exit, and nobody is left to take it."""
        self._retire()
        self._lifeline.close()

    def _retire(self) -> None:
        """Work that is under way is still finished."""
        pool, self._pool = self._pool, None
        if pool is not None:
            pool.shutdown(wait=False)
