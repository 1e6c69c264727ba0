"""A plan as the shop floor reads it: lanes for a chart, and work lists."""

from __future__ import annotations

from datetime import date
from typing import Literal

from typing_extensions import TypeAliasType

from app.schemas.base import Schema
from app.schemas.fields import TimeUnit
from app.schemas.schedule import ClockTime, Operation, StaffedDuring

HeldDuring = TypeAliasType("HeldDuring", Literal["setup", "run", "both"])
WorkListKind = TypeAliasType("WorkListKind", Literal["machine", "resource", "person"])
WorkPart = TypeAliasType("WorkPart", Literal["whole", "first", "middle", "last"])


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
    """A setup or a run holds a resource, pauses included. A load holds it once, under its first operation."""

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


class Assignment(LaneSpan):
    """A person works on a setup or a run, without a pause. Work on a load stands under its first operation."""

    lot: str
    """The operation's lot."""
    sublot: int
    """Counted from 1."""
    step: int
    """Counted from 1."""
    machine: str
    """Where the operation runs."""
    skill: str
    """The need that the person fills."""
    during: StaffedDuring
    """`setup` or `run`."""
    amount: float
    """The share of the person's attention, up to 1."""


class LoadFill(Schema):
    """How full a load is."""

    load: int
    """Its number, as in the schedule's operations."""
    room: float
    """How much of its machine's `load_size` it takes."""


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
    load_size: float | None = None
    """As in the request."""
    loads: list[LoadFill] | None = None
    """By number. Present if it has a `load_size`."""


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


class PersonLane(Schema):
    """When a person is there, and what they work on."""

    id: str
    """As in the request."""
    skills: list[str]
    """As in the request."""
    utilisation: float
    """The share of their attention that work takes while they are there, up to the makespan, from 0 to 1."""
    closed: list[LaneSpan]
    """When they are away, downtime included."""
    downtime: list[LaneSpan]
    """The part of `closed` that is downtime."""
    overtime: list[LaneSpan]
    """When they are there outside their shifts."""
    assignments: list[Assignment]
    """By start."""


class ShortRun(Schema):
    """A run that could not start as planned without the missing quantity of a material."""

    material: str
    """One of the schedule's `shortages`."""
    lot: str
    """The operation's lot."""
    sublot: int
    """Counted from 1."""
    step: int
    """Counted from 1."""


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
    people: list[PersonLane] | None = None
    """In the order of the request. Present if it has `people`."""
    short_runs: list[ShortRun] | None = None
    """By material, then by start. Present if the request has `materials`."""


class LoadPart(Schema):
    """An operation in a load."""

    lot: str
    """Its lot."""
    sublot: int
    """Counted from 1."""
    step: int
    """Counted from 1."""
    quantity: int
    """Units."""


class MaterialTaken(Schema):
    """What a run takes of a material, at its start."""

    material: str
    """The material's id."""
    quantity: float
    """In the material's own unit."""
    short: bool
    """The run could not start as planned without the quantity that the schedule's `shortages` lists as missing."""


class WorkItem(Operation):
    """An operation, with where its parts come from and go to.

    In a person's list it is one stretch of work on the operation, and `staff` has that stretch alone.
    """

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
    """In a resource's or a person's list: what they are needed for. A setup that does not lead straight into its run
    stands apart."""
    amount: float | None = None
    """In a resource's list: how much of it is needed. In a person's: the share of their attention."""
    part: WorkPart | None = None
    """In a person's list: whether this stretch is the whole of the work that `during` names, or which part of it."""
    load_room: float | None = None
    """In a load: the room that all its operations take together."""
    shares_load_with: list[LoadPart] | None = None
    """In a resource's or a person's list, where a load is one item: its other operations, if any."""
    uses: list[MaterialTaken] | None = None
    """The materials that the run takes, if any, in the item with which it starts. One that is running at instant 0 has
    taken them already."""
    makes: str | None = None
    """At the last step: the material that its units become, if any."""


class WorkDay(Schema):
    """The work that begins on one day."""

    day: date | None = None
    """In the request's `time_zone`. Absent without `start_at`, where all work is in one group."""
    items: list[WorkItem]
    """In the order in which they begin."""


class WorkList(Schema):
    """The work of one machine, resource or person."""

    kind: WorkListKind
    """Whose it is."""
    id: str
    """As in the request."""
    days: list[WorkDay]
    """Those on which some work begins."""
    load_size: float | None = None
    """The room in a load, for a machine that works in loads. The items of one load stand together."""


class WorkLists(Schema):
    """What each machine, each resource and each person does, by day."""

    job_id: str
    """The job that made the plan."""
    time_unit: TimeUnit
    """The unit of every duration and numeric instant."""
    lot_columns: list[str]
    """The keys of the lots' `metadata`."""
    step_columns: list[str]
    """The keys of the steps' `metadata`."""
    lists: list[WorkList]
    """The machines, then the resources, then the people, in the order of the request."""
