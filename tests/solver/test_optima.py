"""The searches and the bound against the exact optima of tiny factories, and against each other."""

import pytest

from solver import Options, breakdown, solve, validate
from solver.bounds import lower_bound
from tests.solver.exhaustive import best_plan, tiny_factory
from tests.solver.factory_rules import ALL_RULES
from tests.solver.shared_rules import PEOPLE_RULES
from tests.solver.shops import random_factory


@pytest.mark.parametrize("rule", sorted(ALL_RULES))
def test_the_search_finds_the_optimum_and_the_bound_is_never_above_it(rule):
    for seed in range(4):
        problem = tiny_factory(seed, {rule}, operations=3 if rule in PEOPLE_RULES else 4)
        best, _ = best_plan(problem)
        assert 0 <= lower_bound(problem) <= best * (1 + 1e-9), seed
        plan = solve(problem, Options(max_evaluations=20_000)).plan
        assert validate(problem, plan) == []
        assert breakdown(problem, plan).costs.objective == pytest.approx(best, rel=1e-6, abs=0), seed


def test_a_plan_under_any_mix_of_rules_is_valid_and_not_below_the_bound():
    for seed in range(120):
        problem = random_factory(seed, among=ALL_RULES, lots=1 + seed % 5, steps=3, without={"start_pins"})
        plan = solve(problem, Options(max_evaluations=400)).plan
        assert validate(problem, plan) == [], seed
        assert lower_bound(problem) <= breakdown(problem, plan).costs.objective * (1 + 1e-9), seed
