"""When a crew can be together, against trying every way to seat the people at every instant."""

import itertools
import random

import pytest

from solver import FOREVER, Lot, Machine, Option, Person, Problem, SkillNeed, Step
from solver.bounds import crews
from solver.bounds.crews import Crews, crew_of

END = 12


def random_hours(rng):
    edges = sorted(rng.sample(range(END), rng.choice([0, 1, 2, 3, 4])))
    return tuple(itertools.zip_longest(edges[::2], edges[1::2], fillvalue=FOREVER))


def random_crew(seed):
    rng = random.Random(seed)
    shifts = [random_hours(rng) for _ in range(4)]
    people = [Person(frozenset(rng.sample(range(3), rng.randint(1, 3))), rng.choice(shifts)) for _ in range(5)]
    needs = [SkillNeed(skill, "both", rng.choice([0.5, 1, 1, 2])) for skill in rng.sample(range(3), rng.randint(1, 3))]
    option = Option(0, 1, skills=tuple(needs))
    return Problem((Machine(),), (Lot(1, (Step((option,), 0),)),), people=tuple(people)), option


def is_within(spans, instant):
    return any(start <= instant < end for start, end in spans)


def can_be_seated(problem, option, instant):
    seats = [skill for skill, heads in crew_of(option, "run") for _ in range(heads)]
    there = [person for person in problem.people if not is_within(person.closed, instant)]
    orders = itertools.permutations(there, len(seats))
    return any(all(skill in person.skills for skill, person in zip(seats, order, strict=True)) for order in orders)


def test_a_crew_is_absent_exactly_while_it_cannot_be_seated():
    kinds = set()
    for seed in range(400):
        problem, option = random_crew(seed)
        absent = Crews(problem).absent(option, "run")
        wanted = [not can_be_seated(problem, option, instant) for instant in range(END + 1)]
        assert [is_within(absent, instant) for instant in range(END + 1)] == wanted, seed
        edges = [edge for span in absent for edge in span]
        assert edges == sorted(set(edges)), seed
        kinds.add(frozenset(wanted))
    assert len(kinds) == 3


@pytest.mark.parametrize("budget", [0, 60, 200, 400])
def test_with_its_budget_spent_it_never_takes_a_crew_for_absent_that_is_there(monkeypatch, budget):
    monkeypatch.setattr(crews, "_BUDGET", budget)
    missed = 0
    for seed in range(100):
        problem, option = random_crew(seed)
        absent = Crews(problem).absent(option, "run")
        for instant in range(END + 1):
            is_there = can_be_seated(problem, option, instant)
            assert not (is_there and is_within(absent, instant)), seed
            missed += not (is_there or is_within(absent, instant))
    assert missed


def test_a_lack_names_skills_that_take_more_people_than_have_them():
    lacks = 0
    for seed in range(400):
        problem, option = random_crew(seed)
        if lack := Crews(problem).lack(crew_of(option, "run")):
            lacks += 1
            able = [person for person in problem.people if person.skills & {skill for skill, _ in lack.crew}]
            assert sum(heads for _, heads in lack.crew) > len(able) == lack.people
    assert lacks > 5
