"""Renders the answers for a planner, as gzipped JSON. It may run in another process."""

from __future__ import annotations

import re
from datetime import timedelta

from pydantic_core import from_json, to_json

from app.collector import collector_paused
from app.errors import Fault, InvalidRequest
from app.jobs import records
from app.jobs.errors import no_such
from app.limits import Limits
from app.planning.clock import Clock
from app.planning.published import Published, read_plan
from app.planning.translation import translate
from app.reading.faults import show
from app.reporting.replanning.advance import request_at
from app.reporting.replanning.changes import changes
from app.reporting.replanning.floor import Floor
from app.reporting.replanning.narrowing import as_chosen
from app.schemas.timestamps import parse_timestamp
from app.storage import previous, requests, schedules
from app.storage.compression import compress, decompress
from app.storage.database import Database

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_SPACE_FOR_PLUS = re.compile(r"(?<=\d)([T ]\d[\d:.,]*) (?=\d\d(:?\d\d)?$)", re.ASCII | re.IGNORECASE)
"""The plus of an offset that was not escaped in the query arrives as a space."""


@collector_paused()
def render_request(
    database: Database, job_id: str, schedule_id: int, at: str, limits: Limits, is_old_client: bool = False
) -> bytes:
    translation = translate(_request(database, job_id), limits)
    now = _instant(at.strip(), translation.clock, limits)
    return compress([to_json(request_at(Floor(translation, _plan(database, schedule_id)), now, is_old_client))])


@collector_paused()
def render_delays(database: Database, job_id: str, schedule_id: int, limits: Limits) -> bytes:
    """It loads the solver's core, which the API's own process should stay without."""
    from app.reporting.replanning.delays import delays

    return compress([to_json(delays(from_json(_request(database, job_id)), _plan(database, schedule_id), limits))])


@collector_paused()
def render_changes(
    database: Database, client: str, job_id: str, schedule_id: int, against: str | None, limits: Limits
) -> bytes:
    new = _plan(database, schedule_id)
    translation = as_chosen(from_json(_request(database, job_id)), new, limits)
    named = translation.request.previous
    if named and against in (None, named.job_id):
        with database.read() as connection:
            document = previous.load(connection, job_id)
        if document is None:
            raise no_such("job")
        old = read_plan(document)
    elif against is None:
        raise _refusal("against", "The job's request has no previous. Name the job to compare it with in against.")
    else:
        with database.read() as connection:
            other = records.find(connection, client, against)
        old = _plan(database, records.schedule_id(other, "The job in against"))
    found = changes(translation, new, old)
    return compress([found.model_dump_json(exclude_none=True).encode()])


def _request(database: Database, job_id: str) -> str:
    with database.read() as connection:
        document = requests.load(connection, job_id)
    if document is None:
        raise no_such("job")
    return document


def _plan(database: Database, schedule_id: int) -> Published:
    with database.read() as connection:
        packed = schedules.load_document(connection, schedule_id)
    if packed is None:
        raise no_such("job")
    return read_plan(b"".join(decompress(packed)))


def _instant(at: str, clock: Clock, limits: Limits) -> int:
    horizon = timedelta(hours=limits.max_horizon_hours)
    if clock.zero is not None:
        horizon = timedelta(days=365.25 * limits.max_horizon_years)
    latest = horizon // timedelta(milliseconds=1)
    if _NUMBER.fullmatch(at):
        instant = clock.milliseconds(min(max(float(at), -1.0), latest))
    elif clock.zero is None:
        raise _refusal("at", f"at {show(at)} is not a number, and the request has no start_at. Give one such as 8.5.")
    else:
        text = _SPACE_FOR_PLUS.sub(r"\1+", at)
        try:
            parse_timestamp(text, '"2027-03-04T06:00", or give a number')
        except ValueError as error:
            raise _refusal("at", f"at {show(at)} {error}.") from None
        instant = clock.instant(None, text) or 0
    if instant < 0:
        raise _refusal("at", f"at {show(at)} is before the plan begins. Give {clock.describe(0)} or later.")
    if instant > latest:
        raise _refusal("at", f"at {show(at)} is beyond any plan. Give {clock.describe(latest)} or earlier.")
    return instant


def _refusal(parameter: str, detail: str) -> InvalidRequest:
    return InvalidRequest([Fault(code="invalid_parameter", pointer=f"/query/{parameter}", detail=detail)])
