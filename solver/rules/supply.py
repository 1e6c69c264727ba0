"""A step waits for what it takes from other lots. Takers are served in the order of their runs' positions."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import MATERIAL, hold_up
from solver.rules.shop import NEVER, NONE

UNSUPPLIED = 2**40
"""The breach of a run that stands before its supplies."""
_TOLERANCE = 1e-7


@helper
def await_supplies(board: Board, index: int, position: int, is_whole: bool) -> bool:
    """Raise `board.ready` for the run's sub-lots. False if this position is before runs whose parts it needs.

    Unless the plan `is_whole`, parts that have no run, as in the middle of a move, count as made.
    """
    run, sheet = board.sheet.runs[index], board.sheet
    step, first_sublot = board.shop.steps[run.step], board.shop.lots[run.lot].first_sublot
    for number in range(step.first_link, step.first_link + step.link_count * (not run.is_running)):
        link = board.shop.links[number]
        supplier = board.shop.lots[link.lot]
        count = _list_deliveries(board, supplier, position, is_whole)
        short, delivery, instant, maker = float(supplier.quantity), 0, -NEVER, NO_RUN
        if link.per_unit != NONE:
            # A step that names a lot twice takes all for its other link first.
            short = _taken_before(board, link.lot, position) + _taken_by(board, run, link.lot, number) - supplier.stock
        for turn in range(run.stop - run.first):
            sublot = sheet.slots[run.slot + turn].in_turn
            short += max(link.per_unit, 0.0) * sheet.sublots[first_sublot + run.first + sublot].size
            while short > _TOLERANCE:
                if delivery == count:
                    return False
                instant, maker = board.finishing[delivery].reach + link.lag, board.finishing[delivery].tail
                short -= board.finishing[delivery].size
                delivery += 1
            hold_up(board, board.ready[sublot], instant, MATERIAL, link.lot, maker)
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
            entries[place].tail = maker
            board.memory.tally[0].toil += count - place >> 5
            count += 1
    board.memory.tally[0].toil += count >> 4
    return count


@inline
def _taken_before(board: Board, lot_index: int, position: int) -> float:
    """It goes on from the last taker of this round if that is near, and else adds up all the lot's takers."""
    lot, known, tally = board.shop.lots[lot_index], board.memory.taken[lot_index], board.memory.tally[0]
    if known.round == tally.round and 0 <= position - known.position < lot.taker_count:
        for place in range(known.position, position):
            if board.order[place] != NO_RUN:
                known.units += _taken_by(board, board.sheet.runs[board.order[place]], lot_index, NONE)
        tally.toil += position - known.position >> 4
    else:
        known.units = 0.0
        for each in range(lot.first_taker, lot.first_taker + lot.taker_count):
            link = board.shop.links[board.shop.takers[each]]
            step, stage = board.shop.steps[link.step], board.sheet.stages[link.step]
            first = board.shop.lots[step.lot].first_sublot
            for sublot in range(stage.waiting, stage.stop * (link.per_unit != NONE)):
                if board.position[board.sheet.slots[step.slot + sublot].run] < position:
                    known.units += link.per_unit * board.sheet.sublots[first + sublot].size
        tally.toil += lot.taker_count >> 3
    known.round, known.position = tally.round, position
    return float(known.units)


@helper
def _taken_by(board: Board, run: Record, lot_index: int, but_for: int) -> float:
    """The units that the run takes from the lot, by all its step's links but one."""
    step, first, units = board.shop.steps[run.step], board.shop.lots[run.lot].first_sublot, 0.0
    for number in range(step.first_link, step.first_link + step.link_count):
        link = board.shop.links[number]
        if link.lot == lot_index and link.per_unit != NONE and number != but_for and not run.is_running:
            for sublot in range(first + run.first, first + run.stop):
                units += link.per_unit * board.sheet.sublots[sublot].size
    return units
