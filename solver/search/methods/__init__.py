"""What a thread does with its budget. The objective and the shop's size choose among these, never a shop's rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol, Self

from solver.search.walker import Walker


class Method(Protocol):
    walker: Walker

    @property
    def converged(self) -> bool:
        """It has not improved for so long, for a shop of this size, that a search with no limit should end."""

    def slices(self) -> Iterator[None]:
        """Endless. Each takes a few milliseconds, and at most `walker.most` evaluations."""

    def end_round(self) -> None:
        """On its own thread."""

    def exchange(self, team: Sequence[Self]) -> None:
        """Between rounds, on the first thread's method: hand the threads' finds around."""
