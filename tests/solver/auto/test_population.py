import numpy as np
import pytest

from solver import validate
from solver.auto.anneal import anneal
from solver.auto.export import to_plan
from solver.auto.genome import best_genes, load
from solver.auto.population import Member, Population, child_of
from tests.solver.auto.states import dispatched, present_genes
from tests.solver.shops import random_shop


def scrambled(problem, seed):
    state = dispatched(problem, seed, cutting=0.6, patience=np.inf)
    anneal(state, 1e30, 1e30, 300, 10**6)
    load(state, present_genes(state))
    return state.shop, Member.of(best_genes(state), 0.0)


@pytest.mark.parametrize("seed", range(25))
def test_children_are_valid_plans_with_each_lots_split_from_one_parent(seed):
    problem = random_shop(seed, lots=6)
    (shop, mother), (_, father) = scrambled(problem, 1), scrambled(problem, 2)
    counts = [to_plan(shop, parent.genes).counts for parent in (mother, father)]
    random = np.random.default_rng(seed)
    for _ in range(8):
        plan = to_plan(shop, child_of(mother, father, shop, random))
        assert validate(problem, plan) == []
        assert ((plan.counts == counts[0]) | (plan.counts == counts[1])).all()


@pytest.mark.parametrize(("spacing", "left"), [(0.5, [1.0, 3.0, 9.0]), (0.001, [1.0, 2.0, 3.0])])
def test_a_near_copy_of_a_better_member_leaves_before_the_worst(spacing, left):
    population = Population()
    for objective, time in [(2.0, 0.0), (9.0, 100.0), (3.0, 200.0), (1.0, 1.0)]:
        population.add(Member(None, objective, np.array([time])), 3, spacing)
    assert sorted(member.objective for member in population.members) == left
