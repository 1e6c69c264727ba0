"""Each file in cases/ is a small request with its right answer under the default search, to within 0.005."""

import json
from pathlib import Path

import pytest

from tests.translate.plain import assert_sound

CASES = {path.stem: json.loads(path.read_bytes()) for path in sorted((Path(__file__).parent / "cases").glob("*.json"))}
REFUSED = [name for name, case in CASES.items() if "status" in case["expect"]]


@pytest.mark.parametrize("name", [name for name in CASES if name not in REFUSED])
def test_the_optimum_is_found(server, name):
    job_id = server.submit(CASES[name]["request"])
    schedule = server.schedule(job_id)
    found = schedule["costs"] | {
        "makespan": schedule["makespan"],
        "sizes": [sublot["quantity"] for sublot in schedule["lots"][0]["sublots"]],
    }
    for figure, expected in CASES[name]["expect"].items():
        assert found[figure] == pytest.approx(expected, abs=0.005), figure
    assert_sound(server.get(f"/jobs/{job_id}/request"), schedule)


@pytest.mark.parametrize("route", ["/jobs", "/validate"])
@pytest.mark.parametrize("name", REFUSED)
def test_the_fault_is_named(server, name, route):
    body, expected = json.dumps(CASES[name]["request"]), CASES[name]["expect"]
    reply = server.http.post(route, content=body, headers={"Content-Type": "application/json"})
    assert reply.status_code == expected["status"]
    assert [fault["pointer"] for fault in reply.json()["errors"]] == [expected["pointer"]]
