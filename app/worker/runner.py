"""Carries one job as far as it can go: claim, search, store."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from typing import TypeVar

import sqlalchemy as sa

import solver
from app import logs
from app.errors import LotstreamError
from app.jobs import lifecycle, studies
from app.jobs.finish import finish, load_translation
from app.jobs.lifecycle import Claim
from app.jobs.service import Service
from app.planning.translation import Translation
from app.reporting.no_plan import explain
from app.schemas.base import JobStatus
from app.schemas.job import JobError
from app.storage import drafts
from app.storage.drafts import Draft
from app.storage.outages import patiently
from app.worker.watch import Watch, save_draft

T = TypeVar("T")
log = logging.getLogger("lotstream.worker")


class Runner:
    def __init__(self, service: Service, worker_id: str) -> None:
        self._service, self._database, self._worker_id = service, service.database, worker_id
        self._busy = threading.Lock()
        self._leaving = threading.Event()

    def run(self, job_id: str, entry_id: str) -> None:
        with self._busy, logs.about(job_id):
            if not self._leaving.is_set():
                self._run(job_id, entry_id)
        if self._leaving.is_set():
            # Returning would end the entry. It stays this process's until the exit, and then goes to another.
            threading.Event().wait()

    def wind_down(self, seconds: float) -> None:
        """Stops the search, and waits that long at most for its best plan to be saved."""
        self._leaving.set()
        self._busy.acquire(timeout=seconds)

    def _run(self, job_id: str, entry_id: str) -> None:
        held = self._write(lambda connection: lifecycle.claim(connection, job_id, entry_id, self._worker_id))
        if held is None:
            return
        try:
            self._advance(held)
        except Exception as error:
            log.exception("Failed")
            failure = _job_error(error)
            self._write(lambda connection: lifecycle.fail(connection, held, failure))
        patiently(lambda: studies.release(self._service))

    def _advance(self, held: Claim) -> None:
        job = self._read(lambda connection: lifecycle.read(connection, held))
        translation = patiently(lambda: load_translation(self._database, held.job_id, self._service.settings.limits))
        if job is None or translation is None:
            return
        has_its_plan = job.searched or (job.cancel_requested and job.draft_revision is not None)
        if has_its_plan or self._search(held, translation):
            patiently(lambda: finish(self._database, held, translation))

    def _search(self, held: Claim, translation: Translation) -> bool:
        """Whether the job is now to be finished."""
        problem, options = translation.problem, translation.options(self._service.settings.threads)
        earlier = self._read(lambda connection: drafts.load(connection, held.job_id))
        watch = Watch(self._database, held, translation, options, earlier)
        log.info("Attempt %d: searching with %s on %d threads", held.attempt, options.algorithm, options.threads)
        try:
            with watch.watching():
                result = solver.solve(
                    problem, options, lambda: watch.stop.is_set() or self._leaving.is_set(), watch.on_progress
                )
        except solver.NoPlan as error:
            return self._without_plan(held, explain(translation, error), earlier)
        log.info("Search over after %.2f s: %s", result.seconds, result.stop_reason)
        draft = watch.draft(result)
        if result.stop_reason == "cancelled" and not watch.stop.is_set():
            self._write(lambda connection: save_draft(connection, held, draft))
            return False
        return self._write(lambda connection: _conclude(connection, held, draft))

    def _without_plan(self, held: Claim, error: LotstreamError, earlier: Draft | None) -> bool:
        """A search that was stopped proves nothing by finding no plan, nor does one whose forerunner found one."""
        if self._leaving.is_set():
            return False
        if earlier is not None:
            return self._write(lambda connection: _conclude(connection, held, earlier))
        log.info("Search over without a plan: %s", error.code)
        self._write(lambda connection: _end_without_plan(connection, held, error))
        return False

    def _read(self, work: Callable[[sa.Connection], T]) -> T:
        return patiently(lambda: self._database.query(work))

    def _write(self, work: Callable[[sa.Connection], T]) -> T:
        return patiently(lambda: self._database.transact(work))


def _conclude(connection: sa.Connection, held: Claim, draft: Draft) -> bool:
    """Keeps the search's result, so that a crash from here on does not repeat it."""
    job = lifecycle.update(connection, held, searched=True)
    if job is None:
        log.info("Dropped: the job was deleted, or is another worker's now")
        return False
    save_draft(connection, held, draft)
    if job.study_id is None or job.cancel_requested:
        return True
    lifecycle.update(connection, held, fraction=1.0, worker_id=None, entry_id=None)
    return False


def _end_without_plan(connection: sa.Connection, held: Claim, error: LotstreamError) -> None:
    job = lifecycle.read(connection, held)
    if job is not None and job.cancel_requested:
        lifecycle.end(connection, held, JobStatus.CANCELLED)
    else:
        lifecycle.fail(connection, held, _job_error(error))


def _job_error(error: Exception) -> JobError:
    if isinstance(error, LotstreamError):
        return JobError(code=error.code, detail=error.detail)
    if isinstance(error, MemoryError):
        return JobError(code="out_of_memory", detail="The worker ran out of memory. Ask for fewer sub-lots or threads.")
    return JobError(
        code="internal_error", detail="The worker met an error of its own. Its log has the cause, under this job's id."
    )
