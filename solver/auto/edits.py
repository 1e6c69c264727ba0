"""The few edits from which all moves are made. Each leaves a valid list, and notes what must be timed again."""

from __future__ import annotations

from solver.auto.journal import note, note_order, note_stale
from solver.auto.runs import derive, is_run, run_at, slot_of
from solver.auto.state import NO_RUN, State
from solver.kernels.jit import Record, helper, inline

EARLIER, LATER = -1, 1


@inline
def neighbour(run: Record, direction: int) -> int:
    return int(run.next if direction == LATER else run.previous)


@helper
def link(state: State, index: int, previous: int) -> None:
    runs = state.now.runs
    following = runs[previous].next
    note(state, previous)
    note_stale(state, index)
    note_stale(state, following)
    runs[index].previous, runs[index].next = previous, following
    runs[previous].next = runs[following].previous = index


@helper
def unlink(state: State, index: int) -> None:
    runs = state.now.runs
    previous, following = runs[index].previous, runs[index].next
    note(state, previous)
    note_stale(state, following)
    runs[previous].next, runs[following].previous = following, previous


@helper
def link_by_position(state: State, index: int, near: int) -> None:
    """Link the run where its place in the list says, looking from `near`: a run or the head of its machine."""
    runs, position = state.now.runs, state.position
    while is_run(state, near) and position[near] > position[index]:
        near = runs[near].previous
    while position[runs[near].next] < position[index]:
        near = runs[near].next
    link(state, index, near)


@helper
def shift(state: State, index: int, target: int, gently: bool) -> None:
    """Move a run to position `target`, taking along the runs of its lot that must stay on that side of it.

    `gently` also takes their neighbours along, so that no other machine's order changes.
    """
    runs, order, position, marks = state.now.runs, state.now.order, state.position, state.marks
    origin, machine = position[index] + 0, runs[index].machine
    direction = LATER if target > origin else EARLIER
    note_order(state, min(origin, target), max(origin, target) + 1)
    state.edit[0].mark += 1
    mark = marks[index] = state.edit[0].mark
    write, taken = origin, 0
    for read in range(origin, target + direction, direction):
        other = order[read]
        if marks[other] != mark:
            order[write], position[other] = other, write
            write += direction
            continue
        state.picked[taken] = other
        taken += 1
        run = runs[other]
        for sublot in range(run.first, run.stop):
            marks[state.now.slots[slot_of(run, sublot) + direction].run] = mark
        if gently and run.machine != machine:
            marks[neighbour(run, direction)] = mark
    for entry in range(taken):
        other = state.picked[entry]
        order[write], position[other] = other, write
        write += direction
    for entry in range(taken - 1, -1, -1):
        other = state.picked[entry]
        passed = neighbour(runs[other], direction)
        if is_run(state, passed) and (position[other] - position[passed]) * direction > 0:
            unlink(state, other)
            link_by_position(state, other, passed)
    state.edit[0].effort += abs(target - origin) >> 3


@helper
def change_machine(state: State, index: int, option: int) -> None:
    """The run keeps its place in the list."""
    unlink(state, index)
    run = state.now.runs[index]
    run.option = option
    derive(state, index)
    near = 1 + run.machine
    for position in range(state.position[index] - 1, max(state.position[index] - 256, -1), -1):
        if state.now.runs[state.now.order[position]].machine == run.machine:
            near = state.now.order[position]
            break
    link_by_position(state, index, near)


@helper
def enlist(state: State, target: int) -> int:
    """Bring the first unused run to position `target`. It is not linked yet."""
    totals = state.now.totals[0]
    index = state.now.order[totals.length]
    _rotate(state, totals.length, target)
    totals.length += 1
    note_stale(state, index)
    state.now.runs[index].cost = 0.0
    return int(index)


@helper
def remove(state: State, index: int) -> None:
    """Its sub-lots are left without a run."""
    run, totals = state.now.runs[index], state.now.totals[0]
    unlink(state, index)
    note(state, index)
    totals.length -= 1
    totals.objective -= run.cost
    run.stop, run.stale = 0, False
    _rotate(state, state.position[index], totals.length)


@helper
def _rotate(state: State, origin: int, target: int) -> None:
    order, position = state.now.order, state.position
    index, direction = order[origin], LATER if target > origin else EARLIER
    note_order(state, min(origin, target), max(origin, target) + 1)
    for place in range(origin, target, direction):
        other = order[place] = order[place + direction]
        position[other] = place
    order[target], position[index] = index, target
    state.edit[0].effort += abs(target - origin) >> 4


@helper
def cut(state: State, index: int, sublot: int) -> int:
    """Give the sub-lots from `sublot` on to a new run directly behind; NO_RUN where the list is full."""
    if state.now.totals[0].length == state.sizes.capacity:
        return NO_RUN
    new = enlist(state, state.position[index] + 1)
    head, tail = state.now.runs[index], state.now.runs[new]
    tail.step, tail.option, tail.count, tail.odd_first = head.step, head.option, head.count, head.odd_first
    tail.first, tail.stop, tail.cap = sublot, head.stop, head.cap
    if head.waits:
        head.cap = state.now.slots[slot_of(head, sublot - 1) + 1].arrival
    head.stop = sublot
    note_stale(state, index)
    derive(state, index)
    derive(state, new)
    link(state, new, index)
    return new


@helper
def fuse(state: State, index: int, other: int, gently: bool) -> bool:
    """Bring `other` to a run of the same step whose range it touches, and make them one. False if that fails."""
    runs, position = state.now.runs, state.position
    direction = LATER if position[index] > position[other] else EARLIER
    shift(state, other, position[index] - direction, gently)
    if abs(position[index] - position[other]) != 1:
        return False
    run, gone = runs[index], runs[other]
    note_stale(state, index)
    run.first, run.stop, run.cap = min(run.first, gone.first), max(run.stop, gone.stop), max(run.cap, gone.cap)
    remove(state, other)
    derive(state, index)
    return True


@helper
def regroup(state: State, lot_index: int, count: int, odd_first: int) -> None:
    """Split the lot anew. Its runs' ranges go where `state.boundaries` says, and those left empty are removed.

    The mapping never falls, so ranges that did not overlap still do not, and the list stays valid.
    """
    lot = state.shop.lots[lot_index]
    for step in range(lot.first_step, lot.first_step + lot.step_count):
        taken, sublot = 0, 0
        while taken == 0 or sublot < state.now.runs[state.picked[0]].count:
            state.picked[taken] = run_at(state, step, sublot)
            sublot = state.now.runs[state.picked[taken]].stop
            taken += 1
        for entry in range(taken):
            index = state.picked[entry]
            run = state.now.runs[index]
            note_stale(state, index)
            run.first, run.stop = state.boundaries[run.first], state.boundaries[run.stop]
            run.count, run.odd_first = count, odd_first
            if run.first == run.stop:
                remove(state, index)
            else:
                derive(state, index)


@helper
def set_cap(state: State, index: int, cap: int) -> None:
    if state.now.runs[index].cap != cap:
        note_stale(state, index)
        state.now.runs[index].cap = cap
