"""Imports spreadsheets for a command, and shows what was read, so that a planner can compare it with them."""

from __future__ import annotations

from collections import defaultdict

from app.cli.display import Display, count
from app.limits import Limits
from app.reading.sheets.findings import InvalidImport, Place
from app.reading.sheets.importing import Imported, import_files
from app.reading.sheets.options import Options, Upload
from app.schemas.imports import ImportedWork, ImportSummary, LeftOutOrder

_MOST_NAMED = 20
"""Of the orders that are left out for one reason. An ERP's export may hold years of finished ones."""


def read_sheets(uploads: list[Upload], options: Options, limits: Limits, display: Display) -> Imported:
    """If the files are refused, it first shows how their columns were taken, which is often the cause."""
    try:
        return import_files(uploads, options, limits)
    except InvalidImport as error:
        _show_tables(error.summary, display)
        _show_left_out(error.summary.left_out or [], display, in_full=False)
        raise


def show_import(imported: Imported, display: Display, *, in_full: bool) -> None:
    """`in_full` also shows each column's use, and every order that is left out."""
    summary = imported.summary
    if in_full:
        _show_tables(summary, display)
    for note in summary.notes:
        display.say(f"Note: {note}")
    _show_work(summary.work or [], display)
    _show_left_out(summary.left_out or [], display, in_full)
    _show_totals(summary, display)
    display.warnings(imported.warnings)


def _show_tables(summary: ImportSummary, display: Display) -> None:
    for table in summary.tables:
        kind = f"{table.kind}, exported from {table.layout}" if table.layout else table.kind
        display.say(f"{Place(table.file, table.sheet)} ({table.format}): {kind}, {count(table.rows, 'row')}", "bold")
        if table.rows:
            display.listing([(column.name, column.use or "unused") for column in table.columns], "<<")


def _show_work(work: list[ImportedWork], display: Display) -> None:
    if not work:
        return
    hours = [(each.machine, each.run_hours, each.setup_hours) for each in work]
    hours.append(("In all", sum(each.run_hours for each in work), sum(each.setup_hours for each in work)))
    display.say("Hours that were read", "bold")
    rows = [(machine, f"{run:,.2f}", f"{setup:,.2f}") for machine, run, setup in hours]
    display.listing([("Machine", "Run", "Setup"), *rows], "<>>")


def _show_left_out(orders: list[LeftOutOrder], display: Display, in_full: bool) -> None:
    if not orders:
        return
    by_reason = defaultdict(list)
    for order in orders:
        by_reason[order.reason].append(order.id)
    display.say(f"{count(len(orders), 'order')} left out", "bold")
    for reason, ids in by_reason.items():
        named = ids if in_full else ids[:_MOST_NAMED]
        more = f" and {len(ids) - len(named):,} more" * (len(ids) > len(named))
        display.say(f"  {', '.join(named)}{more}: {reason}")


def _show_totals(summary: ImportSummary, display: Display) -> None:
    orders, dated = summary.orders, summary.orders_with_due_date
    display.say(
        f"{count(orders, 'order')} with {count(summary.steps, 'step')}, on {count(summary.machines, 'machine')}."
    )
    people = summary.people and f"{summary.people:,} {'person' if summary.people == 1 else 'people'}"
    if besides := [each for each in (people, summary.materials and count(summary.materials, "material")) if each]:
        display.say(f"Also read: {' and '.join(besides)}.")
    if dated == 0:
        display.say("No due date was read.", "yellow")
    elif dated is not None and dated < orders:
        display.say(f"A due date was read for only {dated:,} of the {orders:,} orders.", "yellow")
