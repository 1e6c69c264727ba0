"""The worker of `lotstream serve`: a child process that is started again if it dies, and ends with its parent."""

from __future__ import annotations

import contextlib
import logging
import multiprocessing
import os
import threading
import time
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Self

from app import logs
from app.settings import Settings

log = logging.getLogger("lotstream.worker")

_STOP_SECONDS = 9.5


class Supervisor:
    def __init__(self, settings: Settings, enabled: bool) -> None:
        self._settings = settings
        self._context = multiprocessing.get_context("spawn")
        self._news, self._link = self._context.Pipe()
        self._stopping = threading.Event()
        self._lock = threading.Lock()
        self._process = self._spawn() if enabled else None

    def __enter__(self) -> Self:
        threading.Thread(target=self._supervise, name="supervisor", daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def await_start(self, seconds: float) -> None:
        """Until the worker takes jobs, or says that it has to compile first."""
        if self._process is not None:
            wait([self._news, self._process.sentinel], seconds)

    def stop(self) -> None:
        """Returns when the worker has handed its job over, and gone."""
        with self._lock:
            self._stopping.set()
        if self._process is not None:
            # Not a signal: on Windows that would kill it, with its job still in its hands.
            self._news.send_bytes(b"stop")
            if not wait([self._process.sentinel], _STOP_SECONDS):
                self._process.kill()

    def _spawn(self) -> BaseProcess:
        process = self._context.Process(target=_work, args=(self._settings, self._link), name="worker")
        process.start()
        return process

    def _supervise(self) -> None:
        pause = 0.0
        while self._process is not None:
            began = time.monotonic()
            self._process.join()
            # Ctrl-C reaches the worker too: the pause lets this process hear it before it starts another.
            pause = 0.5 if time.monotonic() - began > 10 else min(pause + 0.5, 10.0)
            self._stopping.wait(pause)
            with self._lock:
                if self._stopping.is_set():
                    return
                log.error("The worker exited with code %s: starting another", self._process.exitcode)
                while self._news.poll():
                    self._news.recv_bytes()
                self._process = self._spawn()


def _work(settings: Settings, link: Connection) -> None:
    logs.configure(settings.log_level, settings.secrets)
    # Imported here, so that the parent starts this process without waiting for the import.
    from app.worker.process import run

    if hasattr(os, "nice"):
        os.nice(5)  # The search fills every core: the API goes first.

    def tell_started() -> None:
        with contextlib.suppress(OSError):
            link.send_bytes(b"started")

    run(settings, tell_started, link)
