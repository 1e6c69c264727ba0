"""A child process must not outlive its parent, even one that was killed."""

from __future__ import annotations

import gc
import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection, wait


def when_closed(lifeline: Connection, action: Callable[[], object]) -> None:
    """`lifeline` is a pipe whose other end closes when the parent dies, if not before. A message counts as that too."""

    def watch() -> None:
        wait([lifeline])
        action()

    threading.Thread(target=watch, name="lifeline", daemon=True).start()


def collect_less_often() -> None:
    """A request is read into millions of objects without cycles, which the collector would walk again and again."""
    gc.set_threshold(100_000, 20, 100)


def start_helper(lifeline: Connection) -> None:
    """For a process of a pool. It stands here so that such a process need not import the API."""
    collect_less_often()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    when_closed(lifeline, lambda: os._exit(0))
