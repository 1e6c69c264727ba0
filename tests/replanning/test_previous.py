"""A plan that keeps to the one before, and what is said to have changed."""

import json

import pytest

from app.planning.published import NotAPlan, read_plan
from tests.replanning.shops import CLOCK, lot, plan, shop, starts, step

FIRST = lot("A", step("saw", 10), due=10, tardiness_cost=2)
SECOND = lot("B", step("saw", 10), due=15)
RUSH = lot("R", step("saw", 10), due=10, tardiness_cost=5)


@pytest.fixture(scope="module")
def old():
    """A from 0 to 10, then B, which is 5 h late."""
    return plan(shop(FIRST, SECOND, **CLOCK))


@pytest.mark.parametrize(
    ("settings", "order", "change"),
    [
        ({}, "RAB", 2 * 0.1 * 5 / 2),
        ({"tolerance": 10}, "RAB", 0),
        ({"change_cost": 1000}, "ABR", 0),
        ({"freeze": 1, "change_cost": 0}, "ARB", 0),
        ({"freeze": 10.5, "change_cost": 0}, "ABR", 0),
    ],
)
def test_a_rush_order_goes_first_unless_a_freeze_or_the_cost_of_moving_forbids(old, settings, order, change):
    new = plan(shop(FIRST, SECOND, RUSH, previous=settings, **CLOCK), old)
    assert "".join(name for name, _ in starts(new)) == order
    costs = new.schedule["costs"]
    assert (costs["change"], costs["objective"]) == (change, costs["total"] + change)


def test_changes_name_the_costs_lots_and_steps(old):
    changes = plan(shop(FIRST, SECOND | {"due": 30}, RUSH, **CLOCK), old).changes(old)
    assert (changes.costs.tardiness, changes.costs.change, changes.costs.holding) == (15, 0.5, None)
    assert (changes.became_late, changes.became_on_time, changes.added, changes.makespan) == (["A"], ["B"], ["R"], 10)
    assert [(each.lot, each.shift) for each in changes.lots] == [("A", 10), ("B", 10)]
    assert [(each.lot, each.step, each.old_start, each.start) for each in changes.moved] == [
        ("A", 1, 0, 10),
        ("B", 1, 10, 20),
    ]


def test_plans_are_aligned_by_the_clock_whatever_their_units_and_zones(old):
    """The new plan begins 2 h earlier, and has no reason to: at equal cost the old one stands."""
    lots = [lot(name, step("saw", 600)) for name in "BA"]
    request = shop(*lots, time_unit="minute", start_at="2027-03-01T03:00Z", previous={"tolerance": 0})
    new = plan(request, old)
    assert starts(new) == {("A", 1): 120, ("B", 1): 720}
    assert not new.changes(old).moved and [each.shift for each in new.changes(old).lots] == [0, 0]


def test_a_frozen_operation_gives_way_to_a_breakdown_and_to_nothing_else(old):
    machines = [{"id": "saw", "downtime": [{"start": 0, "end": 3}]}]
    new = plan(shop(FIRST, SECOND, RUSH, machines=machines, previous={"freeze": 12}, **CLOCK), old)
    assert starts(new) == {("A", 1): 3, ("B", 1): 13, ("R", 1): 23}


def test_a_step_whose_machine_is_gone_has_moved(old):
    lots = [each | {"route": [step("new saw", 10)]} for each in (FIRST, SECOND)]
    new = plan(shop(*lots, machines=[{"id": "new saw"}], previous={"freeze": 99, "change_cost": 7}, **CLOCK), old)
    assert new.schedule["costs"]["change"] == 14
    assert [(each.old_machines, each.machines) for each in new.changes(old).moved] == [(["saw"], ["new saw"])] * 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_plan_is_read_as_windows_saves_it(old, encoding):
    assert read_plan(json.dumps(old.schedule, indent=1).encode(encoding)) == old.published()


def test_what_is_no_finished_plan_is_refused_with_the_cause(old):
    pending = {key: value for key, value in old.schedule.items() if key != "costs"}
    for document, cause in ((b"lot,step", "Invalid JSON"), (old.document, "/job_id"), (json.dumps(pending), "/costs")):
        with pytest.raises(NotAPlan, match=cause):
            read_plan(document if isinstance(document, bytes) else document.encode())


def test_a_pinned_steps_later_sublots_do_not_overtake_its_frozen_ones():
    route = step("saw", 2, pin={"start": 1}), step("mill", 1)
    order = lot("A", *route, quantity=4, sublots=4, due=0)
    old = plan(shop(order))
    new = plan(shop(order, previous={"freeze": 6}), old, 1)
    assert [(run.step, run.start) for run in new.published().runs] == [
        (run.step, run.start) for run in old.published().runs
    ]
