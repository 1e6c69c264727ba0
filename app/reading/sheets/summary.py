"""Sums up an imported request, so that a planner can compare it with the sheet."""

from __future__ import annotations

import json
import math
from collections import defaultdict
from collections.abc import Iterator

from app.reading.sheets.names import Directory, Json
from app.reading.sheets.numbers import SECONDS
from app.schemas.imports import ImportedWork


def count_due_dates(lots: list[Json]) -> int:
    return sum(any(lot.get(name) not in (None, "") for name in ("due", "due_at")) for lot in lots)


def work_by_machine(document: str) -> list[ImportedWork]:
    """Gives the hours still to do on each machine or group that a step names. The request must have been checked."""
    request = json.loads(document)
    machines = Directory(request["machines"])
    usual_setups: dict[str, float] = {}
    rooms: dict[str, float] = {}
    runs: dict[str, float] = defaultdict(float)
    setups: dict[str, float] = defaultdict(float)
    for lot in request["lots"]:
        for step, units in units_to_make(lot):
            name, running = step["machine"], step.get("running") or ()
            if name not in usual_setups:
                members = machines.find(name)
                times = (0 if each.get("unlimited") else each.get("setup_time") or 0 for each in members)
                usual_setups[name] = min(times, default=0)
                rooms[name] = max((each.get("load_size") or 0 for each in members), default=0)
            for each in running:
                remaining = each.get("remaining_time")
                runs[name] += _run_time(step, each["quantity"], rooms[name]) if remaining is None else remaining
            runs[name] += (run := _run_time(step, units - sum(each["quantity"] for each in running), rooms[name]))
            if run and not running:
                setups[name] += usual_setups[name] if step.get("setup_time") is None else step["setup_time"]
    hours = SECONDS[request.get("time_unit") or "hour"] / SECONDS["hour"]
    return [
        ImportedWork(machine=name, run_hours=round(run * hours, 6), setup_hours=round(setups[name] * hours, 6))
        for name, run in runs.items()
    ]


def units_to_make(lot: Json) -> Iterator[tuple[Json, int]]:
    """Gives each step with the units that have yet to pass it, the running ones included."""
    passed, further_on = [], 0
    for step in reversed(lot["route"]):
        passed.append(max(step.get("done") or 0, further_on))
        further_on = passed[-1] + (step.get("scrapped") or 0) + _units_in(step, "running") + _units_in(step, "arriving")
    units = lot["quantity"]
    for step, done in zip(lot["route"], reversed(passed), strict=True):
        units -= step.get("scrapped") or 0
        yield step, max(units - done, 0)


def units_to_begin(lot: Json) -> Iterator[tuple[Json, int]]:
    """Gives each step with the units that have yet to start on it, and so to take its materials."""
    for step, units in units_to_make(lot):
        yield step, max(units - _units_in(step, "running"), 0)


def _units_in(step: Json, field: str) -> int:
    return sum(each.get("quantity", 0) for each in step.get(field) or ())


def _run_time(step: Json, units: int, room: float) -> float:
    """`room` is the machine's load size, or 0. The order is counted as if it shared no load."""
    if units <= 0:
        return 0.0
    in_a_load = room and max(min(room / (step.get("unit_size") or 1) + 1e-9, units) // 1, 1)
    batches = math.ceil(units / (step.get("batch_size") or in_a_load or units))
    return float(units * (step.get("unit_time") or 0) + batches * (step.get("fixed_time") or 0))
