"""Public shops that are judged by lateness, and long routes: flow lines, changeovers and large job shops."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks import instances
from benchmarks.bench import Bench, Case
from benchmarks.comparing import beside_reference
from benchmarks.instances import Json

_PACKING_TIME = 5


def flow(bench: Bench) -> Iterator[str]:
    """The best known plans keep one order on all machines, so a lower cost is no record."""
    cases = _cases(bench, "flow", _flow_shop)
    yield from beside_reference(bench, cases, "Best known", "pyjobshop")
    skipping = [case.changed("skipping", _with_a_skip, case.reference) for case in cases]
    yield from beside_reference(bench, skipping, "Best known without the skip")


def changeovers(bench: Bench) -> Iterator[str]:
    cases = _cases(bench, "changeovers", _changeover_shop)
    yield from beside_reference(bench, cases, "Optimum", "pyjobshop")
    packing = [case.changed("packing", _with_packing, case.reference) for case in cases]
    yield from beside_reference(bench, packing, "Optimum without packing")


def large_due(bench: Bench) -> Iterator[str]:
    cases = [replace(case, is_best_known=True) for case in _cases(bench, "large-due", _large_shop)]
    return beside_reference(bench, cases, "Best known", "pyjobshop")


def long_routes(bench: Bench) -> Iterator[str]:
    return beside_reference(bench, _cases(bench, "long-routes", instances.job_shop), "Optimum")


def _cases(bench: Bench, folder: str, read: Callable[[Path], Json]) -> list[Case]:
    return [
        Case(Path(row["file"]).stem, partial(read, bench.public(f"{folder}/{row['file']}")), float(row["best_known"]))
        for row in instances.references(bench.public(f"{folder}-reference.csv"))
    ]


def _with_a_skip(request: Json) -> Json:
    """The fourth order skips the third machine."""
    del request["lots"][3]["route"][2]
    return request


def _with_packing(request: Json) -> Json:
    """Each order is packed on a second machine, and is due that much later. No plan costs more or less."""
    request["machines"].append({"id": "packing"})
    for lot in request["lots"]:
        lot["route"].append({"machine": "packing", "unit_time": _PACKING_TIME})
        lot["due"] += _PACKING_TIME
    return request


def _lots(routes: list[list[Json]], dues: list[int], weights: list[int]) -> list[Json]:
    rows = enumerate(zip(routes, dues, weights, strict=True), 1)
    return [
        {"id": f"L{number}", "quantity": 1, "due": due, "tardiness_cost": weight, "route": route}
        for number, (route, due, weight) in rows
    ]


def _flow_shop(path: Path) -> Json:
    """The counts of jobs and machines, a line of due dates, and a line of times for each job."""
    count, width, *numbers = map(int, path.read_text().split())
    routes = [
        [{"machine": f"M{stage}", "unit_time": numbers[count + job * width + stage]} for stage in range(width)]
        for job in range(count)
    ]
    machines = [{"id": f"M{stage}"} for stage in range(width)]
    return {"machines": machines, "lots": _lots(routes, numbers[:count], [1] * count)}


def _changeover_shop(path: Path) -> Json:
    """Cicirello's format: titled lists. A setup is two jobs and a time, and job -1 is the empty machine."""
    lists: dict[str, list[int]] = {}
    for line in path.read_text().split("Begin Problem Specification")[1].split("End Problem")[0].strip().splitlines():
        if line.strip().endswith(":"):
            numbers = lists[line.strip()] = []
        else:
            numbers += map(int, line.split())
    setups = lists["Setup Times:"]
    listed = [
        {"to_fixture": f"F{after}", "time": time} | ({"from_fixture": f"F{before}"} if before >= 0 else {})
        for before, after, time in zip(setups[::3], setups[1::3], setups[2::3], strict=True)
    ]
    times = enumerate(lists["Process Times:"])
    routes: list[list[Json]] = [[{"machine": "M0", "unit_time": time, "fixture": f"F{job}"}] for job, time in times]
    return {
        "machines": [{"id": "M0", "changeovers": listed}],
        "lots": _lots(routes, lists["Duedates:"], lists["Weights:"]),
    }


def _large_shop(path: Path) -> Json:
    """Due dates and weights in JSON, for a job shop whose file lies beside it."""
    dates = json.loads(path.read_bytes())
    shop = instances.job_shop(path.with_name(f"{dates['base']}.txt"))
    routes = [lot["route"] for lot in shop["lots"]]
    return {"machines": shop["machines"], "lots": _lots(routes, dates["due"], dates["weights"])}
