"""Runs the API on a socket that is already open."""

from __future__ import annotations

import asyncio
import logging
import socket
from collections.abc import Callable

import uvicorn
from fastapi import FastAPI

_DRAIN_SECONDS = 8


class Server(uvicorn.Server):
    def __init__(self, app: FastAPI, on_started: Callable[[], None], on_stopping: Callable[[], None]) -> None:
        """`on_stopping` may block: it runs while the last calls are answered."""
        config = uvicorn.Config(
            app,
            # The other parser, httptools, drops the body of a call that offers `Upgrade: h2c`, as Java's client does.
            http="h11",
            ws="none",
            log_config=None,
            access_log=False,
            server_header=False,
            # Longer than clients and proxies keep an idle connection, so that it is never closed under a call.
            timeout_keep_alive=75,
            timeout_graceful_shutdown=_DRAIN_SECONDS,
        )
        super().__init__(config)
        logging.getLogger("uvicorn.error").addFilter(_is_worth_a_line)
        self._app, self._on_started, self._on_stopping = app, on_started, on_stopping

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        if self.started:
            self._on_started()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._app.state.context.waiting.close()
        await asyncio.gather(asyncio.to_thread(self._on_stopping), super().shutdown(sockets))


def _is_worth_a_line(record: logging.LogRecord) -> bool:
    """An offer of HTTP/2 may be declined. Uvicorn would warn twice at each call of a Java client."""
    return not record.getMessage().startswith(("Unsupported upgrade request", "No supported WebSocket library"))
