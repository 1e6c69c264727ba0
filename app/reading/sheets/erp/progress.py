"""Reads how far an order has come: what is done, what is lost, and what is on a machine now."""

from __future__ import annotations

import math
from itertools import pairwise

from app.reading.sheets.erp.loads import units_in_a_load, works_in_loads
from app.reading.sheets.erp.orders import Operation, Order
from app.reading.sheets.names import Directory, Json, name_of, objects, steps_of
from app.reading.sheets.numbers import tidy
from app.reading.sheets.tables import Entry

_COUNTS = frozenset(("done", "remaining_quantity"))
_TIMES = frozenset(("time_spent", "remaining_time", "percent_done"))
_TOLERATED_GAP = 0.25
"""The share of an operation by which its time and its count of pieces may differ without a warning."""


def read_progress(order: Order, operation: Operation) -> None:
    """Reads one operation's own figures. Call it while the step still has its total time."""
    export, step, quantity, row = order.export, operation.step, order.quantity, operation.rows[:1]
    if "done" not in step and (remaining := export.value(row, "remaining_quantity")) is not None:
        done = quantity - remaining
    else:
        done = step.pop("done", 0) + (export.value(row, "carried") or 0)
    operation.done = min(max(math.floor(done), 0), quantity)
    operation.lost = max(round(export.value(row, "process_loss") or 0), 0)
    operation.is_finished = operation.status == "finished" or 0 < quantity <= operation.done + operation.lost
    if order.erp.is_odoo and operation.is_finished and 0 < done <= quantity - 1:
        # Odoo does not scrap the rest, but makes a backorder of it.
        operation.is_finished = False
        sentence = "a finished work order made less than the order's quantity, so the rest is planned there"
        order.warn("finished_in_part", "done" if "done" in export.table.by_field else "remaining_quantity", sentence)
    elif not operation.is_finished and operation.status != "cancelled":
        _read_time_left(order, operation)


def _read_time_left(order: Order, operation: Operation) -> None:
    export, row, total = order.export, operation.rows[:1], operation.step.get("total_time")
    if operation.status == "started" and export.table.by_field.keys().isdisjoint(_COUNTS | _TIMES):
        fields = "Real Duration and the quantity done" if order.erp.is_odoo else "Completed Qty"
        sentence = (
            f"an operation is in progress, but nothing says how far, so all of it is planned. Export {fields} too"
        )
        order.warn("progress_unknown", "step_status", sentence)
    if not total or not order.quantity:
        return
    if (spent := export.value(row, column := "time_spent")) is not None:
        left = total - spent
    elif (percent := export.value(row, column := "percent_done")) is not None:
        left = total * (1 - percent / 100)
    elif (left := export.value(row, column := "remaining_time")) is None:
        return
    if left >= total:
        return
    if operation.done:
        if abs(left / total - (1 - operation.done / order.quantity)) > _TOLERATED_GAP:
            sentence = "the time spent on a work order does not fit the pieces that it has made. The pieces count"
            order.warn("progress_differs", column, sentence)
    elif left <= 0:
        operation.time_left = tidy(total / order.quantity)
        sentence = "a work order has used up its expected duration and is not finished. One piece's time is left for it"
        order.warn("overrun", column, sentence)
    else:
        operation.time_left = tidy(left)


def count_units(order: Order) -> None:
    """Gives the steps their `done` and `scrapped`. The operations must be in the order of the route."""
    units, skipped_rank = order.quantity, math.inf
    for operation in order.operations:
        step = operation.step
        scrapped = step["scrapped"] if "scrapped" in step else _lost_at(order, operation, units)
        units = max(units - scrapped, 0)
        done = units if operation.is_finished else min(operation.done, units)
        step.update({name: count for name, count in (("done", done), ("scrapped", scrapped)) if count})
        if "process_loss" in step.table.by_field:
            step.renamed["scrapped"] = "process_loss"
        if done < units:
            skipped_rank = min(skipped_rank, operation.rank)
    column = "done" if "done" in order.export.table.by_field else "step_status"
    if any(each.is_finished and each.rank > skipped_rank for each in order.operations):
        sentence = "an operation is finished although an earlier one is not. The earlier one is still planned"
        order.warn("finished_out_of_order", column, sentence)
    if _carry_back([each.step for each in order.operations]):
        sentence = "an operation has made more pieces than one before it. They are taken to have passed that one too"
        order.warn("done_too_low", column, sentence)


def _lost_at(order: Order, operation: Operation, units: int) -> int:
    """Gives the units that were lost at this operation, of those that can still reach it.

    ERPNext's process loss is what a job card's good pieces fall short of its quantity. A job card is usually for the
    whole order, so its loss counts the pieces again that earlier operations have lost.
    """
    lost_before = order.quantity - units
    if operation.is_finished and not operation.done:
        return min(max(operation.lost - lost_before, 0), units)
    missing = max(units - operation.done, 0)
    if operation.is_finished and not order.erp.is_odoo:
        if missing > operation.lost:
            sentence = "a completed operation made fewer pieces than it got, so the rest is taken as Process Loss Qty"
            order.warn("loss_assumed", "done", sentence)
        return missing
    if 0 < lost_before <= operation.lost < missing:
        sentence = "the loss of an unfinished operation may include that of earlier ones, and is taken as its own"
        order.warn("loss_assumed", "process_loss", sentence)
    return min(operation.lost, missing)


def count_produced(order: Order) -> None:
    """Marks the units that the whole order has made or lost as past its last step."""
    steps, export = order.lot["route"], order.export
    scrapped = sum(step.get("scrapped", 0) for step in steps)
    lost_at_the_end = max((export.value(order.rows, "order_loss") or 0) - scrapped, 0)
    gone = min(math.floor((export.value(order.rows, "produced") or 0) + lost_at_the_end), order.quantity - scrapped)
    if gone > steps[-1].get("done", 0):
        steps[-1]["done"] = gone
        _carry_back(steps)


def _carry_back(steps: list[Entry]) -> bool:
    """Makes each step count the units that have reached the next. Tells whether one counted too few."""
    was_low = False
    for later, step in pairwise(reversed(steps)):
        if (passed := later.get("done", 0) + later.get("scrapped", 0)) > step.get("done", 0):
            step["done"], was_low = passed, True
    return was_low


def start_running(orders: list[Order], request: Json) -> None:
    """Puts Odoo's work in progress on its machines. Call it once the request is whole.

    Odoo lets a work center have several work orders in progress, of which all but one are paused. Work that cannot be
    on its machine now is planned like any other, with the time that it has left.
    """
    begun = [
        (order, before, each)
        for order in orders
        if order.erp.is_odoo
        for before, each in pairwise([None, *order.operations])
        if each and not each.is_finished and (each.status == "started" or each.time_left)
    ]
    if not begun:
        return
    machines = Directory(objects(request, "machines"))
    runs = ((step, each) for step in steps_of(request) for each in objects(step, "running"))
    busy = _BusyMachines({name_of(each, "machine") or name_of(step, "machine") for step, each in runs})
    stated = {order for order in orders if any(step.keys() & {"running", "arriving"} for step in order.lot["route"])}
    for order, before, operation in begun:
        step, found = operation.step, machines.find(operation.step.get("machine", ""))
        reached = before.step.get("done", 0) if before else order.quantity
        units = reached - step.get("done", 0) - step.get("scrapped", 0)
        fitting = _units_that_fit(order, operation, units, found[0], machines) if len(found) == 1 else 0
        is_on_machine = (
            operation.status in ("started", None)
            and fitting > 0
            and (operation.time_left is None or reached == order.quantity)
            and (operation.time_left is None or fitting == units or works_in_loads(step, machines))
            and order not in stated
            and "pin" not in step
            and not order.awaits_parts(step)
        )
        if is_on_machine and busy.take(found[0], order, step, fitting):
            _put_on_machine(operation, fitting, name_of(found[0]))
        elif "running" not in step:
            if fitting == units or not works_in_loads(step, machines):
                _shorten(operation, order.quantity)
            if is_on_machine:
                sentence = "several work orders are in progress on one machine. All but the first are taken as paused"
                order.warn("machine_busy", "step_status", sentence)


class _BusyMachines:
    """The machines that have a running sub-lot. A load takes those of one item and operation, as far as they fit."""

    def __init__(self, names: set[str | None]) -> None:
        self._names = names
        self._loads: dict[str | None, tuple[object, float]] = {}
        """For each machine that works in loads, the recipe that is in it and the room that is left."""

    def take(self, machine: Json, order: Order, step: Entry, units: int) -> bool:
        """Puts the units on the machine, if it can take them."""
        name, is_free = name_of(machine), name_of(machine) not in self._names or bool(machine.get("unlimited"))
        if isinstance(size := machine.get("load_size"), int | float):
            lot = order.lot
            recipe = step.get("fixture") or (lot.get("fixture", lot), step.get("name"), step.get("fixed_time"))
            inside, room = self._loads.get(name, (recipe, size if is_free else 0))
            room -= units * (step.get("unit_size") or 1)
            if is_free := inside == recipe and room > -1e-9:
                self._loads[name] = recipe, room
        self._names.add(name)
        return is_free


def _units_that_fit(order: Order, operation: Operation, units: int, machine: Json, machines: Directory) -> int:
    """A running sub-lot is never split, so it must fit into a load of its machine, and into each that lies ahead."""
    here = {"machine": name_of(machine), "unit_size": operation.step.get("unit_size")}
    ahead = (each.step for each in order.operations[order.operations.index(operation) + 1 :])
    return min(units, *(units_in_a_load(step, machines) or units for step in (here, *ahead)))


def _put_on_machine(operation: Operation, units: int, machine: str | None) -> None:
    step = operation.step
    running = Entry(step.table, step.row, dict.fromkeys(("", "quantity", "remaining_time"), "step_status"))
    running["quantity"] = units
    if machine != step["machine"]:
        running["machine"] = machine
    if operation.time_left is not None:
        # No piece is counted as done, so only the first of several loads can have begun.
        later_loads = (operation.cycles - 1) * step.get("fixed_time", 0)
        if operation.time_left > later_loads:
            running["remaining_time"] = tidy(operation.time_left - later_loads)
    step["running"] = [running]


def _shorten(operation: Operation, quantity: int) -> None:
    step = operation.step
    batches = math.ceil(quantity / step.get("batch_size", quantity or 1))
    run = quantity * step.get("unit_time", 0) + operation.cycles * batches * step.get("fixed_time", 0)
    if operation.time_left is not None and operation.time_left < run:
        for name in step.keys() & {"unit_time", "fixed_time"}:
            step[name] = tidy(step[name] * operation.time_left / run)
