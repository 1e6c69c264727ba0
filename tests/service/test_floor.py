"""Lanes and work lists over HTTP. `tests/exports` checks their content."""

from tests.exports.factory import FACTORY
from tests.service.common import problem
from tests.support.requests import endless


def test_a_finished_job_has_lanes_and_work_lists(api, other):
    schedule = api.solve(FACTORY | {"solver": {"max_evaluations": 500, "threads": 1}})
    path = f"/jobs/{schedule['job_id']}"
    pressed = next(each for each in schedule["operations"] if each["machine"] == "press")
    [hold] = api.get(f"{path}/lanes")["resources"][0]["holds"]
    assert (hold["start_at"], hold["end_at"]) == (pressed["setup_start_at"], pressed["setup_end_at"])
    assert len(api.get(f"{path}/work-lists")["lists"]) == 5
    for work in (lists := api.get(f"{path}/work-lists", machine="press", resource="setter")["lists"]):
        assert pressed.items() < work["days"][0]["items"][0].items()
    assert [work["id"] for work in lists] == ["press", "setter"]
    assert 'no resource "press"' in problem(api.http.get(f"{path}/work-lists?resource=press"), 404)["detail"]
    for part in ("lanes", "work-lists"):
        problem(other.http.get(f"{path}/{part}"), 404)


def test_a_running_jobs_best_plan_so_far_has_its_staff(api):
    request = endless(people=[{"id": "Ann"}])
    request["machines"][0]["needs"] = [{"skill": "Ann"}]
    plan = api.searching(api.submit(request))
    staffed = {each["machine"] for each in plan["operations"] if each["staff"]}
    assert staffed == {request["machines"][0]["id"]}
    assert api.get(f"/jobs/{plan['job_id']}/lanes", partial=True)["people"][0]["assignments"]


def test_a_running_job_has_lanes_only_for_its_best_plan_so_far(api):
    request = endless()
    request["machines"][0]["downtime"] = [{"start": 1, "end": 2}]
    path = f"/jobs/{api.searching(api.submit(request))['job_id']}"
    assert api.get(f"{path}/lanes", partial=True)["machines"][0]["downtime"] == [{"start": 1, "end": 2}]
    for part in ("lanes", "work-lists"):
        problem(api.http.get(f"{path}/{part}"), 409)
