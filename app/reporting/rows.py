"""A plan as tables, which is how it is stored and what every export reads.

Times are milliseconds from instant 0. Sub-lots and steps count from 1.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from app.planning.clock import Clock
from app.reporting.money import Costs
from app.schemas.request import ScheduleRequest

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
    holding_cost: float | None
    metadata: str | None
    """As JSON."""


class SublotRow(NamedTuple):
    lot: str
    sublot: int
    quantity: int
    completion: int
    earliness: int
    tardiness: int
    first_step: int | None
    """None for step 1."""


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
    setup_end: int | None
    """None in a request without resources."""
    metadata: str | None
    """The step's, as JSON."""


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


class HoldRow(NamedTuple):
    resource: str
    lot: str
    sublot: int
    step: int
    machine: str
    during: str
    """`setup` or `run`."""
    amount: float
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
    request: Callable[[], ScheduleRequest]
    """A stored one is parsed only if it is asked for."""
    lots: Rows
    """Without those of which nothing is left."""
    sublots: Rows
    """In the order of `lots`."""
    operations: Rows
    """By machine, then by start."""
    machines: Rows
    closed: Rows
    """In the order of `machines`, up to the makespan."""
    holds: Rows
    """By resource, then by start."""

    @property
    def clock(self) -> Clock:
        return Clock(self.time_unit, self.time_zone, self.start_at)
