"""The path under which a proxy shows the service, such as `/planning`."""

from __future__ import annotations

import re

from starlette.datastructures import Headers
from starlette.types import Message, Scope

from app.settings import PATH_PREFIX

_OWN = re.compile(r"/(jobs|studies|validate|imports|health|ready|metrics|docs|static)(/|$)")


def prefix_of(scope: Scope, configured: str) -> str:
    """The proxy's word goes first. It shapes only the answer to this one call, so it need not be trusted."""
    told = Headers(scope=scope).get("x-forwarded-prefix", "").rstrip("/")
    return told if PATH_PREFIX.fullmatch(told) else configured


def full_path(path: str, prefix: str) -> str:
    """A proxy may pass the prefix on or strip it. Where a path could be read either way, it counts as stripped."""
    has_it = (path + "/").startswith(prefix + "/") and not _OWN.match(path)
    return path if has_it else prefix + path


def relocate(start: Message, prefix: str) -> None:
    """Routes write `Location` from the service's own root."""
    start["headers"] = [
        (name, prefix.encode() + value if name == b"location" and value.startswith(b"/") else value)
        for name, value in start["headers"]
    ]
