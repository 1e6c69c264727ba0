"""Solving in this process, with no server or database."""

from __future__ import annotations

import uuid
from dataclasses import asdict

import solver
from app.cli.service import read_settings
from app.cli.solve.display import Display, Outcome, stop_on_interrupt
from app.cli.solve.files import Target
from app.exports import schedule_csv, schedule_json, write_xlsx
from app.planning.translation import translate
from app.reading.acceptance import accept
from app.reporting.report import build_report, search_summary
from app.reporting.rows import Report
from app.schemas.base import JobStatus
from app.schemas.schedule import Search


def solve_here(body: bytes, target: Target | None, display: Display) -> Outcome:
    settings = read_settings()
    accepted = accept(body, settings.limits)
    display.warnings(accepted.warnings)
    if accepted.webhook_url:
        display.note("Warning: webhook_url is called only by a server.", "yellow")
    translation = translate(accepted.document, settings.limits)
    options = translation.options(settings.threads)
    if not solver.is_compiled():
        display.note("Compiling the solver. This happens once and takes up to a minute.")
        solver.warm_up()
    with stop_on_interrupt() as stop:
        with display.progress() as show:
            result = solver.solve(
                translation.problem,
                options,
                stop.is_set,
                lambda progress: show("Searching", progress.fraction, progress.best_objective),
            )
        report, stopped = build_report(translation, result.plan), result.stop_reason == "cancelled"
        if target:
            status = JobStatus.CANCELLED if stopped else JobStatus.SUCCEEDED
            _write(report, target, accepted.name, status, search_summary(options, result))
    return Outcome(asdict(report.costs), report.makespan / translation.clock.unit, report.time_unit, stopped)


def _write(report: Report, target: Target, name: str | None, status: JobStatus, search: Search) -> None:
    job_id = str(uuid.uuid4())
    if target.ending == ".xlsx":
        write_xlsx(report, target.file, job_id=job_id, name=name, search=search)
    elif target.ending == ".csv":
        target.file.writelines(schedule_csv(report))
    else:
        target.file.writelines(schedule_json(report, job_id=job_id, status=status, search=search))
