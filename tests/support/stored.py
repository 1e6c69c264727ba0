"""A finished job whose plan is written out, for tests that must know every figure of it."""

import json

from app.api.access import ANONYMOUS
from app.jobs import finish, intake, lifecycle, submit
from app.jobs.service import Service
from app.limits import Limits
from app.reporting.search import search_summary
from app.settings import Settings
from app.storage import drafts
from solver import Options, Result


def store_plan(site, request, plan):
    """Takes the place of a worker, of which the site must have none. Returns the job's id."""
    service = Service(Settings(database_url=site.url))
    database = service.database
    try:
        service.migrate()
        submission = intake.read_job(json.dumps(request).encode(), Limits(), lambda _: None)
        job_id = submit.submit_job(service, ANONYMOUS, submission, None).id
        ((entry_id,),) = site.sql("SELECT entry_id FROM jobs WHERE id = :id", id=job_id)
        held = database.transact(lambda connection: lifecycle.claim(connection, job_id, entry_id, "worker"))
        translation = finish.load_translation(database, job_id, Limits())
        search = search_summary(Options(), Result(plan, 1.0, 1, "converged", 0.0, ()))
        draft = drafts.Draft(plan, finish.objective_of(translation, plan), search)
        database.transact(lambda connection: drafts.save(connection, job_id, draft))
        finish.finish(database, held, translation)
    finally:
        database.close()
    return job_id
