"""Which setup or run holds which resource, and when."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver import Plan, Problem
from solver.model.layout import Layout
from solver.model.loads import carriers
from solver.model.plan import Ints
from solver.model.work import work_of


@dataclass(frozen=True, slots=True, eq=False)
class Holds:
    """An entry for each resource of each setup and run that takes time. A load's first operation stands for it."""

    operation: Ints
    resource: Ints
    is_run: Ints
    amount: NDArray[np.float64]
    start: Ints
    end: Ints


def holds(problem: Problem, plan: Plan, operations: Layout) -> Holds:
    work = work_of(problem, operations, plan.machine)
    choice = work.choice
    needs = [
        [
            (need.resource, phase, need.amount)
            for need in option.needs
            for phase, name in enumerate(("setup", "run"))
            if need.during in (name, "both")
        ]
        for option in work.options
    ]
    counts = np.array([len(each) for each in needs], np.int64)
    table = np.array([need for each in needs for need in each], np.float64).reshape(-1, 3)
    operation = np.repeat(np.arange(len(choice)), counts[choice])
    place = np.arange(len(operation)) - np.searchsorted(operation, operation)
    entries = table[(np.cumsum(counts) - counts)[choice[operation]] + place]
    resource, is_run = entries[:, :2].astype(np.int64).T
    setup_end = plan.start if plan.setup_end is None else plan.setup_end
    start = np.where(is_run, plan.start[operation], plan.setup_start[operation])
    end = np.where(is_run, plan.end[operation], setup_end[operation])
    kept = (start < end) & (carriers(plan)[operation] == operation)
    return Holds(operation[kept], resource[kept], is_run[kept], entries[kept, 2], start[kept], end[kept])
