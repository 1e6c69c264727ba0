"""The machines, calendars and lots of a request."""

from __future__ import annotations

from pydantic import Field

from app.schemas.base import Input
from app.schemas.fields import Count, Date, Day, Duration, Id, Name, Rate, SplitRule, TimeOfDay, Timestamp


class Shift(Input):
    """Working hours on the wall clock of `time_zone`. Shifts that touch or overlap merge."""

    days: list[Day] = Field(min_length=1, max_length=49)
    """The days on which the shift starts."""
    start: TimeOfDay = Field(examples=["06:00"])
    """When it starts, as HH:MM."""
    end: TimeOfDay = Field(examples=["14:00"])
    """When it ends, up to "24:00". If that is not after `start`, the shift runs past midnight."""


class Calendar(Input):
    """When machines are open. Runs and setups pause outside these hours, and resume."""

    id: Id
    """Unique among the calendars."""
    shifts: list[Shift] = Field(min_length=1, max_length=500)
    """The working week."""
    holidays: list[Date] = Field(default_factory=list, max_length=10_000)
    """Dates on which no shift starts."""


class Changeover(Input):
    """The setup time from one particular fixture to another. It overrides the step's and the machine's."""

    from_fixture: Id
    """The fixture that is mounted."""
    to_fixture: Id
    """The fixture that the next operation needs."""
    time: Duration
    """Working time, in `time_unit`."""


class Downtime(Input):
    """A span in which a machine is closed: maintenance, or work that is already running. Give its start and end."""

    start: float | None = None
    """In `time_unit` from instant 0."""
    end: float | None = None
    """In `time_unit` from instant 0."""
    start_at: Timestamp | None = None
    """ISO 8601, in place of `start`. A bare date is the start of that day."""
    end_at: Timestamp | None = None
    """ISO 8601, in place of `end`. A bare date is the end of that day."""


class Machine(Input):
    """A resource that does one thing at a time."""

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


class Alternative(Input):
    """Another machine that can do a step. Each sub-lot picks its own."""

    machine: Id
    """A machine's id."""
    unit_time: Duration | None = None
    """Run time for each unit on this machine, in `time_unit`. Default: the step's."""
    fixed_time: Duration | None = None
    """Run time for each sub-lot on this machine, in `time_unit`. Default: the step's."""
    setup_time: Duration | None = None
    """In `time_unit`. Default: this machine's, not the step's."""


class Step(Input):
    """One stage of a route. A sub-lot runs for `fixed_time + quantity * unit_time`; give at least one of the two."""

    machine: Id
    """A machine's id."""
    unit_time: Duration | None = None
    """Run time for each unit, in `time_unit`. Default: 0."""
    fixed_time: Duration | None = None
    """Run time for each sub-lot whatever its size, as in an oven, in `time_unit`. Default: 0."""
    name: Name | None = None
    """Echoed in the schedule. Names may repeat."""
    fixture: Id | None = None
    """The fixture for this step. Default: the lot's."""
    setup_time: Duration | None = None
    """Working time to mount the fixture, in `time_unit`. Default: the machine's."""
    transfer_time: Duration = 0.0
    """Clock time before the next step can start, in `time_unit`: transport or cooling. It holds no machine."""
    alternatives: list[Alternative] = Field(default_factory=list)
    """Other machines that can do the step."""


class LotDefaults(Input):
    """Values for the lots that do not give their own."""

    due_window: Duration | None = None
    """Time before the due instant in which a sub-lot is not early, in `time_unit`.
    Default: 0, or the whole day where `due_at` is a bare date."""
    earliness_cost: Rate | None = None
    """For each unit and hour early. Default: 0."""
    tardiness_cost: Rate | None = None
    """For each unit and hour late. Default: 1."""
    transfer_cost: Rate | None = None
    """For each move of one sub-lot to its next step. Default: 0."""
    max_sublots: Count | None = None
    """The most sub-lots that the solver may choose. Default: 30."""
    min_sublot_size: Count | None = None
    """The fewest units that the solver may put in a sub-lot. One sub-lot is always allowed. Default: 1."""
    split_rule: SplitRule | None = None
    """How 10 units fall into 4 sub-lots: `remainder_last` gives 2, 2, 2, 4 and `balanced` 2, 2, 3, 3.
    Default: `remainder_last`."""


class Lot(LotDefaults):
    """An order for a quantity of one part. It is split once, for its whole route."""

    id: Id
    """Unique among the lots."""
    quantity: Count
    """Whole units."""
    route: list[Step] = Field(min_length=1)
    """The steps, in order. A route may skip machines and revisit them."""
    fixture: Id | None = None
    """Lots with the same fixture follow each other without a setup. Default: one that no other lot has."""
    due: float | None = None
    """In `time_unit` from instant 0; it may be negative. Without it or `due_at`, the lot is never early or late."""
    due_at: Timestamp | None = Field(None, examples=["2027-01-08"])
    """ISO 8601, in place of `due`. A bare date is the end of that day."""
    release: float | None = None
    """When its material is there, in `time_unit` from instant 0. An earlier instant counts as 0. Default: 0."""
    release_at: Timestamp | None = None
    """ISO 8601, in place of `release`. A bare date is the start of that day."""
    sublots: Count | None = None
    """An exact number of sub-lots, at most `quantity`. It overrides `max_sublots` and `min_sublot_size`."""
