"""A factory's rules, replanning, and finding jobs by label. It only adds, so the last release runs on beside it."""

import hashlib
import json
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

TIMESTAMP = sa.DateTime(timezone=True)
SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
NEW_COLUMNS: dict[str, dict[str, Any]] = {
    "schedules": {"holding_cost": sa.Double, "run_cost": sa.Double, "change_cost": sa.Double},
    "lot_results": {"holding_cost": sa.Double, "metadata": sa.JSON},
    "sublots": {"first_step": sa.Integer},
    "operations": {"setup_end_ms": sa.BigInteger, "setup_end_at": TIMESTAMP, "metadata": sa.JSON},
}


def required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def part_of(owner: str, name: str, kind: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, sa.ForeignKey(owner, ondelete="CASCADE"), primary_key=True, autoincrement=False)


def upgrade() -> None:
    _results()
    op.create_table("previous_plans", part_of("jobs.id", "job_id", sa.Text), *required(sa.LargeBinary, "document"))
    _labels()


def _results() -> None:
    for table, columns in NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    op.create_table(
        "resource_holds",
        part_of("schedules.id", "schedule_id", SERIAL),
        sa.Column("position", sa.Integer, primary_key=True),
        *required(sa.Text, "resource", "lot", "machine", "during"),
        *required(sa.Integer, "sublot", "step"),
        *required(sa.Double, "amount"),
        *required(sa.BigInteger, "start_ms", "end_ms"),
        sa.Column("start_at", TIMESTAMP),
        sa.Column("end_at", TIMESTAMP),
    )


def _labels() -> None:
    labels = op.create_table(
        "job_labels", sa.Column("label", sa.Text, primary_key=True), part_of("jobs.number", "number", SERIAL)
    )
    op.create_index("ix_job_labels_number", "job_labels", ["number"])
    jobs = sa.table("jobs", *map(sa.column, ("number", "client", "name")), sa.column("metadata", sa.JSON))
    connection, last = op.get_bind(), 0
    while batch := connection.execute(jobs.select().where(jobs.c.number > last).order_by("number").limit(1000)).all():
        rows = [
            {"label": hashlib.sha256(json.dumps([job.client, text]).encode()).hexdigest()[:32], "number": job.number}
            for job in batch
            for text in {f"metadata {key}:{value}" for key, value in job.metadata.items()}
            | (set() if job.name is None else {f"name {job.name}"})
        ]
        if rows:
            connection.execute(labels.insert(), rows)
        last = batch[-1].number
