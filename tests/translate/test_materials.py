"""Materials in a request: what they become, what is refused, and what is warned of."""

import pytest

from solver import HOUR, Material, Receipt, Use
from tests.translate.bodies import BERLIN, accepted, faults_of, places, shop_with_shifts, translated
from tests.translate.test_factory_refusals import GA, STEP, lot, lots, running, takes

DAY_SHIFT = ("09:00", "17:00")


def uses(*names, per_unit=1):
    return {"uses": [{"material": name, "per_unit": per_unit} for name in names]}


def stocked(*given, bar=(), **fields):
    """By default, one lot of 2 units that uses the 2 bars on hand."""
    materials = [{"id": "bar", "on_hand": 2, **dict(bar)}, {"id": "hub"}]
    return lots(*given or [lot("A", uses("bar"))], **{"materials": materials, "weights": {"makespan": 1}} | fields)


def receipt(**fields):
    return {"receipts": [{"quantity": 1, **fields}]}


RECEIPT = "/materials/0/receipts/0"

# The request, then the code, the pointer and some words of its only fault.
REFUSALS = [
    (stocked(materials=[{"id": "bar"}] * 2), "duplicate_id", "/materials/1/id", 'Material "bar"'),
    (stocked(materials=[{"on_hand": 2}]), "missing_field", "/materials/0/id", "missing"),
    (stocked(bar={"on_hand": -1}), "out_of_range", "/materials/0/on_hand", "at least 0"),
    (stocked(bar={"lead_time": 1e9}), "beyond_horizon", "/materials/0/lead_time", "time_unit"),
    (stocked(bar=receipt()), "missing_field", f"{RECEIPT}/arrival", 'Material "bar", receipt 1: neither'),
    (stocked(bar=receipt(arrival="2027-01-05")), "wrong_type", f"{RECEIPT}/arrival", "put a date in arrival_at"),
    (stocked(bar=receipt(arrival_at="2027-01-05")), "start_at_required", "/start_at", "arrival_at"),
    (
        stocked(bar=receipt(arrival=1, arrival_at="2027-01-05"), **BERLIN),
        *("conflicting_fields", f"{RECEIPT}/arrival_at", "both"),
    ),
    (stocked(lot("A", uses("bars"))), "unknown_material", f"{STEP}/uses/0/material", 'Did you mean "bar"'),
    (lots(lot("A", uses("bar"))), "unknown_material", f"{STEP}/uses/0/material", "not in materials"),
    (stocked(lot("A", makes="hubs")), "unknown_material", "/lots/0/makes", 'Did you mean "hub"'),
    (stocked(lot("A", uses("bar", per_unit=0))), "out_of_range", f"{STEP}/uses/0/per_unit", "more than 0"),
    (
        stocked(lot("A", uses("bar", "hub"), makes="hub")),
        *("circular_dependency", f"{STEP}/uses/1/material", 'lot "A" waits for material "hub" from "A"'),
    ),
    (
        stocked(lot("A", uses("bar"), makes="hub"), lot("B", {}, uses("hub"), makes="bar")),
        *("circular_dependency", "/lots/1/route/1/uses/0/material", 'material "bar" from "B"'),
    ),
    (
        stocked(lot("A", takes("B"), makes="hub"), lot("B", uses("hub"))),
        *("circular_dependency", "/lots/1/route/0/uses/0/material", 'which waits for "B"'),
    ),
    (stocked(lot("A", makes="hub"), lot("B", takes("A", 9))), "conflicting_fields", "/lots/0/makes", "count twice"),
    (
        stocked(lot("A", uses("bar") | {"pin": {"start": 4}}), bar={"on_hand": 0, "lead_time": 5}),
        *("pin_cannot_hold", f"{STEP}/pin/start", "materials are not ready before hour 5"),
    ),
    (
        stocked(lot("A", uses("hub")), machines=[{"id": "M1", "downtime": [{"start": 100}]}]),
        *("never_fits", STEP, '"hub", which the lot uses, is short until hour 720'),
    ),
    (
        stocked(lot("A", uses("hub")), lot("B", {"machine": "M2"}, makes="hub"))
        | {"machines": [{"id": "M1"}, {"id": "M2", "downtime": [{"start": 1}]}]},
        *("never_fits", "/lots/1/route/0", "closes for good"),
    ),
    (stocked(solver=GA), "unsupported_by_ga", "/materials", "plan materials"),
]


@pytest.mark.parametrize(("request_", "code", "pointer", "words"), REFUSALS)
def test_one_slip_is_one_fault(request_, code, pointer, words):
    faults = faults_of(request_)
    assert places(faults) == [(code, pointer)]
    assert words in faults[0].detail


@pytest.mark.parametrize(
    "request_",
    [
        stocked(),
        stocked(lot("A", uses("bar", per_unit=0.1), quantity=3), bar={"on_hand": 0.3}),
        stocked(lot("A", uses("bar") | {"done": 2, "scrapped": 1} | running({}), quantity=6)),
        stocked(lot("A", uses("bar"), makes="hub"), lot("B", uses("hub") | takes("A"))),
        stocked(bar={"on_hand": 1} | receipt(arrival=-5)),
    ],
)
def test_enough_is_accepted_without_a_warning(request_):
    assert accepted(request_).warnings == []


@pytest.mark.parametrize(
    ("request_", "code", "pointer", "words"),
    [
        (
            stocked(bar={"on_hand": 0.5}),
            "material_short",
            "/materials/0",
            "missing 1.5 are taken to arrive at hour 720",
        ),
        (stocked(bar={"on_hand": 0, "lead_time": "PT36H"}), "material_short", "/materials/0", "hour 36, by its"),
        (
            stocked(lot("A", {"done": 1}, makes="hub"), lot("B", uses("hub")), lot("C", uses("hub") | {"done": 2}, {})),
            *("material_short", "/materials/1", 'uses 2, for lot "B", but only 1'),
        ),
        (
            stocked(lot("A", uses("bar"), due=6), bar={"on_hand": 1} | receipt(arrival=5.5)),
            *("cannot_be_on_time", "/lots/0/due", "before hour 6.5"),
        ),
        (stocked(lot("A")), "unused_materials", "/materials", "No step uses"),
        (stocked(lot("A", uses("bar"), makes="hub", in_stock=3)), "unused_in_stock", "/lots/0/in_stock", "on_hand"),
        (stocked(lot("A", uses("bar", "bar"), quantity=1)), "material_used_twice", f"{STEP}/uses/1/material", "sum"),
    ],
)
def test_one_doubt_is_one_warning(request_, code, pointer, words):
    warnings = accepted(request_).warnings
    assert places(warnings) == [(code, pointer)]
    assert words in warnings[0].detail


@pytest.mark.parametrize(
    ("limit", "pointer"), [("max_materials", "/materials"), ("max_receipts", "/materials"), ("max_uses", "/lots")]
)
def test_a_limit_is_named(limit, pointer):
    request = stocked(lot("A", uses("bar"), uses("hub")), bar={"receipts": [{"quantity": 1, "arrival": 1}] * 2})
    assert accepted(request, **{limit: 2}).document
    [fault] = faults_of(request, **{limit: 1})
    assert (fault.code, fault.pointer) == ("limit_exceeded", pointer) and f"({limit})" in fault.detail


def test_each_use_counts_for_every_sublot_that_there_may_be():
    request = stocked(lot("A", uses("bar")), lot("B", uses("bar", "hub"), uses("hub"), quantity=9, max_sublots=4))
    assert accepted(request, max_takes=14).document
    [fault] = faults_of(request, max_takes=13)
    assert (fault.code, fault.pointer) == ("limit_exceeded", "/lots/1") and "12 of the 14" in fault.detail


def test_receipts_come_in_order_and_uses_of_one_material_add_up():
    dates = ("2027-01-05", "2026-12-01")
    bar = {"receipts": [{"quantity": number, "arrival_at": date} for number, date in enumerate(dates, 1)]}
    problem = translated(stocked(lot("A", uses("bar", "bar"), makes="hub"), bar=bar, **BERLIN)).problem
    assert problem.materials[0] == Material(2, (Receipt(2, 0), Receipt(1, 24 * HOUR)), 30 * 24 * HOUR)
    assert (problem.lots[0].route[0].uses, problem.lots[0].makes) == ((Use(0, 2),), 1)


@pytest.mark.parametrize(
    ("bar", "waits"),
    [({"lead_time": 9000}, True), (receipt(arrival=9000), True), (receipt(arrival=9000) | {"on_hand": 1}, False)],
)
def test_the_calendars_first_reach_past_the_last_delivery_that_is_needed(bar, waits):
    request = shop_with_shifts(DAY_SHIFT, step=uses("bar"), materials=[{"id": "bar"} | bar])
    assert (translated(request).problem.calendars_end > 9000 * HOUR) == waits


def test_a_circle_is_found_among_many_makers_and_takers_of_one_material():
    makers = [lot(f"M{number}", uses("bar"), makes="hub") for number in range(1000)]
    takers = [lot(f"T{number}", uses("hub")) for number in range(1000)]
    faults = faults_of(stocked(*makers, *takers, lot("X", uses("hub"), makes="bar")))
    assert places(faults) == [("circular_dependency", "/lots/2000/route/0/uses/0/material")]


def test_a_reference_finds_its_material_however_unicode_encodes_it():
    request = stocked(lot("A", makes="o\u0308l"), lot("B", uses("o\u0308l")), materials=[{"id": "\u00f6l"}])
    assert accepted(request).warnings == []
