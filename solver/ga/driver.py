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
from solver.ga.board import Board
from solver.ga.ga1 import Ga1
from solver.ga.ga2 import Ga2, evaluations_of
from solver.ga.memory import MEMORY_LIMIT, shared_memory, thread_memory
from solver.ga.strings import Visits
from solver.kernels.rng import new_rng
from solver.kernels.shop import pack_shop
from solver.model.options import Generation, OnProgress, Options, Progress, Result, ShouldStop, StopReason
from solver.model.plan import Ints
from solver.model.problem import Problem

_GENES_PER_CALL = 200_000  # several milliseconds of decoding
_PROGRESS_SECONDS = 0.2
_POLL_SECONDS = 0.02
_ROUNDING = 1e-10


def run(
    problem: Problem, options: Options, should_stop: ShouldStop | None = None, on_progress: OnProgress | None = None
) -> Result:
    return _Search(problem, options, should_stop, on_progress).run()


@dataclass(slots=True)
class _Run:
    number: int
    key: bytes
    counts: Ints
    budget: int
    """Evaluations are dealt out beforehand, so that the threads' speeds do not change the result."""
    objective: float = math.inf


class _Search:
    def __init__(
        self, problem: Problem, options: Options, should_stop: ShouldStop | None, on_progress: OnProgress | None
    ) -> None:
        self._board = Board(options, should_stop)
        self._options, self._on_progress = options, on_progress
        self._shop = pack_shop(problem)
        self._visits = Visits.of(self._shop)
        self._bound = lower_bound(problem, self._shop)
        self._board.target = self._bound * (1 + _ROUNDING)
        room = MEMORY_LIMIT - shared_memory(problem, options)
        self._threads = max(min(options.threads, room // thread_memory(problem, options)), 1)
        self._solved: dict[bytes, float] = {}
        self._history: list[Generation] = []
        self._runs = self._dealt = 0
        self._generation_span = (0, 0)
        """The count of evaluations before and after the generation in hand."""
        self._is_short_of_evaluations = False
        self._next_progress = 0.0

    def run(self) -> Result:
        board = self._board
        with ThreadPoolExecutor(self._threads, "ga") as pool:
            try:
                reason = self._evolve(pool)
            finally:
                board.interruption = "cancelled"  # An exception must not wait for the other threads' runs.
        assert board.best is not None
        return Result(
            board.best.plan(),
            board.seconds,
            board.evaluations,
            reason,
            min(self._bound, board.best.objective),
            tuple(board.history),
            tuple(self._history),
            board.best.ga2_history,
        )

    def _evolve(self, pool: ThreadPoolExecutor) -> StopReason:
        lots, settings = self._shop.lots, self._options.ga1
        ga1 = Ga1(lots["min_count"], lots["max_count"], settings, np.random.default_rng(self._options.seed % 2**64))
        strings = ga1.first_generation()
        while True:
            keys = [hashlib.blake2b(string.tobytes(), digest_size=16).digest() for string in strings]
            self._solve_all(pool, self._deal(dict(zip(keys, strings, strict=True))))
            values = np.array([self._solved[key] for key in keys if key in self._solved])
            self._history.append(Generation(len(self._history) + 1, float(values.min()), float(values.mean())))
            if reason := self._stop_reason():
                return reason
            strings = ga1.next_generation(strings, values)

    def _stop_reason(self) -> StopReason | None:
        board = self._board
        if board.optimal_run < math.inf:
            return "optimal"
        if board.interruption or self._is_short_of_evaluations:
            return board.interruption or "max_evaluations"
        if len(self._history) >= self._options.ga1.generations:
            return "generations"
        return board.interruption if board.is_called_off(self._runs) else None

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
            if each.objective < self._solved.get(each.key, math.inf) and each.number <= self._board.optimal_run:
                self._solved[each.key] = each.objective

    def _work_off(self, queue: deque[_Run]) -> None:
        """The very first run is never called off before it has a schedule."""
        while True:
            run = None
            with suppress(IndexError):
                run = queue.popleft()
            if run is None or (run.number and self._board.is_called_off(run.number)):
                return
            self._solve(run)

    def _solve(self, run: _Run) -> None:
        board, options = self._board, self._options
        ga2 = Ga2(self._shop, self._visits.split(run.counts), options.ga2, new_rng(options.seed, run.number))
        left = run.budget
        at_once = _GENES_PER_CALL // (ga2.genes + len(self._shop.machines)) + 1
        while True:
            started = board.seconds
            done = ga2.advance(min(left, at_once if run.number or left < run.budget else 1), board.target)
            board.reserve = 2 * (board.seconds - started) / done  # for one more string, and for the winner's plan
            board.report(run.number, ga2, done)
            left -= done
            if not left or ga2.best_objective <= board.target or board.is_called_off(run.number):
                break
        run.objective = ga2.best_objective
        board.close(run.number, ga2)

    def _send_progress(self) -> None:
        board, options = self._board, self._options
        best, seconds = board.best, board.seconds
        if self._on_progress is None or best is None or seconds < self._next_progress:
            return
        self._next_progress = seconds + _PROGRESS_SECONDS
        before, after = self._generation_span
        generations = len(self._history) + (board.evaluations - before) / max(after - before, 1)
        shares = (
            generations / options.ga1.generations,
            seconds / board.time_limit if board.time_limit > 0 else 1.0,
            board.evaluations / (options.max_evaluations or math.inf),
        )
        self._on_progress(Progress(min(max(shares), 1.0), seconds, board.evaluations, best.objective, best.plan))
