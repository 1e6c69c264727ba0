"""Answers for a planner: how one plan differs from another, and why a lot is late."""

from __future__ import annotations

from typing import Literal

from typing_extensions import TypeAliasType

from app.schemas.base import Schema
from app.schemas.fields import TimeUnit

Kind = Literal[
    "run", "setup", "transfer", "closed", "machine", "resource", "fixture", "lot", "pin", "back_to_back", "idle",
    "person", "material", "load"
]  # fmt: skip
CauseKind = TypeAliasType("CauseKind", Kind)


class CostChanges(Schema):
    """This plan's costs less the other's. `holding`, `run` and `change` are present if either plan has them."""

    earliness: float
    """Paid for early sub-lots."""
    tardiness: float
    """Paid for late sub-lots."""
    setup: float
    """Paid for setups."""
    transfer: float
    """Paid for moves of sub-lots."""
    holding: float | None = None
    """Paid for work in progress."""
    run: float | None = None
    """Paid for run time."""
    change: float | None = None
    """Charged for moved steps."""
    total: float
    """All of these but `change`."""
    objective: float
    """What the solver minimised."""


class LotChange(Schema):
    """A lot that both plans have."""

    lot: str
    """Its id."""
    shift: float
    """`completion` less `old_completion`: above 0 if it is now finished later."""
    completion: float
    """In this plan."""
    old_completion: float
    """In the other plan."""
    tardiness: float
    """How long after its due instant it is finished in this plan."""
    old_tardiness: float
    """The same in the other plan, against the due instant that it had there."""


class MovedStep(Schema):
    """A step with other machines, or whose first run is off by more than the tolerance. Work under way is left out."""

    lot: str
    """The lot's id."""
    step: int
    """The place in the route, counted from 1."""
    shift: float
    """`start` less `old_start`."""
    start: float
    """Of its first run in this plan."""
    old_start: float
    """Of its first run in the other plan."""
    machines: list[str]
    """In this plan."""
    old_machines: list[str]
    """In the other plan."""
    code: str | None = None
    """The ERP's own number for the step, if this plan's request gives one."""


class Changes(Schema):
    """A plan against another. All times are in this plan's `time_unit`, and all instants count from its instant 0."""

    job_id: str
    """The job of this plan."""
    against: str
    """The job of the other plan."""
    time_unit: TimeUnit
    """This plan's."""
    costs: CostChanges
    """Each cost's difference. An older plan's costs include the work that has been done since."""
    makespan: float
    """How much later the last operation ends."""
    became_late: list[str]
    """The lots that are late, and were not."""
    became_on_time: list[str]
    """The lots that were late, and are not."""
    added: list[str]
    """The lots that only this plan has."""
    removed: list[str]
    """The lots that only the other plan has: finished or withdrawn."""
    lots: list[LotChange]
    """In the order of the request."""
    tolerance: float
    """From the request's `previous`, or 8 hours."""
    steps: int
    """How many steps have work to begin in both plans."""
    moved: list[MovedStep]
    """Those of them that have moved, by lot and step."""


class CauseSpan(Schema):
    """A stretch of time, with any closed time that falls in it."""

    start: float
    """In `time_unit` from instant 0."""
    end: float
    """In `time_unit` from instant 0."""


class Cause(Schema):
    """One thing on which a late lot's last sub-lot spent time, at one step."""

    kind: CauseKind
    """`run`, `setup`, `transfer`: the lot's own work, that of its earlier sub-lots included. The wait for an arriving
    sub-lot, or for one that goes first and is not there yet, is the `transfer` of the step before.
    `closed`: the machine or a resource was closed.
    `machine`, `resource`, `fixture`: other lots had it. `lot`: its parts were not made yet.
    `pin`: it waited for its pinned start. `back_to_back`: it waited so as to leave no gap between its sub-lots.
    `idle`: nothing was in its way, as when a freeze or the cost of moving held it.
    Only for a request that has them: `person`: the people who could do it were at other work. `material`: there was
    none left for it. `load`: it waited for the rest of its load."""
    time: float
    """In `time_unit`. Closed time counts as `closed` alone, except in a transfer or a wait for parts or a pin."""
    step: int
    """The place in the route, counted from 1."""
    downtime: float | None = None
    """For `closed`: the part of `time` in which the machine would have been open but for its downtime, if any."""
    machine: str | None = None
    """For `machine`, `load` and `closed`, and where the lot's own runs and setups were."""
    resource: str | None = None
    """For `resource`, and for `closed` if the machine was open and this was not."""
    fixture: str | None = None
    """For `fixture`."""
    lot: str | None = None
    """For `lot`: the one that the step takes from."""
    ahead: list[str]
    """The lots that had the machine, resource or fixture meanwhile, the longest first; 20 at most. For `person`,
    those that had the people with the skill. For `material`, those that got it first, the largest taker first.
    For `load`, the others in the load, the one that was waited for first."""
    lots_ahead: int
    """How many they were."""
    spans: list[CauseSpan]
    """When. The spans of all causes cover the time from release to completion once; `closed` lies within them,
    and has spans of its own only where a wait fell wholly in closed time."""
    person: str | None = None
    """For `person`, and for `closed` if nobody with the skill was there: the one who then took up the work."""
    skill: str | None = None
    """The skill for which that person was needed."""
    material: str | None = None
    """For `material`."""
    load: int | None = None
    """For `load`: its number on the machine, as in the schedule."""


class Delay(Schema):
    """Why a lot is late."""

    lot: str
    """Its id."""
    sublot: int
    """The sub-lot that is finished last, counted from 1."""
    tardiness: float
    """How long after its due instant it is finished, in `time_unit`."""
    late_anyway: bool
    """True only if it would be late with the shop to itself."""
    reason: str
    """One sentence for people, such as "14 h late: waited 11 h for mill-2, behind WO-12 and WO-31"."""
    causes: list[Cause]
    """Step by step. Their times add up to the lot's completion less its release."""


class Delays(Schema):
    """Why a plan's late lots are late."""

    job_id: str
    """The job of the plan."""
    time_unit: TimeUnit
    """The unit of every duration and instant."""
    items: list[Delay]
    """One for each late lot, the latest first."""
