"""Freezes what this release stores, for `test_storage.py` to open in every later one.

Run `python -m tests.service.freeze NAME` when a stored format changes. Never replace an older copy.
"""

import json
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tests.exports.factory import FACTORY
from tests.support.postgres import Postgres
from tests.support.requests import CLOCKED, endless
from tests.support.site import Site
from tests.support.waiting import until

FROZEN = Path(__file__).parent / "frozen"


def fill(site):
    """Finished jobs and a study, an interrupted job with its draft, and queued jobs."""
    api = site.serve()
    finished = api.solve(CLOCKED)["job_id"]
    study = api.submit({"request": CLOCKED, "weights": [{}]}, "/studies")
    until(lambda: api.get(f"/studies/{study}")["status"] == "succeeded")
    old = api.solve(FACTORY | {"name": "Monday", "metadata": {"run": "7"}})["job_id"]
    morning = api.get(f"/jobs/{old}/request", at=10)
    replanned = api.solve(morning)["job_id"]
    crewed = endless(lot_defaults={"max_sublots": 3, "split_rule": "free"}, resources=[{"id": "setter"}])
    crewed["machines"][0]["needs"] = [{"resource": "setter", "during": "setup"}]
    interrupted = api.submit(crewed)
    api.searching(interrupted)
    queued = api.http.post("/jobs", json=CLOCKED, headers={"Idempotency-Key": "frozen"}).json()["id"]
    orphan = api.submit(morning | {"metadata": {}})
    api.http.delete(f"/jobs/{old}")
    paths = [
        *(f"/jobs/{job_id}{part}" for job_id in (finished, replanned) for part in ("", "/request", "/schedule")),
        *(f"/jobs/{replanned}/{part}" for part in ("lanes", "work-lists", "changes")),
        f"/studies/{study}",
        "/jobs?name=Monday&metadata=run:7",
    ]
    answers = {path: api.get(path) for path in paths}
    api.process.terminate()
    return {"finished": finished, "interrupted": interrupted, "queued": queued, "orphan": orphan, "answers": answers}


def dump_sqlite(site):
    with closing(sqlite3.connect(site.database.url.database)) as connection:
        return "".join(f"{line}\n" for line in connection.iterdump())


def freeze(name, url, dump):
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder), url) as site:
        (FROZEN / f"{name}.json").write_text(json.dumps(fill(site)) + "\n")
        (FROZEN / f"{name}.sql").write_text(dump(site))


if __name__ == "__main__":
    freeze(f"{sys.argv[1]}.sqlite", None, dump_sqlite)
    with Postgres() as postgres:
        freeze(f"{sys.argv[1]}.postgresql", postgres.new_database(), lambda site: postgres.dump(site.url))
