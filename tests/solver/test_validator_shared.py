"""For each rule of materials, people and loads, a plan that keeps it and one that differs just enough to break it."""

from dataclasses import replace

import numpy as np
import pytest

from solver import (
    HOUR,
    Changeover,
    Fixture,
    Lot,
    Machine,
    Material,
    Need,
    Option,
    Person,
    Receipt,
    Resource,
    Running,
    SkillNeed,
    Step,
    Use,
    breakdown,
    validate,
)
from solver.model.plan import STAFF
from tests.solver.test_validator_factory import SPLIT, plan, run, shop, step

SETUP, RUN = 0, 1


def manned(machine, *skills, setup=0, needs=(), **rest):
    return Step((Option(machine, 10.0, 0.0, setup, needs=needs, skills=skills),), 0, **rest)


def people(*skills, away=()):
    """The first of them is away at those times."""
    return tuple(Person(frozenset(each), () if at else away) for at, each in enumerate(skills))


def staffed(base, *entries):
    """An entry is an operation, a person, a skill, a phase, a start and an end."""
    return replace(base, staff=np.array(list(entries), STAFF))


def baked(length=10, share=0.5, fixture=0, setup=0, needs=(), skills=(), machine=0, **rest):
    return Step((Option(machine, 0.0, length, setup, needs=needs, skills=skills, load_share=share),), fixture, **rest)


def loaded(numbers, *rows, **rest):
    return replace(plan(*rows, **rest), load=np.array(numbers))


BAR = (Use(0, 1.0),)
TURN, HALF, PAIR, SET = SkillNeed(0, "run"), SkillNeed(0, "run", 0.5), SkillNeed(0, "run", 2), SkillNeed(0, "setup")
ONE, TWO = people({0}), people({0}, {0})
ALONE, BOTH = plan(run(0, 0, 10)), plan(run(0, 0, 10), run(1, 0, 10))
TOGETHER, IN_TURN = loaded([1, 1], run(0, 0, 10), run(0, 0, 10)), loaded([1, 2], run(0, 0, 10), run(0, 10, 20))

MATERIALS = {
    "stock serves one taker, and a receipt the next": (
        shop(step(0, uses=BAR), step(1, uses=BAR), materials=(Material(1.5, (Receipt(0.5, 7),)),)),
        plan(run(0, 7, 17), run(1, 0, 10)),
        plan(run(0, 6, 16), run(1, 0, 10)),
        "lot 1, sub-lot 1, step 1: takes material 1",
    ),
    "each sub-lot takes its own share": (
        shop(Lot(route=(step(0, uses=BAR),), **SPLIT), materials=(Material(1, (Receipt(1, 15),)),)),
        plan(run(0, 0, 10), run(0, 15, 25), counts=[2]),
        plan(run(0, 0, 20), sizes=[2]),
        "takes material 1",
    ),
    "each of a step's materials": (
        shop(step(0, uses=(*BAR, Use(1, 2.0))), materials=(Material(9), Material(1, (Receipt(1, 3),)))),
        plan(run(0, 3, 13)),
        plan(run(0, 2, 12)),
        "takes material 2",
    ),
    "a shortage arrives at the lead time": (
        shop(step(0, uses=BAR), materials=(Material(0.9, lead_time=50),)),
        plan(run(0, 50, 60)),
        plan(run(0, 49, 59)),
        "takes material 1",
    ),
    "no more than the shortage arrives then": (
        shop(step(0, uses=BAR), step(1, uses=BAR), materials=(Material(0, (Receipt(1, 80),), 50),)),
        plan(run(0, 50, 60), run(1, 80, 90)),
        plan(run(0, 50, 60), run(1, 79, 89)),
        "takes material 1",
    ),
    "nobody waits for dust": (
        shop(step(0, uses=BAR), step(1, uses=BAR), materials=(Material(1 - 1e-7, (Receipt(1, 5),)),)),
        plan(run(0, 0, 10), run(1, 5, 15)),
        BOTH,
        "takes material 1",
    ),
    "what is made is there at the end of the last step": (
        shop(Lot(1, (step(0, transfer_time=9),), makes=0), step(1, uses=BAR), materials=(Material(lead_time=0),)),
        plan(run(0, 0, 10), run(1, 10, 20)),
        plan(run(0, 0, 10), run(1, 9, 19)),
        "takes material 1",
    ),
    "a running sub-lot takes nothing": (
        shop(step(0, uses=BAR, running=(Running(0, 1),)), step(1, uses=BAR), materials=(Material(lead_time=4),)),
        plan(run(0, 0, 10), run(1, 4, 14)),
        plan(run(0, 0, 10), run(1, 3, 13)),
        "lot 2, sub-lot 1, step 1: takes material 1",
    ),
}

PEOPLE = {
    "a run needs its person": (
        shop(manned(0, TURN), people=ONE),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10)),
        ALONE,
        "working time that its run needs",
    ),
    "the skill": (
        shop(manned(0, TURN), people=people({0}, {1})),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10)),
        staffed(ALONE, (0, 1, 0, RUN, 0, 10)),
        "lacks the skill",
    ),
    "nobody for a skill that is not needed": (
        shop(manned(0, SET), people=ONE),
        ALONE,
        staffed(ALONE, (0, 0, 0, RUN, 0, 10)),
        "does not need",
    ),
    "a handover when somebody leaves": (
        shop(manned(0, TURN), people=people({0}, {0}, away=((4, 20),))),
        staffed(ALONE, (0, 0, 0, RUN, 0, 4), (0, 1, 0, RUN, 4, 10)),
        staffed(ALONE, (0, 0, 0, RUN, 0, 5), (0, 1, 0, RUN, 5, 10)),
        "who is away",
    ),
    "a closed machine has no people": (
        shop(manned(0, TURN), people=ONE, first=Machine(closed=((4, 6),))),
        staffed(plan(run(0, 0, 12)), (0, 0, 0, RUN, 0, 4), (0, 0, 0, RUN, 6, 12)),
        staffed(plan(run(0, 0, 12)), (0, 0, 0, RUN, 0, 5), (0, 0, 0, RUN, 7, 12)),
        "while its machine is closed",
    ),
    "a closed resource has no people": (
        shop(manned(0, TURN, needs=(Need(0, "run"),)), people=ONE, resources=(Resource(closed=((4, 6),)),)),
        staffed(plan(run(0, 0, 12)), (0, 0, 0, RUN, 0, 4), (0, 0, 0, RUN, 6, 12)),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10)),
        "or a resource",
    ),
    "shares of attention": (
        shop(manned(0, HALF), manned(1, HALF), manned(1, SkillNeed(0, "run", 0.6)), people=TWO),
        staffed(
            plan(run(0, 5, 15), run(1, 0, 10), run(1, 10, 20)),
            *((0, 0, 0, RUN, 5, 15), (1, 0, 0, RUN, 0, 10), (2, 1, 0, RUN, 10, 20)),
        ),
        staffed(
            plan(run(0, 5, 15), run(1, 0, 10), run(1, 10, 20)),
            *((0, 0, 0, RUN, 5, 15), (1, 0, 0, RUN, 0, 10), (2, 0, 0, RUN, 10, 20)),
        ),
        "busy elsewhere",
    ),
    "paused work holds no person": (
        shop(manned(0, TURN), manned(1, TURN), people=ONE),
        staffed(
            plan(run(0, 0, 20), run(1, 5, 15)), (0, 0, 0, RUN, 0, 5), (0, 0, 0, RUN, 15, 20), (1, 0, 0, RUN, 5, 15)
        ),
        staffed(
            plan(run(0, 0, 19), run(1, 5, 15)), (0, 0, 0, RUN, 0, 5), (0, 0, 0, RUN, 14, 19), (1, 0, 0, RUN, 5, 15)
        ),
        "busy elsewhere",
    ),
    "a whole crew": (
        shop(manned(0, PAIR), people=TWO),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10), (0, 1, 0, RUN, 0, 10)),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10), (0, 1, 0, RUN, 1, 10)),
        "part of its crew",
    ),
    "too many do not make up for too few": (
        shop(manned(0, TURN, SkillNeed(1)), people=people({0}, {0, 1})),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10), (0, 1, 1, RUN, 0, 10)),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10), (0, 1, 0, RUN, 0, 10)),
        "more people than it needs",
    ),
    "one need a person": (
        shop(manned(0, HALF, SkillNeed(1, "run", 0.5)), people=people({0, 1}, {1})),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10), (0, 1, 1, RUN, 0, 10)),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10), (0, 0, 1, RUN, 0, 10)),
        "two needs at once",
    ),
    "a run starts with its first entry": (
        shop(manned(0, TURN), people=ONE),
        staffed(plan(run(0, 1, 11)), (0, 0, 0, RUN, 1, 11)),
        staffed(plan(run(0, 0, 11)), (0, 0, 0, RUN, 1, 11)),
        "before anybody works",
    ),
    "a run ends with its last entry": (
        shop(manned(0, TURN), people=ONE),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10)),
        staffed(plan(run(0, 0, 11)), (0, 0, 0, RUN, 0, 10)),
        "after the last work",
    ),
    "no work outside the run": (
        shop(manned(0, TURN), people=ONE),
        staffed(ALONE, (0, 0, 0, RUN, 0, 10)),
        staffed(plan(run(0, 0, 9)), (0, 0, 0, RUN, 0, 10)),
        "outside the setup or the run",
    ),
    "an unbroken run is staffed throughout": (
        shop(manned(0, TURN, may_pause=False), people=TWO),
        staffed(ALONE, (0, 0, 0, RUN, 0, 4), (0, 1, 0, RUN, 4, 10)),
        staffed(plan(run(0, 0, 11)), (0, 0, 0, RUN, 0, 4), (0, 1, 0, RUN, 5, 11)),
        "pauses",
    ),
    "a setup advances while it is staffed": (
        shop(manned(0, SET, setup=5), people=ONE),
        staffed(plan(run(0, 20, 30, (0, 5, 8))), (0, 0, 0, SETUP, 0, 2), (0, 0, 0, SETUP, 5, 8)),
        staffed(plan(run(0, 20, 30, (0, 5, 5))), (0, 0, 0, SETUP, 0, 2), (0, 0, 0, SETUP, 3, 5)),
        "not set up in the working time",
    ),
    "a setup starts with its first entry": (
        shop(manned(0, SET, setup=5), people=ONE),
        staffed(plan(run(0, 6, 16, (1, 5, 6))), (0, 0, 0, SETUP, 1, 6)),
        staffed(plan(run(0, 6, 16, (0, 5, 6))), (0, 0, 0, SETUP, 1, 6)),
        "starts its setup without its people",
    ),
    "a setup ends with its last entry, or at the run's start": (
        shop(manned(0, SET, setup=5), people=ONE),
        staffed(plan(run(0, 8, 18, (0, 5, 8))), (0, 0, 0, SETUP, 0, 5)),
        staffed(plan(run(0, 8, 18, (0, 5, 7))), (0, 0, 0, SETUP, 0, 5)),
        "ends its setup after",
    ),
    "a setup may end before a run that needs a person": (
        shop(manned(0, TURN, setup=5), people=ONE),
        staffed(plan(run(0, 8, 18, (0, 5, 5))), (0, 0, 0, RUN, 8, 18)),
        staffed(plan(run(0, 8, 18, (0, 5, 8))), (0, 0, 0, RUN, 8, 18)),
        "not set up in the working time",
    ),
    "back to back may wait for a person, but lets nothing in between": (
        shop(Lot(route=(manned(0, TURN),), back_to_back=True, **SPLIT), step(0), people=ONE),
        staffed(
            plan(run(0, 0, 10), run(0, 20, 30), run(0, 30, 40), counts=[2, 1]),
            *((0, 0, 0, RUN, 0, 10), (1, 0, 0, RUN, 20, 30)),
        ),
        staffed(
            plan(run(0, 0, 10), run(0, 20, 30), run(0, 10, 20), counts=[2, 1]),
            *((0, 0, 0, RUN, 0, 10), (1, 0, 0, RUN, 20, 30)),
        ),
        "back to back",
    ),
    "only a run that needs a person may wait to go on": (
        shop(manned(0, TURN, running=(Running(0, 1),)), manned(1, SET, running=(Running(1, 1),)), people=ONE),
        staffed(plan(run(0, 5, 15), run(1, 0, 10)), (0, 0, 0, RUN, 5, 15)),
        staffed(plan(run(0, 5, 15), run(1, 1, 11)), (0, 0, 0, RUN, 5, 15)),
        "at once",
    ),
}

LOADS = {
    "every run is in a load": (shop(baked()), loaded([1], run(0, 0, 10)), ALONE, "is in no load"),
    "no loads elsewhere": (shop(step(0)), loaded([0], run(0, 0, 10)), loaded([1], run(0, 0, 10)), "is in a load"),
    "no length, no load": (shop(baked(0)), plan(run(0, 0, 0)), loaded([1], run(0, 0, 0)), "is in a load"),
    "the same times": (shop(baked(), baked()), TOGETHER, loaded([1, 1], run(0, 0, 10), run(0, 1, 11)), "rest of its"),
    "one load at a time": (
        shop(baked(), baked()),
        IN_TURN,
        replace(TOGETHER, load=IN_TURN.load),
        "before that is free",
    ),
    "one recipe": (shop(baked(), baked(fixture=1)), IN_TURN, TOGETHER, "another fixture"),
    "room": (shop(baked(), baked(share=0.501)), IN_TURN, TOGETHER, "more room"),
    "the longest length": (
        shop(baked(), baked(15)),
        loaded([1, 1], run(0, 0, 15), run(0, 0, 15)),
        TOGETHER,
        "working time that its run needs",
    ),
    "no longer than the longest": (
        shop(baked(), baked()),
        TOGETHER,
        loaded([1, 1], run(0, 0, 20), run(0, 0, 20)),
        "working time that its run needs",
    ),
    "one that may not pause": (
        shop(baked(15), baked(may_pause=False), first=Machine(closed=((15, 20),))),
        loaded([1, 1], run(0, 0, 15), run(0, 0, 15)),
        loaded([1, 1], run(0, 1, 21), run(0, 1, 21)),
        "lot 2, sub-lot 1, step 1: pauses",
    ),
    "the longest setup": (
        shop(baked(setup=2), baked(setup=5)),
        loaded([1, 1], run(0, 5, 15, (0, 5, 5)), run(0, 5, 15)),
        loaded([1, 1], run(0, 5, 15, (3, 2, 5)), run(0, 5, 15)),
        "setup time that its fixture needs",
    ),
    "a changeover outranks the longest setup": (
        shop(baked(setup=2), baked(setup=5), first=Machine(initial_fixture=1, changeovers=(Changeover(1, 0, 3),))),
        loaded([1, 1], run(0, 5, 15, (2, 3, 5)), run(0, 5, 15)),
        loaded([1, 1], run(0, 5, 15, (0, 5, 5)), run(0, 5, 15)),
        "setup time that its fixture needs",
    ),
    "the first carries the setup": (
        shop(baked(setup=5), baked(setup=5)),
        loaded([1, 1], run(0, 5, 15, (0, 5, 5)), run(0, 5, 15)),
        loaded([1, 1], run(0, 5, 15, (0, 5, 5)), run(0, 5, 15, (0, 5, 5))),
        "not the first of its load",
    ),
    "the setup waits for all the parts": (
        shop(baked(setup=5), Lot(1, (baked(),), release=3), setup_needs_parts=True),
        loaded([1, 1], run(0, 8, 18, (3, 5, 8)), run(0, 8, 18)),
        loaded([1, 1], run(0, 7, 17, (2, 5, 7)), run(0, 7, 17)),
        "lot 2, sub-lot 1, step 1: is set up before",
    ),
    "a resource is held once": (
        shop(baked(needs=(Need(0),)), baked(needs=(Need(0),)), step(1, needs=(Need(0),)), resources=(Resource(),)),
        loaded([1, 1, 0], run(0, 0, 10), run(0, 0, 10), run(1, 10, 20)),
        loaded([1, 1, 0], run(0, 0, 10), run(0, 0, 10), run(1, 9, 19)),
        "more of resource 1",
    ),
    "a fixture is held once": (
        shop(baked(), baked(), step(1), fixtures=(Fixture(0, 1),)),
        loaded([1, 1, 0], run(0, 0, 10), run(0, 0, 10), run(1, 10, 20)),
        loaded([1, 1, 0], run(0, 0, 10), run(0, 0, 10), run(1, 9, 19)),
        "copy of its fixture",
    ),
    "the first carries the staff": (
        shop(baked(5, skills=(TURN,)), baked(skills=(TURN,)), people=TWO),
        staffed(TOGETHER, (0, 0, 0, RUN, 0, 10)),
        staffed(TOGETHER, (0, 0, 0, RUN, 0, 10), (1, 1, 0, RUN, 0, 10)),
        "has staff, though",
    ),
    "numbers go by start": (shop(baked(), baked()), IN_TURN, replace(IN_TURN, load=np.array([2, 1])), "number"),
    "numbers begin anew on each machine": (
        shop(baked(), baked(machine=1)),
        replace(BOTH, load=np.array([1, 1])),
        replace(BOTH, load=np.array([1, 2])),
        "number",
    ),
    "a running load takes nothing more": (shop(baked(running=(Running(0, 1),)), baked()), IN_TURN, TOGETHER, "joins"),
    "running sub-lots are one load": (
        shop(*(baked(needs=(Need(0),), running=(Running(0, 1, left),)) for left in (4, 6)), resources=(Resource(),)),
        loaded([1, 1], run(0, 0, 6), run(0, 0, 6)),
        loaded([1, 2], run(0, 0, 4), run(0, 4, 10)),
        "not first on its machine",
    ),
    "a load's room limits the split, and back to back does not bind": (
        shop(Lot(4, (baked(),), back_to_back=True)),
        loaded([1, 2], run(0, 0, 10), run(0, 15, 25), sizes=[2, 2], counts=[2]),
        loaded([1], run(0, 0, 10), sizes=[4]),
        "outside its limits",
    ),
}

CASES = MATERIALS | PEOPLE | LOADS


@pytest.mark.parametrize(("problem", "valid", "invalid", "fault"), CASES.values(), ids=CASES)
def test_a_rule_holds_up_to_its_edge(problem, valid, invalid, fault):
    assert validate(problem, valid) == []
    assert fault in validate(problem, invalid)[0]


@pytest.mark.parametrize(
    ("entries", "fault"),
    [
        ([(1, 0, 0, RUN, 0, 10)], "operation is out of range"),
        ([(0, -1, 0, RUN, 0, 10)], "person is out of range"),
        ([(0, 0, 0, 2, 0, 10)], "is_run is out of range"),
        ([(0, 0, 0, RUN, 0, 10), (0, 0, 0, RUN, 10, 10)], "does not end after its start"),
        ([(0, 0, 0, RUN, 5, 10), (0, 0, 0, RUN, 0, 5)], "by operation and start"),
    ],
)
def test_staff_that_cannot_be_read_is_named(entries, fault):
    assert fault in validate(shop(manned(0, TURN), people=ONE), staffed(ALONE, *entries))[0]


def test_many_small_takes_use_up_the_stock_exactly():
    count = 200_000
    lot = Lot(count, (Step((Option(0),), 0, uses=(Use(0, 1000.1),)),), min_count=count, max_count=count)
    at_once = plan(*[run(0, 0, 0)] * count, counts=[count])
    assert validate(shop(lot, materials=(Material(count * 1000.1),)), at_once) == []


def test_a_load_pays_its_run_cost_once_and_waiting_for_a_person_costs_nothing():
    steps = (baked(length * HOUR, skills=(TURN,)) for length in (1, 2))
    problem = shop(*steps, first=Machine(run_cost=7.0), people=ONE)
    paused = loaded([1, 1], *[run(0, 0, 3 * HOUR)] * 2)
    paused = staffed(paused, (0, 0, 0, RUN, 0, HOUR), (0, 0, 0, RUN, 2 * HOUR, 3 * HOUR))
    assert validate(problem, paused) == []
    result = breakdown(problem, paused)
    assert (result.machines.run_time.tolist(), result.costs.run) == ([2 * HOUR, 0], 14.0)
