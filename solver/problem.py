"""A shop to schedule, as plain frozen classes.

Instants and durations are milliseconds, counted from instant 0. Machines and fixtures are indices.
Cost rates are per hour.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

HOUR = 3_600_000
NO_FIXTURE = -1

Span = tuple[int, int]
SplitRule = Literal["remainder_last", "balanced"]


def round_time(milliseconds: float) -> int:
    """To the nearest millisecond, halves up; a half that floats missed by a hair still goes up."""
    return math.floor(milliseconds + 0.5 + 1e-9 + abs(milliseconds) * 4e-16)


@dataclass(frozen=True, slots=True)
class Option:
    """One machine that can do a step. Run times are unrounded: a run is rounded once, as a whole."""

    machine: int
    unit_time: float = 0.0
    fixed_time: float = 0.0
    setup_time: int = 0
    """Applies when the fixture changes and the machine has no changeover for that pair."""

    def duration(self, quantity: int) -> int:
        return round_time(self.fixed_time + quantity * self.unit_time)


@dataclass(frozen=True, slots=True)
class Step:
    options: tuple[Option, ...]
    """The step's own machine first, then its alternatives. No machine stands twice."""
    fixture: int
    """At least 0. A lot without a named fixture has a number of its own."""
    transfer_time: int = 0


@dataclass(frozen=True, slots=True)
class Lot:
    quantity: int
    route: tuple[Step, ...]
    release: int = 0
    """At least 0."""
    due: int | None = None
    due_window: int = 0
    earliness_cost: float = 0.0
    tardiness_cost: float = 1.0
    transfer_cost: float = 0.0
    min_count: int = 1
    max_count: int = 1
    """Any count of sub-lots from `min_count` to `max_count` is allowed; neither exceeds `quantity`."""
    split_rule: SplitRule = "remainder_last"

    def sizes(self, count: int) -> list[int]:
        """The quantities of the lot's sub-lots when it is split into `count`."""
        size, rest = divmod(self.quantity, count)
        if self.split_rule == "balanced":
            return [size] * (count - rest) + [size + 1] * rest
        return [size] * (count - 1) + [size + rest]


@dataclass(frozen=True, slots=True)
class Changeover:
    from_fixture: int
    to_fixture: int
    time: int


@dataclass(frozen=True, slots=True)
class Machine:
    hourly_cost: float = 0.0
    initial_fixture: int = NO_FIXTURE
    changeovers: tuple[Changeover, ...] = ()
    closed: tuple[Span, ...] = ()
    """Sorted spans that are not empty, do not touch and do not start before 0. It is open at all other times."""


@dataclass(frozen=True, slots=True)
class Weights:
    penalty: float = 1.0
    setup: float = 1.0
    makespan: float = 0.0


@dataclass(frozen=True, slots=True)
class Problem:
    machines: tuple[Machine, ...]
    lots: tuple[Lot, ...]
    weights: Weights = Weights()
    setup_needs_parts: bool = False
    max_operations: int = 500_000
    """A plan has at most this many operations. Every lot at its `min_count` must fit."""
