"""The tables that the suites share: solvers side by side, and one solver on two forms of a shop."""

from __future__ import annotations

import statistics
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from benchmarks.bench import OTHER, Bench, Case
from benchmarks.markdown import cell, table


def beside_reference(bench: Bench, cases: Iterable[Case], title: str, *rivals: str) -> Iterator[str]:
    """Each solver's objectives, and how far they are above the references on average; one of 0 is left out of that."""
    chosen, solvers = bench.chosen(cases), bench.among("auto", OTHER, *rivals)
    if not chosen:
        return
    means = [[bench.mean(case, solver) for solver in solvers] for case in chosen]
    lines = [[case.name, cell(case.reference), *map(cell, row)] for case, row in zip(chosen, means, strict=True)]
    gaps = [
        [mean / case.reference - 1 for mean in row] for case, row in zip(chosen, means, strict=True) if case.reference
    ]
    lines.append(
        ["**mean difference**", "", *(cell(statistics.fmean(each), "+.2%") for each in zip(*gaps, strict=True))]
    )
    yield table(["Instance", title, *map(bench.title, solvers)], lines)


def beside_long_runs(bench: Bench, cases: Sequence[Case]) -> str:
    """`auto`, with its ratio to the other checkout, and to each kind of longer run that is made or kept."""
    if bench.long_seconds:
        for case in cases:
            for solver in bench.among("auto", OTHER):
                bench.run(replace(case, seconds=bench.long_seconds), solver, bench.seeds[0])
    limits = {case.name: case.seconds * bench.time_factor for case in cases}
    columns: dict[str, dict[str, list[float]]] = {}
    for solver in bench.among(OTHER):
        columns[bench.title(solver)] = {case.name: [bench.mean(case, solver)] for case in cases}
    for order, run in bench.runs.known.items():
        if (
            order.solver == "auto"
            and order.threads == bench.threads
            and order.instance in limits
            and order.seconds >= 2 * limits[order.instance]
        ):
            column = columns.setdefault(f"{run.checkout} in {order.seconds:g} s", {})
            column.setdefault(order.instance, []).append(run.objective)
    lines = []
    for case in cases:
        ours = bench.mean(case, "auto") if bench.among("auto") else float("nan")
        others = [statistics.fmean(column.get(case.name, [float("nan")])) for column in columns.values()]
        lines.append(
            [
                case.name,
                cell(ours, ",.0f"),
                *(each for other in others for each in (cell(other, ",.0f"), cell(ours / other, ".2f"))),
            ]
        )
    return table(["Shop", "`auto`", *(each for title in columns for each in (title, "Ratio"))], lines)


def two_forms(bench: Bench, pairs: Iterable[tuple[Case, Case]], titles: tuple[str, str]) -> Iterator[str]:
    """The objectives on both forms of each shop, and by how much the second is higher."""
    lines = []
    for usual, changed in pairs:
        for solver in bench.among("auto", OTHER) if bench.chosen([usual, changed]) else ():
            before, after = bench.mean(usual, solver), bench.mean(changed, solver)
            lines.append(
                [changed.name, bench.title(solver), cell(before), cell(after), cell(after / before - 1, "+.2%")]
            )
    if lines:
        yield table(["Instance", "Search", *titles, "Difference"], lines)
