"""Resources, work under way, metadata and three more costs. It only adds, so the last release runs on beside it."""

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


def upgrade() -> None:
    for table, columns in NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    op.create_table(
        "resource_holds",
        sa.Column("schedule_id", SERIAL, sa.ForeignKey("schedules.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *required(sa.Text, "resource", "lot", "machine", "during"),
        *required(sa.Integer, "sublot", "step"),
        *required(sa.Double, "amount"),
        *required(sa.BigInteger, "start_ms", "end_ms"),
        sa.Column("start_at", TIMESTAMP),
        sa.Column("end_at", TIMESTAMP),
    )
