"""Refuses what the service could not carry: before a request is read, and once it is a problem."""

from __future__ import annotations

import math
from typing import Any

from app.limits import Limits
from app.planning.clock import YEAR
from app.planning.translation import LAST_YEAR, Translation
from app.reading.faults import Faults, Path
from app.reading.rules.people import crew_too_large
from app.reading.rules.times import horizon
from app.schemas.shop import MOST_CREW
from solver import HOUR, ga_memory
from solver.model.splits import max_counts

_WORST_CASE_HOURS = 10**9
"""Milliseconds stay exact in a float up to here, and sums of them fit an integer."""


def check_sizes(request: Any, limits: Limits, faults: Faults) -> None:
    """On the bare JSON, so that no model is built for a request that is too large."""

    def check(count: int, what: str, name: str, path: Path) -> None:
        if count > (limit := getattr(limits, name)):
            faults.add(
                "limit_exceeded", path, f"{count:,} {what} are over the limit of {limit:,} ({name}). Send fewer."
            )

    lots = _items(request, "lots")
    check(len(lots), "lots", "max_lots", ("lots",))
    check(len(_items(request, "machines")), "machines", "max_machines", ("machines",))
    check(len(_items(request, "calendars")), "calendars", "max_machines", ("calendars",))
    check(len(_items(request, "resources")), "resources", "max_machines", ("resources",))
    check(len(_items(request, "fixtures")), "fixtures", "max_steps", ("fixtures",))
    check(len(_items(request, "people")), "people", "max_people", ("people",))
    materials = _items(request, "materials")
    check(len(materials), "materials", "max_materials", ("materials",))
    check(sum(len(_items(each, "receipts")) for each in materials), "receipts in all", "max_receipts", ("materials",))
    routes = [_items(lot, "route") for lot in lots[: limits.max_lots]]
    steps = list(map(len, routes))
    check(sum(steps), "steps in all", "max_steps", ("lots",))
    check(sum(len(_items(step, "uses")) for route in routes for step in route), "uses in all", "max_uses", ("lots",))
    is_too_large = bool(faults.found)
    for index, count in enumerate(steps):
        check(count, "steps", "max_route_steps", ("lots", index, "route"))
    if is_too_large:
        faults.raise_any()


def _items(parent: Any, key: str) -> list[Any]:
    items = parent.get(key) if isinstance(parent, dict) else None
    return items if isinstance(items, list) else []


def check_crew_sizes(translation: Translation, faults: Faults) -> None:
    """Each list of needs is within the limit by now, but a step's and its machine's together may not be."""
    checked = set()
    for index, lot in enumerate(translation.problem.lots if translation.problem.people else ()):
        for place, step in enumerate(lot.route):
            if id(step.options) in checked:
                continue
            checked.add(id(step.options))
            heads, phase = max(
                (sum(math.ceil(need.amount) for need in skills if need.during in (phase, "both")), phase)
                for skills in {option.skills for option in step.options}
                for phase in ("setup", "run")
            )
            if heads > MOST_CREW:
                sentence = f"with the needs of its machine, {crew_too_large(phase, heads)}"
                faults.add("limit_exceeded", ("lots", index, "route", place), sentence)
                faults.raise_any()


def check_takes(translation: Translation, faults: Faults) -> None:
    """Every sub-lot takes every material of its steps, and the solver may choose the finest split."""
    problem, limit = translation.problem, translation.limits.max_takes
    if problem.max_operations * max(len(step.uses) for lot in problem.lots for step in lot.route) <= limit:
        return
    uses = [sum(len(step.uses) for step in lot.route) for lot in problem.lots]
    counts = max_counts(problem)
    if (takes := counts * uses).sum() > limit:
        index = int(takes.argmax())
        sentence = (
            f"its {uses[index]:,} uses and up to {counts[index]:,} sub-lots make {takes[index]:,} of the "
            f"{takes.sum():,} times that the plan could take a material; the limit is {limit:,} (max_takes). "
            "Lower max_sublots, or leave out materials that are never short."
        )
        faults.add("limit_exceeded", ("lots", index), sentence)
        faults.raise_any()


def check_worst_case(translation: Translation, faults: Faults) -> None:
    """The instants of any plan that a search tries must be numbers and dates. No later check can run otherwise."""
    extent, has_dates = translation.extent, translation.clock.zero is not None
    if extent.serial <= _WORST_CASE_HOURS * HOUR and (not has_dates or extent.diligent <= LAST_YEAR * YEAR):
        return
    _, limit = horizon(translation.clock, translation.limits)
    hours = max(extent.serial, extent.diligent) / HOUR
    sentence = (
        f"With all its runs, setups and closed time, a plan could take {hours:,.0f} hours, far beyond {limit}. "
        "Check time_unit, the largest times and the calendars."
    )
    faults.add("beyond_horizon", ("lots",), sentence)
    faults.raise_any()


def check_ga_memory(translation: Translation, faults: Faults) -> None:
    options, limit = translation.options(1), translation.limits.max_ga_bytes
    if options.algorithm == "ga" and (needed := ga_memory(translation.problem, options)) > limit:
        level = "ga1" if options.ga1.population > options.ga2.population else "ga2"
        sentence = (
            f"solver.{level}.population {getattr(options, level).population:,} needs {needed / 1e6:,.0f} MB here; "
            f'the limit is {limit / 1e6:,.0f} MB (max_ga_bytes). Lower it or max_sublots, or use algorithm "auto".'
        )
        faults.add("limit_exceeded", ("solver", level, "population"), sentence)
