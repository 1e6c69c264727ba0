"""All that the decoder must know of one split's operations, worked out once for all its strings.

A split leaves a lot sub-lots of few sizes. A *task* is one option of one step for one of those sizes.
"""

from __future__ import annotations

import numpy as np

from solver.ga.strings import Genes, Split
from solver.kernels.jit import Record, Records, inline, kernel
from solver.rules.lengths import run_time
from solver.rules.shop import Shop

FINISHED = -1

TASK = np.dtype(
    [
        ("run_time", "i8"),
        ("setup_time", "i8"),  # where no changeover says otherwise
        ("transfer_time", "i8"),
        ("machine", "u4"),
        ("first_gene", "u4"),  # plus a sub-lot's number in its lot: its gene on this machine
        ("fixture", "i4"),
        ("next_machine", "u4"),  # those two of the task `next`; its own on a last step
        ("next_gene", "u4"),
        ("first", "u4"),  # the step's tasks for this size are `count` from `first`
        ("count", "u4"),
        ("next", "i4"),  # the `first` of the next step, or FINISHED
        ("lot", "u4"),
        ("step", "u4"),
    ]
)
TICKET = np.dtype([("task", "u4"), ("number", "u4")])
"""A sub-lot at a task. `number` counts within its lot."""


def new_tasks(shop: Shop, split: Split) -> tuple[Records, Records]:
    """The tasks, and each sub-lot's ticket for its first step."""
    tasks, tickets = np.empty(split.tasks, TASK), np.empty(len(split.sublots), TICKET)
    _fill(shop.lots, shop.steps, shop.options, split, tasks, tickets)
    return tasks, tickets


@kernel
def _fill(lots: Records, steps: Records, options: Records, split: Split, tasks: Records, tickets: Records) -> None:
    used = size = first = 0
    for index in range(len(tickets)):
        sublot = split.sublots[index]
        if sublot.size != size or sublot.number == 0:
            size, first, lot = sublot.size, used, lots[sublot.lot]
            for step in range(lot.first_step, lot.first_step + lot.step_count):
                used = _add_step(steps[step], options, split.first_gene, tasks, used, step, size)
            for number in range(first, used):
                task = tasks[number]
                following = tasks[number if task.next == used else task.next]
                task.next_machine, task.next_gene = following.machine, following.first_gene
                task.next = FINISHED if task.next == used else task.next
        tickets[index].task, tickets[index].number = first, sublot.number


@inline
def _add_step(
    step: Record, options: Records, first_gene: Genes, tasks: Records, used: int, index: int, size: int
) -> int:
    """An option of zero length waits for nothing, so no other can start first: it becomes the only task."""
    first_option, count = step.first_option + 0, step.option_count + 0
    for option in range(first_option, first_option + count):
        if not run_time(options[option], size):
            first_option, count = option, 1
            break
    for offset in range(count):
        task, choice = tasks[used + offset], options[first_option + offset]
        task.run_time, task.setup_time = run_time(choice, size), choice.setup_time
        task.machine, task.first_gene = choice.machine, first_gene[first_option + offset]
        task.fixture, task.transfer_time = step.fixture, step.transfer_time
        task.first, task.count = used, count
        task.next = used + count
        task.lot, task.step = step.lot, index
    return int(used + count)
