"""From a form with files to the answer of an import. It needs no database, and may run in another process."""

from __future__ import annotations

import json

from app.limits import Limits
from app.reading.acceptance import CheckWebhook
from app.reading.sheets.importing import import_files
from app.reading.sheets.options import Options, Upload


def answer_import(uploads: list[Upload], options: Options, limits: Limits, check_webhook: CheckWebhook) -> bytes:
    """An `Import` as JSON. The request is put in as it is, without being parsed again."""
    imported = import_files(uploads, options, limits, check_webhook)
    warnings = json.dumps([warning.model_dump(exclude_none=True) for warning in imported.warnings])
    summary = imported.summary.model_dump_json(exclude_none=True)
    return f'{{"request":{imported.document},"warnings":{warnings},"summary":{summary}}}'.encode()
