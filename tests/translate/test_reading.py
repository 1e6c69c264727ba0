import codecs
import json
import pickle
import tracemalloc

import pytest

from app.errors import BodyTooLarge, InvalidRequest
from tests.translate.bodies import BERLIN, accepted, as_bytes, faults_of, places, shop, shop_with_shifts, translated

ACCENTED = json.dumps(shop(name='Fräse 旋盤 🛠 "[{\\'), ensure_ascii=False)


@pytest.mark.parametrize(
    "body",
    [
        *(ACCENTED.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        codecs.BOM_UTF16_BE + ACCENTED.encode("utf-16-be"),
        codecs.BOM_UTF8 * 2 + ACCENTED.encode(),
    ],
)
def test_any_unicode_encoding_is_read(body):
    assert accepted(body).name == 'Fräse 旋盤 🛠 "[{\\'


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        (b"", "invalid_json", "empty"),
        (b'{"lots": [', "invalid_json", "ends too soon"),
        (b'{"a": 1,\n "b": [1,]}', "invalid_json", "line 2"),
        (b'{"a": 1,}', "invalid_json", "Remove the comma"),
        (b'{"a": 1,5}', "invalid_json", "Write 1.5"),
        (b"{'a': 1}", "invalid_json", "double quotes"),
        (b"// shop\n{}", "invalid_json", "no comments"),
        (b"{} {}", "invalid_json", "extra data"),
        ('{\n"name": "Fräse"}'.encode("cp1252"), "invalid_encoding", "0xE4 in line 2"),
        (b'{"name": "\xed\xa0\x80"}', "invalid_encoding", "UTF-8"),
        ("{}".encode("utf-16")[:-1], "invalid_encoding", "UTF-16"),
        (b"[" * 33 + b"]" * 33, "limit_exceeded", "max_json_depth"),
        (b'{"a\\\\":' * 100_000, "limit_exceeded", "max_json_depth"),
        (b"[" * 32 + b"]" * 32, "wrong_type", "The body is a list"),
        (b"null", "wrong_type", "The body is null"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_body_that_is_no_json_object_is_refused_with_its_cause(body, code, words):
    [fault] = faults_of(body)
    assert (fault.code, fault.pointer) == (code, "")
    assert words in fault.detail


def test_brackets_in_text_are_no_nesting(monkeypatch):
    monkeypatch.setattr("app.reading.decoding._BLOCK", 7)
    assert "max_json_depth" in faults_of(b'["[", ' * 33)[0].detail
    assert accepted(shop(name='\\"[' * 100)).name == '\\"[' * 100


def test_a_body_over_the_limit_is_too_large():
    body = as_bytes(shop())
    assert accepted(body, max_body_bytes=len(body))
    with pytest.raises(BodyTooLarge, match="max_body_bytes"):
        accepted(body, max_body_bytes=len(body) - 1)


@pytest.mark.parametrize(("item", "limit"), [(b"{},", "max_json_objects"), (b"1.5,", "max_json_values")])
def test_a_flood_of_small_values_is_refused_unparsed(item, limit):
    body = b'{"lots": [' + item * 200_000 + b"0]}"
    tracemalloc.start()
    [fault] = faults_of(body, **{limit: 1000})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert limit in fault.detail
    assert peak < 8 * len(body)


def test_a_key_given_twice_is_refused_with_the_other_faults():
    body = as_bytes(shop(step={"machine": "M9"}, metadata={"a/b": "1"}))
    body = body.replace(b'"quantity": 1', b'"quantity": null, "quantity": 2').replace(b'"a/b"', b'"a/b": "0", "a/b"')
    assert places(faults_of(body)) == [
        ("duplicate_key", "/metadata/a~1b"),
        ("duplicate_key", "/lots/0/quantity"),
        ("unknown_machine", "/lots/0/route/0/machine"),
    ]


@pytest.mark.parametrize("number", [b"NaN", b"Infinity", b"-Infinity", b"1e999", b"9" * 400, b"9" * 5000], ids=len)
@pytest.mark.parametrize("field", ["quantity", "due"])
def test_a_number_that_is_not_finite_is_refused_in_its_place(field, number):
    body = as_bytes(shop(lot={field: 777})).replace(b"777", number)
    assert places(faults_of(body)) == [("not_finite", f"/lots/0/{field}")]


@pytest.mark.parametrize("text", ["a\0", "a\ud800"], ids=["nul", "surrogate"])
def test_text_that_a_database_cannot_hold_is_refused(text):
    request = shop(name=text, metadata={"key": text, text: "value"}, lot={"id": text, text: 1}, step={"name": text})
    faults = faults_of(request)
    assert sorted(fault.code for fault in faults) == ["invalid_text"] * 5 + ["unknown_field"]
    assert all(b"\0" not in (fault.pointer + fault.detail).encode() for fault in faults)


def test_spellings_are_made_regular():
    request = shop_with_shifts(
        ("9:00", "17:00:00"),
        days=["MON", "Tuesday"],
        machine={"id": 7, "setup_time": None},
        lot={"id": 17, "quantity": 10.0, "fixture": 3, "split_rule": "Balanced", "due": None},
        step={"machine": "7", "alternatives": None},
        time_unit="Minute",
        time_zone="europe/berlin",
        solver={"algorithm": "GA", "seed": 2.0},
        metadata={"erp": "x", "empty": None},
        weights=None,
    )
    regular = shop_with_shifts(
        ("9:00", "17:00:00"),
        days=["mon", "tue"],
        machine={"id": "7"},
        lot={"id": "17", "quantity": 10, "fixture": "3", "split_rule": "balanced"},
        step={"machine": "7"},
        time_unit="minute",
        solver={"algorithm": "ga", "seed": 2},
        metadata={"erp": "x"},
    )
    assert json.loads(accepted(request).document) == regular


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("2027-01-05", 48),
        ("20270105", 48),
        ("2027-01-05T06:30", 30.5),
        ("2027-01-05 6:30:00", 30.5),
        (" 2027-01-05 06:30:00.0000000 ", 30.5),
        ("20270105T063000", 30.5),
        ("2027-01-05T00:00:00", 24),
        ("2027-01-05T24:00:00", 48),
        ("2027-01-05t06:30:00z", 31.5),
        ("2027-01-05 06:30:00 -0500", 36.5),
        ("2027-01-05T06:30:00+01", 30.5),
        ("2027-01-04T00:00:00,0355", 0.00001),
    ],
)
def test_timestamps_as_people_write_them(text, hours):
    assert translated(shop(lot={"due_at": text}, **BERLIN)).problem.lots[0].due == round(hours * 3_600_000)


def test_a_misspelt_field_is_one_fault_that_names_the_right_one():
    request = shop()
    request["lots"][0]["route"] = [{"machine": "M1", "UnitTime": 1}]
    [fault] = faults_of(request)
    assert fault.detail == 'Lot "A", step 1: "UnitTime" is not a field. Did you mean "unit_time"?'


def test_the_list_of_faults_has_an_end():
    faults = faults_of(shop() | {"lots": [{}] * 5000})
    assert (len(faults), faults[-1].code) == (1001, "too_many_faults")


def test_errors_cross_a_process_boundary():
    for error in (InvalidRequest(faults_of({})), BodyTooLarge(10)):
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), copy.problem()) == (type(error), str(error), error.problem())
