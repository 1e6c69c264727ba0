"""Has the core time the runs that an edit has touched, and those that this moves in turn. All else keeps its times."""

from __future__ import annotations

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, begin_round
from solver.rules.holds import HOLDS, WATCHES, find, hash_of_holds, lift, may_be_overloaded
from solver.rules.loads import leader_of
from solver.rules.occupying import occupy
from solver.rules.placing import place
from solver.rules.shop import NONE
from solver.rules.stages import has_stage_cost, price_stage
from solver.search.plan.journal import note, put_aside, settle
from solver.search.plan.runs import run_at, slot_of
from solver.search.plan.state import FOREIGN, GAIN, KEPT, NOW, State

_FEW_RUNS = 200


@helper
def retime(state: State, give_up: float) -> None:
    """Bring times and objective up to date. Once that passes `give_up`, it is left infinite: undo the edit then."""
    board, flags, edit, totals = state.board, state.flags, state.edit[0], state.totals[NOW]
    runs, tally = board.sheet.runs, board.memory.tally[0]
    begin_round(board)
    edit.effort, tally.toil, edit.times_all_holders = edit.effort + tally.toil, 0, False
    last_edited = _call_up_edited(state)
    cost, worst, timed, word = totals.cost, 0.0, 0, edit.low + 0
    allowed = give_up - totals.violation * edit.violation_price if give_up < math.inf else math.inf
    is_hopeless, edit.victim = False, NO_RUN
    while word <= edit.high:
        while flags[word] != 0 and not is_hopeless:
            position = 64 * word + np.int64(trailing_zeros(flags[word]))
            index = state.order[position]
            flags[word] &= flags[word] - np.uint64(1)
            run = runs[index]
            note(state, index)
            free, mounted, finish, own_cost, penalty = run.free, run.mounted, run.finish, run.cost, run.penalty
            start, end, violation, riders = run.start, run.end, run.violation, run.riders
            old_holds = lift(board, index) if run.has_holds else 0
            is_changed = place(board, index)
            if run.has_holds:
                _take_hold(state, index, old_holds)
            if is_changed:
                _call_up_next_step(state, run, position)
            is_changed = (run.free != free) | (run.mounted != mounted) | (run.finish != finish)
            call_up(state, run.next, is_changed | (run.riders + riders > 0))
            cost += run.cost - own_cost
            if has_stage_cost(board, run) and not _is_followed(state, run):
                cost += price_stage(board, run)
            tally.toil += run.stop - run.first >> 5
            if run.violation != violation:
                totals.violation += run.violation - violation
                allowed -= (run.violation - violation) * edit.violation_price
            if run.penalty - penalty > worst:
                worst, edit.victim = run.penalty - penalty, index
            timed += 1
            if edit.is_lazy and give_up < math.inf:
                is_hopeless = (cost > allowed) & (position >= last_edited) | (
                    timed + (tally.toil >> 1) > state.tunings[0].longest_push * (1 + 4 * edit.is_aimed)
                )
                if state.locks[run.step] >= FOREIGN:
                    is_hopeless |= run.start > start
                else:
                    is_hopeless |= (run.end > max(end, edit.zone_end)) | (run.start < min(start, edit.zone_start))
            else:
                is_hopeless = (cost > allowed) & ((totals.violation == 0) | (position >= last_edited))
                is_hopeless &= state.totals[KEPT].violation == 0
        flags[word] = 0
        word += 1
    edit.low, edit.high = state.sizes.room, 0
    begin_round(board)  # Edits may follow, which would make what this round has found out untrue.
    edit.effort, tally.toil = edit.effort + timed + tally.toil, 0
    if board.shop.makespan_rate:
        makespan = runs[last_to_finish(state)].finish
        cost += (makespan - totals.makespan) * board.shop.makespan_rate
        totals.makespan = makespan
    totals.cost, totals.objective = cost, cost + totals.violation * edit.violation_price
    if is_hopeless:
        totals.objective, edit.victim = math.inf, NO_RUN


@helper
def keep_unless_costlier(state: State) -> bool:
    retime(state, math.inf)
    kept = state.totals[KEPT].objective
    keep = bool(state.totals[NOW].objective <= kept + abs(kept) * (1 - GAIN) + 1e-12)
    settle(state, keep)
    return keep


@helper
def last_to_finish(state: State) -> int:
    """The last run of the machine with the latest completion."""
    runs, latest = state.board.sheet.runs, NO_RUN
    for head in range(1, 1 + state.sizes.machines):
        if runs[runs[head].previous].finish > runs[latest].finish:
            latest = runs[head].previous
    return latest


@inline
def call_up(state: State, index: int, is_needed: bool) -> None:
    """Flag a run that stands later than the one being timed. A head or NO_RUN is not flagged."""
    position = state.board.position[index]
    is_needed &= position < state.sizes.room
    state.flags[position >> 6] |= np.uint64(is_needed) << np.uint64(position & 63)
    state.edit[0].high = max(state.edit[0].high, (position >> 6) * is_needed)


@helper
def flag(state: State, index: int) -> None:
    """Flag a run anywhere in the list."""
    call_up(state, index, True)
    state.edit[0].low = min(state.edit[0].low, state.board.position[index] >> 6)


@inline
def _call_up_edited(state: State) -> int:
    """Gives the last one's position."""
    board, last = state.board, 0
    if state.sizes.pools and state.edit[0].runs >= state.totals[NOW].length > _FEW_RUNS:
        _call_up_all_holders(state, -1)
    for entry in range(state.edit[0].runs):
        index = state.journal.runs[entry]
        run = board.sheet.runs[index]
        if run.stale:
            run.stale = False
            flag(state, index)
            last = max(last, board.position[index] * (board.position[index] < state.sizes.room))
            if board.holds.first[index]:
                _call_up_watchers(state, board.holds.first[index], -1)
                put_aside(state, index, lift(board, index))
            if state.sizes.takes and index > state.sizes.machines:
                _call_up_rivals_and_takers(state, run)
            if state.sizes.has_loads:
                _call_up_leaders(state, run)
    return last


@helper
def _call_up_leaders(state: State, run: Record) -> None:
    """Of the load that an edited run may join or have left, and of those to which it brings parts; and its rider."""
    slots = state.board.sheet.slots
    if state.board.sheet.runs[run.next].rides:
        flag(state, run.next)
    _call_up_leader_before(state, run, -1)
    for slot in range(run.slot + run.stride, run.slot + run.stride + run.stop - run.first):
        if state.board.sheet.runs[slots[slot].run].joins:
            _call_up_leader_before(state, state.board.sheet.runs[slots[slot].run], -1)


@helper
def _call_up_leader_before(state: State, run: Record, after: int) -> None:
    """A load's leader times it for the runs that follow, so it depends on them."""
    if state.board.sheet.runs[run.previous].in_loads:
        leader = leader_of(state.board, run.previous)
        if state.board.position[leader] > after:
            flag(state, leader)


@helper
def _call_up_rivals_and_takers(state: State, run: Record) -> None:
    shop, step = state.board.shop, state.board.shop.steps[run.step]
    if run.is_last:
        _call_up_takers(state, shop.lots[run.lot].own_stock, -1)
        _call_up_takers(state, shop.lots[run.lot].product, -1)
    for take in range(step.first_take, step.first_take + step.take_count):
        if shop.takes[take].per_unit != NONE:
            _call_up_takers(state, shop.takes[take].stock, -1)


@helper
def _call_up_takers(state: State, number: int, after: int) -> None:
    """Of this stock, if it is not NONE. Once in a timing is enough, as `after` only rises."""
    shop, sheet, tally = state.board.shop, state.board.sheet, state.board.memory.tally[0]
    if number == NONE or state.takers_called[number] == tally.round:
        return
    stock = shop.stocks[number]
    state.takers_called[number], tally.toil = tally.round, tally.toil + (stock.taker_count >> 2)
    for taker in range(stock.first_taker, stock.first_taker + stock.taker_count):
        step = shop.takes[shop.stock_takers[taker]].step
        for sublot in range(sheet.stages[step].waiting, sheet.stages[step].stop):
            index = run_at(state, step, sublot)
            if state.board.position[index] > after:
                flag(state, index)
                if sheet.runs[index].joins:
                    _call_up_leader_before(state, sheet.runs[index], after)


@inline
def _call_up_next_step(state: State, run: Record, position: int) -> None:
    sheet = state.board.sheet
    if run.is_last:
        if state.sizes.takes:
            _call_up_takers(state, state.board.shop.lots[run.lot].own_stock, position)
            _call_up_takers(state, state.board.shop.lots[run.lot].product, position)
        return
    sublot = run.first + 0
    while sublot < run.stop:
        index = sheet.slots[slot_of(run, sublot) + run.stride].run
        call_up(state, index, True)
        if state.sizes.has_loads and sheet.runs[index].joins:
            _call_up_leader_before(state, sheet.runs[index], position)
        sublot = max(sheet.runs[index].stop, sublot + 1)


@inline
def _is_followed(state: State, run: Record) -> bool:
    """Whether the run of its step's next sub-lot is yet to be timed."""
    if run.stop == state.board.sheet.stages[run.step].stop:
        return False
    position = state.board.position[state.board.sheet.slots[slot_of(run, run.stop)].run]
    return bool(state.flags[position >> 6] >> np.uint64(position & 63) & np.uint64(1))


@helper
def _call_up_all_holders(state: State, after: int) -> None:
    """Where much changes, that is less work than finding out which of them it concerns."""
    state.edit[0].times_all_holders = True
    for position in range(after + 1, state.sizes.room):
        if state.board.sheet.runs[state.order[position]].has_holds:
            flag(state, state.order[position])


@helper
def _call_up_watchers(state: State, number: int, after: int) -> None:
    """The runs after this position to which a hold, or one of its siblings, may have mattered."""
    board, holds, edit = state.board, state.board.holds, state.edit[0]
    if board.memory.tally[0].toil > 4 * state.sizes.room and not edit.times_all_holders:
        _call_up_all_holders(state, after)
    while number and not edit.times_all_holders:
        entry = holds.entries[number]
        pool = board.shop.pools[entry.pool]
        for watched in range(pool.first_watched, pool.first_watched + pool.watched_count * (entry.amount > 0)):
            for each in range(find(board, board.shop.watched[watched], WATCHES, entry.start, entry.end)):
                other = holds.entries[holds.found[each]].run
                if board.position[other] > after:
                    flag(state, other)
        number = entry.sibling + 0


@helper
def _take_hold(state: State, index: int, old_holds: int) -> None:
    """If the run now holds anything else, call up the later runs that it has made room for, or whose room it takes."""
    board, holds, position = state.board, state.board.holds, state.board.position[index]
    occupy(board, index)
    number = holds.first[index] + 0
    state.edit[0].effort += 2
    if not state.edit[0].times_all_holders and hash_of_holds(board, number) != hash_of_holds(board, old_holds):
        _call_up_watchers(state, old_holds, position)
        if board.sheet.runs[index].has_seats:
            _call_up_watchers(state, number, position)
        while number:
            entry = holds.entries[number]
            state.edit[0].effort += entry.amount > 0
            if entry.amount and may_be_overloaded(board, entry.pool, entry.start, entry.end):
                for each in range(find(board, entry.pool, HOLDS, entry.start, entry.end)):
                    other = holds.entries[holds.found[each]].run
                    call_up(state, other, board.position[other] > position)
            number = entry.sibling + 0
    put_aside(state, index, old_holds)
