"""The calendars, machines, resources and fixtures of a request."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from app.schemas.base import Input
from app.schemas.fields import WHOLE, Amount, Date, Day, Duration, Id, Phase, Rate, TimeOfDay, Timestamp

MOST_NEEDS = 20
MOST_CREW = 50
"""The people that one setup or run may need at once."""


class Shift(Input):
    """Working hours on the wall clock of `time_zone`. Shifts that touch or overlap merge."""

    days: list[Day] = Field(min_length=1, max_length=49)
    """The days on which the shift starts."""
    start: TimeOfDay = Field(examples=["06:00"])
    """When it starts, as HH:MM."""
    end: TimeOfDay = Field(examples=["14:00"])
    """When it ends, up to "24:00". If that is not after `start`, the shift runs past midnight."""


class Period(Input):
    """A span of time, from a start to an end or for good."""

    start: float | None = None
    """In `time_unit` from instant 0."""
    end: float | None = None
    """In `time_unit` from instant 0. Without it or `end_at`, the span never ends."""
    start_at: Timestamp | None = None
    """ISO 8601, in place of `start`. A bare date is the start of that day."""
    end_at: Timestamp | None = None
    """ISO 8601, in place of `end`. A bare date is the end of that day."""


class Downtime(Period):
    """A span in which a machine or a resource is closed, whatever its calendar and overtime say."""


class Overtime(Period):
    """A span that is open besides the shifts, even on a holiday."""


class Calendar(Input):
    """When machines and resources are open. Runs and setups pause outside these hours, and resume."""

    id: Id
    """Unique among the calendars."""
    shifts: list[Shift] = Field(default_factory=list, max_length=500)
    """The working week. Only a calendar with `overtime` may have none."""
    holidays: list[Date] = Field(default_factory=list, max_length=10_000)
    """Dates on which no shift starts."""
    overtime: list[Overtime] = Field(default_factory=list)
    """Spans that are open besides the shifts."""


class Changeover(Input):
    """The setup time from one fixture to another. It overrides the step's and the machine's.

    One side may be left out. The pair outranks `to_fixture` alone, which outranks `from_fixture` alone.
    """

    from_fixture: Id | None = None
    """The fixture that is mounted. Default: any, or none."""
    to_fixture: Id | None = None
    """The fixture that the next operation needs. Default: any."""
    time: Duration
    """Working time, in `time_unit`."""


class Need(Input):
    """A claim on a resource or on people: give `resource` or `skill`. Work advances only while it has what it needs.
    Through a pause it keeps its resources, but no person."""

    resource: Id | None = None
    """A resource's id."""
    during: Phase = "both"
    """The phase that needs it."""
    amount: Amount = 1.0
    """How much of a resource's capacity. For a skill, a share of one person's attention, up to 1, or a whole number of
    people. 0.5 lets one person tend two machines."""
    skill: Id | None = None
    """A skill, or the id of a person."""


class Machine(Input):
    """A place of work. It does one thing at a time, unless it is `unlimited`."""

    id: Id
    """Unique among the machines."""
    hourly_cost: Rate = 0.0
    """The price of an hour of setup."""
    setup_time: Duration = 0.0
    """Working time to change the fixture, in `time_unit`."""
    initial_fixture: Id | None = None
    """The fixture mounted at instant 0. With none, the first operation needs a setup."""
    changeovers: list[Changeover] = Field(default_factory=list)
    """Setup times that depend on the order of the fixtures."""
    calendar: Id | None = None
    """A calendar's id. With none, the machine is always open."""
    downtime: list[Downtime] = Field(default_factory=list)
    """Spans in which it is closed, whatever its calendar says."""
    overtime: list[Overtime] = Field(default_factory=list)
    """Spans in which it is open besides its calendar."""
    group: Id | None = None
    """A name that like machines share, for steps to name in place of a machine. No machine has it as its id."""
    unlimited: bool = False
    """If true, it takes any number of operations at once and has no setups: a subcontractor, a cooling rack."""
    run_cost: Rate = 0.0
    """The price of a working hour of run time."""
    needs: list[Need] = Field(default_factory=list, max_length=MOST_NEEDS)
    """The people and tools that all its work needs."""
    load_size: Amount | None = None
    """If given, it works in loads, as a furnace does, and a load has this much room. Operations with the same fixture
    can share a load."""


class Resource(Input):
    """A pool of tools or the like that machines share. Operators are better listed as people."""

    id: Id
    """Unique among the resources."""
    capacity: Amount = 1.0
    """How much of it can be held at once."""
    calendar: Id | None = None
    """A calendar's id. With none, the resource is always open."""
    downtime: list[Downtime] = Field(default_factory=list)
    """Spans in which it is closed, whatever its calendar says."""
    overtime: list[Overtime] = Field(default_factory=list)
    """Spans in which it is open besides its calendar."""


class Person(Input):
    """Somebody who works on setups and runs. People hand work over to each other, as at a change of shift."""

    id: Id
    """Unique among the people. It also counts as a skill that only this person has."""
    skills: list[Id] = Field(default_factory=list, max_length=1000)
    """What the person can do."""
    calendar: Id | None = None
    """A calendar's id. With none, the person is always there."""
    downtime: list[Downtime] = Field(default_factory=list)
    """Spans in which the person is away, whatever the calendar says."""
    overtime: list[Overtime] = Field(default_factory=list)
    """Spans in which the person is there besides the calendar."""


class FixtureLimit(Input):
    """A fixture of which there are only so many. Of any other there are enough."""

    id: Id
    """The fixture, as lots and steps name it."""
    copies: Annotated[int, Field(ge=1, le=1_000_000), WHOLE]
    """How many machines can hold it at once."""
