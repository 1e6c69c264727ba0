"""A plan of the right shape, with what the rules look up about it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from solver.model.layout import Flags, Layout
from solver.model.plan import Ints, Plan
from solver.model.problem import Problem
from solver.model.work import Work

Rule = tuple[Flags, str]
"""The operations that break a rule, and what is wrong with them."""

TOLERANCE = 1e-6
"""Amounts and units taken are floats: three thirds must fit into one."""


class Subject:
    """Its arrays have an entry an operation."""

    def __init__(self, problem: Problem, plan: Plan, operations: Layout, work: Work) -> None:
        self.problem, self.plan, self.operations, self.work = problem, plan, operations, work
        self.setup_end = plan.start if plan.setup_end is None else plan.setup_end
        self.has_length = work.run_time > 0
        self.unlimited = np.array([machine.unlimited for machine in problem.machines], np.bool_)[plan.machine]
        self.fixture = work.each([step.fixture for step in work.steps])
        self.may_pause = work.each([step.may_pause for step in work.steps]) > 0
        # A millisecond beside each instant tells whether the run can advance there.
        instants = np.stack((plan.start, plan.start + 1, plan.end - 1, plan.end))
        self.worked_at_start, after_start, before_end, self.worked_at_end = work.open_time("run", instants)
        self.open_at_start, self.open_at_end = after_start > self.worked_at_start, before_end < self.worked_at_end

    def flags(self, operations: Ints | Sequence[int]) -> Flags:
        flags = np.zeros(len(self.plan.start), np.bool_)
        flags[operations] = True
        return flags

    def of_choice(self, choice: int) -> Ints:
        """The operations of one of `work.options`."""
        order, edges = self._by_choice
        return order[edges[choice] : edges[choice + 1]]

    @cached_property
    def _by_choice(self) -> tuple[Ints, list[int]]:
        order = np.argsort(self.work.choice, kind="stable")
        return order, np.searchsorted(self.work.choice[order], np.arange(len(self.work.options) + 1)).tolist()
