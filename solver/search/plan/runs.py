"""Small questions about runs."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.setups import setup_time
from solver.rules.shop import NEVER, NONE
from solver.rules.working_time import end_instant, start_instant, work_before
from solver.search.plan.state import FOREIGN, State

EARLIER, LATER = -1, 1


@inline
def is_run(state: State, index: int) -> bool:
    """It is neither a machine's head nor NO_RUN."""
    return index > state.sizes.machines


@inline
def is_movable(state: State, index: int) -> bool:
    run = state.board.sheet.runs[index]
    return bool(
        (index > state.sizes.machines)
        & (run.frozen_at == NONE)
        & (not run.is_running)
        & (state.locks[run.step] < FOREIGN)
    )


@inline
def neighbour(run: Record, direction: int) -> int:
    return int(run.next if direction == LATER else run.previous)


@inline
def run_at(state: State, step: int, sublot: int) -> int:
    return int(state.board.sheet.slots[state.board.shop.steps[step].slot + sublot].run)


@inline
def slot_of(run: Record, sublot: int) -> int:
    return int(run.slot + sublot - run.first)


@inline
def last_step(lot: Record) -> int:
    return int(lot.first_step + lot.step_count - 1)


@inline
def setup_for(state: State, run: Record, mounted: int) -> int:
    shop = state.board.shop
    return setup_time(
        shop.changeovers, shop.machines[run.machine], mounted, run.fixture, shop.options[run.option].setup_time
    )


@inline
def own_time(state: State, run: Record, instant: int) -> int:
    """In the run's working time."""
    return work_before(state.board.shop.calendars, run.calendar, instant)


@inline
def own_end(state: State, run: Record, work: int) -> int:
    return end_instant(state.board.shop.calendars, run.calendar, max(work, 1))


@inline
def shop_time(state: State, instant: int) -> int:
    return work_before(state.board.shop.calendars, state.guide.calendar, min(instant, NEVER))


@inline
def clock_start(state: State, time: int) -> int:
    """From shop time."""
    return start_instant(state.board.shop.calendars, state.guide.calendar, min(max(time, 0), NEVER))


@inline
def clock_end(state: State, time: int) -> int:
    return clock_start(state, time - 1) + 1


@helper
def run_near_position(state: State, machine: int, index: int) -> int:
    """The machine's last run before this one in the list, or its head if there is none nearby."""
    position = state.board.position[index]
    for place in range(position - 1, max(position - 512, -1), -1):
        if state.board.sheet.runs[state.order[place]].machine == machine:
            return int(state.order[place])
    return 1 + machine
