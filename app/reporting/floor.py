"""A plan as the shop floor reads it: each operation with its neighbours, its load and those who work on it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from app.planning.skills import skill_numbers
from app.reporting.money import Floats
from app.reporting.rows import HoldRow, OperationRow, Report, Rows, StaffRow, has_setup_end
from solver.model.plan import Ints

PHASES = ("setup", "run", "both")

_BATCH = 8192
_NUMBERS = ("sublot", "step", "quantity", "setup_start", "setup_time", "setup_end", "start", "end", "load")


@dataclass(frozen=True, slots=True, eq=False)
class Claims:
    """An entry for each stretch of time in which a setup or a run has a resource, or a person."""

    owner: Ints
    """The resource's or the person's place in the request."""
    operation: Ints
    during: Ints
    """Places in `PHASES`."""
    amount: Floats
    start: Ints
    end: Ints
    skill: Ints
    """Places in `skill_names`; 0 for a resource."""

    def pick(self, rows: Ints) -> Self:
        return type(self)(*(getattr(self, name)[rows] for name in self.__slots__))


class Floor:
    """Its arrays have an entry an operation, as in the report. Lots and machines go by their place in the request."""

    def __init__(self, report: Report) -> None:
        self.report, self.request, self.clock = report, report.request(), report.clock
        lots = self.request.lots
        self.steps = [step for lot in lots for step in lot.route]
        self.fixtures = [step.fixture or lot.fixture for lot in lots for step in lot.route]
        self.machines = [machine.id for machine in self.request.machines]
        self.people = [person.id for person in self.request.people or ()]
        self._lots = _places([lot.id for lot in lots])
        self._first_steps = np.cumsum([0, *(len(lot.route) for lot in lots)])
        names = {"lot": self._lots, "machine": _places(self.machines)}
        found = _arrays(report.operations, OperationRow._fields, _NUMBERS, names)
        self.lot, self.sublot, self.step = found["lot"], found["sublot"], found["step"]
        self.machine, self.quantity = found["machine"], found["quantity"]
        self.setup_start, self.setup_time = found["setup_start"], found["setup_time"]
        self.start, self.end = found["start"], found["end"]
        self.setup_end = found["setup_end"] if has_setup_end(self.request) else None
        self.load = found["load"]
        """0 outside a load."""
        self.shop_step: Ints = self._first_steps[self.lot] + self.step - 1
        """A place in `steps`."""

    @cached_property
    def carrier(self) -> Ints:
        """The first operation of each one's load, which has the setup and the staff. Outside a load, itself."""
        rows = np.arange(len(self.load))
        follows = (self.load > 0) & (np.diff(self.load, prepend=0) == 0) & (np.diff(self.machine, prepend=-1) == 0)
        return np.maximum.accumulate(np.where(follows, 0, rows))

    @cached_property
    def is_running(self) -> NDArray[np.bool_]:
        """It is on its machine at instant 0. Of the sub-lots that enter the plan at a step, those come first."""
        enters = np.flatnonzero((self.neighbours[0] < 0) | (self.neighbours[0] >= len(self.machines)))
        enters = enters[np.lexsort((self.sublot[enters], self.shop_step[enters]))]
        step, running = self.shop_step[enters], np.array([len(step.running) for step in self.steps], np.int64)
        flags = np.zeros(len(self.step), np.bool_)
        flags[enters] = np.arange(len(enters)) - np.searchsorted(step, step) < running[step]
        return flags

    @cached_property
    def places(self) -> list[str | None]:
        """The machines, then each step's machine or group as the request names it, and last None."""
        return [*self.machines, *(step.machine for step in self.steps), None]

    @cached_property
    def neighbours(self) -> tuple[Ints, Ints]:
        """In `places`: where each operation's parts come from, and where they go. -1 at the ends of a route."""
        order = np.lexsort((self.step, self.sublot, self.lot))
        one, other = order[:-1], order[1:]
        linked = (self.lot[one] == self.lot[other]) & (self.sublot[one] == self.sublot[other])
        before = np.where(self.step > 1, len(self.machines) + self.shop_step - 1, -1)
        after = np.full(len(order), -1)
        before[other[linked]], after[one[linked]] = self.machine[one[linked]], self.machine[other[linked]]
        return before, after

    @cached_property
    def takes(self) -> list[list[str]]:
        """For each of `steps`, the lots that it takes from."""
        return [list(dict.fromkeys(link.lot for link in step.after)) for step in self.steps]

    @cached_property
    def feeds(self) -> list[list[str]]:
        """For each lot, those that take from it."""
        takers: dict[str, dict[str, None]] = {lot.id: {} for lot in self.request.lots}
        for lot in self.request.lots:
            for link in (link for step in lot.route for link in step.after):
                takers[link.lot][lot.id] = None
        return [list(each) for each in takers.values()]

    @cached_property
    def holds(self) -> Claims:
        resources = _places([resource.id for resource in self.request.resources])
        return self._claims(self.report.holds, HoldRow._fields, {"resource": resources})

    @cached_property
    def staff(self) -> Claims:
        """By operation, then by start."""
        names = {"person": _places(self.people), "skill": skill_numbers(self.request)}
        return self._claims(self.report.staff, StaffRow._fields, names)

    def _claims(self, rows: Rows, fields: Sequence[str], names: dict[str, dict[str, int]]) -> Claims:
        """The first of the `fields` names the owner."""
        names = names | {"lot": self._lots, "during": _places(PHASES)}
        found = _arrays(rows, fields, ("sublot", "step", "amount", "start", "end"), names)
        width = int(self.sublot.max(initial=0)) + 1
        keys = self.shop_step * width + self.sublot
        order = np.argsort(keys)
        wanted = (self._first_steps[found["lot"]] + found["step"] - 1) * width + found["sublot"]
        operation = order[np.searchsorted(keys, wanted, sorter=order)]
        skill = found.get("skill", np.zeros_like(operation))
        return Claims(
            found[fields[0]], operation, found["during"], found["amount"], found["start"], found["end"], skill
        )


def groups(count: int, owner: Ints, begins: Ints) -> list[Ints]:
    """For each of so many owners, the places of its entries, in the order in which they begin."""
    order = np.lexsort((begins, owner))
    return np.split(order, np.searchsorted(owner[order], np.arange(1, count)))[:count]


def _places(names: Sequence[str]) -> dict[str, int]:
    return {name: place for place, name in enumerate(names)}


def _arrays(
    rows: Rows, fields: Sequence[str], numbers: Sequence[str], names: Mapping[str, Mapping[str, int]]
) -> dict[str, NDArray[Any]]:
    """Some of a table's columns. A name becomes its place, and a missing number 0."""
    parts: dict[str, list[NDArray[Any]]] = {field: [np.empty(0, np.int64)] for field in (*numbers, *names)}
    rest = iter(rows)
    while batch := list(islice(rest, _BATCH)):
        for field, values in zip(fields, zip(*batch, strict=True), strict=True):
            if field in names:
                parts[field].append(np.array(list(map(names[field].__getitem__, values))))
            elif field in numbers:
                parts[field].append(np.array([value or 0 for value in values] if None in values else values))
    return {field: np.concatenate(arrays) for field, arrays in parts.items()}
