"""A run waits for its machine, and for the setup that mounts its fixture there."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.model.problem import HOUR
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import MACHINE, PARTS, SETUP, hold_up, machine_run_before
from solver.rules.fixtures import await_copy, held_from, remounting_time
from solver.rules.holds import release
from solver.rules.parts import first_timed_slot
from solver.rules.roster import old_setup_start
from solver.rules.running import run_sublots
from solver.rules.shop import NONE
from solver.rules.working import fit
from solver.rules.working_time import start_before, work_from
from solver.rules.workspace import MACHINE_FREE, MACHINE_READY, TRIED


@helper
def mount_and_run(board: Board, index: int) -> None:
    """Time the setup and the sub-lots. If no copy of the fixture is free for all that, try again once one is."""
    shop, run, free, tried = board.shop, board.sheet.runs[index], board.starts[MACHINE_FREE], board.starts[TRIED]
    before, first = board.sheet.runs[run.previous], board.ready[first_timed_slot(board, run) - run.slot]
    free.slot, free.instant, free.kind, free.behind = first.slot, 0, MACHINE, NO_RUN
    if run.rides:
        free.instant, free.behind = before.free, run.previous
    if run.rides or run.length == 0 or shop.machines[run.machine].unlimited:
        run.setup, board.starts[MACHINE_READY] = 0, free
        run_sublots(board, index)
        run.mounted = before.mounted
        return
    hold_up(board, free, before.free, MACHINE, NONE, machine_run_before(board, run))
    if shop.setup_needs_parts:
        hold_up(board, free, first.parts, PARTS, NONE, board.sheet.slots[first.slot - run.stride].run)
    run.setup, run.mounted = run.setup * (not run.is_running), run.fixture
    while True:
        _set_up_and_run(board, index, first.instant)
        if shop.steps[run.step].pool == NONE:
            break
        tried.slot, tried.instant = first.slot, held_from(board, run)
        if not await_copy(board, index, tried, run.end):
            break
        if run.is_running:
            run.violation += HOUR
            break
        if remounting_time(board, run):
            run.setup = remounting_time(board, run)
        else:
            board.starts[MACHINE_FREE] = tried
    limit = shop.phases[shop.options[run.option].setup_phase].limit
    if run.setup and run.setup_end > limit:
        run.violation += run.setup_end - limit + HOUR


@inline
def _set_up_and_run(board: Board, index: int, ready: int) -> None:
    """The setup stands as close before the run as its needs allow. The first sub-lot is `ready` at that instant."""
    calendars, run, free = board.shop.calendars, board.sheet.runs[index], board.starts[MACHINE_FREE].instant
    phase = board.shop.phases[board.shop.options[run.option].setup_phase]
    may_be_late = run.setup > 0 and phase.need_count + phase.seat_count * run.has_seats > 0
    begin = just_in_time = max(_latest_begin(board, run, phase, ready), free) if may_be_late else free
    as_before = old_setup_start(board, run, ready) if may_be_late else NONE
    begin = as_before if as_before >= free else begin
    _set_up(board, index, phase, begin)
    if begin > free and (run.setup_end > ready or run.is_unstaffed):
        begin = free
        _set_up(board, index, phase, begin)
    run_sublots(board, index)
    start, latest = run.start + 0, _latest_begin(board, run, phase, run.start)
    if run.setup and not may_be_late:
        run.setup_start, run.setup_end, _ = work_from(calendars, phase.calendar, max(latest, free), run.setup)
    elif not run.setup:
        run.setup_start = run.setup_end = start
    elif latest > max(just_in_time, run.setup_start) and run.setup_start != as_before:
        run.is_contested |= run.has_seats
        _set_up(board, index, phase, latest)
        if run.setup_end > start or run.is_unstaffed:
            _set_up(board, index, phase, begin)
        if run.has_seats:
            run_sublots(board, index)


@helper
def _latest_begin(board: Board, run: Record, phase: Record, instant: int) -> int:
    """When the setup must begin to be done by this instant, and before anything that it needs closes for good."""
    return start_before(board.shop.calendars, phase.calendar, min(instant, phase.limit), run.setup)


@helper
def _set_up(board: Board, index: int, phase: Record, begin: int) -> None:
    """Time the setup from this instant on, and leave its end in `board.starts[MACHINE_READY]`."""
    run, start = board.sheet.runs[index], board.starts[MACHINE_READY]
    if run.has_seats:
        release(board, index)
        run.staffed, run.is_unstaffed = 0, False
    board.starts[MACHINE_READY] = board.starts[MACHINE_FREE]
    start.instant = run.setup_start = run.setup_end = begin
    if run.setup:
        start.length, start.may_pause = run.setup, True
        run.setup_end = fit(board, index, phase, start, True)
        run.setup_start, start.instant = start.instant, run.setup_end
        start.kind = SETUP if start.kind == MACHINE else start.kind
