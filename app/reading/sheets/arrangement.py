"""Works out how a table of orders or routings gives its steps: down the rows, across the columns, or not at all."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from app.reading.faults import show
from app.reading.sheets.cell_kinds import is_amount_of_time, mostly, sample
from app.reading.sheets.findings import Findings, show_some
from app.reading.sheets.further_columns import Subject
from app.reading.sheets.grid import Cell, Grid
from app.reading.sheets.headers import CHOSEN, Match
from app.reading.sheets.layout import ORDERS, ROUTINGS, STEP_FIELDS
from app.reading.sheets.matching import settle
from app.reading.sheets.recognition import Header
from app.reading.sheets.steps_across import StepColumns, machine_columns, numbered_steps, title_about_times
from app.reading.sheets.time_headers import RUN_FIELDS, read_time_header
from app.reading.sheets.words import key_of

_JOB = re.compile(r"job|wo|mo|prod|manufacturing|shoporder|fertigungsauftrag|fa(nr)?$")
"""How the name of a column of work orders begins."""


@dataclass(frozen=True, slots=True)
class OtherFiles:
    """What all files of an import hold together."""

    machines: frozenset[str]
    """The names of the shop's machines and groups, folded."""
    has_orders: bool
    """Whether one table has all the columns that orders need."""
    has_routings: bool
    has_routings_by_piece: bool
    has_operations: bool
    """Whether one table lists the orders, and another their steps."""
    subjects: frozenset[Subject] = frozenset()
    """Which of people, materials and loads the files speak of."""


@dataclass(slots=True)
class Arrangement:
    matches: list[Match | None]
    """Of the columns that hold for the whole row."""
    across: list[StepColumns] = field(default_factory=list)

    def places(self, *fields: str) -> list[int]:
        return [place for place, found in enumerate(self.matches) if found and found.column.field in fields]

    def change(self, place: int, field: str) -> None:
        if found := self.matches[place]:
            self.matches[place] = replace(found, column=next(each for each in ORDERS.columns if each.field == field))

    def drop(self, places: list[int]) -> None:
        for place in places:
            self.matches[place] = None


def arrange(
    grid: Grid, header: Header, cells: Sequence[tuple[Cell, ...]], others: OtherFiles, findings: Findings
) -> Arrangement:
    found = Arrangement(settle(header, cells))
    if header.kind.name not in (ORDERS.name, ROUTINGS.name):
        return found
    has_own_steps = header.kind is ROUTINGS or header.lists_operations
    has_own_steps |= not (others.has_operations or (others.has_routings and "item" in header.fields))
    if not header.erp:
        if len(found.places("machine")) != 1:
            found.across = numbered_steps(header, cells)
        if not found.across and not found.places("machine") and has_own_steps:
            _find_machines(found, grid, header, cells, others, findings)
    if header.kind is ORDERS:
        _find_orders(found, grid, header, cells, findings)
    refers_to_steps = not has_own_steps or (header.kind is not ROUTINGS and "item" in header.fields)
    if has_own_steps and not header.erp and found.places(*RUN_FIELDS):
        refers_to_steps = False
    if found.across:
        _keep_shared_columns(found, grid, header, findings)
    elif refers_to_steps and not found.places("machine", "group"):
        # The steps are in another table, so a Name or a Setup here is the planner's own.
        found.drop(found.places(*STEP_FIELDS))
    return found


def _find_orders(
    found: Arrangement, grid: Grid, header: Header, cells: Sequence[tuple[Cell, ...]], findings: Findings
) -> None:
    """A job outranks the customer's order that it is part of. With no column of orders, each item is one."""
    places, row = found.places("order"), grid.numbers[header.index] if grid.rows else None
    jobs = [place for place in places if _JOB.match(key_of(header.names[place]))]
    others = [place for place in places if place not in jobs]
    is_chosen = any((match := found.matches[place]) and match.rank == CHOSEN for place in places)
    if len(jobs) == 1 and others and not is_chosen:
        pairs = {pair for pair in zip(cells[jobs[0]], cells[others[0]], strict=True) if "" not in pair}
        if len({job for job, _ in pairs}) == len(pairs) > len({order for _, order in pairs}):
            found.drop(others)
            sentence = f"it is taken as the order, since one {show(header.names[others[0]])} has several."
            findings.warn("order_assumed", grid.place(row, header.names[jobs[0]]), sentence, "column")
    elif not places and found.places("quantity") and (found.across or found.places("machine")):
        for place in found.places("item")[:1]:
            found.change(place, "order")
            sentence = 'there is no column "Order", so each item is taken as one order.'
            findings.warn("order_assumed", grid.place(row, header.names[place]), sentence, "column")


def _find_machines(
    found: Arrangement,
    grid: Grid,
    header: Header,
    cells: Sequence[tuple[Cell, ...]],
    others: OtherFiles,
    findings: Findings,
) -> None:
    """With no column of machines, they are the headers, or else the operations."""
    times = {place: read_time_header(header.names[place]) for place in found.places(*RUN_FIELDS)}
    has_one_time = any(time is None or (not time.subject and time.field != "total_time") for time in times.values())
    names_machines = any(
        match and match.column.field == "machine" and not mostly(sample(column), is_amount_of_time)
        for match, column in zip(header.matches, cells, strict=False)
    )
    if not has_one_time and not names_machines:
        title = title_about_times(grid.rows[: header.index])
        across = machine_columns(header, found.matches, cells, others.machines, title)
        if len(across) > 1 or not times:
            found.across = across
    if not found.across and times and (names := found.places("name")):
        found.change(names[0], "machine")
        sentence = 'there is no column "Machine", so each operation is taken to have a machine of that name.'
        place = grid.place(grid.numbers[header.index], header.names[names[0]])
        findings.warn("operations_as_machines", place, sentence, "column")


def _keep_shared_columns(found: Arrangement, grid: Grid, header: Header, findings: Findings) -> None:
    """Leaves the row those columns of a step that can hold for all the steps in it."""
    found.drop([place for step in found.across for place, _ in step.matches.values()])
    machines = [step.machine for step in found.across if step.machine is not None]
    shared = {"step", "name"} if machines else set()
    if not any("setup_time" in step.matches for step in found.across):
        shared.add("setup_time")
    found.drop(found.places(*(name for name in STEP_FIELDS if name not in shared)))
    for place in found.places("setup_time") if not found.places("step", "name") else ():
        sentence = 'it is taken as the setup of each step in its row. A machine may have its own, as "Saw setup (min)".'
        findings.warn("setup_assumed", grid.place(grid.numbers[header.index], header.names[place]), sentence)
    if machines and found.places("step", "name"):
        findings.note(grid.place(), f"each row is one step, for any of {show_some(machines)} that has a time in it.")
    elif machines:
        findings.note(grid.place(), f"each route runs from left to right through {show_some(machines)}.")
