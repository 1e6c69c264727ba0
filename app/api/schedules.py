"""Routes that give a job's plan."""

from __future__ import annotations

import contextlib
import functools
import os
import tempfile
from collections.abc import Iterator
from typing import IO, Annotated, Any

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import StreamingResponse

from app.api.access import Client
from app.api.context import Context, Shared
from app.api.parameters import JobId, reply
from app.api.problems import RETRY_AFTER, declare
from app.api.sending import is_known, send_gzipped, version
from app.exports import CSV_TYPE, XLSX_TYPE
from app.jobs import documents, records
from app.jobs.errors import no_such
from app.jobs.records import OPEN, Record
from app.schemas.base import JobStatus
from app.schemas.schedule import Schedule
from app.storage import schedules

router = APIRouter(tags=["schedules"], responses=declare(401, 403, 404, 409, 503))

_ETAG = {"ETag": {"description": "Send it back as `If-None-Match`.", "schema": {"type": "string"}}}
_AGAIN_SOON = {"Retry-After": "1"}
_READ_ONCE = os.O_RDONLY | getattr(os, "O_BINARY", 0) | getattr(os, "O_TEMPORARY", 0)
"""Windows cannot remove a file that is open in the usual way. One that is opened like this goes when it is closed."""


@router.get(
    "/jobs/{id}/schedule",
    response_model=Schedule,
    response_description="The finished plan. It never changes.",
    responses={
        200: {"headers": _ETAG},
        202: {
            "model": Schedule,
            "description": "The job is queued or running. The lists are empty, or hold the best plan so far.",
            "headers": RETRY_AFTER | _ETAG,
        },
        304: {"description": "The plan is the one that `If-None-Match` names."},
        **declare(422),
    },
)
async def get_schedule(
    request: Request,
    context: Shared,
    client: Client,
    id: JobId,
    wait: Annotated[float, Query(ge=0, le=60, description="Seconds to hold the call, until the job ends.")] = 0,
    partial: Annotated[bool, Query(description="Put the best plan so far into a 202.")] = False,
) -> Response:
    """Fetch a job's plan. Only a 200 holds a finished one; a job that ended without any is a 409."""
    job = await context.find_job(client, id)
    if wait and job.status in OPEN:
        await context.waiting.until_ended(job.id, wait)
        job = await context.find_job(client, id)
    if partial and job.status in OPEN and job.draft_revision is not None:
        if response := await _partial(request, context, job):
            return response
        job = await context.find_job(client, id)
    return _pending(job) if job.status in OPEN else await _finished(request, context, job)


def _file(media_type: str, description: str) -> dict[str, Any]:
    if media_type.startswith("text/"):
        content = {media_type.partition(";")[0]: {"schema": {"type": "string"}}}
    else:
        # openapi-python-client knows no binary type but the generic one.
        binary = {"schema": {"type": "string", "format": "binary"}}
        content = {media_type: binary, "application/octet-stream": binary}
    return {"response_class": Response, "responses": {200: {"description": description, "content": content}}}


@router.get("/jobs/{id}/schedule.csv", **_file(CSV_TYPE, "One row for each operation, by machine and start."))
async def get_schedule_csv(context: Shared, client: Client, id: JobId) -> Response:
    """Fetch a finished plan as CSV."""
    return await _export(context, await context.find_job(client, id), "csv", CSV_TYPE)


@router.get(
    "/jobs/{id}/schedule.xlsx",
    **_file(
        XLSX_TYPE,
        "A summary, the lots, a dispatch list, the steps, any materials, staff and loads, and the work lists.",
    ),
)
async def get_schedule_xlsx(context: Shared, client: Client, id: JobId) -> Response:
    """Fetch a finished plan as a workbook."""
    return await _export(context, await context.find_job(client, id), "xlsx", XLSX_TYPE)


def _pending(job: Record) -> Response:
    empty = Schedule(
        job_id=job.id,
        status=job.status,
        time_unit=job.time_unit,
        start_at=job.start_at,
        lots=[],
        operations=[],
        machines=[],
    )
    return reply(empty, 202, _AGAIN_SOON)


async def _partial(request: Request, context: Context, job: Record) -> Response | None:
    headers = version(f"{job.id}-{job.status}-{job.draft_revision}") | _AGAIN_SOON
    if is_known(request, headers):
        return Response(status_code=304, headers=headers)
    render = functools.partial(
        documents.partial_schedule, context.database, job.id, JobStatus(job.status), context.settings.limits
    )
    packed = await context.render(job.draft_operations, render)
    return None if packed is None else send_gzipped(request, packed, 202, headers)


async def _finished(request: Request, context: Context, job: Record) -> Response:
    schedule_id, headers = records.schedule_id(job), version(job.id)
    if is_known(request, headers):
        return Response(status_code=304, headers=headers)
    packed = await context.query(lambda connection: schedules.load_document(connection, schedule_id))
    if packed is None:
        raise no_such("job")
    return send_gzipped(request, packed, 200, headers)


async def _export(context: Context, job: Record, kind: documents.Format, media_type: str) -> Response:
    render = functools.partial(documents.export, context.database, records.schedule_id(job), job.id, job.name, kind)
    handle, path = tempfile.mkstemp(prefix="lotstream-")
    os.close(handle)
    try:
        await context.render(job.operations, functools.partial(render, path))
        headers = {
            "Content-Disposition": f'attachment; filename="schedule-{job.id}.{kind}"',
            "Content-Length": str(os.path.getsize(path)),
        }
        file = os.fdopen(os.open(path, _READ_ONCE), "rb")
    finally:
        # The open file outlives its name, so that nothing is left behind if the client goes away.
        with contextlib.suppress(OSError):
            os.remove(path)
    return StreamingResponse(_chunks(file), headers=headers, media_type=media_type)


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        while chunk := file.read(1 << 20):
            yield chunk
