"""The tables that are made of operations: the dispatch list and the steps."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from app.exports.metadata import own_columns
from app.exports.workbook import cells
from app.exports.workbook.cells import COUNT
from app.exports.xlsx import Column, Table
from app.reporting.floor import Floor
from app.reporting.materials import Materials
from app.reporting.people import crews
from solver.model.plan import Ints


class Operations:
    def __init__(self, floor: Floor) -> None:
        self._floor, self._clock, lots = floor, floor.clock, floor.request.lots
        self.own, self.materials = own_columns(floor.request), Materials(floor)
        self._ids = [lot.id for lot in lots]
        self._names = [step.name for step in floor.steps]
        self._codes = [step.code for step in floor.steps]
        self._has_codes = any(self._codes)

    def dispatch_list(self) -> Table:
        floor, clock, rows = self._floor, self._clock, np.arange(len(self._floor.end))
        columns = [
            cells.texts("Machine", floor.machines, floor.machine),
            cells.texts("Lot", self._ids, floor.lot),
            cells.numbers("Sub-lot", floor.sublot, COUNT),
            cells.numbers("Step", floor.step, COUNT),
            *self.code(floor.shop_step),
            cells.texts("Name", self._names, floor.shop_step),
            cells.texts("Fixture", floor.fixtures, floor.shop_step),
            cells.numbers("Quantity", floor.quantity, COUNT),
            cells.instants("Setup start", floor.setup_start, clock),
            cells.durations("Setup time", floor.setup_time, clock),
            *([] if floor.setup_end is None else [cells.instants("Setup end", floor.setup_end, clock)]),
            cells.instants("Start", floor.start, clock),
            cells.instants("End", floor.end, clock),
            *([cells.load_numbers(floor.load)] if floor.load.any() else []),
            *self.people(rows),
            *self._short_of(),
        ]
        return Table(cells.with_own(columns, self.own, floor.lot, floor.shop_step), cells.as_heading)

    def steps(self) -> Table:
        """A row for each step that has operations, in the request's order."""
        floor, clock = self._floor, self._clock
        order = np.argsort(floor.shop_step, kind="stable")
        step, firsts, counts = np.unique(floor.shop_step[order], return_index=True, return_counts=True)
        first = order[firsts]

        def over_sublots(combine: np.ufunc, values: Ints) -> Ints:
            return np.asarray(combine.reduceat(values[order], firsts))

        machines: dict[int, list[str]] = {each: [] for each in step.tolist()}
        for pair in np.unique(floor.shop_step * len(floor.machines) + floor.machine).tolist():
            machines[pair // len(floor.machines)].append(floor.machines[pair % len(floor.machines)])
        columns = [
            cells.texts("Order", self._ids, floor.lot[first]),
            cells.numbers("Step", floor.step[first], COUNT),
            *self.code(step),
            cells.texts("Name", self._names, step),
            cells.texts("Machine", [", ".join(each) for each in machines.values()]),
            cells.numbers("Quantity", over_sublots(np.add, floor.quantity), COUNT),
            cells.numbers("Sub-lots", counts, COUNT),
            cells.instants("Setup start", over_sublots(np.minimum, floor.setup_start), clock),
            cells.durations("Setup time", over_sublots(np.add, floor.setup_time), clock),
            cells.instants("First start", over_sublots(np.minimum, floor.start), clock),
            cells.instants("Last end", over_sublots(np.maximum, floor.end), clock),
        ]
        return Table(cells.with_own(columns, self.own, floor.lot[first], step), cells.as_heading)

    def code(self, step: Ints) -> list[Column]:
        """The column of the ERP's step numbers, or no column if the request gives none."""
        return [cells.texts("Code", self._codes, step)] if self._has_codes else []

    def people(self, rows: Ints) -> list[Column]:
        """Who works on these operations, or no columns if the request has no people."""
        return [cells.texts(heading, names, places[rows]) for heading, names, places in self._crews]

    def _short_of(self) -> list[Column]:
        """The materials of which each operation counts on a missing quantity, or no column if none is short."""
        if not (short_of := self.materials.short_of):
            return []
        return [cells.texts("Short of", [cells.some(short_of.get(row, ())) for row in range(len(self._floor.end))])]

    @cached_property
    def _crews(self) -> list[tuple[str, list[str | None], Ints]]:
        phases = {"Set up by": "setup", "Run by": "run"} if self._floor.people else {}
        found = {heading: crews(self._floor, phase) for heading, phase in phases.items()}
        return [(heading, [cells.some(each, 20) for each in crew], places) for heading, (crew, places) in found.items()]
