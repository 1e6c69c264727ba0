"""Renders what is not stored ready-made: a partial plan, and the exports. It may run in another process."""

from __future__ import annotations

from typing import Literal

from app.exports import schedule_csv, schedule_json, write_xlsx
from app.jobs.errors import no_such
from app.jobs.finish import load_translation
from app.limits import Limits
from app.reporting.report import build_report
from app.schemas.base import JobStatus
from app.storage import drafts, schedules
from app.storage.compression import compress
from app.storage.database import Database

Format = Literal["csv", "xlsx"]


def partial_schedule(database: Database, job_id: str, status: JobStatus, limits: Limits) -> bytes | None:
    """Gzipped JSON; None if the job has ended meanwhile."""
    with database.read() as connection:
        draft = drafts.load(connection, job_id)
    if draft is None or (translation := load_translation(database, job_id, limits)) is None:
        return None
    search = draft.search.model_copy(update={"stop_reason": None, "lower_bound": None})
    return compress(schedule_json(build_report(translation, draft.plan), job_id=job_id, status=status, search=search))


def export(database: Database, schedule_id: int, job_id: str, name: str | None, kind: Format, path: str) -> None:
    with open(path, "wb") as file:
        if stored := schedules.load_report(database, schedule_id):
            report, search = stored
            if kind == "csv":
                file.writelines(schedule_csv(report))
            else:
                write_xlsx(report, file, job_id=job_id, name=name, search=search)
    # A job that was deleted on the way would leave a file that looks whole, and is not.
    if schedules.load_report(database, schedule_id) is None:
        raise no_such("job")
