"""Working time in plain numpy, for the reports and the validator. The kernels have their own."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict

import numpy as np

from solver.model.plan import Ints
from solver.model.problem import Problem


def working_time(problem: Problem, machine: Ints, instants: Ints) -> Ints:
    """How long `machine[i]` is open from instant 0 to `instants[..., i]`."""
    worked = instants.copy()
    closing_alike = defaultdict(list)
    for index, each in enumerate(problem.machines):
        if each.closed:
            closing_alike[id(each.closed)].append(index)
    if not closing_alike:
        return worked
    order = np.argsort(machine, kind="stable")
    edges = np.searchsorted(machine[order], np.arange(len(problem.machines) + 1))
    for machines in closing_alike.values():
        entries = np.concatenate([order[edges[index] : edges[index + 1]] for index in machines])
        if not len(entries):
            continue
        times = instants[..., entries]
        closed = problem.machines[machines[0]].closed
        starts, ends = np.array(((0, 0), *closed[: bisect_left(closed, (int(times.max()),))]), np.int64).T
        latest = np.maximum(np.searchsorted(starts, times, "right") - 1, 0)
        lost = np.cumsum(ends - starts)[latest] - np.maximum(ends[latest] - np.maximum(times, 0), 0)
        worked[..., entries] = times - lost
    return worked
