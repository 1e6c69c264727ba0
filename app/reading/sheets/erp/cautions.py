"""Warns of the fields of an export that we do not use, in the orders where they would change the plan."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import Any

from app.reading.sheets.erp.loads import warn_of_load_times
from app.reading.sheets.erp.orders import Export, Order
from app.reading.sheets.layout import Content
from app.reading.sheets.names import Directory, Json, objects
from app.reading.sheets.tables import Sourced
from app.reading.sheets.texts import Bad, as_text, folded
from app.reading.sheets.values import read_column

_WORK_CENTER = "workorder_ids/workcenter_id"
_ENGLISH_MARKS = ("operation", "work order", "workorder", "required", "components", "move_raw")
_OF_STOCK = ("on_hand", "free_stock", "issued", "consumed")
_SHORT = "materials are missing, but the plan does not wait for them. Add a column Release date for when they come"


def warn_of_unused_fields(export: Export, request: Json) -> None:
    """Call it once the request is whole."""
    _warn_of_dates(export, request)
    _warn_of_materials(export)
    _warn_of_sub_assemblies(export)
    machines = Directory(objects(request, "machines"))
    _warn_of_machines(export, machines)
    warn_of_load_times(export, machines)
    _warn_of_times(export)
    _warn_of_dependencies(export)
    _warn_of_unknown_labels(export)


def _unused(export: Export, content: Content, *paths: str) -> Iterator[tuple[Sourced, Order, Any]]:
    """Gives each order's first value in the columns of these fields, unless the planner has matched or ignored them."""
    for column in _columns(export, *paths):
        values = _values(export, column, content)
        for order in export.orders:
            value = next((values[row] for row in order.rows if values[row] is not None), None)
            if value is not None and order.unfinished_steps():
                yield column, order, value


def _unused_of_steps(export: Export, content: Content, *paths: str) -> Iterator[tuple[Sourced, Order, Json, Any]]:
    """Gives the same for each step that has work left."""
    for column in _columns(export, *paths):
        values = _values(export, column, content)
        for order in export.orders:
            for each in order.operations:
                for row in each.rows if not each.is_finished else ():
                    if values[row] is not None:
                        yield column, order, each.step, values[row]


def _columns(export: Export, *paths: str) -> list[Sourced]:
    return [each for path in paths if (each := export.column(path)) and _is_unused(each)]


def _is_unused(column: Sourced) -> bool:
    return not (column.column or column.is_set_aside)


def _values(export: Export, column: Sourced, content: Content) -> list[Any]:
    values = read_column(content, column.cells, None, export.table.habits)
    return [None if isinstance(value, Bad) else value for value in values]


def _has_release(order: Order) -> bool:
    return not order.lot.keys().isdisjoint(("release", "release_at"))


def _warn_of_dates(export: Export, request: Json) -> None:
    """The ERP's planned dates are what our plan replaces, but a start that lies ahead may mean "not before"."""
    plan_start = str(request.get("start_at") or "").replace(" ", "T")[:16]
    for column, order, start in _unused(export, "stamp", "planned_start_date", "date_planned_start", "date_start"):
        has_begun = any(step.keys() & {"done", "running"} for step in order.lot["route"])
        if plan_start and start.replace(" ", "T")[:16] > plan_start and not has_begun and not _has_release(order):
            sentence = (
                "the plan may start an order before this date. To forbid that, match the column with Release date"
            )
            order.warn("unused_field", column, sentence)
    if not any(order.lot.keys() & {"due", "due_at"} for order in export.orders):
        for column, order, _ in _unused(export, "text", "planned_end_date", "date_planned_finished", "date_finished"):
            sentence = "no order has a due date, and this is not taken as one. If it is one, match it with Due date"
            order.warn("unused_field", column, sentence)


def _warn_of_materials(export: Export) -> None:
    availability = ("components_availability", "components_availability_state", "reservation_state")
    short: list[tuple[Sourced | str, Order]] = [
        (column, order)
        for column, order, text in _unused(export, "text", *availability, "workorder_ids/production_availability")
        if export.erp.labels.meaning("materials", text) != "there"
    ]
    short += [(column, order) for column, order, _ in _unused(export, "text", "delay_alert_date")]
    short += [(column, order) for column, order, is_so in _unused(export, "flag", "forecasted_issue") if is_so]
    short += [
        (column, order)
        for column, order, units in _unused(export, "number", "production_capacity", "max_producible_qty")
        if units < order.quantity and not any("done" in step for step in order.lot["route"])
    ]
    short += [("step_status", order) for order in export.orders if any(e.status == "short" for e in order.operations)]
    short += _short_by_components(export)
    for column, order in short:
        if not (order.has_its_materials or order.waits_for or order.stated_suppliers or _has_release(order)):
            order.warn("materials_missing", column, _SHORT)
    for column, order, _ in _unused(export, "text", "workorder_ids/move_raw_ids/product_id"):
        if not export.has_quantities_of_components:
            order.warn("unused_field", column, "these components are not planned. Export the order's Components")
    for order in export.orders if not export.has_quantities_of_components else ():
        if export.values(order.rows, "component") and not export.table.by_field.keys().isdisjoint(_OF_STOCK):
            sentence = "the components have no quantities, so they are not planned. Export Required Qty or Demand too"
            order.warn("unplanned_component", "component", sentence)
    for column in _columns(export, "required_items/allow_alternative_item"):
        flags = _values(export, column, "flag")
        for order in export.orders:
            if any(flags[use.row] for step in order.lot["route"] for use in step.get("uses", ())):
                order.warn("unused_field", column, "an order waits for a component even if an alternative is in stock")


def _short_by_components(export: Export) -> list[tuple[Sourced, Order]]:
    def numbers(*names: str) -> list[list[Any]]:
        columns = (export.column(f"{export.erp.components}/{name}") for name in names)
        return [_values(export, column, "number") for column in columns if column]

    stocks = ("available_qty_at_source_warehouse", "forecast_availability")
    needed, in_stock = numbers("required_qty", "product_uom_qty"), numbers(*stocks)
    found = (export.column(f"{export.erp.components}/{name}") for name in stocks)
    columns = [each for each in found if each and not each.is_set_aside]
    if not needed or not columns:
        return []
    # What was moved to the shop floor, or used up, has left the warehouse. These counts overlap.
    issued = numbers("transferred_qty", "consumed_qty", "available_qty_at_wip_warehouse")

    def is_short(row: int) -> bool:
        at_hand = max(in_stock[0][row] or 0, 0) + max((each[row] or 0 for each in issued), default=0)
        return bool(at_hand < (needed[0][row] or 0))

    orders = [order for order in export.orders if any(map(is_short, order.rows)) and order.unfinished_steps()]
    # ERPNext's figures are the plan's stock, if it has materials.
    return [(columns[0], order) for order in orders if export.erp.is_odoo or not order.steps_that_take]


def _warn_of_sub_assemblies(export: Export) -> None:
    fields = export.table.by_field
    suppliers = {child for order in export.orders for child in order.waits_for}
    stated = {name for order in export.orders for name in order.stated_suppliers}
    taken = {item for order in export.orders for item in order.steps_that_take}
    for column, order, _ in _unused(export, "text", "production_plan_sub_assembly_item"):
        if order not in suppliers and folded(order.item or "") not in taken and folded(order.lot["id"]) not in stated:
            sentence = (
                "an order makes a sub-assembly, but no order waits for it. Export Production Plan and the Item Code of "
                "Required Items too"
            )
            order.warn("unlinked_component", column, sentence)
    for column, order, count in _unused(export, "number", "mrp_production_child_count"):
        if count and "source" not in fields and not (order.stated_suppliers or order.steps_that_take):
            order.warn("unlinked_component", column, "an order does not wait for its child orders. Export Source too")
    is_named_by_id = export.erp.path(fields["order"].header) == "id"
    for order in export.orders if is_named_by_id else ():
        if export.value(order.rows, "source"):
            sentence = "the export has no Reference, so an order that is another's source does not wait for it"
            order.warn("unlinked_component", "source", sentence)


def _warn_of_machines(export: Export, machines: Directory) -> None:
    def lacks(step: Json, field: str) -> bool:
        return not any(each.get(field) for each in machines.find(step.get("machine", "")))

    states = ("workorder_ids/working_state", f"{_WORK_CENTER}/working_state")
    for column, order, step, text in _unused_of_steps(export, "text", *states):
        if export.erp.labels.meaning("machine_status", text) == "blocked" and lacks(step, "downtime"):
            order.warn("unused_field", column, "a work center is blocked, but gets work at once. Give it downtime")
    hours = [f"{_WORK_CENTER}/resource_calendar_id{name}" for name in ("", "/name", "/display_name", "/id")]
    for column, order, step, _ in _unused_of_steps(export, "text", *hours):
        if lacks(step, "calendar"):
            order.warn("unused_field", column, "a work center has working hours, but is always open. Give it shifts")
    for column, order, step, is_so in _unused_of_steps(export, "flag", "operations/is_subcontracted"):
        if is_so and lacks(step, "unlimited"):
            sentence = (
                "a subcontracted operation is planned on its workstation like any other. Make that machine unlimited, "
                "and give the step the subcontractor's time"
            )
            order.warn("unused_field", column, sentence)


def _warn_of_times(export: Export) -> None:
    of_products = (f"{_WORK_CENTER}/capacity_ids/{name}" for name in ("time_start", "time_stop"))
    for column, order, _, minutes in _unused_of_steps(export, "number", *of_products):
        if minutes:
            sentence = "a setup or cleanup time for one product is not told apart from the work order's run time"
            order.warn("unused_field", column, sentence)
    listed = [f"{_WORK_CENTER}/capacity_ids{name}" for name in ("", "/product_id", "/display_name", "/id")]
    if "product_capacity" not in export.table.by_field:
        columns = [each for path in listed if (each := export.column(path)) and not each.is_set_aside]
        for column, order in product(columns[:1], export.orders):
            if any(column.cells[row] != "" for each in order.operations if not each.is_finished for row in each.rows):
                sentence = (
                    "a work center may take several pieces at once. Export the Product and Capacity below this field"
                )
                order.warn("unused_field", column, sentence)
    for column, order, units in _unused(export, "number", "qty_producing", "workorder_ids/qty_producing"):
        if 0 < units < order.quantity:
            sentence = (
                "only a part of an order is being produced, and Odoo may have cut the expected durations to that part. "
                "They are taken as those of the whole order"
            )
            order.warn("unused_field", column, sentence)


def _warn_of_dependencies(export: Export) -> None:
    if export.table.by_field.keys() & {"blocked_by", "blocks"}:
        return
    flags = ("allow_workorder_dependencies", "workorder_ids/allow_workorder_dependencies")
    linked = [(column, order) for column, order, is_so in _unused(export, "flag", *flags) if is_so]
    paths = (export.erp.path(column.header) or "" for column in export.table.sourced)
    details = [path for path in paths if "/blocked_by_workorder_ids/" in path]
    linked += [(column, order) for column, order, _ in _unused(export, "text", *details)]
    for column, order in linked:
        sentence = "work orders may block each other, but are planned in the order of the rows. Export Blocked By too"
        order.warn("unused_field", column, sentence)


def _warn_of_unknown_labels(export: Export) -> None:
    """In a translated export, a number under a label that we do not know may well be a field that we use."""
    table, erp = export.table, export.erp
    steps = {folded(step["name"]) for order in export.orders for step in order.lot["route"] if "name" in step}
    for column in table.sourced:
        label, is_of_step = erp.label(column.header)
        of_component = erp.component_label(column.header)
        mark = column.header.replace(of_component or label, "", 1).lower()
        is_english = erp.lists_steps or any(word in mark for word in _ENGLISH_MARKS)
        is_nested = "/" in (of_component or label)
        if not (is_of_step or of_component) or is_nested or not _is_unused(column) or erp.has_judged(column.header):
            continue
        filled = [row for row, cell in enumerate(column.cells) if as_text(cell)]
        numbers = _values(export, column, "number")
        is_numeric = any(numbers) and all(numbers[row] is not None for row in filled)
        names_steps = of_component and filled and all(folded(as_text(column.cells[row])) in steps for row in filled)
        if names_steps or (is_numeric and not is_english):
            fate = "is only kept as metadata" if column.key else "is unused"
            sentence = f"it is no field that we know, and {fate}. Match it by hand, or export in English."
            table.findings.warn("unknown_column", table.grid.place(table.header_row, column.header), sentence, "column")
