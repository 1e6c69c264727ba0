"""What follows from a search's decisions before any timing: a lot's stages, and a run's lengths and kind."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.rules.board import NO_RUN, Board
from solver.rules.lengths import run_time, time_in_loads
from solver.rules.shop import NEVER, NONE


@helper
def arrange(board: Board, lot_index: int, count: int) -> None:
    """The lot's first `count` sub-lots have their sizes and portions. Leaves them without runs."""
    shop, sheet, lot = board.shop, board.sheet, board.shop.lots[lot_index]
    first = waiting = count
    for place in range(lot.step_count):
        while first and shop.portions[sheet.sublots[lot.first_sublot + first - 1].portion].place == place:
            first -= 1
            portion = shop.portions[sheet.sublots[lot.first_sublot + first].portion]
            waiting = first if portion.option == NONE else waiting
            sheet.slots[shop.steps[lot.first_step + place].slot + first].arrival = portion.arrival
        stage, slot = sheet.stages[lot.first_step + place], shop.steps[lot.first_step + place].slot
        stage.first, stage.waiting, stage.stop = first, waiting, count
        waiting = first
        for sublot in range(count):
            sheet.slots[slot + sublot].run = NO_RUN


@helper
def derive(board: Board, index: int) -> None:
    """Fill in what follows from the run's step, option and range, and enter it in its slots."""
    shop, sheet, run = board.shop, board.sheet, board.sheet.runs[index]
    step, option = shop.steps[run.step], shop.options[run.option]
    lot, machine = shop.lots[step.lot], shop.machines[option.machine]
    run.lot, run.machine, run.fixture, run.calendar = step.lot, option.machine, step.fixture, option.calendar
    run.slot, run.stride = step.slot + run.first, lot.max_count
    run.is_last = run.step == lot.first_step + lot.step_count - 1
    run.is_running = run.first < sheet.stages[run.step].waiting
    length, size, time, shortest = 0, 0, 0, NEVER
    for sublot in range(run.first, run.stop):
        entry, slot = sheet.sublots[lot.first_sublot + sublot], sheet.slots[step.slot + sublot]
        if entry.size != size:
            size = entry.size
            time = shop.portions[entry.portion].remaining if run.is_running else run_time(option, size)
            shortest = min(shortest, time)
        slot.time, slot.run, slot.in_turn = time, index, sublot - run.first
        length += time
    if step.back_to_back and lot.portion_count > 1:
        _sort_by_turn(board, run)
    run.in_loads, run.rides, run.riders = option.load_share > 0 and (length > 0 or run.is_running), False, 0
    run.joins = run.in_loads and (run.joins or run.is_running)
    if run.in_loads and not run.is_running:
        length = time_in_loads(option, sheet.sublots, lot.first_sublot + run.first, lot.first_sublot + run.stop)
    run.length, run.waits, run.is_contested, run.penalty = length, False, False, 0.0
    run.price = length * machine.run_rate + (run.stop - run.first) * lot.move_price * (not run.is_last)
    run.has_seats, run.staffed = option.has_seats & shop.heeds_people, 0
    run.has_holds = option.has_resources | run.has_seats | (step.pool != NONE)
    is_bound = (step.take_count > 0) | (step.pinned_start != NONE) | (run.frozen_at != NONE) | run.is_running
    is_rigid = (
        run.in_loads | option.has_setup_hours | (not step.may_pause) | (step.back_to_back & (run.stop - run.first > 1))
    )
    run.is_plain = not (run.has_holds | is_bound | is_rigid | machine.unlimited | (shortest == 0))


@helper
def _sort_by_turn(board: Board, run: Record) -> None:
    slots, sublots, portions = board.sheet.slots, board.sheet.sublots, board.shop.portions
    first = board.shop.lots[run.lot].first_sublot + run.first
    for sublot in range(1, run.stop - run.first):
        slot, turn = run.slot + sublot, portions[sublots[first + sublot].portion].turn
        while slot > run.slot and portions[sublots[first + slots[slot - 1].in_turn].portion].turn > turn:
            slots[slot].in_turn = slots[slot - 1].in_turn
            slot -= 1
        slots[slot].in_turn = sublot
