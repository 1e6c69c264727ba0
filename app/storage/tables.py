"""Every table. A change here needs a migration in `migrations/versions`.

Instants and durations of a plan are milliseconds, counted from the request's instant 0; `*_at` columns are UTC.
"""

from __future__ import annotations

from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)


class Timestamp(sa.TypeDecorator[datetime]):
    """UTC on both databases: SQLite keeps no offset."""

    impl = sa.DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


Serial = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def _required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def _part_of(owner: str, name: str, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, sa.ForeignKey(owner, ondelete="CASCADE"), **options)


def _submission() -> list[sa.schema.SchemaItem]:
    """What jobs and studies share. `number` orders lists; `fingerprint` is the hash of the accepted body."""
    return [
        sa.Column("number", Serial, primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        *_required(sa.Text, "client"),
        *_optional(sa.Text, "name", "idempotency_key", "fingerprint"),
        *_required(Timestamp, "created_at"),
        sa.UniqueConstraint("client", "idempotency_key"),
        sa.Index(None, "client", "number"),
    ]


studies = sa.Table("studies", metadata, *_submission(), *_required(sa.JSON, "weights"), sqlite_autoincrement=True)
"""`weights` are the request's own."""

jobs = sa.Table(
    "jobs",
    metadata,
    *_submission(),
    *_required(sa.Text, "status"),
    *_required(sa.Integer, "priority"),
    *_required(sa.JSON, "metadata", "warnings", "weights"),
    *_required(sa.Text, "time_unit"),
    # The request's, as ISO text with its offset.
    *_optional(sa.Text, "start_at"),
    *_optional(sa.Text, "webhook_url", "error_code", "error_detail"),
    *_optional(Timestamp, "started_at", "finished_at"),
    _part_of("studies.id", "study_id", index=True),
    # False for the row of a study that keeps its lots whole.
    *_required(sa.Boolean, "split"),
    # The queue entry that will carry the job on. None once it has ended, and while it waits for its study.
    *_optional(sa.Text, "entry_id"),
    # The worker that holds it. With `attempts`, this is the fence that a worker's writes must pass.
    *_optional(sa.Text, "worker_id"),
    *_required(sa.Integer, "attempts", "crashes"),
    # Whether the draft is the search's last word, so that only storing is left.
    *_required(sa.Boolean, "searched", "cancel_requested"),
    *_required(sa.Double, "fraction"),
    *_optional(sa.Double, "best_objective"),
    sa.Index(None, "client", "status", "number"),
    sa.Index(None, "status"),
    sa.Index(None, "finished_at"),
    sqlite_autoincrement=True,
)

requests = sa.Table(
    "requests",
    metadata,
    _part_of("jobs.id", "job_id", primary_key=True),
    *_required(sa.Integer, "format"),
    *_required(sa.LargeBinary, "document"),
)
"""The request as accepted: gzipped JSON."""

previous_plans = sa.Table(
    "previous_plans",
    metadata,
    _part_of("jobs.id", "job_id", primary_key=True),
    *_required(sa.LargeBinary, "document"),
)
"""A copy of the schedule that the request's `previous` names, so that its job may be deleted: gzipped JSON."""

job_labels = sa.Table(
    "job_labels",
    metadata,
    sa.Column("label", sa.Text, primary_key=True),
    _part_of("jobs.number", "number", primary_key=True, autoincrement=False, index=True),
)
"""What a job can be found by: a digest of its name, and of each metadata entry. A value can be too long to index."""

drafts = sa.Table(
    "drafts",
    metadata,
    _part_of("jobs.id", "job_id", primary_key=True),
    *_required(sa.Integer, "revision", "operations"),
    *_required(sa.Double, "objective"),
    *_required(sa.Text, "search"),
    *_required(sa.LargeBinary, "plan"),
)
"""The best plan that a job's own search has found so far, packed by `app.storage.drafts`."""

schedules = sa.Table(
    "schedules",
    metadata,
    sa.Column("id", Serial, primary_key=True),
    # Not unique, or a frozen worker's open transaction would block its successor. The fence admits one a job.
    _part_of("jobs.id", "job_id", nullable=False, index=True),
    *_required(sa.Double, "earliness_cost", "tardiness_cost", "setup_cost", "transfer_cost", "total_cost", "objective"),
    *_optional(sa.Double, "holding_cost", "run_cost", "change_cost"),
    # In the request's `time_unit`, as the API shows it.
    *_required(sa.Double, "makespan"),
    *_required(sa.BigInteger, "makespan_ms"),
    *_required(sa.Integer, "operations"),
    *_required(sa.Text, "time_unit", "time_zone", "search"),
    *_optional(Timestamp, "start_at"),
    sqlite_autoincrement=True,
)

schedule_documents = sa.Table(
    "schedule_documents",
    metadata,
    _part_of("schedules.id", "schedule_id", primary_key=True),
    *_required(sa.LargeBinary, "document"),
)
"""The answer as it is served, in gzipped JSON: it costs nothing to fetch, and never changes."""


def _rows_of_a_schedule(name: str, *columns: sa.Column[Any]) -> sa.Table:
    """`position` keeps the order of the answer. Sub-lots and steps count from 1."""
    owner = _part_of("schedules.id", "schedule_id", primary_key=True)
    return sa.Table(name, metadata, owner, sa.Column("position", sa.Integer, primary_key=True), *columns)


lot_results = _rows_of_a_schedule(
    "lot_results",
    *_required(sa.Text, "lot"),
    *_required(sa.BigInteger, "quantity", "release_ms", "due_window_ms", "completion_ms"),
    *_optional(sa.BigInteger, "due_ms"),
    *_optional(Timestamp, "release_at", "due_at", "completion_at"),
    *_required(sa.Double, "earliness_cost", "tardiness_cost", "transfer_cost"),
    *_optional(sa.Double, "holding_cost"),
    *_optional(sa.JSON, "metadata"),
)

sublots = _rows_of_a_schedule(
    "sublots",
    *_required(sa.Text, "lot"),
    *_required(sa.Integer, "sublot"),
    *_required(sa.BigInteger, "quantity", "completion_ms", "earliness_ms", "tardiness_ms"),
    *_optional(Timestamp, "completion_at"),
    # None for step 1.
    *_optional(sa.Integer, "first_step"),
)

machine_results = _rows_of_a_schedule(
    "machine_results",
    *_required(sa.Text, "machine"),
    *_required(sa.BigInteger, "run_time_ms", "setup_time_ms"),
    *_required(sa.Integer, "setups"),
    *_required(sa.Double, "setup_cost", "utilisation"),
)

closed_spans = _rows_of_a_schedule(
    "closed_spans",
    *_required(sa.Text, "machine"),
    *_required(sa.BigInteger, "start_ms", "end_ms"),
    *_optional(Timestamp, "start_at", "end_at"),
)

operations = _rows_of_a_schedule(
    "operations",
    *_required(sa.Text, "lot", "machine"),
    *_required(sa.Integer, "sublot", "step"),
    *_optional(sa.Text, "name", "fixture"),
    *_required(sa.BigInteger, "quantity", "setup_start_ms", "setup_time_ms", "start_ms", "end_ms"),
    *_optional(Timestamp, "setup_start_at", "setup_end_at", "start_at", "end_at"),
    # None in a request with neither resources nor people.
    *_optional(sa.BigInteger, "setup_end_ms"),
    *_optional(sa.JSON, "metadata"),
    *_optional(sa.Text, "code"),
    *_optional(sa.Integer, "load"),
)

resource_holds = _rows_of_a_schedule(
    "resource_holds",
    *_required(sa.Text, "resource", "lot", "machine", "during"),
    *_required(sa.Integer, "sublot", "step"),
    *_required(sa.Double, "amount"),
    *_required(sa.BigInteger, "start_ms", "end_ms"),
    *_optional(Timestamp, "start_at", "end_at"),
)
"""A row for each resource that a setup or a run holds; `during` says which of the two."""

staff_assignments = _rows_of_a_schedule(
    "staff_assignments",
    *_required(sa.Text, "person", "skill", "lot", "machine", "during"),
    *_required(sa.Integer, "sublot", "step"),
    *_required(sa.Double, "amount"),
    *_required(sa.BigInteger, "start_ms", "end_ms"),
    *_optional(Timestamp, "start_at", "end_at"),
)
"""A row for each stretch that a person works on a setup or a run; `amount` is the share of their attention."""

material_shortages = _rows_of_a_schedule(
    "material_shortages",
    *_required(sa.Text, "material"),
    *_required(sa.Double, "quantity"),
    *_required(sa.BigInteger, "arrival_ms"),
    *_optional(Timestamp, "arrival_at"),
)

workers = sa.Table(
    "workers",
    metadata,
    sa.Column("id", sa.Text, primary_key=True),
    *_required(sa.Text, "machine"),
    *_required(sa.Integer, "pid"),
    *_required(Timestamp, "alive_until"),
)

deliveries = sa.Table(
    "deliveries",
    metadata,
    _part_of("jobs.id", "job_id", primary_key=True),
    *_required(sa.Text, "url", "body"),
    *_required(sa.Integer, "tries"),
    sa.Column("next_try_at", Timestamp, nullable=False, index=True),
)
"""Webhooks that no receiver has accepted yet."""

tallies = sa.Table(
    "tallies",
    metadata,
    sa.Column("status", sa.Text, primary_key=True),
    sa.Column("bucket", sa.Text, primary_key=True),
    *_required(sa.BigInteger, "jobs"),
    *_required(sa.Double, "seconds"),
)
"""Ended jobs by outcome and duration. They outlive deletion and retention, as a counter must."""
