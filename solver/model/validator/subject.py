"""A plan of the right shape, with what the rules look up about it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np

from solver.model.layout import Flags, Layout
from solver.model.loads import carriers, longest_in_load
from solver.model.plan import STAFF, Ints, Plan
from solver.model.problem import Phase, Problem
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
        self.load_share = np.array([option.load_share for option in work.options], np.float64)[work.choice]
        self.in_load = np.zeros(len(plan.start), np.bool_) if plan.load is None else plan.load != 0
        self.carrier = carriers(plan)
        self.carries = self.carrier == np.arange(len(plan.start))
        """It is the first of its load, or in none."""
        self.run_time = longest_in_load(self.carrier, work.run_time)
        self.staff = np.zeros(0, STAFF) if plan.staff is None else plan.staff
        # A millisecond beside each instant tells whether the run can advance there.
        instants = np.stack((plan.start, plan.start + 1, plan.end - 1, plan.end))
        self.worked_at_start, after_start, before_end, self.worked_at_end = work.open_time("run", instants)
        self.open_at_start, self.open_at_end = after_start > self.worked_at_start, before_end < self.worked_at_end

    def flags(self, operations: Ints | Sequence[int]) -> Flags:
        flags = np.zeros(len(self.plan.start), np.bool_)
        flags[operations] = True
        return flags

    def needs_people(self, phase: Phase) -> Flags:
        if not any(option.skills for option in self.work.options):
            return self.flags([])
        phases = (phase, "both")
        return self.work.each([any(need.during in phases for need in each.skills) for each in self.work.options]) > 0

    @cached_property
    def staffed_time(self) -> Ints:
        """How long anybody works on each setup, in row 0, and on each run, in row 1."""
        staff, size = self.staff, len(self.plan.start)
        phase, instant = (
            np.tile(staff["is_run"] * size + staff["operation"], 2),
            np.append(staff["start"], staff["end"]),
        )
        order = np.lexsort((instant, phase))
        heads = np.cumsum(np.where(order < len(staff), 1, -1))
        time = np.zeros(2 * size, np.int64)
        np.add.at(time, phase[order[:-1]], np.diff(instant[order]) * (heads[:-1] > 0))
        return time.reshape(2, size)

    def is_staffed_at(self, phase: Phase, edge: Literal["start", "end"], instants: Ints) -> Flags:
        """Whether somebody starts or ends work on each operation's setup or run at its instant."""
        entries = self.staff[self.staff["is_run"] == (phase == "run")]
        return self.flags(entries["operation"][entries[edge] == instants[entries["operation"]]])

    def of_choice(self, choice: int) -> Ints:
        """The operations of one of `work.options`."""
        order, edges = self._by_choice
        return order[edges[choice] : edges[choice + 1]]

    @cached_property
    def _by_choice(self) -> tuple[Ints, list[int]]:
        order = np.argsort(self.work.choice, kind="stable")
        return order, np.searchsorted(self.work.choice[order], np.arange(len(self.work.options) + 1)).tolist()
