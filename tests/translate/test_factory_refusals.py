"""Refusals under a factory's rules, and of progress and pins."""

import pytest

from tests.translate.bodies import BERLIN, WEEKDAYS, accepted, faults_of, places, shop, shop_with_shifts

LOT, STEP, MACHINE = "/lots/0", "/lots/0/route/0", "/machines/0"
DAY_SHIFT = ("09:00", "17:00")
TWINS = [{"id": "M1", "group": "mills"}, {"id": "M2", "group": "mills"}]
SETTER = [{"id": "setter"}]
GA = {"algorithm": "ga"}
FOR_GOOD = {"downtime": [{"start": 5}]}


def lot(name, *steps, quantity=2, **fields):
    route = [{"machine": "M1", "unit_time": 1} | step for step in steps or [{}]]
    return {"id": name, "quantity": quantity, "route": route, **fields}


def lots(*given, **fields):
    return {"machines": TWINS, "lots": list(given), **fields}


def takes(source, per_unit=None):
    return {"after": [{"lot": source, "per_unit": per_unit}]}


def needs(*entries, **fields):
    return shop(step={"needs": [{"resource": "setter"} | entry for entry in entries]}, resources=SETTER, **fields)


def night_setter(during, **fields):
    request = shop_with_shifts(DAY_SHIFT, step={"needs": [{"resource": "setter", "during": during}]}, **fields)
    request["calendars"].append({"id": "nights", "shifts": [{"days": WEEKDAYS, "start": "22:00", "end": "06:00"}]})
    return request | {"resources": [{"id": "setter", "calendar": "nights"}]}


def unbroken(hours, **fields):
    return shop_with_shifts(DAY_SHIFT, step={"unit_time": hours, "may_pause": False}, **fields)


def running(*entries, **step):
    return {"running": [{"quantity": 1} | entry for entry in entries or [{}]], **step}


def pinned(start, **fields):
    return shop(step={"pin": {"start": start}}, **fields)


# The request, then the code, the pointer and some words of its only fault.
REFUSALS = [
    (shop(machines=TWINS, step={"machine": "mils"}), "unknown_machine", f"{STEP}/machine", 'Did you mean "mills"'),
    (shop(machines=[{"id": "M1"}, {"id": "M2", "group": "M1"}]), "duplicate_id", "/machines/1/group", "machine's id"),
    (shop(machine={"group": []}, step={"machine": "mills"}), "wrong_type", f"{MACHINE}/group", "not text"),
    (shop(machine={"changeovers": [{"time": 1}]}), "missing_field", f"{MACHINE}/changeovers/0/to_fixture", "neither"),
    (
        shop(machine={"changeovers": [{"to_fixture": "F", "time": 1}] * 2}),
        *("duplicate_changeover", f"{MACHINE}/changeovers/1", "from any fixture"),
    ),
    (shop(machine={"overtime": [{"start": 5, "end": 4}]}), "ends_before_start", f"{MACHINE}/overtime/0/end", "at 4"),
    (shop(resources=SETTER * 2), "duplicate_id", "/resources/1/id", 'Resource "setter"'),
    (shop(resources=[{"id": "R", "calendar": "days"}]), "unknown_calendar", "/resources/0/calendar", '"days"'),
    (shop(resources=[{"id": "R", "capacity": 0}]), "out_of_range", "/resources/0/capacity", "more than 0"),
    (shop(resources=[{}] * 2001), "limit_exceeded", "/resources", "max_machines"),
    (shop(fixtures=[{"id": "F", "copies": 0}]), "out_of_range", "/fixtures/0/copies", "at least 1"),
    (shop(fixtures=[{"id": "F", "copies": 1}] * 2), "duplicate_id", "/fixtures/1/id", 'Fixture "F"'),
    (shop(machine={"needs": [{"resource": "R"}]}), "unknown_resource", f"{MACHINE}/needs/0/resource", '"R"'),
    (needs({"amount": 1.5}), "amount_above_capacity", f"{STEP}/needs/0/amount", "1.5"),
    (needs({"during": "run"}, {}), "duplicate_need", f"{STEP}/needs/1/resource", "twice"),
    (needs({"during": "always"}, {"during": "run"}), "unknown_value", f"{STEP}/needs/0/during", "both"),
    # Splits
    (shop(lot={"quantity": 9, "sublot_sizes": [4, 4]}), "no_allowed_split", f"{LOT}/sublot_sizes", "add up to 8"),
    (shop(lot={"quantity": 9, "sublot_sizes": [9, 0]}), "out_of_range", f"{LOT}/sublot_sizes/1", "at least 1"),
    (shop(lot={"quantity": 2, "sublot_sizes": [2], "sublots": 2}), "conflicting_fields", f"{LOT}/sublots", "1 sub"),
    (lots(lot("A", {"done": 1}, sublot_sizes=[2])), "conflicting_fields", f"{LOT}/sublot_sizes", "under way"),
    (shop(lot={"quantity": 11, "sublots": 3, "max_sublot_size": 4}), "no_allowed_split", f"{LOT}/sublots", "of 5"),
    (shop(lot={"quantity": 25, "sublots": 4, "container_size": 10}), "no_allowed_split", f"{LOT}/sublots", "3 cont"),
    (
        shop(lot={"quantity": 25, "max_sublot_size": 8}, lot_defaults={"container_size": 10}),
        *("no_allowed_split", f"{LOT}/max_sublot_size", "container of 10"),
    ),
    (shop(lot={"quantity": 5000, "max_sublot_size": 2}), "limit_exceeded", f"{LOT}/max_sublot_size", "2,500"),
    (shop(lot={"quantity": 1999, "max_sublot_size": 2}), "limit_exceeded", f"{LOT}/max_sublot_size", "1,998"),
    # Supplies
    (lots(lot("A", takes("Z"))), "unknown_lot", f"{STEP}/after/0/lot", '"Z"'),
    (lots(lot("A", takes("A", 1))), "circular_dependency", f"{STEP}/after/0/lot", 'lot "A" waits for "A"'),
    (
        lots(lot("A", takes("C")), lot("B", takes("A")), lot("C", {}, takes("B")), lot("D", takes("C"))),
        *("circular_dependency", "/lots/2/route/1/after/0/lot", '"C" waits for "B", which waits for "A", which'),
    ),
    (
        lots(lot("A", in_stock=1), lot("B", takes("A", 1)), lot("C", takes("A", 0.75)), lot("D", takes("A"))),
        *("not_enough_supply", "/lots/2/route/0/after/0/per_unit", "need 3.5 units"),
    ),
    # Calendars
    (night_setter("run"), "never_fits", STEP, '"M1" and resource "setter" are never open together for its run'),
    (night_setter("setup", machine={"setup_time": 1}), "never_fits", STEP, "together for its setup"),
    (unbroken(3, lot={"quantity": 5, "max_sublots": 2}), "never_fits", STEP, "9 hours may not pause"),
    (unbroken(3, lot={"quantity": 4, "sublot_sizes": [1, 3]}), "never_fits", STEP, "at most 8 hours"),
    (shop(machine={"downtime": [{"start": 0}]}), "never_fits", STEP, "never open"),
    (shop(machine=FOR_GOOD, lot={"release": 4.5}), "never_fits", STEP, "only 0.5 hours more"),
    (shop(machine=FOR_GOOD, step=running({"remaining_time": 6})), "never_fits", STEP, "takes 6 hours"),
    (
        lots(lot("A", {"machine": "M2", "unit_time": 5}, {}), machines=[TWINS[0] | FOR_GOOD, TWINS[1]]),
        *("never_fits", "/lots/0/route/1", "closes for good"),
    ),
    (lots(*map(lot, "ABC"), machines=[TWINS[0] | FOR_GOOD]), "never_fits", "/lots/2/route/0", "and the others"),
    # Progress
    (lots(lot("A", {}, {"done": 3})), "more_than_quantity", "/lots/0/route/1/done", "3 units"),
    (lots(lot("A", running(), {"done": 2})), "more_than_quantity", f"{STEP}/done", "1 are running"),
    (lots(lot("A", running({}, {}))), "machine_busy", f"{STEP}/running/1", '"M1"'),
    (lots(lot("A", running(machine="mills"))), "missing_field", f"{STEP}/running/0/machine", "is a group"),
    (lots(lot("A", running({"machine": "M2"}))), "machine_not_in_step", f"{STEP}/running/0/machine", 'such as "M1"'),
    (
        lots(lot("A", running({}, {"machine": "M2"}, alternatives=[{"machine": "M2"}]), fixture="F"))
        | {"fixtures": [{"id": "F", "copies": 1}]},
        *("not_enough_copies", f"{STEP}/running/1", '"F"'),
    ),
    # Pins
    (lots(lot("A", {"pin": {"machine": "M9"}})), "unknown_machine", f"{STEP}/pin/machine", '"M9"'),
    (lots(lot("A", {"pin": {"machine": "mills"}})), "machine_not_in_step", f"{STEP}/pin/machine", "is a group"),
    (shop(step={"pin": {"start_at": "2027-01-05"}}), "start_at_required", "/start_at", "2027-01-05"),
    (pinned(-1), "pin_cannot_hold", f"{STEP}/pin/start", "the plan begins"),
    (pinned(2, lot={"release": 3}), "pin_cannot_hold", f"{STEP}/pin/start", "released at hour 3"),
    (pinned(1, machine={"setup_time": 2}), "pin_cannot_hold", f"{STEP}/pin/start", "before hour 2"),
    (pinned(6, machine=FOR_GOOD), "pin_cannot_hold", f"{STEP}/pin/start", "closes for good"),
    (lots(lot("A", {}, {"pin": {"start": 0.5}})), "pin_cannot_hold", "/lots/0/route/1/pin/start", "before hour 1"),
    (
        shop_with_shifts(DAY_SHIFT, step={"pin": {"start_at": "2027-01-04T17:00"}}),
        *("pin_cannot_hold", f"{STEP}/pin/start_at", "is closed then"),
    ),
    (
        shop_with_shifts(DAY_SHIFT, step={"pin": {"start": 16.5}, "may_pause": False}),
        *("pin_cannot_hold", f"{STEP}/pin/start", "may not pause"),
    ),
    (
        shop(machines=[TWINS[0] | {"downtime": [{"start": 0}]}, TWINS[1]])
        | {"lots": [lot("A", {"machine": "mills", "pin": {"machine": "M1"}})]},
        *("pin_cannot_hold", f"{STEP}/pin/machine", "never open"),
    ),
    (
        lots(lot("A", {"pin": {"start": 2}}), lot("B", running({"remaining_time": 3}))),
        *("pin_cannot_hold", f"{STEP}/pin/start", "running sub-lot until hour 3"),
    ),
    # The genetic algorithm
    (shop(lot={"split_rule": "free"}, solver=GA), "unsupported_by_ga", f"{LOT}/split_rule", "free sizes"),
    (
        lots(lot("A"), lot("B"), lot_defaults={"back_to_back": True}, solver=GA),
        *("unsupported_by_ga", "/lot_defaults/back_to_back", '"auto"'),
    ),
    (pinned(1, solver=GA), "unsupported_by_ga", f"{STEP}/pin/start", "pinned start"),
    (shop(previous={"job_id": "j"}, solver=GA), "unsupported_by_ga", "/previous", "previous plan"),
]


@pytest.mark.parametrize(("request_", "code", "pointer", "words"), REFUSALS, ids=[f"{r[1]} {r[2]}" for r in REFUSALS])
def test_one_slip_is_one_fault(request_, code, pointer, words):
    faults = faults_of(request_)
    assert places(faults) == [(code, pointer)]
    assert words in faults[0].detail


@pytest.mark.parametrize(
    "request_",
    [
        needs({"during": "run", "amount": 0.5}, {"during": "setup"}),
        night_setter("setup"),
        night_setter("setup", machine={"setup_time": 1, "initial_fixture": "F"}, lot={"fixture": "F"}),
        night_setter("run", machine={"overtime": [{"start_at": "2029-01-08T22:00", "end_at": "2029-01-08T23:00"}]}),
        unbroken(4, lot={"quantity": 4, "max_sublots": 2}),
        unbroken(9, machine={"overtime": [{"start_at": "2030-06-01", "end_at": "2030-06-01"}]}),
        shop(calendars=[{"id": "C", "overtime": [{"start": 3, "end": 4}]}], machine={"calendar": "C"}, **BERLIN),
        shop(lot={"quantity": 12, "sublots": 3, "max_sublot_size": 4}),
        shop(lot={"quantity": 8, "max_sublot_size": 8, "container_size": 10}),
        shop(lot={"quantity": 9, "sublot_sizes": [1, 8], "max_sublot_size": 2, "split_rule": "free"}, solver=GA),
        shop(lot={"quantity": 12, "sublots": 3, "max_sublot_size": 4}, step={"done": 1}),
        shop(machine={"unlimited": True}, lot={"quantity": 2}, step=running({}, {})),
        shop(machine={"downtime": [{"start": 0}]}, step={"done": 1, "pin": {"start": -4}}),
        shop(machine=FOR_GOOD, step=running({"remaining_time": 5}, unit_time=9)),
        lots(lot("A", quantity=3), lot("B", takes("A", 0.1), quantity=30)),
        lots(lot("A", quantity=0, in_stock=2), lot("B", takes("A", 1))),
        lots(lot("A"), lot("B", takes("A", 5) | {"done": 2}, {})),
        lots(lot("A", {"done": 1}, {"pin": {"start": 0}}, release=9)),
        pinned(2, machine={"setup_time": 2}),
        lots(lot("A", {"machine": "mills", "pin": {"start": 2}}), lot("B", running({"remaining_time": 3}))),
        lots(lot("A", {"machine": "mills", "pin": {"machine": "M2"}}), solver=GA),
    ],
)
def test_what_is_close_to_a_fault_is_accepted(request_):
    assert accepted(request_).document


def test_each_circle_is_named_once():
    ring = [lot(f"R{number}", takes(f"R{(number + 1) % 3000}")) for number in range(3000)]
    faults = faults_of(lots(lot("A", takes("B")), lot("B", takes("A")), *ring))
    assert {fault.pointer for fault in faults} == {f"/lots/{index}/route/0/after/0/lot" for index in (1, 3001)}
    assert all(len(fault.detail) < 300 for fault in faults)


def test_groups_count_as_their_members():
    request = lots(lot("A", {"machine": "mills"}, {"machine": "mills"}))
    assert accepted(request, max_options=4)
    assert places(faults_of(request, max_options=3)) == [("limit_exceeded", "/lots")]
