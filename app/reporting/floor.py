"""A plan as the shop floor reads it: each operation with its neighbours, and a work list for each who does some."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from app.reporting.rows import HoldRow, OperationRow, Report, Rows
from solver.model.plan import Ints

PHASES = ("setup", "run", "both")

_BATCH = 8192
_NUMBERS = ("sublot", "step", "quantity", "setup_start", "setup_time", "start", "end")


@dataclass(frozen=True, slots=True, eq=False)
class WorkList:
    """An entry for each piece of work, in the order in which they begin."""

    kind: Literal["machine", "resource"]
    id: str
    operation: Ints
    begins: Ints
    ends: Ints
    during: Ints | None = None
    """For a resource: places in `PHASES`."""
    amount: NDArray[np.float64] | None = None


class Floor:
    """Its arrays have an entry an operation. Lots and machines go by their place in the request."""

    def __init__(self, report: Report) -> None:
        self.request, self.clock, self._holds = report.request(), report.clock, report.holds
        lots = self.request.lots
        self.steps = [step for lot in lots for step in lot.route]
        self.fixtures = [step.fixture or lot.fixture for lot in lots for step in lot.route]
        self.machines = [machine.id for machine in self.request.machines]
        self._lots = _places([lot.id for lot in lots])
        self._first_steps = np.cumsum([0, *(len(lot.route) for lot in lots)])
        names = {"lot": self._lots, "machine": _places(self.machines)}
        found = _arrays(report.operations, OperationRow._fields, _NUMBERS, names, optional="setup_end")
        self.lot, self.sublot, self.step = found["lot"], found["sublot"], found["step"]
        self.machine, self.quantity = found["machine"], found["quantity"]
        self.setup_start, self.setup_time = found["setup_start"], found["setup_time"]
        self.start, self.end = found["start"], found["end"]
        self.setup_end = found.get("setup_end")
        self.shop_step: Ints = self._first_steps[self.lot] + self.step - 1
        """A place in `steps`."""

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

    def work_lists(self) -> Iterator[WorkList]:
        """Of every machine, then of every resource, in the request's order. Some may be empty."""
        for name, rows in _groups(self.machines, self.machine, self.setup_start):
            yield WorkList("machine", name, rows, self.setup_start[rows], self.end[rows])
        if self.request.resources:
            yield from self._resource_lists([resource.id for resource in self.request.resources])

    def _resource_lists(self, ids: list[str]) -> Iterator[WorkList]:
        names = {"resource": _places(ids), "lot": self._lots, "during": _places(PHASES)}
        held = _arrays(self._holds, HoldRow._fields, ("sublot", "step", "amount", "start", "end"), names)
        width = int(self.sublot.max(initial=0)) + 1
        keys = self.shop_step * width + self.sublot
        order = np.argsort(keys)
        wanted = (self._first_steps[held["lot"]] + held["step"] - 1) * width + held["sublot"]
        held["operation"] = order[np.searchsorted(keys, wanted, sorter=order)]
        held = _joined(held)
        for name, rows in _groups(ids, held["resource"], held["start"]):
            yield WorkList(
                "resource", name, *(held[f][rows] for f in ("operation", "start", "end", "during", "amount"))
            )


def _joined(held: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    """A setup and its run are one piece of work, if the one leads straight into the other."""
    order = np.lexsort((held["during"], held["operation"], held["resource"]))
    held = {name: values[order] for name, values in held.items()}
    same = [held[name][:-1] == held[name][1:] for name in ("resource", "operation", "amount")]
    setups = np.flatnonzero(np.logical_and.reduce([*same, held["end"][:-1] == held["start"][1:]]))
    held["end"][setups], held["during"][setups] = held["end"][setups + 1], PHASES.index("both")
    return {name: np.delete(values, setups + 1) for name, values in held.items()}


def _groups(ids: Sequence[str], owner: Ints, begins: Ints) -> Iterator[tuple[str, Ints]]:
    order = np.lexsort((begins, owner))
    return zip(ids, np.split(order, np.searchsorted(owner[order], np.arange(1, len(ids)))), strict=True)


def _places(names: Sequence[str]) -> dict[str, int]:
    return {name: place for place, name in enumerate(names)}


def _arrays(
    rows: Rows,
    fields: Sequence[str],
    numbers: Sequence[str],
    names: Mapping[str, Mapping[str, int]],
    optional: str | None = None,
) -> dict[str, NDArray[Any]]:
    """Some of a table's columns. A name becomes its place; `optional` is left out if it is empty."""
    parts: dict[str, list[NDArray[Any]]] = {field: [np.empty(0, np.int64)] for field in (*numbers, *names)}
    rest = iter(rows)
    while batch := list(islice(rest, _BATCH)):
        for field, values in zip(fields, zip(*batch, strict=True), strict=True):
            if field in names:
                parts[field].append(np.array(list(map(names[field].__getitem__, values))))
            elif field in numbers or (field == optional and values[0] is not None):
                parts.setdefault(field, []).append(np.array(values))
    return {field: np.concatenate(arrays) for field, arrays in parts.items()}
