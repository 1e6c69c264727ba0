"""Runs any of the solvers, and checks every plan."""

from __future__ import annotations

import importlib
import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

import solver
from solver import Options, Plan, Problem, Result
from solver.model.options import Algorithm

OURS: tuple[Algorithm, ...] = ("ga", "auto")
PEERS = {"pyjobshop": "benchmarks.peers.whole_lots", "cpsat": "benchmarks.peers.streaming"}
"""They are imported only when they run."""


@dataclass(frozen=True, slots=True)
class Bench:
    data: Path | None
    solvers: tuple[str, ...]
    seeds: tuple[int, ...]
    threads: int
    time_factor: float = 1.0
    """Every time limit is multiplied by it."""

    @property
    def algorithms(self) -> list[Algorithm]:
        return [algorithm for algorithm in OURS if algorithm in self.solvers]

    def public(self, name: str) -> Path:
        if self.data is None:
            raise ValueError(f"{name} is public data, whose folder must be given")
        return self.data / name

    def options(self, algorithm: Algorithm, seconds: float | None) -> Options:
        limit = None if seconds is None else seconds * self.time_factor
        return Options(algorithm, limit, threads=self.threads, seed=self.seeds[0])

    def mean_objective(self, problem: Problem, options: Options) -> float:
        costs = [checked_objective(problem, solver.solve(problem, replace(options, seed=s)).plan) for s in self.seeds]
        return sum(costs) / len(costs)

    def mean_peer_objective(self, problem: Problem, peer: str, seconds: float) -> float:
        """Infinite if a run finds no plan."""
        solve = importlib.import_module(PEERS[peer]).solve
        plans = [solve(problem, seconds * self.time_factor, seed) for seed in self.seeds]
        return sum(math.inf if plan is None else checked_objective(problem, plan) for plan in plans) / len(plans)


def checked_objective(problem: Problem, plan: Plan) -> float:
    if faults := solver.validate(problem, plan):
        raise RuntimeError(f"an invalid plan: {'; '.join(faults)}")
    return solver.breakdown(problem, plan).costs.objective


def checked_solve(problem: Problem, options: Options) -> Result:
    result = solver.solve(problem, options)
    checked_objective(problem, result.plan)
    return result


def fresh_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
