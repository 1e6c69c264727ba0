"""What each step needs at the least, whatever the split and the machine."""

from __future__ import annotations

import math

import numpy as np

from solver.bounds.setups import Setups
from solver.kernels.calendar import end_instant, work_before
from solver.kernels.jit import Record, Records, helper, inline, kernel
from solver.kernels.shop import NEVER, Shop, run_time
from solver.model.plan import Ints

NEEDS = np.dtype(
    [
        ("head", "i8"),  # no sub-lot gets to the step before this instant
        ("end", "i8"),  # nor ends it before this one
        ("tail", "i8"),  # from the end of a sub-lot's run to its completion
        ("run_time", "i8"),  # of one sub-lot
        ("work", "i8"),  # the run time of all sub-lots
        ("even_work", "f8"),  # as much of it as every sub-lot bears in proportion to its size
        ("takes_time", "?"),  # for some sub-lot, on whichever machine
    ],
    align=True,
)


def needs_of(shop: Shop, setups: Setups) -> Records:
    needs = np.zeros(len(shop.steps), NEEDS)
    _fill(shop, setups, needs)
    return needs


@kernel
def _fill(shop: Shop, setups: Setups, needs: Records) -> None:
    for lot_index in range(len(shop.lots)):
        lot = shop.lots[lot_index]
        smallest, head = lot.quantity // lot.max_count, lot.release
        for index in range(lot.first_step, lot.first_step + lot.step_count):
            need = needs[index]
            need.head, need.end = head, earliest_end(shop, setups, index, smallest, head, True)
            _fill_work(shop, lot, shop.steps[index], need)
            head = need.end + shop.steps[index].transfer_time
        for index in range(lot.first_step + lot.step_count - 2, lot.first_step - 1, -1):
            needs[index].tail = shop.steps[index].transfer_time + needs[index + 1].run_time + needs[index + 1].tail


@inline
def _fill_work(shop: Shop, lot: Record, step: Record, need: Record) -> None:
    """A sub-lot may take any option, and its run may be rounded down by half a millisecond."""
    smallest = lot.quantity // lot.max_count
    largest = lot.quantity - (lot.min_count - 1) * smallest
    need.run_time, need.takes_time = NEVER, True
    unit_time = fixed_time = per_unit = math.inf
    for index in range(step.first_option, step.first_option + step.option_count):
        option = shop.options[index]
        need.run_time = min(need.run_time, run_time(option, smallest))
        if not run_time(option, -(-lot.quantity // lot.max_count)):
            need.takes_time = False
        fixed = option.fixed_time - (0.5 if option.unit_time % 1 or option.fixed_time % 1 else 0.0)
        unit_time, fixed_time = min(unit_time, option.unit_time), min(fixed_time, fixed)
        per_unit = min(per_unit, option.unit_time + min(fixed / smallest, fixed / largest))
    need.even_work = max(lot.quantity * per_unit, 0.0)
    work = lot.quantity * unit_time + min(lot.min_count * fixed_time, lot.max_count * fixed_time)
    need.work = max(math.floor(max(work, need.even_work) * (1 - 1e-15) + 0.5), need.run_time, need.takes_time)


@helper
def earliest_end(shop: Shop, setups: Setups, step_index: int, size: int, arrival: int, is_first: bool) -> int:
    """Of a sub-lot of at least `size`. `is_first`: no sub-lot of its lot gets to the step before `arrival`."""
    step, end = shop.steps[step_index], NEVER
    for index in range(step.first_option, step.first_option + step.option_count):
        length = run_time(shop.options[index], size)
        if not length:
            return arrival
        calendar, mount = shop.machines[shop.options[index].machine].calendar, setups.mount[index]
        start = work_before(shop.calendars, calendar, arrival)
        if is_first and shop.setup_needs_parts and setups.users[mount] == 1:
            start += setups.least_time[mount]
        end = min(end, end_instant(shop.calendars, calendar, max(start, setups.least_time[mount]) + length))
    return end


def pooled_work(shop: Shop, machines: Ints, instants: Ints) -> Ints:
    """The working time of the machines together, from instant 0 to each of the instants."""
    work = np.zeros(len(instants), np.int64)
    calendars, counts = np.unique(shop.machines["calendar"][machines], return_counts=True)
    for calendar, count in zip(calendars.tolist(), counts.tolist(), strict=True):
        work += count * _converted(shop, calendar, np.maximum(instants, 0), False)
    return work


def end_instants(shop: Shop, machine: int, work: Ints) -> Ints:
    return _converted(shop, int(shop.machines["calendar"][machine]), work, True)


def _converted(shop: Shop, calendar: int, times: Ints, to_clock: bool) -> Ints:
    times = times.astype(np.int64)
    if calendar >= 0:
        _convert(shop, calendar, times, to_clock)
    return times


@kernel
def _convert(shop: Shop, calendar: int, times: Ints, to_clock: bool) -> None:
    for index in range(len(times)):
        if to_clock:
            times[index] = end_instant(shop.calendars, calendar, times[index])
        else:
            times[index] = work_before(shop.calendars, calendar, times[index])
