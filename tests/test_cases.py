"""Each file in cases/ is a small request with its right answer under the default search, to within 0.005."""

import json
import re
from pathlib import Path

import pytest

from tests.support.site import ROOT
from tests.translate.plain import assert_sound

FOLDER = Path(__file__).parent / "cases"
CASES = {
    path.relative_to(FOLDER).as_posix().removesuffix(".json"): json.loads(path.read_bytes())
    for path in sorted(FOLDER.rglob("*.json"))
    if path.relative_to(FOLDER).parts[0] != "sheets"
}
REFUSED = [name for name, case in CASES.items() if "status" in case["expect"]]
FAILING = [name for name, case in CASES.items() if "fails" in case["expect"]]


def longest_flow(schedule):
    runs = {}
    for operation in schedule["operations"]:
        runs.setdefault((operation["lot"], operation["sublot"]), []).extend((operation["start"], operation["end"]))
    return max(max(instants) - min(instants) for instants in runs.values())


@pytest.mark.parametrize("name", [name for name in CASES if name not in REFUSED + FAILING])
def test_the_optimum_is_found(server, name):
    request, expected = CASES[name]["request"], dict(CASES[name]["expect"])
    if before := CASES[name].get("previous_request"):
        request = request | {"previous": request["previous"] | {"job_id": server.solve(before)["job_id"]}}
    job_id = server.submit(request)
    schedule = server.schedule(job_id)
    if pointer := expected.pop("warning_at", None):
        assert pointer in [warning["pointer"] for warning in server.job(job_id)["warnings"]]
    if most := expected.pop("max_flow_time", None):
        assert longest_flow(schedule) <= most + 0.005
    found = schedule["costs"] | {
        "makespan": schedule["makespan"],
        "sizes": [sublot["quantity"] for sublot in schedule["lots"][0]["sublots"]],
        "sublots": sum(len(lot["sublots"]) for lot in schedule["lots"]),
    }
    for figure, value in expected.items():
        assert found[figure] == pytest.approx(value, abs=0.005), figure
    if "/" not in name:  # The plain checker knows a job shop's rules only.
        assert_sound(server.get(f"/jobs/{job_id}/request"), schedule)


@pytest.mark.parametrize("heading", ["People and skills", "Materials", "Shared loads"])
def test_an_example_of_the_manual_ends_when_it_says(server, heading):
    section = (ROOT / "docs" / "model.md").read_text(encoding="utf-8").partition(f"### {heading}\n")[2]
    request, hour = re.search(r"```json\n(.*?)```.*?plan\sends\sat\shour\s(\d+)", section, re.DOTALL).groups()
    job_id = server.submit(json.loads(request))
    assert (server.schedule(job_id)["makespan"], server.job(job_id)["warnings"]) == (int(hour), [])


@pytest.mark.parametrize("name", FAILING)
def test_the_job_fails_and_says_why(server, name):
    job = server.ended(server.submit(CASES[name]["request"]))
    assert job["status"] == "failed"
    assert CASES[name]["expect"]["fails"] in json.dumps(job["error"])


@pytest.mark.parametrize("route", ["/jobs", "/validate"])
@pytest.mark.parametrize("name", REFUSED)
def test_the_fault_is_named(server, name, route):
    body, expected = json.dumps(CASES[name]["request"]), CASES[name]["expect"]
    reply = server.http.post(route, content=body, headers={"Content-Type": "application/json"})
    assert reply.status_code == expected["status"]
    [fault] = reply.json()["errors"]
    assert (fault["pointer"], fault["code"]) == (expected["pointer"], expected.get("code", fault["code"]))
