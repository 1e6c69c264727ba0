"""`GET /jobs` by name and metadata."""

import uuid

from app.jobs import labels, records
from app.storage.tables import job_labels, jobs
from tests.service.common import pointers, row_counts
from tests.support.requests import shop


def found(api, **filters):
    return [job["id"] for job in api.get("/jobs", **filters)["items"]]


def test_a_client_finds_its_own_jobs_by_name_and_metadata(api, other):
    run, long = uuid.uuid4().hex, "".join(uuid.uuid4().hex for _ in range(120))
    name = f"Woche 9 %_'\"ü {run}"
    first = api.submit(shop(name=name, metadata={"run": run, "at": "08:00", "note": long, "empty": ""}))
    second = api.submit(shop(name=name, metadata={"run": run, "at": "09:00"}))
    unnamed = api.submit(shop(metadata={"sap:run": run}))
    foreign = other.submit(shop(name=name, metadata={"run": run}))

    assert found(api, name=name) == found(api, metadata=f"run:{run}") == [second, first]
    assert found(other, name=name) == [foreign]
    assert found(api, metadata=f"sap:run:{run}") == [unnamed]
    for entry in ("at:08:00", f"note:{long}", "empty:"):
        assert found(api, name=name, metadata=[f"run:{run}", entry]) == [first]
    for wrong in ({"name": name.upper()}, {"name": "Woche 9 %"}, {"name": "\0"}, {"metadata": f"run:{run[:-1]}"}):
        assert found(api, **wrong) == []
    assert found(api, metadata=["at:08:00", "at:09:00"]) == []
    assert pointers(api.http.get("/jobs", params={"metadata": "run"})) == ["/query/metadata"]


def test_filters_go_with_status_pages_studies_and_deletion(api, plant):
    before, name = row_counts(plant, ["job_labels"]), uuid.uuid4().hex
    study_id = api.submit({"request": shop(name=name), "weights": [{"setup": 0}]}, "/studies")
    rows = [api.ended(row["job_id"])["id"] for row in api.get(f"/studies/{study_id}")["rows"]][::-1]
    page = api.get("/jobs", name=name, status="succeeded", limit=2)
    rest = api.get("/jobs", name=name, status="succeeded", limit=2, cursor=page["next_cursor"])
    assert ([job["id"] for job in page["items"] + rest["items"]], rest["next_cursor"]) == (rows, None)
    assert found(api, name=name, status="failed") == []
    api.http.delete(f"/studies/{study_id}")
    assert (found(api, name=name), row_counts(plant, before)) == ([], before)


def test_finding_among_10_000_jobs_is_about_as_little_work_as_the_plain_list(site):
    """Work is counted in the instructions of SQLite's own machine."""
    site.serve("--no-worker").submit(shop())
    with site.database.write() as connection:
        row = dict(connection.execute(jobs.select()).mappings().one())
        connection.execute(jobs.insert(), [row | {"id": str(n), "number": n} for n in range(2, 10_001)])
        found_by = {n: labels.of("", "Morning", [f"run:{n}", "plant:north"]) for n in range(2, 10_001)}
        connection.execute(job_labels.insert(), [{"label": x, "number": n} for n in found_by for x in found_by[n]])

    def work(name, *entries):
        steps = []
        with site.database.read() as connection:
            connection.connection.driver_connection.set_progress_handler(lambda: steps.append(1), 1)
            page = records.list_jobs(connection, "", None, labels.of("", name, entries), 50, None)
        return len(page.items), len(steps)

    _, plain = work(None)
    for filters, count in ((["Morning"], 50), (["Morning", "plant:north", "run:2"], 1), ([None, "run:none"], 0)):
        found, steps = work(*filters)
        assert found == count and steps < 2 * plain
