"""The old plan, laid over a lot that has changed or advanced."""

from dataclasses import replace

import pytest

from solver import FOREVER, Lot, Machine, Option, Pin, Problem, Running, Step
from solver.model.previous import OldOperation, OldSublot, Previous
from solver.model.repair import inherit

EITHER = Step((Option(0, 1.0), Option(1, 1.0)), 0)
LOT = Lot(10, (EITHER, EITHER), max_count=5)


def old_plan(sizes, now=0):
    """Each sub-lot in turn on machine 0 and then on machine 1, at 10 a step."""
    return tuple(
        OldSublot(size, tuple(OldOperation(k, k, 10 * (j + k) - now, 10 * (j + k + 1) - now) for k in range(2)))
        for j, size in enumerate(sizes)
    )


def outline(lot, sizes, now=0, freeze=0, machines=None, **fields):
    previous = Previous({0: old_plan(sizes, now)}, {}, freeze)
    return inherit(Problem(machines or (Machine(), Machine()), (lot,), previous=previous, **fields))


def with_steps(lot, *changes):
    return replace(lot, route=tuple(replace(step, **change) for step, change in zip(lot.route, changes, strict=True)))


def test_an_unchanged_lot_keeps_its_plan_and_a_new_one_is_left_to_the_search():
    previous = Previous({1: old_plan([3, 3, 4])}, {}, freeze=11)
    found = inherit(Problem((Machine(), Machine()), (LOT, LOT), previous=previous))
    assert (found.counts.tolist(), found.sizes.tolist()) == ([0, 3], [3, 3, 4])
    assert found.machine.tolist() == [0, 1] * 3
    assert found.start.tolist() == [0, 10, 10, 20, 20, 30]
    assert found.frozen.tolist() == [True, True, True, False, False, False]


@pytest.mark.parametrize(
    ("change", "old", "sizes"),
    [
        ({"quantity": 11}, [3, 3, 4], [3, 3, 5]),
        ({"quantity": 11, "split_rule": "free"}, [1, 7, 2], [1, 7, 3]),
        ({"quantity": 11, "split_rule": "free", "max_size": 7}, [1, 2, 7], [1, 3, 7]),
        ({"quantity": 2, "max_count": 2}, [3, 3, 4], [1, 1]),
        ({"max_count": 2}, [3, 3, 4], [5, 5]),
        ({"max_size": 2}, [5, 5], [2, 2, 2, 2, 2]),
        ({"sublot_sizes": (7, 3)}, [3, 3, 4], [7, 3]),
    ],
)
def test_the_split_is_the_nearest_that_is_allowed(change, old, sizes):
    assert outline(replace(LOT, **change), old).sizes.tolist() == sizes


def test_the_split_stays_within_the_limit_on_operations():
    assert outline(LOT, [2] * 5, max_operations=4).sizes.tolist() == [5, 5]


def test_progress_as_planned_leaves_each_sublot_its_own_times():
    lot = with_steps(LOT, {"done": 4, "running": (Running(0, 2),)}, {"done": 2, "running": (Running(1, 2),)})
    found = outline(lot, [2] * 5, now=25, freeze=10)
    assert (found.sizes.tolist(), found.portion.tolist()) == ([2, 2, 2, 2], [0, 1, 2, 2])
    assert found.start.tolist()[2:] == [5, 5, 15, 15, 25]
    assert found.frozen.tolist() == [False, False, True, True, False, False, False]


def test_a_floor_that_is_behind_keeps_the_old_order():
    found = outline(with_steps(LOT, {"done": 3}, {}), [3, 3, 4], now=25)
    assert (found.sizes.tolist(), found.start.tolist()) == ([3, 3, 4], [-15, -15, -5, -5, 5])
    assert not found.frozen.any()


def test_half_of_a_sublot_that_is_done_shares_its_plan_with_the_other_half():
    found = outline(with_steps(LOT, {"done": 4}, {}), [10], now=5, freeze=100)
    assert (found.sizes.tolist(), found.start.tolist()) == ([4, 6], [5, -5, 5])
    assert found.frozen.all()


def test_an_extra_piece_of_a_lot_under_way_follows_the_others():
    found = outline(with_steps(replace(LOT, quantity=11), {"done": 10}, {}), [10], now=10, freeze=100)
    assert (found.sizes.tolist(), found.machine.tolist(), found.start.tolist()) == ([10, 1], [1, 0, 1], [0, 0, 1])
    assert found.frozen.tolist() == [True, False, False]


def test_a_finished_lot_has_no_sublots():
    assert outline(with_steps(LOT, {}, {"done": 10}), [5, 5], now=50).counts.tolist() == [0]


def test_a_new_step_and_a_lost_machine_are_left_to_the_search():
    lot = replace(LOT, route=(Step((Option(1, 1.0),), 0), EITHER, EITHER))
    found = outline(lot, [10], freeze=100)
    assert (found.machine.tolist(), found.start.tolist()) == ([-1, 1, -1], [0, 10, 20])
    assert found.frozen.tolist() == [False, True, False]
    assert outline(LOT, [10], machines=(Machine(), Machine(closed=((15, FOREVER),)))).machine.tolist() == [0, -1]


def test_a_pin_outranks_the_freeze():
    found = outline(with_steps(LOT, {"pin": Pin(machine=1)}, {"pin": Pin(start=50)}), [5, 5], freeze=100)
    assert (found.machine.tolist(), found.start.tolist()) == ([1, 1, 1, 1], [0, 50, 10, 60])
    assert not found.frozen.any()
