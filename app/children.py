"""A child process must not outlive its parent, even one that was killed."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection, wait


def when_closed(lifeline: Connection, action: Callable[[], object]) -> None:
    """`lifeline` is a pipe on which the parent sends nothing. Its end closes when it dies, if not before."""

    def watch() -> None:
        wait([lifeline])
        action()

    threading.Thread(target=watch, name="lifeline", daemon=True).start()


def start_helper(lifeline: Connection) -> None:
    """For a process of a pool. It stands here so that such a process need not import the API."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    when_closed(lifeline, lambda: os._exit(0))
