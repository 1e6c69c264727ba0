"""What happens to every call: the keyless guard, the last error handler, its timing and its log line."""

from __future__ import annotations

import logging
import time

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api import problems
from app.api.access import check_keyless
from app.api.context import Context

log = logging.getLogger("lotstream.api")

_METHODS = ("GET", "HEAD", "POST", "DELETE")
_CLIENT_LEFT = 499


class Front:
    def __init__(self, app: ASGIApp, context: Context) -> None:
        self._app, self._context = app, context

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        began, status = time.perf_counter(), 0

        async def note_status(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            if not self._context.settings.clients:
                check_keyless(scope, self._context.settings)
            await self._app(scope, receive, note_status)
        except ClientDisconnect:
            status = _CLIENT_LEFT
        except Exception as error:
            if status:
                raise
            await problems.answer(error)(scope, receive, note_status)
        self._record(scope, status, time.perf_counter() - began)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        # Labels come from short lists, so that no caller can make the metrics grow.
        method = scope["method"] if scope["method"] in _METHODS else "other"
        self._context.metrics.observe(method, getattr(scope.get("route"), "path", "other"), status, seconds)
        level = logging.DEBUG if method == "GET" and status < 400 else logging.INFO
        log.log(level, "%s %.200r %d in %.0f ms", method, scope["path"], status, seconds * 1000)
