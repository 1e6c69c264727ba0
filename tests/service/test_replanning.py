"""Planning again, over HTTP."""

import pytest

from tests.replanning.shops import CLOCK, lot, shop, step
from tests.service.common import pointers, problem
from tests.support.requests import endless

QUICK = {"solver": {"max_evaluations": 300, "threads": 1}}
REQUEST = shop(lot("A", step("saw", 10), due=10, tardiness_cost=2), lot("B", step("saw", 10), due=15), **CLOCK, **QUICK)


@pytest.fixture
def old(api):
    """A from 0 to 10, then B, which is 5 h late."""
    return api.solve(REQUEST)["job_id"]


def test_a_morning_goes_from_the_request_at_an_instant_to_changes_and_delays(api, old, plant):
    request = api.get(f"/jobs/{old}/request", at="2027-03-01T10:00")
    for spelling in ("4", "4.0", "2027-03-01T09:00Z", "2027-03-01T10:00+01:00", "2027-03-01 10:00"):
        assert api.http.get(f"/jobs/{old}/request?at={spelling}").json() == request
    assert request["lots"][0]["route"][0]["running"] == [{"machine": "saw", "quantity": 1, "remaining_time": 6}]
    request["lots"].append(lot("R", step("saw", 9), due=15, tardiness_cost=5))
    new = api.solve(request)
    changes = api.get(f"/jobs/{new['job_id']}/changes")
    assert (changes["against"], changes["added"], new["costs"]["change"]) == (old, ["R"], 0.25)
    assert [(each["lot"], each["shift"]) for each in changes["moved"]] == [("B", 9)]
    assert api.get(f"/jobs/{old}/changes", against=new["job_id"])["costs"]["total"] == -changes["costs"]["total"] == -9
    (delay,) = api.get(f"/jobs/{new['job_id']}/delays")["items"]
    assert delay["reason"] == "14 h late: waited 15 h for saw, behind R and A"
    api.http.delete(f"/jobs/{new['job_id']}")
    assert not plant.sql("SELECT 1 FROM previous_plans WHERE job_id = :id", id=new["job_id"])


def test_a_job_whose_old_one_was_deleted_still_runs_and_can_be_sent_again(api, old):
    request, key = api.get(f"/jobs/{old}/request", at=4), {"Idempotency-Key": f"after {old}"}
    blocker = api.submit(endless())
    api.searching(blocker)
    new = api.http.post("/jobs", json=request, headers=key).json()["id"]
    api.http.delete(f"/jobs/{old}")
    assert api.job(new)["status"] == "queued"
    api.http.delete(f"/jobs/{blocker}")
    assert api.schedule(new)["costs"]["change"] == 0
    assert api.get(f"/jobs/{new}/changes") == api.get(f"/jobs/{new}/changes", against=old)
    assert api.http.post("/jobs", json=request, headers=key).json()["id"] == new
    assert pointers(api.http.post("/jobs", json=request)) == ["/previous/job_id"]


def test_another_clients_job_is_an_unknown_one(api, other, old):
    def refusal(path, job_id):
        request = REQUEST | {"previous": {"job_id": job_id}}
        reply = other.http.post(path, json={"request": request} if path == "/studies" else request)
        (fault,) = problem(reply, 422)["errors"]
        return fault["code"], fault["pointer"], fault["detail"].replace(job_id, "")

    for path, prefix in (("/jobs", ""), ("/validate", ""), ("/studies", "/request")):
        assert refusal(path, old) == refusal(path, "0" * 36)
        assert refusal(path, old)[:2] == ("unknown_job", f"{prefix}/previous/job_id")
    own = other.solve(REQUEST)["job_id"]
    for path in (f"{old}/request?at=1", f"{old}/changes", f"{old}/delays", f"{own}/changes?against={old}"):
        problem(other.http.get(f"/jobs/{path}"), 404)


def test_every_row_of_a_study_has_the_previous_plan(api, old):
    request = api.get(f"/jobs/{old}/request", at=4)
    study = api.submit({"request": request, "weights": [{"penalty": 2, "setup": 1}]}, "/studies")
    for row in api.get(f"/studies/{study}")["rows"]:
        assert api.schedule(row["job_id"])["costs"]["change"] == 0
        assert api.get(f"/jobs/{row['job_id']}/changes")["against"] == old


def test_what_cannot_be_answered_is_refused_with_the_cause(api, old):
    for at in ("-1", "2027-02-28", "soon", "", "1e999", "nan", "9999-12-31T23:00"):
        assert pointers(api.http.get(f"/jobs/{old}/request", params={"at": at})) == ["/query/at"]
    assert pointers(api.http.get(f"/jobs/{old}/changes")) == ["/query/against"]
    assert pointers(api.http.post("/jobs", json=REQUEST | {"previous": {"freeze": 1}})) == ["/previous/job_id"]
    open_job = api.submit(endless())
    for path in (f"{open_job}/request?at=1", f"{open_job}/delays", f"{old}/changes?against={open_job}"):
        assert problem(api.http.get(f"/jobs/{path}"), 409)["code"] == "no_schedule"
    refused = api.http.post("/validate", json=REQUEST | {"previous": {"job_id": open_job}})
    assert [fault["code"] for fault in problem(refused, 422)["errors"]] == ["no_schedule"]
