"""From genes to a `Plan`."""

from __future__ import annotations

import numpy as np

from solver.auto.genome import load
from solver.auto.runs import duration, is_odd, slot_of
from solver.auto.state import Sheet, new_state
from solver.auto.tuning import Tuning
from solver.kernels.calendar import end_instant, start_instant, work_before
from solver.kernels.jit import Records, kernel
from solver.kernels.rng import new_rng
from solver.kernels.shop import Shop
from solver.model.plan import Ints, Plan


def to_plan(shop: Shop, genes: Records) -> Plan:
    state = new_state(shop, new_rng(0), Tuning())
    load(state, genes)
    counts = np.zeros(len(shop.lots), np.int64)
    counts[shop.steps["lot"][genes["step"]]] = genes["count"]
    operations = counts * shop.lots["step_count"]
    columns = np.zeros((5, int(operations.sum())), np.int64)
    _write_operations(shop, state.now, np.cumsum(operations) - operations, columns)
    return Plan(counts, *columns)


@kernel
def _write_operations(shop: Shop, sheet: Sheet, first_operation: Ints, columns: Ints) -> None:
    """The columns are a plan's: machine, setup start, setup time, start and end."""
    for position in range(sheet.totals[0].length):
        run = sheet.runs[sheet.order[position]]
        lot, calendar, setup = shop.lots[run.lot], shop.machines[run.machine].calendar, run.setup
        for sublot in range(run.first, run.stop):
            # A plan lists the odd-sized sub-lots last, wherever they run.
            number = sublot - (run.odd_stop - run.odd_first) * (sublot >= run.odd_stop)
            if is_odd(run, sublot):
                number = sublot + run.count - run.odd_stop
            operation = first_operation[run.lot] + number * lot.step_count + run.step - lot.first_step
            end = sheet.slots[slot_of(run, sublot) + 1].arrival - run.transfer_time
            columns[0, operation] = run.machine
            columns[1, operation] = columns[3, operation] = columns[4, operation] = end
            if duration(run, sublot):
                work = work_before(shop.calendars, run.calendar_out, end)
                start = work - duration(run, sublot)
                columns[1, operation] = start_instant(shop.calendars, calendar, start - setup)
                columns[2, operation] = setup
                columns[3, operation] = start_instant(shop.calendars, calendar, start)
                columns[4, operation] = end_instant(shop.calendars, calendar, work)
                setup = 0
