"""Machines that work in loads, and the steps on them."""

import pytest

from tests.sheets.plants import read

MACHINES = "Machine,Load size\nSaw,\nOven,200"


def on_oven(columns, cells, machines=MACHINES, **tables):
    return read(f"Order,Qty,Machine,{columns}\nA,300,Oven,{cells}", machines=machines, **tables)


@pytest.mark.parametrize("header", ["Load size", "Furnace capacity", "Pieces per load", "Chargengröße", "Batch size"])
def test_the_usual_names_of_a_load_size(header):
    plant = on_oven("Time per load (h)", "6", f"Machine,{header}\nSaw,0\nOven,200")
    assert plant.request["machines"] == [{"id": "Saw"}, {"id": "Oven", "load_size": 200}]
    assert bool(plant.said("load_size_assumed")) == (header == "Batch size")
    assert plant.summary.work[0].run_hours == 12


def test_a_bare_capacity_is_not_guessed():
    plant = on_oven("Time per load (h)", "6", "Machine,Capacity\nOven,200")
    assert plant.request["machines"] == [{"id": "Oven"}] and '"Load size"' in plant.said("unused_column")


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("Hours", {"fixed_time": 6}),
        ("Cycle time (h)", {"fixed_time": 6}),
        ("Total time (h)", {"fixed_time": 3}),
        ("Unit time (h)", {"unit_time": 6}),
    ],
)
def test_a_time_that_is_not_said_to_be_for_a_piece_is_a_loads(header, times):
    plant = on_oven(header, "6")
    assert plant.steps["A", 0] == {"machine": "Oven", **times}
    assert plant.said("load_time_assumed" if "fixed_time" in times else "unit_time_in_load")


@pytest.mark.parametrize(
    ("column", "cell"), [("Unit size", "4"), ("Piece weight (g)", "4000"), ("Pcs/load", "50"), ("Batch size", "50")]
)
def test_the_ways_to_give_the_room_of_a_piece(column, cell):
    plant = on_oven(f"Batch time (h),{column}", f"6,{cell}", "Machine,Load size (kg)\nOven,200")
    assert plant.steps["A", 0] == {"machine": "Oven", "fixed_time": 6, "unit_size": 4}


def test_a_load_in_kilograms_asks_for_the_weight_of_a_piece():
    assert '"A"' in on_oven("Batch time (h)", "6", "Machine,Load size\nOven,200 kg").said("unit_size_assumed")


def test_an_orders_recipe_and_size_hold_only_for_its_steps_in_loads():
    orders = "Order,Item,Qty,Recipe,Unit size\nA,a,10,H 850,2\nB,b,10,h 850,"
    routings = "Item,Machine,Min/pc,Time per load (h)\na,Saw,1,\na,Oven,,6\nb,Oven,,6"
    plant = read(orders, routings=routings, machines=MACHINES)
    assert [(step.get("fixture"), step.get("unit_size")) for step in plant.steps.values()] == [
        (None, None),
        ("H 850", 2),
        ("H 850", None),
    ]


def test_a_steps_skill_goes_to_its_machine():
    plant = on_oven("Batch time (h),Skill,During", "6,Heat,setup", people="Name,Skills\nAl,Heat")
    assert plant.needs == {"Oven": [{"skill": "Heat", "during": "setup"}]} and "needs" not in plant.steps["A", 0]


def test_without_loads_a_recipe_and_a_unit_size_are_metadata():
    plant = on_oven("Min/pc,Recipe,Unit size", "1,Cola,500 ml", "Machine\nOven")
    assert plant.request["lots"][0]["metadata"] == {"Recipe": "Cola", "Unit size": "500 ml"}
