import json

import pytest

from tests.contract.document import COMMITTED


@pytest.fixture(scope="module")
def document(server):
    return server.get("/openapi.json")


def test_the_committed_document_is_the_one_that_is_served(document):
    assert document == json.loads(COMMITTED.read_text(encoding="utf-8")), "Run `make openapi`, and commit the result."


def test_every_operation_parameter_and_field_is_described(document):
    operations = [operation for path in document["paths"].values() for operation in path.values()]
    described = {operation["operationId"]: operation for operation in operations}
    for operation in operations:
        described |= {f"{operation['operationId']}?{each['name']}": each for each in operation.get("parameters", ())}
    schemas = document["components"]["schemas"]
    for name, schema in schemas.items():
        described |= {f"{name}.{field}": each for field, each in schema.get("properties", {}).items()}

    def description(each):
        return each.get("description") or schemas.get(each.get("$ref", "").rpartition("/")[2], {}).get("description")

    assert [name for name, each in described.items() if not description(each)] == []


def test_no_field_has_two_types_and_no_schema_a_twin(document):
    schemas = document["components"]["schemas"]
    fields = [field for schema in schemas.values() for field in schema.get("properties", {}).items()]
    assert {name for name, field in fields if '"anyOf"' in json.dumps(field)} == {"next_cursor"}  # null at the end
    assert [name for name in schemas if not name.isalnum() or "ValidationError" in name] == []


def test_the_examples_really_solve(server, document):
    schemas = document["components"]["schemas"]
    job_ids = [server.submit(example) for example in schemas["ScheduleRequest"]["examples"]]
    for example in schemas["StudyRequest"]["examples"]:
        job_ids += [row["job_id"] for row in server.get(f"/studies/{server.submit(example, '/studies')}")["rows"]]
    assert len(job_ids) > 2
    assert {server.schedule(job_id)["status"] for job_id in job_ids} == {"succeeded"}
