"""A plan's loads: which operations share each, and how full it is."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from app.planning.problem import MachineNames
from app.reporting.floor import Floor
from app.reporting.money import Floats
from app.reporting.rows import objects, rounded_quantity
from solver.model.plan import Ints


class Loads:
    """Its arrays have an entry a load, by machine and then by number."""

    def __init__(self, floor: Floor) -> None:
        inside = np.flatnonzero(floor.load)
        self.first, which, self.operations = np.unique(floor.carrier[inside], return_inverse=True, return_counts=True)
        """A load is so many `operations` of the floor, from its `first` on."""
        self.quantity: Ints = np.bincount(which, floor.quantity[inside]).astype(np.int64)
        taken = np.bincount(which, floor.quantity[inside] * _unit_sizes(floor, inside))
        self.room: Floats = np.array(list(map(rounded_quantity, taken.tolist())))
        """The room that its operations take."""
        sizes = np.array([machine.load_size or 0.0 for machine in floor.request.machines])
        self.size: Floats = sizes[floor.machine[self.first]]
        """The room that it has."""
        self.of_operation: Ints = np.full(len(floor.load), -1)
        """This one has an entry an operation: the place of its load in the others, or -1."""
        self.of_operation[inside] = which
        self._floor = floor

    @cached_property
    def lots(self) -> list[list[str]]:
        """Each load's, once each."""
        return [list(dict.fromkeys(lot for lot, _ in parts)) for parts in self.sublots]

    @cached_property
    def sublots(self) -> list[list[tuple[str, int]]]:
        """Each load's, as the lot's id and the sub-lot's number."""
        floor, members = self._floor, map(slice, self.first, self.first + self.operations)
        ids = objects(lot.id for lot in floor.request.lots)[floor.lot]
        return [list(zip(ids[rows].tolist(), floor.sublot[rows].tolist(), strict=True)) for rows in members]


def _unit_sizes(floor: Floor, rows: Ints) -> Floats:
    names, width = MachineNames(floor.request.machines), len(floor.machines)
    pairs, which = np.unique(floor.shop_step[rows] * width + floor.machine[rows], return_inverse=True)
    steps = ((floor.steps[pair // width], pair % width) for pair in pairs.tolist())
    sizes = [names.choices(step)[machine].unit_size or step.unit_size or 1.0 for step, machine in steps]
    return np.array(sizes, np.float64)[which]
