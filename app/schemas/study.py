"""A study: one request under several weightings, and once with no lot split."""

from __future__ import annotations

from datetime import datetime

from app.schemas.base import JobStatus, Schema
from app.schemas.fields import TimeUnit
from app.schemas.job import Page
from app.schemas.schedule import Costs


class RowWeights(Schema):
    """The weights that a row was solved under."""

    penalty: float
    """On earliness, tardiness and holding costs."""
    setup: float
    """On setup, transfer and run costs."""
    makespan: float
    """On each hour of makespan. Every row has the request's."""


class StudyRow(Schema):
    """One job of a study."""

    job_id: str
    """The job, which has the plan."""
    status: JobStatus
    """The job's. A row stays `running` until every row has searched, since they share their plans."""
    weights: RowWeights
    """The weights that it was solved under."""
    split: bool
    """False for the row that keeps every lot whole, or in as few sub-lots as its limits allow."""
    costs: Costs | None = None
    """Of its finished plan."""
    makespan: float | None = None
    """Of its finished plan, in the study's `time_unit`."""
    dominated: bool
    """Another row is better in one of these and worse in none: the costs under `penalty`, those under `setup`,
    `change`, and the makespan if it has a weight."""


class Study(Schema):
    """Which weighting gives the lowest total cost, and what splitting lots saves."""

    id: str
    """Names the study in every route."""
    name: str | None = None
    """The request's."""
    status: JobStatus
    """Once every row has ended: `failed` if one failed, else `cancelled` if one was, else `succeeded`.
    An unsplit row for which no plan exists does not fail the study."""
    created_at: datetime
    """When it was accepted."""
    time_unit: TimeUnit
    """The request's."""
    rows: list[StudyRow]
    """The weightings as given, then the request's own if it is not among them, then the unsplit row."""
    best_job_id: str | None = None
    """The row with the lowest `total`, once every row has ended. Among equals, the request's own weights come first."""
    saving: float | None = None
    """The unsplit row's `total` less the split row's, at the request's own weights. Present when both have a plan."""


class StudyList(Page):
    """One page of studies."""

    items: list[Study]
    """Newest first."""
