"""The public sets of instances: each solver on each of them, beside the values that others have reached."""

from __future__ import annotations

import json
import statistics
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from benchmarks import instances
from benchmarks.bench import LONG_GA2, Bench, Case, checked_objective, checked_solve
from benchmarks.comparing import beside_reference, two_forms
from benchmarks.instances import Json
from benchmarks.markdown import cell, table
from solver import GaSettings

TABLE_1 = {"ft20": 1178, "la01": 666, "la06": 926, "la16": 998, "la21": 1125, "la31": 1784}
"""The GA2 column of the paper's Table 1."""
_OPERATORS = {"ft10": 5, "la21": 7, "la29": 9, "la38": 9, "abz7": 10, "ta21": 10}
_WT100 = ("5", "17", "29", "41", "65", "89", "113", "125")


def optima(bench: Bench) -> Iterator[str]:
    return _public_set(bench, _job_shops(bench, TABLE_1))


def makespan(bench: Bench) -> Iterator[str]:
    return _public_set(
        bench, _job_shops(bench, ("ft10", "ft20", "la16", "la21", "la29", "la38", "abz7", "ta21", "ta41"))
    )


def tardiness(bench: Bench) -> Iterator[str]:
    known = _best_known(bench, "jobshop-tardiness.csv", factor="1.3")
    shops = _job_shops(bench, ("la16", "la21", "la26", "la31", "la36"))
    change = partial(instances.with_due_dates, factor="1.3")
    return _public_set(bench, [case.changed("due", change, known[case.name]) for case in shops])


def flexible(bench: Bench) -> Iterator[str]:
    known, names = _best_known(bench, "flexible-makespan.csv"), [f"mk{number:02}" for number in range(1, 11)]
    return _public_set(
        bench,
        [
            Case(name, partial(instances.flexible_shop, bench.public(f"flexible/{name}.txt")), known[name])
            for name in names
        ],
    )


def plant(bench: Bench) -> Iterator[str]:
    known = _best_known(bench, "plant-makespan.csv")
    return _public_set(
        bench, [Case("bel00", partial(instances.job_shop, bench.public("plant/bel00.txt")), known["bel00"])]
    )


def operators(bench: Bench) -> Iterator[str]:
    cases = []
    for case in _job_shops(bench, _OPERATORS):
        count = _OPERATORS[case.name]
        known = _best_known(bench, "jobshop-operators.csv", operators=str(count))[case.name]
        cases.append(case.changed(f"{count}-operators", partial(instances.with_operators, count=count), known))
    return _public_set(bench, cases, ("pyjobshop",))


def sublots(bench: Bench) -> Iterator[str]:
    def request(name: str) -> Json:
        return dict(json.loads(bench.public(f"sublots/{name}.json").read_text()))

    cases = [
        Case(row["instance"], partial(request, row["instance"]), min(float(row["reported"]), float(row["equal_sizes"])))
        for row in instances.references(bench.public("sublots-makespan.csv"))
    ]
    return _public_set(bench, cases, ())


def one_machine(bench: Bench) -> Iterator[str]:
    """The published values are old, so a lower one is no record."""
    cases = []
    for row in instances.references(bench.public("single-machine-reference.csv")):
        file, number, factor, published = row["file"], row["number"], row["factor"], float(row["published"])
        path = bench.public(f"single-machine/{file}.txt")
        if file in ("sch50", "sch200") and number == "1":
            cases.append(Case(f"{file}-1-{factor}", partial(instances.common_due_date, path, 1, factor), published, 2))
        elif file == "wt100" and number in _WT100:
            cases.append(
                Case(f"{file}-{number}", partial(instances.weighted_tardiness, path, int(number)), published, 2)
            )
    return beside_reference(bench, cases, "Published")


def downtime(bench: Bench) -> Iterator[str]:
    shops = _job_shops(bench, ("abz8", "la29", "ta21", "ta32"))
    pairs = [(case, case.changed("downtime", instances.with_late_downtime)) for case in shops]
    return two_forms(bench, pairs, ("Plain", "With the downtime"))


def splitting(bench: Bench) -> Iterator[str]:
    fixed = partial(instances.with_lots, quantity=12, sublots=4)
    free = partial(instances.with_lots, quantity=12, max_sublots=4)
    shops = _job_shops(bench, ("ft10", "la21", "abz8", "la38", "orb03"))
    pairs = [(case.changed("in-4", fixed), case.changed("up-to-4", free)) for case in shops]
    return two_forms(bench, pairs, ("`sublots: 4`", "`max_sublots: 4`"))


def paper(bench: Bench) -> Iterator[str]:
    """One thread, so that each figure is one run of GA2 and not the best of several."""
    options = replace(bench.options("ga", None), threads=1, ga2=GaSettings(*LONG_GA2))
    lines, gaps = [], []
    for case in bench.chosen(_job_shops(bench, TABLE_1)):
        problem, printed = instances.problem_of(case.request()), TABLE_1[case.name]
        plans = [checked_solve(problem, replace(options, seed=seed)).plan for seed in bench.seeds]
        ours = statistics.fmean(checked_objective(problem, plan) for plan in plans)
        gaps.append(ours / printed - 1)
        lines.append([case.name, cell(case.reference), cell(printed), cell(ours), f"{gaps[-1]:+.2%}"])
    if lines:
        lines.append(["**mean**", "", "", "", f"{statistics.mean(gaps):+.2%}"])
        yield table(["Instance", "Optimum", "The paper's GA2", "Our GA2", "Difference"], lines)


def _job_shops(bench: Bench, names: Iterable[str]) -> list[Case]:
    known = _best_known(bench, "jobshop-makespan.csv")
    return [Case(name, partial(instances.job_shop, bench.public(f"jobshop/{name}")), known[name]) for name in names]


def _best_known(bench: Bench, file: str, **wanted: str) -> dict[str, float]:
    rows = instances.references(bench.public(file))
    return {row["instance"]: float(row["best_known"]) for row in rows if wanted.items() <= row.items()}


def _public_set(bench: Bench, cases: list[Case], rivals: tuple[str, ...] = ("ga", "pyjobshop")) -> Iterator[str]:
    return beside_reference(bench, [replace(case, is_best_known=True) for case in cases], "Best known", *rivals)
