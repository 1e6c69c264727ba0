"""On a machine that works in loads, sub-lots with one fixture start and end together.

A run packs its own sub-lots into as few loads as their order allows. Its last load then takes in the runs that follow
it on the machine and whose `joins` the search has set: each *rides* whole, or not at all. The run whose load it is, the
*leader*, times the load for all of them, and has its setup, holds and run cost. So a run can ride only if the runs that
bring its parts stand before the leader. Otherwise it begins a load of its own.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.model.problem import HOUR
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import LOAD, WAITING, hold_up
from solver.rules.due import due_in_working_time, start_for, wanted_end
from solver.rules.lengths import FULL
from solver.rules.parts import await_parts
from solver.rules.pins import await_pin
from solver.rules.setups import setup_time
from solver.rules.shop import NONE
from solver.rules.supply import await_supplies, units_of
from solver.rules.working_time import start_instant
from solver.rules.workspace import RIDES


@helper
def await_load(board: Board, index: int) -> None:
    """In `board.ready`, the first sub-lot of each load gets that load's start and length. The others get `RIDES`."""
    shop, run = board.shop, board.sheet.runs[index]
    before, first, last, length = board.sheet.runs[run.previous], NONE, NONE, 0
    run.rides, run.riders, run.filled = before.riders > 0, max(before.riders - 1, 0), 0.0
    for turn in range(run.stop - run.first):
        sublot = board.sheet.slots[run.slot + turn].in_turn + 0
        size = board.sheet.sublots[shop.lots[run.lot].first_sublot + run.first + sublot].size
        ready, share = board.ready[sublot], size * shop.options[run.option].load_share
        if ready.length and not run.rides:
            if last == NONE or run.filled + share > FULL:
                length += 0 if last == NONE else board.ready[last].length
                first, last, run.filled = sublot if first == NONE else first, sublot, share
                run.violation += int(share * HOUR) if share > FULL and not run.is_running else 0
                continue
            run.filled += share
            _take_in(board, board.ready[last], ready)
        ready.length = RIDES if ready.length else 0
    if run.rides:
        run.filled, run.load_start = before.filled, before.load_start
    elif last != NONE:
        wanted = _take_riders(board, index, board.ready[last], first == last)
        length += board.ready[last].length
        run.setup = setup_time(
            shop.changeovers, shop.machines[run.machine], before.mounted, run.fixture, run.usual_setup
        )
        if wanted:
            _wait_for_due_date(board, run, board.ready[first], length, wanted)
    moves = (run.stop - run.first) * (not run.is_last)
    run.price = length * shop.machines[run.machine].run_rate + moves * shop.lots[run.lot].move_price


@helper
def share_of(board: Board, run: Record) -> float:
    """The share of a load's room that all the run's sub-lots take on its machine."""
    return float(units_of(board, run) * board.shop.options[run.option].load_share)


@helper
def leader_of(board: Board, index: int) -> int:
    """The run in whose load this one rides, or else itself."""
    while board.sheet.runs[index].rides:
        index = board.sheet.runs[index].previous
    return index


@inline
def _take_riders(board: Board, index: int, load: Record, is_first_load: bool) -> int:
    """Gives when the load should end, which is as soon as any of its runs should."""
    run, position = board.sheet.runs[index], board.position[index]
    other, first, wanted = run.next + 0, run.stop - run.first, wanted_end(board, run)
    while _may_ride(board, run, board.sheet.runs[other], position):
        rider = board.sheet.runs[other]
        await_parts(board, rider, first)
        await_pin(board, rider, first)
        if not await_supplies(board, other, position, first, False):
            break
        for sublot in range(first, first + rider.stop - rider.first):
            if board.ready[sublot].length:
                _take_in(board, load, board.ready[sublot])
        if is_first_load:
            run.usual_setup = max(run.usual_setup, board.shop.options[rider.option].setup_time)
        run.filled, run.riders = run.filled + share_of(board, rider), run.riders + 1
        other, wanted = rider.next + 0, min(wanted, wanted_end(board, rider))
    board.memory.tally[0].toil += run.riders
    return wanted


@inline
def _may_ride(board: Board, run: Record, rider: Record, position: int) -> bool:
    """What is running is one load, whether it fits or not, and that takes nothing more."""
    if not (rider.joins and rider.in_loads and rider.is_running == run.is_running):
        return False
    for slot in range(rider.slot, rider.slot + rider.stop - rider.first):
        bringer = board.sheet.slots[slot - rider.stride].run
        if bringer != NO_RUN and board.position[bringer] >= position:
            return False
    fits = run.filled + share_of(board, rider) <= FULL
    return bool(run.is_running or (fits and rider.fixture == run.fixture))


@helper
def _take_in(board: Board, load: Record, sublot: Record) -> None:
    hold_up(board, load, sublot.instant, LOAD, sublot.slot, sublot.behind)
    load.length, load.parts = max(load.length, sublot.length), max(load.parts, sublot.parts)
    load.may_pause &= sublot.may_pause


@inline
def _wait_for_due_date(board: Board, run: Record, first: Record, length: int, wanted: int) -> None:
    """The first load waits to end at `wanted`, as far as that does not make the last one late."""
    calendars, lot = board.shop.calendars, board.shop.lots[run.lot]
    start = start_for(board, run, first.length if wanted == lot.early_until else length, wanted)
    on_time = max(due_in_working_time(calendars, lot, run.calendar)[1] - length, 0)
    start = min(start, start_instant(calendars, run.calendar, on_time))
    run.waits = hold_up(board, first, start, WAITING, NONE, NO_RUN)
