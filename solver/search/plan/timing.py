"""Has the core time the runs that an edit has touched, and those that this moves in turn. All else keeps its times."""

from __future__ import annotations

import math

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN
from solver.rules.change import has_moved
from solver.rules.holds import blocked_until, find, release
from solver.rules.placing import occupy, place
from solver.rules.shop import NONE
from solver.search.plan.journal import note, settle
from solver.search.plan.runs import run_at, slot_of
from solver.search.plan.state import FOREIGN, GAIN, KEPT, NOW, State


@helper
def retime(state: State, give_up: float) -> None:
    """Bring times and objective up to date. Once that passes `give_up`, it is left infinite: undo the edit then."""
    board, flags, edit, totals = state.board, state.flags, state.edit[0], state.totals[NOW]
    runs = board.sheet.runs
    last_edited = _call_up_edited(state)
    cost, worst, timed, word = totals.cost, 0.0, 0, edit.low + 0
    allowed = give_up - totals.breach * edit.breach_price if give_up < math.inf else math.inf
    is_hopeless, edit.victim = False, NO_RUN
    while word <= edit.high:
        while flags[word] != 0 and not is_hopeless:
            position = 64 * word + np.int64(trailing_zeros(flags[word]))
            index = state.order[position]
            flags[word] &= flags[word] - np.uint64(1)
            run = runs[index]
            note(state, index)
            free, mounted, finish, own_cost, penalty = run.free, run.mounted, run.finish, run.cost, run.penalty
            start, end, breach, setup, setup_start = run.start, run.end, run.breach, run.setup, run.setup_start
            watchers = _let_go(state, index) if run.has_holds else 0
            is_changed = place(board, index)
            if run.has_holds:
                _take_hold(state, index, watchers, is_changed | (run.setup != setup) | (run.setup_start != setup_start))
            if is_changed:
                _call_up_next_step(state, run, position)
            call_up(state, run.next, (run.free != free) | (run.mounted != mounted) | (run.finish != finish))
            cost += run.cost - own_cost
            if board.shop.change_cost:
                cost += _change_in_change_cost(state, run.step)
            if run.breach != breach:
                totals.breach += run.breach - breach
                allowed -= (run.breach - breach) * edit.breach_price
            if run.penalty - penalty > worst:
                worst, edit.victim = run.penalty - penalty, index
            timed += 1
            if edit.is_lazy and give_up < math.inf:
                is_hopeless = (cost > allowed) & (position >= last_edited) | (
                    timed > state.tunings[0].longest_push * (1 + 4 * edit.is_aimed)
                )
                if state.locks[run.step] >= FOREIGN:
                    is_hopeless |= run.start > start
                else:
                    is_hopeless |= (run.end > max(end, edit.zone_end)) | (run.start < min(start, edit.zone_start))
            else:
                is_hopeless = (cost > allowed) & ((totals.breach == 0) | (position >= last_edited))
                is_hopeless &= state.totals[KEPT].breach == 0
        flags[word] = 0
        word += 1
    edit.low, edit.high = state.sizes.room, 0
    edit.effort += timed
    if board.shop.makespan_rate:
        makespan = runs[last_to_finish(state)].finish
        cost += (makespan - totals.makespan) * board.shop.makespan_rate
        totals.makespan = makespan
    totals.cost, totals.objective = cost, cost + totals.breach * edit.breach_price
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
    for entry in range(state.edit[0].runs):
        index = state.journal.runs[entry]
        run = board.sheet.runs[index]
        if run.stale:
            run.stale = False
            flag(state, index)
            last = max(last, board.position[index] * (board.position[index] < state.sizes.room))
            if board.holds.first[index]:
                for watcher in range(_list_watchers(state, index, -1)):
                    flag(state, state.picked[watcher])
                release(board, index)
            if state.sizes.links and index > state.sizes.machines:
                _call_up_rivals_and_takers(state, run)
    return last


@helper
def _call_up_rivals_and_takers(state: State, run: Record) -> None:
    step = state.board.shop.steps[run.step]
    if run.is_last:
        _call_up_takers(state, run.lot, -1)
    for link in range(step.first_link, step.first_link + step.link_count):
        if state.board.shop.links[link].per_unit != NONE:
            _call_up_takers(state, state.board.shop.links[link].lot, -1)


@helper
def _call_up_takers(state: State, lot_index: int, after: int) -> None:
    shop, lot = state.board.shop, state.board.shop.lots[lot_index]
    for taker in range(lot.first_taker, lot.first_taker + lot.taker_count):
        step = shop.links[shop.takers[taker]].step
        for sublot in range(state.board.sheet.stages[step].waiting, state.board.sheet.stages[step].stop):
            if state.board.position[run_at(state, step, sublot)] > after:
                flag(state, run_at(state, step, sublot))


@inline
def _call_up_next_step(state: State, run: Record, position: int) -> None:
    sheet = state.board.sheet
    if run.is_last:
        if state.sizes.links:
            _call_up_takers(state, run.lot, position)
        return
    sublot = run.first + 0
    while sublot < run.stop:
        index = sheet.slots[slot_of(run, sublot) + run.stride].run
        call_up(state, index, True)
        sublot = max(sheet.runs[index].stop, sublot + 1)


@helper
def _list_watchers(state: State, index: int, after: int) -> int:
    """The runs after this position that the run's holds may have kept waiting, in `picked`."""
    board, holds, count = state.board, state.board.holds, 0
    state.edit[0].mark += 1
    number = holds.first[index]
    while number:
        entry = holds.entries[number]
        for each in range(find(board, entry.pool, entry.start, entry.end)):
            other = holds.entries[holds.found[each]].run
            if (
                board.sheet.runs[other].is_contested
                and board.position[other] > after
                and state.marks[other] != state.edit[0].mark
            ):
                state.marks[other], state.picked[count] = state.edit[0].mark, other
                count += 1
        number = entry.sibling
    return count


@helper
def _let_go(state: State, index: int) -> int:
    count = _list_watchers(state, index, state.board.position[index])
    release(state.board, index)
    return count


@helper
def _take_hold(state: State, index: int, watchers: int, is_changed: bool) -> None:
    """Call up the later runs that it has made room for, and those whose room it takes."""
    board, holds = state.board, state.board.holds
    occupy(board, index)
    for watcher in range(watchers):
        call_up(
            state, state.picked[watcher], is_changed | (board.shop.steps[board.sheet.runs[index].step].pool != NONE)
        )
    number = holds.first[index]
    while number:
        entry = holds.entries[number]
        state.edit[0].effort += 3
        if blocked_until(board, state.sizes.beyond, entry.pool, 0.0, entry.start, entry.end) != NONE:
            for each in range(find(board, entry.pool, entry.start, entry.end)):
                other = holds.entries[holds.found[each]].run
                call_up(state, other, board.position[other] > board.position[index])
        number = entry.sibling


@helper
def _change_in_change_cost(state: State, step: int) -> float:
    stage = state.board.sheet.stages[step]
    before, stage.has_moved = stage.has_moved, has_moved(state.board, step)
    return float((stage.has_moved - before) * state.board.shop.change_cost)
