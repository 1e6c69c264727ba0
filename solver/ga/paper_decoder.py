"""From preference lists to their non-delay schedule, where only its machine and its parts can hold a run up.

Whenever a machine is open and free and sub-lots wait for it, it takes the one that stands first in its list.
A sub-lot waits at all the machines of its step and goes to the first that takes it; machines that choose at the
same instant do so in their own order. The shop is simulated event by event, so no step scans the sub-lots.
"""

from __future__ import annotations

from solver.ga.queues import NO_EVENT, dequeue, enqueue, first_key, key_of, owner_of, select, set_event, time_of
from solver.ga.strings import Genes, Split
from solver.ga.tasks import FINISHED
from solver.ga.workspace import Workspace
from solver.kernels.jit import Record, helper, inline
from solver.rules.due import order_penalty, penalty
from solver.rules.setups import setup_time
from solver.rules.shop import NEVER, Shop
from solver.rules.working_time import ALWAYS_OPEN, end_instant, start_instant, work_before


@inline
def simulate(shop: Shop, split: Split, floor: Workspace, machines: int, sublots: int, has_alternatives: bool) -> None:
    for machine in range(machines):
        station = floor.stations[machine]
        station.free, station.mounted = 0, shop.machines[machine].initial_fixture
    now, key, choosers, released = 0, NO_EVENT, 0, 0
    events, arrivals = floor.machine_events, floor.arrivals
    while True:
        while True:
            if time_of(events, key) == now:
                machine = owner_of(events, key)
                key = set_event(events, machine, NEVER)
                station = floor.stations[machine]
                station.engaged = station.head != station.end
                floor.choosers[choosers] = machine
                choosers += station.engaged
                task, number = station.next_task + 0, station.number + 0
                machine, place = station.next_machine + 0, station.next_place + 0
            elif released < sublots:
                task, number = _release(shop, split, floor, released)
                machine, place = _first_stop(floor, floor.first_tickets[released].task, number)
                released += 1
            elif time_of(arrivals, first_key(arrivals)) == now:
                sublot = owner_of(arrivals, first_key(arrivals))
                set_event(arrivals, sublot, NEVER)
                task, number = floor.arriving[sublot].task + 0, floor.arriving[sublot].number + 0
                machine, place = _first_stop(floor, task, number)
            else:
                break
            if task != FINISHED:
                choosers = _arrive(shop, split, floor, task, number, machine, place, now, choosers)
        if has_alternatives:
            _sort(floor.choosers, choosers)
        for index in range(choosers):
            key = _choose(shop, split, floor, floor.choosers[index], now, key)
        if min(key, first_key(arrivals)) == NO_EVENT:
            break
        now, choosers = time_of(events, min(key, first_key(arrivals))), 0
    _price(shop, split, floor, sublots)


@helper
def _price(shop: Shop, split: Split, floor: Workspace, sublots: int) -> None:
    total, moves, makespan, completion = 0.0, 0.0, 0, 0
    for index in range(sublots):
        lot, end = shop.lots[split.sublots[index].lot], floor.ends[index]
        total += penalty(lot, split.sublots[index].size, end)
        completion = max(completion, end)
        if split.sublots[index].number + 1 == split.counts[split.sublots[index].lot]:
            total, completion = total + order_penalty(lot, completion), 0
        moves, makespan = moves + (lot.step_count - 1) * lot.move_price, max(makespan, end)
    tally = floor.tally[0]
    tally.penalty, tally.makespan, tally.breach = total, makespan, max(makespan - floor.limit, 0)
    tally.setup += moves


@inline
def _release(shop: Shop, split: Split, floor: Workspace, sublot: int) -> tuple[int, int]:
    """Its task and number, if it is there at instant 0. Else it gets an event."""
    lot, ticket = shop.lots[split.sublots[sublot].lot], floor.first_tickets[sublot]
    if lot.release:
        _send(floor, sublot, ticket.task, ticket.number, lot.release)
    return FINISHED if lot.release else int(ticket.task), int(ticket.number)


@inline
def _arrive(
    shop: Shop,
    split: Split,
    floor: Workspace,
    first: int,
    number: int,
    machine: int,
    place: int,
    now: int,
    choosers: int,
) -> int:
    """Queue a sub-lot at all the machines of its step, or do the step at once if it takes no time."""
    task, index = floor.tasks[first], first
    if not task.run_time:
        _pass(shop, split, floor, task, number, now)
        return choosers
    while True:
        station = floor.stations[machine]
        floor.waiting[place].task, floor.waiting[place].number = index, number
        floor.choosers[choosers] = machine
        choosers += 1 - int(station.engaged)
        station.engaged = 1
        enqueue(floor.bits, station, place - station.first_gene)
        index += 1
        if index == first + task.count:
            return choosers
        machine, place = _first_stop(floor, index, number)


@inline
def _first_stop(floor: Workspace, index: int, number: int) -> tuple[int, int]:
    task = floor.tasks[index]
    return task.machine + 0, floor.place[task.first_gene + number] + 0


@helper
def _pass(shop: Shop, split: Split, floor: Workspace, task: Record, number: int, now: int) -> None:
    if floor.keeps_rows:
        _record(shop, split, floor, task, number, ALWAYS_OPEN, 0, now)
    if _leave(split, floor, task, number, now) != FINISHED:
        _send(floor, split.first_sublot[task.lot] + number, task.next, number, now)


@helper
def _sort(machines: Genes, count: int) -> None:
    for index in range(1, count):
        machine, place = machines[index], index
        while place and machines[place - 1] > machine:
            machines[place] = machines[place - 1]
            place -= 1
        machines[place] = machine


@inline
def _choose(shop: Shop, split: Split, floor: Workspace, index: int, now: int, key: int) -> int:
    """A free machine takes the first sub-lot in its queue; a closed one puts the choice off until it opens.

    It is given the first key of the machines' events, and returns the new one.
    """
    station, machine = floor.stations[index], shop.machines[index]
    if station.head == station.end:
        station.engaged = 0
        return key
    calendar, work, busy_until = machine.calendar, now, now
    if calendar != ALWAYS_OPEN:
        work, busy_until = _opening(shop, calendar, now)
    station.next_task = FINISHED
    if busy_until == now:
        ticket = floor.waiting[station.first_gene + station.head]
        task, number = floor.tasks[ticket.task], ticket.number
        station.next_machine, station.next_place = task.next_machine, floor.place[task.next_gene + number]
        if task.count == 1:
            dequeue(floor.bits, station, station.head)
        else:
            _leave_queues(floor, task, number)
        setup = task.setup_time * (station.mounted != task.fixture)  # A branch here would often be guessed wrongly.
        if machine.changeover_slots:
            setup = setup_time(shop.changeovers, machine, station.mounted, task.fixture, task.setup_time)
        ready = select(shop.setup_needs_parts, work, station.free) + setup
        start = select(ready > work, ready, work)
        station.free, station.mounted = start + task.run_time, task.fixture
        floor.tally[0].setup += setup * machine.setup_rate
        busy_until = end_instant(shop.calendars, calendar, start + task.run_time)
        if floor.keeps_rows:
            _record(shop, split, floor, task, number, calendar, setup, start)
        station.next_task, station.number = _leave(split, floor, task, number, busy_until), number
    set_event(floor.machine_events, index, busy_until)
    own = key_of(floor.machine_events, index, busy_until)
    return select(own < key, own, key)  # This is known sooner than the tree's answer.


@inline
def _opening(shop: Shop, calendar: int, now: int) -> tuple[int, int]:
    work = work_before(shop.calendars, calendar, now)
    return work, start_instant(shop.calendars, calendar, work)


@helper
def _leave_queues(floor: Workspace, task: Record, number: int) -> None:
    for index in range(task.first, task.first + task.count):
        rival = floor.stations[floor.tasks[index].machine]
        dequeue(floor.bits, rival, floor.place[floor.tasks[index].first_gene + number] - rival.first_gene)


@helper
def _record(
    shop: Shop, split: Split, floor: Workspace, task: Record, number: int, calendar: int, setup: int, start: int
) -> None:
    """`start` is in working time."""
    rows, at = floor.rows, 6 * (split.sublots[split.first_sublot[task.lot] + number].first_row + task.step)
    rows[at], rows[at + 2] = task.machine, setup
    rows[at + 1] = start_instant(shop.calendars, calendar, start - setup)
    rows[at + 3] = rows[at + 5] = start_instant(shop.calendars, calendar, start)
    rows[at + 4] = end_instant(shop.calendars, calendar, start + task.run_time)


@inline
def _leave(split: Split, floor: Workspace, task: Record, number: int, end: int) -> int:
    """Complete a sub-lot's step at `end`. Returns the task that it is at then: FINISHED if done, or in transfer."""
    sublot = split.first_sublot[task.lot] + number
    floor.ends[sublot] = end
    if task.transfer_time:
        _send(floor, sublot, task.next, number, end + task.transfer_time)
        return FINISHED
    return int(task.next)


@helper
def _send(floor: Workspace, sublot: int, task: int, number: int, arrival: int) -> None:
    floor.arriving[sublot].task, floor.arriving[sublot].number = task, number
    set_event(floor.arrivals, sublot, arrival)
