"""A request as a workbook imports as the same request."""

import io
import json
import random
from pathlib import Path
from typing import get_args

import openpyxl
import pytest

from app.exports.request_workbook import request_workbook
from app.limits import Limits
from app.reading.acceptance import accept
from app.schemas.base import Input
from app.schemas.request import ScheduleRequest
from tests.random_plants.plants import random_plant
from tests.sheets.files import BOOKS, imported
from tests.translate.random_requests import random_request

EVERY_FIELD = json.loads((BOOKS / "every-field.json").read_bytes())
EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.json"))
ODD_TEXTS = [
    "=1+1", "007", "1,5", " a", "a ", "A", "a", "-", "n/a", "False", "none", "Total", "# x", "#N/A", "<r>x</r>", "x, y",
    "x (run)", "\u27e6x\u27e7", "e\u0301", "a\xa0b", "a\r\nb", "\x01_x0041_", '="7"', "2027-03-04", "Order", "min",
    "\U0001f527", "number", "x (Operations)",
]  # fmt: skip


def without_empty(value):
    """An empty list or object is the default, but for the needs of an alternative."""
    if isinstance(value, list):
        return [without_empty(each) for each in value]
    if not isinstance(value, dict):
        return value
    members = {key: without_empty(each) for key, each in value.items()}
    return {key: each for key, each in members.items() if each not in ([], {}) or key == "needs"}


def assert_round_trip(request):
    accepted = accept(json.dumps(request).encode(), Limits())
    document = accepted.document
    result = imported({"request.xlsx": request_workbook(document)})
    assert without_empty(json.loads(result.document)) == without_empty(json.loads(document))
    assert [each.code for each in result.warnings] == [each.code for each in accepted.warnings]
    assert result.summary.notes == []


def models_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Input):
        return {annotation}.union(*(models_in(field.annotation) for field in annotation.model_fields.values()))
    return set().union(*map(models_in, get_args(annotation)))


def fields_given(value):
    if isinstance(value, list):
        return set().union(*map(fields_given, value))
    if not isinstance(value, Input):
        return set()
    own = {(type(value), name) for name in value.model_fields_set}
    return own.union(*(fields_given(getattr(value, name)) for name in value.model_fields_set))


def test_every_field_of_a_request_comes_back():
    fields = {(model, name) for model in models_in(ScheduleRequest) for name in model.model_fields}
    assert fields - fields_given(ScheduleRequest.model_validate(EVERY_FIELD)) == set()
    assert_round_trip(EVERY_FIELD)


@pytest.mark.parametrize("seed", range(6))
def test_any_name_comes_back(seed):
    text, rng = json.dumps(EVERY_FIELD), random.Random(seed)
    names = sorted({name for name in text.split('"') if name.startswith("$")})
    for name, odd in zip(names, rng.sample(ODD_TEXTS, len(names)), strict=True):
        text = text.replace(f'"{name}"', json.dumps(odd))
    assert_round_trip(json.loads(text))


@pytest.mark.parametrize("seed", range(8))
def test_random_requests_come_back(seed):
    assert_round_trip(random_request(seed))


@pytest.mark.parametrize("seed", range(6))
def test_random_plants_come_back(seed):
    assert_round_trip(random_plant(seed))


def test_a_request_without_the_newer_fields_has_no_sheet_or_column_for_them():
    book = openpyxl.load_workbook(io.BytesIO(request_workbook((EXAMPLES[0].parent / "small-shop.json").read_bytes())))
    headers = {cell.value for sheet in book for cell in sheet[1]}
    assert headers.isdisjoint(("Person", "Skill", "Load size", "Unit size", "Makes", "Material", "Component"))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_examples_come_back(example):
    assert_round_trip(json.loads(example.read_bytes()))


def test_text_stays_text_and_dates_are_dates():
    lot = {"id": "=1+1", "quantity": 3, "due_at": "2027-03-04", "route": [{"machine": "007", "unit_time": 1}]}
    request = {"start_at": "2027-03-01", "machines": [{"id": "007"}], "lots": [lot]}
    header, row = openpyxl.load_workbook(io.BytesIO(request_workbook(json.dumps(request))))["Orders"].iter_rows()
    cells = {name.value: (cell.data_type, str(cell.value)) for name, cell in zip(header, row, strict=True)}
    assert [cells[name] for name in ("Order", "Machine", "Due date", "Unit time (h)")] == [
        ("s", "=1+1"),
        ("s", "007"),
        ("d", "2027-03-04 00:00:00"),
        ("n", "1"),
    ]
