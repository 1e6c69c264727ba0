"""How fast the searches are, and how their time and memory grow."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import solver
from benchmarks import instances
from benchmarks.bench import Bench, checked_objective, checked_solve, fresh_process
from benchmarks.markdown import table
from solver import GaSettings, Options
from solver.ga.ga2 import Ga2
from solver.ga.strings import Splits
from solver.kernels.rng import new_rng
from solver.rules.packing import pack_shop

_SCHEDULES = 80_000


def schedules(bench: Bench) -> Iterator[str]:
    """A run looks up the splits that it has solved, so it takes several seeds to decode the paper's 80,000."""
    options, lines = bench.options("ga", None), []
    for name in _shops_of_size("10x10"):
        problem = instances.problem_of(instances.streaming_shop(name))
        runs = [checked_solve(problem, options)]
        while (left := _SCHEDULES - sum(run.evaluations for run in runs)) > 0:
            runs.append(checked_solve(problem, replace(options, seed=options.seed + len(runs), max_evaluations=left)))
        seconds = sum(run.seconds for run in runs)
        lines.append([name, f"{runs[0].evaluations:,}", f"{runs[0].seconds:.2f}", f"{seconds:.2f}"])
    yield table(["Shop", "Schedules decoded in one run", "Its seconds", f"Seconds to decode {_SCHEDULES:,}"], lines)


def decoder(bench: Bench) -> Iterator[str]:
    """GA2 on one thread, breeding included, with each lot at half its most sub-lots."""
    lines, costs = [], []
    for lots, machines in ((10, 10), (20, 10), (50, 10), (100, 20), (300, 20), (1000, 20)):
        problem = instances.problem_of(instances.random_streaming_shop(lots, machines))
        shop = pack_shop(problem)
        counts = (shop.lots["max_count"] + 1) // 2
        operations = int(counts.sum()) * machines
        strings = max(int(2e7 * bench.time_factor) // operations, 1)
        split = Splits(problem, shop).split(counts)
        ga2 = Ga2(shop, split, False, GaSettings(strings + 2, 20, 0.1), new_rng(bench.seeds[0]))
        ga2.advance(20, -1.0)
        started = time.thread_time()
        decoded = ga2.advance(strings, -1.0)
        costs.append((time.thread_time() - started) / decoded / operations)
        checked_objective(problem, ga2.snapshot()().plan)
        lines.append([f"{lots}x{machines}", f"{operations:,}", f"{costs[-1] * 1e9:.0f}", f"{costs[-1] / costs[0]:.2f}"])
    yield table(["Shop", "Operations", "Nanoseconds an operation", "Ratio to 10x10"], lines)


def calendars(bench: Bench) -> Iterator[str]:
    lines = []
    for name in _shops_of_size("20x10"):
        request = instances.streaming_shop(name)
        problems = [instances.problem_of(each) for each in (request, instances.on_two_shifts(request))]
        for algorithm in bench.algorithms:
            runs = [checked_solve(problem, bench.options(algorithm, 3)) for problem in problems]
            plain, with_shifts = (run.evaluations / run.seconds for run in runs)
            lines.append([name, algorithm, f"{plain:,.0f}", f"{with_shifts:,.0f}", f"{with_shifts / plain:.2f}"])
    yield table(["Shop", "Search", "Evaluations a second, always open", "On two shifts", "Ratio"], lines)


def scale(bench: Bench) -> Iterator[str]:
    lines = []
    for algorithm in bench.algorithms:
        figures = []
        for lots in (100, 1000):
            with fresh_process() as process:
                figures.append(process.submit(_measure_scale, lots, bench.options(algorithm, 10)).result())
            first, whole, added, peak, objective = figures[-1]
            cells = [f"{first:.2f}", f"{whole:.1f}", f"{added:,.0f}", f"{peak:,.0f}", f"{objective:,.0f}"]
            lines.append([f"`{algorithm}`, {lots}x20", *cells])
        small, large = figures
        growth = [f"{large[0] / small[0]:.1f}", "", f"{large[2] / max(small[2], 1):.1f}", "", ""]
        lines.append([f"**`{algorithm}`, ratio for 10 times the work**", *growth])
    yield table(["Run", "Seconds to a first plan", "Seconds in all", "MB added", "Peak MB", "Objective"], lines)


def _measure_scale(lots: int, options: Options) -> tuple[float, float, float, float, float]:
    solver.warm_up()
    before = _megabytes("VmRSS")
    problem = instances.problem_of(instances.random_streaming_shop(lots, 20))
    reported: list[float] = []
    started = time.monotonic()
    result = solver.solve(problem, options, on_progress=lambda _: reported.append(time.monotonic() - started))
    whole = time.monotonic() - started
    objective, peak = checked_objective(problem, result.plan), _megabytes("VmHWM")
    return min(reported, default=whole), whole, peak - before, peak, objective


def _megabytes(field: str) -> float:
    """Linux only. `getrusage` will not do: its peak includes that of the parent process."""
    return int(re.findall(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6


def _shops_of_size(size: str) -> list[str]:
    return sorted(path.stem for path in (instances.OWN_DATA / "streaming").glob(f"{size}-*.json"))
