"""What a step's runs pay together: for having moved from the previous plan, and for their lot's being late."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, Board
from solver.rules.due import is_late_by_order, order_penalty
from solver.rules.shop import NEVER


@inline
def has_stage_cost(board: Board, run: Record) -> bool:
    return bool(board.shop.change_cost or (run.is_last and is_late_by_order(board.shop.lots[run.lot])))


@helper
def price_stage(board: Board, run: Record) -> float:
    """Bring the cost of the run's step up to date, and give its rise."""
    stage, lot = board.sheet.stages[run.step], board.shop.lots[run.lot]
    before, stage.has_moved = stage.cost, board.shop.change_cost > 0 and _has_moved(board, run.step)
    stage.cost = stage.has_moved * board.shop.change_cost
    if run.is_last and is_late_by_order(lot):
        stage.cost += order_penalty(lot, last_end(board, run.step))
    board.memory.tally[0].toil += stage.stop >> 6
    return float(stage.cost - before)


@inline
def last_end(board: Board, step_index: int) -> int:
    """The latest end at this step, among the sub-lots that are on the board."""
    sheet, slot, sublot, end = board.sheet, board.shop.steps[step_index].slot, 0, 0
    while sublot < sheet.stages[step_index].stop:
        run = sheet.runs[sheet.slots[slot + sublot].run]
        sublot, end = max(run.stop, sublot + 1), max(end, run.end)
    return int(end)


@inline
def _has_moved(board: Board, step_index: int) -> bool:
    """False while any of its sub-lots is off the board."""
    step, stage, sheet = board.shop.steps[step_index], board.sheet.stages[step_index], board.sheet
    if step.old_machines == 0 or stage.waiting == stage.stop:
        return False
    sublot, start, machines, is_new = stage.waiting + 0, NEVER, 0, False
    while sublot < stage.stop:
        index = sheet.slots[step.slot + sublot].run
        if index == NO_RUN:
            return False
        run, earlier = sheet.runs[index], 0
        while earlier < machines and board.step_machines[earlier] != run.machine:
            earlier += 1
        board.step_machines[earlier], machines = run.machine, max(machines, earlier + 1)
        is_new |= not board.shop.options[run.option].is_old
        for slot in range(run.slot, run.slot + (1 if run.is_plain else run.stop - run.first)):
            start = min(start, sheet.slots[slot].start)
        sublot = run.stop + 0
    return bool(is_new or machines != step.old_machines or abs(start - step.old_start) > board.shop.tolerance)
