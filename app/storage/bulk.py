"""Writes hundreds of thousands of rows quickly and in little memory: COPY on PostgreSQL, executemany on SQLite."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import Any

import sqlalchemy as sa

Batch = list[tuple[Any, ...]]


def insert_batches(
    connection: sa.Connection, table: sa.Table, columns: Sequence[str], batches: Iterable[Batch]
) -> None:
    """Values go to the driver as they are: a timestamp is text in UTC, as SQLAlchemy keeps it on SQLite."""
    target = f"{table.name} ({', '.join(table.c[name].name for name in columns)})"
    if connection.dialect.name == "sqlite":
        for batch in batches:
            connection.exec_driver_sql(f"INSERT INTO {target} VALUES ({', '.join('?' * len(columns))})", batch)
        return
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN") as copy:
        for row in itertools.chain.from_iterable(batches):
            copy.write_row(row)
