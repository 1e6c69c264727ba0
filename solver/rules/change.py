"""Whether a step has moved from where the previous plan had it."""

from __future__ import annotations

from solver.kernels.jit import helper
from solver.rules.board import NO_RUN, Board
from solver.rules.shop import NEVER


@helper
def has_moved(board: Board, step_index: int) -> bool:
    """False while any of its sub-lots is off the board."""
    step, stage, sheet = board.shop.steps[step_index], board.sheet.stages[step_index], board.sheet
    if step.old_machines == 0 or stage.waiting == stage.stop:
        return False
    sublot, start, machines, is_new = stage.waiting + 0, NEVER, 0, False
    while sublot < stage.stop:
        index = sheet.slots[step.slot + sublot].run
        if index == NO_RUN:
            return False
        run, is_first = sheet.runs[index], True
        for earlier in range(stage.waiting, sublot):
            is_first &= sheet.runs[sheet.slots[step.slot + earlier].run].machine != run.machine
        machines += is_first
        is_new |= not board.shop.options[run.option].is_old
        for slot in range(run.slot, run.slot + (1 if run.is_plain else run.stop - run.first)):
            start = min(start, sheet.slots[slot].start)
        sublot = run.stop + 0
    return bool(is_new or machines != step.old_machines or abs(start - step.old_start) > board.shop.tolerance)
