import numpy as np
import pytest

from solver import validate
from solver.search.ending import plan_of
from solver.search.population import Member, Population, child_of
from tests.solver.search.states import present, started
from tests.solver.shops import random_shop


def scrambled(problem, seed):
    engine = started(problem, seed, cutting=0.6, patience=np.inf)
    engine.anneal(1e30, 1e30, 300, 10**6)
    return engine.shop, Member.of(present(engine), 0.0, len(engine.shop.steps))


@pytest.mark.parametrize("seed", range(25))
def test_children_are_valid_plans_with_each_lots_split_from_one_parent(seed):
    problem = random_shop(seed, lots=6)
    (shop, mother), (_, father) = scrambled(problem, 1), scrambled(problem, 2)
    random = np.random.default_rng(seed)
    for _ in range(8):
        plan = plan_of(shop, child_of(mother, father, shop, random))
        assert validate(problem, plan) == []
        assert ((plan.counts == mother.genome.counts) | (plan.counts == father.genome.counts)).all()


@pytest.mark.parametrize(("spacing", "left"), [(0.5, [1.0, 3.0, 9.0]), (0.001, [1.0, 2.0, 3.0])])
def test_a_near_copy_of_a_better_member_leaves_before_the_worst(spacing, left):
    population = Population()
    for objective, time in [(2.0, 0.0), (9.0, 100.0), (3.0, 200.0), (1.0, 1.0)]:
        population.add(Member(None, objective, np.array([time])), 3, spacing)
    assert sorted(member.objective for member in population.members) == left
