"""Combines files into one request, has it checked as any other, and says where in the files each fault is."""

from __future__ import annotations

import json
from dataclasses import dataclass, replace

from app.collector import collector_paused
from app.errors import InvalidRequest
from app.limits import Limits
from app.reading.acceptance import CheckWebhook, accept, check_form
from app.reading.faults import show
from app.reading.old_clients import has_newer_fields
from app.reading.sheets import layout, shop
from app.reading.sheets.clock import plan_start, set_clock
from app.reading.sheets.details import Details
from app.reading.sheets.files import Contents, open_files
from app.reading.sheets.findings import Findings, InvalidImport, Place, show_some
from app.reading.sheets.loads.steps import read_load_sizes, read_loads
from app.reading.sheets.materials.layout import PURCHASES, STOCK
from app.reading.sheets.materials.linking import read_materials
from app.reading.sheets.names import (
    Directory,
    Json,
    Names,
    append,
    machine_references,
    name_of,
    objects,
    respell,
    steps_of,
)
from app.reading.sheets.numbers import unit_named
from app.reading.sheets.omissions import warn_of_due_dates, warn_of_steps_without_time, warn_of_unknown_progress
from app.reading.sheets.options import TIME_UNITS, Options, Upload
from app.reading.sheets.orders import Book
from app.reading.sheets.origins import Origins
from app.reading.sheets.people.staffing import read_people
from app.reading.sheets.setups import Setups
from app.reading.sheets.sizes import Size, TooLarge
from app.reading.sheets.summary import count_due_dates, work_by_machine
from app.reading.sheets.tables import Entry
from app.reading.sheets.values import MeantZero
from app.schemas.imports import ImportSummary, SheetFault

_STEPS_JUDGED_IN_DEPTH = 5_000
"""Whether each lot can be made, and on time, takes longer to judge than all the reading. The job does it anyway."""


@dataclass(frozen=True, slots=True)
class Imported:
    document: str
    """The request as JSON."""
    warnings: list[SheetFault]
    summary: ImportSummary


@collector_paused()
def import_files(
    uploads: list[Upload], options: Options, limits: Limits, check_webhook: CheckWebhook | None = None
) -> Imported:
    findings = Findings()
    options = options.checked(findings)
    contents = open_files(uploads, options, limits, findings)
    if has_newer_fields(contents.json):
        options = replace(options, is_old_client=False)
    settings = _combine(contents, options, limits, findings)
    request, document = contents.json, None
    lots = objects(request, "lots")
    steps = sum(len(objects(lot, "route")) for lot in lots)
    if contents.is_whole and request.get("lots"):
        origins = Origins(request, contents.json_name, settings, options)
        document = _check(request, steps, origins, limits, check_webhook, findings)
    elif not findings.faults:
        orders = contents.of_kind(layout.ORDERS)
        sentence = "it has no orders to plan." if orders else "there are no orders. Add a table of them."
        if findings.left_out:
            first = findings.left_out[0]
            sentence = f"all its orders are left out, such as {show(first.id)}. {first.reason}"
        findings.fault("no_orders", orders[0].grid.place() if orders else Place(), sentence)
    machines = len(objects(request, "machines"))
    summary = ImportSummary(
        tables=contents.described,
        notes=findings.notes,
        orders=len(lots),
        steps=steps,
        machines=machines,
        orders_with_due_date=count_due_dates(lots),
        work=work_by_machine(document) if document else [],
        left_out=findings.left_out,
        people=len(objects(request, "people")) or None,
        materials=len(objects(request, "materials")) or None,
    )
    if findings.faults or document is None:
        raise InvalidImport(findings.faults, summary)
    return Imported(document, findings.warnings, summary)


def _check(
    request: Json, steps: int, origins: Origins, limits: Limits, check_webhook: CheckWebhook | None, findings: Findings
) -> str | None:
    body = json.dumps(request, separators=(",", ":")).encode()
    try:
        if steps > _STEPS_JUDGED_IN_DEPTH:
            findings.note(Place(), "in a book this large, lots that cannot be made in time are found by the job.")
            return check_form(body, limits, check_webhook)
        accepted = accept(body, limits, check_webhook)
    except InvalidRequest as error:
        had_faults = bool(findings.faults)
        for fault in error.faults:
            place, option, is_faulty = origins.of(fault)
            # A cell that could not be read has its fault already, and is only missed here.
            if not (had_faults and is_faulty and fault.code in ("missing_field", "empty")):
                findings.fault(fault.code, place, fault.detail, option, fault.pointer)
        return None
    for warning in accepted.warnings:
        findings.warn(warning.code, origins.of(warning)[0], warning.detail, None, warning.pointer)
    return accepted.document


def _combine(contents: Contents, options: Options, limits: Limits, findings: Findings) -> dict[str, Entry]:
    """Adds the tables to the JSON's request, if there is one. Gives the rows of the settings."""
    request, tables = contents.json, contents.of_kind
    unit = _choose_unit(contents, options, findings)
    # The settings may say when the plan starts, and dates such as "8 Jan" or "ASAP" depend on that.
    for table in tables(layout.SETTINGS):
        table.read(options, unit, plan_start(request, options))
    settings = shop.read_settings(request, tables)
    start = plan_start(request, options)
    for table in contents.tables:
        if table.kind is not layout.SETTINGS:
            table.read(options, unit, start)
    shop.read_lists(request, tables)
    read_load_sizes(request)
    book = Book(tables(layout.ORDERS), tables(layout.ROUTINGS), Directory(objects(request, "machines")))
    size = Size(limits, findings)
    try:
        size.count_orders(book.orders)
        size.count_repeated_rows(request, contents.tables, book.orders)
        size.count_texts(contents.tables)
        book.read(size.count_built)
        book.priorities.set_costs(request, book.lots)
        for lot in book.lots:
            append(request, "lots", lot)
        if contents.is_whole:
            _add_details(contents, book, size, findings)
            set_clock(request, contents.tables, start, options, findings)
            book.exports.finish(request, tables(STOCK), tables(PURCHASES), options.is_old_client)
            read_materials(request, book, tables, size)
            warn_of_steps_without_time(book.lots)
            _set_setups(request, book, unit)
            warn_of_due_dates(request, book.lots)
    except TooLarge:
        contents.is_whole = False
    return settings


def _add_details(contents: Contents, book: Book, size: Size, findings: Findings) -> None:
    """Reads the tables that refer to the orders' steps and to the machines."""
    request, tables = contents.json, contents.of_kind
    details = Details(request, book, tables)
    details.read_steps()
    book.drop_links_to_finished()
    warn_of_unknown_progress(book)
    if not request.get("machines"):
        _make_machines(request, contents, findings)
    shop.read_calendars(request, tables)
    details.read_needs(size)
    periods = read_people(request, book, tables, shop.read_periods(tables), size)
    shop.read_exceptions(request, periods, tables)
    details.read_metadata()
    read_loads(request, book)
    respell(request)
    _leave_out_empty_orders(request, book, findings)


def _set_setups(request: Json, book: Book, unit: str) -> None:
    setups = Setups(request, unit)
    for lot in book.lots:
        setups.share_setup_with_alternatives(lot)
        setups.keep_setups_without_runs(lot)
    setups.separate_operations(book.lots, book.by_item)


def _choose_unit(contents: Contents, options: Options, findings: Findings) -> str:
    """The shop's own, since its JSON is written in it. With no shop, the option's or that of the run times."""
    request = contents.json
    stated = shop.stated_unit(contents.of_kind)
    if contents.json_name is not None:
        own = unit_named(str(request.get("time_unit"))) or "hour"
        if stated not in (None, own):
            sentence = f"its time_unit is {own}, and that of the settings is {stated}. Make them agree."
            findings.fault("conflicting_fields", Place(contents.json_name), sentence)
        return own
    if stated:
        return stated
    columns = [each for table in contents.tables for each in table.sourced if each.column]
    durations = [each for each in columns if each.column and each.column.content == "duration"]
    durations.sort(
        key=lambda each: each.column is None or each.column.field not in ("unit_time", "total_time", "run_time")
    )
    unit = options.time_unit or next((each.unit for each in durations if each.unit in TIME_UNITS), None) or "minute"
    if options.time_unit or unit != "hour" or not contents.of_kind(layout.SETTINGS):
        request["time_unit"] = unit
    return unit


def _leave_out_empty_orders(request: Json, book: Book, findings: Findings) -> None:
    """One that another takes from stays, as it may have stock."""
    empty = [lot for lot in book.lots if lot.get("quantity") == 0 and not isinstance(lot["quantity"], MeantZero)]
    if not empty or not objects(request, "lots"):
        return
    taken = {name_of(each, "lot") for step in steps_of(request) for each in objects(step, "after")}
    gone = {id(lot): lot for lot in empty if lot["id"] not in taken}
    for lot in gone.values():
        findings.warn("zero_quantity", lot.place("quantity"), f"{show(lot['id'])} has quantity 0, and is left out.")
        findings.leave_out(lot["id"], lot.place("id"), "Its quantity is 0.")
    request["lots"] = [lot for lot in request["lots"] if id(lot) not in gone]


def _make_machines(request: Json, contents: Contents, findings: Findings) -> None:
    names = Names()
    for user in machine_references(request):
        if (name := names.resolve(user["machine"])) not in names.known:
            names.add(name)
            append(request, "machines", {"id": name})
    if machines := [machine["id"] for machine in objects(request, "machines")]:
        listed = show_some(machines)
        hours = "" if contents.of_kind(layout.SHIFTS) else ", always open"
        sentence = f"no file lists the machines, so these were made{hours}, with no setup time or cost: {listed}."
        findings.warn("machines_made", Place(), sentence, pointer="/machines")
