"""Brings the ways in which a sheet gives a step's run time to `unit_time` and `fixed_time`."""

from __future__ import annotations

import math
from collections import defaultdict
from statistics import median
from typing import Any

from app.reading.faults import show
from app.reading.sheets.findings import show_some
from app.reading.sheets.layout import ROUTINGS
from app.reading.sheets.names import Directory
from app.reading.sheets.numbers import convert, tidy
from app.reading.sheets.tables import Entry, Table

_USUAL_STEP_HOURS = 3
"""Where nothing else tells, the reading is taken by which a step of a whole order lasts nearer to this."""


def settle_run_time(table: Table, orders: list[tuple[str, Any, str | None, list[int]]], machines: Directory) -> str:
    """Gives the field that a column such as "Run time" stands for. Each order has its id, quantity, item and rows."""
    parts = [part for part in table.step_tables if "run_time" in part.by_field]
    named = {name for part in parts for name in _machines_in(part)}
    # On a machine that works in loads, it is the length of a load.
    in_loads = {name for name in named if any(each.get("load_size") for each in machines.find(name))}
    times = [
        (order, quantity, (item, place, part.peek(row, "name"), part.peek(row, "machine")), time)
        for order, quantity, item, rows in orders
        if isinstance(quantity, int) and quantity > 1
        for place, part in enumerate(parts)
        for row in rows
        if isinstance(time := part.peek(row, "run_time"), float | int) and time > 0
        if not in_loads or (part.machine or part.peek(row, "machine")) not in in_loads
    ]
    if not times or "base_quantity" in table.by_field:
        return "unit_time" if table.kind is ROUTINGS or "base_quantity" in table.by_field else "total_time"
    hours = convert(1, table.habits.unit, "hour")
    is_per_piece = table.kind is ROUTINGS or _stays_the_same([each[1:] for each in times if each[2][0] is not None])
    if is_per_piece is None:
        as_total = median(math.log(time * hours / _USUAL_STEP_HOURS) for *_, time in times)
        per_piece = median(math.log(time * quantity * hours / _USUAL_STEP_HOURS) for _, quantity, _, time in times)
        is_per_piece = abs(per_piece) < abs(as_total)
    order, quantity, _, time = times[0]
    names = [part.by_field["run_time"].header for part in parts]
    sentence = (
        f"{'it does' if len(names) == 1 else show_some(names) + ' do'} not say whether a time is for one piece or for "
        f"the whole order. It is taken as for {'one piece' if is_per_piece else 'the whole order'}, so that the "
        f"{quantity:,} pieces of {show(order)} take {time * hours * (quantity if is_per_piece else 1):.4g} hours "
        'there. To say which, add "per piece" or "total" to the header.'
    )
    table.findings.warn("time_basis_assumed", parts[0].place(None, "run_time"), sentence, "column")
    return "unit_time" if is_per_piece else "total_time"


def _machines_in(part: Table) -> list[str]:
    cells = column.values if (column := part.by_field.get("machine")) else [part.machine]
    return [name for name in dict.fromkeys(cells) if isinstance(name, str)]


def _stays_the_same(times: list[tuple[int, Any, float]]) -> bool | None:
    """Whether one operation of one item has one time at any quantity. None if no two orders show it."""
    by_operation: dict[Any, dict[int, float]] = defaultdict(dict)
    for quantity, operation, time in times:
        by_operation[operation].setdefault(quantity, time)
    pairs = [(each[min(each)], each[max(each)]) for each in by_operation.values() if len(each) > 1]
    return 2 * sum(small == large for small, large in pairs) > len(pairs) if pairs else None


def set_run_time(step: Entry, quantity: Any, run_time_field: str) -> None:
    """Takes the step's rate, total time and the like out of it, and gives it the times that they mean."""
    if "run_time" in step:
        step[run_time_field], step.renamed[run_time_field] = step.pop("run_time"), "run_time"
    base, per_cycle = step.pop("base_quantity", 1), step.pop("pieces_per_cycle", 1)
    if step.get("unit_time") and base > 0:
        step["unit_time"] = step["unit_time"] if base == 1 else tidy(step["unit_time"] / base)
        if per_cycle > 1:
            step["unit_time"] = tidy(step["unit_time"] / per_cycle)
    if (by_rate := step.pop("rate", None)) is not None:
        if not step.get("unit_time"):
            step["unit_time"], step.renamed["unit_time"] = by_rate, "rate"
        elif abs(step["unit_time"] - by_rate) > 0.05 * by_rate:
            times = f"{by_rate:.4g} {step.table.habits.unit}s a piece, but the step's own time, which counts,"
            sentence = f"it makes {times} is {step['unit_time']:.4g}."
            step.table.findings.warn("conflicting_times", step.place("rate"), sentence)
    if "total_time" in step:
        has_other_times = not step.table.by_field.keys().isdisjoint(("unit_time", "rate"))
        if has_other_times and not step.get("unit_time") and step["total_time"] == step.get("setup_time"):
            step["total_time"] = 0  # The total holds the setup, and there is no run.
        divide_total_time(step, quantity)


def divide_total_time(step: Entry, quantity: Any) -> None:
    total = step.pop("total_time")
    step.renamed |= {"unit_time": "total_time"} if "unit_time" not in step else {}
    if not isinstance(quantity, int) or quantity <= 0:
        step.setdefault("unit_time", 0)  # The quantity has its own fault or warning.
    elif step.get("unit_time"):
        _check_total(step, total, quantity)
    elif fixed := step.get("fixed_time"):
        rest = total - fixed * _batches(step, quantity)
        step["unit_time"] = tidy(max(rest, 0) / quantity)
        _check_total(step, total, quantity)
    elif "batch_size" in step:
        step["fixed_time"] = tidy(total / _batches(step, quantity))
        step.renamed["fixed_time"] = "total_time"
    else:
        step["unit_time"] = tidy(total / quantity)


def _batches(step: Entry, quantity: int) -> int:
    return math.ceil(quantity / max(step.get("batch_size", quantity), 1))


def _check_total(step: Entry, total: float, quantity: int) -> None:
    """Beside the times that it is made of, the total is only a check on them."""
    run = quantity * step["unit_time"] + _batches(step, quantity) * step.get("fixed_time", 0)
    if all(abs(total - each) > 0.02 * total for each in (run, run + step.get("setup_time", 0))):
        sentence = f"it is {total:g} {step.table.habits.unit}s, but the step's own times, which count, make {run:g}."
        step.table.findings.warn("conflicting_times", step.place("total_time"), sentence)
