"""Checks a plan against every rule of a schedule. It shares no code with the searches, so it can catch their faults.

It does not check a freeze, the choice among plans of equal cost, or whether anybody was free while work waited.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from solver.model.layout import Layout, layout_of
from solver.model.plan import Ints, Plan
from solver.model.problem import Problem
from solver.model.validator.capacities import fixture_rules, resource_rules
from solver.model.validator.clocks import run_rules, setup_rules
from solver.model.validator.loads import load_rules, membership_rules
from solver.model.validator.machines import back_to_back_rules, machine_rules, queues_of
from solver.model.validator.materials import material_rules
from solver.model.validator.people import staff_rules
from solver.model.validator.progress import pin_rules, running_rules
from solver.model.validator.routes import route_rules, supply_rules
from solver.model.validator.shape import shape_faults
from solver.model.validator.subject import Rule, Subject
from solver.model.work import WrongMachine, work_of

_NAMED_PER_RULE = 5


def validate(problem: Problem, plan: Plan) -> list[str]:
    """The broken rules, in words: none for a valid plan. Lots, sub-lots and steps are named by place, from 1."""
    if faults := list(shape_faults(problem, plan)):
        return faults
    operations = layout_of(problem, plan)
    try:
        work = work_of(problem, operations, plan.machine)
    except WrongMachine as wrong:
        return list(_describe(operations, wrong.operations, "runs on a machine that cannot do the step"))
    subject = Subject(problem, plan, operations, work)
    if faults := _faults(operations, membership_rules(subject)):
        return faults
    queues = queues_of(subject)
    rules = (
        *load_rules(subject),
        *route_rules(subject),
        *supply_rules(subject),
        *material_rules(subject),
        *staff_rules(subject),
        *run_rules(subject),
        *setup_rules(subject),
        *machine_rules(subject, queues),
        *back_to_back_rules(subject, queues),
        *resource_rules(subject),
        *fixture_rules(subject, queues),
        *running_rules(subject),
        *pin_rules(subject),
    )
    return _faults(operations, rules)


def _faults(operations: Layout, rules: Iterable[Rule]) -> list[str]:
    return [text for flags, fault in rules for text in _describe(operations, np.flatnonzero(flags), fault)]


def _describe(operations: Layout, broken: Ints, fault: str) -> Iterator[str]:
    for index in broken[:_NAMED_PER_RULE]:
        lot, sublot, step = operations.lot[index], operations.sublot[index], operations.step[index]
        yield f"lot {lot + 1}, sub-lot {sublot + 1}, step {step + 1}: {fault}"
    if len(broken) > _NAMED_PER_RULE:
        yield f"{len(broken) - _NAMED_PER_RULE} more operations: {fault}"
