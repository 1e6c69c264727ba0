import pytest

from tests.translate.bodies import accepted, places, shop, shop_with_shifts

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
    assert warning.detail.startswith('Lot "A": it is due at 2027-01-05T00:00:00+01:00')
    assert "before 2027-01-05T13:00:00+01:00" in warning.detail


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
