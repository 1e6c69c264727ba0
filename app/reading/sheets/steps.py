"""From rows to the steps of a route."""

from __future__ import annotations

import math
from typing import Any

from app.reading.faults import show
from app.reading.sheets.layout import STEP_COLUMNS
from app.reading.sheets.names import Directory, Json
from app.reading.sheets.numbers import read_duration, read_number, tidy
from app.reading.sheets.tables import Entry, Table
from app.reading.sheets.texts import Bad

STEP_FIELDS = (*(column.field for column in STEP_COLUMNS), "group", "step_status")
_LISTS = {"alternatives": "machine", "after": "lot", "needs": None}


def unfold(entry: Entry) -> Entry:
    """Makes objects of its lists of names, and of the fields that have a point in them."""
    for name, key in _LISTS.items():
        if name in entry:
            entry[name] = [_part(entry, name, {key: item} if key else item) for item in entry[name]]
    if pin := {name[4:]: entry.pop(name) for name in [name for name in entry if name.startswith("pin.")]}:
        entry["pin"] = Entry(entry.table, entry.row, {name: f"pin.{name}" for name in pin})
        entry["pin"].update(pin)
    return entry


def read_route(table: Table, rows: list[int], quantity: Any, machines: Directory) -> list[tuple[str, Entry]]:
    """The steps in their order, each with the number by which other tables name it."""
    fields = [name for name in STEP_FIELDS if name in table.by_field]
    is_folded = any(name in _LISTS or name.startswith("pin.") for name in fields)
    steps = [step for row in rows if (step := table.entry(row, fields, fixture="step_fixture")) or step.is_faulty]
    if table.erp:
        steps = [step for step in steps if table.erp.fate(step.get("step_status", "")) != "cancelled"]
    for step in steps:
        if table.erp:
            _as_the_erp_means_it(step, quantity)
        if "total_time" in step:
            _divide_total_time(step, quantity, machines)
        if is_folded:
            unfold(step)
    return _in_order(table, steps)


def _part(entry: Entry, column: str, fields: Json) -> Entry:
    part = Entry(entry.table, entry.row, dict.fromkeys(("", *fields), column))
    part.update(fields)
    return part


def _in_order(table: Table, steps: list[Entry]) -> list[tuple[str, Entry]]:
    labels = [step.pop("step", None) for step in steps]
    numbers = [None if label is None else _step_number(label) for label in labels]
    by_position = [(str(position), step) for position, step in enumerate(steps, 1)]
    if table.erp:
        # There, 0 is no number, and steps may share one.
        ranks = [number for number in numbers if number]
        if len(ranks) == len(steps):
            steps = [steps[place] for place in sorted(range(len(steps)), key=ranks.__getitem__)]
        return [(str(position), step) for position, step in enumerate(steps, 1)]
    if all(label is None for label in labels):
        return by_position
    numbered: dict[float, Entry] = {}
    for label, number, step in zip(labels, numbers, steps, strict=True):
        if number is None:
            what = "it is empty" if label is None else f"{show(label)} is not a number"
            table.findings.fault("not_a_number", step.place("step"), f"{what}. Number all steps of a route, or none.")
        elif (other := numbered.setdefault(number, step)) is not step:
            sentence = f"step {label} of this route is also in row {other.place().row}. Give each its own number."
            table.findings.fault("duplicate_step", step.place("step"), sentence)
    return by_position if len(numbered) < len(steps) else [(f"{n:g}", numbered[n]) for n in sorted(numbered)]


def _step_number(label: str) -> float | None:
    if label.isascii() and label.isdigit():
        return float(label)
    number = read_number(label.lower().removeprefix("op").removeprefix("step").strip(), ".")
    return None if isinstance(number, Bad) else number


def step_key(label: str) -> str:
    """The same for 10, 010 and Op 10."""
    return label if (number := _step_number(label)) is None else f"{number:g}"


def _as_the_erp_means_it(step: Entry, quantity: Any) -> None:
    assert step.table.erp
    group, status = step.pop("group", None), step.pop("step_status", "")
    if "machine" not in step and group is not None:
        step["machine"] = group
        step.renamed["machine"] = "group"
    if quantity and (step.table.erp.fate(status) == "finished" or step.get("done", 0) > quantity):
        step["done"] = quantity
    if not step.get("done"):
        step.pop("done", None)
    if step.get("batch_size", 2) <= 1:
        del step["batch_size"]


def _divide_total_time(step: Entry, quantity: Any, machines: Directory) -> None:
    total, table = step.pop("total_time"), step.table
    step.renamed |= {"unit_time": "total_time"} if "unit_time" not in step else {}
    if not isinstance(quantity, int) or quantity <= 0:
        step.setdefault("unit_time", 0)  # The quantity has its own fault or warning.
    elif step.get("unit_time"):
        _check_total(step, total, quantity)
    elif fixed := step.get("fixed_time"):
        rest = total - fixed * _batches(step, quantity)
        step["unit_time"] = tidy(max(rest, 0) / quantity)
        _check_total(step, total, quantity)
    else:
        if table.erp and table.erp.time_includes_setup:
            total -= _setup_within(step, total, machines)
        if "batch_size" in step:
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


def _setup_within(step: Entry, total: float, machines: Directory) -> float:
    table, unit = step.table, step.table.habits.unit
    given = [step] if "setup_time" in step else machines.find(step.get("machine", ""))
    amounts = [each.get("setup_time") or 0 for each in given]
    times = [read_duration(amount, ".", unit, unit) for amount in amounts if isinstance(amount, str | int | float)]
    setups = sorted({time for time in times if not isinstance(time, Bad)}) or [0.0]
    if len(setups) > 1:
        sentence = f"the machines of {show(step['machine'])} differ in setup time. The shortest was taken out."
        table.findings.warn("setups_differ", table.place(None, "total_time"), sentence)
    if setups[0] and total <= setups[0]:
        sentence = (
            f"{total:g} {unit}s is no more than the shop's setup time of {setups[0]:g}. "
            "All of it is taken as run time, with no setup."
        )
        table.findings.warn("shorter_than_setup", step.place("total_time"), sentence)
        step["setup_time"] = 0
        return 0.0
    return setups[0]
