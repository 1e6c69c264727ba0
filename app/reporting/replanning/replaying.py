"""A published plan in the solver's form, with the solver's account of why its operations start when they do."""

from __future__ import annotations

from collections.abc import Iterable
from operator import attrgetter

import numpy as np

from app.planning.published import Run
from app.reporting.replanning.floor import Floor
from solver import Plan
from solver.explaining import Wait, explain
from solver.model.plan import STAFF

_NUMBERS = attrgetter("setup_start", "setup_time", "start", "end", "setup_end", "load")


class Replay:
    def __init__(self, floor: Floor, asked: Iterable[Run]) -> None:
        """Only the `asked` operations have their waits."""
        self.runs, plan = as_plan(floor)
        self._places = {run[:3]: place for place, run in enumerate(self.runs)}
        self.explanation = explain(floor.problem, plan, [self._places[run[:3]] for run in asked])
        self.lots = np.array([floor.lot_numbers[run.lot] for run in self.runs])
        """By operation: its lot's number."""
        self.starts = plan.start

    def arrival(self, run: Run) -> int:
        return self.explanation.arrivals[self._places[run[:3]]]

    def waits(self, run: Run) -> list[Wait]:
        return self.explanation.waits(self._places[run[:3]])


def as_plan(floor: Floor) -> tuple[list[Run], Plan]:
    """The operations in the order of a plan's arrays, and that plan."""
    planned = [floor.plan.lots.get(lot.id) for lot in floor.request.lots]
    routes = [route for lot in planned if lot for route in lot.sublots]
    runs = [run for route in routes for run in route]
    columns = np.array([*map(_NUMBERS, runs)], np.int64).reshape(-1, 6).T.copy()
    setup_start, setup_time, start, end, setup_end, load = columns
    people = {person.id: number for number, person in enumerate(floor.request.people or ())}
    staff = [
        (place, people[each.person], floor.skill_numbers[each.skill], each.is_run, each.start, each.end)
        for place, run in enumerate(runs)
        if not run.rides
        for each in run.staff
    ]
    counts = np.array([len(lot.sublots) if lot else 0 for lot in planned], np.int64)
    machine = np.array([floor.machine_numbers[run.machine] for run in runs], np.int64)
    sizes = np.array([route[0].quantity for route in routes], np.int64)
    portion = np.array([place for lot in floor.request.lots for place, _, _ in floor.entries(lot.id)], np.int64)
    times = (setup_start, setup_time, start, end, setup_end)
    return runs, Plan(counts, machine, *times, sizes, portion, load, np.array(staff, STAFF))
