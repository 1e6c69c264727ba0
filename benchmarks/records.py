"""Keeps the schedule of a run that beats a best known value, in the form that the service answers with."""

from __future__ import annotations

import json
import uuid
from pathlib import Path

from app.exports import schedule_json
from app.limits import Limits
from app.planning.translation import translate
from app.reading.acceptance import accept
from app.reporting.report import build_report
from app.reporting.search import search_summary
from app.schemas.base import JobStatus
from benchmarks.runner import Json
from solver import Options, Result

RECORDS = Path(__file__).parent / "records"


def keep_if_record(file: Path, request: Json, best_known: float, options: Options, result: Result) -> None:
    """Unless `file` holds one that is no worse."""
    translation = translate(accept(json.dumps(request).encode(), Limits()).document, Limits())
    report = build_report(translation, result.plan)
    if file.exists():
        best_known = min(best_known, json.loads(file.read_bytes())["costs"]["objective"])
    if report.costs.objective < best_known * (1 - 1e-9):
        file.parent.mkdir(parents=True, exist_ok=True)
        search = search_summary(options, result)
        file.write_bytes(
            b"".join(schedule_json(report, job_id=str(uuid.uuid4()), status=JobStatus.SUCCEEDED, search=search))
        )
