"""The way in to both searches."""

from __future__ import annotations

from dataclasses import replace

from solver.compiling import ready_search
from solver.model.costs import objective
from solver.model.options import OnProgress, Options, Result, ShouldStop
from solver.model.problem import Problem


def solve(
    problem: Problem, options: Options, should_stop: ShouldStop | None = None, on_progress: OnProgress | None = None
) -> Result:
    """Search for the cheapest plan. A first call compiles or loads its kernels before its time limit begins."""
    result = ready_search(options.algorithm)(problem, options, should_stop, on_progress)
    if result.history and result.lower_bound >= result.history[-1].objective * (1 - 1e-9):
        # The bound and the reported costs add up in different orders; their last digits must not disagree.
        return replace(result, lower_bound=objective(problem, result.plan))
    return result
