"""Recognises the exports of ERPNext and Odoo, and says which of their fields fills which of our columns."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from unicodedata import normalize

from app.reading.sheets import headers
from app.reading.sheets.erp.labels import Labels
from app.reading.sheets.headers import ALIAS, OWN, WEAK, Match, key_of
from app.reading.sheets.layout import ORDER_COLUMNS, ORDERS, STEP_COLUMNS, Column, Kind

_ERP_COLUMNS = (
    # Of the order.
    Column("status", "text", ""),
    Column("document_status", "text", ""),
    Column("produced", "number", ""),
    Column("order_loss", "number", ""),
    Column("source", "text", ""),
    Column("by_product", "text", ""),
    # Of a component.
    Column("component", "name", ""),
    Column("required", "number", ""),
    Column("required_in_stock_unit", "number", ""),
    Column("component_unit", "text", ""),
    Column("stock_unit", "text", ""),
    Column("component_status", "text", ""),
    Column("used_in", "text", ""),
    Column("used_in_work_order", "text", ""),
    Column("used_in_index", "count", ""),
    Column("issued", "number", ""),
    Column("consumed", "number", ""),
    Column("returned", "number", ""),
    Column("reserved", "number", ""),
    Column("is_picked", "flag", ""),
    Column("is_tracked", "flag", ""),
    Column("product_type", "text", ""),
    Column("warehouse", "text", ""),
    Column("on_hand", "number", ""),
    Column("free_stock", "number", ""),
    Column("in_wip_warehouse", "number", ""),
    # Of a step. The group stands in where it names no machine.
    Column("step_status", "text", ""),
    Column("group", "name", ""),
    Column("step_id", "text", ""),
    Column("index", "count", ""),
    Column("bom", "text", ""),
    Column("step_output", "text", ""),
    Column("blocked_by", "text", ""),
    Column("blocks", "text", ""),
    Column("process_loss", "number", ""),
    Column("carried", "number", ""),
    Column("remaining_quantity", "number", ""),
    Column("time_spent", "duration", ""),
    Column("remaining_time", "duration", ""),
    Column("percent_done", "number", ""),
    # Of a step's machine.
    Column("capacity", "number", ""),
    Column("capacity_product", "text", ""),
    Column("product_capacity", "number", ""),
    Column("machine_setup", "duration", ""),
    Column("machine_cleanup", "duration", ""),
    Column("alternative_machine", "text", ""),
)
_COLUMNS = {column.field: column for column in (*ORDER_COLUMNS, *STEP_COLUMNS, *_ERP_COLUMNS)}
EXPORT = replace(ORDERS, required=("order", "quantity", "machine group item"), columns=tuple(_COLUMNS.values()))

_NAMES = {"name": ALIAS, "display_name": WEAK, "id": WEAK + 1}
"""The fields that name a record, such as Product/Name in place of Product, each with its rank."""
_STAND_IN = WEAK + 2
_LONGEST = 200


@dataclass(frozen=True, slots=True, eq=False)
class Erp:
    name: str
    labels: Labels
    kind: Kind = EXPORT
    steps: str = ""
    """The order's field that lists its steps."""
    components: str = ""
    """The order's field that lists its materials."""
    uses: dict[str, str] = field(default_factory=dict)
    """Our column for the path of each field that we use."""
    stand_ins: dict[str, str] = field(default_factory=dict)
    """The same for fields that are used only if the export has no better one."""
    lists_steps: bool = False
    """Whether it was exported from the list of steps, so that a bare header is a step's field."""

    @property
    def is_odoo(self) -> bool:
        return self.name == "Odoo"

    def path(self, header: str) -> str | None:
        """Gives the technical names that lead from the order to the header's field, if it is one of the ERP's own."""
        return _parse(self, header[:_LONGEST])[0]

    def label(self, header: str) -> tuple[str, bool]:
        """Gives the header without the mark of a step's column, and whether it is a step's."""
        _, label, is_of_step = _parse(self, header[:_LONGEST])
        return (label, True) if is_of_step else (header, False)

    def component_label(self, header: str) -> str | None:
        """Gives the header without the mark of a component's column, if it has that."""
        mark, *labels = split_header(self, header[:_LONGEST])
        return "/".join(labels) if labels and self.labels.path([mark]) == self.components else None

    def match_all(self, header: Sequence[str]) -> list[Match | None]:
        return list(map(self._match, header))

    def _match(self, header: str) -> Match | None:
        if (path := self.path(header)) is None:
            return self._match_added(header)
        record, _, last = path.rpartition("/")
        if path in self.uses:
            return Match(_COLUMNS[self.uses[path]], OWN, "minute")
        if last in _NAMES and record in self.uses:
            return Match(_COLUMNS[self.uses[record]], _NAMES[last])
        ours = self.stand_ins.get(path) or (self.stand_ins.get(record) if last in _NAMES else None)
        return Match(_COLUMNS[ours], _STAND_IN + (last == "id")) if ours else None

    def has_judged(self, header: str) -> bool:
        """Whether the column is one of the ERP's own, which is used, is warned of here, or changes no plan."""
        return self.path(header) is not None

    def is_metadata(self, header: str) -> bool:
        """Whether an unused column is worth keeping. Row numbers are not, and materials belong to no step."""
        path = self.path(header) or ""
        return (
            path not in ("sr", "id") and path.partition("/")[0] != self.components and not self.component_label(header)
        )

    def _match_added(self, header: str) -> Match | None:
        """Matches a column of ours that the planner has added to the export."""
        label, is_of_step = self.label(header)
        if is_of_step and not self.lists_steps and key_of(label) == "fixture":
            return Match(_COLUMNS["step_fixture"], OWN)
        is_marked = is_of_step and not self.lists_steps
        own = headers.match(label, STEP_COLUMNS if is_marked else (*ORDER_COLUMNS, *STEP_COLUMNS))
        return replace(own, rank=WEAK) if own and own.rank < WEAK else None


def split_header(erp: Erp, header: str) -> list[str]:
    """Gives the labels that lead to the header's field: Odoo writes "Outer/Inner", and ERPNext "Inner (Outer)"."""
    text = " ".join(normalize("NFKC", header).split())
    if erp.is_odoo:
        return [erp.steps] * erp.lists_steps + [label.strip() for label in text.split("/")]
    found = re.fullmatch(r"(.+?) ?\(([^()]+)\)|(\w+)\.(\w+)", text)
    return [found[2] or found[3], found[1] or found[4]] if found else [text]


@lru_cache(4096)
def _parse(erp: Erp, header: str) -> tuple[str | None, str, bool]:
    """Gives the header's path, its label without the mark of a step's column, and whether it is a step's."""
    labels = split_header(erp, header)
    is_of_step = len(labels) > 1 and erp.labels.path(labels[:1]) == erp.steps
    # A label may have a slash in it, as Lot/Serial Number has.
    path = erp.labels.path(labels) or erp.labels.path([*labels[:is_of_step], "/".join(labels[is_of_step:])])
    if path and path.startswith(of_order := f"{erp.steps}/production_id/"):
        return path.removeprefix(of_order), header, False
    return path, "/".join(labels[1:]), is_of_step


ERPNEXT = Erp(
    name="ERPNext",
    labels=Labels("erpnext.toml"),
    steps="operations",
    components="required_items",
    uses={
        "name": "order",
        "status": "status",
        "docstatus": "document_status",
        "production_item": "item",
        "qty": "quantity",
        "expected_delivery_date": "due_at",
        "produced_qty": "produced",
        "process_loss_qty": "order_loss",
        "required_items/item_code": "component",
        "required_items/required_qty": "required",
        "required_items/stock_uom": "stock_unit",
        "required_items/operation": "used_in",
        "required_items/operation_row_id": "used_in_index",
        "required_items/transferred_qty": "issued",
        "required_items/consumed_qty": "consumed",
        "required_items/returned_qty": "returned",
        "required_items/include_item_in_manufacturing": "is_tracked",
        "required_items/source_warehouse": "warehouse",
        "required_items/available_qty_at_source_warehouse": "on_hand",
        "required_items/available_qty_at_wip_warehouse": "in_wip_warehouse",
        "operations/finished_good": "step_output",
        "operations/name": "step_id",
        "operations/idx": "index",
        "operations/operation": "name",
        "operations/status": "step_status",
        "operations/workstation": "machine",
        "operations/workstation_type": "group",
        "operations/time_in_mins": "total_time",
        "operations/sequence_id": "step",
        "operations/bom": "bom",
        "operations/batch_size": "batch_size",
        "operations/completed_qty": "done",
        "operations/process_loss_qty": "process_loss",
    },
    stand_ins={"item_name": "item", "required_items/item_name": "component"},
)
ODOO = Erp(
    name="Odoo",
    labels=Labels("odoo.toml"),
    steps="workorder_ids",
    components="move_raw_ids",
    uses={
        "name": "order",
        "state": "status",
        "product_id": "item",
        "product_qty": "quantity",
        "date_deadline": "due_at",
        "priority": "priority",
        "origin": "source",
        "qty_produced": "produced",
        "move_byproduct_ids/product_id": "by_product",
        "move_raw_ids/product_id": "component",
        "move_raw_ids/product_uom_qty": "required",
        "move_raw_ids/product_qty": "required_in_stock_unit",
        "move_raw_ids/product_uom": "component_unit",
        "move_raw_ids/state": "component_status",
        "move_raw_ids/operation_id": "used_in",
        "move_raw_ids/workorder_id": "used_in_work_order",
        "move_raw_ids/quantity_done": "issued",
        "move_raw_ids/reserved_availability": "reserved",
        "move_raw_ids/quantity": "reserved",
        "move_raw_ids/picked": "is_picked",
        "move_raw_ids/is_storable": "is_tracked",
        "move_raw_ids/product_type": "product_type",
        "move_raw_ids/product_qty_available": "on_hand",
        "move_raw_ids/product_id/free_qty": "free_stock",
        "move_raw_ids/product_id/uom_id": "stock_unit",
        "workorder_ids/id": "step_id",
        "workorder_ids/name": "name",
        "workorder_ids/state": "step_status",
        "workorder_ids/workcenter_id": "machine",
        "workorder_ids/duration_expected": "total_time",
        "workorder_ids/sequence": "step",
        "workorder_ids/blocked_by_workorder_ids": "blocked_by",
        "workorder_ids/needed_by_workorder_ids": "blocks",
        "workorder_ids/next_work_order_id": "blocks",
        "workorder_ids/qty_produced": "done",
        "workorder_ids/qty_reported_from_previous_wo": "carried",
        "workorder_ids/qty_remaining": "remaining_quantity",
        "workorder_ids/duration": "time_spent",
        "workorder_ids/remaining_time": "remaining_time",
        "workorder_ids/progress": "percent_done",
        "workorder_ids/workcenter_id/capacity": "capacity",
        "workorder_ids/workcenter_id/default_capacity": "capacity",
        "workorder_ids/workcenter_id/capacity_ids/product_id": "capacity_product",
        "workorder_ids/workcenter_id/capacity_ids/capacity": "product_capacity",
        "workorder_ids/workcenter_id/time_start": "machine_setup",
        "workorder_ids/workcenter_id/time_stop": "machine_cleanup",
        "workorder_ids/workcenter_id/alternative_workcenter_ids": "alternative_machine",
    },
    stand_ins={
        "display_name": "order",
        "id": "order",
        "product_uom_qty": "quantity",
        "workcenter_id": "machine",
        "move_finished_ids/product_id": "by_product",
        "move_raw_ids/product_id/default_code": "component",
        "move_raw_ids/product_id/qty_available": "on_hand",
        "move_raw_ids/product_id/is_storable": "is_tracked",
        "move_raw_ids/product_id/type": "product_type",
        "workorder_ids": "name",
        "workorder_ids/operation_id": "name",
        "workorder_ids/operation_id/blocked_by_operation_ids": "blocked_by",
        "workorder_ids/production_id": "order",
        "workorder_ids/production_state": "status",
        "workorder_ids/product_id": "item",
        "workorder_ids/qty_production": "quantity",
        "workorder_ids/priority": "priority",
    },
)
_ODOO_STEPS = replace(ODOO, lists_steps=True)


def erp_of(header: Sequence[str]) -> Erp | None:
    """Gives the system whose export has this header row."""
    paths = {erp: {path for name in header if (path := erp.path(name))} for erp in (ERPNEXT, ODOO, _ODOO_STEPS)}
    for erp in (ERPNEXT, ODOO):
        if any(path.startswith(f"{erp.steps}/") for path in paths[erp]):
            return erp
    of_steps = {path.removeprefix("workorder_ids/").partition("/")[0] for path in paths[_ODOO_STEPS]}
    has_order = "production_id" in of_steps or "name" in paths[_ODOO_STEPS]
    has_quantity = of_steps & {"qty_production", "qty_remaining", "product_qty"}
    if has_order and has_quantity and of_steps >= {"workcenter_id", "duration_expected"}:
        return _ODOO_STEPS
    # Orders alone, whose steps are in a table of routings. A planner's own sheet has such words too, but has machines.
    if any(found and found.column.field == "machine" for found in headers.match_all(header, ORDERS, False)):
        return None
    named_plainly = {key_of(name) for name in header}
    if paths[ERPNEXT] >= {"name", "production_item", "qty"} or named_plainly & {
        "itemtomanufacture",
        "qtytomanufacture",
    }:
        return ERPNEXT
    has_odoos_own = paths[ODOO] >= {"name", "product_id"} and paths[ODOO] & {"product_qty", "components_availability"}
    return ODOO if has_odoos_own or named_plainly & {"quantitytoproduce", "productqty"} else None
