import json
from pathlib import Path

import pytest

from app.schemas.request import EXAMPLE, StudyRequest
from app.schemas.schedule import Schedule
from tests.translate.bodies import accepted, schedule_of
from tests.translate.plain import assert_sound

EXAMPLES = {
    path.name: json.loads(path.read_bytes()) for path in (Path(__file__).parents[2] / "examples").glob("*.json")
}


@pytest.mark.parametrize("model", [StudyRequest, Schedule])
def test_every_field_has_one_type_and_a_description(model):
    schema = model.model_json_schema()
    for part in (schema, *schema["$defs"].values()):
        for name, field in part.get("properties", {}).items():
            assert "description" in field and ("type" in field or "$ref" in field), name
            assert not field.keys() & {"anyOf", "default", "ge", "le", "gt"}, name
    assert schema == model.model_json_schema(mode="serialization")


@pytest.mark.parametrize("example", [EXAMPLE, *EXAMPLES.values()], ids=["openapi", *EXAMPLES])
def test_examples_solve_without_a_warning(example):
    assert example["name"] and accepted(example).warnings == []
    schedule = schedule_of(example | {"solver": {"max_evaluations": 500}})
    if not {"resources", "people"} & example.keys():  # The plain checker knows a job shop's rules only.
        assert_sound(example, schedule)


def test_splitting_pays_in_the_press_shop():
    request = EXAMPLES["press-shop-fortnight.json"] | {"solver": {"max_evaluations": 100_000, "threads": 1}}
    split = schedule_of(request)["costs"]
    whole = schedule_of(request | {"lots": [lot | {"sublots": 1} for lot in request["lots"]]})["costs"]
    assert split["total"] < whole["total"] / 2
