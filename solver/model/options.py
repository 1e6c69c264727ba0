"""What a search is told, what it reports on the way and what it returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from solver.model.plan import Plan

Algorithm = Literal["auto", "ga"]
StopReason = Literal["optimal", "converged", "generations", "time_limit", "max_evaluations", "cancelled"]


@dataclass(frozen=True, slots=True)
class GaSettings:
    generations: int
    population: int
    mutation_rate: float


@dataclass(frozen=True, slots=True)
class Options:
    algorithm: Algorithm = "auto"
    time_limit: float | None = None
    """Seconds to search for. Without it a search ends by its own rule, or at `max_evaluations`."""
    time_cap: float = 3600.0
    """Seconds after which any search ends: the server's limit."""
    max_evaluations: int | None = None
    threads: int = 1
    seed: int = 0
    ga1: GaSettings = GaSettings(10, 20, 0.01)
    ga2: GaSettings = GaSettings(20, 20, 0.1)


@dataclass(frozen=True, slots=True)
class Progress:
    """Sent a few times a second, on the thread that called `solve`, from the first plan on."""

    fraction: float
    seconds: float
    evaluations: int
    best_objective: float
    best_plan: Callable[[], Plan]
    """Builds the plan of `best_objective`. It may be called later and from any thread."""


@dataclass(frozen=True, slots=True)
class Improvement:
    seconds: float
    evaluations: int
    objective: float


@dataclass(frozen=True, slots=True)
class Generation:
    generation: int
    best: float
    mean: float


@dataclass(frozen=True, slots=True)
class MoveCount:
    """What one kind of the default search's moves did."""

    name: str
    tried: int
    accepted: int
    gain: float
    """By how much its accepted moves lowered the cost. Those that raised it are not set against that."""
    effort: int
    """About the number of runs that were timed for it."""


@dataclass(frozen=True, slots=True)
class Result:
    """A search returns a plan even if it is stopped before it starts, unless it raises `NoPlan`."""

    plan: Plan
    seconds: float
    evaluations: int
    stop_reason: StopReason
    lower_bound: float
    history: tuple[Improvement, ...]
    ga1_history: tuple[Generation, ...] = ()
    ga2_history: tuple[Generation, ...] = ()
    moves: tuple[MoveCount, ...] = ()


ShouldStop = Callable[[], bool]
"""Asked every few milliseconds, from any thread: it must be cheap, like `threading.Event.is_set`."""
OnProgress = Callable[[Progress], None]
