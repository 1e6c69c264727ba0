"""Times a run's sub-lots one after the other, on a machine that is set up."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import BACK_TO_BACK, LOAD, MACHINE, WAITING, hold_up
from solver.rules.due import best_start, is_early, order_penalty, penalty, start_for, wanted_end
from solver.rules.occupying import hold_run
from solver.rules.shop import NEVER, NONE
from solver.rules.transfers import arrival_after
from solver.rules.working import fit
from solver.rules.working_time import end_after, start_instant, unbroken_before, work_before
from solver.rules.workspace import MACHINE_READY, RIDES, TRIED


@helper
def run_sublots(board: Board, index: int) -> None:
    """From `board.starts[MACHINE_READY]` on. A last step waits for its due date as long as that pays.

    How long to wait is chosen as if its needs were met: the choice must not hang on holds that it does not watch.
    """
    run, calendars = board.sheet.runs[index], board.shop.calendars
    lot, step = board.shop.lots[run.lot], board.shop.steps[run.step]
    wanted, start = wanted_end(board, run) if run.is_last else 0, 0
    if wanted and run.length and not (run.in_loads or board.shop.machines[run.machine].unlimited):
        _sweep(board, index, 0, wanted, False)
        start = best_start(board, run) if is_early(board, run) else 0
        run.waits = start > run.start
        start *= run.waits
        if run.waits and not step.may_pause:
            _sweep(board, index, start, wanted, False)
            if run.end > lot.due:
                # Waiting has put it off to the next long span. The one before may be cheaper.
                late, length = _penalty(board, run), board.sheet.slots[run.slot].time
                end = end_after(calendars, run.calendar, start, length)
                sooner = unbroken_before(calendars, run.calendar, end, length)
                _sweep(board, index, sooner, wanted, False)
                start = start if _penalty(board, run) > late else sooner
        if not run.waits and not run.has_holds:
            return
    _sweep(board, index, start, wanted, True)


@helper
def _penalty(board: Board, run: Record) -> float:
    lot = board.shop.lots[run.lot]
    total = order_penalty(lot, run.end)
    for sublot in range(run.stop - run.first):
        size = board.sheet.sublots[lot.first_sublot + run.first + sublot].size
        total += penalty(lot, size, board.sheet.slots[run.slot + run.stride + sublot].arrival)
    return total


@helper
def _sweep(board: Board, index: int, not_before: int, wanted: int, heeds_needs: bool) -> None:
    """Sub-lots that do not queue for the machine wait on their own, to end at `wanted`."""
    shop, run, slots = board.shop, board.sheet.runs[index], board.sheet.slots
    step, phase, start = shop.steps[run.step], shop.phases[shop.options[run.option].run_phase], board.starts[TRIED]
    is_serial = not shop.machines[run.machine].unlimited
    is_block = is_serial & step.back_to_back & (run.length > 0) & (phase.seat_count == 0) & (not run.in_loads)
    board.starts[TRIED] = board.starts[MACHINE_READY]
    hold_up(board, start, not_before, WAITING, NONE, NO_RUN)
    if is_block:
        _await_block(board, index, phase, start, heeds_needs)
    free, kind, behind = start.instant + 0, start.kind + 0, start.behind + 0
    run.start, run.end = NEVER, 0
    for turn in range(run.stop - run.first):
        sublot = slots[run.slot + turn].in_turn
        here, board.starts[TRIED] = slots[run.slot + sublot], board.ready[sublot]
        if start.length == RIDES:
            hold_up(board, start, run.load_start, LOAD, NONE, behind)
            end = free
        elif start.length:
            if free >= start.instant:
                start.instant, start.kind, start.behind = free, kind, behind
            if wanted and not is_serial:
                hold_up(board, start, start_for(board, run, start.length, wanted), WAITING, NONE, NO_RUN)
            end = fit(board, index, phase, start, heeds_needs & (not is_block))
            if is_serial:
                free, kind, behind, run.load_start = end, MACHINE, start.behind + 0, start.instant
            elif run.has_holds:
                hold_run(board, index, 1.0, start.instant, end)
        else:
            hold_up(board, start, wanted, WAITING, NONE, NO_RUN)
            end = start.instant
        if start.length or run.length == 0:
            run.start = min(run.start, start.instant)
        cause = board.sheet.causes[run.slot + sublot]
        here.start, cause.kind, cause.behind, run.end = start.instant, start.kind, start.behind, max(run.end, end)
        slots[run.slot + run.stride + sublot].arrival = arrival_after(step, end)
    run.free = free if is_serial and run.length else board.sheet.runs[run.previous].free
    board.memory.tally[0].toil += run.stop - run.first >> 3


@inline
def _await_block(board: Board, index: int, phase: Record, start: Record, heeds_needs: bool) -> None:
    """Raise `start` to the first instant from which the sub-lots can follow each other without a gap."""
    run, calendars, done = board.sheet.runs[index], board.shop.calendars, 0
    for turn in range(run.stop - run.first):
        ready = board.ready[board.sheet.slots[run.slot + turn].in_turn]
        if ready.length:
            work = work_before(calendars, run.calendar, ready.instant) - done
            until = start_instant(calendars, run.calendar, max(work, 0))
            hold_up(board, start, until, BACK_TO_BACK if done else ready.kind, NONE, ready.behind)
            done += ready.length
    start.length, start.may_pause = run.length, True
    fit(board, index, phase, start, heeds_needs)
