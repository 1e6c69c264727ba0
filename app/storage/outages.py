"""Tells a database that is away from one that refuses a statement, and how long to go on trying with each."""

from __future__ import annotations

import itertools
import logging
import sys
import time
from collections.abc import Callable
from typing import TypeVar

import sqlalchemy as sa

from app.errors import LotstreamError

T = TypeVar("T")
log = logging.getLogger("lotstream.database")

READ_ONLY = "25006"
_UNSTORABLE_TEXT = "22P05"
_AWAY = (
    # PostgreSQL: no connection, no login, read-only, no such database, disk full, no free slot, shut down, I/O error.
    *("08", "28", READ_ONLY, "3D000", "53100", "53300", "57P0", "58"),
    *(f"SQLITE_{name}" for name in ("BUSY", "LOCKED", "READONLY", "IOERR", "FULL", "CANTOPEN", "PROTOCOL")),
)
_TRIES = 4
"""Of work that the database itself gives up on, as at a statement timeout or a deadlock."""


class DatabaseRefusal(LotstreamError):
    code, title = "database_error", "Refused by the database"


def error_code(error: BaseException) -> str:
    """PostgreSQL's SQLSTATE or SQLite's name for it. Empty if the server was not heard."""
    original = getattr(error, "orig", None) or error
    return getattr(original, "sqlstate", None) or getattr(original, "sqlite_errorname", "")


def is_outage(error: BaseException) -> bool:
    """Whether the database, not the statement, is at fault, so that the same work may succeed later."""
    if isinstance(error, sa.exc.OperationalError | sa.exc.InterfaceError | sa.exc.TimeoutError):
        return True
    if error_code(error) == READ_ONLY:
        return True
    if isinstance(error, sa.exc.DBAPIError):
        return error.connection_invalidated
    psycopg = sys.modules.get("psycopg")  # COPY goes past SQLAlchemy, and raises the driver's own errors.
    return psycopg is not None and isinstance(error, psycopg.OperationalError)


def is_unstorable_text(error: BaseException) -> bool:
    return error_code(error) == _UNSTORABLE_TEXT


def cause(error: BaseException) -> str:
    """The driver's own words, on one line."""
    return " ".join(str(getattr(error, "orig", None) or error).split())


def patiently(work: Callable[[], T]) -> T:
    """Repeats `work` for as long as the database is away, and a few times if it is there and gives up on it.

    The work may have committed unheard, so it must be idempotent.
    """
    pause, refusals = 0.1, itertools.count(1)
    while True:
        try:
            return work()
        except Exception as error:
            if is_unstorable_text(error):
                raise DatabaseRefusal(f"The database needs the encoding UTF8: {_gist(error)}.") from error
            if not is_outage(error):
                raise
            code = error_code(error)
            if code and not code.startswith(_AWAY) and next(refusals) == _TRIES:
                raise DatabaseRefusal(f"The database gave up {_TRIES} times ({code}): {_gist(error)}.") from error
            log.warning("The database is unavailable, trying again in %.1f s: %s", pause, cause(error))
        time.sleep(pause)
        pause = min(2 * pause, 2.0)


def _gist(error: BaseException) -> str:
    """For a client. The lines after the first may quote statements and rows."""
    return str(getattr(error, "orig", None) or error).partition("\n")[0]
