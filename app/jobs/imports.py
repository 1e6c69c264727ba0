"""From a form with files to the answer of an import. It needs no database, and may run in another process."""

from __future__ import annotations

import json
from collections import defaultdict
from dataclasses import replace
from itertools import islice

from pydantic_core import from_json, to_json

from app.collector import collector_paused
from app.limits import Limits
from app.reading.acceptance import CheckWebhook
from app.reading.decoding import decode
from app.reading.faults import some_of
from app.reading.old_clients import NEWEST, has_newer_fields, remove_newer_fields
from app.reading.sheets.files import is_json
from app.reading.sheets.findings import InvalidImport
from app.reading.sheets.importing import Imported, import_files
from app.reading.sheets.options import Options, Upload
from app.schemas.imports import ImportSummary, SheetFault

_MOST_REASONS = 20


def answer_import(
    uploads: list[Upload], options: Options, limits: Limits, check_webhook: CheckWebhook, is_old_client: bool = False
) -> bytes:
    """An `Import` as JSON."""
    read = _import_for_old_client if is_old_client else import_files
    imported = read(uploads, options, limits, check_webhook)
    warnings = json.dumps([warning.model_dump(exclude_none=True) for warning in imported.warnings])
    summary = imported.summary.model_dump_json(exclude_none=True)
    return f'{{"request":{imported.document},"warnings":{warnings},"summary":{summary}}}'.encode()


@collector_paused()
def _import_for_old_client(
    uploads: list[Upload], options: Options, limits: Limits, check_webhook: CheckWebhook
) -> Imported:
    """The request keeps its newer fields only if the JSON among the files had some, since its sender knows them."""
    try:
        imported = import_files(uploads, replace(options, is_old_client=True), limits, check_webhook)
    except InvalidImport as error:
        raise InvalidImport(error.sheet_faults, _old_summary(error.summary)) from None
    document, lost = imported.document, list[SheetFault]()
    request = from_json(document)
    sent = (decode(upload.data, limits)[0] for upload in uploads if is_json(upload))
    if has_newer_fields(request) and not any(map(has_newer_fields, sent)):
        lost = [SheetFault(**warning.model_dump()) for warning in remove_newer_fields(request)]
        document = to_json(request).decode()
    return Imported(document, [*lost, *imported.warnings], _old_summary(imported.summary))


def _old_summary(summary: ImportSummary) -> ImportSummary:
    """The orders that were left out are named in its notes instead, so that none goes missing unseen."""
    by_reason = defaultdict(list)
    for order in summary.left_out or ():
        by_reason[order.reason].append(order.id)
    notes = [f"Left out: {some_of(orders)}. {reason}" for reason, orders in islice(by_reason.items(), _MOST_REASONS)]
    if len(by_reason) > _MOST_REASONS:
        notes.append(f"More orders are left out. With api_version={NEWEST}, the summary lists them all.")
    return ImportSummary(
        tables=summary.tables,
        notes=[*summary.notes, *notes],
        orders=summary.orders,
        steps=summary.steps,
        machines=summary.machines,
    )
