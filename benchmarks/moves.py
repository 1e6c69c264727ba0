"""What each move of the search tries, gains and spends, on several kinds of shop."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase

from app.limits import Limits
from app.planning.previous import with_previous
from app.planning.translation import translate
from benchmarks import desk, instances
from benchmarks.bench import Bench, checked_solve
from benchmarks.instances import Json, problem_of
from benchmarks.make_factory import factory, full_factory, plant_factory
from benchmarks.markdown import table
from solver import Problem
from solver.model.options import MoveCount

_SECONDS = 5
_BREAKDOWN = {"start": 0, "end": 16 * 60}


def moves(bench: Bench) -> Iterator[str]:
    """A table for each figure, with a row for each move and a column for each shop."""
    options = bench.options("auto", _SECONDS)
    shops = {
        name: {each.name: each for each in checked_solve(make(), options).moves if each.tried}
        for name, make in _SHOPS.items()
        if any(fnmatchcase(name, pattern) for pattern in bench.patterns)
    }
    names = sorted({name for counts in shops.values() for name in counts})
    for title, figure in _FIGURES.items() if names else ():
        columns = [
            [figure(each[name], list(each.values())) if name in each else "" for name in names]
            for each in shops.values()
        ]
        yield table([title, *shops], list(zip(names, *columns, strict=True)))


def _share(part: float, whole: float) -> str:
    return f"{part / whole:.1%}" if part else "0"


def _replanned(request: Json) -> Problem:
    """Its first three machines have broken down for a day since it was planned."""
    old = desk.plan(request, max_evaluations=50_000, threads=1)
    today = old.request_at(0)
    for machine in today["machines"][:3]:
        machine["downtime"] = [_BREAKDOWN]
    return with_previous(translate(json.dumps(today), Limits()), old.published()).problem


_FIGURES: dict[str, Callable[[MoveCount, list[MoveCount]], str]] = {
    "Times tried": lambda move, _: f"{move.tried:,}",
    "Accepted, of those": lambda move, _: _share(move.accepted, move.tried),
    "Share of the cost gained": lambda move, every: _share(move.gain, sum(each.gain for each in every)),
    "Share of the effort spent": lambda move, every: _share(move.effort, sum(each.effort for each in every)),
}
_SHOPS: dict[str, Callable[[], Problem]] = {
    "20x10-tight": lambda: problem_of(instances.streaming_shop("20x10-tight-209")),
    "20x10-loose": lambda: problem_of(instances.streaming_shop("20x10-loose-210")),
    "plain-150": lambda: problem_of(factory(150, 1)),
    "full-150": lambda: problem_of(full_factory(150, 1)),
    "plant-40": lambda: problem_of(plant_factory(40, 1)),
    "plant-600": lambda: problem_of(plant_factory(600, 1)),
    "replanned-150": lambda: _replanned(full_factory(150, 1)),
}
