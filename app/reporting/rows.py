"""A plan as tables, which is how it is stored and what every export reads.

Times are milliseconds from instant 0. Sub-lots and steps count from 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from solver import Costs

Rows = Iterable[Sequence[Any]]
"""Plain tuples or database rows, with the fields of one of the classes below in their order."""


class LotRow(NamedTuple):
    id: str
    quantity: int
    due: int | None
    completion: int
    earliness_cost: float
    tardiness_cost: float
    transfer_cost: float
    release: int
    due_window: int


class SublotRow(NamedTuple):
    lot: str
    sublot: int
    quantity: int
    completion: int
    earliness: int
    tardiness: int


class OperationRow(NamedTuple):
    lot: str
    sublot: int
    step: int
    name: str | None
    machine: str
    fixture: str | None
    quantity: int
    setup_start: int
    setup_time: int
    start: int
    end: int


class MachineRow(NamedTuple):
    id: str
    run_time: int
    setup_time: int
    setups: int
    setup_cost: float
    utilisation: float


class ClosedRow(NamedTuple):
    machine: str
    start: int
    end: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """An export reads a table at most once, and to its end before the next, so a table may be a database cursor."""

    time_unit: str
    time_zone: str
    start_at: int | None
    """Instant 0, in milliseconds since 1970."""
    makespan: int
    costs: Costs
    lots: Rows
    sublots: Rows
    """In the order of `lots`."""
    operations: Rows
    """By machine, then by start."""
    machines: Rows
    closed: Rows
    """In the order of `machines`, up to the makespan."""
