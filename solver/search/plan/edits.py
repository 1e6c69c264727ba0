"""The few edits from which all moves are made. Each leaves a valid list, and notes what must be timed again."""

from __future__ import annotations

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN
from solver.rules.deriving import derive
from solver.rules.shop import NEVER, NONE
from solver.search.plan.journal import note, note_stale, set_position
from solver.search.plan.runs import EARLIER, LATER, is_run, last_step, neighbour, run_at, run_near_position, slot_of
from solver.search.plan.state import NOW, State
from solver.search.plan.timing import flag


@helper
def link(state: State, index: int, previous: int) -> None:
    runs = state.board.sheet.runs
    following = runs[previous].next
    note(state, previous)
    note_stale(state, index)
    note_stale(state, following)
    runs[index].previous, runs[index].next = previous, following
    runs[previous].next = runs[following].previous = index


@helper
def unlink(state: State, index: int) -> None:
    runs = state.board.sheet.runs
    previous, following = runs[index].previous, runs[index].next
    note(state, previous)
    note_stale(state, following)
    runs[previous].next, runs[following].previous = following, previous


@helper
def link_by_position(state: State, index: int, near: int) -> None:
    """Link the run where its place in the list says, looking from `near`: a run or the head of its machine."""
    runs, position = state.board.sheet.runs, state.board.position
    while is_run(state, near) and position[near] > position[index]:
        near = runs[near].previous
    while position[runs[near].next] < position[index]:
        near = runs[near].next
    link(state, index, near)


@helper
def put_after(state: State, index: int, place: int) -> int:
    """Enter a run in the list behind this place, moving others towards the nearest hole. Gives its position."""
    order, front, room = state.order, state.sizes.front, state.sizes.room
    left = place = min(max(place, front - 1), room - 1)
    right = place + 1
    while not (right < room and order[right] == NO_RUN):
        if left >= front and order[left] == NO_RUN:
            for each in range(left, place):
                set_position(state, order[each + 1], each)
            set_position(state, index, place)
            return place
        left, right = left - 1, right + 1
    for each in range(right, place + 1, -1):
        set_position(state, order[each - 1], each)
    set_position(state, index, place + 1)
    return place + 1


@helper
def shift(state: State, index: int, place: int, gently: bool) -> None:
    """Move a run to just behind `place`, taking along the runs of its lot that must stay on that side of it.

    `gently` also takes their neighbours along, so that no other machine's order changes.
    """
    runs, position, edit = state.board.sheet.runs, state.board.position, state.edit[0]
    if position[index] < state.sizes.front or position[index] - 1 <= place <= position[index]:
        return
    direction, place = LATER if place > position[index] else EARLIER, max(place, state.sizes.front - 1)
    _flag_dragged(state, index, place, direction, gently)
    taken = 0
    for word in range(edit.low, edit.high + 1):
        while state.flags[word]:
            each = 64 * word + np.int64(trailing_zeros(state.flags[word]))
            state.flags[word] &= state.flags[word] - np.uint64(1)
            state.picked[taken], state.order[each] = state.order[each], NO_RUN
            taken += 1
    edit.low, edit.high = state.sizes.room, 0
    for entry in range(taken):
        place = put_after(state, state.picked[entry], place)
    for entry in range(taken):
        other = state.picked[entry if direction == EARLIER else taken - 1 - entry]
        run, passed = runs[other], neighbour(runs[other], direction)
        if is_run(state, passed) and (position[other] - position[passed]) * direction > 0:
            unlink(state, other)
            link_by_position(state, other, passed)
        elif not run.is_plain or (state.sizes.takes and run.is_last) or (state.sizes.has_loads and not run.is_last):
            note_stale(state, other)
    edit.effort += taken + (taken * taken >> 4)


@inline
def _flag_dragged(state: State, index: int, place: int, direction: int, gently: bool) -> None:
    sheet, machine, edit = state.board.sheet, state.board.sheet.runs[index].machine, state.edit[0]
    edit.mark += 1
    state.marks[index], state.picked[0], count = edit.mark, index, 1
    while count:
        count -= 1
        run = sheet.runs[state.picked[count]]
        flag(state, state.picked[count])
        sublot = run.first + 0
        while sublot < run.stop:
            other = sheet.slots[slot_of(run, sublot) + direction * run.stride].run
            count = _drag(state, other, place, direction, count)
            sublot = (
                max(sheet.runs[other].stop, sublot + 1) if other else run.stop if direction == LATER else sublot + 1
            )
        if gently and run.machine != machine:
            count = _drag(state, neighbour(run, direction), place, direction, count)
        if state.sizes.links:
            count = _drag_supplies(state, run, place, direction, count, machine)


@inline
def _drag(state: State, index: int, place: int, direction: int, count: int) -> int:
    position = state.board.position[index]
    is_passed = (position <= place) if direction == LATER else (place < position < state.sizes.room)
    if is_passed and state.marks[index] != state.edit[0].mark:
        state.marks[index], state.picked[count] = state.edit[0].mark, index
        return count + 1
    return count


@helper
def _drag_supplies(state: State, run: Record, place: int, direction: int, count: int, machine: int) -> int:
    """Suppliers stay before their takers. Those on the mover's machine may be passed: stock may cover the need."""
    shop, lot, step = state.board.shop, state.board.shop.lots[run.lot], state.board.shop.steps[run.step]
    own = state.board.position[state.board.sheet.slots[run.slot].run]
    for each in range(lot.taker_count * run.is_last if direction == LATER else step.link_count):
        link = shop.links[shop.takers[lot.first_taker + each] if direction == LATER else step.first_link + each]
        other_step = link.step if direction == LATER else last_step(shop.lots[link.lot])
        for sublot in range(state.board.sheet.stages[other_step].stop):
            other = run_at(state, other_step, sublot)
            may_pass = state.board.sheet.runs[other].machine == machine == run.machine or state.edit[0].passes_suppliers
            may_pass = may_pass and link.per_unit != NONE
            if (state.board.position[other] - own) * direction > 0 and not may_pass:
                count = _drag(state, other, place, direction, count)
    return count


@helper
def change_machine(state: State, index: int, option: int) -> None:
    """The run keeps its place in the list."""
    unlink(state, index)
    run = state.board.sheet.runs[index]
    run.option, run.joins = option, False
    derive(state.board, index)
    link_by_position(state, index, run_near_position(state, run.machine, index))


@helper
def enlist(state: State, step: int, option: int, first: int, stop: int) -> int:
    """A new run, neither in the list nor linked yet. There must be a spare one."""
    totals = state.totals[NOW]
    totals.spare, totals.length = totals.spare - 1, totals.length + 1
    index = state.spare[totals.spare]
    note_stale(state, index)
    run = state.board.sheet.runs[index]
    run.step, run.option, run.first, run.stop = step, option, first, stop
    run.floor, run.cap, run.frozen_at, run.cost, run.violation, run.start, run.end = 0, NEVER, NONE, 0.0, 0, NEVER, 0
    run.crew, run.joins = 0, False
    derive(state.board, index)
    return int(index)


@helper
def remove(state: State, index: int) -> None:
    """Its sub-lots are left without a run."""
    run, totals, stage = (
        state.board.sheet.runs[index],
        state.totals[NOW],
        state.board.sheet.stages[state.board.sheet.runs[index].step],
    )
    unlink(state, index)
    note_stale(state, index)
    totals.length -= 1
    totals.cost -= run.cost + stage.cost
    totals.violation -= run.violation
    for slot in range(run.slot, run.slot + run.stop - run.first):
        state.board.sheet.slots[slot].run = NO_RUN
    stage.has_moved, stage.cost = False, 0.0
    run.stop, state.order[state.board.position[index]] = run.first, NO_RUN
    set_position(state, index, state.sizes.beyond)


@helper
def cut(state: State, index: int, sublot: int) -> int:
    """Give the sub-lots from `sublot` on to a new run directly behind; NO_RUN where that cannot be."""
    sheet, head = state.board.sheet, state.board.sheet.runs[index]
    if state.totals[NOW].spare == 0 or state.board.shop.steps[head.step].back_to_back or state.locks[head.step]:
        return NO_RUN
    note_stale(state, index)
    if head.waits:
        cap, head.cap = head.cap, sheet.slots[slot_of(head, sublot - 1) + head.stride].arrival
    else:
        cap = head.cap
    new = enlist(state, head.step, head.option, sublot, head.stop)
    sheet.runs[new].cap, sheet.runs[new].floor, head.stop = cap, head.floor, sublot
    sheet.runs[new].crew = head.crew
    state.guide.rooms[new] = state.guide.rooms[index]
    derive(state.board, index)
    put_after(state, new, state.board.position[index])
    link(state, new, index)
    return new


@helper
def fuse(state: State, index: int, other: int, gently: bool) -> bool:
    """Bring `other` to a run of the same step whose range it touches, and make them one."""
    runs, position = state.board.sheet.runs, state.board.position
    run, gone = runs[index], runs[other]
    if run.is_running or gone.is_running or run.frozen_at != NONE or gone.frozen_at != NONE:
        return False
    shift(state, other, position[index] - (position[index] > position[other]), gently)
    for place in range(min(position[index], position[other]) + 1, max(position[index], position[other])):
        if state.order[place] != NO_RUN:
            return False
    note_stale(state, index)
    run.first, run.stop, run.cap = min(run.first, gone.first), max(run.stop, gone.stop), max(run.cap, gone.cap)
    run.floor = min(run.floor, gone.floor)
    remove(state, other)
    derive(state.board, index)
    return True


@helper
def set_bounds(state: State, index: int, floor: int, cap: int) -> None:
    run = state.board.sheet.runs[index]
    if run.cap != cap or run.floor != floor:
        note_stale(state, index)
        run.floor, run.cap = floor, cap


@helper
def set_crew(state: State, index: int, crew: int) -> None:
    if state.board.sheet.runs[index].crew != crew:
        note_stale(state, index)
        state.board.sheet.runs[index].crew = crew


@helper
def set_joins(state: State, index: int, joins: bool) -> None:
    if state.board.sheet.runs[index].joins != joins:
        note_stale(state, index)
        state.board.sheet.runs[index].joins = joins
