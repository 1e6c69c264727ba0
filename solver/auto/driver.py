"""Runs a walker on each thread, in rounds. Between rounds it hands their finds around, reports, and decides on the end.

Under a time limit a round ends by the clock. Otherwise it is a fixed number of slices, so the threads' speeds
do not change the result.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from solver import makespan
from solver.auto.export import to_plan
from solver.auto.state import GAIN, state_bytes
from solver.auto.tidy import tidied
from solver.auto.tuning import Tuning
from solver.auto.walker import Annealer
from solver.bounds import lower_bound
from solver.kernels.shop import pack_shop
from solver.model.costs import objective
from solver.model.options import Improvement, OnProgress, Options, Progress, Result, ShouldStop, StopReason
from solver.model.plan import Plan
from solver.model.problem import Problem
from solver.walker import Walker

_LONGEST_UNASKED = 29.0
"""Seconds that a search with no limit may take, which leaves one for tidying."""
_EFFORT_PER_SECOND, _EFFORT_PER_EVALUATION = 14e6, 70
"""Typical values. They only shape the episodes; the search ends by its real limit."""
_CLOSING_SECONDS = 4e-6
"""For each step: about what it takes to hand a large shop's plan over. Its search ends that much sooner."""
_MEMORY = 500e6
"""All walkers together stay within it: a very large shop gets fewer threads."""
_SLICES_PER_ROUND = 6
_PROGRESS_SECONDS = 0.2
_MOST_HISTORY = 1000


def run(
    problem: Problem,
    options: Options,
    should_stop: ShouldStop | None = None,
    on_progress: OnProgress | None = None,
    tuning: Tuning = Tuning(),  # noqa: B008 (it is immutable)
) -> Result:
    return _Search(problem, options, should_stop, on_progress, tuning).run()


class _Search:
    def __init__(
        self,
        problem: Problem,
        options: Options,
        should_stop: ShouldStop | None,
        on_progress: OnProgress | None,
        tuning: Tuning,
    ) -> None:
        self._began = time.perf_counter()
        self._problem, self._options, self._tuning = problem, options, tuning
        self._should_stop, self._on_progress = should_stop or (lambda: False), on_progress
        self._is_unlimited = options.time_limit is None and options.max_evaluations is None
        limit = _LONGEST_UNASKED if self._is_unlimited else options.time_limit
        self._time_limit = min(math.inf if limit is None else limit, options.time_cap)
        self._shop = pack_shop(problem)
        self._time_limit -= min(_CLOSING_SECONDS * max(len(self._shop.steps) - 1000, 0), 0.1 * self._time_limit)
        self._bound = lower_bound(problem, self._shop)
        self._threads = max(min(options.threads, int(_MEMORY // state_bytes(self._shop))), 1)
        self._walkers: list[Walker] = []
        self._history: list[Improvement] = []
        self._best_plan: Callable[[], Plan]
        self._best: Walker
        self._next_progress = 0.0
        self._is_abandoned = False

    def run(self) -> Result:
        self._walkers.append(self._new_walker(0))
        reason = self._take_stock()
        if reason is None:
            with ThreadPoolExecutor(self._threads, "auto") as pool:
                try:
                    reason = self._walk(pool)
                finally:
                    self._is_abandoned = True
        plan = self._final_plan()
        cost = objective(self._problem, plan)
        if cost < self._history[-1].objective * GAIN:
            self._history.append(Improvement(self._seconds, self._evaluations, cost))
        return Result(plan, self._seconds, self._evaluations, reason, min(self._bound, cost), tuple(self._history))

    @property
    def _seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def _evaluations(self) -> int:
        return sum(walker.evaluations for walker in self._walkers)

    @property
    def _evaluations_left(self) -> int:
        limit = self._options.max_evaluations
        return 2**60 if limit is None else limit - self._evaluations

    def _new_walker(self, thread: int) -> Walker:
        options = self._options
        if makespan.applies(self._problem):
            return makespan.MakespanWalker(self._problem, self._shop, options.seed, thread)
        effort = self._time_limit * _EFFORT_PER_SECOND
        if options.max_evaluations is not None:
            effort = min(effort, options.max_evaluations * _EFFORT_PER_EVALUATION / self._threads)
        elif self._is_unlimited:
            effort = min(effort * 0.7, 1.5e6 + 8000 * len(self._shop.steps) ** 2)
        return Annealer(self._shop, self._tuning, self._bound, max(effort, 1.0), self._threads, options.seed, thread)

    def _walk(self, pool: ThreadPoolExecutor) -> StopReason:
        self._walkers += pool.map(self._new_walker, range(1, min(self._threads, self._evaluations_left)))
        while (reason := self._take_stock()) is None:
            share, rest = divmod(self._evaluations_left, len(self._walkers))
            shares = [share + (thread < rest) for thread in range(len(self._walkers))]
            until = self._seconds + min(max(self._time_limit / 100, 0.02), 0.1)
            list(pool.map(self._walk_a_round, self._walkers, shares, [until] * len(shares)))
            self._hand_finds_around()
        return reason

    def _walk_a_round(self, walker: Walker, evaluations: int, until: float) -> None:
        stop, slices = walker.evaluations + evaluations, 0
        by_clock = self._options.time_limit is not None
        while walker.evaluations < stop and (self._seconds < until if by_clock else slices < _SLICES_PER_ROUND):
            if self._is_abandoned or self._interruption() or self._is_optimal(walker.best_objective):
                return
            walker.advance(stop - walker.evaluations, self._fraction(walker))
            slices += 1

    def _hand_finds_around(self) -> None:
        annealers = [walker for walker in self._walkers if isinstance(walker, Annealer)]
        for finder in annealers:
            for member in finder.news:
                for other in annealers:
                    if other is not finder:
                        other.admit(member)
            finder.news.clear()

    def _fraction(self, walker: Walker) -> float:
        """Of the budget. The clock counts only once it is well ahead, unless it is the limit that was asked for."""
        options, clock = self._options, self._seconds / self._time_limit if self._time_limit > 0 else 1.0
        fraction = clock if options.time_limit is not None else max(clock - 0.2, 0.0) / 0.8
        if options.max_evaluations is not None:
            fraction = max(fraction, walker.evaluations * len(self._walkers) / max(options.max_evaluations, 1))
        elif self._is_unlimited and isinstance(walker, Annealer):
            fraction = max(fraction, walker.share_spent)
        return min(fraction, 1.0)

    def _take_stock(self) -> StopReason | None:
        for walker in self._walkers:
            if not self._history or walker.best_objective < self._history[-1].objective * GAIN:
                if len(self._history) == _MOST_HISTORY:
                    del self._history[1::2]
                self._history.append(Improvement(self._seconds, self._evaluations, walker.best_objective))
                self._best, self._best_plan = walker, walker.snapshot()
        best, seconds = self._history[-1].objective, self._seconds
        if self._on_progress is not None and seconds >= self._next_progress:
            self._next_progress = seconds + _PROGRESS_SECONDS
            fraction = self._fraction(self._walkers[0]) if len(self._walkers) == self._threads else 0.0
            self._on_progress(Progress(fraction, seconds, self._evaluations, best, self._best_plan))
        if self._is_optimal(best):
            return "optimal"
        if self._evaluations_left <= 0:
            return "max_evaluations"
        if self._is_unlimited and all(walker.converged for walker in self._walkers):
            return "converged"
        return self._interruption()

    def _is_optimal(self, objective: float) -> bool:
        return objective * GAIN <= self._bound

    def _interruption(self) -> StopReason | None:
        if self._should_stop():
            return "cancelled"
        return "time_limit" if self._seconds >= self._time_limit else None

    def _final_plan(self) -> Plan:
        best = self._best
        if not isinstance(best, Annealer):
            return self._best_plan()
        effort = int(min(max(0.01 * self._time_limit, 0.005), 0.3) * _EFFORT_PER_SECOND)
        return to_plan(self._shop, tidied(self._shop, best.genes, best.best_objective, effort))
