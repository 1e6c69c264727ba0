"""How much of a person's attention each entry of a plan's staff takes."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver import Problem
from solver.model.layout import Layout
from solver.model.plan import Ints
from solver.model.work import work_of


def attention(problem: Problem, operations: Layout, machine: Ints, staff: NDArray[np.void]) -> NDArray[np.float64]:
    """An entry for each record of `staff`: the share that its need asks for, or 1 for each of several people."""
    work = work_of(problem, operations, machine)
    kinds = np.column_stack((work.choice[staff["operation"]], staff["skill"], staff["is_run"]))
    distinct, kind = np.unique(kinds, axis=0, return_inverse=True)
    shares = [
        next(
            min(need.amount, 1.0)
            for need in work.options[choice].skills
            if need.skill == skill and need.during in ("run" if is_run else "setup", "both")
        )
        for choice, skill, is_run in distinct.tolist()
    ]
    return np.array(shares, np.float64)[kind.ravel()]
