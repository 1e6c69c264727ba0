"""Running sub-lots go on at once unless they need a person, and pins hold."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from solver.model.validator.subject import TOLERANCE, Rule, Subject


def running_rules(subject: Subject) -> Iterator[Rule]:
    plan, operations = subject.plan, subject.operations
    resumed = np.flatnonzero(operations.is_running).tolist()
    if not resumed:
        return
    entries = [operations.entry[at].running for at in resumed]
    moved = [at for at, entry in zip(resumed, entries, strict=True) if entry and entry.machine != plan.machine[at]]
    yield subject.flags(moved), "is running on another machine"
    turn = np.zeros_like(plan.start)
    for rivals in _rivals(subject, resumed):
        ends = np.sort(np.append(plan.end[rivals], 0))
        freed = ends[np.maximum(np.searchsorted(ends, plan.start[rivals], "right") - 1, 0)]
        turn[rivals] = np.maximum(turn[rivals], freed)
    waited = np.where(subject.has_length, subject.worked_at_start - subject.work.open_time("run", turn), plan.start)
    may_wait = ~subject.carries | (subject.has_length & subject.needs_people("run"))
    yield operations.is_running & ~may_wait & (waited > 0), "is running, yet does not go on at once"


def _rivals(subject: Subject, resumed: list[int]) -> Iterator[list[int]]:
    """For each resource that is too short for all running sub-lots, those that must take turns at it."""
    wanted: dict[int, dict[int, float]] = defaultdict(dict)
    for index in resumed:
        for need in subject.work.options[subject.work.choice[index]].needs:
            if need.during != "setup" and subject.has_length[index] and subject.carries[index]:
                wanted[need.resource][index] = need.amount
    for resource, amounts in wanted.items():
        if sum(amounts.values()) > subject.problem.resources[resource].capacity + TOLERANCE:
            yield list(amounts)


def pin_rules(subject: Subject) -> Iterator[Rule]:
    plan, operations, work = subject.plan, subject.operations, subject.work
    machine = work.each([-1 if step.pin.machine is None else step.pin.machine for step in work.steps])
    yield ~operations.is_running & (machine >= 0) & (plan.machine != machine), "is not on its pinned machine"
    timed = work.each([step.pin.start is not None for step in work.steps]) > 0
    bound = np.flatnonzero(timed & ~operations.is_running)
    bound = bound[np.lexsort((plan.start[bound], operations.shop_step[bound]))]
    firsts = bound[np.diff(operations.shop_step[bound], prepend=-1) != 0]
    start = work.each([step.pin.start or 0 for step in work.steps])
    yield subject.flags(firsts[plan.start[firsts] != start[firsts]]), "is its step's first, yet not at its pinned start"
