"""What can go wrong with a job that is asked for or handed in."""

from __future__ import annotations

from app.errors import LotstreamError


class NotFound(LotstreamError):
    status, code, title = 404, "not_found", "Not found"


class NoSchedule(LotstreamError):
    status, code, title = 409, "no_schedule", "The job has no finished plan"


class TooManyJobs(LotstreamError):
    status, code, title = 429, "too_many_jobs", "Too many unfinished jobs"

    def __init__(self, detail: str) -> None:
        super().__init__(detail, headers={"Retry-After": "10"})


def no_such(kind: str) -> NotFound:
    return NotFound(f"There is no {kind} with this id. It may have been deleted.")
