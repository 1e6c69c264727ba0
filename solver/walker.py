"""One thread's share of the default search, as its driver sees it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from solver.model.plan import Plan


class Walker(Protocol):
    """It holds a valid plan from its creation on. It never reads a clock, so the same calls give the same plans."""

    @property
    def evaluations(self) -> int:
        """The moves tried so far, or the iterations of a tabu search."""

    @property
    def best_objective(self) -> float: ...

    @property
    def converged(self) -> bool:
        """It has not improved for so long, for a shop of this size, that a search with no limit should end."""

    def advance(self, most: int, fraction: float) -> None:
        """Search for a few milliseconds: from 1 to `most` evaluations. `fraction` of the budget is used up."""

    def snapshot(self) -> Callable[[], Plan]:
        """Copy the best plan cheaply. The copy is turned into a `Plan` later, on any thread."""
