"""The tables about materials: what is short, and each material's balance."""

from __future__ import annotations

import math

import numpy as np

from app.exports.workbook import cells
from app.exports.workbook.cells import QUANTITY
from app.exports.xlsx import Column, Table
from app.reporting.floor import Floor
from app.reporting.materials import Materials
from app.reporting.rows import rounded_quantity


def shortages_table(floor: Floor, materials: Materials) -> Table:
    """The first to be needed first."""
    shortages = sorted(materials.shortages, key=lambda each: floor.start[each.runs].min(initial=floor.report.makespan))
    columns = [
        cells.texts("Short material", [each.row.material for each in shortages]),
        cells.numbers("Missing", [each.row.quantity for each in shortages], QUANTITY),
        cells.instants("Assumed arrival", np.array([each.row.arrival for each in shortages], np.int64), floor.clock),
        cells.texts("Orders that need it", [cells.some(each.lots) for each in shortages]),
    ]
    return Table(columns, cells.as_heading)


def materials_table(floor: Floor, materials: Materials) -> Table:
    given, by_name = floor.request.materials or [], {each.row.material: each for each in materials.shortages}
    shortages = [by_name.get(material.id) for material in given]
    on_hand = np.array([material.on_hand for material in given])
    on_order = np.array([math.fsum(receipt.quantity for receipt in material.receipts) for material in given])
    made = np.array([floor.quantity[materials.made(material.id)].sum() for material in given])
    used, first_use = np.zeros(len(given)), np.full(len(given), -1)
    for place, material in enumerate(given):
        runs, amounts = materials.taken(material.id)
        used[place], first_use[place] = amounts.sum(), floor.start[runs[0]] if len(runs) else -1
    is_short = np.array([each is not None for each in shortages], np.bool_)
    arrival = np.array([each.row.arrival if each else 0 for each in shortages], np.int64)
    columns = [
        cells.texts("Material", [material.id for material in given]),
        _quantities("On hand", on_hand.tolist()),
        _quantities("On order", on_order.tolist()),
        _quantities("Made", made.tolist()),
        _quantities("Used", used.tolist()),
        _quantities("Left over", np.maximum(on_hand + on_order + made - used, 0).tolist()),
        cells.only(first_use >= 0, cells.instants("First used", first_use, floor.clock)),
        _quantities("Missing", [each.row.quantity if each else math.nan for each in shortages]),
        cells.only(is_short, cells.instants("Assumed arrival", arrival, floor.clock)),
        cells.texts("Orders that need it", [cells.some(each.lots, 100) if each else None for each in shortages]),
    ]
    return Table(columns, cells.as_heading, (is_short, cells.as_late))


def _quantities(heading: str, values: list[float]) -> Column:
    return cells.numbers(heading, list(map(rounded_quantity, values)), QUANTITY)
