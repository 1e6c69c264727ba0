"""The table with a row for each load of a furnace, a washer or a bath."""

from __future__ import annotations

from app.exports.workbook import cells
from app.exports.workbook.cells import COUNT, QUANTITY, SHARE
from app.exports.xlsx import Table
from app.reporting.floor import Floor
from app.reporting.loads import Loads


def loads_table(floor: Floor, loads: Loads) -> Table:
    first, clock = loads.first, floor.clock
    columns = [
        cells.texts("Machine", floor.machines, floor.machine[first]),
        cells.load_numbers(floor.load[first]),
        cells.texts("Fixture", floor.fixtures, floor.shop_step[first]),
        cells.instants("Setup start", floor.setup_start[first], clock),
        cells.durations("Setup time", floor.setup_time[first], clock),
        cells.instants("Start", floor.start[first], clock),
        cells.instants("End", floor.end[first], clock),
        cells.numbers("Sub-lots", loads.operations, COUNT),
        cells.numbers("Quantity", loads.quantity, COUNT),
        cells.numbers("Room taken", loads.room, QUANTITY),
        cells.numbers("Filled", loads.room / loads.size, SHARE),
        cells.texts("Orders", [cells.some(lots, 100) for lots in loads.lots]),
    ]
    return Table(columns, cells.as_heading)
