"""What the core records as the cause of each start."""

from dataclasses import replace

import numpy as np
import pytest

from solver import HOUR, After, Fixture, Lot, Machine, Need, Option, Person, Pin, Problem, Resource, SkillNeed, Step
from solver.rules.causes import KINDS, is_shared
from tests.solver.search.states import started
from tests.solver.shops import random_factory


def step(machine, fixture=0, **fields):
    option = {name: fields.pop(name) for name in ("setup_time", "needs", "skills") if name in fields}
    return Step((Option(machine, 0.0, 2.0 * HOUR, **option),), fixture, **fields)


def cause_of_last_step(first, *second, **shop):
    """Of two lots, the first goes first. Gives the kind, and whether the record names the first lot's run."""
    lots = Lot(1, (first,)), Lot(1, second)
    engine = started(replace(Problem((Machine(),) * 2, lots), **shop))
    genome = engine.genome()
    engine.load(genome._replace(genes=np.sort(genome.genes, order="step")))
    sheet, slot = engine.state.board.sheet, engine.shop.steps["slot"]
    run, cause = sheet.runs[sheet.slots["run"][slot[-1]]], sheet.causes[slot[-1]]
    return KINDS[run["cause"] if run["is_plain"] else cause["kind"]], cause["behind"] == sheet.slots["run"][slot[0]]


OPERATOR = (SkillNeed(0),)
NIGHT = (Machine(), Machine(closed=((HOUR, 5 * HOUR),)))


@pytest.mark.parametrize(
    ("kind", "steps", "shop"),
    [
        ("parts", (step(0), step(1), step(1, transfer_time=HOUR), step(0)), {}),
        ("machine", (step(0), step(0)), {}),
        ("setup", (step(0), step(0, 1, setup_time=HOUR)), {}),
        ("calendar", (step(0), step(1, may_pause=False)), {"machines": NIGHT}),
        ("pin", (step(0), step(1, pin=Pin(start=HOUR))), {}),
        ("resource", (step(0, needs=(Need(0),)), step(1, needs=(Need(0),))), {"resources": (Resource(),)}),
        ("fixture", (step(0), step(1)), {"fixtures": (Fixture(0, 1),)}),
        ("person", (step(0, skills=OPERATOR), step(1, skills=OPERATOR)), {"people": (Person(frozenset({0})),)}),
        ("material", (step(0), step(1, after=(After(0, 1.0),))), {}),
    ],
)
def test_each_kind_of_wait_is_recorded(kind, steps, shop):
    found, names_first = cause_of_last_step(*steps, **shop)
    assert found == kind
    assert names_first or not is_shared.py_func(KINDS.index(kind))


@pytest.mark.parametrize("seed", range(30))
def test_a_sub_lot_that_waits_for_something_shared_stands_behind_an_earlier_run(seed):
    engine = started(random_factory(seed, rules={"resources", "copies", "after_units", "unlimited"}), seed)
    board = engine.state.board
    slots, causes = board.sheet.slots, board.sheet.causes
    waits = (slots["run"] > 0) & ~board.sheet.runs["is_plain"][slots["run"]] & is_shared.py_func(causes["kind"])
    assert (board.position[causes["behind"][waits]] <= board.position[slots["run"][waits]]).all()
    assert (slots["start"] > slots["arrival"])[waits].all()
