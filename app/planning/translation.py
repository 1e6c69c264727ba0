"""A request together with the problem that it states."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from app.collector import collector_paused
from app.limits import Limits
from app.planning.calendars import WEEK, Hours, closed_spans, opening_hours
from app.planning.clock import YEAR, Clock
from app.planning.extent import Extent, extent
from app.planning.options import search_options
from app.planning.problem import always_open_problem
from app.planning.skills import skill_names
from app.schemas.request import ScheduleRequest
from solver import Options, Problem

LAST_YEAR = 5000
"""Counted from instant 0. Timestamps end with the year 9999."""


@dataclass(frozen=True)
class Translation:
    request: ScheduleRequest
    limits: Limits
    clock: Clock
    problem: Problem
    hours: list[Hours]
    """Of the machines, then of the resources, and then of the people."""
    extent: Extent

    @property
    def calendars_end(self) -> int | None:
        return self.problem.calendars_end

    @property
    def people_hours(self) -> list[Hours]:
        return self.hours[len(self.hours) - len(self.problem.people) :]

    @cached_property
    def skills(self) -> list[str]:
        """Their names, by number."""
        return skill_names(self.request)

    def options(self, default_threads: int) -> Options:
        return search_options(self.request, self.limits, default_threads)

    def with_calendars(self, until: int) -> Translation:
        """The same, with calendars that are exact up to `until`."""
        problem, closed = self.problem, iter(closed_spans(self.hours, until))
        repeats = any(each.week and each.week.shifts and each.settled > until for each in self.hours)
        longer = replace(
            problem,
            machines=tuple(replace(each, closed=next(closed)) for each in problem.machines),
            resources=tuple(replace(each, closed=next(closed)) for each in problem.resources),
            people=tuple(replace(each, closed=next(closed)) for each in problem.people),
            calendars_end=until if repeats else None,
            with_calendars=self._problem_until if repeats else None,
        )
        return replace(self, problem=longer)

    def first_reach(self) -> int:
        """Far enough for nearly any plan. The solver asks for more where it needs it."""
        return self.affordable(min(2 * self.extent.likely + 2 * WEEK, 3 * self.limits.max_horizon_years * YEAR))

    def affordable(self, until: float) -> int:
        """That instant, or the last up to which the calendars are worth their memory."""
        return int(min(until, self._reach_of(self.limits.max_closed_spans))) + 1

    def _reach_of(self, spans: int) -> float:
        return spans / max(sum(len(each.week.shifts) for each in self.hours if each.week), 1) * WEEK

    def _problem_until(self, until: int) -> Problem | None:
        """A plan is longer than the bound by which it was accepted, perhaps under a higher limit than today's."""
        spans = 4 * max(self.limits.max_closed_spans, Limits().max_closed_spans)
        return self.with_calendars(until).problem if until <= min(self._reach_of(spans), LAST_YEAR * YEAR) else None


def without_calendars(request: ScheduleRequest, limits: Limits) -> Translation:
    clock = Clock.of(request)
    problem, hours = always_open_problem(request, clock, limits), opening_hours(request, clock)
    return Translation(request, limits, clock, problem, hours, extent(problem, hours))


@collector_paused()
def translate(document: str | bytes, limits: Limits) -> Translation:
    """From the document of an accepted request. It refuses nothing, whatever the limits are by now."""
    translation = without_calendars(ScheduleRequest.model_validate_json(document), limits)
    return translation.with_calendars(translation.first_reach())
