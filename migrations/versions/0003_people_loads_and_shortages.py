"""Who works on what, shared loads, shortages and steps' codes. It only adds, so the last release runs on beside it."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

TIMESTAMP = sa.DateTime(timezone=True)
SERIAL = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def required(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False) for name in names]


def create_rows_of_a_schedule(name: str, *columns: sa.Column[Any]) -> None:
    owner = sa.ForeignKey("schedules.id", ondelete="CASCADE")
    op.create_table(
        name,
        sa.Column("schedule_id", SERIAL, owner, primary_key=True, autoincrement=False),
        sa.Column("position", sa.Integer, primary_key=True),
        *columns,
    )


def upgrade() -> None:
    op.add_column("operations", sa.Column("code", sa.Text))
    op.add_column("operations", sa.Column("load", sa.Integer))
    create_rows_of_a_schedule(
        "staff_assignments",
        *required(sa.Text, "person", "skill", "lot", "machine", "during"),
        *required(sa.Integer, "sublot", "step"),
        *required(sa.Double, "amount"),
        *required(sa.BigInteger, "start_ms", "end_ms"),
        sa.Column("start_at", TIMESTAMP),
        sa.Column("end_at", TIMESTAMP),
    )
    create_rows_of_a_schedule(
        "material_shortages",
        *required(sa.Text, "material"),
        *required(sa.Double, "quantity"),
        *required(sa.BigInteger, "arrival_ms"),
        sa.Column("arrival_at", TIMESTAMP),
    )
