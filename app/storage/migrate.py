"""Brings our tables up to date. Any number of processes may do so at once."""

from __future__ import annotations

import functools
import time
from importlib.resources import files

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory

from app.storage.database import Database, lock
from app.storage.inspection import UnusableDatabase


class NewerDatabaseError(UnusableDatabase):
    """The database was migrated by a later release than this one."""


def upgrade(database: Database) -> None:
    if database.is_sqlite:
        _use_write_ahead_log(database)
    with database.write() as connection:
        if not database.is_sqlite:
            connection.exec_driver_sql("SET LOCAL statement_timeout = 0")  # It is meant for the everyday work.
        lock(connection, "migration")
        revision = _revision(connection)
        if revision is not None and revision not in _revisions():
            raise NewerDatabaseError(
                f"The database is at revision {revision}, which this release does not know. Upgrade lotstream."
            )
        if revision != _revisions()[0]:
            config = _config()
            config.attributes["connection"] = connection
            command.upgrade(config, "head")


def is_migrated(connection: sa.Connection) -> bool:
    """A later revision counts too: in a rolling upgrade, the old processes serve on until they are replaced."""
    revision = _revision(connection)
    return revision is not None and revision not in _revisions()[1:]


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    return config


@functools.cache
def _revisions() -> list[str]:
    """Newest first."""
    return [script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions()]


def _revision(connection: sa.Connection) -> str | None:
    if not sa.inspect(connection).has_table("alembic_version"):
        return None
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()


def _use_write_ahead_log(database: Database) -> None:
    """The switch is kept in the file. It does not wait for other connections, as other statements do."""
    deadline = time.monotonic() + 30
    with database.read() as connection:
        while True:
            try:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                return
            except sa.exc.OperationalError as error:
                if "locked" not in str(error.orig) or time.monotonic() > deadline:
                    raise
                time.sleep(0.05)
