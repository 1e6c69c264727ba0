"""Jobs, studies, their results, and the workers' own tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

TYPES: dict[str, Any] = {
    "serial": sa.BigInteger().with_variant(sa.Integer(), "sqlite"),
    "bigint": sa.BigInteger(),
    "integer": sa.Integer(),
    "double": sa.Double(),
    "boolean": sa.Boolean(),
    "text": sa.Text(),
    "json": sa.JSON(),
    "blob": sa.LargeBinary(),
    "timestamp": sa.DateTime(timezone=True),
}
OWNERS = {"study_id": "studies.id", "job_id": "jobs.id", "schedule_id": "schedules.id"}


def table(name: str, key: str, *unique: str, **columns: str) -> None:
    """`columns` gives the names of each type. A name that ends in ? may be null."""
    items: list[sa.schema.SchemaItem] = [sa.PrimaryKeyConstraint(*key.split())]
    for kind, names in columns.items():
        for marked in names.split():
            column = marked.removesuffix("?")
            owner = [sa.ForeignKey(OWNERS[column], ondelete="CASCADE")] if column in OWNERS else []
            items.append(sa.Column(column, TYPES[kind], *owner, nullable=column != marked))
    items += [sa.UniqueConstraint(*names.split()) for names in unique]
    op.create_table(name, *items, sqlite_autoincrement=key not in OWNERS and key == columns.get("serial"))


def index(name: str, *column_lists: str) -> None:
    for columns in column_lists:
        op.create_index("_".join(["ix", name, *columns.split()]), name, columns.split())


def upgrade() -> None:
    _jobs()
    _results()
    table("workers", "id", text="id machine", integer="pid", timestamp="alive_until")
    table("deliveries", "job_id", text="job_id url body", integer="tries", timestamp="next_try_at")
    index("deliveries", "next_try_at")
    table("tallies", "status bucket", text="status bucket", bigint="jobs", double="seconds")


def _jobs() -> None:
    keys, shared = ("number", "id", "client idempotency_key"), "id client name? idempotency_key? fingerprint?"
    table("studies", *keys, serial="number", text=shared, timestamp="created_at", json="weights")
    index("studies", "client number")
    table(
        "jobs",
        *keys,
        serial="number",
        text=f"{shared} status time_unit start_at? webhook_url? error_code? error_detail? "
        "study_id? entry_id? worker_id?",
        timestamp="created_at started_at? finished_at?",
        integer="priority attempts crashes",
        boolean="split searched cancel_requested",
        double="fraction best_objective?",
        json="weights metadata warnings",
    )
    index("jobs", "client number", "client status number", "status", "finished_at", "study_id")
    table("requests", "job_id", text="job_id", integer="format", blob="document")
    table("drafts", "job_id", text="job_id search", integer="revision operations", double="objective", blob="plan")


def _results() -> None:
    table(
        "schedules",
        "id",
        serial="id",
        double="earliness_cost tardiness_cost setup_cost transfer_cost total_cost objective makespan",
        bigint="makespan_ms",
        integer="operations",
        timestamp="start_at?",
        text="job_id time_unit time_zone search",
    )
    index("schedules", "job_id")
    table("schedule_documents", "schedule_id", serial="schedule_id", blob="document")

    def rows(name: str, integer: str = "", **columns: str) -> None:
        table(name, "schedule_id position", serial="schedule_id", integer=f"position {integer}", **columns)

    rows(
        "lot_results",
        text="lot",
        bigint="quantity release_ms due_ms? due_window_ms completion_ms",
        timestamp="release_at? due_at? completion_at?",
        double="earliness_cost tardiness_cost transfer_cost",
    )
    rows(
        "sublots",
        "sublot",
        text="lot",
        bigint="quantity completion_ms earliness_ms tardiness_ms",
        timestamp="completion_at?",
    )
    rows(
        "machine_results", "setups", text="machine", bigint="run_time_ms setup_time_ms", double="setup_cost utilisation"
    )
    rows("closed_spans", text="machine", bigint="start_ms end_ms", timestamp="start_at? end_at?")
    rows(
        "operations",
        "sublot step",
        text="lot name? machine fixture?",
        bigint="quantity setup_start_ms setup_time_ms start_ms end_ms",
        timestamp="setup_start_at? start_at? end_at?",
    )
