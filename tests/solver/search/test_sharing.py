"""The search with people, shared loads and materials."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.instances import problem_of
from benchmarks.make_factory import factory, plant_factory
from solver import (
    HOUR,
    Lot,
    Machine,
    Material,
    Option,
    Options,
    Person,
    Problem,
    Receipt,
    Running,
    SkillNeed,
    Step,
    Use,
    solve,
)
from solver.rules.packing import pack_shop
from solver.search.driver import run
from solver.search.tuning import Tuning
from tests.solver.search.states import started
from tests.solver.search.test_search import objective_of, same_plans

OPERATOR = (SkillNeed(0),)


def with_steps(problem, change):
    lots = (replace(lot, route=tuple(map(change, lot.route))) for lot in problem.lots)
    return replace(problem, lots=tuple(lots))


def staffed(problem, people):
    def change(step):
        return replace(step, options=tuple(replace(option, skills=OPERATOR) for option in step.options))

    return replace(with_steps(problem, change), people=people)


def test_ample_stock_and_a_person_for_each_machine_change_nothing():
    plain, options = problem_of(factory(12, 1)), Options(max_evaluations=3000)
    stocked = replace(with_steps(plain, lambda step: replace(step, uses=(Use(0, 1.0),))), materials=(Material(1e6),))
    crewed = staffed(plain, (Person(frozenset({0})),) * len(plain.machines))
    plan = solve(plain, options).plan
    for problem in (stocked, crewed):
        other = solve(problem, options).plan
        assert objective_of(problem, other) == pytest.approx(objective_of(plain, plan))
        assert same_plans(plan, other)


@pytest.mark.parametrize(
    ("people", "suffice"),
    [
        ([(), ()], True),
        ([()], False),
        ([(), ((HOUR, 2 * HOUR),)], False),
        ([((HOUR, 2 * HOUR),), ((HOUR, 2 * HOUR),)], True),
    ],
)
def test_people_suffice_if_whenever_one_is_there_each_machine_can_have_one(people, suffice):
    lots = tuple(Lot(1, (Step((Option(machine, 1.0 * HOUR),), 0),)) for machine in range(2))
    problem = staffed(Problem((Machine(),) * 2, lots), tuple(Person(frozenset({0}), away) for away in people))
    assert pack_shop(problem).people_suffice == suffice


def test_work_that_is_handed_over_a_thousand_times_gets_room_for_that():
    """A board begins with room for four stints a sub-lot."""
    turns = (tuple((hour * HOUR, (hour + 1) * HOUR) for hour in range(first, 1000, 2)) for first in range(2))
    lot = Lot(1, (Step((Option(0, 1000.0 * HOUR),), 0),))
    problem = staffed(Problem((Machine(),), (lot,)), tuple(Person(frozenset({0}), away) for away in turns))
    plan = solve(problem, Options(max_evaluations=10)).plan
    assert objective_of(problem, plan) == 0
    assert (len(plan.staff), plan.end[0]) == (1000, 1000 * HOUR)


def test_a_seated_person_changes_seats_to_complete_a_crew():
    """Person 0 can stay longest, and so is taken for skill 0 first. But only person 0 is there for skill 1."""
    people = [({0, 1}, ()), ({0}, ((HOUR, 99 * HOUR),)), ({1}, ((0, 99 * HOUR),))]
    lot = Lot(1, (Step((Option(0, 2.0 * HOUR, skills=(SkillNeed(0), SkillNeed(1))),), 0),))
    problem = Problem((Machine(),), (lot,), people=tuple(Person(frozenset(each), away) for each, away in people))
    staff = started(problem).plan().staff
    assert sorted(staff[staff["start"] == 0][["person", "skill"]].tolist()) == [(0, 1), (1, 0)]


def test_a_running_sub_lot_leaves_its_person_to_an_urgent_lot():
    """The urgent lot is on time only if it goes first, and the running one has time to spare."""
    running = Lot(1, (Step((Option(0, 5.0 * HOUR),), 0, running=(Running(0, 1),)),), due=20 * HOUR)
    urgent = Lot(1, (Step((Option(1, 2.0 * HOUR),), 1),), due=2 * HOUR)
    problem = staffed(Problem((Machine(),) * 2, (running, urgent)), (Person(frozenset({0})),))
    plan = solve(problem, Options(max_evaluations=3000)).plan
    assert objective_of(problem, plan) == 0
    assert plan.start.tolist() == [2 * HOUR, 0]


def test_the_stock_goes_to_the_dearer_lot_although_that_is_released_later():
    """The other lot waits for the receipt at 10, and ends 9 hours late."""

    def lot(machine, release, cost):
        step = Step((Option(machine, 1.0 * HOUR),), machine, uses=(Use(0, 1.0),))
        return Lot(1, (step,), release=release * HOUR, due=(release + 2) * HOUR, tardiness_cost=cost)

    materials = (Material(1.0, (Receipt(1.0, 10 * HOUR),)),)
    problem = Problem((Machine(),) * 2, (lot(0, 0, 1.0), lot(1, 3, 10.0)), materials=materials)
    assert objective_of(problem, solve(problem, Options(max_evaluations=3000)).plan) == pytest.approx(9)


def test_a_load_has_one_lots_length_and_anothers_setup():
    """Together they end at 3 + 6. One after the other, the second would end at 11 or later."""
    options = (Option(0, 0.0, hours * HOUR, setup * HOUR, load_share=0.5) for hours, setup in ((6.0, 1), (4.0, 3)))
    problem = Problem((Machine(),), tuple(Lot(1, (Step((each,), 0),), due=9 * HOUR) for each in options))
    plan = solve(problem, Options(max_evaluations=3000)).plan
    assert objective_of(problem, plan) == 0
    assert (plan.load.tolist(), plan.setup_time.tolist()) == ([1, 1], [3 * HOUR, 0])


def test_a_plant_that_is_short_of_people_gains_from_the_search_without_them():
    problem, options = problem_of(plant_factory(120, 2)), Options(max_evaluations=40_000)
    result = run(problem, options, tuning=Tuning(unstaffed=0.95))
    assert objective_of(problem, result.plan) < 0.8 * result.history[0].objective
    tried = {move.name for move in result.moves if move.accepted}
    assert {"fill a load", "split a load", "reroute"} <= tried
    assert np.bincount(result.plan.load[result.plan.load > 0]).max() > 2
