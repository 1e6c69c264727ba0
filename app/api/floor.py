"""Routes that give a plan as the shop floor reads it."""

from __future__ import annotations

import functools
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from app.api.access import Client
from app.api.context import Shared
from app.api.parameters import JobId
from app.api.problems import declare
from app.api.sending import send_gzipped
from app.jobs import documents, records
from app.schemas.floor import Lanes, WorkLists

router = APIRouter(tags=["schedules"], responses=declare(401, 403, 404, 409, 422, 503))


@router.get("/jobs/{id}/lanes", response_model=Lanes, response_description="What a chart needs besides the schedule.")
async def get_lanes(
    request: Request,
    context: Shared,
    client: Client,
    id: JobId,
    partial: Annotated[bool, Query(description="Until the job has ended, answer for its best plan so far.")] = False,
) -> Response:
    """See what each resource and person does when, what assemblies take, and which hours are downtime or overtime."""
    job = await context.find_job(client, id)
    if partial and job.status in records.OPEN and job.draft_revision is not None:
        drafted = functools.partial(documents.partial_lanes, context.database, job.id, context.settings.limits)
        if packed := await context.render(job.draft_operations, drafted):
            return send_gzipped(request, packed)
        job = await context.find_job(client, id)
    render = functools.partial(documents.lanes, context.database, records.schedule_id(job), job.id)
    return send_gzipped(request, await context.render(job.operations, render))


@router.get("/jobs/{id}/work-lists", response_model=WorkLists, response_description="The lists that were asked for.")
async def get_work_lists(
    request: Request,
    context: Shared,
    client: Client,
    id: JobId,
    machine: Annotated[str | None, Query(description="This machine's list. With no id, all are given.")] = None,
    resource: Annotated[str | None, Query(description="This resource's list.")] = None,
    person: Annotated[str | None, Query(description="This person's list.")] = None,
) -> Response:
    """Fetch a finished plan as a work list for each machine, each resource and each person, by day."""
    job = await context.find_job(client, id)
    given = {"machine": machine, "resource": resource, "person": person}
    wanted = {kind: name for kind, name in given.items() if name is not None}
    render = functools.partial(documents.work_lists, context.database, records.schedule_id(job), job.id, wanted)
    return send_gzipped(request, await context.render(job.operations, render))
