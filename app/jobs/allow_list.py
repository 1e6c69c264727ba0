"""Where webhooks may be sent."""

from __future__ import annotations

from dataclasses import dataclass

import httpx

_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True, slots=True)
class AllowList:
    hosts: frozenset[str]
    """Lower case, each with or without a port."""

    def refusal(self, text: str) -> str | None:
        """Why nothing may be sent to this URL. It is read by httpx, which will do the sending."""
        try:
            url = httpx.URL(text)
            host = f"[{url.host}]" if ":" in url.host else url.host
        except (httpx.InvalidURL, ValueError):
            return "The webhook_url is not a valid URL."
        if url.scheme not in _PORTS or not host or not 0 <= (url.port or 0) <= 65535:
            return "The webhook_url must be an http:// or https:// address."
        if self.hosts.isdisjoint((host, f"{host}:{url.port or _PORTS[url.scheme]}")):
            return (
                f"Webhooks may not be sent to {host}. Ask the operator to add it to LOTSTREAM_WEBHOOK_HOSTS, or to "
                "LOTSTREAM_CLIENT_WEBHOOK_HOSTS if you have hosts of your own."
            )
        return None
