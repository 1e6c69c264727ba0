"""A request together with the problem that it states."""

from __future__ import annotations

from dataclasses import dataclass, replace

from app.limits import Limits
from app.planning.calendars import WEEK, Hours, closed_spans, opening_hours
from app.planning.clock import YEAR, Clock
from app.planning.horizon import Longest, longest
from app.planning.problem import always_open_problem, search_options
from app.schemas.request import ScheduleRequest
from solver import Options, Problem


@dataclass(frozen=True, slots=True)
class Translation:
    request: ScheduleRequest
    limits: Limits
    clock: Clock
    problem: Problem
    hours: list[Hours]
    longest: Longest
    calendars_end: int | None = None
    """The problem's machines never close after this instant, though the real ones do. None without calendars."""

    def options(self, default_threads: int) -> Options:
        return search_options(self.request, self.limits, default_threads)

    def with_calendars(self, until: int) -> Translation:
        closings = zip(self.problem.machines, closed_spans(self.hours, until), strict=True)
        machines = tuple(replace(machine, closed=closed) for machine, closed in closings)
        end = until if any(each.week for each in self.hours) else None
        return replace(self, problem=replace(self.problem, machines=machines), calendars_end=end)

    def calendar_reach(self) -> int:
        """Twice a diligent plan's length, within what is worth the memory. A longer plan is retimed in its report."""
        shifts_a_week = sum(len(each.week.shifts) for each in self.hours if each.week)
        affordable = self.limits.max_closed_spans / max(shifts_a_week, 1) * WEEK
        return int(min(2 * self.longest.diligent, 3 * self.limits.max_horizon_years * YEAR, affordable)) + 1


def without_calendars(request: ScheduleRequest, limits: Limits) -> Translation:
    clock = Clock.of(request)
    problem, hours = always_open_problem(request, clock, limits), opening_hours(request, clock)
    return Translation(request, limits, clock, problem, hours, longest(problem, hours))


def translate(document: str | bytes, limits: Limits) -> Translation:
    """From the document of an accepted request. It refuses nothing, whatever the limits are by now."""
    translation = without_calendars(ScheduleRequest.model_validate_json(document), limits)
    return translation.with_calendars(translation.calendar_reach())
