from datetime import date, timedelta

import pytest

from app.errors import InvalidRequest
from app.limits import Limits
from app.reading.acceptance import accept
from tests.translate.bodies import BERLIN, EVERY_DAY, accepted, as_bytes, faults_of, places, shop, shop_with_shifts

LOT, STEP, MACHINE, SHIFT = "/lots/0", "/lots/0/route/0", "/machines/0", "/calendars/0/shifts/0"
DAY_SHIFT = ("09:00", "17:00")
TWO_MACHINES = [{"id": "M1"}, {"id": "M2"}]
RED_TO_BLUE = {"from_fixture": "red", "to_fixture": "blue", "time": 1}
ALL_MONDAYS = [str(date(2027, 1, 4) + timedelta(weeks=week)) for week in range(1100)]


def many_lots(count, **fields):
    request = shop(**fields)
    return request | {"lots": [request["lots"][0] | {"id": number} for number in range(count)]}


def steps(count, **fields):
    return {"route": [{"machine": "M1", "unit_time": 1, **fields}] * count}


# The request, then the code, the pointer and some words of its only fault.
REFUSALS = [
    (shop(lot={"quantity": True}), "wrong_type", f"{LOT}/quantity", 'Lot "A": quantity true'),
    (shop(lot={"quantity": "1,200"}), "wrong_type", f"{LOT}/quantity", "such as 10"),
    (shop(lot={"quantity": -1, "sublots": 2}), "out_of_range", f"{LOT}/quantity", "at least 0"),
    (shop(lot={"quantity": None}), "missing_field", f"{LOT}/quantity", "quantity is missing"),
    (shop(lot={"quantity": 10**9 + 1}), "limit_exceeded", f"{LOT}/quantity", "max_quantity"),
    (shop(lot={"quantity": 5000, "sublots": 1001}), "limit_exceeded", f"{LOT}/sublots", "1,000"),
    (shop(lot_defaults={"max_sublots": 1001}), "limit_exceeded", "/lot_defaults/max_sublots", "1,000"),
    (shop(lot_defaults={"fixture": "F"}), "unknown_field", "/lot_defaults/fixture", "of lot_defaults"),
    (shop(lot={"qty": 1}), "unknown_field", f"{LOT}/qty", 'Did you mean "quantity"'),
    (shop(remarks="none"), "unknown_field", "/remarks", "the fields here are name, metadata"),
    (shop(lot={"id": ""}), "empty", f"{LOT}/id", "Lot 1: id"),
    (shop(lot={"id": 1.5}), "wrong_type", f"{LOT}/id", "1.5"),
    (shop(lot={"id": "x" * 201}), "too_long", f"{LOT}/id", "200 characters"),
    (shop(lot={"route": []}), "empty", f"{LOT}/route", "at least one"),
    (shop(lot={"route": {"machine": "M1"}}), "wrong_type", f"{LOT}/route", "not a list"),
    (shop(lot={"route": ["M1"]}), "wrong_type", STEP, 'step 1: this is "M1"'),
    (shop(lot={"tardiness_cost": -1}), "out_of_range", f"{LOT}/tardiness_cost", "-1"),
    (shop(lot={"tardiness_cost": 1e300}), "out_of_range", f"{LOT}/tardiness_cost", "at most"),
    (shop(lot={"split_rule": "even"}), "unknown_value", f"{LOT}/split_rule", "balanced"),
    (shop(machine={"id": []}), "wrong_type", f"{MACHINE}/id", "Machine 1"),
    (shop(machines=[]), "empty", "/machines", "at least one"),
    (shop(machines=[{"id": 1}, {"id": "1"}], step={"machine": 1}), "duplicate_id", "/machines/1/id", "number 1"),
    (shop(step={"machine": "m1 "}), "unknown_machine", f"{STEP}/machine", 'Did you mean "M1"'),
    (shop(step={"unit_time": None, "setup_time": 1}), "missing_field", f"{STEP}/unit_time", "fixed_time"),
    (shop(step={"unit_time": "inf", "setup_time": 1}), "wrong_type", f"{STEP}/unit_time", '"inf"'),
    (shop(step={"transfer_time": 2}), "transfer_after_last_step", f"{STEP}/transfer_time", "last step"),
    (shop(step={"unit_time": 1e-8, "setup_time": 1}), "setup_without_run", f"{STEP}/setup_time", "no time"),
    (
        shop(step={"alternatives": [{"machine": "M2", "unit_time": 0, "setup_time": 1}]}, machines=TWO_MACHINES),
        *("setup_without_run", f"{STEP}/alternatives/0/setup_time", "alternative 1"),
    ),
    (shop(step={"alternatives": [{"machine": "M1"}]}), "duplicate_machine", f"{STEP}/alternatives/0/machine", "twice"),
    (shop(step={"alternatives": [{"machine": "M2"}]}), "unknown_machine", f"{STEP}/alternatives/0/machine", '"M2"'),
    (shop(machine={"changeovers": [RED_TO_BLUE] * 2}), "duplicate_changeover", f"{MACHINE}/changeovers/1", '"red"'),
    (shop(machine={"calendar": "works"}), "unknown_calendar", f"{MACHINE}/calendar", '"works"'),
    (shop(machine={"downtime": [{"start": 5, "end": 4}]}), "ends_before_start", f"{MACHINE}/downtime/0/end", "at 4"),
    (shop(machine={"downtime": [{"end": 5}]}), "missing_field", f"{MACHINE}/downtime/0/start", "start_at"),
    (shop(weights={"penalty": 0, "setup": 0}), "zero_weights", "/weights", "all zero"),
    (
        shop(weights={"penalty": 0, "setup": 0, "makespan": "one"}),
        "wrong_type",
        "/weights/makespan",
        "weights.makespan",
    ),
    (shop(metadata=dict.fromkeys(range(101), 0)), "too_long", "/metadata", "at most 100"),
    (shop(priority=10), "out_of_range", "/priority", "at most 9"),
    (shop(setup_needs_parts=1), "wrong_type", "/setup_needs_parts", "true or false"),
    (shop(metadata={"order": 7}), "wrong_type", "/metadata/order", "in quotes"),
    (shop(time_unit="day", step={"unit_time": 1e9}), "unknown_value", "/time_unit", "minute"),
    (shop(solver={"threads": 65}), "out_of_range", "/solver/threads", "solver.threads 65"),
    (shop(solver={"seed": 2**64}), "out_of_range", "/solver/seed", "at most"),
    (shop(solver={"time_limit_seconds": 0}), "out_of_range", "/solver/time_limit_seconds", "more than 0"),
    (shop(solver={"time_limit_seconds": 3601}), "limit_exceeded", "/solver/time_limit_seconds", "3,600"),
    (shop(solver={"ga2": {"mutation_rate": 2}}), "out_of_range", "/solver/ga2/mutation_rate", "at most 1"),
    # Clock time
    (shop(lot={"due": 1, "due_at": "2027-01-05"}, **BERLIN), "conflicting_fields", f"{LOT}/due_at", "both"),
    (shop(lot={"release": 0, "release_at": "2027-01-05"}, **BERLIN), "conflicting_fields", f"{LOT}/release_at", "both"),
    (shop(lot={"due": "2027-01-05"}, **BERLIN), "wrong_type", f"{LOT}/due", "due_at"),
    (shop(lot={"due_at": "2027-01-05"}), "start_at_required", "/start_at", '"2027-01-05"'),
    (shop(lot={"due_at": "2027-01-05"}, start_at="soon"), "invalid_timestamp", "/start_at", "ISO 8601"),
    (shop(lot={"due_at": "03/04/2027"}, **BERLIN), "invalid_timestamp", f"{LOT}/due_at", "day first or month first"),
    (shop(lot={"due_at": "2027-02-29"}, **BERLIN), "invalid_timestamp", f"{LOT}/due_at", "does not exist"),
    (shop(lot={"due_at": "1798761600"}, **BERLIN), "invalid_timestamp", f"{LOT}/due_at", "ISO 8601"),
    (shop(lot={"due_at": "2027-03-28T02:30"}, **BERLIN), "skipped_time", f"{LOT}/due_at", "never occurs"),
    (shop(lot={"due_at": "2027-10-31 02:30"}, **BERLIN), "repeated_time", f"{LOT}/due_at", "02:30:00+02:00"),
    (shop(start_at="2027-03-28T02:30", time_zone="Europe/Berlin"), "skipped_time", "/start_at", "Berlin"),
    (shop(start_at="0001-01-01", lot={"due_at": "2027-01-05"}), "out_of_range", "/start_at", "1970"),
    (shop(start_at="2027-01-04T00:00Z", lot={"due_at": "2027-01-05"}), "time_zone_required", "/time_zone", "offset"),
    (shop_with_shifts(DAY_SHIFT, time_zone=None), "time_zone_required", "/time_zone", "calendars"),
    (shop_with_shifts(DAY_SHIFT, start_at=None), "start_at_required", "/start_at", "calendars"),
    (shop_with_shifts(DAY_SHIFT, time_zone="Chicago"), "unknown_time_zone", "/time_zone", "America/Chicago"),
    (shop(time_zone="../UTC"), "unknown_time_zone", "/time_zone", "IANA"),
    (shop_with_shifts(), "empty", "/calendars/0/shifts", 'Calendar "works"'),
    (shop_with_shifts(DAY_SHIFT, days=[]), "empty", f"{SHIFT}/days", "shift 1"),
    (shop_with_shifts(DAY_SHIFT, days=["mon", 2]), "unknown_value", f"{SHIFT}/days/1", "days 2"),
    (shop_with_shifts(("9", "17:00")), "invalid_time_of_day", f"{SHIFT}/start", '"9"'),
    (shop_with_shifts(("09:00", "24:01")), "invalid_time_of_day", f"{SHIFT}/end", "24:00"),
    (shop_with_shifts(("24:00", "00:00")), "empty_shift", f"{SHIFT}/end", "no time"),
    (shop_with_shifts(DAY_SHIFT, holidays=["2027-01-05T09:00"]), "invalid_date", "/calendars/0/holidays/0", "alone"),
    # The horizon, and memory
    (shop(lot={"due": -1e308}), "beyond_horizon", f"{LOT}/due", "100,000,000 hours"),
    (shop(lot={"due_at": "9999-12-31"}, **BERLIN), "beyond_horizon", f"{LOT}/due_at", "20 years"),
    (shop(lot={"release": 200_000}, **BERLIN), "beyond_horizon", f"{LOT}/release", "20 years"),
    (shop(machine={"setup_time": 1e308}), "beyond_horizon", f"{MACHINE}/setup_time", "max_horizon_hours"),
    (shop(lot={"quantity": 10**9}), "beyond_horizon", f"{STEP}/unit_time", "1,000,000,000 units"),
    (shop(lot=steps(2, unit_time=6e7)), "beyond_horizon", LOT, "even alone"),
    (many_lots(2, step={"unit_time": 6e7}), "beyond_horizon", MACHINE, 'Machine "M1"'),
    (many_lots(20, machine={"setup_time": 9e7}), "beyond_horizon", "/lots", "could take"),
    (shop_with_shifts(("09:00", "09:01"), days=["mon"], lot={"quantity": 20}), "beyond_horizon", LOT, "20 years"),
    (shop_with_shifts(("09:00", "09:01"), days=["mon"], lot={"quantity": 9999}), "beyond_horizon", "/lots", "20 years"),
    (shop_with_shifts(DAY_SHIFT, days=["mon"], holidays=ALL_MONDAYS), "beyond_horizon", LOT, "are open"),
    (shop(lot=steps(501)), "limit_exceeded", f"{LOT}/route", "max_route_steps"),
    (many_lots(10_001), "limit_exceeded", "/lots", "max_lots"),
    (many_lots(401, lot=steps(500)), "limit_exceeded", "/lots", "max_steps"),
    (shop(machines=[{}] * 2001), "limit_exceeded", "/machines", "max_machines"),
    (many_lots(2, lot=steps(251) | {"quantity": 1000, "sublots": 1000}), "limit_exceeded", f"{LOT}/sublots", "502,000"),
    (
        many_lots(20, lot={"quantity": 30}, solver={"algorithm": "ga", "ga2": {"population": 10**6}}),
        *("limit_exceeded", "/solver/ga2/population", "max_ga_bytes"),
    ),
]


@pytest.mark.parametrize(("request_", "code", "pointer", "words"), REFUSALS, ids=[f"{r[1]} {r[2]}" for r in REFUSALS])
def test_one_slip_is_one_fault(request_, code, pointer, words):
    faults = faults_of(request_)
    assert places(faults) == [(code, pointer)]
    assert words in faults[0].detail


@pytest.mark.parametrize(
    "request_",
    [
        shop(step={"transfer_time": 0}),
        shop(step={"unit_time": 0, "setup_time": 0}, machine={"setup_time": 1}),
        shop(step={"unit_time": 1e-8, "setup_time": 1}, lot={"quantity": 100}),
        shop(machine={"downtime": [{"start": 5, "end": 5}, {"start": -9, "end": -3}]}),
        shop(machine={"downtime": [{"start_at": "2027-01-05", "end_at": "2027-01-05"}]}, **BERLIN),
        shop(lot={"due_at": "2027-10-31T02:30+01:00", "release_at": "2020-01-01"}, **BERLIN),
        shop(lot={"quantity": 3, "sublots": 3, "max_sublots": 1, "min_sublot_size": 9}),
        shop(lot={"quantity": 10**9, "max_sublots": 1000}, step={"unit_time": 0.09}),
        shop(start_at="2027-01-04T00:00Z", lot={"due_at": "2027-01-05T00:00-05:00"}),
        shop_with_shifts(DAY_SHIFT, days=EVERY_DAY, lot={"quantity": 19 * 365 * 8}),
        many_lots(20, lot={"quantity": 30}, solver={"ga2": {"population": 10**6}}),
    ],
)
def test_what_is_close_to_a_fault_is_accepted(request_):
    assert accepted(request_).document


def test_faults_of_shape_and_of_reference_come_together():
    request = many_lots(3, machine={"hourly_cost": "high", "calendar": "nights"}, webhook_url="http://erp.test/")
    request["lots"][0] |= {"quantity": 2.5, "route": [{"machine": "M9", "unit_time": -1}]}
    request["lots"][1] |= {"id": 0, "colour": "red", "sublots": 2, "due_at": "2027-01-05"}
    request["lots"][2] = "C"
    with pytest.raises(InvalidRequest) as refusal:
        accept(as_bytes(request), Limits(), lambda url: f"{url} is not allowed.")
    assert {fault.pointer for fault in refusal.value.faults} == {
        *("/machines/0/hourly_cost", "/machines/0/calendar", "/webhook_url", "/start_at", "/lots/2"),
        *("/lots/0/quantity", "/lots/0/route/0/machine", "/lots/0/route/0/unit_time"),
        *("/lots/1/id", "/lots/1/colour", "/lots/1/sublots"),
    }


def test_too_many_shifts_for_the_length_of_the_plan():
    request = shop_with_shifts(DAY_SHIFT, lot={"quantity": 8 * 200})
    assert accepted(request, max_closed_spans=210)
    assert places(faults_of(request, max_closed_spans=190)) == [("limit_exceeded", "/calendars")]
    waiting = shop_with_shifts(DAY_SHIFT, lot={"due_at": "2028-01-04", "earliness_cost": 1})
    assert places(faults_of(waiting, max_closed_spans=190)) == [("limit_exceeded", "/calendars")]
