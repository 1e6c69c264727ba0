"""A child process must not outlive its parent, even one that was killed."""

from __future__ import annotations

import threading
from collections.abc import Callable
from multiprocessing.connection import Connection, wait


def when_closed(lifeline: Connection, action: Callable[[], object]) -> None:
    """`lifeline` is a pipe on which the parent sends nothing. Its end closes when it dies, if not before."""

    def watch() -> None:
        wait([lifeline])
        action()

    threading.Thread(target=watch, name="lifeline", daemon=True).start()
