"""The work of each machine, each resource and each person, in the order in which it begins."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from app.reporting.floor import PHASES, Claims, Floor, groups
from app.reporting.money import Floats
from solver.model.plan import Ints
from solver.model.problem import FOREVER

Kind = Literal["machine", "resource", "person"]
PARTS = ("whole", "last", "first", "middle")
"""Which part of a setup or a run somebody does. Add 1 if some of it was done before, and 2 if some is left."""


@dataclass(frozen=True, slots=True, eq=False)
class WorkList:
    """An entry for each piece of work.

    A machine's list has every operation, and those of a load stand together. Any other has a load's first alone.
    """

    kind: Kind
    id: str
    operation: Ints
    begins: Ints
    ends: Ints
    during: Ints | None = None
    """Unless it is a machine's: places in `PHASES`."""
    amount: Floats | None = None
    claims: tuple[Ints, Ints] | None = None
    """Unless it is a machine's: each piece's first and last entry in the floor's `holds` or `staff`."""
    part: Ints | None = None
    """In a person's: places in `PARTS`."""

    def takes_materials(self, floor: Floor) -> NDArray[np.bool_]:
        """Whether a run starts in each piece of work. One that is running at instant 0 has taken its materials."""
        has_run = self.during is None or self.during != PHASES.index("setup")
        return np.asarray(has_run & (self.begins <= floor.start[self.operation]) & ~floor.is_running[self.operation])


def work_lists(floor: Floor) -> Iterator[WorkList]:
    """Of every machine, then of every resource, then of every person, in the request's order. Some may be empty."""
    begins = floor.setup_start[floor.carrier]
    for name, rows in zip(floor.machines, groups(len(floor.machines), floor.machine, begins), strict=True):
        yield WorkList("machine", name, rows, begins[rows], floor.end[rows])
    if floor.request.resources:
        yield from _lists("resource", [resource.id for resource in floor.request.resources], floor.holds)
    if floor.people:
        yield from _lists("person", floor.people, floor.staff)


def _lists(kind: Kind, ids: Sequence[str], claims: Claims) -> Iterator[WorkList]:
    firsts, lasts = _pieces(claims)
    parts = _parts(claims, firsts, lasts) if kind == "person" else None
    for name, rows in zip(ids, groups(len(ids), claims.owner[firsts], claims.start[firsts]), strict=True):
        first, last = firsts[rows], lasts[rows]
        during = np.where(first == last, claims.during[first], PHASES.index("both"))
        times, part = (claims.start[first], claims.end[last]), None if parts is None else parts[rows]
        yield WorkList(kind, name, claims.operation[first], *times, during, claims.amount[first], (first, last), part)


def _parts(staff: Claims, firsts: Ints, lasts: Ints) -> Ints:
    phases, phase = np.unique(staff.operation * 2 + staff.during, return_inverse=True)
    begins, ends = np.full(len(phases), FOREVER), np.zeros(len(phases), np.int64)
    np.minimum.at(begins, phase, staff.start)
    np.maximum.at(ends, phase, staff.end)
    return np.asarray((staff.start > begins[phase])[firsts] + 2 * (staff.end < ends[phase])[lasts])


def _pieces(claims: Claims) -> tuple[Ints, Ints]:
    """The first and last claim of each piece of work. A setup that leads straight into its run is one with it."""
    order = np.lexsort((claims.start, claims.operation, claims.owner))
    one, other = claims.pick(order[:-1]), claims.pick(order[1:])
    is_alike = [getattr(one, name) == getattr(other, name) for name in ("owner", "operation", "skill", "amount")]
    setups = np.flatnonzero(np.logical_and.reduce([*is_alike, one.end == other.start, one.during != other.during]))
    return np.delete(order, setups + 1), np.delete(order, setups)
