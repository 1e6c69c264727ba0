"""What the GA's threads share: the clock, the count of evaluations and the best schedule so far."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from solver.ga.ga2 import Decoded, Ga2
from solver.ga.workspace import INVALID
from solver.model.options import Generation, Improvement, Options, ShouldStop, StopReason


@dataclass(slots=True)
class Best:
    objective: float
    run: int
    """Runs of GA2 are numbered in the order in which GA1 asks for them."""
    decoded: Callable[[], Decoded]
    ga2_history: tuple[Generation, ...] = ()


class Scoreboard:
    """Which thread comes first never decides the winner: of equal schedules, that of the earlier run wins."""

    def __init__(self, options: Options, should_stop: ShouldStop | None) -> None:
        self._started = time.monotonic()
        self._should_stop = should_stop
        self._lock = threading.Lock()
        self.time_limit = options.time_cap if options.time_limit is None else min(options.time_limit, options.time_cap)
        self.reserve = 0.0
        """The seconds that it takes to stop."""
        self.target = 0.0
        """An objective this low is optimal."""
        self.evaluations = 0
        self.best: Best | None = None
        self.history: list[Improvement] = []
        self.interruption: StopReason | None = None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    @property
    def optimal_run(self) -> float:
        """The first run that reached the target; infinity while none has."""
        best = self.best
        return best.run if best and best.objective <= self.target else math.inf

    def is_called_off(self, run: int) -> bool:
        """Runs before an optimal one go on, since one of them would win if it became optimal too."""
        if self.interruption is None:
            if self._should_stop is not None and self._should_stop():
                self.interruption = "cancelled"
            elif self.seconds + self.reserve >= self.time_limit:
                self.interruption = "time_limit"
        return self.interruption is not None or run > self.optimal_run

    def report(self, run: int, ga2: Ga2, evaluations: int) -> None:
        objective = ga2.best_objective
        with self._lock:
            self.evaluations += evaluations
            best = self.best
            if best is None or (max(objective, self.target), run) < (max(best.objective, self.target), best.run):
                self.best = Best(objective, run, ga2.snapshot())
                if objective < (self.history[-1].objective if self.history else INVALID):
                    self.history.append(Improvement(self.seconds, self.evaluations, objective))

    def close(self, run: int, ga2: Ga2) -> None:
        best = self.best
        if best is not None and best.run == run:
            best.ga2_history = ga2.history()
