"""A plan as the shop floor reads it: lanes for a chart, and work lists."""

from __future__ import annotations

from datetime import date
from typing import Literal

from typing_extensions import TypeAliasType

from app.schemas.base import Schema
from app.schemas.fields import TimeUnit
from app.schemas.schedule import ClockTime, Operation

HeldDuring = TypeAliasType("HeldDuring", Literal["setup", "run", "both"])
WorkListKind = TypeAliasType("WorkListKind", Literal["machine", "resource"])


class LaneSpan(Schema):
    """A stretch of time between instant 0 and the makespan."""

    start: float
    """In `time_unit` from instant 0."""
    end: float
    """In `time_unit` from instant 0."""
    start_at: ClockTime | None = None
    """`start` on the clock."""
    end_at: ClockTime | None = None
    """`end` on the clock."""


class Hold(LaneSpan):
    """A setup or a run holds a resource, pauses included."""

    lot: str
    """The operation's lot."""
    sublot: int
    """Counted from 1."""
    step: int
    """Counted from 1."""
    machine: str
    """Where the operation runs."""
    during: HeldDuring
    """`setup` or `run`."""
    amount: float
    """How much of the resource's capacity."""


class MachineLane(Schema):
    """What a chart needs of a machine, besides the schedule's `closed` spans."""

    id: str
    """As in the request."""
    group: str | None = None
    """As in the request."""
    unlimited: bool
    """Its operations may overlap."""
    downtime: list[LaneSpan]
    """The part of its closed time that is downtime."""
    overtime: list[LaneSpan]
    """When it is open outside its shifts."""


class ResourceLane(Schema):
    """When a resource is there, and who holds it."""

    id: str
    """As in the request."""
    capacity: float
    """As in the request."""
    utilisation: float
    """The share of its capacity that is held while it is open, up to the makespan, from 0 to 1."""
    closed: list[LaneSpan]
    """When it is closed, downtime included."""
    downtime: list[LaneSpan]
    """The part of `closed` that is downtime."""
    overtime: list[LaneSpan]
    """When it is open outside its shifts."""
    holds: list[Hold]
    """By start."""


class Take(Schema):
    """An entry of a step's `after`."""

    lot: str
    """The lot that takes."""
    step: int
    """The step that takes, counted from 1."""
    from_lot: str
    """The lot that it takes from."""
    per_unit: float | None = None
    """Absent if it waits for the whole of that lot."""
    lag: float
    """In `time_unit`."""


class Lanes(Schema):
    """What a chart shows besides the schedule."""

    job_id: str
    """The job that made the plan."""
    time_unit: TimeUnit
    """The unit of every duration and numeric instant."""
    due_days: dict[str, date]
    """By lot id, for each lot whose `due_at` is a bare date. It is due at the end of that day."""
    takes: list[Take]
    """In the order of the request."""
    machines: list[MachineLane]
    """In the order of the request."""
    resources: list[ResourceLane]
    """In the order of the request."""


class WorkItem(Operation):
    """An operation, with where its parts come from and go to."""

    comes_from: str | None = None
    """The machine of the step before; the request's machine or group if that step is done. Absent at step 1."""
    takes_from: list[str] | None = None
    """The lots that the step takes from, if any."""
    goes_to: str | None = None
    """The machine of the next step. Absent at the last."""
    feeds: list[str] | None = None
    """At the last step: the lots that take from this one, if any."""
    lot_metadata: dict[str, str] | None = None
    """The lot's, if it has any."""
    during: HeldDuring | None = None
    """In a resource's list: what it is needed for. A setup that does not lead straight into its run stands apart."""
    amount: float | None = None
    """In a resource's list: how much of it is needed."""


class WorkDay(Schema):
    """The work that begins on one day."""

    day: date | None = None
    """In the request's `time_zone`. Absent without `start_at`, where all work is in one group."""
    items: list[WorkItem]
    """In the order in which they begin."""


class WorkList(Schema):
    """The work of one machine or resource."""

    kind: WorkListKind
    """Whose it is."""
    id: str
    """As in the request."""
    days: list[WorkDay]
    """Those on which some work begins."""


class WorkLists(Schema):
    """What each machine and each resource does, by day."""

    job_id: str
    """The job that made the plan."""
    time_unit: TimeUnit
    """The unit of every duration and numeric instant."""
    lot_columns: list[str]
    """The keys of the lots' `metadata`."""
    step_columns: list[str]
    """The keys of the steps' `metadata`."""
    lists: list[WorkList]
    """The machines, then the resources, in the order of the request."""
