"""Connections to SQLite or PostgreSQL, and the few places where the two differ."""

from __future__ import annotations

import functools
import os
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any, TypeVar

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql, sqlite

from app.storage.outages import READ_ONLY, error_code

T = TypeVar("T")

_LEAST_FREE_BYTES = 2**20
_SQLITE_WAIT_SECONDS = 30
_POSTGRESQL_OPTIONS = {
    # Left to itself, the driver gives bytes for text where the encoding is SQL_ASCII.
    "client_encoding": "utf8",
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
        self.url = url if self.is_sqlite else url.set(query={**_POSTGRESQL_OPTIONS, **url.query})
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

    def try_writing(self) -> None:
        """Raises the error that a write would meet. It changes nothing, and waits for no other writer."""
        with self.engine.connect() as connection:
            if not self.is_sqlite:
                connection.exec_driver_sql("DELETE FROM workers WHERE false")
                return
            # The log may still have room for the one page below, when the disk has none for a job.
            if shutil.disk_usage(os.path.dirname(str(self.url.database))).free < _LEAST_FREE_BYTES:
                raise sa.exc.OperationalError(None, None, OSError("the disk is full"))
            connection.exec_driver_sql("PRAGMA busy_timeout = 0")
            try:
                version = connection.exec_driver_sql("PRAGMA user_version").scalar_one()
                connection.exec_driver_sql(f"PRAGMA user_version = {version:d}")
            except sa.exc.OperationalError as error:
                if not error_code(error).startswith("SQLITE_BUSY"):
                    raise
            finally:
                connection.exec_driver_sql(f"PRAGMA busy_timeout = {_SQLITE_WAIT_SECONDS * 1000}")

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


def _sqlite_engine(url: sa.URL) -> sa.Engine:
    # No cap on connections: writers that wait for the lock must not keep readers out of the pool.
    engine = sa.create_engine(
        url,
        connect_args={"timeout": _SQLITE_WAIT_SECONDS, "isolation_level": None},
        pool_size=10,
        max_overflow=-1,
        hide_parameters=True,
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

    @sa.event.listens_for(engine, "handle_error")
    def reconnect_if_read_only(context: Any) -> None:
        # After a failover the open connections lead to a server that stays read-only, and new ones to its successor.
        if error_code(context.original_exception) == READ_ONLY:
            context.is_disconnect = True

    return engine
