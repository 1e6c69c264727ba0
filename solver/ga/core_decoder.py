"""From preference lists to their non-delay schedule, in any shop. The lists decide the order; the core times each run.

Whenever a machine is open and free and sub-lots wait for it, it takes the one that stands first in its list. A sub-lot
waits at all the machines of its step, and goes to the first that takes it. That machine keeps it for as long as the
core makes it wait. Only a sub-lot whose supplies are not there steps out of the queues until they are.

The events of one instant come in this order, and those of one kind by their machine or sub-lot:

1. A machine hands over the sub-lot that it has just finished. This spares most arrivals the larger agenda.
2. A sub-lot arrives in any other way.
3. A machine chooses.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.ga.queues import (
    NO_EVENT,
    Agenda,
    dequeue,
    enqueue,
    event_of,
    first_key,
    key_of,
    new_agenda,
    set_key,
    time_of,
)
from solver.ga.strings import Genes, Split
from solver.ga.workspace import Workspace, event_count, write_row
from solver.kernels.jit import Record, Records, helper, inline
from solver.model.plan import Ints
from solver.model.problem import HOUR
from solver.rules.board import Board, begin_round, new_board
from solver.rules.deriving import arrange, derive
from solver.rules.due import is_late_by_order, order_penalty
from solver.rules.holds import release
from solver.rules.lengths import run_time
from solver.rules.occupying import occupy, setup_span
from solver.rules.placing import place
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.stages import last_end
from solver.rules.supply import await_supplies
from solver.rules.working_time import end_after

_UNPLACED = 2**30
_PROGRESS = np.dtype(
    [
        ("step", "i4"),  # a sub-lot's next step, and the run that it will have there
        ("run", "i4"),
        ("number", "i4"),  # within its lot
        ("lacks_supplies", "i4"),  # it waits for parts that no machine has taken yet
    ]
)


class CoreDecoder(NamedTuple):
    board: Board
    """It has a run for each operation, in the order of a plan."""
    progress: Records
    """By sub-lot."""
    instant_options: NDArray[np.int32]
    """By run: the first of its step's options on which it takes no time, or NONE."""
    waiting: Genes
    """Sub-lots by place in the string; valid where the machine's queue has that place."""
    arrivals: Agenda
    is_arranged: NDArray[np.bool_]
    """One entry: whether `_arrange_lots` has run."""
    machines: int
    first_choice: int
    """Machine k hands over in event k and chooses in event `first_choice` + k. The arrivals lie in between."""
    has_pools: bool


def new_core_decoder(shop: Shop, split: Split) -> CoreDecoder:
    board, sublots = new_board(shop, split.operations, split.operations, _UNPLACED), split.sublots
    places = shop.lots["first_sublot"][sublots["lot"]] + sublots["number"]
    board.sheet.sublots["size"][places], board.sheet.sublots["portion"][places] = sublots["size"], sublots["portion"]
    machines = len(shop.machines)
    return CoreDecoder(
        board,
        np.empty(len(sublots), _PROGRESS),
        np.full(len(board.position), NONE, np.int32),
        np.empty(len(split.gene_sublot), np.uint32),
        new_agenda(len(sublots), event_count(machines, len(sublots))),
        np.zeros(1, np.bool_),
        machines,
        machines + len(sublots),
        len(shop.pools) > 0,
    )


def broken_operations(decoder: CoreDecoder) -> Ints:
    """The operations for which the core found no place in the last schedule."""
    board, first = decoder.board, 1 + decoder.machines
    return np.flatnonzero((board.sheet.runs["violation"][first:] > 0) | (board.position[first:] == _UNPLACED))


@helper
def decode_with_core(decoder: CoreDecoder, split: Split, space: Workspace, lots: int, sublots: int) -> None:
    board, machines, events, tally = decoder.board, decoder.machines, space.machine_events, space.tally[0]
    if not decoder.is_arranged[0]:
        _arrange_lots(decoder, split, lots, sublots)
    _clear(decoder, split, space)
    for sublot in range(sublots):
        _enter(decoder, split, space, sublot)
    while True:
        key = min(first_key(events), first_key(decoder.arrivals))
        if key == NO_EVENT:
            break
        event, now = event_of(events, key), time_of(events, key)
        if event >= decoder.first_choice:
            _choose(decoder, split, space, event - decoder.first_choice, now)
        elif event < machines:
            _hand_over(decoder, split, space, event, now)
        else:
            _arrive(decoder, split, space, event - machines, now)
    tally.violation += split.operations - tally.placed
    for index in range(lots):
        lot = board.shop.lots[index]
        if split.counts[index] and is_late_by_order(lot):
            tally.penalty += order_penalty(lot, last_end(board, lot.first_step + lot.step_count - 1))


@helper
def _arrange_lots(decoder: CoreDecoder, split: Split, lots: int, sublots: int) -> None:
    """Enter what all strings of the split have in common."""
    board, shop = decoder.board, decoder.board.shop
    for index in range(lots):
        arrange(board, index, split.counts[index])
    for sublot in range(sublots):
        entry = split.sublots[sublot]
        lot = shop.lots[entry.lot]
        for step in range(lot.first_step + shop.portions[entry.portion].place, lot.first_step + lot.step_count):
            index, first = 1 + decoder.machines + entry.first_row + step, shop.steps[step].first_option
            run = board.sheet.runs[index]
            run.step, run.first, run.stop, run.option = step, entry.number, entry.number + 1, first
            derive(board, index)
            for option in range(first, first + shop.steps[step].option_count):
                if not run_time(shop.options[option], entry.size):
                    decoder.instant_options[index] = option
                    break
    decoder.is_arranged[0] = True


@inline
def _clear(decoder: CoreDecoder, split: Split, space: Workspace) -> None:
    board, first = decoder.board, 1 + decoder.machines
    begin_round(board)
    for index in range(first, first + split.operations):
        if decoder.has_pools:
            release(board, index)
        board.position[index] = _UNPLACED
    for machine in range(decoder.machines):
        space.stations[machine].last_run = 1 + machine


@inline
def _enter(decoder: CoreDecoder, split: Split, space: Workspace, sublot: int) -> None:
    """Send the sub-lot to its first step. If it is running there already, place that run."""
    shop, entry, progress = decoder.board.shop, split.sublots[sublot], decoder.progress[sublot]
    portion = shop.portions[entry.portion]
    progress.step = shop.lots[entry.lot].first_step + portion.place
    progress.run = 1 + decoder.machines + entry.first_row + progress.step
    progress.number, progress.lacks_supplies = entry.number, False
    if portion.option == NONE:
        _send(decoder, sublot, portion.arrival)
    else:
        _send(decoder, sublot, _put(decoder, split, space, sublot, portion.option, 0))


@inline
def _capped(decoder: CoreDecoder, instant: int) -> int:
    """The agenda only orders the runs, so instants too late for it may count as one."""
    return min(instant, time_of(decoder.arrivals, NO_EVENT) - 1)


@helper
def _send(decoder: CoreDecoder, sublot: int, arrival: int) -> None:
    """Set the sub-lot's next arrival; NEVER stands for none."""
    key = key_of(decoder.arrivals, decoder.machines + sublot, _capped(decoder, arrival))
    set_key(decoder.arrivals, sublot, NO_EVENT if arrival == NEVER else key)


@inline
def _choose_at(decoder: CoreDecoder, space: Workspace, machine: int, instant: int) -> None:
    """Have the machine choose then, if a sub-lot waits for it by now."""
    station, key = space.stations[machine], key_of(space.machine_events, decoder.first_choice + machine, instant)
    station.engaged = station.head != station.end
    set_key(space.machine_events, machine, key if station.engaged else NO_EVENT)


@inline
def _hand_over(decoder: CoreDecoder, split: Split, space: Workspace, machine: int, now: int) -> None:
    _join_queues(decoder, split, space, space.stations[machine].sublot, now)
    _choose_at(decoder, space, machine, now)


@inline
def _arrive(decoder: CoreDecoder, split: Split, space: Workspace, sublot: int, now: int) -> None:
    """A step that takes no time is done at once."""
    option = decoder.instant_options[decoder.progress[sublot].run]
    if option == NONE:
        set_key(decoder.arrivals, sublot, NO_EVENT)
        _join_queues(decoder, split, space, sublot, now)
    else:
        _send(decoder, sublot, _put(decoder, split, space, sublot, option, now))


@inline
def _join_queues(decoder: CoreDecoder, split: Split, space: Workspace, sublot: int, now: int) -> None:
    shop, progress = decoder.board.shop, decoder.progress[sublot]
    step = shop.steps[progress.step]
    for option in range(step.first_option, step.first_option + step.option_count):
        machine, spot = shop.options[option].machine, space.place[split.first_gene[option] + progress.number]
        station = space.stations[machine]
        decoder.waiting[spot] = sublot
        enqueue(space.bits, station, spot - station.first_gene)
        if not station.engaged:
            _choose_at(decoder, space, machine, now)


@inline
def _leave_queues(decoder: CoreDecoder, split: Split, space: Workspace, sublot: int, machine: int) -> int:
    """Returns the sub-lot's option on this machine."""
    shop, progress, chosen = decoder.board.shop, decoder.progress[sublot], NONE
    step = shop.steps[progress.step]
    for option in range(step.first_option, step.first_option + step.option_count):
        station = space.stations[shop.options[option].machine]
        dequeue(space.bits, station, space.place[split.first_gene[option] + progress.number] - station.first_gene)
        chosen = option if shop.options[option].machine == machine else chosen
    return chosen


@inline
def _choose(decoder: CoreDecoder, split: Split, space: Workspace, machine: int, now: int) -> None:
    """The machine takes the first sub-lot in its queue. If it is busy or closed, it puts the choice off."""
    shop, runs, station = decoder.board.shop, decoder.board.sheet.runs, space.stations[machine]
    free = max(now, runs[station.last_run].free)
    free = _capped(decoder, end_after(shop.calendars, shop.machines[machine].calendar, free, 1) - 1)
    if free == now and station.head != station.end:
        sublot = decoder.waiting[station.first_gene + station.head]
        arrival = _put(decoder, split, space, sublot, _leave_queues(decoder, split, space, sublot, machine), now)
        free = _capped(decoder, max(now, runs[station.last_run].free))
        if arrival == free and decoder.instant_options[decoder.progress[sublot].run] == NONE:
            station.sublot = sublot
            set_key(space.machine_events, machine, key_of(space.machine_events, machine, free))
            return
        if arrival != NEVER:
            _send(decoder, sublot, arrival)
    _choose_at(decoder, space, machine, free)


@helper
def _put(decoder: CoreDecoder, split: Split, space: Workspace, sublot: int, option: int, now: int) -> int:
    """Place the sub-lot's next run, and return when it comes to a queue again: NEVER if it is finished or not known.

    If the option's machine closes for good too soon, the step's other options are tried in turn.
    """
    board, progress, position = decoder.board, decoder.progress[sublot], space.tally[0].placed
    step, index, run = board.shop.steps[progress.step], progress.run, board.sheet.runs[progress.run]
    board.position[index], board.order[position] = position, index
    for attempt in range(step.option_count):
        if attempt:
            release(board, index)
            option = step.first_option + (option + 1 - step.first_option) % step.option_count
        if run.option != option:
            run.option = option
            derive(board, index)
        if step.link_count and not run.is_running:
            supplied = _supplied_at(board, index)
            if supplied == NEVER or _capped(decoder, supplied) > now:
                board.position[index], progress.lacks_supplies = _UNPLACED, supplied == NEVER
                return supplied
        run.previous = space.stations[run.machine].last_run
        place(board, index)
        if not run.violation or run.is_running:
            break
    if run.has_holds:
        occupy(board, index)
    space.stations[run.machine].last_run = index
    _record(board, space, run, index - 1 - decoder.machines)
    if run.is_last:
        _recall_takers(decoder, split, board.shop.lots[run.lot], now)
        return NEVER
    progress.step, progress.run = progress.step + 1, index + 1
    return int(board.sheet.slots[run.slot + run.stride].arrival)


@helper
def _supplied_at(board: Board, index: int) -> int:
    """When the run has what it takes from other lots; NEVER while some of that is not placed yet."""
    board.ready[0].instant = 0
    return int(board.ready[0].instant) if await_supplies(board, index, board.position[index], 0, True) else NEVER


@inline
def _record(board: Board, space: Workspace, run: Record, row: int) -> None:
    tally, price = space.tally[0], run.price + run.setup * board.shop.machines[run.machine].setup_rate
    tally.penalty += run.cost - price
    tally.setup += price
    tally.makespan = max(tally.makespan, run.end)
    tally.placed += 1
    if run.violation:
        tally.violation += run.violation / HOUR
    if space.keeps_rows:
        setup_start, setup_end = setup_span(board, run)
        write_row(space, row, run.machine, setup_start, run.setup, setup_end, run.start, run.end)


@inline
def _recall_takers(decoder: CoreDecoder, split: Split, lot: Record, now: int) -> None:
    """The sub-lots that stepped out for want of this lot's parts come back."""
    shop = decoder.board.shop
    for each in range(lot.first_taker, lot.first_taker + lot.taker_count):
        taker = shop.steps[shop.links[shop.takers[each]].step].lot
        for sublot in range(split.first_sublot[taker], split.first_sublot[taker] + split.counts[taker]):
            if decoder.progress[sublot].lacks_supplies:
                decoder.progress[sublot].lacks_supplies = False
                _send(decoder, sublot, now)
