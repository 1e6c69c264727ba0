"""Shops of the kind that the product is for: order books, and lots that stream through a job shop."""

from __future__ import annotations

import math
import statistics
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks import instances
from benchmarks.bench import OTHER, Bench, Case
from benchmarks.comparing import beside_long_runs, beside_reference, two_forms
from benchmarks.make_factory import factory, full_factory, plant_factory
from benchmarks.make_line import line
from benchmarks.markdown import cell, table
from tests.support.site import Site

_SPREAD_SEEDS = 3
_LONE_THREAD = 1.7
"""One thread gets so many times as long as two."""
_DISPATCHED = {40: 22_925, 150: 134_683, 600: 961_288, 2000: math.nan}
"""What a plain dispatcher's plan costs for the plant with so many orders."""


def books(bench: Bench) -> Iterator[str]:
    lines = [Case(f"line-{orders}", partial(line, orders, 1), is_alone=True) for orders in (150, 400)]
    if not (cases := bench.chosen([*_books(150, 600, 2000), *lines])):
        return
    yield beside_long_runs(bench, cases)
    yield _speed_and_memory(bench, cases)


def plant_books(bench: Bench) -> Iterator[str]:
    cases = bench.chosen(
        Case(f"plant-{orders}", partial(plant_factory, orders, 1), dispatched, is_alone=True)
        for orders, dispatched in _DISPATCHED.items()
    )
    if not cases or not bench.among("auto"):
        return
    lines = []
    for case in cases:
        ours = bench.mean(case, "auto")
        lines.append([case.name, cell(ours, ",.0f"), cell(case.reference, ",.0f"), cell(ours / case.reference, ".2f")])
    yield table(["Shop", "`auto`", "A plain dispatcher", "Ratio"], lines)
    yield _speed_and_memory(replace(bench, other=None), cases)


def ample(bench: Bench) -> Iterator[str]:
    """The same order book with a rule that binds nothing."""
    plain = _books(150)[0]
    forms = {"stock": instances.with_ample_stock, "people": instances.with_ample_people}
    cases = [
        replace(plain, name=f"{plain.name}-{name}", request=partial(change, plain.request()))
        for name, change in forms.items()
    ]
    return two_forms(replace(bench, other=None), [(plain, case) for case in cases], ("Without the rule", "With it"))


def _speed_and_memory(bench: Bench, cases: list[Case]) -> str:
    lines = []
    for case in cases:
        for solver in bench.among("auto", OTHER):
            if math.isnan(objective := bench.mean(case, solver)):
                continue
            runs = bench.all_runs(case, solver)
            first, took, peak = (
                max(getattr(run, name) for run in runs) for name in ("first_plan", "took", "megabytes")
            )
            rate = statistics.fmean(run.evaluations / run.took for run in runs)
            cells = [f"{runs[0].bound / objective:.2f}", f"{first:.2f}", f"{took:.1f}", f"{rate:,.0f}", f"{peak:,.0f}"]
            lines.append([case.name, bench.title(solver), *cells])
    return table(
        [
            "Shop",
            "Search",
            "Bound / objective",
            "Seconds to a first plan",
            "Seconds in all",
            "Evaluations a second",
            "Peak MB",
        ],
        lines,
    )


def posted(bench: Bench) -> Iterator[str]:
    """Through a service that this starts, after a small job has shown that its worker is ready."""
    if not (cases := bench.chosen([*_books(2000), _books(10_000)[1]])):
        return
    lines = []
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder)) as site:
        api = site.serve(THREADS=str(bench.threads))
        api.solve(factory(5, 1) | {"solver": {"max_evaluations": 100}})
        for case in cases:
            request = case.request() | {"solver": {"time_limit_seconds": case.seconds * bench.time_factor}}
            began = time.monotonic()
            objective = api.solve(request)["costs"]["objective"]
            lines.append([case.name, f"{time.monotonic() - began:.1f}", cell(objective, ",.0f")])
    yield table(["Shop", "Seconds from the POST to the fetched schedule", "Objective"], lines)


def spread(bench: Bench) -> Iterator[str]:
    seeds = bench.seeds if len(bench.seeds) > 1 else range(bench.seeds[0], bench.seeds[0] + _SPREAD_SEEDS)
    lines = []
    for case in bench.chosen([*_books(150, 600, 2000), *_streaming_cases("20x10")]):
        for solver in bench.among("auto", OTHER):
            found = [bench.run(case, solver, seed).objective for seed in seeds]
            if not math.isnan(found[0]):
                cells = [cell(min(found), ",.0f"), cell(max(found), ",.0f"), f"{max(found) / min(found) - 1:.1%}"]
                lines.append([case.name, bench.title(solver), *cells])
    if lines:
        yield table(["Shop", "Search", f"Lowest of {len(seeds)} seeds", "Highest", "Spread"], lines)


def cores(bench: Bench) -> Iterator[str]:
    lines = []
    for case in bench.chosen([_books(600)[0], _streaming_cases("50x10")[0]]):
        for solver in bench.among("auto", OTHER):
            two, one = (
                bench.mean(case, solver, 2),
                bench.mean(replace(case, seconds=case.seconds * _LONE_THREAD), solver, 1),
            )
            lines.append([case.name, bench.title(solver), cell(two, ",.0f"), cell(one, ",.0f"), f"{two / one:.2f}"])
    if lines:
        yield table(["Shop", "Search", "Two threads", f"One thread, {_LONE_THREAD} times as long", "Ratio"], lines)


def streaming(bench: Bench) -> Iterator[str]:
    yield from beside_reference(bench, _streaming_cases("3x3"), "Optimum", "ga", "cpsat")
    larger = [case for size in ("6x6", "10x10", "20x10", "50x10") for case in _streaming_cases(size)]
    yield from beside_reference(bench, larger, "A simple annealer", "ga", "cpsat")


def fresh(bench: Bench) -> Iterator[str]:
    """Shops that the search was not tuned on."""
    cases = [
        Case(f"{lots}x10-{dues}-{seed}", partial(instances.random_streaming_shop, lots, 10, seed, dues == "tight"))
        for lots in (20, 50)
        for dues, seed in (("tight", 301), ("loose", 302))
    ]
    if chosen := bench.chosen(cases):
        yield beside_long_runs(bench, chosen)


def compiling(bench: Bench) -> Iterator[str]:
    lines = []
    for solver in bench.among("auto", OTHER):
        checkout = bench.other if solver == OTHER and bench.other else bench.here
        (seconds, processor), (again, _) = checkout.start_up()
        lines.append([checkout.name, f"{seconds:.1f}", f"{processor:.1f}", f"{again:.1f}"])
    if len(lines) == 2:
        lines.append(
            [
                "**ratio**",
                *(f"{float(ours) / float(other):.2f}" for ours, other in zip(lines[0][1:], lines[1][1:], strict=True)),
            ]
        )
    yield table(["Checkout", "Seconds to compile", "Of processor time", "Seconds to load from the cache"], lines)


def _books(*sizes: int) -> list[Case]:
    kinds = (("plain", factory), ("full", full_factory))
    return [
        Case(f"{kind}-{orders}", partial(make, orders, 1), is_alone=True) for kind, make in kinds for orders in sizes
    ]


def _streaming_cases(size: str) -> list[Case]:
    column, seconds = ("optimum", 1) if size == "3x3" else ("annealer", 10)
    return [
        Case(row["instance"], partial(instances.streaming_shop, row["instance"]), float(row[column]), seconds)
        for row in instances.references(instances.OWN_DATA / "streaming-reference.csv")
        if row["instance"].startswith(f"{size}-")
    ]
