"""What a plan takes of each material, and which runs count on a quantity that is missing."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.reporting.floor import Floor, groups
from app.reporting.money import Floats
from app.reporting.rows import ShortageRow, rounded_quantity
from app.schemas.materials import Material
from solver.model.materials import dust
from solver.model.plan import Ints

_NONE = np.empty(0, np.int64)


class Taken(NamedTuple):
    material: str
    quantity: float
    short: bool


@dataclass(frozen=True, slots=True, eq=False)
class Shortage:
    row: ShortageRow
    runs: Ints
    """The operations that could not start as planned without the missing quantity, by start."""
    lots: list[str]
    """The lots of those, each once."""


class Materials:
    def __init__(self, floor: Floor) -> None:
        self._floor = floor
        self._uses: dict[str, list[tuple[int, float]]] = defaultdict(list)
        for place, step in enumerate(floor.steps):
            for use in step.uses or ():
                self._uses[use.material].append((place, use.per_unit))
        self._last_steps: dict[str | None, list[int]] = defaultdict(list)
        ends = np.cumsum([len(lot.route) for lot in floor.request.lots]).tolist()
        for lot, end in zip(floor.request.lots, ends, strict=True):
            self._last_steps[lot.makes].append(end - 1)

    def taken(self, material: str) -> tuple[Ints, Floats]:
        """The operations that take some, by start, and how much. One that is running has taken its share already."""
        floor, uses = self._floor, self._uses.get(material, [])
        runs = [self._by_step[step] for step, _ in uses]
        rows = np.concatenate([_NONE, *runs])
        amounts = floor.quantity[rows] * np.repeat([per_unit for _, per_unit in uses], list(map(len, runs)) or 0)
        order = np.lexsort((rows, floor.start[rows]))
        order = order[~floor.is_running[rows[order]]]
        return rows[order], amounts[order]

    def made(self, material: str) -> Ints:
        """The operations that add their units to it when they end."""
        return np.concatenate([_NONE, *(self._by_step[step] for step in self._last_steps.get(material, ()))])

    def uses(self, operation: int) -> list[Taken]:
        """What its run takes, unless it is running."""
        floor, short_of = self._floor, self.short_of.get(operation, ())
        units = int(floor.quantity[operation])
        return [
            Taken(use.material, rounded_quantity(use.per_unit * units), use.material in short_of)
            for use in floor.steps[floor.shop_step[operation]].uses or ()
        ]

    @cached_property
    def shortages(self) -> list[Shortage]:
        floor, found = self._floor, []
        materials = {material.id: material for material in floor.request.materials or ()}
        for row in map(ShortageRow._make, floor.report.shortages):
            runs = self._short_runs(materials[row.material])
            lots = [floor.request.lots[lot].id for lot in dict.fromkeys(floor.lot[runs].tolist())]
            found.append(Shortage(row, runs, lots))
        return found

    @cached_property
    def short_of(self) -> dict[int, list[str]]:
        """By operation: the materials of which it counts on a missing quantity. Most have no entry."""
        found = defaultdict(list)
        for shortage in self.shortages:
            for run in shortage.runs.tolist():
                found[run].append(shortage.row.material)
        return dict(found)

    @cached_property
    def _by_step(self) -> list[Ints]:
        return groups(len(self._floor.steps), self._floor.shop_step, self._floor.start)

    def _short_runs(self, material: Material) -> Ints:
        floor, made = self._floor, self.made(material.id)
        arrivals = [floor.clock.instant(each.arrival, each.arrival_at) or 0 for each in material.receipts]
        when = np.concatenate([np.array([0, *arrivals], np.int64), floor.end[made]])
        added = np.concatenate(
            [[material.on_hand, *(each.quantity for each in material.receipts)], floor.quantity[made]]
        )
        order = np.argsort(when)
        runs, amounts = self.taken(material.id)
        there = np.cumsum(added[order])[np.searchsorted(when[order], floor.start[runs], "right") - 1]
        short = runs[(np.cumsum(amounts) > there + dust(float(amounts.sum()))) & (amounts > 0)]
        return np.array(list(dict.fromkeys(short.tolist())), np.int64)
