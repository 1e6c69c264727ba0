"""Who works on each operation, and how busy each person is."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from app.planning.calendars import Hours, closed_spans, opening_hours
from app.reporting.floor import PHASES, Floor
from app.reporting.money import Floats
from solver.bounds.clock import Clock
from solver.model.plan import Ints


class Presence:
    """Each of its lists and arrays has an entry a person. Times are milliseconds, up to the makespan."""

    def __init__(self, floor: Floor) -> None:
        request, staff, makespan = floor.request, floor.staff, floor.report.makespan
        self.hours: list[Hours] = opening_hours(request, floor.clock)[len(request.machines) + len(request.resources) :]
        self.closed = closed_spans(self.hours, makespan)
        there = {closed: Clock((closed,)).work_before(makespan) for closed in set(self.closed)}
        self.present: Ints = np.array([there[closed] for closed in self.closed], np.int64)
        attention = staff.amount * (staff.end - staff.start)
        self.worked: Floats = np.bincount(staff.owner, attention, len(floor.people)).astype(np.float64)
        """An hour at half of one's attention counts as half an hour."""
        self.utilisation: Floats = np.minimum(self.worked / np.maximum(self.present, 1), 1.0)


def crews(floor: Floor, phase: str) -> tuple[list[tuple[str, ...]], Ints]:
    """The different lists of people who work on a setup or a run, and the place of each operation's among them.

    People stand in the order in which they begin. Every operation of a load has the load's people.
    """
    staff = floor.staff
    rows = np.flatnonzero(staff.during == PHASES.index(phase))
    by_operation: dict[int, tuple[str, ...]] = defaultdict(tuple)
    for operation, person in zip(staff.operation[rows].tolist(), staff.owner[rows].tolist(), strict=True):
        if floor.people[person] not in by_operation[operation]:
            by_operation[operation] += (floor.people[person],)
    known: dict[tuple[str, ...], int] = {(): 0}
    places = np.zeros(len(floor.end), np.int64)
    places[list(by_operation)] = [known.setdefault(crew, len(known)) for crew in by_operation.values()]
    return list(known), places[floor.carrier]
