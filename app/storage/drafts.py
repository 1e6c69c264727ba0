"""A job's best plan so far, packed into one row so that saving it is cheap."""

from __future__ import annotations

import io
from dataclasses import dataclass, fields

import numpy as np
import sqlalchemy as sa

from app.schemas.schedule import Search
from app.storage.database import upsert
from app.storage.tables import drafts
from solver import Plan

_FORMAT = 1
"""An array that a plan leaves out is not stored, so a new optional one needs no new format."""


@dataclass(frozen=True, slots=True)
class Draft:
    plan: Plan
    objective: float
    search: Search


def save(connection: sa.Connection, job_id: str, draft: Draft) -> None:
    values = {
        "operations": len(draft.plan.end),
        "objective": draft.objective,
        "search": draft.search.model_dump_json(exclude_none=True),
        "plan": _pack(draft.plan),
    }
    first = {"job_id": job_id, "revision": 1, **values}
    upsert(connection, drafts, first, {"revision": drafts.c.revision + 1})


def load(connection: sa.Connection, job_id: str) -> Draft | None:
    row = connection.execute(drafts.select().where(drafts.c.job_id == job_id)).first()
    return None if row is None else Draft(_unpack(row.plan), row.objective, Search.model_validate_json(row.search))


def _pack(plan: Plan) -> bytes:
    packed = io.BytesIO()
    arrays = {field.name: getattr(plan, field.name) for field in fields(Plan)}
    np.savez(packed, format=_FORMAT, **{name: array for name, array in arrays.items() if array is not None})
    return packed.getvalue()


def _unpack(packed: bytes) -> Plan:
    with np.load(io.BytesIO(packed), allow_pickle=False) as arrays:
        if arrays["format"] != _FORMAT:
            raise ValueError(f"This release cannot read a draft of format {arrays['format']}.")
        return Plan(**{field.name: arrays[field.name] for field in fields(Plan) if field.name in arrays})
