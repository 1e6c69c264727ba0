"""A request that is written in the fields of release 0.2."""

import copy

import pytest

from app.reading.old_clients import has_newer_fields, remove_newer_fields
from app.schemas.lots import Alternative, Lot, LotDefaults, Step
from app.schemas.request import ScheduleRequest
from app.schemas.shop import Machine, Need
from solver.model.splits import portions
from tests.contract.releases import LAST
from tests.random_plants.plants import random_plant
from tests.translate.bodies import accepted, places, translated
from tests.translate.random_factories import random_factory
from tests.translate.test_factory_refusals import lot, lots, takes
from tests.translate.test_loads import BAKE, SAW, in_oven, order, ovens
from tests.translate.test_materials import stocked, uses
from tests.translate.test_people import DAYS, EARLY, FIT, WELD, person, staffed


def rewritten(request):
    request = copy.deepcopy(request)
    return request, remove_newer_fields(request)


def work_left(request):
    """For each lot and step, the units that have yet to pass it."""
    return [
        [sum(each.quantity for each in portions(one) if each.first_step <= step) for step in range(len(one.route))]
        for one in translated(request).problem.lots
    ]


@pytest.mark.parametrize("draw", [random_factory, random_plant])
@pytest.mark.parametrize("seed", range(60))
def test_any_request_becomes_one_of_the_last_release_with_the_same_work_left(seed, draw):
    request = draw(seed)
    old, _ = rewritten(request)
    assert LAST.accepts(old) and not has_newer_fields(old)
    assert has_newer_fields(request) != LAST.accepts(request)
    assert work_left(old) == work_left(request)


@pytest.mark.parametrize(
    ("fields", "cost", "lost"),
    [
        ({"delay_cost": 10}, 5, ["delay_cost"]),
        ({"delay_cost": 10, "tardiness_cost": 1, "importance": 3}, 18, ["delay_cost", "importance"]),
        ({"importance": 3}, 3, ["importance"]),
        ({"late_fee": 500}, 1, ["late_fee"]),
        ({"late_fee": 0}, 0, []),
        ({"importance": 1}, None, []),
    ],
)
def test_lateness_is_paid_by_the_piece(fields, cost, lost):
    for request in (lots(lot("A", **fields)), lots(lot("A"), lot_defaults=fields)):
        old, warnings = rewritten(request)
        assert old["lots"][0].get("tardiness_cost") == cost
        assert places(warnings) == [("needs_newer_api", "/lots/0")] * len(lost)
        assert all(f'{field} for lot "A"' in warning.detail for field, warning in zip(lost, warnings, strict=True))


def test_the_parts_of_scrapped_assemblies_do_not_return_to_the_shelf():
    """Two scrapped assemblies took 6 parts: the 2 from stock, and 4 finished ones, which had taken 4 blanks."""
    blanks = lot("B", quantity=0, in_stock=13)
    parts = lot("P", takes("B", 1) | {"done": 10}, quantity=13, in_stock=2)
    old, _ = rewritten(lots(blanks, parts, lot("A", takes("P", 3), {"scrapped": 2}, quantity=5)))
    found = [(each["quantity"], each.get("in_stock"), each["route"][0].get("done")) for each in old["lots"]]
    assert found == [(0, 9, None), (9, 0, 6), (3, None, None)]


def test_codes_that_only_count_the_steps_are_no_loss():
    assert rewritten(lots(lot("A", {"code": "1"}, {"code": "2"})))[1] == []
    [warning] = rewritten(lots(*(lot(f"L{number}", {"code": "1"}, {"code": "20"}) for number in range(12))))[1]
    assert warning.pointer == "/lots/0/route/1" and '"L9" and 2 more' in warning.detail


def test_fewer_units_are_not_split_into_more_sublots_than_containers():
    old, _ = rewritten(lots(lot("A", {"scrapped": 2}, quantity=6, sublots=3), lot_defaults={"container_size": 2}))
    assert old["lots"][0]["sublots"] == 2 and accepted(old).document


def test_each_field_that_the_last_release_lacks_is_noticed_by_itself():
    """So a field that is added to a schema cannot be forgotten here."""
    wrappers = {
        ScheduleRequest: lambda fields: fields,
        LotDefaults: lambda fields: {"lot_defaults": fields},
        Machine: lambda fields: {"machines": [fields]},
        Need: lambda fields: {"lots": [{"route": [{"alternatives": [{"needs": [fields]}]}]}]},
        Lot: lambda fields: {"lots": [fields]},
        Step: lambda fields: {"lots": [{"route": [fields]}]},
        Alternative: lambda fields: {"lots": [{"route": [{"alternatives": [fields]}]}]},
    }
    for name, schema in ScheduleRequest.model_json_schema()["$defs"].items():
        if "properties" in LAST.schemas.get(name, ()) and name not in [model.__name__ for model in wrappers]:
            assert schema["properties"].keys() == LAST.schemas[name]["properties"].keys(), name
    for model, wrap in wrappers.items():
        for field in model.model_fields:
            assert has_newer_fields(wrap({field: []})) != (field in LAST.schemas[model.__name__]["properties"]), field


def test_materials_are_left_out_and_named():
    old, warnings = rewritten(stocked(lot("A", uses("bar"), makes="hub")))
    assert old == lots(lot("A"), weights={"makespan": 1})
    assert [warning.pointer for warning in warnings] == ["", "/lots/0/route/0", "/lots/0"]
    assert 'materials ("bar", "hub")' in warnings[0].detail


def test_a_skill_becomes_a_pool_with_the_calendar_that_all_its_people_have():
    people = EARLY, person("P2", "fitting", "welding", calendar="early"), DAYS | {"skills": ["welding"]}
    old, [warning] = rewritten(staffed([FIT, WELD], *people, resources=[{"id": "welding"}]))
    pools = [{"id": "fitting", "capacity": 2, "calendar": "early"}, {"id": "welding 2", "capacity": 2}]
    assert old["resources"] == [{"id": "welding"}, *pools]
    assert old["machines"][0]["needs"] == [{"resource": "fitting"}, {"resource": "welding 2"}]
    assert 'people ("P1", "P2", "P3")' in warning.detail


def test_a_load_becomes_a_batch_that_other_machines_do_not_inherit():
    step = BAKE | {"unit_size": 3, "alternatives": [{"machine": "kiln"}, SAW]}
    old, [warning] = rewritten(ovens(order(step)))
    assert [option.batch_size for option in translated(old).problem.lots[0].route[0].options] == [3, 6, 25]
    assert warning.pointer == "/machines/0" and 'load_size for machines "oven", "kiln"' in warning.detail


def test_of_a_running_load_one_sublot_stays_running_and_the_others_wait_at_their_step():
    second = in_oven("B", 5)
    second["route"].insert(0, SAW)
    old, _ = rewritten(ovens(in_oven("A", 5), second))
    found = [portions(each) for each in translated(old).problem.lots]
    assert [(each.first_step, each.quantity, bool(each.running)) for [each] in found] == [(0, 5, True), (1, 5, False)]
