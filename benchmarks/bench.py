"""Runs any of the solvers, and checks every plan."""

from __future__ import annotations

import functools
import importlib
import math
import multiprocessing
import statistics
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

import solver
from benchmarks.checkout import Checkout
from benchmarks.records import RECORDS, keep_if_record
from benchmarks.runner import Json, measure, problem_of
from benchmarks.runner import checked_objective as checked_objective
from benchmarks.runs import Order, Run, Runs
from solver import Options, Problem, Result
from solver.model.options import Algorithm

OURS: tuple[Algorithm, ...] = ("ga", "auto")
OTHER = "other"
"""`auto` in another checkout."""
PEERS = {"pyjobshop": "benchmarks.peers.whole_lots", "cpsat": "benchmarks.peers.streaming"}
"""They are imported only when they run."""
LONG_GA2 = (1000, 200, 0.1)
"""Where no lot can be split GA1 has nothing to do, so GA2 gets the settings of a long run."""


@dataclass(frozen=True, slots=True)
class Case:
    name: str
    """It stands for this request in all suites and in the file of runs."""
    request: Callable[[], Json]
    reference: float = math.nan
    seconds: float = 10
    is_best_known: bool = False
    """A plan below its reference is kept."""
    is_alone: bool = False
    """Each run has a new process, so that the peak of memory is its own."""

    def changed(self, suffix: str, change: Callable[[Json], Json], reference: float = math.nan) -> Case:
        """A case with a changed request, which has a name and a reference of its own."""
        return Case(f"{self.name}-{suffix}", lambda: change(self.request()), reference)


@dataclass(frozen=True, slots=True)
class Bench:
    data: Path | None
    solvers: tuple[str, ...]
    seeds: tuple[int, ...]
    threads: int
    time_factor: float = 1.0
    """Every time limit is multiplied by it."""
    patterns: tuple[str, ...] = ("*",)
    other: Checkout | None = None
    long_seconds: float | None = None
    """Of the long runs to make. Those that `runs` has are shown in any case."""
    runs: Runs = field(default_factory=Runs)
    records: Path = RECORDS
    here: Checkout = field(default_factory=lambda: Checkout(Path(__file__).parents[1]))

    @property
    def algorithms(self) -> list[Algorithm]:
        return [algorithm for algorithm in OURS if algorithm in self.solvers]

    def among(self, *solvers: str) -> list[str]:
        return [each for each in solvers if each in self.solvers and (each != OTHER or self.other)]

    def title(self, solver: str) -> str:
        return f"`auto` at {self.other.name}" if solver == OTHER and self.other else f"`{solver}`"

    def chosen(self, cases: Iterable[Case]) -> list[Case]:
        return [case for case in cases if any(fnmatchcase(case.name, pattern) for pattern in self.patterns)]

    def public(self, name: str) -> Path:
        if self.data is None:
            raise ValueError(f"{name} is public data, whose folder must be given")
        return self.data / name

    def options(self, algorithm: Algorithm, seconds: float | None) -> Options:
        limit = None if seconds is None else seconds * self.time_factor
        return Options(algorithm, limit, threads=self.threads, seed=self.seeds[0])

    def all_runs(self, case: Case, solver: str, threads: int | None = None) -> list[Run]:
        """`auto` runs with every seed; `ga` and the peers, which are far behind, with the first."""
        seeds = self.seeds if solver in ("auto", OTHER) else self.seeds[:1]
        return [self.run(case, solver, seed, threads) for seed in seeds]

    def mean(self, case: Case, solver: str, threads: int | None = None) -> float:
        """Of the objective. It is infinite if a run has no plan, and not a number if the request is refused."""
        return statistics.fmean(run.objective for run in self.all_runs(case, solver, threads))

    def run(self, case: Case, solver: str, seed: int, threads: int | None = None) -> Run:
        checkout = self.other if solver == OTHER and self.other else self.here
        name, code = "auto" if solver == OTHER else solver, "" if solver in PEERS else checkout.code
        order = Order(case.name, name, code, case.seconds * self.time_factor, threads or self.threads, seed)
        if order not in self.runs.known:
            self.runs.add(order, Run(checkout.name, **self._measure(case, order, checkout)))
            print(case.name, solver, f"seed {seed}: {self.runs.known[order].objective:,.1f}", file=sys.stderr)
        return self.runs.known[order]

    def _measure(self, case: Case, order: Order, checkout: Checkout) -> Json:
        request = case.request()
        if order.solver in PEERS:
            problem = problem_of(request)
            plan = importlib.import_module(PEERS[order.solver]).solve(problem, order.seconds, order.seed)
            return {"objective": math.inf if plan is None else checked_objective(problem, plan)}
        settings: Json = {
            "algorithm": order.solver,
            "time_limit": order.seconds,
            "threads": order.threads,
            "seed": order.seed,
        }
        if order.solver == "ga" and all(lot.max_count == 1 for lot in problem_of(request).lots):
            settings["ga2"] = LONG_GA2
        if case.is_alone:
            checkout.close()
        elif checkout is self.here:
            keep = functools.partial(keep_if_record, self.records / f"{case.name}.json", request, case.reference)
            return measure(request, settings, keep if case.is_best_known else None)
        return checkout.measure(request, settings) or {"objective": math.nan}


def checked_solve(problem: Problem, options: Options) -> Result:
    result = solver.solve(problem, options)
    checked_objective(problem, result.plan)
    return result


def fresh_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
