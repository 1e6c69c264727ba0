"""The sheets to print: the work list of a machine, a resource or a person."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from app.exports.workbook import cells
from app.exports.workbook.cells import COUNT, SHARE
from app.exports.workbook.operations import Operations
from app.exports.xlsx import Column, Style, Table
from app.reporting.floor import PHASES, Floor
from app.reporting.loads import Loads
from app.reporting.work_lists import PARTS, WorkList
from solver.model.plan import Ints

_DAY = Style("ddd yyyy-mm-dd", bold=True)
_TIME = Style("ddd d mmm hh:mm", "right")
_NEEDED_FOR = [
    phase if part == "whole" else f"{phase}, {part} part"
    for part in PARTS
    for phase in ("setup", "run", "setup and run")
]
"""By part, then by phase."""


class WorkSheets:
    def __init__(self, floor: Floor, operations: Operations, loads: Loads) -> None:
        self._floor, self._clock, self._operations, self._loads = floor, floor.clock, operations, loads
        lots = floor.request.lots
        self._ids = [lot.id for lot in lots]
        self._names = [step.name for step in floor.steps]
        self._takes = [cells.some(each) for each in floor.takes]
        self._others_in_load = [*(cells.some([f"{lot} #{n}" for lot, n in rest]) for _, *rest in loads.sublots), None]
        ends = (cells.some(takers) or lot.makes for lot, takers in zip(lots, floor.feeds, strict=True))
        self._destinations = [*floor.places, *(f"into {each}" if each else "finished" for each in ends)]

    def table(self, work: WorkList) -> Table:
        """It is for paper, so it is narrow: a column that says nothing here is left out."""
        floor, operations, rows = self._floor, self._operations, work.operation
        lot, step = floor.lot[rows], floor.shop_step[rows]
        day, is_machine = self._day(work.begins), work.kind == "machine"
        columns = [
            *([day] if day else []),
            *([] if is_machine else [cells.texts("Machine", floor.machines, floor.machine[rows])]),
            *self._load(work),
            cells.texts("Order", self._ids, lot),
            cells.numbers("Sub-lot", floor.sublot[rows], COUNT),
            cells.numbers("Step", floor.step[rows], COUNT),
            *operations.code(step),
            cells.texts("Name", self._names, step),
            cells.texts("Fixture", floor.fixtures, step),
            cells.numbers("Quantity", floor.quantity[rows], COUNT),
            *([] if is_machine else [cells.texts("Loaded with", self._others_in_load, self._loads.of_operation[rows])]),
            *self._times(work, day),
            *(operations.people(rows) if is_machine else []),
            *self._uses(work),
            *([] if work.kind == "person" else self._way(rows)),
        ]
        columns = cells.with_own(columns, operations.own, lot, step)
        begins_group = np.diff(day.values, prepend=-np.inf) > 0 if day else np.zeros(len(rows), np.bool_)
        if is_machine:
            begins_group |= (floor.load[rows] > 0) & (floor.carrier[rows] == rows)
        return Table(
            [_for_paper(column) for column in columns if _says_something(column)],
            lambda style: style._replace(format="@", bold=True, fill="E4E9F0"),
            (begins_group, _under_a_rule),
        )

    def _way(self, rows: Ints) -> list[Column]:
        floor = self._floor
        before, after = (places[rows] for places in floor.neighbours)
        return [
            cells.texts("From", floor.places, before),
            cells.texts("Takes", self._takes, floor.shop_step[rows]),
            cells.texts("To", self._destinations, np.where(after < 0, len(floor.places) + floor.lot[rows], after)),
        ]

    def _load(self, work: WorkList) -> list[Column]:
        floor, loads, rows = self._floor, self._loads, work.operation
        if not floor.load[rows].any():
            return []
        if work.kind != "machine":
            return [cells.load_numbers(floor.load[rows])]
        which = loads.of_operation[rows]
        filled = cells.numbers("Filled", loads.room[which] / loads.size[which], SHARE)
        return [cells.load_numbers(floor.load[rows]), cells.only(loads.first[which] == rows, filled)]

    def _uses(self, work: WorkList) -> list[Column]:
        materials = self._operations.materials
        if not self._floor.request.materials:
            return []
        runs = zip(work.operation.tolist(), work.takes_materials(self._floor).tolist(), strict=True)
        uses = (materials.uses(row) if takes else [] for row, takes in runs)
        named = ([f"{n:.10g} \u00d7 {name}{' (short)' * is_short}" for name, n, is_short in each] for each in uses)
        return [cells.texts("Uses", list(map(cells.some, named)))]

    def _day(self, begins: Ints) -> Column | None:
        if self._clock.zero is None:
            return None
        return cells.numbers("Day", np.floor(cells.serial_dates(self._clock.wall_clock(begins))), _DAY)

    def _times(self, work: WorkList, day: Column | None) -> list[Column]:
        floor, rows = self._floor, work.operation
        has_setup = (floor.setup_time[rows] > 0) & (work.during is None or work.during != PHASES.index("run"))
        setup = cells.only(has_setup, cells.durations("Setup", floor.setup_time[rows], self._clock))
        end = self._time("End", work.ends, day)
        if work.during is None or work.amount is None:
            begins = cells.only(has_setup, self._time("Setup start", work.begins, day))
            return [setup, begins, self._time("Start", floor.start[rows], day), end]
        during = cells.texts("Needed for", _NEEDED_FOR, work.during + (0 if work.part is None else 3 * work.part))
        is_person, has_shares = work.kind == "person", (work.amount != 1).any()
        amount = cells.numbers("Attention", work.amount, SHARE) if is_person else cells.numbers("Amount", work.amount)
        start = self._time("Start", work.begins, day)
        return [during, *([amount] if has_shares else []), *([] if is_person else [setup]), start, end]

    def _time(self, heading: str, instants: Ints, day: Column | None) -> Column:
        """The cell holds the date too, and shows it if it is not the row's day."""
        column = cells.instants(heading, instants, self._clock)
        if day is None:
            return column
        return replace(column, style=_TIME, other_format=(np.floor(column.values) == day.values, "hh:mm"))


def _says_something(column: Column) -> bool:
    if column.texts is None or column.heading in ("From", "To"):
        return True
    return any(column.texts[place] for place in np.unique(column.values).tolist())


def _under_a_rule(style: Style) -> Style:
    return style._replace(rule="medium")


def _for_paper(column: Column) -> Column:
    indent = int(column.texts is not None)
    return replace(column, style=column.style._replace(indent=indent, wrap=True, rule="thin"))
