"""Connections to SQLite or PostgreSQL, and the few places where the two differ."""

from __future__ import annotations

import functools
import logging
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any, TypeVar

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite

T = TypeVar("T")
log = logging.getLogger("lotstream.database")

_POSTGRESQL_TIMEOUTS = {
    "connect_timeout": "5",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "25000",
}


class Database:
    """Creating one opens no connection."""

    def __init__(self, url: sa.URL) -> None:
        self.is_sqlite = url.get_backend_name() == "sqlite"
        # In the URL, so that the queue's own connections have them too.
        self.url = url if self.is_sqlite else url.set(query={**_POSTGRESQL_TIMEOUTS, **url.query})
        self.engine = _sqlite_engine(self.url) if self.is_sqlite else _postgresql_engine(self.url)

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        """Each statement sees the latest commit, and waits for no writer."""
        with self.engine.connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[sa.Connection]:
        """One transaction. On SQLite it takes the write lock at once: a later upgrade could not wait for it."""
        with self.engine.begin() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def query(self, work: Callable[[sa.Connection], T]) -> T:
        with self.read() as connection:
            return work(connection)

    def transact(self, work: Callable[[sa.Connection], T]) -> T:
        with self.write() as connection:
            return work(connection)

    def close(self) -> None:
        self.engine.dispose()

    def __reduce__(self) -> tuple[Callable[[sa.URL], Database], tuple[sa.URL]]:
        """Handed to another process, it becomes that process's own."""
        return _shared, (self.url,)


@functools.cache
def _shared(url: sa.URL) -> Database:
    return Database(url)


def now(connection: sa.Connection) -> datetime:
    """The database's clock, which all processes share."""
    if connection.dialect.name == "sqlite":
        return datetime.now(UTC)
    moment: datetime = connection.execute(sa.select(sa.func.clock_timestamp())).scalar_one()
    return moment.astimezone(UTC)


def lock(connection: sa.Connection, name: str) -> None:
    """Holds a named lock until the transaction ends. SQLite's write lock covers every name already."""
    if connection.dialect.name == "postgresql":
        connection.execute(sa.select(sa.func.pg_advisory_xact_lock(zlib.crc32(f"lotstream {name}".encode()))))


def upsert(connection: sa.Connection, table: sa.Table, row: dict[str, Any], changes: dict[str, Any]) -> None:
    """Inserts `row`, or overwrites the row that has its primary key; then `changes` go before its values."""
    insert = sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)
    values = {name: insert.excluded[name] for name in row if not table.c[name].primary_key} | changes
    connection.execute(insert.values(row).on_conflict_do_update(index_elements=list(table.primary_key), set_=values))


def is_outage(error: BaseException) -> bool:
    """Whether the database, not the statement, is at fault, so that the same work may succeed later."""
    if isinstance(error, sa.exc.OperationalError | sa.exc.InterfaceError | sa.exc.TimeoutError):
        return True
    if isinstance(error, sa.exc.DBAPIError):
        return error.connection_invalidated
    psycopg = sys.modules.get("psycopg")  # COPY goes past SQLAlchemy, and raises the driver's own errors.
    return psycopg is not None and isinstance(error, psycopg.OperationalError)


def cause(error: BaseException) -> str:
    """The driver's own words, on one line."""
    return " ".join(str(getattr(error, "orig", None) or error).split())


def patiently(work: Callable[[], T]) -> T:
    """Repeats `work` for as long as the database is away. It may have committed unheard, so it must be idempotent."""
    pause = 0.1
    while True:
        try:
            return work()
        except Exception as error:
            if not is_outage(error):
                raise
            log.warning("The database is unavailable, trying again in %.1f s: %s", pause, cause(error))
        time.sleep(pause)
        pause = min(2 * pause, 2.0)


def _sqlite_engine(url: sa.URL) -> sa.Engine:
    # No cap on connections: writers that wait for the lock must not keep readers out of the pool.
    engine = sa.create_engine(
        url, connect_args={"timeout": 30, "isolation_level": None}, pool_size=10, max_overflow=-1, hide_parameters=True
    )

    @sa.event.listens_for(engine, "connect")
    def configure(connection: Any, _record: Any) -> None:
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA journal_size_limit = 67108864")

    return engine


def _postgresql_engine(url: sa.URL) -> sa.Engine:
    engine = sa.create_engine(
        url,
        pool_size=5,
        max_overflow=10,
        pool_timeout=10,
        pool_pre_ping=True,
        hide_parameters=True,
    )

    @sa.event.listens_for(engine, "connect")
    def configure(connection: Any, _record: Any) -> None:
        # A process that freezes inside a transaction must let go of its locks before its job is taken over.
        connection.execute("SET idle_in_transaction_session_timeout = '15s'")
        connection.execute("SET TIME ZONE 'UTC'")
        connection.commit()

    return engine
