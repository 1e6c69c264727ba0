"""The searches and the bound against the exact optima of tiny factories."""

import pytest

from solver.bounds import lower_bound
from tests.solver.exhaustive import best_plan, tiny_factory
from tests.solver.factory_rules import RULES


@pytest.mark.parametrize("rule", sorted(RULES))
def test_the_bound_is_never_above_the_optimum(rule):
    for seed in range(4):
        problem = tiny_factory(seed, {rule})
        best, _ = best_plan(problem)
        assert 0 <= lower_bound(problem) <= best * (1 + 1e-9), seed
