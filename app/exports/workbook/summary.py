"""The first sheet: what is late or short, what the plan costs, and how busy the machines and the people are."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from app.exports.workbook import cells
from app.exports.workbook.cells import COUNT, DATE, NUMBER, SHARE, TEXT
from app.exports.workbook.lots import Lots
from app.exports.workbook.materials import shortages_table
from app.exports.workbook.people import people_table
from app.exports.xlsx import Block, Cell, Style, Table
from app.reporting.floor import Floor
from app.reporting.materials import Materials
from app.reporting.rows import MachineRow, Report
from app.reporting.search import beside
from app.schemas.schedule import Search

Fact = tuple[str, str | float | None, Style]

_MOST_ROWS = 25


def summary(
    floor: Floor, lots: Lots, materials: Materials, job_id: str, name: str | None, search: Search | None
) -> list[Block]:
    lead: list[Fact] = [("Name", name, TEXT), ("Job", job_id, TEXT), *_lateness(lots)]
    if floor.request.materials:
        short = len(materials.shortages)
        lead.append(("Short materials", short, cells.as_late(COUNT._replace(bold=True)) if short else COUNT))
    people: list[Block] = [[], people_table(floor)] if floor.people else []
    return [
        *_lines(lead),
        [],
        *_first_rows(shortages_table(floor, materials), "Materials"),
        *_first_rows(lots.late_table(), "Lots"),
        *_lines(list(_facts(floor.report, lots, search))),
        [],
        _machines(floor.report),
        *people,
    ]


def _first_rows(table: Table, sheet: str) -> Iterator[Block]:
    """Nothing for an empty table. `sheet` has all its rows."""
    if table.size:
        yield table.pick(slice(_MOST_ROWS))
        if table.size > _MOST_ROWS:
            yield [Cell(f"and {table.size - _MOST_ROWS:,} more, marked in {sheet}", TEXT)]
        yield []


def _lines(facts: list[Fact]) -> list[Block]:
    label = cells.as_heading(TEXT)
    return [[Cell(name, label), Cell(value, style)] for name, value, style in facts if value is not None]


def _lateness(lots: Lots) -> Iterator[Fact]:
    """A lot without a due date is neither late nor on time."""
    if lots.lack_due_dates:
        yield "Late lots", "Unknown: no due date was read for the lots of this plan", cells.as_doubtful(TEXT)
        return
    late, dated = int(np.count_nonzero(lots.late_by)), int(np.count_nonzero(lots.has_due))
    yield "Late lots", late, cells.as_late(COUNT._replace(bold=True)) if late else COUNT
    yield "Lots on time", dated - late, COUNT
    if undated := len(lots.has_due) - dated:
        yield "Lots with no due date", undated, cells.as_doubtful(COUNT)


def _facts(report: Report, lots: Lots, search: Search | None) -> Iterator[Fact]:
    clock = report.clock
    if clock.zero is not None:
        start, end = cells.serial_dates(clock.wall_clock(np.array([0, report.makespan]))).tolist()
        yield from (("Start", start, DATE), ("End", end, DATE), ("Time zone", clock.time_zone, TEXT))
    yield f"Makespan ({clock.time_unit}s)", report.makespan / clock.unit, NUMBER
    for cost, amount in report.costs.given().items():
        yield "Objective" if cost == "objective" else f"{cost.capitalize()} cost", amount, NUMBER
    if search:
        yield "Lower bound", beside(search, report.costs.objective).lower_bound, NUMBER
        yield "Algorithm", search.algorithm, TEXT
        yield "Search time (seconds)", search.seconds, NUMBER
        is_hollow = search.stop_reason == "optimal" and lots.lack_due_dates
        yield "Stop reason", "nothing to improve without due dates" if is_hollow else search.stop_reason, TEXT


def _machines(report: Report) -> Table:
    rows = list(map(MachineRow._make, report.machines))
    columns = [
        cells.texts("Machine", [row.id for row in rows]),
        cells.numbers("Utilisation", [row.utilisation for row in rows], SHARE),
        cells.durations("Run time", [row.run_time for row in rows], report.clock),
        cells.durations("Setup time", [row.setup_time for row in rows], report.clock),
        cells.numbers("Setups", [row.setups for row in rows], COUNT),
        cells.numbers("Setup cost", [row.setup_cost for row in rows]),
    ]
    return Table(columns, cells.as_heading)
