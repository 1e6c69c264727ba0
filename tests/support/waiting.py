import socket
import time
from collections.abc import Callable
from typing import Any

PATIENCE = 180
"""Seconds. Only a failing test waits that long; a first run also has the kernels to compile."""


def until(condition: Callable[[], Any], seconds: float = PATIENCE, pause: float = 0.05) -> Any:
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"{condition.__qualname__} did not come true in {seconds} s"
        time.sleep(pause)
    return value


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])
