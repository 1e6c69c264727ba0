"""JSON as ERP systems write it."""

import json
from unicodedata import normalize

import pytest

from solver import FOREVER, HOUR
from tests.translate.bodies import BERLIN, accepted, faults_of, places, shop, translated


def document(request):
    return json.loads(accepted(request).document)


def test_numbers_in_quotes_are_numbers():
    written = shop(
        lot={"id": "007", "quantity": " 10.000 ", "due": "-2.5", "sublot_sizes": ["4", 6], "tardiness_cost": "1e1"},
        step={"unit_time": ".5"},
        solver={"seed": "9007199254740991"},
    )
    meant = shop(
        lot={"id": "007", "quantity": 10, "due": -2.5, "sublot_sizes": [4, 6], "tardiness_cost": 10},
        step={"unit_time": 0.5},
        solver={"seed": 2**53 - 1},
    )
    assert document(written) == meant


@pytest.mark.parametrize("blank", ["", False])
def test_a_blank_is_a_field_left_out(blank):
    request = shop(
        machine=dict.fromkeys(("calendar", "group", "setup_time", "downtime"), blank),
        lot=dict.fromkeys(("due", "due_at", "fixture", "sublots", "split_rule", "metadata"), blank),
        step=dict.fromkeys(("fixed_time", "pin", "alternatives", "done"), blank),
        **dict.fromkeys(("start_at", "time_zone", "time_unit", "webhook_url", "previous", "priority"), blank),
    )
    assert document(request) == shop()


def test_a_blank_that_has_a_meaning_keeps_it():
    request = shop(name="", step={"may_pause": False}, lot={"back_to_back": False}, metadata={"note": ""})
    assert document(request) == request
    assert document(shop(name=False, metadata={"note": False})) == shop(metadata={})


@pytest.mark.parametrize("unit", ["hour", "Minute", "second"])
@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("01:30", 5400),
        ("36:00", 129_600),
        ("0:00:20", 20),
        ("00:00:00.2500000", 0.25),
        ("1.02:00:00", 93_600),
        ("PT1H30M", 5400),
        ("pt90m", 5400),
        ("PT0,5S", 0.5),
        ("P1W1DT1S", 691_201),
        ("P0Y0M0DT0H20M0S", 1200),
    ],
)
def test_a_duration_as_text_means_the_same_in_every_unit(text, seconds, unit):
    request = shop(machine={"setup_time": text}, step={"unit_time": text}, time_unit=unit)
    [option] = translated(request).problem.lots[0].route[0].options
    assert (option.setup_time, option.duration(3)) == (seconds * 1000, seconds * 3000)


@pytest.mark.parametrize("text", ["1,5", "1:5", "01:60", "P1M", "P", "PT", "1_0", "nan", "0x10", "\u0663", "9" * 5000])
def test_what_could_mean_two_things_or_nothing_is_refused(text):
    [fault] = faults_of(shop(step={"unit_time": text}))
    assert (fault.code, fault.pointer) == ("wrong_type", "/lots/0/route/0/unit_time")
    assert "PT1H30M" in fault.detail


def test_a_mended_value_is_still_checked():
    request = shop(lot={"quantity": "2.5", "due": "17:00", "tardiness_cost": "-1"})
    assert {fault.code for fault in faults_of(request)} == {"not_whole", "wrong_type", "out_of_range"}
    assert places(faults_of(shop(lot={"quantity": ""}))) == [("wrong_type", "/lots/0/quantity")]


@pytest.mark.parametrize("end", ["9999-12-31", "9999-12-31T23:59:59Z", "2999-12-31 00:00:00", ""])
def test_downtime_until_the_end_of_time_has_no_end(end):
    request = shop(machine={"downtime": [{"start": 3, "end_at": end}]}, **BERLIN)
    assert translated(request).problem.machines[0].closed == ((3 * HOUR, FOREVER),)


def test_a_windows_time_zone_is_its_iana_twin():
    assert document(shop(time_zone="W. Europe Standard Time"))["time_zone"] == "Europe/Berlin"


def named(ids, references):
    machine = {"id": ids, "group": f"{ids}n", "calendar": references, "initial_fixture": references}
    step = {"machine": f"{references}n", "unit_time": 1, "needs": [{"resource": references}]}
    step |= {"pin": {"machine": references}, "fixture": references}
    return BERLIN | {
        "calendars": [{"id": ids, "overtime": [{"start": 0}]}],
        "machines": [machine],
        "resources": [{"id": ids}],
        "fixtures": [{"id": ids, "copies": 1}],
        "lots": [
            {"id": ids, "quantity": 1, "route": [step]},
            {"id": "B", "quantity": 1, "route": [step | {"after": [{"lot": references}]}]},
        ],
    }


@pytest.mark.parametrize("forms", [("NFC", "NFD"), ("NFD", "NFC")])
def test_a_reference_finds_its_id_in_any_normal_form(forms):
    ids, references = (normalize(form, "Fräse") for form in forms)
    assert document(named(ids, references)) == named(ids, ids)


def test_ids_that_were_two_stay_two():
    first, second = (normalize(form, "Fräse") for form in ("NFC", "NFD"))
    route = [{"machine": name, "fixture": name, "unit_time": 1} for name in (second, first)]
    request = shop(machines=[{"id": first}, {"id": second}], lot={"route": route, "due": 9})
    assert document(request) == request
    assert places(accepted(request).warnings) == [("similar_fixtures", "/lots/0/route/1/fixture")]
