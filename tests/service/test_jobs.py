"""The job routes, over HTTP, on both databases."""

import csv
import io
import json
from datetime import UTC, datetime

import openpyxl
import pytest
import sqlalchemy as sa

from app.schemas.schedule import Schedule
from app.storage.tables import operations, schedules
from tests.service.common import RESULT_TABLES, at_once, pointers, problem, row_counts
from tests.support.requests import CLOCKED, endless, shop
from tests.support.waiting import until


def test_a_job_goes_from_accepted_to_succeeded(api):
    reply = api.http.post("/jobs", json=shop(name="Week 9", metadata={"order": "17"}))
    accepted = reply.json()
    assert reply.status_code == 202
    assert reply.headers["location"] == f"/jobs/{accepted['id']}"
    assert (accepted["status"], accepted["attempts"]) == ("queued", 0)

    plan, job = api.schedule(accepted["id"]), api.job(accepted["id"])
    assert Schedule.model_validate(plan).status == job["status"] == "succeeded"
    assert (job["name"], job["metadata"], job["attempts"]) == ("Week 9", {"order": "17"}, 1)
    assert (job["costs"], job["makespan"]) == (plan["costs"], plan["makespan"])
    assert job["progress"] == {"fraction": 1, "best_objective": plan["costs"]["objective"]}
    created, started, finished = (datetime.fromisoformat(job[f"{at}_at"]) for at in ("created", "started", "finished"))
    assert created <= started <= finished


def test_the_stored_request_gives_the_same_plan_again(api):
    first = api.solve(shop(seed=4))
    assert api.solve(api.get(f"/jobs/{first['job_id']}/request"))["operations"] == first["operations"]


def test_results_are_rows_that_a_report_can_query(api, plant):
    job_id = api.solve(CLOCKED)["job_id"]
    query = sa.select(operations, schedules.c.total_cost).join(schedules).where(schedules.c.job_id == job_id)
    (row,) = plant.database.query(lambda connection: connection.execute(query).all())
    assert (row.lot, row.machine, row.name, row.quantity, row.total_cost) == ("a\tb\\N", "Fräse", None, 2, 30)
    assert (row.setup_start_ms, row.start_ms, row.end_ms) == (0, 30 * 60_000, 70 * 60_000)
    assert row.end_at == datetime(2027, 3, 1, 8, 10, tzinfo=UTC)


def test_exports_come_from_the_stored_rows(api):
    path = f"/jobs/{api.solve(CLOCKED)['job_id']}/schedule"
    reply = api.http.get(f"{path}.csv")
    (row,) = csv.DictReader(io.StringIO(reply.content.decode("utf-8-sig")))
    assert reply.headers["content-type"].startswith("text/csv")
    assert (row["machine"], float(row["end"])) == ("Fräse", 70)
    book = openpyxl.load_workbook(io.BytesIO(api.http.get(f"{path}.xlsx").content))
    assert datetime(2027, 3, 1, 9, 10) in [cell for sheet in book for row in sheet.values for cell in row]


def test_large_work_in_the_helper_processes_gives_the_same_answers(api):
    request = shop(300, 20, lot_defaults={"max_sublots": 1})
    plan = api.solve(request)
    lines = api.http.get(f"/jobs/{plan['job_id']}/schedule.csv").content.decode("utf-8-sig").splitlines()
    assert len(plan["operations"]) == 6000
    assert [row["lot"] for row in csv.DictReader(lines)] == [each["lot"] for each in plan["operations"]]
    request["lots"][7]["quantity"] = 2.5
    assert pointers(api.http.post("/jobs", json=request)) == ["/lots/7/quantity"]


def test_a_finished_plan_has_an_etag_and_is_gzipped_for_those_who_take_it(api):
    path = f"/jobs/{api.solve(shop())['job_id']}/schedule"
    packed, plain = (api.http.get(path, headers={"Accept-Encoding": taken}) for taken in ("br, gzip", "gzip;q=0"))
    assert (packed.headers["content-encoding"], plain.headers.get("content-encoding")) == ("gzip", None)
    assert packed.content == plain.content
    assert api.http.get(path, headers={"If-None-Match": packed.headers["etag"]}).status_code == 304
    assert api.http.get(path, headers={"If-None-Match": '"another"'}).status_code == 200


def test_an_unfinished_job_never_answers_200(api):
    job_id = api.submit(endless())
    best = api.searching(job_id)
    assert best["costs"]["objective"] >= api.job(job_id)["progress"]["best_objective"] * (1 - 1e-9) > 0
    assert "stop_reason" not in best["search"]
    assert api.http.get(f"/jobs/{job_id}/schedule?partial=true").status_code == 202

    reply = api.http.get(f"/jobs/{job_id}/schedule?wait=0.2")
    assert (reply.status_code, reply.headers["retry-after"]) == (202, "1")
    empty = {"lots": [], "operations": [], "machines": []}
    assert reply.json() == {"job_id": job_id, "status": "running", "time_unit": "hour", **empty}
    for ending in ("csv", "xlsx"):
        problem(api.http.get(f"/jobs/{job_id}/schedule.{ending}"), 409)


def test_cancel_keeps_the_best_plan_and_lets_waiting_calls_go(api):
    job_id = api.submit(endless())
    best = api.searching(job_id)
    *waited, _ = at_once(
        *[lambda: api.http.get(f"/jobs/{job_id}/schedule?wait=60")] * 60,
        lambda: api.http.post(f"/jobs/{job_id}/cancel"),
    )
    plan = api.schedule(job_id)
    assert {reply.status_code for reply in waited} == {200}
    assert (plan["status"], plan["search"]["stop_reason"]) == ("cancelled", "cancelled")
    assert plan["costs"]["objective"] <= best["costs"]["objective"]
    job = api.job(job_id)
    assert api.http.post(f"/jobs/{job_id}/cancel").json() == job


def test_a_job_cancelled_in_the_queue_never_runs(api):
    blocker = api.submit(endless())
    job_id = api.submit(shop())
    assert api.http.post(f"/jobs/{job_id}/cancel").json()["status"] == "cancelled"
    api.http.delete(f"/jobs/{blocker}")
    api.solve(shop())
    assert api.job(job_id)["attempts"] == 0
    assert problem(api.http.get(f"/jobs/{job_id}/schedule?wait=60"), 409)["code"] == "no_schedule"


def test_cancel_leaves_a_succeeded_job_as_it_is(api):
    job = api.ended(api.submit(shop()))
    assert api.http.post(f"/jobs/{job['id']}/cancel").json() == job


def test_delete_stops_a_job_and_erases_all_of_it(api, plant):
    tables = (*RESULT_TABLES, "closed_spans", "jobs", "requests", "drafts")
    before = row_counts(plant, tables)
    running = api.submit(endless())
    api.searching(running)
    assert api.http.delete(f"/jobs/{running}").status_code == 204
    finished = api.solve(CLOCKED)["job_id"]
    assert api.http.delete(f"/jobs/{finished}").status_code == 204
    assert row_counts(plant, tables) == before
    problem(api.http.get(f"/jobs/{running}"), 404)
    problem(api.http.delete(f"/jobs/{finished}"), 404)


def test_lower_priorities_run_first_and_equal_ones_in_order(api):
    blocker = api.submit(endless())
    until(lambda: api.job(blocker)["status"] == "running")
    job_ids = [
        api.submit(shop(priority=priority, name=name)) for priority, name in zip((9, 5, 1, 5), "dbac", strict=True)
    ]
    api.http.delete(f"/jobs/{blocker}")
    jobs = sorted(map(api.ended, job_ids), key=lambda job: datetime.fromisoformat(job["started_at"]))
    assert [job["name"] for job in jobs] == list("abcd")


def test_pages_hold_each_job_once_while_new_ones_arrive(api):
    job_ids = [api.submit(endless()) for _ in range(5)]
    api.http.post(f"/jobs/{job_ids[3]}/cancel")
    first = api.get("/jobs", limit=2)
    api.submit(endless())
    second = api.get("/jobs", limit=3, cursor=first["next_cursor"])
    assert [job["id"] for job in first["items"] + second["items"]] == job_ids[::-1]
    assert api.get("/jobs", status="cancelled", limit=1)["items"][0]["id"] == job_ids[3]
    assert api.get("/jobs", limit=500)["next_cursor"] is None


def test_validate_answers_as_submit_would_and_stores_nothing(api, plant):
    before, request = row_counts(plant, ["jobs"]), shop()
    request["lots"][0]["due"] = 0
    assert "/lots/0" in api.http.post("/validate", json=request).json()["warnings"][0]["pointer"]
    request["lots"][1]["route"][0]["machine"] = "nowhere"
    request["lots"][2]["quantity"] = -1
    checked, submitted = (api.http.post(path, json=request) for path in ("/validate", "/jobs"))
    assert sorted(pointers(checked)) == ["/lots/1/route/0/machine", "/lots/2/quantity"]
    assert checked.json() == submitted.json()
    assert row_counts(plant, ["jobs"]) == before


@pytest.mark.parametrize("text", ["a\x00b", "a\ud800b"])
def test_text_that_a_database_cannot_hold_is_refused(api, text):
    assert pointers(api.http.post("/jobs", content=json.dumps(shop(name=text)))) == ["/name"]


@pytest.mark.parametrize("query", ["limit=0", "limit=x", "status=done", "cursor=-1", "cursor=" + "9" * 30])
def test_a_bad_parameter_is_named(api, query):
    assert pointers(api.http.get(f"/jobs?{query}")) == ["/query/" + query.partition("=")[0]]


def test_every_other_error_is_a_problem_too(api):
    for path in ("/jobs/%00", "/jobs/7/schedule", "/studies/%00", "/nowhere"):
        problem(api.http.get(path), 404)
    for wait in ("61", "nan", "-1"):
        assert pointers(api.http.get(f"/jobs/7/schedule?wait={wait}")) == ["/query/wait"]
    refused = api.http.put("/jobs")
    problem(refused, 405)
    assert refused.headers["allow"] == "GET, HEAD, POST"
