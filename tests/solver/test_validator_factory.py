"""For each of a factory's rules, a plan that keeps it and one that differs just enough to break it."""

import random
from dataclasses import replace

import numpy as np
import pytest

from solver import (
    ANY_FIXTURE,
    FOREVER,
    After,
    Changeover,
    Fixture,
    Lot,
    Machine,
    Need,
    Option,
    Pin,
    Plan,
    Problem,
    Resource,
    Running,
    Step,
    validate,
)
from tests.solver.factory_rules import ALL_RULES
from tests.solver.shops import random_factory
from tests.solver.witness import random_plan


def step(*machines, setup=0, needs=(), fixture=0, **rest):
    return Step(tuple(Option(machine, 10.0, 0.0, setup, needs=needs) for machine in machines), fixture, **rest)


def shop(*lots, first=None, **rest):
    """A step stands for a lot of one unit."""
    lots = tuple(Lot(1, (each,)) if isinstance(each, Step) else each for each in lots)
    return Problem((first or Machine(), Machine()), lots, **rest)


def run(machine, start, end, setup=None):
    setup_start, setup_time, setup_end = setup or (start, 0, start)
    return machine, setup_start, setup_time, start, end, setup_end


def plan(*rows, sizes=None, counts=None, portion=None):
    sizes = sizes or [1] * len(rows)
    columns = np.array(rows, np.int64).reshape(-1, 6).T
    return Plan(np.array(counts or [1] * len(sizes)), *columns, np.array(sizes), portion and np.array(portion))


def cut(*sizes):
    ends = 10 * np.cumsum([0, *sizes])
    return plan(*map(run, [0] * len(sizes), ends, ends[1:]), sizes=list(sizes), counts=[len(sizes)])


PERSON, HALF, SETTER = (Need(0),), (Need(0, amount=0.5),), (Need(0, "setup"),)
ONE, AWAY = (Resource(),), (Resource(closed=((5, 20),)),)
DIE = (Fixture(0, 1),)
WILD = (Changeover(ANY_FIXTURE, 0, 3), Changeover(1, ANY_FIXTURE, 4))
SPLIT = {"quantity": 2, "max_count": 2}
RUNS = step(0, 1, setup=5, running=(Running(0, 1, 4),))

CASES = {
    "a resource's capacity": (
        shop(step(0, needs=PERSON), step(1, needs=HALF), resources=ONE),
        plan(run(0, 0, 10), run(1, 10, 20)),
        plan(run(0, 0, 10), run(1, 9, 19)),
        "more of resource 1",
    ),
    "a resource's hours": (
        shop(step(0, needs=PERSON), resources=AWAY),
        plan(run(0, 0, 25)),
        plan(run(0, 0, 10 + 16)),
        "working time that its run needs",
    ),
    "a setter leaves when the setup ends": (
        shop(step(0, setup=5, needs=SETTER), step(1, setup=5, needs=SETTER), resources=ONE),
        plan(run(0, 30, 40, (0, 5, 5)), run(1, 10, 20, (5, 5, 10))),
        plan(run(0, 30, 40, (0, 5, 5)), run(1, 10, 20, (4, 5, 9))),
        "more of resource 1",
    ),
    "a setup's end": (
        shop(step(0, setup=5, needs=SETTER), resources=AWAY),
        plan(run(0, 12, 22, (0, 5, 5))),
        plan(run(0, 12, 22, (0, 5, 7))),
        "ends its setup while",
    ),
    "a setup comes first": (
        shop(step(0, setup=5, needs=SETTER), resources=ONE),
        plan(run(0, 5, 15, (0, 5, 5))),
        plan(run(0, 4, 14, (0, 5, 5))),
        "starts before its setup ends",
    ),
    "no gap after a setup without resources": (
        shop(step(0, setup=5)),
        plan(run(0, 6, 16, (1, 5, 6))),
        plan(run(0, 6, 16, (0, 5, 5))),
        "needs no resource",
    ),
    "a copy is held from the setup": (
        shop(step(0, setup=5), step(1, setup=5), fixtures=DIE),
        plan(run(0, 5, 15, (0, 5, 5)), run(1, 20, 30, (15, 5, 20))),
        plan(run(0, 5, 15, (0, 5, 5)), run(1, 19, 29, (14, 5, 19))),
        "copy of its fixture",
    ),
    "a mounted copy is held, unless it is mounted again": (
        shop(step(0, setup=5), step(1), first=Machine(initial_fixture=0), fixtures=DIE),
        plan(run(0, 15, 25, (10, 5, 15)), run(1, 0, 10)),
        plan(run(0, 15, 25), run(1, 0, 10)),
        "copy of its fixture",
    ),
    "copies on an unlimited machine": (
        shop(step(0), step(0), first=Machine(unlimited=True), fixtures=DIE),
        plan(run(0, 0, 10), run(0, 10, 20)),
        plan(run(0, 0, 10), run(0, 9, 19)),
        "copy of its fixture",
    ),
    "an unlimited machine": (
        shop(step(0, setup=5), step(0), first=Machine(unlimited=True)),
        plan(run(0, 0, 10), run(0, 0, 10)),
        plan(run(0, 5, 15, (0, 5, 5)), run(0, 0, 10)),
        "setup on an unlimited machine",
    ),
    "a changeover to a fixture outranks one from a fixture": (
        shop(step(0, setup=5), first=Machine(initial_fixture=1, changeovers=WILD)),
        plan(run(0, 3, 13, (0, 3, 3))),
        plan(run(0, 4, 14, (0, 4, 4))),
        "setup time that its fixture needs",
    ),
    "batches": (
        shop(Lot(3, (Step((Option(0, 1.0, 10.0, batch_size=2),), 0),))),
        plan(run(0, 0, 23), sizes=[3]),
        plan(run(0, 0, 13), sizes=[3]),
        "working time that its run needs",
    ),
    "no pause": (
        shop(step(0, may_pause=False), first=Machine(closed=((10, 20),))),
        plan(run(0, 0, 10)),
        plan(run(0, 1, 21)),
        "pauses",
    ),
    "closed for good": (
        shop(step(0), first=Machine(closed=((10, FOREVER),))),
        plan(run(0, 0, 10)),
        plan(run(0, 1, 11)),
        "working time that its run needs",
    ),
    "the known calendars": (shop(step(0), calendars_end=10), plan(run(0, 0, 10)), plan(run(0, 1, 11)), "beyond"),
    "after a whole lot": (
        shop(step(0), step(1, after=(After(0, None, 3),))),
        plan(run(0, 0, 10), run(1, 13, 23)),
        plan(run(0, 0, 10), run(1, 12, 22)),
        "before a lot that it waits for",
    ),
    "stock serves the first taker only": (
        shop(Lot(1, (step(0),), in_stock=1), Lot(route=(step(1, after=(After(0, 1.0, 3),)),), **SPLIT)),
        plan(run(0, 0, 10), run(1, 0, 10), run(1, 13, 23), counts=[1, 2]),
        plan(run(0, 0, 10), run(1, 0, 10), run(1, 12, 22), counts=[1, 2]),
        "not there yet",
    ),
    "finished takers have had their share": (
        shop(Lot(1, (step(0),), in_stock=1), Lot(2, (step(1, after=(After(0, 1.0),), done=1),))),
        plan(run(0, 0, 10), run(1, 10, 20)),
        plan(run(0, 0, 10), run(1, 9, 19)),
        "not there yet",
    ),
    "back to back in time": (
        shop(Lot(route=(step(0),), back_to_back=True, **SPLIT), first=Machine(closed=((10, 20),))),
        plan(run(0, 0, 10), run(0, 20, 30), counts=[2]),
        plan(run(0, 0, 10), run(0, 21, 31), counts=[2]),
        "back to back",
    ),
    "back to back on one machine": (
        shop(Lot(route=(step(0, 1),), back_to_back=True, **SPLIT)),
        plan(run(1, 10, 20), run(1, 0, 10), counts=[2]),
        plan(run(0, 0, 10), run(1, 10, 20), counts=[2]),
        "back to back",
    ),
    "containers": (
        shop(Lot(95, (step(0),), max_count=3, split_rule="balanced", container_size=10)),
        cut(30, 30, 35),
        cut(30, 35, 30),
        "not an allowed split",
    ),
    "free containers": (
        shop(Lot(95, (step(0),), max_count=3, split_rule="free", container_size=10)),
        cut(10, 5, 80),
        cut(12, 3, 80),
        "not an allowed split",
    ),
    "the least free size": (
        shop(Lot(9, (step(0),), max_count=3, split_rule="free", min_size=2)),
        cut(2, 7),
        cut(1, 8),
        "not an allowed split",
    ),
    "the greatest free size": (
        shop(Lot(9, (step(0),), max_count=3, split_rule="free", max_size=6)),
        cut(3, 6),
        cut(2, 7),
        "not an allowed split",
    ),
    "given sizes": (shop(Lot(3, (step(0),), sublot_sizes=(2, 1))), cut(2, 1), cut(1, 2), "not an allowed split"),
    "a pinned machine": (shop(step(0, 1, pin=Pin(1))), plan(run(1, 0, 10)), plan(run(0, 0, 10)), "pinned machine"),
    "a pinned start": (
        shop(Lot(route=(step(0, pin=Pin(start=5)),), **SPLIT)),
        plan(run(0, 20, 30), run(0, 5, 15), counts=[2]),
        plan(run(0, 20, 30), run(0, 6, 16), counts=[2]),
        "pinned start",
    ),
    "running goes on at once": (shop(Lot(1, (RUNS,), release=50)), plan(run(0, 0, 4)), plan(run(0, 1, 5)), "at once"),
    "running takes turns at a resource that is short": (
        shop(*(step(m, needs=PERSON, running=(Running(m, 1),)) for m in range(2)), resources=ONE),
        plan(run(0, 10, 20), run(1, 0, 10)),
        plan(run(0, 11, 21), run(1, 0, 10)),
        "at once",
    ),
    "running stays on its machine": (shop(RUNS), plan(run(0, 0, 4)), plan(run(1, 0, 4)), "on another machine"),
    "running has mounted its fixture": (
        shop(RUNS, step(0, setup=5, fixture=1), first=Machine(initial_fixture=1)),
        plan(run(0, 0, 4), run(0, 9, 19, (4, 5, 9))),
        plan(run(0, 0, 4), run(0, 9, 19)),
        "setup time that its fixture needs",
    ),
    "portions": (
        shop(Lot(2, (step(0, done=1), step(1)), release=5)),
        plan(run(1, 0, 10), run(0, 5, 15), run(1, 15, 25), sizes=[1, 1], counts=[2], portion=[0, 1]),
        plan(run(0, 5, 15), run(1, 15, 25), run(1, 0, 10), sizes=[1, 1], counts=[2], portion=[1, 0]),
        "portion by portion",
    ),
}


@pytest.mark.parametrize(("problem", "valid", "invalid", "fault"), CASES.values(), ids=CASES)
def test_a_rule_holds_up_to_its_edge(problem, valid, invalid, fault):
    assert validate(problem, valid) == []
    assert fault in validate(problem, invalid)[0]


def test_random_valid_plans_pass():
    for seed in range(200):
        problem = random_factory(seed, among=ALL_RULES, without={"start_pins", "previous"})
        assert validate(problem, random_plan(problem, random.Random(seed))) == [], seed


def test_a_lot_under_way_needs_its_sizes():
    assert "gives no sizes" in validate(shop(RUNS), replace(plan(run(0, 0, 4)), sizes=None))[0]
