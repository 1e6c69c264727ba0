"""How cheap the plans are: each solver on each instance of a set, beside a reference value."""

from __future__ import annotations

import math
import statistics
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from benchmarks import instances
from benchmarks.bench import Bench
from benchmarks.instances import Json
from benchmarks.markdown import table, verdict
from solver import GaSettings

TABLE_1 = {"ft20": 1178, "la01": 666, "la06": 926, "la16": 998, "la21": 1125, "la31": 1784}
"""The GA2 column of the paper's Table 1."""
LONG_GA2 = GaSettings(1000, 200, 0.1)

_STREAMING_TARGETS = {"3x3": 1.0, "6x6": 1.0, "10x10": 0.97, "20x10": 0.85, "50x10": 0.70}
_EQUAL = 1 + 1e-9


@dataclass(frozen=True, slots=True)
class _Row:
    name: str
    reference: float
    objectives: dict[str, float]

    def ratio(self, solver: str) -> float:
        return self.objectives[solver] / self.reference


def streaming(bench: Bench) -> Iterator[str]:
    known = instances.references(instances.OWN_DATA / "streaming-reference.csv")
    lines, verdicts, all_rows = [], [], []
    for size, target in _STREAMING_TARGETS.items():
        column, seconds = ("optimum", 1) if size == "3x3" else ("annealer", 10)
        values = {row["instance"]: float(row[column]) for row in known if row["instance"].startswith(f"{size}-")}
        rows = [_row(bench, name, instances.streaming_shop(name), values[name], seconds, "cpsat") for name in values]
        means = {solver: statistics.geometric_mean(_ratios(rows, solver)) for solver in rows[0].objectives}
        lines += _lines(rows)
        lines.append([f"**{size}**, ratio to the {column}", "", *(_cell(mean, ".3f") for mean in means.values())])
        all_rows += rows
        if "auto" in means and target < 1:
            verdicts.append(verdict(f"{size}, `auto` at most {target} of the annealer", means["auto"] <= target))
        elif "auto" in means:
            is_met = max(_ratios(rows, "auto")) <= _EQUAL
            verdicts.append(verdict(f"{size}, `auto` no worse than the {column} on any shop", is_met))
    if len(bench.algorithms) == 2:
        is_met = all(row.ratio("auto") <= row.ratio("ga") * _EQUAL for row in all_rows)
        verdicts.append(verdict("`auto` no worse than `ga` on any shop", is_met))
    yield table(["Shop", "Reference", *all_rows[0].objectives], lines)
    yield "\n".join(verdicts)


def optima(bench: Bench) -> Iterator[str]:
    return _public_set(bench, "jobshop-makespan.csv", TABLE_1, lambda name: _job_shop(bench, name), 0.0)


def makespan(bench: Bench) -> Iterator[str]:
    names = ("ft10", "ft20", "la16", "la21", "la29", "la38", "abz7", "ta21", "ta41")
    return _public_set(bench, "jobshop-makespan.csv", names, lambda name: _job_shop(bench, name), 0.012)


def tardiness(bench: Bench) -> Iterator[str]:
    def request(name: str) -> Json:
        return instances.with_due_dates(_job_shop(bench, name), "1.3")

    return _public_set(bench, "jobshop-tardiness.csv", ("la16", "la21", "la26", "la31", "la36"), request, 0.05)


def flexible(bench: Bench) -> Iterator[str]:
    def request(name: str) -> Json:
        return instances.flexible_shop(bench.public(f"flexible/{name}.txt"))

    return _public_set(bench, "flexible-makespan.csv", [f"mk{number:02}" for number in range(1, 11)], request, 0.015)


def plant(bench: Bench) -> Iterator[str]:
    def request(name: str) -> Json:
        return instances.job_shop(bench.public(f"plant/{name}.txt"))

    return _public_set(bench, "plant-makespan.csv", ["bel00"], request, 0.005)


def paper(bench: Bench) -> Iterator[str]:
    """One thread, so that each figure is one run of GA2 and not the best of several."""
    options = replace(bench.options("ga", None), threads=1, ga2=LONG_GA2)
    best_known = _best_known(bench, "jobshop-makespan.csv")
    lines, gaps = [], []
    for name, printed in TABLE_1.items():
        ours = bench.mean_objective(instances.problem_of(_job_shop(bench, name)), options)
        gaps.append(ours / printed - 1)
        lines.append([name, _cell(best_known[name]), _cell(printed), _cell(ours), f"{gaps[-1]:+.2%}"])
    lines.append(["**mean**", "", "", "", f"{statistics.mean(gaps):+.2%}"])
    yield table(["Instance", "Optimum", "The paper's GA2", "Our GA2", "Difference"], lines)
    yield verdict("on average at most 1% above the paper's GA2", statistics.mean(gaps) <= 0.01)


def _job_shop(bench: Bench, name: str) -> Json:
    return instances.job_shop(bench.public(f"jobshop/{name}"))


def _best_known(bench: Bench, file: str) -> dict[str, float]:
    rows = instances.references(bench.public(file))
    return {row["instance"]: float(row["best_known"]) for row in rows if row.get("factor", "1.3") == "1.3"}


def _public_set(
    bench: Bench, file: str, names: Iterable[str], request: Callable[[str], Json], target: float
) -> Iterator[str]:
    best_known = _best_known(bench, file)
    rows = [_row(bench, name, request(name), best_known[name], 10, "pyjobshop") for name in names]
    means = {solver: statistics.fmean(_ratios(rows, solver)) for solver in rows[0].objectives}
    gaps = ["**mean above the best known**", "", *(_cell(mean - 1, ".2%") for mean in means.values())]
    yield table(["Instance", "Best known", *means], [*_lines(rows), gaps])
    if "auto" in means:
        wording = f"`auto` on average within {target:.1%}" if target else "`auto` finds every optimum"
        yield verdict(wording, means["auto"] <= _EQUAL + target)


def _row(bench: Bench, name: str, request: Json, reference: float, seconds: float, peer: str) -> _Row:
    """Where no lot can be split, GA1 has nothing to do, so GA2 gets the settings of a long run."""
    problem, objectives = instances.problem_of(request), {}
    for algorithm in bench.algorithms:
        options = bench.options(algorithm, seconds)
        if all(lot.max_count == 1 for lot in problem.lots):
            options = replace(options, ga2=LONG_GA2)
        objectives[str(algorithm)] = bench.mean_objective(problem, options)
    if peer in bench.solvers:
        objectives[peer] = bench.mean_peer_objective(problem, peer, seconds)
    print(name, *(f"{solver} {_cell(value)}" for solver, value in objectives.items()), sep="  ", file=sys.stderr)
    return _Row(name, reference, objectives)


def _ratios(rows: list[_Row], solver: str) -> list[float]:
    return [row.ratio(solver) for row in rows]


def _lines(rows: list[_Row]) -> list[list[str]]:
    return [[row.name, _cell(row.reference), *map(_cell, row.objectives.values())] for row in rows]


def _cell(value: float, style: str = ",.1f") -> str:
    return format(value, style).removesuffix(".0") if math.isfinite(value) else "no plan"
