"""The stock, the people and the loads in the request at an instant. The plans are written out, so each is known."""

import json

import pytest

from app.limits import Limits
from app.planning.previous import with_previous
from app.planning.translation import translate
from app.reading.acceptance import accept
from benchmarks.desk import Job
from solver import HOUR
from solver.model.materials import shortages
from solver.model.repair import inherit
from tests.replanning.shops import CLOCK, lot, shop, step


def operation(name, machine, start, end, *staff, **fields):
    entries = [dict(zip(("person", "skill", "during", "start", "end"), each, strict=True)) for each in staff]
    times = {"setup_start": start, "start": start, "end": end}
    return {"lot": name, "sublot": 1, "step": 1, "machine": machine, "quantity": 1, "staff": entries} | times | fields


def job(request, *operations):
    lots = [{"id": each["id"], "quantity": each["quantity"]} for each in request["lots"]]
    schedule = {"job_id": "old", "time_unit": "hour", "costs": {"objective": 0}, "lots": lots, "operations": operations}
    if "start_at" in request:
        schedule["start_at"] = "2027-03-01T06:00:00+01:00"
    return Job(accept(json.dumps(request).encode(), Limits()).document, json.dumps(schedule).encode())


def at(old, hours):
    """The request, and the problem that it states once it is accepted."""
    request = old.request_at(round(hours * HOUR))
    translation = translate(accept(json.dumps(request).encode(), Limits()).document, Limits())
    return request, with_previous(translation, old.published()).problem


def uses(material, per_unit):
    return [{"material": material, "per_unit": per_unit}]


def bars_and_shafts(bar, **fields):
    """A takes 0.3 of bar at 0 and makes a shaft at 4. B takes 1.7 of bar at 10, and C the shaft at 12."""
    request = shop(
        lot("A", step("saw", 4, uses=uses("bar", 0.3)), makes="shaft"),
        lot("B", step("saw", 1, uses=uses("bar", 1.7))),
        lot("C", step("mill", 1, uses=uses("shaft", 1))),
        materials=[{"id": "bar"} | bar, {"id": "shaft"}],
        **fields,
    )
    return job(request, operation("A", "saw", 0, 4), operation("B", "saw", 10, 11), operation("C", "mill", 12, 13))


@pytest.mark.parametrize(
    ("hours", "bar", "shafts", "arrivals"),
    [(0, 1, 0, [20, 8]), (1, 0.7, 0, [19, 7]), (4, 0.7, 1, [16, 4]), (10, 2.7, 1, [10]), (12.5, 1, 0, [7.5])],
)
def test_stock_is_what_has_come_and_been_made_less_what_was_taken(hours, bar, shafts, arrivals):
    receipts = [{"quantity": 5, "arrival": 20}, {"quantity": 2, "arrival": 8}]
    request, problem = at(bars_and_shafts({"on_hand": 1, "receipts": receipts, "lead_time": 48}), hours)
    assert [each.get("on_hand", 0) for each in request["materials"]] == [bar, shafts]
    assert [each["arrival"] for each in request["materials"][0]["receipts"]] == arrivals
    assert request["materials"][0]["lead_time"] == 48 and not shortages(problem)


def test_a_dated_receipt_keeps_its_date():
    receipts = [{"quantity": 2, "arrival_at": "2027-03-01"}, {"quantity": 1, "arrival_at": "2027-03-02"}]
    request, _ = at(bars_and_shafts({"receipts": receipts}, **CLOCK), 1)
    assert request["materials"][0] == {"id": "bar", "on_hand": 1.7, "receipts": receipts[1:]}


def test_a_shortage_arrives_when_the_plan_says():
    old = bars_and_shafts({"on_hand": 1, "lead_time": 9})
    request, problem = at(old, 5)
    assert (request["materials"][0]["lead_time"], shortages(problem)) == (4, {0: pytest.approx(1)})
    request, problem = at(old, 9)
    assert (request["materials"][0]["on_hand"], shortages(problem)) == (1.7, {})


@pytest.fixture(scope="module")
def staffed():
    """Ann sets the saw up from 0 to 1 and from 2 to 3. Bob runs it from 3 to 5, and Cy from 9 to 12."""
    needs = [{"skill": "Ann", "during": "setup"}, {"skill": "sawing", "during": "run"}]
    people = [
        {"id": "Ann", "downtime": [{"start": 1, "end": 2}]},
        {"id": "Bob", "skills": ["sawing"], "downtime": [{"start": 5, "end": 50}]},
        {"id": "Cy", "skills": ["sawing"], "downtime": [{"start": 0, "end": 9}]},
    ]
    request = shop(lot("A", step("saw", 5)), machines=[{"id": "saw", "setup_time": 2, "needs": needs}], people=people)
    setup = [("Ann", "Ann", "setup", 0, 1), ("Ann", "Ann", "setup", 2, 3)]
    run = [("Bob", "sawing", "run", 3, 5), ("Cy", "sawing", "run", 9, 12)]
    return job(request, operation("A", "saw", 3, 12, *setup, *run, setup_start=0, setup_end=3))


@pytest.mark.parametrize(("hours", "remaining", "people"), [(4, 4, [1, 2]), (7, 3, [2]), (10, 2, [2])])
def test_work_does_not_advance_without_its_people(staffed, hours, remaining, people):
    request, problem = at(staffed, hours)
    assert request["lots"][0]["route"][0]["running"][0]["remaining_time"] == remaining
    assert request["people"][1]["downtime"] == [{"start": 5 - hours, "end": 50 - hours}]
    assert inherit(problem).people["person"].tolist() == people


def test_a_setup_in_progress_keeps_its_machine_and_its_setter(staffed):
    request, _ = at(staffed, 0.5)
    assert request["machines"][0]["downtime"] == [{"start": 0, "end": 2.5}]
    away = sorted((each["start"], each["end"]) for each in request["people"][0]["downtime"])
    assert away == [(0, 0.5), (0.5, 1.5), (1.5, 2.5)]


@pytest.fixture(scope="module")
def loaded():
    """A and B share a load from 0 to 8, which pauses from 2 to 4. The other 10 units of B follow in three loads."""
    oven = {"id": "oven", "load_size": 4, "needs": [{"skill": "Ann"}]}
    request = shop(
        lot("A", {"machine": "oven", "fixed_time": 6}, fixture="hot"),
        lot("B", {"machine": "oven", "fixed_time": 1}, fixture="hot", quantity=13, max_sublots=1),
        machines=[oven],
        people=[{"id": "Ann", "downtime": [{"start": 2, "end": 4}]}],
    )
    first = operation("A", "oven", 0, 8, ("Ann", "Ann", "run", 0, 2), ("Ann", "Ann", "run", 4, 8), load=1)
    others = [
        operation("B", "oven", 6 + n, 7 + n, ("Ann", "Ann", "run", 6 + n, 7 + n), sublot=n, quantity=size, load=n)
        for n, size in ((2, 3), (3, 3), (4, 4))
    ]
    return job(request, first, operation("B", "oven", 0, 8, quantity=3, load=1), *others)


def test_all_of_a_running_load_has_the_time_that_the_load_has_left(loaded):
    request, _ = at(loaded, 1)
    assert [each["route"][0]["running"][0]["remaining_time"] for each in request["lots"]] == [5, 5]


def test_a_split_that_only_the_oven_forces_needs_no_looser_rules(loaded):
    request, problem = at(loaded, 1)
    assert request["lots"][1]["max_sublots"] == 1
    assert inherit(problem).sizes.tolist() == [1, 3, 3, 3, 4]
