"""A problem as record arrays, for the kernels.

Every `*_rate` is weighted already and counts per millisecond, so that kernels add up the objective directly.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.calendar import Calendars, pack_calendars
from solver.kernels.jit import Record, Records, inline
from solver.model.problem import HOUR, Lot, Problem, round_time
from solver.model.splits import max_counts

NEVER = 2**60
"""Later than any instant of a plan."""

LOT = np.dtype(
    [
        ("quantity", "i8"),
        ("first_step", "i8"),  # its route is `step_count` entries of `steps` from here
        ("step_count", "i8"),
        ("release", "i8"),
        ("due", "i8"),  # NEVER without one
        ("early_until", "i8"),  # the start of the due window; 0 where earliness is free
        ("earliness_rate", "f8"),  # for one unit
        ("tardiness_rate", "f8"),  # for one unit
        ("transfer_price", "f8"),  # for one sub-lot, over the whole route
        ("min_count", "i8"),
        ("max_count", "i8"),  # lowered so that all lots at their most fit `Problem.max_operations`
        ("balanced", "?"),  # the split rule
    ],
    align=True,
)
STEP = np.dtype(
    [("lot", "i4"), ("first_option", "i4"), ("option_count", "i4"), ("fixture", "i4"), ("transfer_time", "i8")],
    align=True,
)
OPTION = np.dtype([("machine", "i8"), ("unit_time", "f8"), ("fixed_time", "f8"), ("setup_time", "i8")], align=True)
MACHINE = np.dtype(
    [
        ("setup_rate", "f8"),
        ("initial_fixture", "i4"),
        ("calendar", "i4"),  # see `solver.kernels.calendar`
        ("first_changeover", "i8"),  # its hash table is `changeover_slots` entries of `changeovers` from here
        ("changeover_slots", "i8"),  # 0 or a power of two
    ],
    align=True,
)
CHANGEOVER = np.dtype([("pair", "i8"), ("time", "i8")], align=True)  # `pair` is -1 in a free slot


class Shop(NamedTuple):
    lots: Records
    steps: Records
    options: Records
    machines: Records
    changeovers: Records
    calendars: Calendars
    makespan_rate: float
    setup_needs_parts: bool


def pack_shop(problem: Problem) -> Shop:
    lots: list[tuple[float, ...]] = []
    steps: list[tuple[int, ...]] = []
    options: list[tuple[float, ...]] = []
    for index, (lot, max_count) in enumerate(zip(problem.lots, max_counts(problem).tolist(), strict=True)):
        lots.append(_lot_row(problem, lot, len(steps), max_count))
        for step in lot.route:
            steps.append((index, len(options), len(step.options), step.fixture, step.transfer_time))
            options += [(o.machine, o.unit_time, o.fixed_time, o.setup_time) for o in step.options]
    calendars, calendar_of = pack_calendars([machine.closed for machine in problem.machines])
    machines, changeovers = [], list[tuple[int, int]]()
    for machine, calendar in zip(problem.machines, calendar_of, strict=True):
        table = _hash_table({_pair(c.from_fixture, c.to_fixture): c.time for c in machine.changeovers})
        rate = problem.weights.setup * machine.hourly_cost / HOUR
        machines.append((rate, machine.initial_fixture, calendar, len(changeovers), len(table)))
        changeovers += table
    return Shop(
        _records(lots, LOT),
        _records(steps, STEP),
        _records(options, OPTION),
        _records(machines, MACHINE),
        _records(changeovers, CHANGEOVER),
        calendars,
        problem.weights.makespan / HOUR,
        bool(problem.setup_needs_parts),
    )


def _records(rows: list, dtype: np.dtype[np.void]) -> Records:  # type: ignore[type-arg]
    return np.array(rows, dtype).view(np.recarray)


def _lot_row(problem: Problem, lot: Lot, first_step: int, max_count: int) -> tuple[float, ...]:
    rate = 0.0 if lot.due is None else problem.weights.penalty / HOUR
    due = NEVER if lot.due is None else lot.due
    return (
        lot.quantity,
        first_step,
        len(lot.route),
        lot.release,
        due,
        due - lot.due_window if rate * lot.earliness_cost else 0,
        rate * lot.earliness_cost,
        rate * lot.tardiness_cost,
        problem.weights.setup * lot.transfer_cost * (len(lot.route) - 1),
        lot.min_count,
        max_count,
        lot.split_rule == "balanced",
    )


def _pair(mounted: int, fixture: int) -> int:
    return (mounted + 1) * 2**31 + fixture


def _home_slot(pair: int) -> int:
    return (pair >> 31) * 40503 + (pair & 0x7FFFFFFF) * 2654435761 >> 7


def _hash_table(times: dict[int, int]) -> list[tuple[int, int]]:
    """Open addressing, at most half full, so that a look-up always ends."""
    slots = 1 << (2 * len(times) - 1).bit_length() if times else 0
    table = [(-1, 0)] * slots
    for pair, time in times.items():
        slot = _home_slot(pair) % slots
        while table[slot][0] >= 0:
            slot = (slot + 1) % slots
        table[slot] = (pair, time)
    return table


_compiled_pair = inline(_pair)
_compiled_home_slot = inline(_home_slot)
_compiled_round_time = inline(round_time)


@inline
def run_time(option: Record, quantity: int) -> int:
    return _compiled_round_time(option.fixed_time + quantity * option.unit_time)


@inline
def setup_time(changeovers: Records, machine: Record, mounted: int, fixture: int, usual: int) -> int:
    """The working time to get from the `mounted` fixture to `fixture`; `usual` is the option's setup time."""
    if mounted == fixture:
        return 0
    if machine.changeover_slots:
        pair = _compiled_pair(mounted, fixture)
        slot = _compiled_home_slot(pair)
        while True:
            entry = changeovers[machine.first_changeover + (slot & (machine.changeover_slots - 1))]
            if entry.pair == pair:
                return int(entry.time)
            if entry.pair < 0:
                break
            slot += 1
    return usual


@inline
def sublot_size(lot: Record, count: int, sublot: int) -> int:
    """The compiled twin of `Lot.sizes`, for one sub-lot, counted from 0."""
    size: int = lot.quantity // count
    rest: int = lot.quantity - size * count
    if lot.balanced:
        return size + (sublot >= count - rest)
    return size + rest * (sublot == count - 1)


@inline
def penalty(lot: Record, quantity: int, completion: int) -> float:
    """The weighted earliness or tardiness of one sub-lot."""
    late, early = max(completion - lot.due, 0), max(lot.early_until - completion, 0)
    return float(quantity * (late * lot.tardiness_rate + early * lot.earliness_rate))
