"""Small files that stand for millions of entries are refused before any lot is built."""

import json

import pytest

from app.reading.sheets import importing
from app.reading.sheets.orders import Book
from tests.sheets.files import START, as_xlsx, faults_of, imported


def rows(header, row, count):
    return header + "\n" + "".join(row.format(number) + "\n" for number in range(count))


def orders(count):
    return {"orders.csv": rows("Order,Item,Qty", "J{},Gear,10", count)}


ROUTING = "Item,Machine,Unit time (min)"
ONE_STEP = {"routings.csv": f"{ROUTING}\nGear,M1,1"}
GROUP = {"shop.json": json.dumps({"machines": [{"id": f"M{number}", "group": "All"} for number in range(2000)]})}
WIDE = "Order,Qty," + ",".join(f"M{number} (min/pc)" for number in range(100))
MULTIPLIED = {
    "orders by routing": (lambda: orders(6000) | {"routings.csv": rows(ROUTING, "Gear,M{},1", 500)}, "max_steps"),
    "too many orders": (lambda: orders(10_001) | ONE_STEP, "max_lots"),
    "one long route": (lambda: {"a.csv": rows(f"Order,Qty,{ROUTING}", "A,1,,M{},1", 501)}, "max_route_steps"),
    "a column for each machine": (lambda: {"a.csv": rows(WIDE, "J{},1" + ",1" * 100, 2001)}, "max_steps"),
    "a list in a routing's cell": (
        lambda: orders(2000) | {"routings.csv": f'{ROUTING}\nGear,"{",".join(map(str, range(1000)))}",1'},
        "max_json_objects",
    ),
    "a text in a routing's cell": (
        lambda: orders(9000) | {"routings.csv": f"{ROUTING},Note\nGear,M1,1,{'x' * 4000}"},
        "max_body_bytes",
    ),
    "a long header": (
        lambda: ONE_STEP | {"orders.csv": rows(f"Order,Item,Qty,{'x' * 30_000}", "J{},Gear,1,a", 2000)},
        "max_body_bytes",
    ),
    "alternatives by item": (
        lambda: orders(2000) | ONE_STEP | {"b.csv": rows("Item,Step,Alternative", "Gear,1,M{}", 600)},
        "max_json_objects",
    ),
    "downtime by group": (
        lambda: orders(1) | ONE_STEP | GROUP | {"b.csv": rows("Machine,Down from (h)", "All,{}", 600)},
        "max_json_objects",
    ),
    "holidays by calendar": (
        lambda: (
            orders(1)
            | ONE_STEP
            | {
                "b.csv": rows("Calendar,Days,Start,End", "C{},Mon,6,14", 2000),
                "c.csv": rows("Holiday", "2027-03-26", 2000),
            }
        ),
        "max_body_bytes",
    ),
}


@pytest.mark.parametrize("kind", MULTIPLIED)
def test_what_the_rows_stand_for_is_counted_first(kind, monkeypatch):
    monkeypatch.setattr(Book, "read", lambda *_: pytest.fail("lots were built"))
    make, limit = MULTIPLIED[kind]
    [fault] = faults_of(make(), **START)
    assert (fault.code, f"({limit})" in fault.detail) == ("limit_exceeded", True)


def test_orders_that_are_left_out_do_not_count():
    text = rows("Order,Item,Qty,Status", "J{},Gear,10,Closed", 10_001) + "A,Gear,10,Open\n"
    assert imported({"orders.csv": text} | ONE_STEP).summary.orders == 1


def test_alternatives_do_not_count_as_steps():
    book = as_xlsx(Routings=[["Item", "Step", "Machine", "Min/pc"], *(["Gear", 10, f"M{n}", 1] for n in range(501))])
    assert imported(orders(1) | {"b.xlsx": book}).summary.steps == 1


STOCK = {"stock.csv": "Item,On hand\nBar,1"}
SKILLED = {"people.csv": "Name,Skills\nAl,M1"}
MULTIPLIED_LATER = {
    "a bill by orders": (
        lambda: orders(2000) | ONE_STEP | STOCK | {"bom.csv": rows("Parent,Component,Qty", "Gear,C{},1", 300)},
        "max_uses",
    ),
    "people": (lambda: orders(1) | ONE_STEP | {"people.csv": rows("Name,Skills", "P{},M1", 2001)}, "max_people"),
    "skills": (lambda: orders(1) | ONE_STEP | {"people.csv": rows("Name,Skills", "Al,S{}", 5001)}, "max_skills"),
    "a matrix's long header": (
        lambda: orders(1) | ONE_STEP | {"skills.csv": rows(f"Name,M1,{'y' * 30_000}", "P{},x,x", 2000)},
        "max_body_bytes",
    ),
    "needs by group": (
        lambda: orders(1100) | GROUP | SKILLED | {"routings.csv": f"{ROUTING},Crew\nGear,All,1,2"},
        "max_options",
    ),
}


@pytest.mark.parametrize("kind", MULTIPLIED_LATER)
def test_people_and_uses_are_counted_before_the_request_is_written(kind, monkeypatch):
    monkeypatch.setattr(importing, "_check", lambda *_: pytest.fail("the request was written"))
    make, limit = MULTIPLIED_LATER[kind]
    [fault] = faults_of(make(), **START)
    assert (fault.code, f"({limit})" in fault.detail) == ("limit_exceeded", True)


def test_stock_that_no_order_uses_does_not_count():
    files = {"stock.csv": rows("Item,On hand", "C{},5", 50_001), "bom.csv": "Parent,Component,Qty\nGear,C7,0.5"}
    assert imported(orders(1) | ONE_STEP | files).summary.materials == 1
