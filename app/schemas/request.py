"""A request for a schedule, and for a study of one."""

from __future__ import annotations

from typing import Annotated, Any

from pydantic import ConfigDict, Field

from app.schemas.base import Input
from app.schemas.fields import (
    SAFE_INTEGER,
    WHOLE,
    Algorithm,
    Duration,
    Id,
    Metadata,
    Name,
    Rate,
    Text,
    Timestamp,
    TimeUnit,
    TimeZone,
)
from app.schemas.lots import Lot, LotDefaults
from app.schemas.materials import Material
from app.schemas.shop import Calendar, FixtureLimit, Machine, Person, Resource

EXAMPLE: dict[str, Any] = {
    "name": "Two orders",
    "machines": [
        {"id": "saw", "hourly_cost": 40, "setup_time": 0.5},
        {"id": "mill", "hourly_cost": 90, "setup_time": 1},
    ],
    "lots": [
        {
            "id": "WO-17",
            "quantity": 24,
            "due": 26,
            "earliness_cost": 0.1,
            "tardiness_cost": 8,
            "route": [{"machine": "saw", "unit_time": 0.4}, {"machine": "mill", "unit_time": 0.9}],
        },
        {
            "id": "WO-18",
            "quantity": 10,
            "due": 32,
            "tardiness_cost": 5,
            "route": [{"machine": "saw", "unit_time": 0.6}, {"machine": "mill", "unit_time": 0.5}],
        },
    ],
}


class Weights(Input):
    """The objective is `penalty * (earliness + tardiness + holding) + setup * (setup + transfer + run)`,
    plus `makespan * hours`."""

    penalty: Rate = 1.0
    """The weight of earliness, tardiness and holding costs."""
    setup: Rate = 1.0
    """The weight of setup, transfer and run costs."""
    makespan: Rate = 0.0
    """A cost for each hour until the last operation ends."""


class GaSettings(Input):
    """One level of the genetic algorithm."""

    generations: Annotated[int, Field(ge=1, le=1_000_000), WHOLE] | None = None
    """Default: 10 for `ga1`, 20 for `ga2`."""
    population: Annotated[int, Field(ge=2, le=1_000_000), WHOLE] | None = None
    """Strings in a generation. Default: 20."""
    mutation_rate: Annotated[float, Field(ge=0, le=1)] | None = None
    """Default: 0.01 for `ga1`, 0.1 for `ga2`."""


class SolverSettings(Input):
    """Which search runs, and when it stops."""

    algorithm: Algorithm = "auto"
    """`auto` finds the cheapest plans. `ga` is the two-level genetic algorithm of Chan, Wong and Chan."""
    time_limit_seconds: Annotated[float, Field(gt=0)] | None = None
    """Search this long, unless the plan is proved optimal or `ga` has run its generations.
    Without it, `auto` stops when it no longer improves, after 30 seconds at most."""
    max_evaluations: Annotated[int, Field(ge=1, le=SAFE_INTEGER), WHOLE] | None = None
    """Stop after this many. With no time limit, the same `seed` and `threads` then give the same schedule."""
    threads: Annotated[int, Field(ge=1, le=64), WHOLE] | None = None
    """Parallel searches. Default: the worker's setting."""
    seed: Annotated[int, Field(ge=-SAFE_INTEGER, le=SAFE_INTEGER), WHOLE] = 0
    """Seeds the random choices."""
    ga1: GaSettings = Field(default_factory=GaSettings)
    """For `ga`: the level that chooses how to split."""
    ga2: GaSettings = Field(default_factory=GaSettings)
    """For `ga`: the level that chooses the order on each machine."""


class PreviousPlan(Input):
    """The plan that the floor already has. Lots are matched by id. Steps are matched by `code` where both plans have
    codes, and otherwise by their place in the route."""

    job_id: Id | None = None
    """The job that made it. Required, unless the command is given the plan with `--previous`."""
    freeze: Duration = 0.0
    """What it started within this time of instant 0, in `time_unit`, keeps its sub-lot, machine and order."""
    change_cost: Rate | None = None
    """What each moved step adds to the objective. Default: a tenth of the old objective, shared among its steps."""
    tolerance: Duration | None = None
    """How far a step's first run may shift before the step has moved, in `time_unit`. Default: 8 hours."""
    elapsed: Duration | None = None
    """How long after its instant 0 this request begins, in `time_unit`.
    It counts only where one of the two has no `start_at`. Default: 0."""


class ScheduleRequest(Input):
    """A shop and its lots. Durations and numeric instants are in `time_unit`; cost rates are always per hour."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    name: Name | None = None
    """Your label for the job, echoed back."""
    metadata: Metadata = Field(default_factory=dict)
    """Your own keys and values, echoed back."""
    time_unit: TimeUnit = "hour"
    """The unit of every duration and numeric instant, here and in the schedule."""
    start_at: Timestamp | None = Field(None, examples=["2027-01-04T06:00:00"])
    """The clock time of instant 0, in ISO 8601. Calendars and all other `*_at` fields need it."""
    time_zone: TimeZone | None = Field(None, examples=["Europe/Berlin"])
    """An IANA or Windows name: for shifts, for timestamps without an offset, and for the schedule's timestamps.
    Required with calendars, and where only some timestamps have an offset. Default: UTC."""
    weights: Weights = Field(default_factory=Weights)
    """What the solver minimises. They may not all be zero."""
    setup_needs_parts: bool = False
    """Whether a setup must wait until the sub-lot has arrived at the machine."""
    solver: SolverSettings = Field(default_factory=SolverSettings)
    """The search and its limits."""
    priority: Annotated[int, Field(ge=1, le=9), WHOLE] = 5
    """Jobs with a lower number run first."""
    webhook_url: Text | None = None
    """Called when the job ends. Its host must be on the server's allow-list."""
    calendars: list[Calendar] = Field(default_factory=list)
    """Working weeks, for machines and resources to name."""
    machines: list[Machine] = Field(min_length=1)
    """The shop."""
    resources: list[Resource] = Field(default_factory=list)
    """Pools of tools or the like, for machines and steps to need."""
    fixtures: list[FixtureLimit] = Field(default_factory=list)
    """The fixtures of which there are only so many."""
    lot_defaults: LotDefaults = Field(default_factory=LotDefaults)
    """Shared values of the lots; a lot's own come first."""
    lots: list[Lot] = Field(min_length=1)
    """The work to schedule."""
    previous: PreviousPlan | None = None
    """Plan again from an earlier plan, and change it only where that pays."""
    people: list[Person] | None = None
    """The people, with their skills and working hours, for machines and steps to need."""
    materials: list[Material] | None = None
    """The items that steps use and lots make."""


class StudyRequest(Input):
    """One request, to be solved under several weightings and once with no lot split."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"request": EXAMPLE}]})

    request: ScheduleRequest
    """The shop and its lots."""
    weights: list[Weights] = Field(default_factory=list, max_length=20)
    """The weightings to compare; all keep the request's `makespan` weight. Default: the five of the paper's Table 2."""
