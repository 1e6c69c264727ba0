"""The way in to both searches."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from solver.compiling import ready_search
from solver.model.costs import objective
from solver.model.layout import layout_of
from solver.model.options import Improvement, OnProgress, Options, Result, ShouldStop
from solver.model.plan import NoPlan, Plan
from solver.model.problem import Problem
from solver.model.splits import portions


def solve(
    problem: Problem, options: Options, should_stop: ShouldStop | None = None, on_progress: OnProgress | None = None
) -> Result:
    """Search for the cheapest plan. A first call compiles or loads its kernels before its time limit begins.

    Raises `NoPlan` if it finds none that keeps every rule. A plan that ends after `problem.calendars_end` is one for
    the longer calendars that `problem.with_calendars` gives.
    """
    if not any(portions(lot) for lot in problem.lots):
        empty = Plan(np.zeros(len(problem.lots), np.int64), *np.zeros((8, 0), np.int64))
        return Result(empty, 0.0, 0, "optimal", 0.0, (Improvement(0.0, 0, 0.0),))
    search = ready_search(options.algorithm)
    result = search(problem, options, should_stop, on_progress)
    while options.algorithm == "ga" and (end := int(result.plan.end.max())) > (problem.calendars_end or end):
        problem = _with_longer_calendars(problem, result.plan)
        result = search(problem, options, should_stop, on_progress)
    if result.history and result.lower_bound >= result.history[-1].objective * (1 - 1e-9):
        # The bound and the reported costs add up in different orders; their last digits must not disagree.
        return replace(result, lower_bound=objective(problem, result.plan))
    return result


def _with_longer_calendars(problem: Problem, plan: Plan) -> Problem:
    longer = problem.with_calendars and problem.with_calendars(4 * int(plan.end.max()))
    if longer is None:
        operations, last = layout_of(problem, plan), plan.end.argmax()
        raise NoPlan("never_fits", ((int(operations.lot[last]), int(operations.step[last])),))
    return longer
