"""From preference lists to their non-delay schedule, in the paper's shop alone: see `scope.is_papers_shop`.

Whenever a machine is free and sub-lots wait for it, it takes the one that stands first in its list. The shop is
simulated event by event, so no step scans the sub-lots. This is what `core_decoder` does, only faster.

A split leaves a lot sub-lots of few sizes. A *task* is one step for one of those sizes, worked out only once.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.ga.queues import NO_EVENT, dequeue, enqueue, event_of, key_of, select, set_key, time_of
from solver.ga.strings import Genes, Split
from solver.ga.workspace import Workspace, write_row
from solver.kernels.jit import Records, helper, inline, kernel
from solver.model.plan import Ints
from solver.rules.due import order_penalty, penalty
from solver.rules.lengths import run_time
from solver.rules.shop import Shop

_FINISHED = -1
_TASK = np.dtype(
    [
        ("run_time", "i8"),
        ("setup_time", "i8"),
        ("machine", "u4"),
        ("first_gene", "u4"),  # plus a sub-lot's number in its lot: its gene on this machine
        ("fixture", "i4"),
        ("next", "i4"),  # the task of the next step, or _FINISHED
        ("next_machine", "u4"),  # that task's `machine` and `first_gene`; its own on a last step
        ("next_gene", "u4"),
        ("first_sublot", "u4"),  # of its lot
        ("step", "u4"),
    ]
)
_TICKET = np.dtype([("task", "u4"), ("number", "u4")])
"""A sub-lot at a task. `number` counts within its lot."""


class PaperDecoder(NamedTuple):
    shop: Shop
    tasks: Records
    first_tasks: Genes
    """By sub-lot."""
    waiting: Records
    """Tickets by place in the string; valid where the machine's queue has that place."""
    ends: Ints
    """By sub-lot: the end of its latest run."""
    choosers: Genes
    """The machines that choose once all runs that end at this instant have ended."""


def new_paper_decoder(shop: Shop, split: Split) -> PaperDecoder:
    sublots = len(split.sublots)
    tasks, first_tasks = np.empty(split.tasks, _TASK), np.empty(sublots, np.uint32)
    _fill_tasks(shop.lots, shop.steps, shop.options, split, tasks, first_tasks)
    waiting, choosers = np.empty(len(split.gene_sublot), _TICKET), np.empty(len(shop.machines) + 1, np.uint32)
    return PaperDecoder(shop, tasks, first_tasks, waiting, np.empty(sublots, np.int64), choosers)


@kernel
def _fill_tasks(lots: Records, steps: Records, options: Records, split: Split, tasks: Records, firsts: Genes) -> None:
    used = size = first = 0
    for index in range(len(firsts)):
        sublot = split.sublots[index]
        if sublot.size != size or sublot.number == 0:
            size, first, lot = sublot.size, used, lots[sublot.lot]
            last = lot.first_step + lot.step_count - 1
            for step in range(lot.first_step, last + 1):
                task, option, following = tasks[used], steps[step].first_option, steps[min(step + 1, last)].first_option
                task.run_time, task.setup_time = run_time(options[option], size), options[option].setup_time
                task.machine, task.first_gene = options[option].machine, split.first_gene[option]
                task.next_machine, task.next_gene = options[following].machine, split.first_gene[following]
                task.fixture, task.first_sublot, task.step = steps[step].fixture, split.first_sublot[sublot.lot], step
                used += 1
                task.next = _FINISHED if step == last else used
        firsts[index] = first


@inline
def decode_papers_shop(decoder: PaperDecoder, split: Split, space: Workspace, machines: int, sublots: int) -> None:
    for machine in range(machines):
        station = space.stations[machine]
        station.free, station.mounted = 0, decoder.shop.machines[machine].initial_fixture
    now, key, choosers, events = 0, NO_EVENT, 0, space.machine_events
    for sublot in range(sublots):
        first, number = decoder.first_tasks[sublot], split.sublots[sublot].number
        place = space.place[decoder.tasks[first].first_gene + number]
        choosers = _arrive(decoder, space, first, number, decoder.tasks[first].machine, place, choosers)
    while True:
        for index in range(choosers):
            key = _choose(decoder, split, space, decoder.choosers[index], now, key)
        if key == NO_EVENT:
            break
        now, choosers = time_of(events, key), 0
        while time_of(events, key) == now:
            machine = event_of(events, key)
            key = set_key(events, machine, NO_EVENT)
            station = space.stations[machine]
            station.engaged = station.head != station.end
            decoder.choosers[choosers] = machine
            choosers += station.engaged
            if station.next_task != _FINISHED:
                following, place = station.next_machine, station.next_place
                choosers = _arrive(decoder, space, station.next_task, station.number, following, place, choosers)
    _price(decoder, split, space, sublots)


@inline
def _arrive(
    decoder: PaperDecoder, space: Workspace, task: int, number: int, machine: int, place: int, choosers: int
) -> int:
    """Queue a sub-lot at a machine, which joins the choosers if it is idle. Returns how many those are now."""
    station = space.stations[machine]
    decoder.waiting[place].task, decoder.waiting[place].number = task, number
    decoder.choosers[choosers] = machine
    choosers += 1 - int(station.engaged)
    station.engaged = 1
    enqueue(space.bits, station, place - station.first_gene)
    return choosers


@inline
def _choose(decoder: PaperDecoder, split: Split, space: Workspace, machine: int, now: int, key: int) -> int:
    """A free machine takes the first sub-lot in its queue. `key` is the agenda's first, and so is the result."""
    shop, station = decoder.shop, space.stations[machine]
    ticket = decoder.waiting[station.first_gene + station.head]
    task, number = decoder.tasks[ticket.task], ticket.number
    # The next place is looked up now, while nothing waits for the answer.
    station.next_machine, station.next_place = task.next_machine, space.place[task.next_gene + number]
    station.next_task, station.number = task.next, number
    dequeue(space.bits, station, station.head)
    setup = task.setup_time * (station.mounted != task.fixture)  # A branch here would often be guessed wrongly.
    ready = select(shop.setup_needs_parts, now, station.free) + setup
    start = select(ready > now, ready, now)
    station.free = decoder.ends[task.first_sublot + number] = end = start + task.run_time
    station.mounted = task.fixture
    space.tally[0].setup += setup * shop.machines[machine].setup_rate
    if space.keeps_rows:
        row = split.sublots[task.first_sublot + number].first_row + task.step
        write_row(space, row, machine, start - setup, setup, start, start, end)
    own = key_of(space.machine_events, machine, end)
    set_key(space.machine_events, machine, own)
    return select(own < key, own, key)  # This is known sooner than the agenda's answer.


@helper
def _price(decoder: PaperDecoder, split: Split, space: Workspace, sublots: int) -> None:
    total, moves, makespan, completion = 0.0, 0.0, 0, 0
    for index in range(sublots):
        lot, end = decoder.shop.lots[split.sublots[index].lot], decoder.ends[index]
        total += penalty(lot, split.sublots[index].size, end)
        completion = max(completion, end)
        if split.sublots[index].number + 1 == split.counts[split.sublots[index].lot]:
            total, completion = total + order_penalty(lot, completion), 0
        moves, makespan = moves + (lot.step_count - 1) * lot.move_price, max(makespan, end)
    tally = space.tally[0]
    tally.penalty, tally.makespan = total, makespan
    tally.setup += moves
