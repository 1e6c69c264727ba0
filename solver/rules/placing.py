"""Times one run by all the rules, records what it waited for, and prices it.

Once a lot has its sub-lots (`arrange`), a run gets its step, option, range and `previous`, and then: `derive`,
`place`, and `occupy` if it `has_holds`. Its old holds must have been released.

`_place_by_all_rules` lists what a run waits for. Most runs are *plain*: only their machine and their parts can hold
them up. They take a shorter way to the same result.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.model.problem import HOUR
from solver.rules.board import Board
from solver.rules.causes import MACHINE, PARTS, SETUP, WAITING
from solver.rules.due import add_lot_costs, best_start, is_early
from solver.rules.holds import MIXER
from solver.rules.loads import await_load
from solver.rules.mounting import mount_and_run
from solver.rules.parts import await_parts
from solver.rules.pins import await_pin, missed_by
from solver.rules.setups import setup_time
from solver.rules.shop import NEVER, NONE
from solver.rules.supply import UNSUPPLIED, await_supplies
from solver.rules.transfers import arrival_after
from solver.rules.working_time import ALWAYS_OPEN, end_after, work_from


@inline
def place(board: Board, index: int) -> bool:
    """Gives whether any of the run's sub-lots now leaves at another time."""
    shop, run = board.shop, board.sheet.runs[index]
    before, option, machine = board.sheet.runs[run.previous], shop.options[run.option], shop.machines[run.machine]
    run.setup = setup_time(shop.changeovers, machine, before.mounted, run.fixture, option.setup_time)
    has_moved = _place_plainly(board, run) if run.is_plain else _place_by_all_rules(board, index)
    if run.end > option.limit and run.length:
        run.violation += run.end - option.limit + HOUR
    run.cost, run.finish = run.price + run.setup * machine.setup_rate, before.finish
    if run.is_last or (shop.lots[run.lot].holding_rate and run.step == shop.lots[run.lot].first_step):
        add_lot_costs(board, run)
    return has_moved


@helper
def _place_by_all_rules(board: Board, index: int) -> bool:
    run = board.sheet.runs[index]
    old_ends = _hash_of_ends(board, run)
    run.is_contested = run.is_unstaffed = run.waits = False
    run.usual_setup, run.staffed = board.shop.options[run.option].setup_time, 0
    board.muster[0].looked_from, board.muster[0].looked_until = NEVER, 0
    await_parts(board, run, 0)
    await_pin(board, run, 0)
    run.violation = 0
    if board.shop.steps[run.step].take_count and not await_supplies(board, index, board.position[index], 0, False):
        run.violation = UNSUPPLIED
    if run.in_loads:
        await_load(board, index)
    mount_and_run(board, index)  # It waits for its machine and setup, open time, people, resources and its fixture.
    run.violation += missed_by(board, run) + (run.length + HOUR) * run.is_unstaffed
    return old_ends != _hash_of_ends(board, run)


@inline
def _hash_of_ends(board: Board, run: Record) -> int:
    """A hash of the times at which the run's sub-lots leave, to tell cheaply whether any moved."""
    value = 0
    for slot in range(run.slot + run.stride, run.slot + run.stride + run.stop - run.first):
        value = (value ^ value >> 29) * MIXER + board.sheet.slots[slot].arrival
    return value


@inline
def _place_plainly(board: Board, run: Record) -> bool:
    shop, first, free = board.shop, board.sheet.slots[run.slot], board.sheet.runs[run.previous].free
    parts = first.arrival * shop.setup_needs_parts
    ready = end_after(shop.calendars, run.calendar, max(free, parts), run.setup)
    has_moved = _sweep(board, run, max(ready, run.floor))
    run.cause = WAITING if run.floor > ready else SETUP if run.setup else MACHINE
    if first.arrival > max(ready, run.floor) or (parts > free and run.floor <= ready):
        run.cause = PARTS
    if run.is_last:
        has_moved = _wait_for_due_date(board, run) | has_moved
    run.free, run.mounted, run.violation = run.end, run.fixture, 0
    return has_moved


@inline
def _sweep(board: Board, run: Record, time: int) -> bool:
    """Time a plain run's sub-lots, from `time` on."""
    slots, slot, stride = board.sheet.slots, run.slot + 0, run.stride
    transfer, stop = arrival_after(board.shop.steps[run.step], 0), slot + run.stop - run.first
    closing, changed = NEVER if run.calendar == ALWAYS_OPEN else NONE, 0
    while slot < stop:
        here = slots[slot]
        start = max(time, here.arrival)
        time = start + here.time
        if time > closing:
            start, time, closing = work_from(board.shop.calendars, run.calendar, start, here.time)
        here.start = start
        changed |= slots[slot + stride].arrival ^ (time + transfer)
        slots[slot + stride].arrival = time + transfer
        slot += 1
    run.start, run.end = slots[run.slot].start, time
    return changed != 0


@helper
def _wait_for_due_date(board: Board, run: Record) -> bool:
    start = best_start(board, run) if is_early(board, run) else 0
    run.waits = start > run.start
    if not run.waits:
        return False
    run.cause = WAITING
    return _sweep(board, run, start)
