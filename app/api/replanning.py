"""Routes for planning again: a job's request at an instant, what has changed, and why lots are late."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.access import Client
from app.api.context import Context, Shared
from app.api.parameters import ApiVersion, JobId, is_old_client
from app.api.problems import declare
from app.api.sending import send_gzipped
from app.jobs import records, replanning
from app.jobs.errors import no_such
from app.schemas.replanning import Changes, Delays
from app.schemas.request import ScheduleRequest
from app.storage import requests

router = APIRouter(responses=declare(401, 403, 404, 409, 503))

_LARGE_PLAN_OPERATIONS = 500

At = Annotated[
    str | None,
    Query(
        max_length=64,
        description="An instant of the finished plan: a timestamp, or a number in the request's `time_unit`.",
    ),
]
Against = Annotated[
    str | None, Query(max_length=200, description="Another job's `id`. Default: the request's `previous.job_id`.")
]


@router.get(
    "/jobs/{id}/request",
    tags=["jobs"],
    response_model=ScheduleRequest,
    response_description="The request. It can be posted again.",
    responses=declare(422),
)
async def get_request(
    request: Request, context: Shared, client: Client, id: JobId, at: At = None, api_version: ApiVersion = None
) -> Response:
    """Fetch a job's request, as it was accepted.

    With `at`, it is the request as it would stand at that instant if all went to plan: `start_at` moved, `done`,
    `running`, `arriving` and mounted fixtures filled in, and `previous` set. Correct what went otherwise, and post it.
    `arriving` needs `api_version=0.3`, unless the job's request has a field of that release already.
    """
    job, is_old = await context.find_job(client, id), is_old_client(api_version)
    if at is None:
        packed = await context.query(lambda connection: requests.load_packed(connection, job.id))
    else:
        plan, limits = records.schedule_id(job), context.settings.limits
        render = functools.partial(replanning.render_request, context.database, job.id, plan, at, limits, is_old)
        packed = await _render(context, job, render)
    if packed is None:
        raise no_such("job")
    return send_gzipped(request, packed)


@router.get(
    "/jobs/{id}/changes",
    tags=["schedules"],
    response_model=Changes,
    response_description="What differs.",
    responses=declare(422),
)
async def get_changes(
    request: Request, context: Shared, client: Client, id: JobId, against: Against = None
) -> Response:
    """Compare a finished plan with another: its costs, its lots, and the steps that have moved.

    The previous plan is kept with the job, so it can be compared even after its own job has been deleted.
    """
    job = await context.find_job(client, id)
    plan, limits = records.schedule_id(job), context.settings.limits
    render = functools.partial(replanning.render_changes, context.database, client, job.id, plan, against, limits)
    return send_gzipped(request, await _render(context, job, render))


@router.get("/jobs/{id}/delays", tags=["schedules"], response_model=Delays, response_description="The late lots.")
async def get_delays(request: Request, context: Shared, client: Client, id: JobId) -> Response:
    """See why each late lot of a finished plan is late."""
    job = await context.find_job(client, id)
    plan, limits = records.schedule_id(job), context.settings.limits
    render = functools.partial(replanning.render_delays, context.database, job.id, plan, limits)
    # Even for a small plan: loading the solver's core takes a second, and compiling it far longer.
    return send_gzipped(request, await context.offload(True, render))


async def _render(context: Context, job: records.Record, render: Callable[[], bytes]) -> bytes:
    """In the processes that read requests: a large job has just started them, and no long export holds them up."""
    return await context.offload(job.operations > _LARGE_PLAN_OPERATIONS, render)
