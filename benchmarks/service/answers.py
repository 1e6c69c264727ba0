"""Whether the schedules that come over HTTP keep the rules."""

from __future__ import annotations

import json
import math
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import solver
from benchmarks.instances import OWN_DATA, Json, job_shop, problem_of, streaming_shop
from benchmarks.markdown import table
from benchmarks.service.bench import Bench, new_site

_TABLE_1 = ("ft20", "la01", "la06", "la16", "la21", "la31")


def answers(bench: Bench) -> Iterator[str]:
    shops = [streaming_shop(path.stem) for path in sorted((OWN_DATA / "streaming").glob("10x10-*.json"))]
    groups = {
        "10x10, `ga` at the paper's settings": [shop | {"solver": {"algorithm": "ga"}} for shop in shops],
        "10x10, `auto` for 2 s": [shop | {"solver": {"time_limit_seconds": 2}} for shop in shops],
    }
    if bench.data:
        ga2 = {"algorithm": "ga", "ga2": {"generations": bench.scaled(1000), "population": 200}}
        groups["The paper's Table 1, GA2"] = [
            job_shop(bench.data / "jobshop" / name) | {"solver": ga2} for name in _TABLE_1
        ]
    rows = []
    with new_site() as site:
        api = site.serve()
        for name, requests in groups.items():
            pairs = [(request, api.solve(request)) for request in requests]
            counts = [len(pairs), sum(is_valid(*pair) for pair in pairs)]
            if bench.checker:
                counts.append(sum(_passes(bench.checker, site.folder, *pair) for pair in pairs))
            rows.append([name, *map(str, counts)])
    yield table(["Schedules", "Fetched", "Valid", *(["Pass the second checker"] if bench.checker else [])], rows)


def is_valid(request: Json, schedule: Json) -> bool:
    """Reads the answer back into a plan, and validates and costs that. The request's unit must be the hour."""
    lots, machines = ({each["id"]: place for place, each in enumerate(request[kind])} for kind in ("lots", "machines"))
    operations = sorted(schedule["operations"], key=lambda each: (lots[each["lot"]], each["sublot"], each["step"]))
    counts = Counter(each["lot"] for each in operations if each["step"] == 1)
    setup_start, setup_time, start, end = (
        np.array([round(each[name] * solver.HOUR) for each in operations], np.int64)
        for name in ("setup_start", "setup_time", "start", "end")
    )
    plan = solver.Plan(
        np.array([counts[lot] for lot in lots], np.int64),
        np.array([machines[each["machine"]] for each in operations], np.int64),
        *(setup_start, setup_time, start, end),
    )
    problem = problem_of(request)
    return not solver.validate(problem, plan) and math.isclose(
        solver.breakdown(problem, plan).costs.objective, schedule["costs"]["objective"]
    )


def _passes(checker: Path, folder: Path, request: Json, schedule: Json) -> bool:
    files = {folder / "request.json": request, folder / "schedule.json": schedule}
    for path, content in files.items():
        path.write_text(json.dumps(content))
    return subprocess.run([sys.executable, checker, *files], capture_output=True).returncode == 0
