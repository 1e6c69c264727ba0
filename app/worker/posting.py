"""One try at a webhook, signed as Standard Webhooks asks."""

from __future__ import annotations

import asyncio
import contextlib
import ssl
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.cookiejar import CookieJar, DefaultCookiePolicy

import httpx
from standardwebhooks.webhooks import Webhook

TIME_LIMIT_SECONDS = 10.0
"""For the whole call: a limit on each read would let a receiver that trickles hold it for ever."""


@dataclass(frozen=True, slots=True)
class Failure:
    reason: str
    """Without the URL, which may hold a token."""
    retry_after: float = 0.0
    is_final: bool = False


def post(url: str, message_id: str, body: str, secret: str, tls: ssl.SSLContext) -> Failure | None:
    moment = datetime.now(UTC)
    headers = {
        "content-type": "application/json",
        "user-agent": "lotstream",
        "webhook-id": message_id,
        "webhook-timestamp": str(int(moment.timestamp())),
        "webhook-signature": Webhook(secret).sign(message_id, moment, body),
    }
    try:
        reply = asyncio.run(_call(url, body.encode(), headers, tls))
    except TimeoutError:
        return Failure(f"The receiver did not answer within {TIME_LIMIT_SECONDS:g} s.")
    except Exception as error:
        # Whatever a receiver sends is one failed try, and must count towards the last.
        return Failure(f"The receiver could not be reached ({type(error).__name__}).")
    if reply.is_success:
        return None
    pause = _seconds(reply.headers.get("retry-after", ""))
    return Failure(f"The receiver answered {reply.status_code}.", pause, reply.status_code == HTTPStatus.GONE)


async def _call(url: str, body: bytes, headers: dict[str, str], tls: ssl.SSLContext) -> httpx.Response:
    """No cookie, proxy, redirect or .netrc: the call goes to the allowed host, with nothing but its own."""
    no_cookies = CookieJar(DefaultCookiePolicy(allowed_domains=[]))
    async with (
        asyncio.timeout(TIME_LIMIT_SECONDS),
        httpx.AsyncClient(timeout=None, cookies=no_cookies, trust_env=False, verify=tls) as client,
        # Streamed, so that the receiver's body is never read.
        client.stream("POST", url, content=body, headers=headers, follow_redirects=False) as reply,
    ):
        return reply


def _seconds(retry_after: str) -> float:
    """It is a number of seconds or a date."""
    with contextlib.suppress(ValueError, OverflowError):
        if retry_after.isdigit():
            return float(retry_after)
        moment = parsedate_to_datetime(retry_after)
        return (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    return 0.0
