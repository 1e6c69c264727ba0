"""Decides which table each grid is, in the light of the other files, and whether it has the columns that it needs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from app.reading.faults import show
from app.reading.sheets import layout
from app.reading.sheets.arrangement import OtherFiles
from app.reading.sheets.findings import Findings
from app.reading.sheets.further_columns import Subject
from app.reading.sheets.further_tables import find_further_tables, subjects_of
from app.reading.sheets.grid import Grid
from app.reading.sheets.layout import DOWNTIME, MACHINES, ORDERS, ROUTINGS
from app.reading.sheets.materials.layout import PURCHASES
from app.reading.sheets.names import Directory, Json, objects
from app.reading.sheets.recognition import Choices, Header, find_header, refit
from app.reading.sheets.tables import Table
from app.reading.sheets.texts import as_text, folded
from app.reading.sheets.time_headers import RUN_FIELDS, read_time_header
from app.reading.sheets.unused import tell_of_unused_columns
from app.schemas.imports import ImportedTable

_SHEETS_OF_A_REQUEST = {kind.name for kind in layout.KINDS} - {"Routings", "Arriving", "Metadata"}


def classify(
    grids: list[Grid], shop: Json, choices: Choices, findings: Findings, is_old_client: bool
) -> Iterator[tuple[ImportedTable, Table | None, bool]]:
    """Gives each grid's description, its table if that can be read, and whether it lacks a column that it needs."""
    found = [(grid, find_header(grid, choices)) for grid in grids]
    machines = _machine_names(found, shop)
    if not any(header.kind is ROUTINGS and not header.missing for _, header in found):
        found = [(grid, _as_routings(header, machines, choices)) for grid, header in found]
    found = find_further_tables(found, shop, machines, choices, is_old_client)
    others = _other_files([header for _, header in found], machines, subjects_of(found, shop, choices))
    with_tables = {grid.file for grid, header in found if _is_table(header)}
    for grid, header in found:
        choices.meet(header.names)
        # A workbook may have a cover or notes beside its tables.
        is_aside = not _is_meant(header, others) and grid.file in with_tables
        is_request = {each.sheet for each in grids if each.file == grid.file} >= _SHEETS_OF_A_REQUEST
        beside = replace(others, subjects=frozenset((*others.subjects, "loads"))) if is_request else others
        table = Table(grid, header, choices, Findings() if is_aside else findings, beside, is_request)
        described = table.describe(not is_aside and (header.is_plausible or bool(table.across)))
        if is_aside:
            findings.warn("unknown_table", grid.place(), "its columns are those of none of our tables. It is unused.")
            yield described, None, False
            continue
        tell_of_unused_columns(table)
        _warn_if_downtime_is_assumed(table, header)
        _warn_if_purchases_are_assumed(table, header)
        is_complete = _has_its_columns(table, others)
        yield described, table if is_complete else None, not is_complete


def _machine_names(found: list[tuple[Grid, Header]], shop: Json) -> frozenset[str]:
    names = set(Directory(objects(shop, "machines")).names.known)
    for grid, header in found:
        for place, match in enumerate(header.matches if header.kind is MACHINES else ()):
            if match and match.column.field in ("id", "group"):
                names.update(as_text(row[place]) for row in grid.rows[header.index + 1 :] if place < len(row))
    return frozenset(map(folded, names)) - {""}


def _as_routings(header: Header, machines: frozenset[str], choices: Choices) -> Header:
    """A table of items with a column for each machine has too few of our columns to be known by them."""
    if header.erp or "item" not in header.fields or header.fields & {"order", "quantity"}:
        return header
    times = (read_time_header(name) for name in header.names)
    columns = sum(bool(time and time.subject) for time in times) + sum(
        folded(name) in machines for name in header.names
    )
    if columns > 1 or (header.is_named and header.kind is ROUTINGS) or _names_operations_only(header):
        return replace(refit(header, ROUTINGS, choices), is_named=True)
    return header


def _names_operations_only(header: Header) -> bool:
    return "name" in header.fields and not header.fields.isdisjoint(RUN_FIELDS)


def _other_files(found: list[Header], machines: frozenset[str], subjects: frozenset[Subject]) -> OtherFiles:
    orders = [header for header in found if header.kind.name == ORDERS.name]
    lists = [each for each in orders if {"order", "quantity"} <= each.fields and each.fields.isdisjoint(RUN_FIELDS)]
    routings = [header for header in found if header.kind is ROUTINGS and (header.is_named or not header.missing)]
    return OtherFiles(
        machines,
        has_orders=any(not header.missing for header in orders),
        has_routings=bool(routings),
        has_routings_by_piece=any(header.fields & {"unit_time", "rate"} for header in routings),
        has_operations=bool(lists) and not routings and any(header.lists_operations for header in orders),
        subjects=subjects,
    )


def _is_table(header: Header) -> bool:
    """Whether its file is one with tables, so that the sheets beside it may be something else."""
    return header.is_plausible and (not header.missing or {"order", "quantity"} <= header.fields)


def _is_meant(header: Header, others: OtherFiles) -> bool:
    """Whether it is to be read as a table, with a fault if it lacks a column."""
    is_needed = header.kind is ORDERS and (not others.has_orders or (others.has_operations and header.lists_operations))
    return header.is_plausible and (not header.missing or header.is_named or is_needed)


def _warn_if_downtime_is_assumed(table: Table, header: Header) -> None:
    is_said = header.is_named or "down" in "".join(header.names).lower()
    if header.kind.name == DOWNTIME.name and len(table) and not is_said:
        sentence = 'it is taken as downtime. Name the sheet or file "Downtime" or "Overtime" to say which it is.'
        table.findings.warn("assumed_downtime", table.grid.place(), sentence)


def _warn_if_purchases_are_assumed(table: Table, header: Header) -> None:
    is_said = header.is_named or header.erp or not header.fields.isdisjoint(("supplier", "received"))
    if header.kind is PURCHASES and len(table) and not is_said:
        sentence = 'it is taken as open purchase orders. To say so, name the sheet or file "Purchases".'
        table.findings.warn("assumed_purchases", table.grid.place(), sentence)


def _has_its_columns(table: Table, others: OtherFiles) -> bool:
    kind, fields = table.kind, set(table.by_field)
    fields |= {name for step in table.across for name in ("machine", *step.matches)}
    has_steps = kind.name in (ORDERS.name, ROUTINGS.name) and bool(fields & {"machine", "group"})
    if kind is ORDERS and others.has_operations:
        fields |= {"item"} if "quantity" in fields else {"quantity"} if table.lists_operations else set()
    elif kind is ORDERS and _needs_no_quantity(fields, others):
        fields.add("quantity")
        sentence = 'there is no column "Quantity", so each order is one piece and is never split.'
        table.findings.warn("no_quantity", table.place(), sentence, "column")
    missing = [one_of.split() for one_of in kind.required if fields.isdisjoint(one_of.split())]
    if kind.name == ORDERS.name and "item" in fields and not has_steps and not fields.isdisjoint(RUN_FIELDS):
        missing.append(["machine"])
    if has_steps and fields.isdisjoint(RUN_FIELDS):
        missing.append(["unit_time", "fixed_time", "total_time", "rate"])
    titles = {column.field: column.title for column in kind.columns}
    for one_of in missing:
        names = " or ".join(show(titles[name]) for name in one_of if name in titles)
        sentence = f"there is no column {names}, which {kind.name} need. Add it, or match one by hand."
        table.findings.fault("missing_column", table.place(), sentence, "column")
    return not missing


def _needs_no_quantity(fields: set[str], others: OtherFiles) -> bool:
    """A list of jobs gives each step's whole time. A time for each piece shows that a quantity was meant."""
    is_by_piece = bool(fields & {"unit_time", "rate"}) or others.has_routings_by_piece
    has_times = bool(fields & {"run_time", "total_time", "fixed_time"}) or ("item" in fields and others.has_routings)
    return "order" in fields and "quantity" not in fields and has_times and not is_by_piece
