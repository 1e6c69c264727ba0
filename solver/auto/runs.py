"""A run's sub-lots, and the fields that follow from what the search decided."""

from __future__ import annotations

from solver.auto.state import State
from solver.kernels.calendar import ALWAYS_OPEN, end_instant, start_instant, work_before
from solver.kernels.jit import Record, helper, inline
from solver.kernels.shop import run_time, setup_time


@inline
def is_run(state: State, index: int) -> bool:
    """It is neither a machine's head nor NO_RUN."""
    return index > state.sizes.machines


@inline
def is_odd(run: Record, sublot: int) -> bool:
    return bool((sublot >= run.odd_first) & (sublot < run.odd_stop))


@inline
def duration(run: Record, sublot: int) -> int:
    return int(run.odd_time if is_odd(run, sublot) else run.time)


@inline
def split_sizes(lot: Record, count: int) -> tuple[int, int, int]:
    """The usual size, the odd size, and how many sub-lots have the odd one."""
    size = lot.quantity // count
    rest = lot.quantity - size * count
    if rest == 0:
        return size, size, 0
    return (size, size + 1, rest) if lot.balanced else (size, size + rest, 1)


@inline
def run_at(state: State, step: int, sublot: int) -> int:
    stride = state.shop.lots[state.shop.steps[step].lot].step_count + 1
    return int(state.now.slots[state.routes[step].slot + sublot * stride].run)


@inline
def slot_of(run: Record, sublot: int) -> int:
    return int(run.slot + (sublot - run.first) * run.stride)


@inline
def calendar_of(state: State, run: Record) -> int:
    return int(state.shop.machines[run.machine].calendar)


@inline
def setup_for(state: State, run: Record, mounted: int) -> int:
    return setup_time(state.shop.changeovers, state.shop.machines[run.machine], mounted, run.fixture, run.usual_setup)


@helper
def clock_start(state: State, run: Record) -> int:
    if run.length == 0:
        return int(state.now.slots[run.slot].arrival)
    return start_instant(state.shop.calendars, calendar_of(state, run), run.start)


@helper
def clock_end(state: State, run: Record, work: int) -> int:
    """The instant at which the run's machine has done `work`."""
    return end_instant(state.shop.calendars, calendar_of(state, run), max(work, 1))


@helper
def soonest_end(state: State, run: Record) -> int:
    """In working time, if only its parts held it up."""
    end = 0
    for sublot in range(run.first, run.stop):
        arrival = work_before(state.shop.calendars, run.calendar_in, state.now.slots[slot_of(run, sublot)].arrival)
        end = max(end, arrival) + duration(run, sublot)
    return end


@helper
def derive(state: State, index: int) -> None:
    """Fill in what follows from the run's step, option, range and split, and enter it in its slots."""
    run = state.now.runs[index]
    step, option = state.shop.steps[run.step], state.shop.options[run.option]
    lot = state.shop.lots[step.lot]
    size, odd_size, odd_count = split_sizes(lot, run.count)
    run.lot, run.machine, run.fixture = step.lot, option.machine, step.fixture
    run.odd_stop = run.odd_first + odd_count
    run.stride = lot.step_count + 1
    run.slot = state.routes[run.step].slot + run.first * run.stride
    calendar = calendar_of(state, run)
    run.calendar_in = ALWAYS_OPEN if state.routes[run.step].in_working_time else calendar
    run.calendar_out = ALWAYS_OPEN if state.routes[run.step + 1].in_working_time else calendar
    run.time, run.odd_time = run_time(option, size), run_time(option, odd_size)
    odd_here = max(min(run.stop, run.odd_stop) - max(run.first, run.odd_first), 0)
    run.length = odd_here * run.odd_time + (run.stop - run.first - odd_here) * run.time
    run.usual_setup, run.transfer_time = option.setup_time, step.transfer_time
    run.is_last = run.step == lot.first_step + lot.step_count - 1
    run.waits, run.penalty = False, 0.0
    for sublot in range(run.first, run.stop):
        state.now.slots[slot_of(run, sublot)].run = index
