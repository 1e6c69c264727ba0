"""A client generated from an earlier release's document keeps working, even one that throws on anything new."""

import json

import pytest

from tests.contract.releases import LAST, RELEASES
from tests.support.receiver import Receiver
from tests.support.requests import CLOCKED, endless, shop
from tests.support.site import ROOT, Site
from tests.support.waiting import until
from tests.test_cases import CASES

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)

NEWEST = {"api_version": "0.3"}
CURING = {
    "machines": [{"id": "mould"}, {"id": "pack"}],
    "lots": [
        {
            "id": "A",
            "quantity": 1,
            "due": 0,
            "route": [{"machine": "mould", "unit_time": 2, "transfer_time": 48}, {"machine": "pack", "unit_time": 1}],
        }
    ],
    "solver": {"max_evaluations": 50, "threads": 1},
}
SHEET = """Order,Quantity,Due (h),Delay cost,Late fee,Importance,Step,Machine,Unit time (h),Done,Scrapped
A,10,30,20,100,2,010,Saw,1,8,2
A,,,,,,020,Mill,1,,
"""


def call(api, method, route, identifier="", releases=RELEASES, **options):
    reply = api.http.request(method, route.format(id=identifier), **options)
    for release in releases:
        release.check(method, route, reply)
    return reply.json()


def old_requests():
    """The examples and cases that use only the last release's fields."""
    examples = [json.loads(path.read_bytes()) for path in sorted((ROOT / "examples").glob("*.json"))]
    requests = [*(case["request"] for case in CASES.values()), *examples, CLOCKED, shop(6, 4)]
    return list(filter(LAST.accepts, requests))


@pytest.fixture(scope="module")
def document(server):
    return server.get("/openapi.json")


@each_release
def test_the_check_notices_a_new_field_and_a_new_enum_value(server, release):
    plan = server.solve(shop())
    assert release.surprises("Schedule", plan | {"costs": plan["costs"] | {"new": 0}})
    assert release.surprises("Schedule", plan | {"search": plan["search"] | {"stop_reason": "new"}})


@each_release
def test_operations_keep_their_names_parameters_and_answers(document, release):
    for section in ("paths", "webhooks"):
        for path, methods in release.document[section].items():
            for method, old in methods.items():
                new = document[section][path][method]
                assert (new["operationId"], new.get("tags")) == (old["operationId"], old.get("tags"))
                assert new.get("requestBody") == old.get("requestBody")
                assert new["responses"].keys() >= old["responses"].keys()
                before, now = ({each["name"]: each for each in op.get("parameters", ())} for op in (old, new))
                assert [name for name in now if name in before] == list(before)
                assert not [name for name in now if name not in before and now[name].get("required")]


@each_release
def test_schemas_keep_their_names_fields_and_values(document, release):
    for name, old in release.schemas.items():
        new = document["components"]["schemas"][name]
        assert set(new.get("enum", ())) >= set(old.get("enum", ())), name
        assert set(new.get("required", ())) <= set(old.get("required", ())), name
        for field, before in old.get("properties", {}).items():
            now = new["properties"][field]
            assert [now.get(key) for key in ("type", "$ref")] == [before.get(key) for key in ("type", "$ref")], field


def test_answers_to_an_earlier_releases_requests_hold_nothing_new(server):
    jobs = {}
    for number, request in enumerate(old_requests()):
        releases = [release for release in RELEASES if release.accepts(request)]
        solver = {"algorithm": "auto" if number % 4 else "ga", "max_evaluations": 300, "threads": 1}
        body = json.dumps(request | {"solver": solver})
        call(server, "post", "/validate", releases=releases, content=body)
        jobs[call(server, "post", "/jobs", releases=releases, content=body).get("id")] = releases
    assert jobs.pop(None) and sum(RELEASES[0] in releases for releases in jobs.values()) > 30
    assert sum(releases == [LAST] for releases in jobs.values()) > 20
    for job_id, releases in jobs.items():
        makespan = server.ended(job_id).get("makespan", 0)
        for part in ("", "/request", "/schedule", "/lanes", "/work-lists", "/delays"):
            call(server, "get", f"/jobs/{{id}}{part}", job_id, releases)
        call(server, "get", "/jobs/{id}/changes", job_id, releases, params={"against": job_id})
        call(server, "get", "/jobs/{id}/request", job_id, [LAST], params={"at": makespan / 2})


def test_a_cure_is_kept_with_the_parameter_and_its_loss_is_warned_of_without(server):
    """The cure ends at hour 50, which is 12 h after the new plan begins."""
    job_id = server.solve(CURING)["job_id"]
    old = call(server, "get", "/jobs/{id}/request", job_id, [LAST], params={"at": 38})
    assert server.get(f"/jobs/{job_id}/request", at=38, api_version="0.2") == old
    new = server.get(f"/jobs/{job_id}/request", at=38, **NEWEST)
    assert new["lots"][0]["route"][1].pop("arriving") == [{"quantity": 1, "arrival": 12}] and new == old

    def cut_short(answer):
        return [each for each in answer["warnings"] if each["code"] == "wait_cut_short"]

    job = call(server, "post", "/jobs", releases=[LAST], json=old)
    [warning] = cut_short(job)
    assert warning["pointer"] == "/lots/0/route/1" and "until hour 12" in warning["detail"]
    assert cut_short(server.ended(job["id"])) == cut_short(call(server, "post", "/validate", json=old)) == [warning]
    call(server, "get", "/jobs/{id}/changes", job["id"], [LAST])
    new = server.get(f"/jobs/{job_id}/request", at=38, **NEWEST)
    assert cut_short(call(server, "post", "/validate", json=new)) == []


def test_a_request_that_has_a_newer_field_gets_them_all(server):
    job_id = server.solve(CURING | {"lot_defaults": {"importance": 1}})["job_id"]
    assert "arriving" in server.get(f"/jobs/{job_id}/request", at=38)["lots"][0]["route"][1]
    files = [("files", ("orders.csv", SHEET)), ("files", ("shop.json", '{"lot_defaults": {"importance": 1}}'))]
    assert server.http.post("/imports", files=files).json()["request"]["lots"][0]["late_fee"] == 100


def test_an_import_has_newer_fields_only_with_the_parameter_and_warns_of_each_that_it_lacks(server):
    files = {"files": ("orders.csv", SHEET)}
    new = server.http.post("/imports", files=files, params=NEWEST).json()
    assert not LAST.accepts(new["request"]) and LAST.surprises("ImportSummary", new["summary"])
    old = call(server, "post", "/imports", files=files)
    lost = [each["detail"].split()[3] for each in old["warnings"] if each not in new["warnings"]]
    assert lost == ["delay_cost", "late_fee", "importance", "scrapped", "code"]
    assert (old["request"]["lots"][0]["quantity"], old["request"]["lots"][0]["tardiness_cost"]) == (8, 5)
    assert "warnings" in call(server, "post", "/validate", json=old["request"])
    assert call(server, "post", "/imports", files={"files": ("orders.csv", SHEET + "B,x,,,,,1,Saw,1,,")})["errors"]


def test_an_import_of_people_materials_and_loads_is_one_that_an_old_client_can_post(server):
    request = {
        "people": [{"id": "P1", "skills": ["firing"]}],
        "materials": [{"id": "clay", "on_hand": 9}, {"id": "pot"}],
        "machines": [{"id": "kiln", "load_size": 4, "needs": [{"skill": "firing"}]}],
        "lots": [{"id": "A", "quantity": 4, "makes": "pot", "route": [{"machine": "kiln", "fixed_time": 3}]}],
        "solver": {"max_evaluations": 50, "threads": 1},
    }
    request["lots"][0]["route"][0] |= {"unit_size": 2, "uses": [{"material": "clay", "per_unit": 1}]}
    files = {"files": ("plant.xlsx", server.http.get(f"/jobs/{server.submit(request)}/request.xlsx").content)}
    old = call(server, "post", "/imports", files=files)
    lost = [each["detail"].split()[3] for each in old["warnings"] if each["code"] == "needs_newer_api"]
    assert lost == ["materials", "uses", "makes", "people", "load_size"]
    job_id = server.solve(old["request"])["job_id"]
    assert call(server, "get", "/jobs/{id}/schedule", job_id, [LAST])["makespan"] == 6


def test_a_need_without_a_resource_has_the_fault_that_it_had(server):
    request = CURING | {"machines": [{"id": "mould", "needs": [{"during": "run"}]}, {"id": "pack"}]}
    [fault] = call(server, "post", "/validate", json=request)["errors"]
    assert (fault["code"], fault["pointer"]) == ("missing_field", "/machines/0/needs/0/resource")


def test_an_old_client_is_told_which_orders_were_left_out(server):
    sheet = "Order,Quantity,Status,Machine,Unit time (h)\nA,1,Open,Saw,1\nB,1,Cancelled,Saw,1\n"
    notes = call(server, "post", "/imports", files={"files": ("orders.csv", sheet)})["summary"]["notes"]
    assert notes[-1].startswith('Left out: "B". ') and "Cancelled" in notes[-1]


def test_imports_of_the_example_sheets_hold_nothing_new(server):
    books = ROOT / "tests" / "sheets" / "books"
    uploads = [[books / "shop.json", books / name] for name in ("orders.csv", "erpnext.csv", "odoo.csv")]
    for paths in (*uploads, sorted((ROOT / "examples" / "sheets").glob("*.csv"))):
        files = [("files", (path.name, path.read_bytes())) for path in paths]
        assert "request" in call(server, "post", "/imports", files=files)


def test_an_unknown_or_misplaced_api_version_is_refused(server):
    files = {"files": ("orders.csv", SHEET)}
    [fault] = call(server, "post", "/imports", files=files, params={"api_version": "3"})["errors"]
    assert (fault["code"], fault["pointer"]) == ("invalid_parameter", "/query/api_version")
    assert "in the query" in call(server, "post", "/imports", files=files, data=NEWEST)["detail"]


def test_lists_studies_running_jobs_and_webhooks_hold_nothing_new(tmp_path):
    with Receiver() as receiver, Site(tmp_path, **receiver.settings) as site:
        api = site.serve()
        running = api.submit(endless(webhook_url=receiver.url("/done")))
        study_id = call(api, "post", "/studies", json={"request": CLOCKED, "weights": [{"setup": 0}]})["id"]
        api.searching(running)
        for parameters in ({}, {"partial": True}):
            call(api, "get", "/jobs/{id}/schedule", running, params=parameters)
        call(api, "post", "/jobs/{id}/cancel", running)
        until(lambda: call(api, "get", "/studies/{id}", study_id)["status"] == "succeeded")
        for route in ("/jobs", "/studies", "/ready", "/health", "/jobs/{id}/schedule", "/studies/{id}"):
            call(api, "get", route, running)
        until(lambda: receiver.calls)
        assert not any(release.surprises("JobEvent", json.loads(receiver.calls[0][3])) for release in RELEASES)
