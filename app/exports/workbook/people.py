"""The tables about people: how busy each is, and each stretch of their work."""

from __future__ import annotations

import numpy as np

from app.exports.workbook import cells
from app.exports.workbook.cells import COUNT, SHARE
from app.exports.xlsx import Table
from app.planning.skills import skill_names
from app.reporting.floor import PHASES, Floor
from app.reporting.people import Presence


def people_table(floor: Floor) -> Table:
    presence = Presence(floor)
    columns = [
        cells.texts("Person", floor.people),
        cells.numbers("Utilisation", presence.utilisation, SHARE),
        cells.durations("At work", presence.worked, floor.clock),
        cells.durations("Present", presence.present, floor.clock),
    ]
    return Table(columns, cells.as_heading)


def staff_table(floor: Floor) -> Table:
    """By person, then by start. A load's work stands under its first operation."""
    staff = floor.staff.pick(np.lexsort((floor.staff.start, floor.staff.owner)))
    rows, clock, codes = staff.operation, floor.clock, [step.code for step in floor.steps]
    columns = [
        cells.texts("Person", floor.people, staff.owner),
        cells.texts("Skill", skill_names(floor.request), staff.skill),
        cells.texts("Needed for", PHASES, staff.during),
        cells.texts("Machine", floor.machines, floor.machine[rows]),
        *([cells.load_numbers(floor.load[rows])] if floor.load.any() else []),
        cells.texts("Lot", [lot.id for lot in floor.request.lots], floor.lot[rows]),
        cells.numbers("Sub-lot", floor.sublot[rows], COUNT),
        cells.numbers("Step", floor.step[rows], COUNT),
        *([cells.texts("Code", codes, floor.shop_step[rows])] if any(codes) else []),
        cells.instants("Start", staff.start, clock),
        cells.instants("End", staff.end, clock),
        cells.numbers("Attention", staff.amount, SHARE),
        cells.durations("At work", staff.amount * (staff.end - staff.start), clock),
    ]
    return Table(columns, cells.as_heading)
