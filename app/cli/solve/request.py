"""From the command's files to the request that is solved."""

from __future__ import annotations

import json

from app.cli.solve.display import Display
from app.limits import Limits
from app.planning.published import Published
from app.reading.acceptance import check_form
from app.reading.sheets.files import is_json
from app.reading.sheets.importing import import_files
from app.reading.sheets.options import Options, Upload


def request_body(uploads: list[Upload], options: Options, limits: Limits, display: Display) -> bytes:
    """A lone JSON goes on as it is, to be judged where it is solved."""
    if len(uploads) == 1 and is_json(uploads[0]) and options == Options():
        return uploads[0].data
    imported = import_files(uploads, options, limits)
    for note in imported.summary.notes:
        display.note(f"Note: {note}")
    display.warnings(imported.warnings)
    display.totals(imported.summary)
    return imported.document.encode()


def after(body: bytes, old: Published, limits: Limits) -> bytes:
    """The request with this plan as its previous one. Its own freeze and change cost still count."""
    request = json.loads(check_form(body, limits))
    request["previous"] = (request.get("previous") or {}) | {"job_id": old.job_id}
    return json.dumps(request, separators=(",", ":")).encode()
