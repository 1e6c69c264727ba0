"""The searches and the bound against the exact optima of tiny factories."""

import pytest

from solver import Options, breakdown, solve, validate
from solver.bounds import lower_bound
from tests.solver.exhaustive import best_plan, tiny_factory
from tests.solver.factory_rules import RULES


@pytest.mark.parametrize("rule", sorted(RULES))
def test_the_search_finds_the_optimum_and_the_bound_is_never_above_it(rule):
    for seed in range(4):
        problem = tiny_factory(seed, {rule})
        best, _ = best_plan(problem)
        assert 0 <= lower_bound(problem) <= best * (1 + 1e-9), seed
        plan = solve(problem, Options(max_evaluations=20_000)).plan
        assert validate(problem, plan) == []
        assert breakdown(problem, plan).costs.objective == pytest.approx(best, rel=1e-6, abs=0), seed
