"""All that the decoder must know of one split's operations, worked out once for all its strings.

A split leaves a lot sub-lots of at most two sizes. A *task* is one option of one step for one of those sizes.
"""

from __future__ import annotations

import numpy as np

from solver.ga.strings import Split
from solver.kernels.jit import Record, Records, inline, kernel
from solver.kernels.shop import Shop, run_time, sublot_size

FINISHED = -1

TASK = np.dtype(
    [
        ("run_time", "i8"),
        ("setup_time", "i8"),  # where no changeover says otherwise
        ("transfer_time", "i8"),
        ("machine", "u4"),
        ("first_gene", "u4"),  # plus a sub-lot's number in its lot: its gene on this machine
        ("fixture", "i4"),
        ("first", "u4"),  # the step's tasks for this size are `count` from `first`
        ("count", "u4"),
        ("next", "i4"),  # the `first` of the next step, or FINISHED
        ("lot", "u4"),
        ("step", "u4"),  # within the route
        ("size", "i8"),
    ]
)
SPLIT_LOT = np.dtype(
    [
        ("first_sublot", "i8"),  # counted through all lots
        ("first_row", "i8"),  # of the plan
    ]
)
TICKET = np.dtype([("task", "u4"), ("number", "u4")])
"""A sub-lot at a task. `number` counts within its lot."""


def new_tasks(shop: Shop, split: Split) -> tuple[Records, Records, Records]:
    """The tasks, where each lot's entries begin, and each sub-lot's ticket for its first step."""
    tasks = np.empty(2 * len(shop.options), TASK)
    lots = np.empty(len(shop.lots), SPLIT_LOT)
    tickets = np.empty(split.counts.sum(), TICKET)
    _fill(shop, split, tasks, lots, tickets)
    return tasks, lots, tickets


@kernel
def _fill(shop: Shop, split: Split, tasks: Records, lots: Records, tickets: Records) -> None:
    used = sublot = row = 0
    for index in range(len(shop.lots)):
        lot, count = shop.lots[index], split.counts[index]
        lots[index].first_sublot, lots[index].first_row = sublot, row
        size = first = 0
        for number in range(count):
            if size != sublot_size(lot, count, number):
                size, first = sublot_size(lot, count, number), used
                for step in range(lot.step_count):
                    used = _add_step(shop, split, tasks, used, lot, step, size)
            tickets[sublot + number].task, tickets[sublot + number].number = first, number
        sublot += count
        row += count * lot.step_count


@inline
def _add_step(shop: Shop, split: Split, tasks: Records, used: int, lot: Record, position: int, size: int) -> int:
    """An option of zero length waits for nothing, so no other can start first: it becomes the only task."""
    step = shop.steps[lot.first_step + position]
    first_option, count = step.first_option + 0, step.option_count + 0
    for option in range(first_option, first_option + count):
        if not run_time(shop.options[option], size):
            first_option, count = option, 1
            break
    for offset in range(count):
        task, choice = tasks[used + offset], shop.options[first_option + offset]
        task.run_time, task.setup_time = run_time(choice, size), choice.setup_time
        task.machine, task.first_gene = choice.machine, split.first_gene[first_option + offset]
        task.fixture, task.transfer_time = step.fixture, step.transfer_time
        task.first, task.count = used, count
        task.next = used + count if position + 1 < lot.step_count else FINISHED
        task.lot, task.step, task.size = step.lot, position, size
    return int(used + count)
