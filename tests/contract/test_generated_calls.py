"""Schemathesis calls every route of a test server with valid and invalid input."""

import json
import re

import pytest

from tests.support.commands import run
from tests.support.site import ROOT

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
]


def call_everything(api, folder, *options, **parameters):
    # Jobs that it submits are never solved, so a call that waited for one would wait in full.
    settings = [f"{json.dumps(name)} = {json.dumps(value)}" for name, value in {"query.wait": 0, **parameters}.items()]
    (folder / "schemathesis.toml").write_text("\n".join(["[parameters]", *settings]))
    fixed = ["--seed=1", "--generation-database=none", "--suppress-health-check=all", "--request-timeout=120"]
    key = f"Authorization: {api.http.headers['Authorization']}"
    document = f"{api.url}/openapi.json"
    run("schemathesis", "run", document, "-H", key, "--checks", ",".join(CHECKS), *fixed, *options, cwd=folder)


@pytest.fixture
def api(site):
    return site.serve("--no-worker", key="key-of-the-erp", API_KEYS="erp:key-of-the-erp")


def test_no_call_gets_a_500_or_an_answer_outside_the_document(api, tmp_path):
    call_everything(api, tmp_path, "--phases=examples,fuzzing", "--max-examples=15")
    # The calls got past the key, and both valid and invalid ones were among them.
    assert {"202", "422"} <= set(re.findall(r"POST '/jobs' (\d+)", api.process.log))


def test_finished_plans_and_studies_are_inside_the_document(api, site, tmp_path):
    site.worker()
    week = json.loads((ROOT / "examples" / "machine-shop-week.json").read_bytes())
    study_id = api.submit({"request": week | {"solver": {"algorithm": "ga", "max_evaluations": 800}}}, "/studies")
    job_ids = [api.ended(row["job_id"])["id"] for row in api.get(f"/studies/{study_id}")["rows"]]
    reading = ["--include-method=GET", "--phases=fuzzing", "--max-examples=2", "--mode=positive"]
    for found in (job_ids[0], study_id):
        call_everything(api, tmp_path, *reading, **{"path.id": found})
