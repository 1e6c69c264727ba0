"""Working time in plain numpy, for the reports and the validator. The kernels have their own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np

from solver.model.plan import Ints
from solver.model.problem import Option, Phase, Problem, Span

Closed = tuple[Span, ...]
Calendar = tuple[Closed, ...]
"""It is open while none of these is closed."""


def calendar_of(problem: Problem, option: Option, phase: Phase) -> Calendar:
    """When an option's setup or run can advance."""
    resources = (problem.resources[need.resource] for need in option.needs if need.during in (phase, "both"))
    return (problem.machines[option.machine].closed, *(resource.closed for resource in resources))


def closed_spans(calendar: Calendar) -> Ints:
    """A row for each span in which it is closed. They are sorted, and do not touch."""
    spans = np.fromiter(chain.from_iterable(chain.from_iterable(calendar)), np.int64).reshape(-1, 2)
    if len(calendar) < 2 or not len(spans):
        return spans
    starts, ends = np.sort(spans, axis=0).T
    gap = starts[1:] > ends[:-1]
    return np.column_stack((starts[np.append(True, gap)], ends[np.append(gap, True)]))


def working_time(problem: Problem, machine: Ints, instants: Ints) -> Ints:
    """How long `machine[i]` is open from instant 0 to `instants[..., i]`."""
    return open_time([(each.closed,) for each in problem.machines], machine, instants)


def open_time(calendars: Sequence[Calendar], which: Ints, instants: Ints) -> Ints:
    """How long `calendars[which[i]]` is open from instant 0 to `instants[..., i]`."""
    worked = instants.copy()
    alike = defaultdict(list)
    for index, calendar in enumerate(calendars):
        if any(calendar):
            alike[frozenset(map(id, filter(None, calendar)))].append(index)
    if not alike:
        return worked
    group = np.full(len(calendars), -1)
    for number, members in enumerate(alike.values()):
        group[members] = number
    order = np.argsort(group[which], kind="stable")
    edges = np.searchsorted(group[which][order], np.arange(len(alike) + 1))
    for number, members in enumerate(alike.values()):
        entries = order[edges[number] : edges[number + 1]]
        if not len(entries):
            continue
        times = instants[..., entries]
        starts, ends = np.vstack(((0, 0), closed_spans(calendars[members[0]]))).T
        latest = np.maximum(np.searchsorted(starts, times, "right") - 1, 0)
        lost = np.cumsum(ends - starts)[latest] - np.maximum(ends[latest] - np.maximum(times, 0), 0)
        worked[..., entries] = times - lost
    return worked
