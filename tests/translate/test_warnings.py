import pytest

from tests.translate.bodies import BERLIN, accepted, places, shop, shop_with_shifts

MACHINES = [{"id": "M1"}, {"id": "M2"}]
TWO_STEPS = [{"machine": "M1", "unit_time": 1, "transfer_time": 2}, {"machine": "M2", "unit_time": 1}]


@pytest.mark.parametrize(
    ("request_", "earliest"),
    [
        (shop(lot={"quantity": 5, "release": 3}), 8),
        (shop(machine={"setup_time": 2}, lot={"release": 3}), 4),
        (shop(machine={"setup_time": 2}, lot={"release": 3}, setup_needs_parts=True), 6),
        (shop(machine={"setup_time": 2, "initial_fixture": "F"}, lot={"fixture": "F"}), 1),
        (shop(machine={"downtime": [{"start": 0, "end": 7}]}), 8),
        (shop(machines=MACHINES, lot={"quantity": 10, "route": TWO_STEPS}), 13),
        (shop(machines=MACHINES, lot={"quantity": 10, "route": TWO_STEPS, "sublots": 1}), 22),
        (shop(machines=MACHINES, lot={"quantity": 10}, step={"alternatives": [{"machine": "M2"}]}), 5),
        (shop(lot={"quantity": 10, "sublots": 2}, step={"fixed_time": 3}), 16),
        (shop_with_shifts(("09:00", "17:00"), lot={"quantity": 20}), 61),
    ],
)
def test_a_lot_is_warned_of_only_if_it_cannot_be_on_time(request_, earliest):
    def warnings(due):
        return places(accepted(request_ | {"lots": [request_["lots"][0] | {"due": due}]}).warnings)

    assert warnings(earliest) == []
    assert warnings(earliest - 0.01) == [("cannot_be_on_time", "/lots/0/due")]


def test_the_warning_names_the_lot_and_both_instants():
    [warning] = accepted(shop_with_shifts(("09:00", "17:00"), lot={"quantity": 12, "due_at": "2027-01-04"})).warnings
    assert warning.pointer == "/lots/0/due_at"
    assert warning.detail.startswith('Lot "A": it is due on 2027-01-04, but')
    assert "before 2027-01-05 13:00." in warning.detail
    [warning] = accepted(shop(step={"unit_time": 1.01}, lot={"due": 1}, **BERLIN)).warnings
    assert (
        "due at 2027-01-04 01:00, but even in an empty shop it cannot end before 2027-01-04 01:00:36." in warning.detail
    )


def two_lots(first, second, **machine):
    request = shop(machine={"hourly_cost": 10, "setup_time": 1} | machine)
    return request | {"lots": [request["lots"][0] | first, request["lots"][0] | {"id": "B"} | second]}


@pytest.mark.parametrize(
    ("request_", "is_constant"),
    [
        (shop(), True),
        (shop(lot={"due": 9}), False),
        (shop(lot={"due": 9, "tardiness_cost": 0}), True),
        (shop(lot={"due": 9}, weights={"penalty": 0}), True),
        (shop(weights={"makespan": 1}), False),
        (shop(machines=MACHINES, lot={"quantity": 2, "route": TWO_STEPS, "transfer_cost": 1}), False),
        (shop(machines=MACHINES, lot={"quantity": 2, "route": TWO_STEPS, "transfer_cost": 1, "sublots": 2}), True),
        (two_lots({"fixture": "F", "quantity": 9}, {"fixture": "F"}), True),
        (two_lots({}, {}), True),
        (two_lots({"quantity": 2}, {}), False),
        (two_lots({"quantity": 2}, {}, hourly_cost=0), True),
        (two_lots({"fixture": "F"}, {}, initial_fixture="F"), False),
    ],
)
def test_an_objective_that_no_schedule_changes(request_, is_constant):
    assert places(accepted(request_).warnings) == [("constant_objective", "/weights")] * is_constant


def test_a_changeover_from_a_fixture_to_itself():
    changeovers = [{"from_fixture": name, "to_fixture": name, "time": time} for name, time in (("F", 0), ("G", 2))]
    warnings = accepted(shop(machine={"changeovers": changeovers}, lot={"due": 9})).warnings
    assert places(warnings) == [("changeover_to_itself", "/machines/0/changeovers/1")]


def test_the_list_of_warnings_has_an_end():
    request = shop(lot={"due": -1})
    warnings = accepted(request | {"lots": [request["lots"][0] | {"id": number} for number in range(150)]}).warnings
    assert (len(warnings), warnings[-1].code) == (101, "more_warnings")
    assert "another 50" in warnings[-1].detail


def due(**fields):
    return shop(**fields | {"lot": {"due": 99} | fields.get("lot", {})})


def route(*steps, **lot):
    steps = [{"machine": "M1", "unit_time": 1} | step for step in steps]
    return due(machines=MACHINES, lot={"quantity": 4, "route": steps} | lot)


def with_rival(request):
    return request | {"lots": [*request["lots"], shop()["lots"][0] | {"id": "B"}]}


def changeover(old, new, **machine):
    changeovers = [{"from_fixture": old, "to_fixture": new, "time": 1}]
    return due(machine={"changeovers": changeovers} | machine, lot={"fixture": "F"})


def due_at(text):
    return shop(lot={"due_at": text}, **BERLIN)


STEP, SETUP, ELSEWHERE = "/lots/0/route/0", {"setup_time": 1}, {"machine": "M2"}
SLIPS = [
    (route(SETUP | {"alternatives": [ELSEWHERE]}), "alternative_without_setup", f"{STEP}/alternatives/0"),
    (route(SETUP, ELSEWHERE, SETUP), "setup_never_applies", "/lots/0/route/2/setup_time"),
    (with_rival(route(SETUP, SETUP)), "setup_never_applies", "/lots/0/route/1/setup_time"),
    (due(machine={"unlimited": True}, step=SETUP), "setup_never_applies", f"{STEP}/setup_time"),
    (due(machine={"unlimited": True} | SETUP), "setup_never_applies", "/machines/0/setup_time"),
    (
        changeover(None, "F") | {"lots": route(SETUP, fixture="F")["lots"]},
        *("setup_never_applies", f"{STEP}/setup_time"),
    ),
    (shop_with_shifts(("09:00", "17:00")) | due(), "unused_calendar", "/calendars/0"),
    (due(resources=[{"id": "setter"}]), "unused_resource", "/resources/0"),
    (due(fixtures=[{"id": "die", "copies": 1}]), "unused_fixture", "/fixtures/0"),
    (changeover("F", "G"), "unused_changeover", "/machines/0/changeovers/0"),
    (changeover("G", "F"), "unused_changeover", "/machines/0/changeovers/0"),
    (due(machine={"downtime": [{"start": 5, "end": 5}]}), "empty_downtime", "/machines/0/downtime/0"),
    (due(machine={"downtime": [{"start": -5, "end": 0}]}), "past_downtime", "/machines/0/downtime/0"),
    (due(machine={"overtime": [{"start": 1, "end": 2}]}), "unused_overtime", "/machines/0/overtime"),
    (route({"fixture": "Die 7"}, {"fixture": "die7 "}), "similar_fixtures", "/lots/0/route/1/fixture"),
    (due_at("2027-01-08T00:00:00"), "due_at_midnight", "/lots/0/due_at"),
    (due_at("2027-01-07T23:00Z"), "due_at_midnight", "/lots/0/due_at"),
    (route({"done": 1}, {"done": 1, "running": [{"quantity": 1}]}), "done_too_low", f"{STEP}/done"),
    (route({}, {"done": 4}, due=-1), "nothing_left", "/lots/0"),
    (route({}, quantity=0, sublots=2), "nothing_left", "/lots/0"),
    (route({"done": 4, "pin": {"start": 1}}, {}), "unused_pin", f"{STEP}/pin"),
]


@pytest.mark.parametrize(("request_", "code", "pointer"), SLIPS, ids=[slip[1] for slip in SLIPS])
def test_a_slip_is_one_warning(request_, code, pointer):
    assert places(accepted(request_).warnings) == [(code, pointer)]


@pytest.mark.parametrize(
    "request_",
    [
        route(SETUP | {"alternatives": [ELSEWHERE | {"setup_time": 0}]}),
        route(SETUP | {"alternatives": [ELSEWHERE]}) | {"machines": [MACHINES[0], MACHINES[1] | SETUP]},
        route(SETUP, SETUP | {"fixture": "other side"}),
        with_rival(route(SETUP, ELSEWHERE, SETUP)),
        changeover("G", "F", initial_fixture="G"),
        changeover("F", None),
        due(machine={"downtime": [{"start": -5, "end": 1}, {"start": 50}]}),
        due_at("2027-01-08"),
        due_at("2027-01-08T24:00"),
        route({}, {"done": 1}),
        shop(lot={"holding_cost": 1}),
        shop(machines=[{"id": "M1", "run_cost": 1}, {"id": "M2"}], step={"alternatives": [ELSEWHERE]}),
    ],
)
def test_what_is_close_to_a_slip_has_no_warning(request_):
    assert places(accepted(request_).warnings) == []


def test_many_warnings_of_one_kind_hide_none_of_another():
    request = due(lot={"due": -1}, resources=[{"id": "setter"}])
    warnings = accepted(request | {"lots": [request["lots"][0] | {"id": number} for number in range(150)]}).warnings
    assert [warning.code for warning in warnings[-3:]] == ["cannot_be_on_time", "unused_resource", "more_warnings"]
