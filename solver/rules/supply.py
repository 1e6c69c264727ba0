"""A step waits for what it takes from other lots. Takers are served in the order of their runs' positions."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, Board
from solver.rules.shop import NEVER, NONE

_TOLERANCE = 1e-7


@helper
def await_supplies(board: Board, index: int, is_whole: bool) -> bool:
    """Raise `board.ready` for the run's sub-lots. False if it stands before runs whose parts it needs.

    Unless the plan `is_whole`, parts that have no run, as in the middle of a move, count as made.
    """
    run, sheet = board.sheet.runs[index], board.sheet
    step, first_sublot = board.shop.steps[run.step], board.shop.lots[run.lot].first_sublot
    for number in range(step.first_link, step.first_link + step.link_count):
        link = board.shop.links[number]
        supplier = board.shop.lots[link.lot]
        count = _list_deliveries(board, supplier, board.position[index], is_whole)
        short, delivery, instant = float(supplier.quantity), 0, -NEVER
        if link.per_unit != NONE:
            short = _taken_before(board, supplier, board.position[index], run.step, number) - supplier.stock
        for sublot in range(run.stop - run.first):
            short += max(link.per_unit, 0.0) * sheet.sublots[first_sublot + run.first + sublot].size
            while short > _TOLERANCE:
                if delivery == count:
                    return False
                instant = board.finishing[delivery].reach + link.lag
                short -= board.finishing[delivery].size
                delivery += 1
            board.ready[sublot] = max(board.ready[sublot], instant)
    return True


@inline
def _list_deliveries(board: Board, lot: Record, position: int, is_whole: bool) -> int:
    """The lot's sub-lots that are finished before this position, earliest first, in `board.finishing`."""
    last, entries, count = lot.first_step + lot.step_count - 1, board.finishing, 0
    slot = board.shop.steps[last].slot
    for sublot in range(board.sheet.stages[last].stop):
        maker = board.sheet.slots[slot + sublot].run
        if board.position[maker] < position or (maker == NO_RUN and not is_whole):
            end, place = board.sheet.slots[slot + lot.max_count + sublot].arrival * (maker != NO_RUN), count
            while place and entries[place - 1].reach > end:
                entries[place] = entries[place - 1]
                place -= 1
            entries[place].reach, entries[place].size = end, board.sheet.sublots[lot.first_sublot + sublot].size
            count += 1
    return count


@inline
def _taken_before(board: Board, lot: Record, position: int, own_step: int, own_link: int) -> float:
    """A step that names a lot twice takes all for its other link first."""
    taken = 0.0
    for each in range(lot.first_taker, lot.first_taker + lot.taker_count):
        link = board.shop.links[board.shop.takers[each]]
        step, stage = board.shop.steps[link.step], board.sheet.stages[link.step]
        until = position + (link.step == own_step and board.shop.takers[each] != own_link)
        if link.per_unit != NONE:
            for sublot in range(stage.waiting, stage.stop):
                if board.position[board.sheet.slots[step.slot + sublot].run] < until:
                    taken += link.per_unit * board.sheet.sublots[board.shop.lots[step.lot].first_sublot + sublot].size
    return taken
