"""Between a board and a `Genome`."""

from __future__ import annotations

import math

import numpy as np

from solver.kernels.jit import Record, helper, inline
from solver.model.plan import Ints
from solver.rules.board import NO_RUN, SUBLOT, begin_round, records
from solver.rules.causes import is_shared
from solver.rules.deriving import arrange
from solver.rules.holds import release
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.supply import await_supplies
from solver.search.plan.edits import enlist, link
from solver.search.plan.journal import note_split, set_position, settle
from solver.search.plan.runs import slot_of
from solver.search.plan.state import BEST, GAIN, GENE, NOW, Genome, State
from solver.search.plan.timing import retime


def bare_genome(shop: Shop) -> Genome:
    """Each portion in its fewest sub-lots, and genes for the running ones alone."""
    lots, portions = shop.lots, shop.portions
    lot, counts = np.repeat(np.arange(len(lots)), lots["portion_count"]), shop.numbers[portions["first_count"]]
    totals = np.bincount(lot, counts, len(lots)).astype(np.int64)
    first = np.cumsum(counts) - counts - (np.cumsum(totals) - totals)[lot]
    portion, number = spread(counts)
    sublots = records(int(lots["max_count"].sum()), SUBLOT)
    places = (lots["first_sublot"][lot] + first)[portion] + number
    sublots["portion"][places], sublots["size"][places] = portion, ruled_sizes(shop, portion, number, counts[portion])
    running = np.flatnonzero(portions["option"] != NONE)
    genes = records(len(running), GENE)
    genes["step"], genes["option"] = (lots["first_step"][lot] + portions["place"])[running], portions["option"][running]
    genes["first"], genes["stop"] = first[running], first[running] + 1
    genes["cap"], genes["frozen_at"], genes["key"] = NEVER, NONE, -1
    return Genome(genes, sublots, totals)


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """For groups of so many members: each member's group, and its number within it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def ruled_sizes(shop: Shop, portion: Ints, number: Ints, count: Ints) -> Ints:
    """The size that its lot's rule gives each of these sub-lots, as `Lot.sizes` does."""
    lots = shop.lots[np.repeat(np.arange(len(shop.lots)), shop.lots["portion_count"])[portion]]
    quantity, given, is_last = (
        shop.portions["quantity"][portion],
        shop.portions["first_size"][portion],
        number == count - 1,
    )
    containers = -(-quantity // lots["container"])
    size, rest = np.divmod(containers, count)
    size = (size + np.where(lots["balanced"], number >= count - rest, rest * is_last)) * lots["container"]
    size -= (containers * lots["container"] - quantity) * is_last
    return np.where(given == NONE, size, shop.numbers[np.where(given == NONE, 0, given + number)])


def best_genome(state: State) -> Genome:
    genes, sublots, counts = state.best
    return Genome(_copy(genes[: state.totals["length"][BEST]]), _copy(sublots), counts.copy())


def _copy(records: np.ndarray) -> np.ndarray:
    """numpy copies records field by field, which is slow."""
    return records.view(np.uint8).copy().view(records.dtype)


@inline
def save_if_best(state: State) -> bool:
    is_best = bool(state.totals[NOW].objective < state.totals[BEST].objective * GAIN)
    if is_best:
        save(state, state.best)
        state.totals[BEST] = state.totals[NOW]
    return is_best


@helper
def save(state: State, genome: Genome) -> None:
    sheet, length = state.board.sheet, 0
    find_keys(state)
    for place in range(state.sizes.room):
        if state.order[place] != NO_RUN:
            run, gene = sheet.runs[state.order[place]], genome.genes[length]
            gene.step, gene.option, gene.first, gene.stop = run.step, run.option, run.first, run.stop
            gene.floor, gene.cap, gene.frozen_at, gene.key = (
                run.floor,
                run.cap,
                run.frozen_at,
                state.keys[state.order[place]],
            )
            gene.crew, gene.joins = run.crew, run.rides
            length += 1
    for lot_index in range(state.sizes.lots):
        lot = state.board.shop.lots[lot_index]
        genome.counts[lot_index] = sheet.stages[lot.first_step].stop
        for sublot in range(lot.first_sublot, lot.first_sublot + genome.counts[lot_index]):
            genome.sublots[sublot] = sheet.sublots[sublot]
    state.edit[0].effort += length >> 1


@helper
def find_keys(state: State) -> None:
    """A run's key is its start, or the key of a run that it must follow if that is later."""
    sheet, keys = state.board.sheet, state.keys
    for stock in range(state.sizes.stocks):
        state.supply_keys[stock] = 0
    for place in range(state.sizes.room):
        index = state.order[place]
        if index == NO_RUN:
            continue
        run = sheet.runs[index]
        key = _key_after_parts(state, run, max(run.start, keys[run.previous]))
        if not run.is_plain:
            key = _key_after_others(state, index, key)
        if state.sizes.takes and run.is_last:
            for stock in (state.board.shop.lots[run.lot].own_stock, state.board.shop.lots[run.lot].product):
                if stock != NONE:
                    state.supply_keys[stock] = max(key, state.supply_keys[stock])
        keys[index] = -1 if run.is_running else key


@inline
def _key_after_parts(state: State, run: Record, key: int) -> int:
    sheet, sublot = state.board.sheet, run.first + 0
    while sublot < run.stop:
        bringer = sheet.slots[slot_of(run, sublot) - run.stride].run
        key, sublot = max(key, state.keys[bringer]), max(sheet.runs[bringer].stop, sublot + 1)
    return key


@helper
def _key_after_others(state: State, index: int, key: int) -> int:
    """It stays behind the runs that it waited for, earlier takers of its supplies, and its riders' parts."""
    board, shop, run = state.board, state.board.shop, state.board.sheet.runs[index]
    for slot in range(run.slot, run.slot + run.stop - run.first):
        behind = board.sheet.causes[slot].behind
        if is_shared(board.sheet.causes[slot].kind) and board.position[behind] < board.position[index]:
            key = max(key, state.keys[behind])
    member = run
    for _ in range(1 if run.rides else 1 + run.riders):
        key, step = _key_after_parts(state, member, key), shop.steps[member.step]
        for take in range(step.first_take, step.first_take + step.take_count):
            key = state.supply_keys[shop.takes[take].stock] = max(key, state.supply_keys[shop.takes[take].stock])
        member = board.sheet.runs[member.next]
    return key


@helper
def clear(state: State) -> None:
    """Empty the list. No lot has sub-lots."""
    board, totals, first = state.board, state.totals[NOW], 1 + state.sizes.machines
    for head in range(1, first):
        board.sheet.runs[head].previous = board.sheet.runs[head].next = head
        state.kept.runs[head] = board.sheet.runs[head]
    for each in range(state.sizes.capacity):
        index = state.spare[each] = first + state.sizes.capacity - 1 - each
        if board.position[index] < state.sizes.room:
            release(board, index)
            state.order[board.position[index]] = NO_RUN
            board.position[index] = state.kept_position[index] = state.sizes.beyond
            board.sheet.runs[index].stop = state.kept.runs[index].stop = 0
    for step in range(state.sizes.steps):
        stage = board.sheet.stages[step]
        stage.first = stage.waiting = stage.stop = stage.has_moved = 0
        stage.cost = 0.0
    totals.length, totals.spare, totals.makespan, totals.violation, totals.cost = 0, state.sizes.capacity, 0, 0, 0.0
    state.edit[0].next_upkeep = 0


@inline
def append(state: State, index: int, place: int, length: int) -> None:
    """Make a run the last of its machine, and number `place` of a list that will have `length`."""
    front = state.sizes.front
    if place >= front:
        place = front + (place - front) * (state.sizes.room - front) // (length - front)
    set_position(state, index, place)
    link(state, index, state.board.sheet.runs[1 + state.board.sheet.runs[index].machine].previous)


@helper
def load(state: State, genome: Genome, length: int) -> None:
    """Make this the present plan. A gene that stands before its parts or supplies is put off until they are there.

    Gene number `n` becomes run number `n` after the machines' heads.
    """
    board, put_off, placed, position = state.board, 0, 0, 0
    clear(state)
    begin_round(board)
    for lot_index in range(state.sizes.lots):
        lot = board.shop.lots[lot_index]
        note_split(state, lot_index)
        for sublot in range(lot.first_sublot, lot.first_sublot + genome.counts[lot_index]):
            board.sheet.sublots[sublot] = genome.sublots[sublot]
        arrange(board, lot_index, genome.counts[lot_index])
        state.totals[NOW].cost += genome.counts[lot_index] * state.edit[0].split_price
    for number in range(length):
        gene = genome.genes[number]
        run = board.sheet.runs[enlist(state, gene.step, gene.option, gene.first, gene.stop)]
        run.floor, run.cap, run.frozen_at = gene.floor, gene.cap, gene.frozen_at
        run.crew, run.joins = gene.crew, run.joins or (run.in_loads and gene.joins != 0)
        run.is_plain &= gene.frozen_at == NONE
    for number in range(length):
        state.picked[put_off] = 1 + state.sizes.machines + number
        put_off, entry = put_off + 1, put_off
        while entry < put_off:
            if _is_ready(state, state.picked[entry], position):
                index = state.picked[entry]
                append(state, index, placed, length)
                placed, put_off, position = placed + 1, put_off - 1, board.position[index] + 1
                for each in range(entry, put_off):
                    state.picked[each] = state.picked[each + 1]
                entry = 0
            else:
                entry += 1
    for entry in range(put_off):  # Their supplies fall short, which the core counts as a violation.
        append(state, state.picked[entry], placed + entry, length)
    retime(state, math.inf)
    settle(state, True)


@inline
def _is_ready(state: State, index: int, position: int) -> bool:
    board, run = state.board, state.board.sheet.runs[index]
    if run.step > board.shop.lots[run.lot].first_step:
        for sublot in range(max(run.first, board.sheet.stages[run.step - 1].first), run.stop):
            if board.position[board.sheet.slots[slot_of(run, sublot) - run.stride].run] >= state.sizes.room:
                return False
    return board.shop.steps[run.step].take_count == 0 or await_supplies(board, index, position, 0, False)
