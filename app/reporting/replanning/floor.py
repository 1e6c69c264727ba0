"""A finished plan beside the problem that it solves."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from app.planning import calendars
from app.planning.published import Published, Run, Stint
from app.planning.skills import skill_numbers
from app.planning.translation import Translation
from app.schemas.timestamps import parse_timestamp
from solver import Lot, Option, Step
from solver.model.plan import Ints
from solver.model.problem import Phase
from solver.model.splits import Portion, portions
from solver.model.working_time import Calendar, closed_spans


class OpenTime:
    """How long something has been open since instant 0."""

    def __init__(self, calendar: Calendar) -> None:
        self._starts, self._ends = np.vstack(((0, 0), closed_spans(calendar))).T
        self._worked = self._ends - np.cumsum(self._ends - self._starts)
        self._lists: list[list[int]] = [self._starts.tolist(), self._ends.tolist(), self._worked.tolist()]

    def until(self, instant: int) -> int:
        starts, ends, worked = self._lists
        last = bisect_right(starts, instant) - 1
        return worked[last] + max(instant - ends[last], 0)

    def until_each(self, instants: Ints) -> Ints:
        last = np.searchsorted(self._starts, instants, "right") - 1
        return np.asarray(self._worked[last] + np.maximum(instants - self._ends[last], 0))

    def between(self, start: int, end: int) -> int:
        return self.until(end) - self.until(start)


class Floor:
    def __init__(self, translation: Translation, plan: Published) -> None:
        self.plan, self.request, self.clock = plan, translation.request, translation.clock
        problem, makespan = translation.problem, max((run.end for run in plan.runs), default=0)
        if problem.with_calendars and problem.calendars_end is not None and problem.calendars_end < makespan:
            problem = problem.with_calendars(makespan) or problem
        self.problem = problem
        self.lot_numbers = {lot.id: number for number, lot in enumerate(self.request.lots)}
        self.machine_numbers = {machine.id: number for number, machine in enumerate(self.request.machines)}
        self.skill_numbers = skill_numbers(self.request)
        self.queues: dict[str, list[Run]] = defaultdict(list)
        """For each machine, the operations that take it for themselves, in their order. The first stands for a load."""
        unlimited = {name for name, number in self.machine_numbers.items() if problem.machines[number].unlimited}
        for run in plan.runs:
            if run.start < run.end and run.machine not in unlimited and not run.rides:
                self.queues[run.machine].append(run)
        self.loads: dict[tuple[str, int], list[Run]] = defaultdict(list)
        """By machine and number. The first operation of each has its setup."""
        for run in plan.runs:
            if run.load:
                self.loads[run.machine, run.load].append(run)
        self._hours, self._makespan = translation.hours, makespan
        self._usual_times: dict[str, OpenTime] = {}
        self._open_times: dict[frozenset[int], OpenTime] = {}

    @cached_property
    def stint_ends(self) -> set[tuple[str, int]]:
        """Each person, with each instant at which they leave some work."""
        return {(each.person, each.end) for run in self.plan.runs for each in run.staff}

    def lot(self, name: str) -> Lot:
        return self.problem.lots[self.lot_numbers[name]]

    def step(self, run: Run) -> Step:
        return self.lot(run.lot).route[run.step]

    def option(self, run: Run) -> Option:
        machine = self.machine_numbers[run.machine]
        return next(option for option in self.step(run).options if option.machine == machine)

    def carrier(self, run: Run) -> Run:
        """The operation that has this one's setup: the first of its load, or else itself."""
        return self.loads[run.machine, run.load][0] if run.rides else run

    def timestamp(self, instant: int) -> str:
        """For the request. If that has no time zone, its timestamps must all have an offset, or none."""
        request, text = self.request, self.clock.timestamp(instant) or ""
        has_offset = request.time_zone or parse_timestamp(request.start_at or "").moment.tzinfo
        return text if has_offset else text.removesuffix("+00:00")

    def instant_field(self, name: str, instant: int) -> dict[str, float | str]:
        """The request's field of that name, or its `*_at` twin if the request has a clock."""
        return {name: instant / self.clock.unit} if self.clock.zero is None else {f"{name}_at": self.timestamp(instant)}

    def fixture_name(self, run: Run) -> str | None:
        lot = self.request.lots[self.lot_numbers[run.lot]]
        return lot.route[run.step].fixture or lot.fixture

    def resources(self, run: Run, phase: Phase) -> list[int]:
        return [need.resource for need in self.option(run).needs if phase == "both" or need.during in (phase, "both")]

    def attention(self, run: Run, stint: Stint) -> float:
        """The share of the person's attention that this work takes."""
        skill, phases = self.skill_numbers[stint.skill], ("run" if stint.is_run else "setup", "both")
        return min(next(n.amount for n in self.option(run).skills if n.skill == skill and n.during in phases), 1.0)

    def open_time(self, machine: str | None, resources: Iterable[int] = (), absent: Calendar = ()) -> OpenTime:
        """Of a machine and some resources together, less the spans in which people are `absent`."""
        calendar = [*absent, *(self.problem.resources[resource].closed for resource in resources)]
        if machine is not None:
            calendar.append(self.problem.machines[self.machine_numbers[machine]].closed)
        key = frozenset(map(id, calendar))
        if key not in self._open_times:
            self._open_times[key] = OpenTime(tuple(calendar))
        return self._open_times[key]

    def work_left(self, run: Run, phase: Phase, now: int) -> int:
        """The working time of the setup or the run after an instant. Work that needs people pauses without them."""
        if stints := [each for each in run.staff if each.is_run == (phase == "run")]:
            return sum(end - start for start, end in calendars.merge((max(s.start, now), s.end) for s in stints))
        start, end = (run.start, run.end) if phase == "run" else (run.setup_start, run.setup_end)
        return self.open_time(run.machine, self.resources(run, phase)).between(max(start, now), end)

    def downtime(self, machine: str, start: int, end: int) -> int:
        """The working time that it lost to downtime between two instants."""
        hours = self._hours[self.machine_numbers[machine]]
        if not hours.downtime:
            return 0
        if machine not in self._usual_times:
            usual = calendars.closed_spans([replace(hours, downtime=())], self._makespan + 1)
            self._usual_times[machine] = OpenTime(tuple(usual))
        return self._usual_times[machine].between(start, end) - self.open_time(machine).between(start, end)

    def resumed(self) -> set[Run]:
        """The operations that were running at instant 0."""
        return {run for name in self.plan.lots for _, portion, run in self.entries(name) if portion.running}

    def entries(self, name: str) -> Iterator[tuple[int, Portion, Run]]:
        """For each sub-lot: its portion's place, that portion, and its first operation. A plan numbers them so."""
        firsts = (route[0] for route in self.plan.lots[name].sublots) if name in self.plan.lots else iter(())
        for place, portion in enumerate(portions(self.lot(name))):
            left = portion.quantity
            while left > 0:
                run = next(firsts)
                left -= run.quantity
                yield place, portion, run
