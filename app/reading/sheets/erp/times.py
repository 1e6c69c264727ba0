"""Turns an operation's time for the whole order into a step's setup, batches and time for each unit."""

from __future__ import annotations

import math

from app.reading.faults import show
from app.reading.sheets.erp.loads import set_load_time, works_in_loads
from app.reading.sheets.erp.orders import Operation, Order
from app.reading.sheets.names import Directory
from app.reading.sheets.numbers import read_duration, tidy
from app.reading.sheets.run_times import divide_total_time
from app.reading.sheets.tables import Entry
from app.reading.sheets.texts import Bad, folded

_SETUP_COLUMNS = ("machine_setup", "machine_cleanup")


def set_times(order: Order, operation: Operation, machines: Directory) -> None:
    step = operation.step
    is_in_loads = works_in_loads(step, machines)
    _set_batch_size(order, operation, is_in_loads)
    if "total_time" in step and order.erp.is_odoo and not (step.get("unit_time") or step.get("fixed_time")):
        step["total_time"] -= _setup_within(order, step, machines)
    total = step.get("total_time")
    if is_in_loads:
        set_load_time(order, operation, machines)
    if "total_time" in step and is_in_loads and step.get("fixed_time"):
        del step["total_time"]  # The planner has given the length of a load.
    elif "total_time" in step:
        divide_total_time(step, order.lot.get("quantity"))
    _add_alternatives(order, operation, machines)
    if total is not None and order.quantity:
        _time_other_kinds_of_machine(order, step, total, machines)


def _time_other_kinds_of_machine(order: Order, step: Entry, total: float, machines: Directory) -> None:
    """The length of a load is no time for single pieces, nor the other way round, so neither is inherited."""
    is_in_loads = works_in_loads(step, machines)
    for other in step.get("alternatives", ()):
        if works_in_loads(other, machines) != is_in_loads:
            unit_time, fixed_time = (tidy(total / order.quantity), 0) if is_in_loads else (0, total)
            other.update(unit_time=unit_time, fixed_time=fixed_time)


def _set_batch_size(order: Order, operation: Operation, is_in_loads: bool) -> None:
    step, table = operation.step, order.export.table
    size = step.pop("batch_size", None)
    if size is None:
        size, step.renamed["batch_size"] = _capacity(order, operation)
    elif not order.erp.is_odoo and math.ceil(size) == order.quantity > 1 and "fixed_time" not in step:
        # On submitting an order, ERPNext writes its quantity there for each operation that has no batches.
        if not is_in_loads:
            sentence = "where it only repeats the order's quantity, the time is taken as work on single pieces."
            table.findings.note(table.grid.place(None, step.place("batch_size").column), sentence)
        return
    if size >= 2:
        step["batch_size"] = math.floor(size)


def _capacity(order: Order, operation: Operation) -> tuple[float, str]:
    """Gives how many pieces Odoo's work center takes in one cycle, and the column that says so."""
    export, general = order.export, None
    if "capacity_product" in export.table.by_field:
        item = _without_code(order.item or "")
        for row in operation.rows:
            product, size = export.value([row], "capacity_product"), export.value([row], "product_capacity")
            if size and product is not None and _without_code(product) == item:
                return size, "product_capacity"
            general = size if size and product is None else general
    elif max(sizes := export.values(operation.rows, "product_capacity"), default=0) >= 2:
        sentence = "nothing says for which product a capacity is, so the least is taken. Export its Product too"
        order.warn("capacity_assumed", "product_capacity", sentence)
        general = min(sizes)
    return (general, "product_capacity") if general else (export.value(operation.rows[:1], "capacity") or 1, "capacity")


def _without_code(product: str) -> str:
    """Odoo shows a product as "[FR-1] Frame", and its name as "Frame"."""
    return folded(product.partition("] ")[2] if product.startswith("[") and "] " in product else product)


def _setup_within(order: Order, step: Entry, machines: Directory) -> float:
    """Gives the part of Odoo's expected duration that is setup and cleanup."""
    table, unit, total = step.table, step.table.habits.unit, step["total_time"]
    given = [step] if "setup_time" in step else machines.find(step.get("machine", ""))
    amounts = [each.get("setup_time") or 0 for each in given]
    times = [read_duration(amount, ".", unit, unit) for amount in amounts if isinstance(amount, str | int | float)]
    setups = sorted({time for time in times if not isinstance(time, Bad)}) or [0.0]
    # Odoo may export 0 as an empty cell.
    stated = [order.export.value([step.row], name) or 0 for name in _SETUP_COLUMNS if name in table.by_field]
    setup = tidy(sum(stated)) if stated else setups[0]
    if len(setups) > 1 and not stated:
        sentence = f"the machines of {show(step['machine'])} differ in setup time. The shortest was taken out."
        table.findings.warn("setups_differ", table.place(None, "total_time"), sentence)
    if setup and total <= setup:
        whose = "work center's" if stated else "shop's"
        sentence = (
            f"{total:g} {unit}s is no more than the {whose} setup time of {setup:g}. "
            "All of it is taken as run time, with no setup."
        )
        table.findings.warn("shorter_than_setup", step.place("total_time"), sentence)
        step["setup_time"] = 0
        return 0.0
    if setup and not setups[-1] and "setup_time" not in step:
        step["setup_time"], step.renamed["setup_time"] = setup, "machine_setup"
    return setup


def _add_alternatives(order: Order, operation: Operation, machines: Directory) -> None:
    step, cells = operation.step, order.export.values(operation.rows, "alternative_machine")
    names = [name.strip() for cell in cells for name in ([cell] if machines.find(cell) else cell.split(","))]
    taken = {folded(each.get("machine", "")) for each in (step, *step.get("alternatives", ()))}
    for name in names if not operation.is_finished else ():
        if not name or folded(name) in taken:
            continue
        taken.add(folded(name))
        if machines.names.known and not machines.find(name):
            order.warn(
                "unknown_alternative", "alternative_machine", f"{show(name)} is not in the shop, and gets no work"
            )
            continue
        if "batch_size" in step and works_in_loads({"machine": name}, machines):
            sentence = (
                f"{show(name)} works in loads, which a step with batches cannot, so it gets no work. Give the work "
                "order's own work center a load size too"
            )
            order.warn("unused_field", "alternative_machine", sentence)
            continue
        alternative = Entry(step.table, step.row, {"": "alternative_machine", "machine": "alternative_machine"})
        alternative["machine"] = name
        if step.get("setup_time") and not any(each.get("setup_time") for each in machines.find(name)):
            alternative["setup_time"] = step["setup_time"]
        step.setdefault("alternatives", []).append(alternative)
        sentence = "an alternative work center is taken to be as fast as the work order's own, and to hold as much."
        step.table.findings.note(step.table.grid.place(None, alternative.place().column), sentence)
