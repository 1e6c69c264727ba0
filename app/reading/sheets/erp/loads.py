"""Reads the operations on machines that work in loads, such as furnaces. Only the shop says which those are."""

from __future__ import annotations

import math

from app.reading.sheets.erp.orders import Export, Operation, Order
from app.reading.sheets.names import Directory, Json, objects
from app.reading.sheets.numbers import tidy
from app.reading.sheets.texts import folded

_TOLERANCE = 1e-9


def load_sizes(choice: Json, machines: Directory) -> list[float | None]:
    """Gives the room in a load of each machine that a step or an alternative names, or None if it has no loads."""
    sizes = (machine.get("load_size") for machine in machines.find(choice.get("machine", "")))
    return [size if isinstance(size, int | float) and 0 < size < math.inf else None for size in sizes]


def works_in_loads(choice: Json, machines: Directory) -> bool:
    return any(load_sizes(choice, machines))


def units_in_a_load(step: Json, machines: Directory) -> int | None:
    """Gives the most units that one of the step's machines holds, or None if one of them does not work in loads."""
    counts = []
    for choice in (step, *objects(step, "alternatives")):
        unit_size = choice.get("unit_size") or step.get("unit_size") or 1
        for size in load_sizes(choice, machines) or [None]:
            if size is None:
                return None
            counts.append(math.floor(min(size / unit_size + _TOLERANCE, 1e12)))
    return max(1, *counts)


def set_load_time(order: Order, operation: Operation, machines: Directory) -> None:
    """Makes the step's total time the length of one load. If the export counts cycles, a load is one of them."""
    step, sizes = operation.step, load_sizes(operation.step, machines)
    cycle = step.pop("batch_size", None)
    if "total_time" not in step or step.get("unit_time") or step.get("fixed_time"):
        return
    # A machine of the group that has no loads could take the whole order in the time of one cycle.
    if cycle and all(sizes):
        # Odoo counts a cycle that is not full as a whole one, and ERPNext as a part of one.
        operation.cycles = math.ceil(order.quantity / cycle) if order.erp.is_odoo else order.quantity / cycle
        operation.cycles = max(operation.cycles, 1)
        room = max(filter(None, sizes))
        if step.renamed.get("batch_size") == "product_capacity" and cycle < room and "unit_size" not in step:
            step["unit_size"], step.renamed["unit_size"] = tidy(room / cycle), "product_capacity"
    step["fixed_time"] = tidy(step.pop("total_time") / operation.cycles)
    step.renamed["fixed_time"] = "total_time"
    sentence = (
        "on a machine that works in loads, it is the length of one load. Orders of one item share a load. To let "
        "other items join them, give their operations one name in a column Recipe."
    )
    step.table.findings.note(step.table.grid.place(None, step.place("total_time").column), sentence)


def warn_of_load_times(export: Export, machines: Directory) -> None:
    """Both ERPs multiply a time by the quantity, unless they are told not to. It is then no length of a load."""
    first: dict[tuple[str, ...], float] = {}
    for order in export.orders:
        for operation in (each for each in order.operations if not each.is_finished):
            step = operation.step
            if step.renamed.get("fixed_time") != "total_time" or not works_in_loads(step, machines):
                continue
            if operation.cycles == 1 and order.quantity > (units_in_a_load(step, machines) or order.quantity):
                sentence = (
                    "an order needs several loads, and each is given the operation's whole time. If that time is for "
                    "all of them, add a column Fixed time (min) with the length of one"
                )
                order.warn("load_time_assumed", "total_time", sentence)
            recipe = tuple(folded(each) for each in (order.item or "", step.get("name", ""), step["machine"]))
            is_comparable = order.item and "name" in step and "fixture" not in step
            if is_comparable and not math.isclose(first.setdefault(recipe, step["fixed_time"]), step["fixed_time"]):
                sentence = (
                    "the orders of one item differ in the length of a load, so the ERP may have multiplied it by the "
                    "quantity. If so, add a column Fixed time (min) with the true length"
                )
                order.warn("load_time_assumed", "total_time", sentence)
