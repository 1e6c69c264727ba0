"""Bounds the bytes of all the bodies that this process holds at once."""

from __future__ import annotations

import asyncio

from app.api.problems import Unavailable

_WAIT_SECONDS = 5.0


class Budget:
    def __init__(self, size: int) -> None:
        self.free = size
        self.has_grown = asyncio.Event()


class Share:
    """One call's part of the budget. Whichever call fits goes next, so a small one passes large ones that wait."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self.size = 0

    async def grow(self, size: int) -> None:
        budget = self._budget
        try:
            async with asyncio.timeout(_WAIT_SECONDS):
                while size - self.size > budget.free:
                    budget.has_grown.clear()
                    await budget.has_grown.wait()
        except TimeoutError:
            raise Unavailable("The service is busy with other large bodies (max_bytes_in_flight).") from None
        budget.free -= size - self.size
        self.size = size

    def shrink(self, size: int) -> None:
        self._budget.free += self.size - size
        self.size = size
        self._budget.has_grown.set()
