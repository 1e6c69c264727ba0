"""GA1's loop. It has each new split solved by a run of GA2, several at a time."""

from __future__ import annotations

import hashlib
import math
from collections import deque
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from solver.bounds import lower_bound
from solver.ga.ga1 import Ga1
from solver.ga.ga2 import Ga2, evaluations_of
from solver.ga.memory import MEMORY_LIMIT, shared_memory, thread_memory
from solver.ga.queues import latest_time
from solver.ga.scope import check_scope, is_papers_shop
from solver.ga.scoreboard import Best, Scoreboard
from solver.ga.strings import Splits
from solver.ga.workspace import INVALID, event_count
from solver.kernels.rng import new_rng
from solver.model.layout import layout_of
from solver.model.options import Generation, OnProgress, Options, Progress, Result, ShouldStop, StopReason
from solver.model.plan import Ints, NoPlan, Plan
from solver.model.problem import Problem
from solver.rules.packing import pack_shop
from solver.rules.shop import Shop

_GENES_PER_CALL = 400_000  # about 20 milliseconds of decoding
_PROGRESS_SECONDS = 0.2
_POLL_SECONDS = 0.02
_ROUNDING = 1e-10


def run(
    problem: Problem, options: Options, should_stop: ShouldStop | None = None, on_progress: OnProgress | None = None
) -> Result:
    check_scope(problem)
    return _Search(problem, options, should_stop, on_progress).run()


@dataclass(slots=True)
class _Run:
    number: int
    key: bytes
    choices: Ints
    budget: int
    """Evaluations are dealt out beforehand, so that the threads' speeds do not change the result."""
    objective: float = math.inf


class _Search:
    def __init__(
        self, problem: Problem, options: Options, should_stop: ShouldStop | None, on_progress: OnProgress | None
    ) -> None:
        self._scoreboard = Scoreboard(options, should_stop)
        self._problem, self._options, self._on_progress = problem, options, on_progress
        self._shop = pack_shop(problem)
        self._splits = Splits(problem, self._shop)
        self._uses_core = not (is_papers_shop(problem) and _fits_agenda(self._shop))
        self._bound = lower_bound(problem, self._shop)
        self._scoreboard.target = self._bound * (1 + _ROUNDING)
        room = MEMORY_LIMIT - shared_memory(problem, options)
        self._threads = max(min(options.threads, room // thread_memory(problem, options)), 1)
        self._solved: dict[bytes, float] = {}
        self._history: list[Generation] = []
        self._generations = self._runs = self._dealt = 0
        self._generation_span = (0, 0)
        """The count of evaluations before and after the generation in hand."""
        self._is_short_of_evaluations = False
        self._next_progress = 0.0

    def run(self) -> Result:
        scoreboard = self._scoreboard
        with ThreadPoolExecutor(self._threads, "ga") as pool:
            try:
                reason = self._evolve(pool)
            finally:
                scoreboard.interruption = "cancelled"  # An exception must not wait for the other threads' runs.
        assert scoreboard.best is not None
        return Result(
            self._plan(scoreboard.best),
            scoreboard.seconds,
            scoreboard.evaluations,
            reason,
            min(self._bound, scoreboard.best.objective),
            tuple(scoreboard.history),
            tuple(self._history),
            scoreboard.best.ga2_history,
        )

    def _plan(self, best: Best) -> Plan:
        """One that goes beyond the calendars is returned, for `solve` to extend them."""
        plan, _, _, broken = best.decoded()
        known_until = self._problem.calendars_end
        if len(broken) and (known_until is None or plan.end.max() <= known_until):
            operations, first = layout_of(self._problem, plan), broken[0]
            raise NoPlan("never_fits", ((int(operations.lot[first]), int(operations.step[first])),))
        return plan

    def _evolve(self, pool: ThreadPoolExecutor) -> StopReason:
        splits, settings = self._splits, self._options.ga1
        ga1 = Ga1(splits.least, splits.most, settings, np.random.default_rng(self._options.seed % 2**64))
        strings = ga1.first_generation()
        while True:
            keys = [hashlib.blake2b(string.tobytes(), digest_size=16).digest() for string in strings]
            self._solve_all(pool, self._deal(dict(zip(keys, strings, strict=True))))
            values = np.array([self._solved[key] for key in keys if key in self._solved])
            self._generations += 1
            if len(valid := values[values < INVALID]):
                self._history.append(Generation(self._generations, float(valid.min()), float(valid.mean())))
            if reason := self._stop_reason():
                return reason
            strings = ga1.next_generation(strings, values)

    def _stop_reason(self) -> StopReason | None:
        scoreboard = self._scoreboard
        if scoreboard.optimal_run < math.inf:
            return "optimal"
        if scoreboard.interruption or self._is_short_of_evaluations:
            return scoreboard.interruption or "max_evaluations"
        if self._generations >= self._options.ga1.generations:
            return "generations"
        return scoreboard.interruption if scoreboard.is_called_off(self._runs) else None

    def _deal(self, splits: dict[bytes, Ints]) -> list[_Run]:
        """A run for each split not solved yet. Threads that would idle repeat them with other random numbers."""
        keys = [key for key in splits if key not in self._solved]
        if keys:
            keys = [keys[index % len(keys)] for index in range(max(len(keys), self._threads))]
        runs, before = [], self._dealt
        whole, limit = evaluations_of(self._options.ga2), self._options.max_evaluations
        for key in keys:
            budget = whole if limit is None else min(whole, max(limit, 1) - self._dealt)
            self._is_short_of_evaluations |= budget < whole
            if budget:
                runs.append(_Run(self._runs, key, splits[key].copy(), budget))
                self._runs += 1
                self._dealt += budget
        self._generation_span = (before, self._dealt)
        return runs

    def _solve_all(self, pool: ThreadPoolExecutor, runs: list[_Run]) -> None:
        queue = deque(runs)
        pending = {pool.submit(self._work_off, queue) for _ in range(min(self._threads, len(runs)))}
        while True:
            done, pending = wait(pending, _POLL_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            self._send_progress()
            if not pending:
                break
        for each in runs:
            if each.objective < self._solved.get(each.key, math.inf) and each.number <= self._scoreboard.optimal_run:
                self._solved[each.key] = each.objective

    def _work_off(self, queue: deque[_Run]) -> None:
        """The very first run is never called off before it has a schedule."""
        while True:
            run = None
            with suppress(IndexError):
                run = queue.popleft()
            if run is None or (run.number and self._scoreboard.is_called_off(run.number)):
                return
            self._solve(run)

    def _solve(self, run: _Run) -> None:
        scoreboard, options = self._scoreboard, self._options
        split = self._splits.split(run.choices)
        ga2 = Ga2(self._shop, split, self._uses_core, options.ga2, new_rng(options.seed, run.number))
        left = run.budget
        at_once = _GENES_PER_CALL // ((ga2.genes + len(self._shop.machines)) * (4 if self._uses_core else 1)) + 1
        while True:
            started = scoreboard.seconds
            done = ga2.advance(min(left, at_once if run.number or left < run.budget else 1), scoreboard.target)
            # Stopping takes the time of one more string, and that of the winner's plan.
            scoreboard.reserve = 2 * (scoreboard.seconds - started) / done
            scoreboard.report(run.number, ga2, done)
            left -= done
            if not left or ga2.best_objective <= scoreboard.target or scoreboard.is_called_off(run.number):
                break
        run.objective = ga2.best_objective
        scoreboard.close(run.number, ga2)

    def _send_progress(self) -> None:
        scoreboard, options = self._scoreboard, self._options
        best, seconds = scoreboard.best, scoreboard.seconds
        if self._on_progress is None or best is None or best.objective >= INVALID or seconds < self._next_progress:
            return
        self._next_progress = seconds + _PROGRESS_SECONDS
        before, after = self._generation_span
        generations = self._generations + (scoreboard.evaluations - before) / max(after - before, 1)
        shares = (
            generations / options.ga1.generations,
            seconds / scoreboard.time_limit if scoreboard.time_limit > 0 else 1.0,
            scoreboard.evaluations / (options.max_evaluations or math.inf),
        )
        fraction = min(max(shares), 1.0)
        self._on_progress(
            Progress(fraction, seconds, scoreboard.evaluations, best.objective, lambda: best.decoded().plan)
        )


def _fits_agenda(shop: Shop) -> bool:
    """Whether the events of the paper's decoder would fit it even if all work were done in turn."""
    lots, options = shop.lots[shop.steps["lot"]], shop.options
    work = lots["quantity"] @ (options["unit_time"] + options["fixed_time"] * (options["batch_size"] > 0))
    work += lots["max_count"] @ (options["fixed_time"] + options["setup_time"] + 1)
    return bool(work < latest_time(event_count(len(shop.machines), int(shop.lots["max_count"].sum()))))
