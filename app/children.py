"""A child process must not outlive its parent, even one that was killed."""

from __future__ import annotations

import multiprocessing
import threading
from collections.abc import Callable


def when_orphaned(action: Callable[[], object]) -> None:
    """To be called in a process that `multiprocessing` started."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            action()

    threading.Thread(target=watch, name="orphan", daemon=True).start()
