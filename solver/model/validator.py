"""Checks a plan against every rule of a schedule. It shares no code with the searches, so it can catch their faults."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.model.layout import Layout, layout
from solver.model.plan import Ints, Plan
from solver.model.problem import Problem, round_time
from solver.model.working_time import working_time

Flags = NDArray[np.bool_]
Rule = tuple[Flags, str]
"""The operations that break a rule, and what is wrong with them."""

_NAMED_PER_RULE = 5


@dataclass(frozen=True, slots=True, eq=False)
class _Needs:
    """What the problem asks of each operation, on the machine that the plan gives it."""

    run_time: Ints
    setup_time: Ints
    fixture: Ints
    transfer_time: Ints


def validate(problem: Problem, plan: Plan) -> list[str]:
    """The broken rules, in words: none for a valid plan. Lots, sub-lots and steps are named by place, from 1."""
    if faults := list(_shape_faults(problem, plan)):
        return faults
    operations = layout(problem, plan.counts)
    step = np.cumsum([0, *(len(lot.route) for lot in problem.lots)])[operations.lot] + operations.step
    option = _chosen_options(problem, plan, step)
    if (option < 0).any():
        return list(_describe(operations, (option < 0, "runs on a machine that cannot do the step")))
    needs = _needs(problem, operations, step, option)
    rules = (
        *_route_rules(problem, plan, operations, needs),
        *_clock_rules(problem, plan, needs),
        *_machine_rules(problem, plan, needs),
    )
    return [fault for rule in rules for fault in _describe(operations, rule)]


def _describe(operations: Layout, rule: Rule) -> Iterator[str]:
    flags, fault = rule
    broken = np.flatnonzero(flags)
    for index in broken[:_NAMED_PER_RULE]:
        lot, sublot, step = operations.lot[index], operations.sublot[index], operations.step[index]
        yield f"lot {lot + 1}, sub-lot {sublot + 1}, step {step + 1}: {fault}"
    if len(broken) > _NAMED_PER_RULE:
        yield f"{len(broken) - _NAMED_PER_RULE} more operations: {fault}"


def _shape_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    columns = (plan.machine, plan.setup_start, plan.setup_time, plan.start, plan.end)
    if any(column.dtype.kind != "i" for column in (plan.counts, *columns)):
        yield "the plan holds numbers that are not whole"
        return
    if plan.counts.shape != (len(problem.lots),):
        yield "the plan's lots are not the problem's"
        return
    size = 0
    for number, (lot, count) in enumerate(zip(problem.lots, plan.counts.tolist(), strict=True), 1):
        size += count * len(lot.route)
        if not lot.min_count <= count <= lot.max_count:
            yield f"lot {number}: {count} sub-lots are outside its limits of {lot.min_count} to {lot.max_count}"
    if size > problem.max_operations:
        yield f"{size} operations are more than the {problem.max_operations} allowed"
    if any(column.shape != (size,) for column in columns):
        yield "the operations are not one for each sub-lot and step"


def _chosen_options(problem: Problem, plan: Plan, step: Ints) -> Ints:
    """Each operation's place among all options of all steps, or -1 if its machine is none of its step's."""
    count = len(problem.machines)
    steps = (each for lot in problem.lots for each in lot.route)
    offered = np.array([index * count + option.machine for index, each in enumerate(steps) for option in each.options])
    order = np.argsort(offered)
    wanted = step * count + plan.machine
    found = order[np.minimum(np.searchsorted(offered[order], wanted), len(order) - 1)]
    return np.where((offered[found] == wanted) & (plan.machine >= 0) & (plan.machine < count), found, -1)


def _needs(problem: Problem, operations: Layout, step: Ints, option: Ints) -> _Needs:
    steps = [each for lot in problem.lots for each in lot.route]
    options = [choice for each in steps for choice in each.options]
    fixed_time = np.array([each.fixed_time for each in options], np.float64)[option]
    unit_time = np.array([each.unit_time for each in options], np.float64)[option]
    unrounded, places = np.unique(fixed_time + operations.quantity * unit_time, return_inverse=True)
    return _Needs(
        np.array([round_time(time) for time in unrounded.tolist()], np.int64)[places],
        np.array([each.setup_time for each in options], np.int64)[option],
        np.array([each.fixture for each in steps], np.int64)[step],
        np.array([each.transfer_time for each in steps], np.int64)[step],
    )


def _route_rules(problem: Problem, plan: Plan, operations: Layout, needs: _Needs) -> Iterator[Rule]:
    first = operations.step == 0
    release = np.array([max(lot.release, 0) for lot in problem.lots], np.int64)[operations.lot]
    arrival = np.where(first, release, np.roll(plan.end + needs.transfer_time, 1))
    yield first & (plan.start < arrival), "starts before its lot is released"
    yield ~first & (plan.start < arrival), "starts before its parts arrive"
    if problem.setup_needs_parts:
        yield (plan.setup_start < arrival) & (plan.setup_time > 0), "is set up before its parts arrive"


def _clock_rules(problem: Problem, plan: Plan, needs: _Needs) -> Iterator[Rule]:
    # A millisecond beside each instant tells whether the machine is open there.
    instants = (plan.setup_start, plan.setup_start + 1, plan.start, plan.start + 1, plan.end - 1, plan.end)
    setup_start, in_setup, start, in_run, near_end, end = working_time(problem, plan.machine, np.stack(instants))
    runs, has_setup = needs.run_time > 0, plan.setup_time != 0
    yield ~runs & (has_setup | (plan.start != plan.end)), "has no length, yet takes time"
    yield runs & (end - start != needs.run_time), "does not get the working time that its run needs"
    yield runs & (in_run == start), "starts while its machine is closed"
    yield runs & (near_end == end), "ends while its machine is closed"
    yield ~has_setup & (plan.setup_start != plan.start), "has no setup, yet its setup does not start with its run"
    yield has_setup & (in_setup == setup_start), "starts its setup while its machine is closed"
    yield has_setup & (start - setup_start != plan.setup_time), "is not set up in the working time before its run"


def _machine_rules(problem: Problem, plan: Plan, needs: _Needs) -> Iterator[Rule]:
    runs = np.flatnonzero(needs.run_time > 0)
    order = runs[np.lexsort((plan.start[runs], plan.machine[runs]))]
    machine, fixture = plan.machine[order], needs.fixture[order]
    first = np.diff(machine, prepend=-1) != 0
    initial = np.array([each.initial_fixture for each in problem.machines], np.int64)
    mounted = np.where(first, initial[machine], np.roll(fixture, 1))
    free = np.where(first, 0, np.roll(plan.end[order], 1))
    setup_time = np.where(mounted == fixture, 0, needs.setup_time[order])
    tables = [{(c.from_fixture, c.to_fixture): c.time for c in each.changeovers} for each in problem.machines]
    listed = np.flatnonzero(np.array([bool(table) for table in tables])[machine] & (mounted != fixture))
    changes = np.column_stack((machine, mounted, fixture, setup_time))[listed].tolist()
    setup_time[listed] = [tables[index].get((old, new), usual) for index, old, new, usual in changes]
    for broken, fault in (
        (plan.setup_start[order] < free, "takes its machine before that is free"),
        (plan.setup_time[order] != setup_time, "does not have the setup time that its fixture needs"),
    ):
        flags = np.zeros(len(plan.start), np.bool_)
        flags[order] = broken
        yield flags, fault
