"""Each machine does one run or one load at a time, with the setups that its order of work calls for."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.model.layout import Flags
from solver.model.loads import longest_in_load
from solver.model.plan import Ints
from solver.model.problem import ANY_FIXTURE, NO_FIXTURE, Problem
from solver.model.validator.subject import Rule, Subject


@dataclass(frozen=True, slots=True, eq=False)
class Queues:
    """An entry for each operation that takes a machine for itself or for its load, by machine and start."""

    operation: Ints
    is_first: Flags
    free: Ints
    """When the one before it ends."""
    setup_time: Ints
    """As the rules have it."""
    mounts: Flags
    """It mounts its fixture, anew or again, and so held no copy before its setup."""


def queues_of(subject: Subject) -> Queues:
    problem, plan, work = subject.problem, subject.plan, subject.work
    runs = np.flatnonzero(subject.has_length & ~subject.unlimited & subject.carries)
    order = runs[np.lexsort((plan.start[runs], plan.machine[runs]))]
    machine, fixture = plan.machine[order], subject.fixture[order]
    first = np.diff(machine, prepend=-1) != 0
    initial = np.array([each.initial_fixture for each in problem.machines], np.int64)
    running = subject.operations.is_running
    initial[plan.machine[running]] = subject.fixture[running]
    mounted = np.where(first, initial[machine], np.roll(fixture, 1))
    changes = mounted != fixture
    may_remount = ~changes & np.isin(fixture, [each.fixture for each in problem.fixtures])
    length = longest_in_load(subject.carrier, work.each([option.setup_time for option in work.options]))[order]
    listed = np.array([bool(each.changeovers) for each in problem.machines], np.bool_)[machine] & (
        changes | may_remount
    )
    cases = np.column_stack((machine, np.where(changes, mounted, NO_FIXTURE), fixture, length))
    length[listed] = _changeovers(problem, cases[listed].tolist())
    mounts = changes | (may_remount & ((plan.setup_time[order] != 0) | (length == 0)))
    free = np.where(first, 0, np.roll(plan.end[order], 1))
    return Queues(order, first, free, length * (mounts & ~running[order]), mounts)


def _changeovers(problem: Problem, cases: list[list[int]]) -> list[int]:
    """The setup time for each machine, mounted fixture, wanted fixture and usual time."""
    tables = [{(c.from_fixture, c.to_fixture): c.time for c in each.changeovers} for each in problem.machines]
    return [
        table.get((old, new), table.get((ANY_FIXTURE, new), table.get((old, ANY_FIXTURE), usual)))
        for machine, old, new, usual in cases
        for table in (tables[machine],)
    ]


def machine_rules(subject: Subject, queues: Queues) -> Iterator[Rule]:
    plan, order = subject.plan, queues.operation
    for broken, fault in (
        (plan.setup_start[order] < queues.free, "takes its machine before that is free"),
        (plan.setup_time[order] != queues.setup_time, "does not have the setup time that its fixture needs"),
        (subject.operations.is_running[order] & ~queues.is_first, "is running, yet not first on its machine"),
    ):
        yield subject.flags(order[broken]), fault


def back_to_back_rules(subject: Subject, queues: Queues) -> Iterator[Rule]:
    operations, order = subject.operations, queues.operation
    asked = np.array([lot.back_to_back for lot in subject.problem.lots], np.bool_)[operations.lot]
    places = np.flatnonzero((asked & subject.may_pause & ~operations.is_running & ~subject.in_load)[order])
    places = places[np.argsort(operations.shop_step[order[places]], kind="stable")]
    before, after = order[places[:-1]], order[places[1:]]
    adjacent = (np.diff(places) == 1) & ~queues.is_first[places[1:]]
    idles = (subject.worked_at_start[after] > subject.worked_at_end[before]) & ~subject.needs_people("run")[after]
    broken = (operations.shop_step[before] == operations.shop_step[after]) & (~adjacent | idles)
    yield subject.flags(after[broken]), "does not follow the sub-lot before it back to back"
