"""What happens to every call: HEAD, a proxy's prefix, the keyless guard, the last error handler and the log."""

from __future__ import annotations

import logging
import time

from starlette.requests import ClientDisconnect
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.api import problems
from app.api.access import check_keyless
from app.api.context import Context
from app.api.prefix import full_path, prefix_of, relocate

log = logging.getLogger("lotstream.api")

_METHODS = ("GET", "HEAD", "POST", "DELETE")
_CLIENT_LEFT = 499


class Front:
    def __init__(self, app: ASGIApp, context: Context) -> None:
        self._app, self._context = app, context

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        began, status, method = time.perf_counter(), 0, scope["method"]
        prefix = prefix_of(scope, self._context.settings.root_path)
        # A copy: the server leaves out the body of an answer to HEAD by its own.
        scope = {**scope, "method": "GET" if method == "HEAD" else method}
        if prefix:
            scope |= {"root_path": prefix, "path": full_path(scope["path"], prefix)}

        async def note_status(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                if prefix:
                    relocate(message, prefix)
            await send(message)

        try:
            if not self._context.settings.clients:
                check_keyless(scope, self._context.settings)
            # The page's links are relative, so its address must end with a slash.
            app = RedirectResponse("/") if prefix and scope["path"] == prefix else self._app
            await app(scope, receive, note_status)
        except ClientDisconnect:
            status = _CLIENT_LEFT
        except Exception as error:
            if status:
                raise
            await problems.answer(error)(scope, receive, note_status)
        self._record(scope, method, status, time.perf_counter() - began)

    def _record(self, scope: Scope, method: str, status: int, seconds: float) -> None:
        # Labels come from short lists, so that no caller can make the metrics grow.
        method = method if method in _METHODS else "other"
        self._context.metrics.observe(method, getattr(scope.get("route"), "path", "other"), status, seconds)
        level = logging.DEBUG if method in ("GET", "HEAD") and status < 400 else logging.INFO
        log.log(level, "%s %.200r %d in %.0f ms", method, scope["path"], status, seconds * 1000)
