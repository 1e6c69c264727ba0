"""The last resort for a plan that outlasts its expanded calendars, beyond which the search took machines to be open."""

from __future__ import annotations

import numpy as np

from app.planning.calendars import work_clocks
from app.planning.translation import Translation
from solver import Plan, Problem
from solver.model.layout import layout


def within_calendars(translation: Translation, plan: Plan) -> tuple[Translation, Plan]:
    """Both as they are, or longer calendars and the same order of work, put off as far as those demand."""
    retimed = plan
    while translation.calendars_end is not None and (makespan := int(retimed.end.max())) > translation.calendars_end:
        longer = translation.with_calendars(2 * makespan)
        translation, retimed = longer, _retime(longer.problem, plan)
    return translation, retimed


def _retime(problem: Problem, plan: Plan) -> Plan:
    operations = layout(problem, plan.counts)
    clocks = work_clocks(machine.closed for machine in problem.machines)
    free = [0] * len(clocks)
    setup_start, start, end = plan.setup_start.tolist(), plan.start.tolist(), plan.end.tolist()
    order = np.argsort(plan.start, kind="stable")
    columns = np.stack((operations.lot, operations.step, operations.quantity, plan.machine, plan.setup_time))
    for index, (lot, step, quantity, machine, setup) in zip(order.tolist(), columns.T[order].tolist(), strict=True):
        route, clock = problem.lots[lot].route, clocks[machine]
        arrival = end[index - 1] + route[step - 1].transfer_time if step else problem.lots[lot].release
        run = next(option for option in route[step].options if option.machine == machine).duration(quantity)
        if not run:
            setup_start[index] = start[index] = end[index] = max(start[index], arrival)
            continue
        arrived = clock.work_before(arrival) + setup * problem.setup_needs_parts
        work = max(clock.work_before(start[index]), free[machine] + setup, arrived)
        free[machine] = work + run
        setup_start[index], start[index], end[index] = (
            clock.start(work - setup),
            clock.start(work),
            clock.end(work + run),
        )
    return Plan(plan.counts, plan.machine, np.array(setup_start), plan.setup_time, np.array(start), np.array(end))
