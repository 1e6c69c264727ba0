"""The one outer loop. It runs a method on each thread, in rounds; between them it reports and decides on the end.

Under a time limit a round ends by the clock. Otherwise it is a fixed number of slices, so the threads' speeds
do not change the result. A slice is a fixed effort, and effort only estimates time: so once the search must end,
whatever slices are under way are halted from outside.
"""

from __future__ import annotations

import functools
import itertools
import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from typing import TypeVar

from solver.bounds import lower_bound
from solver.model.costs import objective
from solver.model.options import Improvement, OnProgress, Options, Progress, Result, ShouldStop, StopReason
from solver.model.problem import Problem
from solver.model.repair import inherit
from solver.rules.packing import pack_shop
from solver.search.ending import failure, plan_of, tidied
from solver.search.methods import Method
from solver.search.methods.annealing import annealing
from solver.search.methods.makespan import Makespan, is_led_by_makespan
from solver.search.methods.unstaffed import Unstaffed, is_short_of_people
from solver.search.moves.counting import move_counts
from solver.search.plan.state import GAIN, state_bytes
from solver.search.tuning import EFFORT_PER_EVALUATION, Tuning, inheriting
from solver.search.walker import Task, Walker

Answer = TypeVar("Answer")

_LONGEST_UNASKED = 29.0
"""Seconds that a search with no limit may take, which leaves one for tidying."""
_EFFORT_PER_SECOND = 14e6
"""A typical value. It only shapes the episodes; the search ends by its real limit."""
_CLOSING_SECONDS = 1e-5
"""For each step: about what it takes to tidy a large shop's plan and hand it over. Its search ends that much sooner."""
_MEMORY = 500e6
"""All walkers together stay within it: a very large shop gets fewer threads."""
_RUSHED_STEPS, _RUSHED_STEPS_PER_SECOND = 20_000, 2500
"""With more than both, the lower bound would take much of the time. One thread finds it while the others search."""
_ROUND_SECONDS = 5e-5
"""For each step. Handing a large plan around between rounds takes about a tenth of that."""
_SLICES_PER_ROUND = 6
_PROGRESS_SECONDS = 0.2
_MOST_HISTORY = 1000
_GRACE_EVALUATIONS, _GRACE_SECONDS = 100_000, 1.5
_LONGEST_TIDYING = 0.7
"""Seconds after the time limit or a cancel."""
_POLL_SECONDS = 0.05
_MOST_EXTENSIONS = 8
_CALENDAR_SHARE = 0.7
"""A first plan that takes more of the known calendars than this gets longer ones."""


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
        self._began, self._options = time.perf_counter(), options
        self._should_stop, self._on_progress = should_stop or (lambda: False), on_progress
        self._is_unlimited = options.time_limit is None and options.max_evaluations is None
        limit = _LONGEST_UNASKED if self._is_unlimited else options.time_limit
        self._time_limit = min(math.inf if limit is None else limit, options.time_cap)
        steps = sum(len(lot.route) for lot in problem.lots)
        self._time_limit -= min(_CLOSING_SECONDS * max(steps - 1000, 0), 0.1 * self._time_limit)
        self._is_rushed = options.threads > 1 and steps > max(
            _RUSHED_STEPS, self._time_limit * _RUSHED_STEPS_PER_SECOND
        )
        self._late_bound = 0.0
        self._walkers = [self._first_walker(problem, tuning)]
        self._task, self._best = self._walkers[0].task, self._walkers[0]
        self._history: list[Improvement] = []
        self._next_progress, self._cancelled_at, self._is_abandoned = 0.0, math.inf, False

    def _first_walker(self, problem: Problem, tuning: Tuning) -> Walker:
        options, inherited = self._options, inherit(problem) if problem.previous else None
        for extensions in itertools.count():
            shop = pack_shop(problem, inherited)
            shop = shop.without_people() if shop.people_suffice else shop
            threads = max(min(options.threads - self._is_rushed, int(_MEMORY // state_bytes(shop))), 1)
            effort = self._time_limit * _EFFORT_PER_SECOND
            if options.max_evaluations is not None:
                effort = min(effort, options.max_evaluations * EFFORT_PER_EVALUATION / threads)
            elif self._is_unlimited:
                effort = min(effort * 0.7, 1.5e6 + 8000 * len(shop.steps) ** 2)
            effort = max(effort, 1.0)
            tuning = inheriting(tuning, effort * threads / len(shop.steps)) if inherited else tuning
            walker = Walker(Task(problem, shop, tuning, inherited, 0.0, effort, threads, options.seed), 0)
            end, known = walker.engine.last_end(), problem.calendars_end
            is_short = known is not None and extensions < _MOST_EXTENSIONS and end > _CALENDAR_SHARE * known
            longer = problem.with_calendars(2 * end) if is_short and problem.with_calendars else None
            if longer is None:
                break
            problem = longer
        return walker

    def run(self) -> Result:
        if self._is_rushed:
            threading.Thread(target=self._find_late_bound, name="bound", daemon=True).start()
        elif self._take_stock() != "cancelled":
            self._task = self._best.task = replace(self._task, bound=lower_bound(self._task.problem, self._task.shop))
        reason = self._take_stock()
        with ThreadPoolExecutor(self._task.threads, "auto") as pool:
            try:
                if reason is None or not self._best.is_valid:
                    reason = self._walk(pool)
                if not self._best.is_valid:
                    raise failure(self._best)
                tidying = pool.submit(tidied, self._best, self._tidying_effort(reason))
                [plan] = self._await([tidying], lambda: self._overrun > _LONGEST_TIDYING)
            finally:
                self._is_abandoned = True
                self._halt(True)
        cost = objective(self._task.problem, plan)
        if cost < self._history[-1].objective * GAIN:
            self._history.append(Improvement(self._seconds, self._evaluations, cost))
        bound = min(max(self._task.bound, self._late_bound), cost)
        moves = move_counts(each.engine.state.moves for each in self._walkers)
        return Result(plan, self._seconds, self._evaluations, reason, bound, tuple(self._history), moves=moves)

    def _find_late_bound(self) -> None:
        """It is only reported, and only if it is found in time."""
        self._late_bound = lower_bound(self._task.problem, self._task.shop)

    @property
    def _seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def _overrun(self) -> float:
        """The seconds since the time limit or a cancel, whichever came first; negative before both."""
        if self._cancelled_at == math.inf and self._should_stop():
            self._cancelled_at = self._seconds
        return self._seconds - min(self._time_limit, self._cancelled_at)

    @property
    def _evaluations(self) -> int:
        return sum(walker.evaluations for walker in self._walkers)

    @property
    def _evaluations_left(self) -> int:
        limit = self._options.max_evaluations
        return 2**60 if limit is None or self._has_grace else limit - self._evaluations

    @property
    def _has_grace(self) -> bool:
        """A search that has no valid plan yet goes on a little beyond a tight limit or a cancel."""
        return not self._best.is_valid and self._evaluations < _GRACE_EVALUATIONS and self._overrun < _GRACE_SECONDS

    def _await(self, futures: list[Future[Answer]], is_overdue: Callable[[], object]) -> list[Answer]:
        while wait(futures, _POLL_SECONDS).not_done:
            self._halt(bool(is_overdue()))
        self._halt(False)
        return [future.result() for future in futures]

    def _halt(self, is_halted: bool) -> None:
        for walker in self._walkers:
            walker.engine.edit["is_halted"] = is_halted

    def _walk(self, pool: ThreadPoolExecutor) -> StopReason:
        task, first = self._task, self._walkers[0]
        kind = Makespan if is_led_by_makespan(first) else annealing
        threads = range(max(min(task.threads, self._evaluations_left), 1))
        create: Callable[[Walker], Method] = kind
        if is_short_of_people(task):
            create = functools.partial(Unstaffed, kind=kind)
        team = list(pool.map(lambda thread: create(Walker(task, thread) if thread else first), threads))
        self._walkers, slices = [each.walker for each in team], [each.slices() for each in team]
        shortest_round = min(_ROUND_SECONDS * len(task.shop.steps), self._time_limit / 10, 1.0)
        while (reason := self._take_stock(team)) is None:
            share, rest = divmod(self._evaluations_left, len(team))
            shares = [share + (thread < rest) for thread in threads]
            until = self._seconds + max(min(max(self._time_limit / 100, 0.02), 0.15), shortest_round)
            rounds = [pool.submit(self._walk_a_round, *each, until) for each in zip(team, slices, shares, strict=True)]
            self._await(rounds, self._interruption)
            team[0].exchange(team)
        team[0].end_round()  # It takes up what the threads have merged.
        self._take_stock(team)
        return reason

    def _walk_a_round(self, method: Method, slices: Iterator[None], evaluations: int, until: float) -> None:
        walker, by_clock = method.walker, self._options.time_limit is not None
        stop, left = walker.evaluations + evaluations, _SLICES_PER_ROUND + len(self._task.shop.steps) // 200
        while walker.evaluations < stop and (self._seconds < until if by_clock else left > 0):
            if self._is_abandoned or self._interruption() or self._is_optimal(walker.objective):
                break
            walker.most, walker.fraction = stop - walker.evaluations, self._fraction(walker)
            next(slices)
            walker.note_best()
            left -= 1
        method.end_round()

    def _fraction(self, walker: Walker) -> float:
        """Of the budget. The clock counts only once it is well ahead, unless it is the limit that was asked for."""
        options, clock = self._options, self._seconds / self._time_limit if self._time_limit > 0 else 1.0
        fraction = clock if options.time_limit is not None else max(clock - 0.2, 0.0) / 0.8
        if options.max_evaluations is not None:
            fraction = max(fraction, walker.evaluations * len(self._walkers) / max(options.max_evaluations, 1))
        elif self._is_unlimited:
            fraction = max(fraction, walker.engine.effort / self._task.effort)
        return min(fraction, 1.0)

    def _take_stock(self, team: list[Method] | None = None) -> StopReason | None:
        self._best = best = min(self._walkers, key=lambda walker: walker.objective)
        seconds = self._seconds
        if best.is_valid and (not self._history or best.objective < self._history[-1].objective * GAIN):
            if len(self._history) == _MOST_HISTORY:
                del self._history[1::2]
            self._history.append(Improvement(seconds, self._evaluations, max(best.objective, 0.0)))
        if self._on_progress is not None and best.is_valid and seconds >= self._next_progress:
            self._next_progress = seconds + _PROGRESS_SECONDS
            fraction = self._fraction(self._walkers[0]) if team else 0.0
            build = functools.partial(plan_of, self._task.shop, best.genome)
            self._on_progress(Progress(fraction, seconds, self._evaluations, self._history[-1].objective, build))
        if self._is_optimal(best.objective):
            return "optimal"
        if self._evaluations_left <= 0:
            return "max_evaluations"
        if self._is_unlimited and team and all(each.converged for each in team):
            return "converged"
        return self._interruption()

    def _is_optimal(self, objective: float) -> bool:
        return objective * GAIN - 1e-11 <= self._task.bound

    def _interruption(self) -> StopReason | None:
        if self._has_grace or self._overrun < 0:
            return None
        return "cancelled" if self._cancelled_at < math.inf else "time_limit"

    def _tidying_effort(self, reason: StopReason) -> int:
        """Where the clock has ended the search, tidying goes by the pace that it had."""
        pace = 0.7 * _EFFORT_PER_SECOND
        if reason in ("time_limit", "cancelled") and self._seconds > 1:
            pace = min(pace, 1.5 * self._best.engine.effort / self._seconds)
        return int(min(max(0.01 * self._time_limit, 0.005), 0.3) * pace)
