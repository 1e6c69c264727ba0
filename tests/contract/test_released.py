"""A client that was generated from the last release's document keeps working, even one that throws on anything new."""

import json
from pathlib import Path

import jsonschema_rs
import pytest

from tests.support.receiver import Receiver
from tests.support.requests import CLOCKED, endless, shop
from tests.support.site import ROOT, Site
from tests.support.waiting import until

RELEASED = json.loads((Path(__file__).parent / "released" / "0.1.json").read_bytes())
SCHEMAS = RELEASED["components"]["schemas"]
CLOSED = {
    name: schema | {"additionalProperties": False} if "properties" in schema else schema
    for name, schema in SCHEMAS.items()
}


def surprises(schema, value):
    """What a strict client of the last release would throw on."""
    validator = jsonschema_rs.Draft202012Validator(schema | {"components": {"schemas": CLOSED}})
    return [f"{error.instance_path}: {error.message[:200]}" for error in validator.iter_errors(value)]


def named(name):
    return {"$ref": f"#/components/schemas/{name}"}


def call(api, method, route, identifier="", **options):
    reply = api.http.request(method, route.format(id=identifier), **options)
    answer = RELEASED["paths"][route][method]["responses"][str(reply.status_code)]
    assert surprises(answer["content"][reply.headers["content-type"]]["schema"], reply.json()) == [], route
    return reply.json()


def old_requests():
    """The examples and cases that use only the last release's fields."""
    cases = [json.loads(path.read_bytes()) for path in sorted((ROOT / "tests" / "cases").glob("*.json"))]
    examples = [json.loads(path.read_bytes()) for path in sorted((ROOT / "examples").glob("*.json"))]
    requests = [*(case["request"] for case in cases), *examples, CLOCKED, shop(6, 4)]
    return [request for request in requests if not surprises(named("ScheduleRequest"), request)]


@pytest.fixture(scope="module")
def document(server):
    return server.get("/openapi.json")


def test_the_check_notices_a_new_field_and_a_new_enum_value(server):
    plan = server.solve(shop())
    assert surprises(named("Schedule"), plan | {"costs": plan["costs"] | {"new": 0}})
    assert surprises(named("Schedule"), plan | {"search": plan["search"] | {"stop_reason": "new"}})


def test_operations_keep_their_names_parameters_and_answers(document):
    for section in ("paths", "webhooks"):
        for path, methods in RELEASED[section].items():
            for method, old in methods.items():
                new = document[section][path][method]
                assert (new["operationId"], new.get("tags")) == (old["operationId"], old.get("tags"))
                assert new.get("requestBody") == old.get("requestBody")
                assert new["responses"].keys() >= old["responses"].keys()
                before, now = ({each["name"]: each for each in op.get("parameters", ())} for op in (old, new))
                assert [name for name in now if name in before] == list(before)
                assert not [name for name in now if name not in before and now[name].get("required")]


def test_schemas_keep_their_names_fields_and_values(document):
    for name, old in SCHEMAS.items():
        new = document["components"]["schemas"][name]
        assert set(new.get("enum", ())) >= set(old.get("enum", ())), name
        assert set(new.get("required", ())) <= set(old.get("required", ())), name
        for field, before in old.get("properties", {}).items():
            now = new["properties"][field]
            assert [now.get(key) for key in ("type", "$ref")] == [before.get(key) for key in ("type", "$ref")], field


def test_answers_to_the_last_releases_requests_hold_nothing_new(server):
    requests, job_ids = old_requests(), []
    for number, request in enumerate(requests):
        solver = {"algorithm": "auto" if number % 4 else "ga", "max_evaluations": 300, "threads": 1}
        body = json.dumps(request | {"solver": solver})
        call(server, "post", "/validate", content=body)
        job_ids.append(call(server, "post", "/jobs", content=body).get("id"))
    assert None in job_ids and len(set(job_ids)) > 30
    for job_id in filter(None, job_ids):
        server.ended(job_id)
        for route in ("/jobs/{id}", "/jobs/{id}/request", "/jobs/{id}/schedule"):
            call(server, "get", route, job_id)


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
        assert surprises(named("JobEvent"), json.loads(receiver.calls[0][3])) == []
