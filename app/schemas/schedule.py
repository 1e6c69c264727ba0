"""The schedule as it is published. `app.exports` writes it from columns, without an object for each operation."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import Field
from typing_extensions import TypeAliasType

from app.schemas.base import JobStatus, Schema
from app.schemas.fields import Algorithm, TimeUnit

ClockTime = Annotated[str, Field(json_schema_extra={"format": "date-time"})]
StaffedDuring = TypeAliasType("StaffedDuring", Literal["setup", "run"])
StopReason = TypeAliasType(
    "StopReason", Literal["optimal", "converged", "generations", "time_limit", "max_evaluations", "cancelled"]
)


class Costs(Schema):
    """What a plan costs, in the currency of the request's rates. The parts add up to `total` exactly, as decimals."""

    earliness: float
    """Units times hours early times `earliness_cost`, over all sub-lots."""
    tardiness: float
    """Units times hours late times `tardiness_cost`, over all sub-lots, plus each late lot's `late_fee` and its hours
    late times `delay_cost`. All three are multiplied by `importance`."""
    setup: float
    """Hours of setup times each machine's `hourly_cost`."""
    transfer: float
    """Moves of sub-lots times `transfer_cost`."""
    holding: float | None = None
    """Units times hours on their way times `holding_cost`. Present if the request has such a rate."""
    run: float | None = None
    """Working hours of runs times each machine's `run_cost`. Present if the request has such a rate."""
    total: float
    """The sum of the costs above."""
    change: float | None = None
    """Moved steps times `change_cost`; in the objective, but not in `total`. Present if the request has `previous`."""
    objective: float
    """What the solver minimised: the costs and the makespan under the request's `weights`, plus `change`."""


class LotCosts(Schema):
    """One lot's share of the costs. Setups are counted by machine."""

    earliness: float
    """Paid for its early sub-lots."""
    tardiness: float
    """Paid for its late sub-lots, and for the lot as a whole by `delay_cost` and `late_fee`."""
    transfer: float
    """Paid for the moves of its sub-lots."""
    holding: float | None = None
    """Paid for the time that its units are on their way. Present if the request has such a rate."""


class SublotResult(Schema):
    """A part of a lot that travels the route on its own."""

    sublot: int
    """Its number within the lot, from 1."""
    quantity: int
    """Units."""
    first_step: int | None = None
    """Where it enters the plan, if it has passed step 1 already. It has operations from there on."""
    completion: float
    """The end of its last step, in `time_unit` from instant 0."""
    completion_at: ClockTime | None = None
    """`completion` on the clock."""
    earliness: float
    """How long before the due window it ends, in `time_unit`."""
    tardiness: float
    """How long after the due instant it ends, in `time_unit`."""


class LotResult(Schema):
    """How a lot is split, when it is done and what it costs."""

    id: str
    """As in the request."""
    quantity: int
    """Units."""
    release: float
    """When its material is there, in `time_unit` from instant 0."""
    release_at: ClockTime | None = None
    """`release` on the clock."""
    due_window: float
    """The time before `due` in which it is not early, in `time_unit`."""
    due: float | None = None
    """In `time_unit` from instant 0. Absent if the lot has no due date."""
    due_at: ClockTime | None = None
    """`due` on the clock."""
    completion: float
    """The end of its last sub-lot, in `time_unit` from instant 0."""
    completion_at: ClockTime | None = None
    """`completion` on the clock."""
    costs: LotCosts
    """Its share of the costs."""
    sublots: list[SublotResult]
    """Its parts."""
    metadata: dict[str, str] | None = None
    """The lot's, if it has any."""


class StaffEntry(Schema):
    """One person's work on a setup or a run, without a pause."""

    person: str
    """The person's id."""
    skill: str
    """The need that the person fills."""
    during: StaffedDuring
    """`setup` or `run`."""
    start: float
    """In `time_unit` from instant 0."""
    end: float
    """In `time_unit` from instant 0."""
    start_at: ClockTime | None = None
    """`start` on the clock."""
    end_at: ClockTime | None = None
    """`end` on the clock."""


class Operation(Schema):
    """One step of one sub-lot. Its setup and its run pause while its machine or a resource that they need is closed,
    and until they have all their people."""

    lot: str
    """The lot's id."""
    sublot: int
    """Counted from 1."""
    step: int
    """The place in the route, counted from 1."""
    name: str | None = None
    """The step's name, if it has one."""
    machine: str
    """The id of the machine that does it."""
    fixture: str | None = None
    """The step's or the lot's fixture, if one is named."""
    quantity: int
    """Units."""
    setup_start: float
    """In `time_unit` from instant 0. Without a setup, it is `start`."""
    setup_time: float
    """Working time, in `time_unit`."""
    start: float
    """When the run starts, in `time_unit` from instant 0."""
    end: float
    """When the run ends, in `time_unit` from instant 0."""
    setup_start_at: ClockTime | None = None
    """`setup_start` on the clock."""
    start_at: ClockTime | None = None
    """`start` on the clock."""
    end_at: ClockTime | None = None
    """`end` on the clock."""
    setup_end: float | None = None
    """In `time_unit` from instant 0. Without a setup, it is `start`. Present if the request has `resources` or
    `people`."""
    setup_end_at: ClockTime | None = None
    """`setup_end` on the clock."""
    metadata: dict[str, str] | None = None
    """The step's, if it has any."""
    code: str | None = None
    """The ERP's own number for the step, if the request gives one."""
    load: int | None = None
    """On a machine with a `load_size`: its load, counted from 1 in the order of their starts. The first operation of a
    load in `operations` carries its setup and its `staff`."""
    staff: list[StaffEntry] | None = None
    """Who works on it, by start. Present if the request has `people`; it may be empty."""


class Shortage(Schema):
    """What the plan uses of a material beyond all that is on hand, on order or made. The plan counts on getting it."""

    material: str
    """The material's id."""
    quantity: float
    """What is missing, in the material's own unit."""
    arrival: float
    """When the plan takes it to arrive, which is the material's `lead_time`; in `time_unit` from instant 0."""
    arrival_at: ClockTime | None = None
    """`arrival` on the clock."""


class ClosedSpan(Schema):
    """Time outside a machine's shifts, or downtime."""

    start: float
    """In `time_unit` from instant 0."""
    end: float
    """In `time_unit` from instant 0; the makespan at the latest."""
    start_at: ClockTime | None = None
    """`start` on the clock."""
    end_at: ClockTime | None = None
    """`end` on the clock."""


class MachineResult(Schema):
    """How a machine is used."""

    id: str
    """As in the request."""
    run_time: float
    """Working time in runs, in `time_unit`. A load counts once."""
    setup_time: float
    """Working time in setups, in `time_unit`."""
    setups: int
    """How many setups take time."""
    setup_cost: float
    """Hours of setup times `hourly_cost`."""
    utilisation: float
    """Runs and setups as a share of its open time up to the makespan, from 0 to 1; more if it is `unlimited`."""
    closed: list[ClosedSpan]
    """When it is closed, up to the makespan."""


class Improvement(Schema):
    """A moment at which the search found a better plan."""

    seconds: float
    """Since the search began."""
    evaluations: int
    """Since the search began."""
    objective: float
    """The best so far."""


class Generation(Schema):
    """One generation of the genetic algorithm."""

    generation: int
    """Its number."""
    best: float
    """The value of its best string."""
    mean: float
    """The mean value of its strings."""


class Search(Schema):
    """How the plan was found."""

    algorithm: Algorithm
    """The search that ran."""
    seed: int
    """As in the request."""
    threads: int
    """Parallel searches."""
    seconds: float
    """How long it ran."""
    evaluations: int
    """Schedules or moves that it tried."""
    stop_reason: StopReason | None = None
    """Why it ended. Absent while it runs."""
    lower_bound: float | None = None
    """No plan has a lower objective. Absent while the search runs."""
    history: list[Improvement]
    """The objective over time."""
    ga1_history: list[Generation]
    """For `ga`: the generations that chose the split. Otherwise empty."""
    ga2_history: list[Generation]
    """For `ga`: the generations that chose the order, in the winning run. Otherwise empty."""


class Schedule(Schema):
    """A plan. Until there is one, the lists are empty and `costs` and `makespan` are absent.

    The `*_at` fields are present if the request has `start_at`, and carry the offset of its `time_zone`.
    """

    job_id: str
    """The job that made it."""
    status: JobStatus
    """The job's status. The plan is final unless that is `queued` or `running`."""
    time_unit: TimeUnit
    """The unit of every duration and numeric instant."""
    start_at: ClockTime | None = None
    """Instant 0 on the clock."""
    time_zone: str | None = None
    """The IANA name of the timestamps' zone."""
    makespan: float | None = None
    """The end of the last operation, in `time_unit` from instant 0. It is 0 if no work is left."""
    makespan_at: ClockTime | None = None
    """`makespan` on the clock."""
    costs: Costs | None = None
    """What the plan costs."""
    lots: list[LotResult]
    """In the order of the request, without those that are finished."""
    operations: list[Operation]
    """By machine, then by start."""
    machines: list[MachineResult]
    """In the order of the request."""
    search: Search | None = None
    """How the plan was found."""
    shortages: list[Shortage] | None = None
    """In the order of the request. Present if the request has `materials`, and empty if none is short."""
