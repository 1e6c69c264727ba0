"""An ERP's operations on the shop's machines that work in loads, or that need people."""

import json

import pytest

from tests.sheets.erp_files import Read, erpnext, odoo, shop
from tests.translate.bodies import schedule_of

KILN = shop({"id": "Kiln", "load_size": 30}, {"id": "Bench"})
TIMES = ("unit_time", "fixed_time", "batch_size")


@pytest.mark.parametrize("export", [erpnext, odoo])
def test_the_time_is_the_length_of_one_load(export):
    read = Read(export([["A", "Draft", "Tile", 20], ["Kiln", 90], ["Bench", 40]]) | KILN)
    assert read.route("A", *TIMES) == [("Kiln", None, 90, None), ("Bench", 2, None, None)] and not read.warned


def test_the_load_size_may_come_from_a_table():
    files = erpnext([["A", "Draft", "Tile", 20], ["Kiln", 90]]) | {"machines.csv": "Machine,Load size\nKiln,30"}
    assert Read(files).route("A", *TIMES) == [("Kiln", None, 90, None)]


def test_an_order_that_needs_several_loads_is_named():
    read = Read(erpnext([["A", "Draft", "Tile", 70], ["Kiln", 90]]) | KILN)
    assert read.route("A", "fixed_time") == [("Kiln", 90)] and read.warned == [
        ("load_time_assumed", "Time (Operations)")
    ]


def test_the_planner_can_give_the_length():
    read = Read(erpnext([["A", "Draft", "Tile", 70], ["Kiln", 210, 90]], steps=["Fixed time (min)"]) | KILN)
    assert read.route("A", *TIMES) == [("Kiln", None, 90, None)] and not read.warned


def test_times_that_grow_with_the_quantity_are_named():
    orders = [[[name, "Draft", "Tile", units], ["Kiln", 3 * units, "Fire"]] for name, units in (("A", 10), ("B", 20))]
    assert Read(erpnext(*orders, steps=["Operation"]) | KILN).warned == [("load_time_assumed", "Time (Operations)")]


@pytest.mark.parametrize(
    ("export", "column", "total"), [(erpnext, "Batch Size", 300), (odoo, "Work Center/Capacity", 360)]
)
def test_where_the_export_counts_cycles_a_load_is_one_of_them(export, column, total):
    read = Read(export([["A", "Draft", "Tile", 50], ["Kiln", total, 20]], steps=[column]) | KILN)
    assert read.route("A", *TIMES) == [("Kiln", None, 120, None)] and not read.warned


def test_odoos_setup_is_no_part_of_the_load_and_a_large_product_takes_more_room():
    columns = [
        "Work Center/Setup Time",
        *(f"Work Center/Product Capacities/{name}" for name in ("Product", "Capacity")),
    ]
    read = Read(odoo([["A", "Draft", "Vase", 14], ["Kiln", 250, 10, "Vase", 7]], steps=columns) | KILN)
    assert read.route("A", "setup_time", "fixed_time", "unit_size") == [("Kiln", 10, 120, pytest.approx(30 / 7))]


@pytest.mark.parametrize("export", [erpnext, odoo])
@pytest.mark.parametrize(("other", "makespan"), [("Tile", 90), ("Mug", 180)])
def test_the_plan_fires_like_orders_together(export, other, makespan):
    orders = [[[name, "Draft", item, 15], ["Kiln", 90]] for name, item in (("A", "Tile"), ("B", other))]
    settings = {"weights": {"penalty": 0, "setup": 0, "makespan": 1}, "solver": {"max_evaluations": 500}}
    assert schedule_of(Read(export(*orders) | KILN).request | settings)["makespan"] == makespan


def recipes(read):
    return [[step.get("fixture", lot["fixture"]) for step in lot["route"]] for lot in read.lots.values()]


def test_a_recipe_is_one_operation_of_one_item():
    steps = ["Kiln", 90, "Harden"], ["Kiln", 60, "Temper"]
    orders = [[[name, "Draft", item, 10], *steps] for name, item in (("A", "Gear"), ("B", "Gear"), ("C", "Cam"))]
    gear, cam = ["Gear", "Gear / Temper"], ["Cam", "Cam / Temper"]
    assert recipes(Read(erpnext(*orders, steps=["Operation"]) | KILN)) == [gear, gear, cam]


@pytest.mark.parametrize("export", [erpnext, odoo])
def test_a_column_of_recipes_lets_items_share_a_load(export):
    orders = [[[name, "Draft", item, 10], ["Kiln", 90, "900 C"]] for name, item in (("A", "Gear"), ("B", "Cam"))]
    assert recipes(Read(export(*orders, steps=["Recipe"]) | KILN)) == [["900 C"], ["900 C"]]


@pytest.mark.parametrize(("own", "other", "times"), [("Kiln", "Bench", (4.5, 0)), ("Bench", "Kiln", (0, 90))])
def test_an_alternative_of_the_other_kind_has_its_own_times(own, other, times):
    read = Read(
        odoo([["A", "Draft", "Tile", 20], [own, 90, other]], steps=["Work Center/Alternative Workcenters"]) | KILN
    )
    [alternative] = read.lots["A"]["route"][0]["alternatives"]
    assert (alternative["unit_time"], alternative["fixed_time"]) == times


def running(*orders, steps=()):
    read = Read(odoo(*orders, steps=["Status", "Real Duration", *steps]) | KILN)
    return [lot["route"][0].get("running") for lot in read.lots.values()]


def test_work_orders_in_progress_are_one_load_as_far_as_they_fit():
    orders = [("A", "Tile", 10), ("B", "Mug", 5), ("C", "Tile", 15), ("D", "Tile", 10)]
    found = running(
        *([[name, "In Progress", item, units], ["Kiln", 90, "In Progress", 30]] for name, item, units in orders)
    )
    assert found == [[{"quantity": 10, "remaining_time": 60}], None, [{"quantity": 15, "remaining_time": 60}], None]


def test_only_the_first_of_several_loads_is_running():
    order = [["A", "In Progress", "Tile", 70], ["Kiln", 270, "In Progress", 30, 30]]
    assert running(order, steps=["Work Center/Capacity"]) == [[{"quantity": 30, "remaining_time": 60}]]


@pytest.mark.parametrize(("spent", "found"), [(0, [{"quantity": 30}]), (35, None)])
def test_a_running_sub_lot_fits_the_load_that_lies_ahead(spent, found):
    order = [["A", "In Progress", "Tile", 70], ["Bench", 70, "In Progress", spent], ["Kiln", 90, "Ready", 0]]
    assert running(order) == [found]


@pytest.mark.parametrize("export", [erpnext, odoo])
def test_the_skills_that_machines_need_are_kept(export):
    orders = export([["A", "Draft", "Tile", 20], ["Kiln", 90]])
    machines = [{"id": "Kiln", "load_size": 30, "needs": [{"skill": "firing"}]}]
    people = [{"id": "P1", "skills": ["firing"]}]
    in_json = {"shop.json": json.dumps({"time_unit": "minute", "machines": machines, "people": people})}
    in_tables = {"machines.csv": "Machine,Load size,Skill\nKiln,30,firing", "people.csv": "Person,Skills\nP1,firing"}
    for files in (in_json, in_tables):
        request = Read(orders | files).request
        assert (request["machines"], request["people"]) == (machines, people)
