"""A step waits for what it takes from a *stock*: a material, or the units of another lot.

Takers are served in the order of their runs' positions, from what is on hand, the receipts, and what the runs before
them make. So the search gives a material to another order by changing that order.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import MATERIAL, hold_up
from solver.rules.shop import NONE

UNSUPPLIED = 2**40
"""The violation of a run that stands before its supplies."""


@helper
def await_supplies(board: Board, index: int, position: int, first: int, is_whole: bool) -> bool:
    """Raise the run's entries of `board.ready`, from `first` on. False if the runs before `position` make too little.

    Unless the plan `is_whole`, parts that have no run, as in the middle of a move, count as made.
    """
    shop, run, sheet = board.shop, board.sheet.runs[index], board.sheet
    step, first_sublot = shop.steps[run.step], shop.lots[run.lot].first_sublot + run.first
    turn_at_stock = board.position[index] if first else position  # A load's leader asks for a rider, which comes later.
    for number in range(step.first_take, step.first_take + step.take_count * (not run.is_running)):
        take = shop.takes[number]
        stock, count = shop.stocks[take.stock], _list_deliveries(board, take.stock, position)
        short = float(shop.lots[stock.lot].quantity) if take.per_unit == NONE else -stock.on_hand
        if take.per_unit != NONE:
            short += _taken_before(board, take.stock, turn_at_stock) + take.by_other_takes * units_of(board, run)
        for turn in range(run.stop - run.first):
            sublot = sheet.slots[run.slot + turn].in_turn
            short += max(take.per_unit, 0.0) * sheet.sublots[first_sublot + sublot].size
            if short > stock.dust:
                delivery = board.memory.deliveries[_first_to_cover(board, stock, count, short - stock.dust)]
                missing = short - stock.dust - delivery.total
                if missing > 0 and (is_whole or missing > _unplanned(board, stock)):
                    return False
                if delivery.total:
                    until = delivery.instant + take.lag
                    hold_up(board, board.ready[first + sublot], until, MATERIAL, take.stock, delivery.run)
    return True


@inline
def _first_to_cover(board: Board, stock: Record, count: int, quantity: float) -> int:
    """The first of the stock's deliveries by which this much has come, or else the last."""
    low, high = stock.first_delivery + 0, stock.first_delivery + count
    while low < high:
        middle = low + high >> 1
        low, high = (middle + 1, high) if board.memory.deliveries[middle].total < quantity else (low, middle)
    return int(low)


@inline
def _list_deliveries(board: Board, number: int, position: int) -> int:
    """Bring the stock's deliveries up to those of the runs before this position, and count them.

    They stand by time, after an empty one. The list goes on from the last taker of this round if that is near.
    """
    shop, stock, known, tally = (
        board.shop,
        board.shop.stocks[number],
        board.memory.stocks[number],
        board.memory.tally[0],
    )
    sorting_anew = 4 * stock.maker_count**2
    if known.listed_in != tally.round or (sorting_anew and not 0 <= position - known.listed_to <= sorting_anew):
        known.listed_in, known.listed_to, known.deliveries = tally.round, 0, 0
        for receipt in range(stock.first_receipt, stock.first_receipt + stock.receipt_count):
            _deliver(board, number, shop.receipts[receipt].arrival, shop.receipts[receipt].quantity, NO_RUN)
        if sorting_anew < position:
            known.listed_to = position
            for each in range(stock.first_maker, stock.first_maker + stock.maker_count):
                step = shop.lots[shop.makers[each]].first_step + shop.lots[shop.makers[each]].step_count - 1
                sublot = 0
                while sublot < board.sheet.stages[step].stop:
                    maker = board.sheet.slots[shop.steps[step].slot + sublot].run
                    sublot = max(board.sheet.runs[maker].stop, sublot + 1)
                    if board.position[maker] < position:
                        _deliver_run(board, number, maker)
    for place in range(known.listed_to, position * (sorting_anew > 0)):
        run = board.sheet.runs[board.order[place]]
        if run.is_last and number in (shop.lots[run.lot].own_stock, shop.lots[run.lot].product):
            _deliver_run(board, number, board.order[place])
    tally.toil += (position - known.listed_to >> 4) * (sorting_anew > 0)
    known.listed_to = position
    return int(known.deliveries)


@helper
def _deliver_run(board: Board, number: int, index: int) -> None:
    run = board.sheet.runs[index]
    for sublot in range(run.stop - run.first):
        size = board.sheet.sublots[board.shop.lots[run.lot].first_sublot + run.first + sublot].size
        _deliver(board, number, board.sheet.slots[run.slot + run.stride + sublot].arrival, float(size), index)


@helper
def _deliver(board: Board, number: int, instant: int, quantity: float, maker: int) -> None:
    entries, known, first = (
        board.memory.deliveries,
        board.memory.stocks[number],
        board.shop.stocks[number].first_delivery,
    )
    known.deliveries += 1
    place = first + known.deliveries
    while place > first + 1 and entries[place - 1].instant > instant:
        entries[place] = entries[place - 1]
        entries[place].total += quantity
        place -= 1
    entries[place].instant, entries[place].total, entries[place].run = (
        instant,
        entries[place - 1].total + quantity,
        maker,
    )
    board.memory.tally[0].toil += (first + known.deliveries - place >> 5) + (known.deliveries & 15 == 0)


@inline
def _unplanned(board: Board, stock: Record) -> int:
    """The units of its makers that have no run at their last step."""
    units = 0
    for each in range(stock.first_maker, stock.first_maker + stock.maker_count):
        lot = board.shop.lots[board.shop.makers[each]]
        last = lot.first_step + lot.step_count - 1
        for sublot in range(board.sheet.stages[last].stop):
            if board.sheet.slots[board.shop.steps[last].slot + sublot].run == NO_RUN:
                units += board.sheet.sublots[lot.first_sublot + sublot].size
    board.memory.tally[0].toil += stock.maker_count >> 2
    return units


@inline
def _taken_before(board: Board, number: int, position: int) -> float:
    """It goes on from the last taker of this round if that is near, and else adds up all the stock's takers."""
    shop, stock, known, tally = (
        board.shop,
        board.shop.stocks[number],
        board.memory.stocks[number],
        board.memory.tally[0],
    )
    if known.taken_in == tally.round and abs(position - known.taken_to) < stock.taker_count:
        for place in range(min(known.taken_to, position), max(known.taken_to, position)):
            run = board.sheet.runs[board.order[place]]
            step = shop.steps[run.step]
            for each in range(step.first_take, step.first_take + step.take_count * (not run.is_running)):
                if shop.takes[each].stock == number and shop.takes[each].per_unit != NONE:
                    known.taken += shop.takes[each].per_unit * units_of(board, run) * (1 if place < position else -1)
        tally.toil += abs(position - known.taken_to) >> 4
    else:
        known.taken = 0.0
        for each in range(stock.first_taker, stock.first_taker + stock.taker_count):
            take = shop.takes[shop.stock_takers[each]]
            step, stage = shop.steps[take.step], board.sheet.stages[take.step]
            for sublot in range(stage.waiting, stage.stop * (take.per_unit != NONE)):
                if board.position[board.sheet.slots[step.slot + sublot].run] < position:
                    known.taken += take.per_unit * board.sheet.sublots[shop.lots[step.lot].first_sublot + sublot].size
        tally.toil += stock.taker_count >> 3
    known.taken_in, known.taken_to = tally.round, position
    return float(known.taken)


@helper
def units_of(board: Board, run: Record) -> int:
    units, first = 0, board.shop.lots[run.lot].first_sublot
    for sublot in range(first + run.first, first + run.stop):
        units += board.sheet.sublots[sublot].size
    return units
