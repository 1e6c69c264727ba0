"""From preference lists to their non-delay schedule.

Whenever a machine is open and free and sub-lots wait for it, it takes the one that stands first in its list.
A sub-lot waits at all the machines of its step and goes to the first that takes it; machines that choose at the
same instant do so in their own order. The shop is simulated event by event, so no step scans the sub-lots.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.ga.queues import Agenda, Bits, dequeue, enqueue, new_agenda, select, set_event
from solver.ga.strings import Genes, Split
from solver.ga.tasks import FINISHED, TICKET, new_tasks
from solver.kernels.calendar import end_instant, start_instant, work_before
from solver.kernels.jit import Record, Records, inline, kernel
from solver.kernels.reference import refer
from solver.kernels.shop import NEVER, Shop, penalty, setup_time
from solver.model.plan import Ints, Plan

STATION = np.dtype(
    [
        ("first_gene", "i8"),
        ("first_word", "i8"),  # its queue: see `solver.ga.queues`
        ("first_summary", "i8"),
        ("head", "i8"),
        ("end", "i8"),
        ("free", "i8"),  # the end of its last run, in working time
        ("mounted", "i4"),
        ("next_task", "i4"),  # where the sub-lot on it goes when the run ends, or FINISHED
        ("number", "u4"),  # that sub-lot's, within its lot
        ("engaged", "i8"),  # 1 while it has an event or is among the choosers
    ],
    align=True,
)
TALLY = np.dtype([("penalty", "f8"), ("setup", "f8"), ("makespan", "i8")])


class Floor(NamedTuple):
    """One thread's working memory for the strings of one split. Each decoding leaves its queues empty."""

    tasks: Records
    lots: Records
    first_tickets: Records
    stations: Records
    """By machine."""
    place: Genes
    """By gene: where it stands in the string."""
    waiting: Records
    """Tickets by place in the string; valid where the machine's queue has that place."""
    bits: Bits
    machine_events: Agenda
    """When a busy machine ends its run, or a closed one that has work opens."""
    arrivals: Agenda
    """When a sub-lot is released after instant 0, or comes out of transfer."""
    arriving: Records
    """Tickets by sub-lot, for `arrivals`."""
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
    stations["head"] = stations["end"] = np.diff(split.list_edges)
    sublots, genes = int(split.counts.sum()), len(split.gene_sublot)
    return Floor(
        *new_tasks(shop, split),
        stations,
        np.empty(genes, np.uint32),
        np.empty(genes, TICKET),
        np.zeros(sizes.sum(), np.uint64),
        new_agenda(len(stations)),
        new_agenda(sublots),
        np.empty(sublots, TICKET),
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
    transfer = _begin(shop, split, floor, string)
    _simulate(refer(shop), floor, len(shop.options) > len(shop.steps))
    tally = floor.tally[0]
    value = tally.penalty + shop.makespan_rate * tally.makespan
    return value, value + tally.setup + transfer


@inline
def _simulate(shop: Shop, floor: Floor, has_alternatives: bool) -> None:
    now, choosers = 0, _release(shop, floor)
    while now < NEVER:
        choosers = _work_off_events(shop, floor, now, choosers)
        if has_alternatives:
            _sort(floor.choosers, choosers)
        for index in range(choosers):
            _choose(shop, floor, floor.choosers[index], now)
        now, choosers = min(floor.machine_events.times[1], floor.arrivals.times[1]), 0


@inline
def _begin(shop: Shop, split: Split, floor: Floor, string: Genes) -> float:
    """Put the shop at instant 0. Returns the transfer cost, which depends on the split alone."""
    tally = floor.tally[0]
    tally.penalty, tally.setup, tally.makespan = 0.0, 0.0, 0
    for place in range(len(string)):
        floor.place[string[place]] = place
    for machine in range(len(shop.machines)):
        station = floor.stations[machine]
        station.free, station.mounted = 0, shop.machines[machine].initial_fixture
        enqueue(floor.bits, station, station.end)
    transfer = 0.0
    for lot in range(len(shop.lots)):
        transfer += split.counts[lot] * shop.lots[lot].transfer_price
    return transfer


@inline
def _release(shop: Shop, floor: Floor) -> int:
    """Sub-lots that are there at instant 0 need no event. Returns how many machines must choose."""
    choosers = 0
    for sublot in range(len(floor.arriving)):
        ticket = floor.first_tickets[sublot]
        release = shop.lots[floor.tasks[ticket.task].lot].release
        if release:
            floor.arriving[sublot] = ticket
            set_event(floor.arrivals, sublot, release)
        else:
            choosers = _arrive(shop, floor, ticket.task, ticket.number, 0, choosers)
    return choosers


@inline
def _work_off_events(shop: Shop, floor: Floor, now: int, choosers: int) -> int:
    """Bring every sub-lot that gets to a step at this instant there. Returns how many machines must choose."""
    while floor.machine_events.times[1] == now:
        machine = floor.machine_events.owners[1]
        set_event(floor.machine_events, machine, NEVER)
        station = floor.stations[machine]
        station.engaged = station.head != station.end
        floor.choosers[np.uint64(choosers)] = machine
        choosers += station.engaged
        if station.next_task != FINISHED:
            choosers = _arrive(shop, floor, station.next_task, station.number, now, choosers)
    while floor.arrivals.times[1] == now:
        sublot = floor.arrivals.owners[1]
        set_event(floor.arrivals, sublot, NEVER)
        ticket = floor.arriving[sublot]
        choosers = _arrive(shop, floor, ticket.task, ticket.number, now, choosers)
    return choosers


@inline
def _arrive(shop: Shop, floor: Floor, first: int, number: int, now: int, choosers: int) -> int:
    """Queue a sub-lot at all the machines of its step, or do the step at once if it takes no time."""
    task = floor.tasks[np.uint64(first)]
    if not task.run_time:
        _record(shop, floor, task, number, now, 0, now, now)
        if _leave(shop, floor, task, number, now) != FINISHED:
            _send_on(floor, task, number, now)
        return choosers
    for index in range(first, first + task.count):
        task = floor.tasks[np.uint64(index)]
        station, place = floor.stations[task.machine], floor.place[np.uint64(task.first_gene + number)]
        floor.waiting[place].task, floor.waiting[place].number = index, number
        enqueue(floor.bits, station, place - station.first_gene)
        floor.choosers[np.uint64(choosers)] = task.machine
        choosers += 1 - station.engaged
        station.engaged = 1
    return choosers


@inline
def _sort(machines: Genes, count: int) -> None:
    for index in range(1, count):
        machine, place = machines[index], index
        while place and machines[place - 1] > machine:
            machines[place] = machines[place - 1]
            place -= 1
        machines[place] = machine


@inline
def _choose(shop: Shop, floor: Floor, machine: int, now: int) -> None:
    """A free machine takes the first sub-lot in its queue; a closed one puts the choice off until it opens."""
    station, calendar = floor.stations[machine], shop.machines[machine].calendar
    if station.head == station.end:
        station.engaged = 0
        return
    work = work_before(shop.calendars, calendar, now)
    busy_until = start_instant(shop.calendars, calendar, work)
    station.next_task = FINISHED
    if busy_until == now:
        ticket = floor.waiting[_take_first(floor, station)]
        task, number = floor.tasks[ticket.task], ticket.number
        busy_until = _run(shop, floor, machine, task, number, work)
        station.next_task, station.number = _leave(shop, floor, task, number, busy_until), number
    set_event(floor.machine_events, machine, busy_until)


@inline
def _take_first(floor: Floor, station: Record) -> np.uint64:
    """Returns its place in the string. The sub-lot leaves the queues of its other machines too."""
    place = station.head
    ticket = floor.waiting[np.uint64(station.first_gene + place)]
    task = floor.tasks[ticket.task]
    if task.count == 1:
        dequeue(floor.bits, station, place)
    else:
        for index in range(task.first, task.first + task.count):
            rival = floor.stations[floor.tasks[index].machine]
            dequeue(floor.bits, rival, floor.place[floor.tasks[index].first_gene + ticket.number] - rival.first_gene)
    return np.uint64(station.first_gene + place)


@inline
def _run(shop: Shop, floor: Floor, index: int, task: Record, number: int, work: int) -> int:
    """Set up for and run the sub-lot that a machine chose at the working time `work`. Returns the run's end."""
    machine, station = shop.machines[index], floor.stations[index]
    setup = setup_time(shop.changeovers, machine, station.mounted, task.fixture, task.setup_time)
    ready = select(shop.setup_needs_parts, work, station.free) + setup
    start = select(ready > work, ready, work)
    station.free, station.mounted = start + task.run_time, task.fixture
    floor.tally[0].setup += setup * machine.setup_rate
    end = end_instant(shop.calendars, machine.calendar, station.free)
    if floor.rows.shape[1]:
        setup_start = start_instant(shop.calendars, machine.calendar, start - setup)
        start = start_instant(shop.calendars, machine.calendar, start)
        _record(shop, floor, task, number, setup_start, setup, start, end)
    return end


@inline
def _record(
    shop: Shop, floor: Floor, task: Record, number: int, setup_start: int, setup: int, start: int, end: int
) -> None:
    if floor.rows.shape[1]:
        row = floor.rows[:, floor.lots[task.lot].first_row + number * shop.lots[task.lot].step_count + task.step]
        row[0], row[1], row[2], row[3], row[4] = task.machine, setup_start, setup, start, end


@inline
def _leave(shop: Shop, floor: Floor, task: Record, number: int, end: int) -> int:
    """Complete a sub-lot's step at `end`. Returns the task that it is at then: FINISHED if done, or in transfer."""
    if task.next == FINISHED:
        tally = floor.tally[0]
        tally.penalty += penalty(shop.lots[task.lot], task.size, end)
        tally.makespan = max(tally.makespan, end)
    elif task.transfer_time:
        _send_on(floor, task, number, end + task.transfer_time)
        return FINISHED
    return int(task.next)


@inline
def _send_on(floor: Floor, task: Record, number: int, arrival: int) -> None:
    sublot = floor.lots[task.lot].first_sublot + number
    floor.arriving[sublot].task, floor.arriving[sublot].number = task.next, number
    set_event(floor.arrivals, sublot, arrival)
