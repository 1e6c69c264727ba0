"""The non-delay schedule under a factory's rules. The preference lists decide the order; the core times each run.

A machine that has taken a sub-lot keeps it while it waits for people, a fixture or an open span that is long enough.
A sub-lot whose supplies are not there steps out of the queues until they are.

One agenda has the sub-lots and then the machines, so all arrivals of an instant come before its choices.
"""

from __future__ import annotations

import numpy as np

from solver.ga.queues import NO_EVENT, dequeue, enqueue, first_key, owner_of, set_event, time_of
from solver.ga.strings import Split
from solver.ga.workspace import Workspace
from solver.kernels.jit import Record, helper
from solver.model.plan import Ints
from solver.model.problem import HOUR
from solver.rules.board import Board, begin_round, new_board
from solver.rules.deriving import arrange, derive
from solver.rules.due import order_penalty
from solver.rules.holds import release
from solver.rules.lengths import run_time
from solver.rules.occupying import occupy, setup_span
from solver.rules.placing import place
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.stages import last_end
from solver.rules.supply import await_supplies
from solver.rules.working_time import end_after

_UNPLACED = 2**30


def board_for(shop: Shop, split: Split) -> Board:
    """It has a run for each operation, in the order of a plan."""
    board, sublots = new_board(shop, split.operations, split.operations, _UNPLACED), split.sublots
    places = shop.lots["first_sublot"][sublots["lot"]] + sublots["number"]
    board.sheet.sublots["size"][places], board.sheet.sublots["portion"][places] = sublots["size"], sublots["portion"]
    return board


def broken_operations(board: Board) -> Ints:
    first = 1 + len(board.shop.machines)
    return np.flatnonzero((board.sheet.runs["breach"][first:] > 0) | (board.position[first:] == _UNPLACED))


@helper
def simulate_with_care(board: Board, split: Split, floor: Workspace, lots: int, machines: int, sublots: int) -> None:
    shop, agenda, tally = board.shop, floor.arrivals, floor.tally[0]
    begin_round(board)
    for index in range(1 + machines, 1 + machines + split.operations):
        release(board, index)
        board.position[index] = _UNPLACED
    for lot in range(lots):
        arrange(board, lot, split.counts[lot])
    for machine in range(machines):
        floor.stations[machine].last_run = 1 + machine
    for sublot in range(sublots):
        entry = split.sublots[sublot]
        portion = shop.portions[entry.portion]
        floor.arriving[sublot].task = step = shop.lots[entry.lot].first_step + portion.place
        floor.arriving[sublot].number = 0
        if portion.option == NONE:
            set_event(agenda, sublot, _capped(floor, board.sheet.slots[shop.steps[step].slot + entry.number].arrival))
        else:
            _put(board, split, floor, sublot, portion.option, machines, 0)
    while first_key(agenda) != NO_EVENT:
        owner, now = owner_of(agenda, first_key(agenda)), time_of(agenda, first_key(agenda))
        set_event(agenda, owner, NEVER)
        if owner < sublots:
            sublot, option = owner, _arrive(board, split, floor, owner, sublots, now)
        else:
            sublot, option = _choose(board, split, floor, owner - sublots, sublots, now)
        if option != NONE:
            _put(board, split, floor, sublot, option, machines, now)
    tally.breach += split.operations - tally.placed
    for lot in range(lots):
        if split.counts[lot]:
            last_step = shop.lots[lot].first_step + shop.lots[lot].step_count - 1
            tally.penalty += order_penalty(shop.lots[lot], last_end(board, last_step))


@helper
def _capped(floor: Workspace, instant: int) -> int:
    """The agenda only orders the runs, so instants too late for it may count as one."""
    return min(instant, time_of(floor.arrivals, NO_EVENT) - 1)


@helper
def _arrive(board: Board, split: Split, floor: Workspace, sublot: int, sublots: int, now: int) -> int:
    """Queue it at all the machines of its step. Returns NONE, or instead an option on which it takes no time."""
    entry, step = split.sublots[sublot], board.shop.steps[floor.arriving[sublot].task]
    for option in range(step.first_option, step.first_option + step.option_count):
        if not run_time(board.shop.options[option], entry.size):
            return option
    for option in range(step.first_option, step.first_option + step.option_count):
        machine, spot = board.shop.options[option].machine, floor.place[split.first_gene[option] + entry.number]
        station = floor.stations[machine]
        floor.waiting[spot].task, floor.waiting[spot].number = option, sublot
        enqueue(floor.bits, station, spot - station.first_gene)
        set_event(floor.arrivals, sublots + machine, now)
    return NONE


@helper
def _choose(board: Board, split: Split, floor: Workspace, machine: int, sublots: int, now: int) -> tuple[int, int]:
    """The first sub-lot in the machine's queue and its option; NONE if the machine is busy, closed or has none."""
    shop, station = board.shop, floor.stations[machine]
    if station.head == station.end:
        return NONE, NONE
    free = max(now, board.sheet.runs[station.last_run].free)
    ready = _capped(floor, end_after(shop.calendars, shop.machines[machine].calendar, free, 1) - 1)
    set_event(floor.arrivals, sublots + machine, ready)
    if ready > now:
        return NONE, NONE
    ticket = floor.waiting[station.first_gene + station.head]
    step, number = shop.steps[floor.arriving[ticket.number].task], split.sublots[ticket.number].number
    for option in range(step.first_option, step.first_option + step.option_count):
        rival = floor.stations[shop.options[option].machine]
        dequeue(floor.bits, rival, floor.place[split.first_gene[option] + number] - rival.first_gene)
    return int(ticket.number), int(ticket.task)


@helper
def _put(board: Board, split: Split, floor: Workspace, sublot: int, option: int, machines: int, now: int) -> None:
    """Place the sub-lot's next run. If its machine closes for good too soon, the step's others are tried in turn."""
    entry, ticket, tally = split.sublots[sublot], floor.arriving[sublot], floor.tally[0]
    step, row = board.shop.steps[ticket.task], entry.first_row + ticket.task
    index = 1 + machines + row
    run = board.sheet.runs[index]
    run.step, run.first, run.stop, run.floor = ticket.task, entry.number, entry.number + 1, 0
    board.position[index], board.order[tally.placed] = tally.placed, index
    for attempt in range(step.option_count):
        run.option = (
            step.first_option + (option - step.first_option + attempt) % step.option_count if attempt else option
        )
        derive(board, index)
        if step.link_count and not run.is_running:
            board.ready[0].instant = 0
            ticket.number = not await_supplies(board, index, tally.placed, True)
            run.floor = board.ready[0].instant
            if ticket.number or _capped(floor, run.floor) > now:
                board.position[index] = _UNPLACED
                set_event(floor.arrivals, sublot, NEVER if ticket.number else _capped(floor, run.floor))
                return
        run.previous = floor.stations[run.machine].last_run
        release(board, index)
        place(board, index)
        if not run.breach or run.is_running:
            break
    if run.has_holds:
        occupy(board, index)
    _record(board, floor, run, row)
    floor.stations[run.machine].last_run = index
    if run.is_last:
        _deliver(board, split, floor, board.shop.lots[run.lot], now)
    else:
        ticket.task += 1
        set_event(floor.arrivals, sublot, _capped(floor, run.end + step.transfer_time))


@helper
def _record(board: Board, floor: Workspace, run: Record, row: int) -> None:
    tally, price = floor.tally[0], run.price + run.setup * board.shop.machines[run.machine].setup_rate
    tally.penalty += run.cost - price
    tally.setup += price
    tally.makespan = max(tally.makespan, run.end)
    tally.breach += run.breach / HOUR
    tally.placed += 1
    if floor.keeps_rows:
        rows, at = floor.rows, 6 * row
        rows[at], rows[at + 2], rows[at + 3], rows[at + 4] = run.machine, run.setup, run.start, run.end
        rows[at + 1], rows[at + 5] = setup_span(board, run)


@helper
def _deliver(board: Board, split: Split, floor: Workspace, lot: Record, now: int) -> None:
    """The sub-lots that stepped out for want of this lot's parts come back. Their tickets' `number` marks them."""
    shop = board.shop
    for each in range(lot.first_taker, lot.first_taker + lot.taker_count):
        taker = shop.steps[shop.links[shop.takers[each]].step].lot
        for sublot in range(split.first_sublot[taker], split.first_sublot[taker] + split.counts[taker]):
            if floor.arriving[sublot].number:
                floor.arriving[sublot].number = 0
                set_event(floor.arrivals, sublot, now)
