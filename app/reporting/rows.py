"""A plan as tables, which is how it is stored and what every export reads.

Times are milliseconds from instant 0. Sub-lots and steps count from 1.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.planning.clock import Clock
from app.reporting.money import Costs
from app.schemas.request import ScheduleRequest

Rows = Iterable[Sequence[Any]]
"""Plain tuples or database rows, with the fields of one of the classes below in their order."""

_BATCH = 8192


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
    """None in a request with neither resources nor people."""
    metadata: str | None
    """The step's, as JSON."""
    code: str | None
    load: int | None
    """None outside a load. A load's operations stand together, and the first has its setup, staff and resources."""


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


class StaffRow(NamedTuple):
    """One person's work on a setup or a run, without a pause."""

    person: str
    skill: str
    lot: str
    sublot: int
    step: int
    machine: str
    during: str
    """`setup` or `run`."""
    amount: float
    """The share of the person's attention, up to 1."""
    start: int
    end: int


class ShortageRow(NamedTuple):
    material: str
    quantity: float
    arrival: int


@dataclass(frozen=True, slots=True)
class LazyRows:
    """Rows that are made or fetched as they are read, anew at each reading."""

    rows: Callable[[], Rows]

    def __iter__(self) -> Iterator[Sequence[Any]]:
        return iter(self.rows())


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """A table can be read again, or beside another. It is not kept in memory, so each reading has its full cost."""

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
    staff: Rows
    """In the order of `operations`, then by start."""
    shortages: Rows
    """In the order of the request's materials."""

    @property
    def clock(self) -> Clock:
        return Clock(self.time_unit, self.time_zone, self.start_at)


def objects(values: Iterable[object]) -> NDArray[np.object_]:
    return np.fromiter(values, object)


def rows_of(*columns: NDArray[Any] | None, order: NDArray[np.intp] | None = None) -> Rows:
    """A column that is None is so in every row. `order` picks the rows."""
    size = max(len(column) for column in columns if column is not None)
    order = np.arange(size) if order is None else order
    for first in range(0, len(order), _BATCH):
        batch = order[first : first + _BATCH]
        yield from zip(*([None] * len(batch) if c is None else c[batch].tolist() for c in columns), strict=True)


def has_setup_end(request: ScheduleRequest) -> bool:
    """Only work that needs a resource or a person can wait between its setup and its run."""
    return bool(request.resources) or request.people is not None


def rounded_quantity(quantity: float) -> float:
    """A quantity of a material, without the noise that sums of floats leave."""
    return float(f"{round(quantity, 9):.14g}")


def as_json(metadata: Mapping[str, str] | None) -> str | None:
    return json.dumps(metadata, ensure_ascii=False) if metadata else None
