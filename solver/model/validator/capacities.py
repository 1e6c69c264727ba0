"""At no instant is more held of a resource, or of a fixture, than there is. A load holds them once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from solver.model.plan import Ints
from solver.model.validator.machines import Queues
from solver.model.validator.subject import TOLERANCE, Rule, Subject


def resource_rules(subject: Subject) -> Iterator[Rule]:
    plan = subject.plan
    holders: dict[int, list[tuple[int, bool, float]]] = defaultdict(list)
    for choice, option in enumerate(subject.work.options):
        for need in option.needs:
            for phase in ("setup", "run"):
                if need.during in (phase, "both"):
                    holders[need.resource].append((choice, phase == "run", need.amount))
    for resource, uses in sorted(holders.items()):
        choices, in_runs, amounts = zip(*uses, strict=True)
        groups = [subject.of_choice(choice) for choice in choices]
        holder, sizes = np.concatenate(groups), list(map(len, groups))
        in_run = np.repeat(in_runs, sizes)
        start = np.where(in_run, plan.start[holder], plan.setup_start[holder])
        end = np.where(in_run, plan.end[holder], subject.setup_end[holder])
        amount = np.repeat(amounts, sizes)
        end = np.where(subject.carries[holder], end, start)
        over = overloads(start, end, amount, subject.problem.resources[resource].capacity)
        if len(over):
            yield subject.flags(holder[over]), f"takes more of resource {resource + 1} than is free"


def fixture_rules(subject: Subject, queues: Queues) -> Iterator[Rule]:
    if not subject.problem.fixtures:
        return
    plan = subject.plan
    start = plan.setup_start.copy()
    start[queues.operation[~queues.mounts]] = queues.free[~queues.mounts]
    runs = np.flatnonzero(subject.has_length & subject.carries)
    runs = runs[np.argsort(subject.fixture[runs], kind="stable")]
    fixtures, broken = subject.fixture[runs], subject.flags([])
    for each in subject.problem.fixtures:
        first, last = np.searchsorted(fixtures, (each.fixture, each.fixture + 1))
        holder = runs[first:last]
        broken[holder[overloads(start[holder], plan.end[holder], np.ones(len(holder)), each.copies)]] = True
    yield broken, "holds a copy of its fixture while none is free"


def overloads(start: Ints, end: Ints, amount: np.ndarray, capacity: float | np.ndarray, *keys: Ints) -> Ints:
    """The holds with whose start more is held than the capacity. Only holds that agree in all keys count together."""
    holds = np.flatnonzero(start < end)
    # Ends stand first, so that what is given back at an instant can be taken at that instant.
    order = np.lexsort((np.concatenate((end[holds], start[holds])), *(np.tile(key[holds], 2) for key in keys)))
    held = np.cumsum(np.concatenate((-amount[holds], amount[holds]))[order])
    is_start = order >= len(holds)
    starting = holds[order[is_start] - len(holds)]
    return np.asarray(starting[held[is_start] > np.broadcast_to(capacity, start.shape)[starting] + TOLERANCE])
