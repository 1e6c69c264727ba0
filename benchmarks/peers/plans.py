"""A peer's answer as a `Plan`, so that the same validator and the same costs judge it."""

from __future__ import annotations

import numpy as np

from solver import HOUR, Plan, Problem
from solver.model.problem import ANY_FIXTURE

Run = tuple[int, int, int]
"""A machine, a start and an end, in hours."""

WORKERS = 8
"""CP-SAT leaves most of its strategies out with fewer, whatever the cores."""


def hours(milliseconds: float) -> int:
    if milliseconds % HOUR:
        raise ValueError("the peers take whole hours only")
    return int(milliseconds // HOUR)


def plan_of(problem: Problem, counts: list[int], runs: list[Run]) -> Plan:
    """`runs` stand in the order of a plan. Each gets a setup before it where its fixture is not mounted."""
    steps = [step for lot, count in zip(problem.lots, counts, strict=True) for step in lot.route * count]
    machine, start, end = np.array(runs, np.int64).T * np.array([[1], [HOUR], [HOUR]])
    mounted = [each.initial_fixture for each in problem.machines]
    setup_time = np.zeros(len(runs), np.int64)
    for index in np.argsort(start):
        step, place = steps[index], machine[index]
        if mounted[place] != step.fixture and end[index] > start[index]:
            usual = next(option.setup_time for option in step.options if option.machine == place)
            listed = {
                each.from_fixture: each.time
                for each in problem.machines[place].changeovers
                if each.to_fixture == step.fixture
            }
            setup_time[index], mounted[place] = listed.get(mounted[place], listed.get(ANY_FIXTURE, usual)), step.fixture
    return Plan(np.array(counts, np.int64), machine, start - setup_time, setup_time, start, end)
