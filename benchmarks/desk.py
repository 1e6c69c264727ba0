"""A planner's calls, in this process: what a job and its routes do, without a server."""

from __future__ import annotations

import json
import uuid
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic_core import from_json

import solver
from app.collector import collector_paused
from app.exports import schedule_json
from app.limits import Limits
from app.planning.previous import with_previous
from app.planning.published import Published, read_plan
from app.planning.translation import translate
from app.reading.acceptance import accept
from app.reporting.replanning.advance import request_at
from app.reporting.replanning.changes import changes
from app.reporting.replanning.delays import delays
from app.reporting.replanning.floor import Floor
from app.reporting.replanning.narrowing import as_chosen
from app.reporting.report import build_report
from app.schemas.replanning import Changes

Json = dict[str, Any]


@dataclass(frozen=True)
class Job:
    """What the service stores of a finished one."""

    document: str
    answer: bytes

    @cached_property
    def request(self) -> Json:
        return dict(json.loads(self.document))

    @cached_property
    def schedule(self) -> Json:
        return dict(json.loads(self.answer))

    @property
    def total(self) -> float:
        return float(self.schedule["costs"]["total"])

    def published(self) -> Published:
        return read_plan(self.answer)

    def floor(self) -> Floor:
        return Floor(translate(self.document, Limits()), self.published())

    @collector_paused()
    def request_at(self, milliseconds: int) -> Json:
        return request_at(self.floor(), milliseconds)

    @collector_paused()
    def changes(self, against: Job) -> Changes:
        new = self.published()
        return changes(as_chosen(from_json(self.document), new, Limits()), new, against.published())

    @collector_paused()
    def delays(self) -> Json:
        return delays(from_json(self.document), self.published(), Limits())


def plan(request: Json, previous: Job | None = None, **settings: float) -> Job:
    """`settings` replace the request's `solver`."""
    old = previous.published() if previous else None
    request = request | ({"solver": settings} if settings else {})
    if old:
        request["previous"] = request.get("previous", {}) | {"job_id": old.job_id}
    document = accept(json.dumps(request).encode(), Limits()).document
    translation = translate(document, Limits())
    if old:
        translation = with_previous(translation, old)
    report = build_report(translation, solver.solve(translation.problem, translation.options(2)).plan)
    return Job(document, b"".join(schedule_json(report, job_id=str(uuid.uuid4()), status="succeeded", search=None)))
