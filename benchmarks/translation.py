"""Time and memory for reading a request and writing its plan, beside the standard library on the same JSON."""

from __future__ import annotations

import argparse
import json
import time
import tracemalloc
from collections import deque
from collections.abc import Callable, Iterator
from tempfile import TemporaryFile
from typing import Any

import solver
from app.exports import schedule_csv, schedule_json, write_xlsx
from app.exports.lanes import lanes_json
from app.exports.work_lists import work_lists_json
from app.limits import Limits
from app.planning.translation import translate
from app.reading.acceptance import accept
from app.reporting.floor import Floor
from app.reporting.report import build_report
from app.reporting.rows import Report
from app.reporting.work_lists import work_lists
from benchmarks.instances import random_streaming_shop
from benchmarks.make_factory import factory, full_factory, plant_factory
from benchmarks.markdown import table

_MACHINES, _SUBLOTS = 20, 25


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.translation", description=__doc__)
    parser.add_argument("--orders", type=int, default=2000, help="in the order books that are read, and in the plant")
    parser.add_argument("--lots", type=int, default=100, help="in the plan that is written; each is 500 operations")
    given = parser.parse_args()
    rows = [
        *_reading_rows(f"{given.orders:,} orders, plain", factory(given.orders, 1)),
        *_reading_rows(f"{given.orders:,} orders, full", full_factory(given.orders, 1)),
        *_writing_rows(_request(given.lots)),
        *_writing_rows(json.dumps(plant_factory(given.orders, 1) | {"solver": {"max_evaluations": 1000}}).encode()),
    ]
    print(table(["Work", "Size", "Seconds", "Times the baseline", "Peak MB"], rows))


def _request(lots: int) -> bytes:
    request: dict[str, Any] = random_streaming_shop(lots, _MACHINES)
    for lot in request["lots"]:
        lot |= {"quantity": _SUBLOTS, "sublots": _SUBLOTS}
    clock = {"time_unit": "minute", "start_at": "2027-01-04", "time_zone": "Europe/Berlin"}
    return json.dumps(request | clock | {"solver": {"algorithm": "ga", "max_evaluations": 1}}).encode()


def _reading_rows(size: str, request: object) -> Iterator[list[str]]:
    body, limits = json.dumps(request).encode(), Limits()
    document = accept(body, limits).document
    return _compare(
        size,
        {
            "baseline: `json.loads`": lambda: json.loads(body),
            "check a request": lambda: accept(body, limits),
            "translate it": lambda: translate(document, limits),
        },
    )


def _writing_rows(body: bytes) -> Iterator[list[str]]:
    translation = translate(accept(body, Limits()).document, Limits())
    plan = solver.solve(translation.problem, translation.options(1)).plan
    report = build_report(translation, plan)
    schedule = json.loads(b"".join(_json(report)))
    staff = "" if plan.staff is None or not len(plan.staff) else f", {len(plan.staff):,} entries of staff"
    yield from _compare(
        f"{len(plan.start):,} operations{staff}",
        {
            "baseline: `json.dumps`": lambda: json.dumps(schedule),
            "validate and cost a plan": lambda: build_report(translation, plan),
            "write JSON": lambda: deque(_json(report), 0),
            "write CSV": lambda: deque(schedule_csv(report), 0),
            "write XLSX": lambda: _xlsx(report),
            "write lanes": lambda: deque(lanes_json(report, "job"), 0),
            "write work lists": lambda: deque(work_lists_json(floor := Floor(report), work_lists(floor), "job"), 0),
        },
    )


def _json(report: Report) -> Iterator[bytes]:
    return schedule_json(report, job_id="job", status="succeeded", search=None)


def _xlsx(report: Report) -> None:
    with TemporaryFile() as file:
        write_xlsx(report, file, job_id="job", name=None, search=None)


def _compare(size: str, works: dict[str, Callable[[], object]]) -> Iterator[list[str]]:
    """The first work is the baseline. Tracing memory slows a run severalfold, so long ones go without."""
    baseline = 0.0
    for name, work in works.items():
        start = time.process_time()
        work()
        seconds = time.process_time() - start
        baseline = baseline or seconds
        yield [name, size, f"{seconds:.3f}", f"{seconds / baseline:.1f}", f"{_peak(work):,.0f}" if seconds < 10 else ""]


def _peak(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 1e6


if __name__ == "__main__":
    main()
