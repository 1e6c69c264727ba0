"""Writes hundreds of thousands of rows quickly and in little memory: COPY on PostgreSQL, executemany on SQLite."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import sqlalchemy as sa

Batch = Sequence[Sequence[Any]]
"""Some rows, column by column."""


def insert_batches(connection: sa.Connection, table: sa.Table, names: Sequence[str], batches: Iterable[Batch]) -> None:
    """Values go to the driver as they are: a timestamp is text in UTC, as SQLAlchemy keeps it on SQLite."""
    if connection.dialect.name == "sqlite":
        for batch in batches:
            # Python's driver is slow to bind None, so an empty column is left out.
            filled = {name: each for name, each in zip(names, batch, strict=True) if each.count(None) < len(each)}
            statement = f"INSERT INTO {_target(table, filled)} VALUES ({', '.join('?' * len(filled))})"
            connection.exec_driver_sql(statement, list(zip(*filled.values(), strict=True)))
        return
    driver: Any = connection.connection.driver_connection
    with driver.cursor() as cursor, cursor.copy(f"COPY {_target(table, names)} FROM STDIN") as copy:
        for batch in batches:
            for row in zip(*batch, strict=True):
                copy.write_row(row)


def _target(table: sa.Table, names: Iterable[str]) -> str:
    return f"{table.name} ({', '.join(table.c[name].name for name in names)})"
