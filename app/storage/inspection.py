"""Looks at a database before anything is written to it, and says what is wrong with it."""

from __future__ import annotations

import contextlib
import difflib
import logging

import sqlalchemy as sa

from app.storage.database import Database
from app.storage.outages import cause
from app.storage.tables import metadata

log = logging.getLogger("lotstream.database")

_OUR_MARK = "schedule_documents"
"""A table that every release has, and that no other application is likely to have."""


class UnusableDatabase(Exception):
    """Waiting will not help. Its text says what will."""


def inspect(database: Database) -> None:
    if not database.is_sqlite:
        _create_if_missing(database)
    with database.read() as connection:
        tables = set(sa.inspect(connection).get_table_names())
        encoding = "UTF8" if database.is_sqlite else connection.exec_driver_sql("SHOW server_encoding").scalar()
    is_ours = _OUR_MARK in tables
    if not is_ours and (foreign := sorted(tables & {"alembic_version", *metadata.tables})):
        raise UnusableDatabase(
            f"It belongs to another application, whose table {foreign[0]} lotstream would need for itself. "
            "Name a new, empty database in LOTSTREAM_DATABASE_URL."
        )
    if encoding != "UTF8":
        fault = f"Its encoding is {encoding}, and lotstream needs UTF8 to store every name."
        mend = "CREATE DATABASE name ENCODING 'UTF8' LOCALE 'C' TEMPLATE template0"
        if not is_ours:
            raise UnusableDatabase(f"{fault} Make another with: {mend}")
        # It holds jobs, which must stay within reach.
        log.warning("The database %s: %s Move it with pg_dump to one made with: %s", database.url.database, fault, mend)


def _create_if_missing(database: Database) -> None:
    """A failed connection tells its cause only in the server's language, so the list of databases is asked."""
    with contextlib.suppress(sa.exc.OperationalError), database.read():
        return
    name = str(database.url.database)
    engine = sa.create_engine(
        database.url.set(database="postgres"), isolation_level="AUTOCOMMIT", poolclass=sa.NullPool
    )
    with contextlib.suppress(sa.exc.OperationalError), engine.connect() as connection:
        names = list(connection.scalars(sa.text("SELECT datname FROM pg_database WHERE NOT datistemplate")))
        if name in names:
            return
        near = "".join(f' Did you mean "{each}"?' for each in difflib.get_close_matches(name, names, 1))
        log.warning(
            'The database "%s" does not exist: creating it, with no jobs.%s If the name is mistyped, correct '
            "LOTSTREAM_DATABASE_URL and drop the new database.",
            name,
            near,
        )
        quoted = engine.dialect.identifier_preparer.quote_identifier(name)
        try:
            connection.exec_driver_sql(f"CREATE DATABASE {quoted} ENCODING 'UTF8' TEMPLATE template0")
        except sa.exc.DBAPIError as error:
            # Another process may have been quicker. If not, the next connection fails.
            log.warning('The database "%s" was not created by this process: %s', name, cause(error))
