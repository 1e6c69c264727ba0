"""In which order the portions of a lot under way take their turns at its `back_to_back` steps.

Such a step is one run, so no move can change that order. It is chosen here, once.
"""

from __future__ import annotations

import numpy as np

from solver.model.layout import layout_of
from solver.model.plan import Outline
from solver.model.problem import Lot, Problem
from solver.model.splits import Portion, allowed_counts, arrival, portions


def turns(problem: Problem, inherited: Outline | None) -> dict[int, list[int]]:
    """For the lots that have a choice, each portion's turn: as in the previous plan, else as they can get through."""
    bound = [index for index, lot in enumerate(problem.lots) if lot.back_to_back and len(portions(lot)) > 1]
    old = _old_starts(problem, inherited, bound) if inherited and bound else {}
    instants = {index: old.get(index) or _completions(problem.lots[index]) for index in bound}
    return {index: np.argsort(np.argsort(each, kind="stable")).tolist() for index, each in instants.items()}


def _old_starts(problem: Problem, outline: Outline, lots: list[int]) -> dict[int, list[int]]:
    """By portion, at the last step whose sub-lots must follow each other."""
    operations, found = layout_of(problem, outline), {}
    for index in lots:
        lot, own = problem.lots[index], np.arange(*np.searchsorted(operations.lot, (index, index + 1)).tolist())
        blocks = [
            number
            for number, step in enumerate(lot.route)
            if step.may_pause
            and any(
                each.duration(lot.quantity) and not (each.load_share or problem.machines[each.machine].unlimited)
                for each in step.options
                if each.machine in outline.machine[own[operations.step[own] == number]]
            )
        ]
        if len(own) and blocks:
            there = own[operations.step[own] == blocks[-1]]
            starts = np.full(len(portions(lot)), outline.start.max())
            np.minimum.at(starts, operations.portion[there], outline.start[there])
            found[index] = starts.tolist()
    return found


def _completions(lot: Lot) -> list[int]:
    """By portion, of a sub-lot alone in the shop. All count as one size, so that only waiting sets one back."""
    parts = portions(lot)
    size = min(-(-part.quantity // allowed_counts(lot, part)[-1]) for part in parts)
    times = [step.options[0].duration(size) for step in lot.route]
    rest = np.cumsum([time + step.transfer_time for time, step in zip(times, lot.route, strict=True)][::-1])[::-1]

    def delay(part: Portion) -> int:
        remaining = part.running.remaining_time if part.running else None
        return arrival(lot, part) if remaining is None else remaining - times[part.first_step]

    return [delay(part) + int(rest[part.first_step]) for part in parts]
