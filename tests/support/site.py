"""`lotstream` processes that share one database."""

import contextlib
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, Self

import httpx
import psutil
import sqlalchemy as sa
from pydantic import SecretStr

from app.settings import Settings
from app.storage.database import Database
from tests.support.waiting import PATIENCE, until

ROOT = Path(__file__).parents[2]
Json = dict[str, Any]


class Process:
    """One command, with its output in a file."""

    def __init__(self, arguments: list[str], environment: dict[str, str], log_path: Path) -> None:
        self._log_path = log_path
        with open(log_path, "wb") as log:
            self.popen = subprocess.Popen(
                [sys.executable, *arguments],
                cwd=ROOT,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

    @property
    def log(self) -> str:
        return self._log_path.read_text()

    def await_log(self, pattern: str) -> Any:
        def has_said_it() -> re.Match[str] | None:
            has_exited, found = self.popen.poll() is not None, re.search(pattern, self.log)
            assert found or not has_exited, self.log
            return found

        return until(has_said_it)

    def children(self) -> list[psutil.Process]:
        return psutil.Process(self.popen.pid).children(recursive=True)

    def wait(self) -> int:
        return self.popen.wait(PATIENCE)

    def terminate(self) -> int:
        self.popen.terminate()
        return self.wait()

    def kill(self) -> None:
        """With its children, as a power cut would."""
        if self.popen.poll() is None:
            for child in self.children():
                with contextlib.suppress(psutil.NoSuchProcess):
                    child.kill()
            self.popen.kill()
            self.wait()


class Api:
    """A client of a running server."""

    def __init__(self, url: str, key: str | None = None, process: Any = None) -> None:
        self.url, self.process = url, process
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        self.http = httpx.Client(base_url=url, headers=headers, timeout=PATIENCE, trust_env=False)

    def get(self, path: str, **parameters: Any) -> Any:
        reply = self.http.get(path, params=parameters or None)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def submit(self, request: Json, path: str = "/jobs") -> Any:
        """The id of the new job, or study."""
        reply = self.http.post(path, json=request)
        assert reply.status_code == 202, reply.text
        return reply.json()["id"]

    def job(self, job_id: str) -> Any:
        return self.get(f"/jobs/{job_id}")

    def ended(self, job_id: str) -> Any:
        return until(lambda: (job := self.job(job_id)).get("finished_at") and job)

    def searching(self, job_id: str) -> Any:
        """Waits until a best plan so far has been saved, and gives it."""
        path = f"/jobs/{job_id}/schedule?partial=true"
        return until(lambda: (plan := self.http.get(path).json())["operations"] and plan)

    def schedule(self, job_id: str) -> Any:
        path = f"/jobs/{job_id}/schedule?wait=30"
        reply = until(lambda: (reply := self.http.get(path)).status_code != 202 and reply)
        assert reply.status_code == 200, reply.text
        return reply.json()

    def solve(self, request: Json) -> Any:
        return self.schedule(self.submit(request))

    def await_workers(self, count: int) -> None:
        until(lambda: self.http.get("/ready").json().get("workers") == count)


class Site:
    """Settings are named without their prefix, as in `site.serve(API_KEYS="erp:key")`."""

    def __init__(self, folder: Path, database_url: str | None = None, **settings: object) -> None:
        self.folder = folder
        self.url = database_url or f"sqlite:///{folder / 'lotstream.db'}"
        self.settings = settings
        self.database = Database(Settings(database_url=SecretStr(self.url)).database)
        self._processes: list[Process] = []
        self._apis: list[Api] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for api in self._apis:
            api.http.close()
        for process in self._processes:
            process.kill()
        self.database.close()

    @property
    def logs(self) -> str:
        return "\n".join(process.log for process in self._processes)

    def start(self, *arguments: str, module: str = "app", **settings: Any) -> Process:
        """Does not wait for it."""
        # Of the caller's own settings only the kernels' cache is kept.
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("LOTSTREAM_") or k.endswith("CACHE_DIR")}
        given = {"DATABASE_URL": self.url} | self.settings | settings
        environment = inherited | {f"LOTSTREAM_{name}": str(value) for name, value in given.items()}
        log_path = self.folder / f"{len(self._processes)}-{arguments[0]}.log"
        self._processes.append(Process(["-m", module, *arguments], environment, log_path))
        return self._processes[-1]

    def serve(self, *flags: str, key: str | None = None, **settings: Any) -> Api:
        """`lotstream serve` on a free port, once it answers. Its client sends `key`."""
        return self.connect(self.start("serve", "--port", "0", *flags, **settings), key)

    def connect(self, process: Process, key: str | None = None) -> Api:
        self._apis.append(Api(process.await_log(r"lotstream is at (\S+)")[1], key, process))
        return self._apis[-1]

    def worker(self, **settings: Any) -> Process:
        """Does not wait for it."""
        return self.start("worker", **settings)

    def holder(self, job_id: str) -> psutil.Process:
        """The process that works on the job, once there is one."""
        query = "SELECT pid FROM workers JOIN jobs ON worker_id = workers.id WHERE jobs.id = :id"
        return psutil.Process(until(lambda: self.sql(query, id=job_id))[0].pid)

    def sql(self, statement: str, **parameters: object) -> Any:
        with self.database.write() as connection:
            result = connection.execute(sa.text(statement), parameters)
            return result.all() if result.returns_rows else None
