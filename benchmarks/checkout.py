"""A copy of the project, whose solver runs in a process of its own."""

from __future__ import annotations

import hashlib
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import runner
from benchmarks.runner import Json


class Checkout:
    def __init__(self, folder: Path, name: str | None = None) -> None:
        self.folder = folder.resolve()
        self.name = name or self._commit() or self.folder.name
        sources = sorted((self.folder / "solver").rglob("*.py"))
        self.code = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]
        """It changes with the solver's source, committed or not."""
        self._process: subprocess.Popen[str] | None = None

    def measure(self, request: Json, settings: Json) -> Json | None:
        """As `runner.measure`, or None if it refuses the request."""
        if self._process is None:
            command, pipe = [sys.executable, runner.__file__], subprocess.PIPE
            self._process = subprocess.Popen(
                command, cwd=self.folder, env=self._environment(), stdin=pipe, stdout=pipe, text=True
            )
        assert self._process.stdin and self._process.stdout
        print(json.dumps([request, settings]), file=self._process.stdin, flush=True)
        if not (answer := self._process.stdout.readline()):
            raise RuntimeError(f"the solver in {self.folder} failed; its error is above")
        figures: Json | None = json.loads(answer)
        return figures

    def close(self) -> None:
        """The next run gets a new process."""
        if self._process is not None:
            self._process.communicate()
            self._process = None

    def start_up(self) -> list[tuple[float, float]]:
        """The seconds on the clock and of processor time to get the solver ready: with an empty cache, and again."""
        figures = []
        with tempfile.TemporaryDirectory() as cache:
            for _ in range(2):
                began, used = time.monotonic(), sum(os.times()[2:4])
                environment = self._environment() | {"LOTSTREAM_CACHE_DIR": cache}
                subprocess.run(
                    [sys.executable, "-c", "import solver; solver.warm_up()"],
                    cwd=self.folder,
                    env=environment,
                    check=True,
                )
                figures.append((time.monotonic() - began, sum(os.times()[2:4]) - used))
        return figures

    def _environment(self) -> dict[str, str]:
        return os.environ | {"PYTHONPATH": str(self.folder)}

    def _commit(self) -> str:
        if not (self.folder / ".git").exists():
            return ""
        command = ["git", "rev-parse", "--short=7", "HEAD"]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False).stdout.strip()
