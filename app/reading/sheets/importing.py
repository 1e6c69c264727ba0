"""Combines files into one request, has it checked as any other, and says where in the files each fault is."""

from __future__ import annotations

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from app.errors import Fault, InvalidRequest
from app.limits import Limits
from app.reading.acceptance import Accepted, CheckWebhook, accept
from app.reading.faults import show
from app.reading.sheets import layout, shop
from app.reading.sheets.dates import date_orders, read_stamp
from app.reading.sheets.details import Details
from app.reading.sheets.files import Contents, open_files
from app.reading.sheets.findings import Findings, InvalidImport, Place
from app.reading.sheets.names import Directory, Json, Names, append, machine_references, objects, respell
from app.reading.sheets.numbers import unit_named
from app.reading.sheets.options import TIME_UNITS, Options, Upload
from app.reading.sheets.orders import Book
from app.reading.sheets.tables import Entry
from app.reading.sheets.texts import Bad
from app.schemas.imports import ImportSummary, SheetFault
from app.schemas.timestamps import zone_names

_OPTION_FOR = {"start_at_required": "start_at", "time_zone_required": "time_zone"}


@dataclass(frozen=True, slots=True)
class Imported:
    accepted: Accepted
    warnings: list[SheetFault]
    summary: ImportSummary


def import_files(
    uploads: list[Upload], options: Options, limits: Limits, check_webhook: CheckWebhook | None = None
) -> Imported:
    findings = Findings()
    options = options.checked(findings)
    contents = open_files(uploads, options, limits, findings)
    request, accepted = contents.json, None
    settings = _combine(contents, options, findings)
    if contents.is_whole and not request.get("lots") and not findings.faults:
        orders = contents.of_kind(layout.ORDERS)
        sentence = (
            "it has no orders to plan." if orders else "there are no orders. Add a table with Order and Quantity."
        )
        findings.fault("no_orders", orders[0].grid.place() if orders else Place(), sentence)
    if contents.is_whole and request.get("lots"):
        origins = _Origins(request, contents.json_name, settings, options)
        try:
            accepted = accept(json.dumps(request, separators=(",", ":")).encode(), limits, check_webhook)
        except InvalidRequest as error:
            had_faults = bool(findings.faults)
            for fault in error.faults:
                place, option, is_faulty = origins.of(fault)
                # A cell that could not be read has its fault already, and is only missed here.
                if not (had_faults and is_faulty and fault.code in ("missing_field", "empty")):
                    findings.fault(fault.code, place, fault.detail, option, fault.pointer)
        for warning in accepted.warnings if accepted else ():
            findings.warn(warning.code, origins.of(warning)[0], warning.detail, None, warning.pointer)
    lots = objects(request, "lots")
    summary = ImportSummary(
        tables=contents.described,
        notes=findings.notes,
        orders=len(lots),
        steps=sum(len(objects(lot, "route")) for lot in lots),
        machines=len(objects(request, "machines")),
    )
    if findings.faults or accepted is None:
        raise InvalidImport(findings.faults, summary)
    return Imported(accepted, findings.warnings, summary)


def _combine(contents: Contents, options: Options, findings: Findings) -> dict[str, Entry]:
    """Adds the tables to the JSON's request, if there is one. Gives the rows of the settings."""
    request, tables = contents.json, contents.of_kind
    unit = _choose_unit(contents, options, findings)
    for table in contents.tables:
        table.read(options, unit)
    settings = shop.read_settings(request, tables)
    shop.read_lists(request, tables)
    book = Book(tables(layout.ROUTINGS), Directory(objects(request, "machines")))
    for table in tables(layout.ORDERS):
        book.read(table)
    for lot in book.lots:
        append(request, "lots", lot)
    if contents.is_whole:
        details = Details(request, book, tables)
        details.read_steps()
        if not request.get("machines"):
            _make_machines(request, contents, findings)
        shop.read_calendars(request, tables)
        shop.read_exceptions(request, tables)
        details.read_needs()
        details.read_metadata()
        respell(request)
        _set_clock(request, contents, options, findings)
    return settings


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
    columns = [each for table in contents.tables for each in table.by_field.values() if each.column]
    durations = [each for each in columns if each.column and each.column.content == "duration"]
    durations.sort(key=lambda each: each.column is None or each.column.field not in ("unit_time", "total_time"))
    unit = options.time_unit or next((each.unit for each in durations if each.unit in TIME_UNITS), None) or "minute"
    if options.time_unit or unit != "hour" or not contents.of_kind(layout.SETTINGS):
        request["time_unit"] = unit
    return unit


def _make_machines(request: Json, contents: Contents, findings: Findings) -> None:
    names = Names()
    for user in machine_references(request):
        if (name := names.resolve(user["machine"])) not in names.known:
            names.add(name)
            append(request, "machines", {"id": name})
    if machines := [show(machine["id"]) for machine in objects(request, "machines")]:
        listed = ", ".join(machines[:10]) + (f" and {len(machines) - 10:,} more" if len(machines) > 10 else "")
        hours = "" if contents.of_kind(layout.SHIFTS) else ", always open"
        sentence = f"no file lists the machines, so these were made{hours}, with no setup time or cost: {listed}."
        findings.warn("machines_made", Place(), sentence, pointer="/machines")


def _set_clock(request: Json, contents: Contents, options: Options, findings: Findings) -> None:
    if options.time_zone:
        request["time_zone"] = options.time_zone
    if given := options.start_at:
        stamp = read_stamp(given, min(date_orders([given]), default=options.date_order))
        if isinstance(stamp, Bad):
            findings.fault(stamp.code, Place(), f"start_at {stamp.sentence}", stamp.option or "start_at")
        request["start_at"] = "2027-01-01" if isinstance(stamp, Bad) else stamp
    columns = (each for table in contents.tables for each in table.by_field.values())
    has_dates = any(each.column and each.column.content in ("stamp", "day") and any(each.values) for each in columns)
    if not request.get("start_at") and contents.tables and (has_dates or request.get("calendars")):
        zone = zone_names().get(str(request.get("time_zone")).strip().lower())
        now = datetime.now(ZoneInfo(zone) if zone else None)
        request["start_at"] = now.isoformat(timespec="minutes")
        sentence = f"no file says when the plan starts, so it starts now, at {request['start_at']}."
        findings.warn("start_assumed", Place(), sentence, "start_at", "/start_at")


class _Origins:
    """Follows a pointer into the request, back to a cell."""

    def __init__(self, request: Json, json_name: str | None, settings: dict[str, Entry], options: Options) -> None:
        self._request, self._json_name, self._settings, self._options = request, json_name, settings, options

    def of(self, fault: Fault) -> tuple[Place, str | None, bool]:
        """The place, the option that it concerns, and whether a cell of that row could not be read."""
        keys = [key.replace("~1", "/").replace("~0", "~") for key in fault.pointer.split("/")[1:]]
        if fault.code in _OPTION_FOR:
            return Place(), _OPTION_FOR[fault.code], True
        if keys in (["start_at"], ["time_zone"]) and getattr(self._options, keys[0]):
            return Place(), keys[0], False
        if row := self._settings.get(fault.pointer):
            return row.place("value"), None, False
        node: Any = self._request
        place, is_faulty = Place(self._json_name if keys and keys[0] in node else None), keys == ["machines"]
        for key in (*keys, ""):
            if isinstance(node, Entry):
                place, is_faulty = node.place(key), node.is_faulty
            if isinstance(node, list):
                node = node[int(key)] if key.isdigit() and int(key) < len(node) else None
            else:
                node = node.get(key) if isinstance(node, dict) else None
        return place, None, is_faulty
