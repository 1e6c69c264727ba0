"""How the time to a first plan grows on requests that strain the solver, and whether the limit and a cancel hold."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from fnmatch import fnmatchcase

import solver
from app.limits import Limits
from app.planning.previous import with_previous
from app.planning.translation import translate
from app.reading.acceptance import accept
from benchmarks import desk, make_strain
from benchmarks.bench import Bench, checked_objective
from benchmarks.make_factory import Json
from benchmarks.markdown import table
from benchmarks.runner import problem_of

Row = tuple[str, Callable[..., solver.Problem], tuple[int, ...], tuple[int, ...]]

_LIMIT = 2.0
_REPEATS = 5


def strain(bench: Bench) -> Iterator[str]:
    yield _growth(bench, ROWS)


def plant_strain(bench: Bench) -> Iterator[str]:
    yield _growth(bench, PLANT_ROWS)


def _growth(bench: Bench, rows: list[Row]) -> str:
    """Each row is a request at two sizes. The limit and the cancel are tried on the larger."""
    lines = []
    for name, make, small, large in rows:
        if any(fnmatchcase(name, pattern) for pattern in bench.patterns):
            problems = make(*small), make(*large)
            # In turns, so that a slow spell of the machine falls on both.
            rounds = [[_first_plan(bench, problem) for problem in problems] for _ in range(_REPEATS)]
            firsts = list(map(min, *rounds))
            overruns = [f"{each:.2f}" if each >= 0 else "ends sooner" for each in _overruns(bench, problems[1])]
            lines.append([name, *(f"{each:.3f}" for each in firsts), f"{firsts[1] / firsts[0]:.1f}", *overruns])
    header = ["Growth", "First plan, small (s)", "Large (s)", "Ratio", "Beyond the limit (s)", "After a cancel (s)"]
    return table(header, lines)


def _first_plan(bench: Bench, problem: solver.Problem) -> float:
    reported, began = list[float](), time.monotonic()
    options = bench.options("auto", 600)
    solver.solve(problem, options, lambda: bool(reported), lambda _: reported.append(time.monotonic() - began))
    return reported[0]


def _overruns(bench: Bench, problem: solver.Problem) -> tuple[float, float]:
    """The seconds by which the search outlasts its time limit, and a cancel at that same instant."""
    options, began = bench.options("auto", _LIMIT), time.monotonic()
    limit = options.time_limit or 0.0
    plan = solver.solve(problem, options).plan
    beyond = time.monotonic() - began - limit
    checked_objective(problem, plan)
    began = time.monotonic()
    plan = solver.solve(problem, replace(options, time_limit=600.0), lambda: time.monotonic() > began + limit).plan
    after = time.monotonic() - began - limit
    checked_objective(problem, plan)
    return beyond, after


def _posted(make: Callable[..., Json]) -> Callable[..., solver.Problem]:
    return lambda *sizes: problem_of(make(*sizes))


def _replanned(lots: int, sublots: int) -> solver.Problem:
    request = make_strain.frozen(lots, sublots)
    old = desk.plan(request, max_evaluations=100).published()
    document = accept(json.dumps(make_strain.replan(request, old.job_id)).encode(), Limits()).document
    return with_previous(translate(document, Limits()), old).problem


_operators, _rack, _feeder = _posted(make_strain.operators), _posted(make_strain.rack), _posted(make_strain.feeder)
ROWS: list[Row] = [
    ("operators: 8 to 80, with 60 to 600 orders", _operators, (60, 8), (600, 80)),
    ("operators: 8 to 80, with 600 orders", _operators, (600, 8), (600, 80)),
    ("operators: 80, with 200 to 2,000 orders", _operators, (200, 80), (2000, 80)),
    ("rack: 10 to 100 places, with 30 to 300 lots", _rack, (30, 200, 10), (300, 200, 100)),
    ("rack: 100 to 1,000 places, with 300 lots", _rack, (300, 200, 100), (300, 200, 1000)),
    ("rack: 100 places, with 300 to 3,000 lots", _rack, (300, 200, 100), (3000, 200, 100)),
    ("frozen: 100 to 1,000 sub-lots", _replanned, (1, 100), (1, 1000)),
    ("frozen: 1 to 10 lots of 1,000 sub-lots", _replanned, (1, 1000), (10, 1000)),
    ("feeder: 200 to 2,000 takers", _feeder, (200,), (2000,)),
    ("feeder: 999 to 9,990 takers", _feeder, (999,), (9990,)),
]
_staffed, _takers, _furnace = _posted(make_strain.staffed), _posted(make_strain.takers), _posted(make_strain.furnace)
PLANT_ROWS: list[Row] = [
    ("people: 20 to 200, with the same 20 machines and 600 orders", _staffed, (600, 20, 1), (600, 200, 1)),
    ("people: 20 to 200, with 20 to 200 machines and 200 to 2,000 orders", _staffed, (200, 20, 1), (2000, 200, 10)),
    ("takers: 900 to 9,000, of 90 to 900 receipts", _takers, (900, 90, 0), (9000, 900, 0)),
    ("takers: 900 to 9,000, of 90 to 900 makers", _takers, (900, 0, 90), (9000, 0, 900)),
    ("furnace: 200 to 2,000 orders", _furnace, (200,), (2000,)),
    ("furnace: 900 to 9,000 orders", _furnace, (900,), (9000,)),
]
