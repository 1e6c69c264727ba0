"""What the problem asks of each operation, on the machine that a plan gives it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.model.layout import Layout
from solver.model.plan import Ints
from solver.model.problem import Option, Phase, Problem, Step, round_time
from solver.model.working_time import calendar_of, open_time


class WrongMachine(ValueError):
    def __init__(self, operations: Ints) -> None:
        super().__init__("an operation is on a machine that cannot do its step")
        self.operations = operations


@dataclass(frozen=True, slots=True, eq=False)
class Work:
    problem: Problem
    steps: list[Step]
    options: list[Option]
    """An entry for each pair of a step and a machine that the plan uses, as in `steps`."""
    choice: Ints
    """An entry an operation: its place in those lists."""
    run_time: Ints
    """An entry an operation: its own length in working time. A load lasts as long as its longest operation."""

    def each(self, values: Sequence[int]) -> Ints:
        """From an entry a choice to an entry an operation."""
        return np.array(values, np.int64)[self.choice]

    def open_time(self, phase: Phase, instants: Ints, operations: Ints | None = None) -> Ints:
        """How long the machine and the resources of a setup or a run are open from instant 0 to `instants[..., i]`.

        That is for `operations[i]`, or without them for operation `i`.
        """
        places: dict[object, int] = {}
        keys = [places.setdefault((option.machine, option.needs), at) for at, option in enumerate(self.options)]
        used, which = np.unique(np.array(keys, np.int64), return_inverse=True)
        calendars = [calendar_of(self.problem, self.options[at], phase) for at in used.tolist()]
        return open_time(calendars, which[self.choice if operations is None else self.choice[operations]], instants)


def work_of(problem: Problem, operations: Layout, machine: Ints) -> Work:
    width = len(problem.machines) + 2  # Room for a machine number that is too low or too high.
    pairs, choice = np.unique(operations.shop_step * width + np.clip(machine, -1, width - 2) + 1, return_inverse=True)
    shop_steps = [step for lot in problem.lots for step in lot.route]
    steps = [shop_steps[index] for index in (pairs // width).tolist()]
    found = [_option_on(step, index) for step, index in zip(steps, (pairs % width - 1).tolist(), strict=True)]
    options = [option for option in found if option]
    if len(options) < len(found):
        raise WrongMachine(np.flatnonzero(np.array([option is None for option in found])[choice]))
    return Work(problem, steps, options, choice, _run_times(problem, operations, options, choice))


def _option_on(step: Step, machine: int) -> Option | None:
    for option in step.options:
        if option.machine == machine:
            return option
    return None


def _run_times(problem: Problem, operations: Layout, options: list[Option], choice: Ints) -> Ints:
    fixed_time = np.array([each.fixed_time for each in options], np.float64)[choice]
    unit_time = np.array([each.unit_time for each in options], np.float64)[choice]
    batch_size = np.array([each.batch_size or 0 for each in options], np.int64)[choice]
    batches = np.where(batch_size > 0, -(-operations.quantity // np.maximum(batch_size, 1)), 1)
    unrounded, places = np.unique(batches * fixed_time + operations.quantity * unit_time, return_inverse=True)
    run_time = np.array([round_time(time) for time in unrounded.tolist()], np.int64)[places]
    for index in np.flatnonzero(operations.is_running).tolist():
        running = operations.entry[index].running
        if running and running.remaining_time is not None:
            run_time[index] = running.remaining_time
    return run_time
