"""Alembic's entry point, for `lotstream migrate` and for the `alembic` command."""

from __future__ import annotations

from typing import Literal

import sqlalchemy as sa
from alembic import context

from app.settings import Settings
from app.storage.database import Database
from app.storage.tables import Timestamp, metadata


def is_ours(name: str | None, kind: str, _parents: object) -> bool:
    """On SQLite the queue's tables share the file, unprefixed. So dropping a table of ours is written by hand."""
    return kind != "table" or name in metadata.tables


def plain_type(kind: str, item: object, _context: object) -> str | Literal[False]:
    """A migration must not import the application, which moves on."""
    return "sa.DateTime(timezone=True)" if kind == "type" and isinstance(item, Timestamp) else False


def run(connection: sa.Connection) -> None:
    context.configure(
        connection, target_metadata=metadata, include_name=is_ours, render_item=plain_type, transactional_ddl=True
    )
    context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with Database(Settings().database).write() as own:
        run(own)
