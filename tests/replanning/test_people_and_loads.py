"""A plan that keeps to the one before keeps its people and its loads, as far as the news allows."""

import pytest

from solver import HOUR
from tests.replanning.shops import lot, plan, shop, starts, step

ANN = {"id": "Ann", "skills": ["cutting"]}
BOB = {"id": "Bob", "skills": ["cutting"]}
CUTTING = [{"skill": "cutting"}]
BAKE = {"machine": "oven", "fixed_time": 10, "fixture": "hot"}


def stints(job, name):
    operations = (each for each in job.schedule["operations"] if each["lot"] == name)
    return [(entry["person"], entry["start"], entry["end"]) for each in operations for entry in each["staff"]]


def loads(job):
    return sorted(sorted(run.lot for run in runs) for runs in job.floor().loads.values())


@pytest.fixture(scope="module")
def interrupted():
    """Ann leaves A from 2 to 3, for the urgent B."""
    slow = lot("A", step("saw", 4, needs=CUTTING), due=0)
    urgent = lot("B", step("mill", 1, needs=CUTTING), release=2, due=3, tardiness_cost=100)
    old = plan(shop(slow, urgent, people=[ANN]), None, 4000)
    assert stints(old, "A") == [("Ann", 0, 2), ("Ann", 3, 5)]
    return old


@pytest.mark.parametrize(("hours", "expected"), [(0, [(0, 2), (3, 5)]), (1, [(0, 1), (2, 4)]), (2.5, [(0.5, 2.5)])])
def test_work_that_paused_for_other_work_does_so_again(interrupted, hours, expected):
    request = interrupted.request_at(round(hours * HOUR))
    request["previous"]["freeze"] = 100
    assert stints(plan(request, interrupted, 1), "A") == [("Ann", *span) for span in expected]


@pytest.mark.parametrize("hours", [0, 1, 2.5])
def test_work_no_longer_pauses_for_an_order_that_is_withdrawn(interrupted, hours):
    """Even the first plan, before any search."""
    request = interrupted.request_at(round(hours * HOUR))
    request["lots"][1] = lot("C", step("mill", 1, needs=CUTTING), release=50)
    assert stints(plan(request, interrupted, 1), "A") == [("Ann", 0, 4 - min(hours, 2))]


@pytest.mark.parametrize("news", [{"downtime": [{"start": 0, "end": 99}]}, {"skills": []}, {"id": "Cy", "skills": []}])
def test_another_takes_over_from_one_who_can_no_longer_do_the_work(interrupted, news):
    request = interrupted.request_at(HOUR)
    request["previous"]["freeze"] = 100
    request["people"] = [ANN | news, BOB]
    new = plan(request, interrupted)
    assert {person for name in "AB" for person, _, _ in stints(new, name)} == {"Bob"}


@pytest.mark.parametrize("kept", [ANN, BOB])
def test_work_stays_with_its_person_although_another_could_do_it(kept):
    order = lot("A", step("saw", 4, needs=CUTTING), due=0)
    old = plan(shop(order, people=[kept]))
    assert stints(plan(shop(order, people=[ANN, BOB]), old), "A") == [(kept["id"], 0, 4)]


@pytest.fixture(scope="module")
def baked():
    """A and B share the first load, and C and D the second."""
    lots = [lot(name, BAKE, due=due) for name, due in zip("ABCD", (10, 10, 20, 20), strict=True)]
    old = plan(shop(*lots, machines=[{"id": "oven", "load_size": 2}]))
    assert loads(old) == [["A", "B"], ["C", "D"]]
    return old


def test_a_frozen_load_stays_together_against_a_rush_order(baked):
    request = baked.request_at(5 * HOUR)
    request["previous"]["freeze"] = 6
    request["lots"].append(lot("R", BAKE, due=0, tardiness_cost=100))
    new = plan(request, baked)
    assert loads(new) == [["A", "B"], ["C", "D"], ["R"]] and not new.changes(baked).moved


def test_a_rush_order_takes_the_room_that_a_withdrawn_one_leaves_in_a_frozen_load(baked):
    request = baked.request_at(5 * HOUR)
    request["previous"]["freeze"] = 6
    request["lots"][3] = lot("R", BAKE, due=0, tardiness_cost=100)
    assert loads(plan(request, baked)) == [["A", "B"], ["C", "R"]]


def test_a_frozen_load_that_no_longer_fits_is_split(baked):
    request = baked.request_at(10 * HOUR)
    request["previous"]["freeze"] = 100
    request["machines"][0]["load_size"] = 1
    assert sorted(starts(plan(request, baked)).values()) == [0, 10]


def test_a_rush_order_does_not_get_the_material_of_frozen_work():
    bar = [{"material": "bar", "per_unit": 2}]
    order = lot("A", step("saw", 3), step("mill", 1, uses=bar), due=0)
    old = plan(shop(order, materials=[{"id": "bar", "on_hand": 2, "lead_time": 30}]))
    request = old.request_at(HOUR)
    request["previous"]["freeze"] = 10
    request["lots"].append(lot("R", step("mill", 1, uses=bar), due=0, tardiness_cost=1000))
    assert starts(plan(request, old)) == {("A", 1): 0, ("A", 2): 2, ("R", 1): 30}
