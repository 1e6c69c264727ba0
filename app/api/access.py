"""Who may call: the holder of a key; or, where there are no keys, this machine and the service's own page."""

from __future__ import annotations

import hmac
from typing import Annotated
from urllib.parse import urlsplit

from fastapi import Depends
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.datastructures import Headers
from starlette.types import Scope

from app.api.context import Shared
from app.api.problems import Forbidden, Unauthorized, Unavailable
from app.loopback import is_loopback
from app.settings import Settings

ANONYMOUS = ""
"""The client of a service without keys. No key can have this name."""
_BEARER = HTTPBearer(
    scheme_name="key", description="A key of `LOTSTREAM_API_KEYS`. Not needed where none is set.", auto_error=False
)


def check_keyless(scope: Scope, settings: Settings) -> None:
    """`Host` stops a page that rebinds its own name to 127.0.0.1; `Origin` stops one that simply posts there."""
    headers = Headers(scope=scope)
    host, origin = headers.get("host", ""), headers.get("origin")
    if not settings.no_auth:
        peer = scope.get("client")
        if not is_loopback(_host_name(host)) or (peer is not None and not is_loopback(peer[0])):
            raise Forbidden("Without keys, the service answers only at localhost. Set LOTSTREAM_API_KEYS to open it.")
    # Behind a proxy that rewrites Host, the browser's own word is the only sign that the page is ours.
    is_own_page = headers.get("sec-fetch-site") == "same-origin"
    if origin is not None and not is_own_page and origin.partition("://")[2].lower() != host.lower():
        raise Forbidden("Without keys, the service takes no calls from another site's page.")


def _host_name(header: str) -> str:
    try:
        return "" if "@" in header else urlsplit(f"//{header}").hostname or ""
    except ValueError:
        return ""


async def _client(context: Shared, sent: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]) -> str:
    client = _key_holder(context.settings.clients, sent) if context.settings.clients else ANONYMOUS
    if not context.migrated.is_set():
        raise Unavailable("The database has not been reached yet.")
    return client


def _key_holder(clients: dict[str, str], sent: HTTPAuthorizationCredentials | None) -> str:
    if sent is None:
        raise Unauthorized("Send your key in the header Authorization: Bearer KEY.")
    given = sent.credentials.strip().encode()
    names = [name for key, name in clients.items() if hmac.compare_digest(key.encode(), given)]
    if not names:
        raise Unauthorized("This key is not known.")
    return names[0]


Client = Annotated[str, Depends(_client)]
