"""A throw-away PostgreSQL cluster, on loopback."""

import contextlib
import itertools
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Self

import psycopg

from tests.support.waiting import free_port

PASSWORD = "pass-of-the-database"


def binaries() -> Path | None:
    """The folder of the newest server installed, or None."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    initdb = debian[-1] if debian else shutil.which("initdb")
    return Path(initdb).resolve().parent if initdb else None


class Postgres:
    def __init__(self, durable: bool = False) -> None:
        """Without `durable` it survives its own crash but not the machine's, and is quicker."""
        self._folder = Path(tempfile.mkdtemp(prefix="lotstream-postgres-"))
        self._data, self._port, self._numbers = self._folder / "data", free_port(), itertools.count()
        self._options = f"-h 127.0.0.1 -p {self._port} -k {self._folder}" + ("" if durable else " -F")
        # The server refuses to run as root.
        self._user = "postgres" if os.geteuid() == 0 else None
        (self._folder / "password").write_text(PASSWORD)
        if self._user:
            shutil.chown(self._folder, self._user)
        self._run("initdb", "-U", "tester", "-A", "password", "--pwfile=password", "-E", "UTF8", "--no-locale", "-N")
        self.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if (self._data / "postmaster.pid").exists():
            self.stop()
        shutil.rmtree(self._folder)

    def start(self) -> None:
        self._run("pg_ctl", "start", "-w", "-l", "log", "-o", self._options)

    def stop(self) -> None:
        """As in a crash: no connection is told, and no transaction finished."""
        self._run("pg_ctl", "stop", "-w", "-m", "immediate")

    def new_database(self, options: str = "") -> str:
        """The URL of an empty database."""
        name = f"shop{next(self._numbers)}"
        self._administer(f"CREATE DATABASE {name} {options}")
        return self._url(name)

    @contextlib.contextmanager
    def read_only(self, url: str) -> Iterator[None]:
        """As in a failover: all connections are cut, and those that are made meanwhile stay read-only for good."""
        name = url.rpartition("/")[2]
        self._administer(f"ALTER DATABASE {name} SET default_transaction_read_only = on")
        self._administer(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'")
        try:
            yield
        finally:
            self._administer(f"ALTER DATABASE {name} RESET default_transaction_read_only")

    def dump(self, url: str) -> str:
        """As plain SQL, without psql's own commands and without comments."""
        command = [f"{binaries()}/pg_dump", "--inserts", "--no-owner", url]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
        return "".join(f"{line}\n" for line in lines if line and not line.startswith(("\\", "--")))

    def _administer(self, statement: str) -> None:
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def _url(self, name: str) -> str:
        return f"postgresql://tester:{PASSWORD}@127.0.0.1:{self._port}/{name}"

    def _run(self, program: str, *arguments: str) -> None:
        command = [f"{binaries()}/{program}", "-D", str(self._data), *arguments]
        done = subprocess.run(command, user=self._user, cwd=self._folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
