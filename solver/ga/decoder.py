"""From preference lists to their non-delay schedule.

Whenever a machine is open and free and sub-lots wait for it, it takes the one that stands first in its list.
A sub-lot waits at all the machines of its step and goes to the first that takes it; machines that choose at the
same instant do so in their own order. The shop is simulated event by event, so no step scans the sub-lots.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.ga.queues import Bits, dequeue, enqueue, first_place, new_agenda, set_event
from solver.ga.strings import Genes, Split
from solver.kernels.calendar import ALWAYS_OPEN, end_instant, start_instant, work_before
from solver.kernels.jit import Record, Records, inline, kernel
from solver.kernels.shop import NEVER, Shop, penalty, run_time, setup_time, sublot_size
from solver.plan import Ints, Plan

_NOBODY = -1

STATION = np.dtype(
    [
        ("first_gene", "i8"),
        ("first_word", "i8"),  # its queue: see `solver.ga.queues`
        ("first_summary", "i8"),
        ("length", "i8"),
        ("free", "i8"),  # the end of its last run, in working time
        ("mounted", "i8"),
        ("hands_on", "i8"),  # the sub-lot that goes to its next step at the machine's event, or _NOBODY
        ("engaged", "i8"),  # 1 while it has an event or is among the choosers
    ]
)
SUBLOT = np.dtype(
    [
        ("lot", "u4"),
        ("number", "u4"),  # within its lot
        ("size", "i8"),
        ("step", "u4"),  # the one it is at, in `Shop.steps`
        ("last_step", "u4"),
        ("row_offset", "i8"),  # plus `step`: the operation's place in the plan
    ]
)
WAITING = np.dtype([("sublot", "u4"), ("option", "u4")])
TALLY = np.dtype([("penalty", "f8"), ("setup", "f8"), ("makespan", "i8"), ("choosers", "u8")])


class Floor(NamedTuple):
    """One thread's working memory for the strings of one split. Each decoding leaves its queues empty."""

    stations: Records
    """By machine."""
    sublots: Records
    place: Genes
    """By gene: where it stands in the string."""
    waiting: Records
    """By place in the string; valid where the machine's queue has that place."""
    bits: Bits
    machine_events: Records
    """When a busy machine ends its run, or a closed one that has work opens."""
    arrivals: Records
    """When a sub-lot is released, or comes out of transfer."""
    choosers: Genes
    """The machines that choose once all events of this instant are over."""
    tally: Records
    rows: Ints
    """The plan's five arrays; they have no entries where only the costs are wanted."""


def new_floor(shop: Shop, split: Split, operations: int = 0) -> Floor:
    words = np.diff(split.list_edges) // 64 + 1
    sizes = words + words // 64 + 1
    stations = np.zeros(len(shop.machines), STATION)
    stations["first_gene"] = split.list_edges[:-1]
    stations["first_word"] = np.cumsum(sizes) - sizes
    stations["first_summary"] = stations["first_word"] + words
    sublots, genes = int(split.counts.sum()), len(split.gene_sublot)
    return Floor(
        stations,
        np.empty(sublots, SUBLOT),
        np.empty(genes, np.uint32),
        np.empty(genes, WAITING),
        np.zeros(sizes.sum(), np.uint64),
        new_agenda(len(stations)),
        new_agenda(sublots),
        np.empty(len(stations) + 1, np.uint32),
        np.zeros(1, TALLY),
        np.empty((5, operations), np.int64),
    )


def plan_of(shop: Shop, split: Split, string: Genes) -> Plan:
    floor = new_floor(shop, split, int(split.counts @ shop.lots["step_count"]))
    decode(shop, split, floor, string)
    return Plan(split.counts.copy(), *floor.rows)


@kernel
def decode(shop: Shop, split: Split, floor: Floor, string: Genes) -> tuple[float, float]:
    """GA2's value of the string (the penalty and makespan terms), and the whole objective."""
    tally = floor.tally[0]
    transfer = _begin(shop, split, floor, string)
    now = floor.arrivals[1].time
    while now < NEVER:
        while True:
            sublot = _next_to_move(floor, now)
            if sublot == _NOBODY:
                break
            _arrive(shop, split, floor, sublot, now)
        if len(shop.options) > len(shop.steps):
            _sort_choosers(floor)
        for index in range(tally.choosers):
            _choose(shop, split, floor, floor.choosers[index], now)
        tally.choosers = 0
        now = min(floor.machine_events[1].time, floor.arrivals[1].time)
    value = tally.penalty + shop.makespan_rate * tally.makespan
    return value, value + tally.setup + transfer


@inline
def _begin(shop: Shop, split: Split, floor: Floor, string: Genes) -> float:
    """Put the shop at instant 0. Returns the transfer cost, which depends on the split alone."""
    tally = floor.tally[0]
    tally.penalty, tally.setup, tally.makespan = 0.0, 0.0, 0
    for place in range(len(string)):
        floor.place[string[place]] = place
    for machine in range(len(shop.machines)):
        floor.stations[machine].free = 0
        floor.stations[machine].mounted = shop.machines[machine].initial_fixture
    transfer = 0.0
    index = row = 0
    for lot_index in range(len(shop.lots)):
        lot, count = shop.lots[lot_index], split.counts[lot_index]
        transfer += count * lot.transfer_price
        for number in range(count):
            sublot = floor.sublots[index]
            sublot.lot, sublot.number, sublot.size = lot_index, number, sublot_size(lot, count, number)
            sublot.step, sublot.last_step = lot.first_step, lot.first_step + lot.step_count - 1
            sublot.row_offset = row - lot.first_step
            set_event(floor.arrivals, index, lot.release)
            index += 1
            row += lot.step_count
    return transfer


@inline
def _next_to_move(floor: Floor, now: int) -> int:
    """Work off this instant's events up to one that brings a sub-lot to a step."""
    tally = floor.tally[0]
    while floor.machine_events[1].time == now:
        machine = floor.machine_events[1].owner
        set_event(floor.machine_events, machine, NEVER)
        station = floor.stations[machine]
        station.engaged = station.length > 0
        floor.choosers[tally.choosers] = machine
        tally.choosers += np.uint64(station.engaged)
        if station.hands_on != _NOBODY:
            return int(station.hands_on)
    if floor.arrivals[1].time != now:
        return _NOBODY
    sublot = np.int64(floor.arrivals[1].owner)
    set_event(floor.arrivals, int(sublot), NEVER)
    return int(sublot)


@inline
def _arrive(shop: Shop, split: Split, floor: Floor, index: int, now: int) -> None:
    """Queue a sub-lot at all the machines of its step, unless one of them does it in no time."""
    sublot, tally = floor.sublots[np.uint64(index)], floor.tally[0]
    step = shop.steps[sublot.step]
    first = np.uint64(step.first_option)
    for option in range(first, first + np.uint64(step.option_count)):
        machine = np.uint64(shop.options[option].machine)
        if not run_time(shop.options[option], sublot.size):
            _withdraw(shop, split, floor, sublot, option)
            _record(floor, sublot, machine, now, 0, now, now)
            if _leave(shop, floor, index, now):
                set_event(floor.arrivals, index, now)
            return
        station = floor.stations[machine]
        place = floor.place[split.first_gene[option] + sublot.number]
        floor.waiting[place].sublot, floor.waiting[place].option = index, option
        enqueue(floor.bits, station, place - station.first_gene)
        floor.choosers[tally.choosers] = machine
        tally.choosers += np.uint64(1 - station.engaged)
        station.engaged = 1


@inline
def _withdraw(shop: Shop, split: Split, floor: Floor, sublot: Record, end_option: int) -> None:
    """Take a sub-lot out of the queues of its step's options before `end_option`."""
    for option in range(shop.steps[sublot.step].first_option, np.int64(end_option)):
        station = floor.stations[shop.options[option].machine]
        dequeue(floor.bits, station, floor.place[split.first_gene[option] + sublot.number] - station.first_gene)


@inline
def _sort_choosers(floor: Floor) -> None:
    for index in range(1, np.int64(floor.tally[0].choosers)):
        machine, place = floor.choosers[index], index
        while place and floor.choosers[place - 1] > machine:
            floor.choosers[place] = floor.choosers[place - 1]
            place -= 1
        floor.choosers[place] = machine


@inline
def _choose(shop: Shop, split: Split, floor: Floor, machine: int, now: int) -> None:
    """A free machine takes the first sub-lot in its queue; a closed one puts the choice off until it opens."""
    station, calendar = floor.stations[machine], shop.machines[machine].calendar
    station.hands_on = _NOBODY
    if not station.length:
        station.engaged = 0
        return
    work = work_before(shop.calendars, calendar, now)
    busy_until = start_instant(shop.calendars, calendar, work)
    if calendar == ALWAYS_OPEN or busy_until == now:
        place = first_place(floor.bits, station)
        chosen = floor.waiting[np.uint64(station.first_gene + place)]
        sublot = floor.sublots[chosen.sublot]
        step = shop.steps[sublot.step]
        if step.option_count == 1:
            dequeue(floor.bits, station, place)
        else:
            _withdraw(shop, split, floor, sublot, step.first_option + step.option_count)
        busy_until = _run(shop, floor, machine, chosen, work)
        if _leave(shop, floor, chosen.sublot, busy_until):
            station.hands_on = chosen.sublot
    set_event(floor.machine_events, machine, busy_until)


@inline
def _run(shop: Shop, floor: Floor, index: int, chosen: Record, work: int) -> int:
    """Set up for and run the sub-lot that a machine chose at the working time `work`. Returns the run's end."""
    machine, station = shop.machines[index], floor.stations[index]
    sublot, option = floor.sublots[chosen.sublot], shop.options[chosen.option]
    fixture = shop.steps[sublot.step].fixture
    setup = setup_time(shop.changeovers, machine, station.mounted, fixture, option.setup_time)
    start = work + setup if shop.setup_needs_parts else max(station.free + setup, work)
    station.free, station.mounted = start + run_time(option, sublot.size), fixture
    floor.tally[0].setup += setup * machine.setup_rate
    end = end_instant(shop.calendars, machine.calendar, station.free)
    if floor.rows.shape[1]:
        setup_start = start_instant(shop.calendars, machine.calendar, start - setup)
        _record(floor, sublot, index, setup_start, setup, start_instant(shop.calendars, machine.calendar, start), end)
    return end


@inline
def _record(floor: Floor, sublot: Record, machine: int, setup_start: int, setup: int, start: int, end: int) -> None:
    if floor.rows.shape[1]:
        row = floor.rows[:, sublot.row_offset + sublot.step]
        row[0], row[1], row[2], row[3], row[4] = machine, setup_start, setup, start, end


@inline
def _leave(shop: Shop, floor: Floor, index: int, end: int) -> bool:
    """Complete a sub-lot's step at `end`. True if it is at its next step then, neither finished nor in transfer."""
    sublot, tally = floor.sublots[np.uint64(index)], floor.tally[0]
    if sublot.step == sublot.last_step:
        tally.penalty += penalty(shop.lots[sublot.lot], sublot.size, end)
        tally.makespan = max(tally.makespan, end)
        return False
    transfer_time = shop.steps[sublot.step].transfer_time
    sublot.step += 1
    if transfer_time:
        set_event(floor.arrivals, index, end + transfer_time)
    return not transfer_time
