"""Log lines on standard error. Each carries the job that it is about, and none a key or a password."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_job_id: ContextVar[str | None] = ContextVar("job_id", default=None)
# httpx logs whole URLs, and a webhook's may hold a token.
_QUIET = ("alembic", "dbos", "httpcore", "httpx", "numba", "uvicorn", "asyncio", "psycopg")


@contextmanager
def about(job_id: str) -> Iterator[None]:
    """Lines that this thread logs meanwhile carry the job's id."""
    token = _job_id.set(job_id)
    try:
        yield
    finally:
        _job_id.reset(token)


class _Formatter(logging.Formatter):
    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__()
        self._secrets = sorted(filter(None, secrets), key=len, reverse=True)

    def format(self, record: logging.LogRecord) -> str:
        message = super().format(record)
        for secret in self._secrets:
            message = message.replace(secret, "***")
        moment = time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(record.created))
        job = f" job={job_id}" if (job_id := _job_id.get()) else ""
        return f"{moment}.{int(record.msecs):03}Z {record.levelname} {record.name}{job} {message}"


def configure(level: str, secrets: Iterable[str]) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(secrets))
    logging.basicConfig(level=level, handlers=[handler], force=True)
    for name in _QUIET:
        logging.getLogger(name).setLevel(logging.WARNING)
    # DBOS would add a handler of its own, which hides nothing, to a logger that has none.
    queue_log = logging.getLogger("dbos")
    queue_log.handlers, queue_log.propagate = [handler], False
