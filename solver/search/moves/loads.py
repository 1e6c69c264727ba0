"""Moves that fill, split and move the loads of a machine that works in loads."""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.board import NO_RUN
from solver.rules.due import start_for
from solver.rules.lengths import FULL
from solver.rules.loads import leader_of, share_of
from solver.rules.shop import NEVER
from solver.search.moves.hops import any_direction
from solver.search.moves.nudges import pull_parts
from solver.search.plan.edits import change_machine, cut, set_bounds, set_joins, shift
from solver.search.plan.runs import LATER, is_movable, is_run, neighbour, run_near_position
from solver.search.plan.state import State

_FURTHEST_LOAD = 12
_MOST_MOVED = 32


@helper
def join_load(state: State, index: int, member: int) -> None:
    """Put a run into the last load of another on its machine, and what brings its parts before that load's leader."""
    runs, position, leader = state.board.sheet.runs, state.board.position, leader_of(state.board, member)
    run = runs[index]
    if position[index] > position[leader]:
        shift(state, index, position[leader] - 1, False)
    shift(state, index, position[leader], False)
    set_joins(state, index, True)
    if run.floor > runs[leader].load_start:
        set_bounds(state, index, runs[leader].load_start, run.cap)
    if state.edit[0].is_lazy:
        pull_parts(state, run, runs[leader].load_start, runs[leader].load_start)


@helper
def try_to_fill(state: State, index: int) -> bool:
    """The run, or its whole load, joins a load nearby with its fixture. If there is no room, two runs change places."""
    runs, rng, run = state.board.sheet.runs, state.rng, state.board.sheet.runs[index]
    step, own = state.board.shop.steps[run.step], leader_of(state.board, index)
    option = step.first_option + below(rng, step.option_count)
    machine = state.board.shop.options[option].machine
    leader = _load_nearby(state, index if machine == run.machine else run_near_position(state, machine, index), index)
    if not is_movable(state, leader) or state.board.shop.options[option].load_share == 0:
        return False
    mate = runs[index].next if own == index and run.riders else own if own != index else NO_RUN
    count = _list_load(state, own) if uniform(rng) < 0.2 else _list_load(state, NO_RUN)
    state.load[0], filled = state.load[0] if count else index, runs[leader].filled + 0.0
    filled += runs[own].filled if count else share_of(state.board, run)
    leaver = leader
    for _ in range(1 + below(rng, runs[leader].riders) if runs[leader].riders and filled > FULL else 0):
        leaver = runs[leaver].next
    if filled > FULL and (count or leaver == leader or not is_movable(state, leaver)):
        return False
    for entry in range(max(count, 1)):
        _send(state, state.load[entry], leader)
    if own == index and mate != NO_RUN and not count:
        set_joins(state, mate, False)
        runs[mate].rides = False
    if leaver != leader:
        if mate != NO_RUN:
            _send(state, leaver, mate)
        else:
            _leave(state, leaver)
    return True


@helper
def _send(state: State, index: int, member: int) -> None:
    """Into the load of a run on any machine of its step."""
    run, shop = state.board.sheet.runs[index], state.board.shop
    machine, step = state.board.sheet.runs[member].machine, shop.steps[run.step]
    for option in range(step.first_option, step.first_option + step.option_count * is_movable(state, index)):
        if shop.options[option].machine == machine:
            if machine != run.machine:
                change_machine(state, index, option)
            join_load(state, index, member)


@inline
def _load_nearby(state: State, near: int, index: int) -> int:
    """The leader of a load before or after `near` that has this run's fixture and is not its own; or NO_RUN."""
    runs, direction, own = state.board.sheet.runs, any_direction(state), leader_of(state.board, index)
    found = last = NO_RUN
    near = near if is_run(state, near) else runs[near].next
    for _ in range(_FURTHEST_LOAD * 8):
        if not is_run(state, near):
            break
        leader = leader_of(state.board, near)
        if leader not in (own, last) and runs[leader].in_loads and runs[leader].fixture == runs[index].fixture:
            found = leader
            if uniform(state.rng) < 0.7:
                break
        near, last = neighbour(runs[near], direction), leader
    return found


@helper
def _list_load(state: State, leader: int) -> int:
    """Put the runs of a load, or as many of them as a move takes, into `state.load`."""
    count = min(1 + state.board.sheet.runs[leader].riders, _MOST_MOVED) * (leader != NO_RUN)
    for entry in range(count):
        state.load[entry], leader = leader, state.board.sheet.runs[leader].next
    return int(count)


@helper
def _leave(state: State, index: int) -> None:
    """A rider gets a load of its own, after the one that it was in."""
    runs, last = state.board.sheet.runs, index
    while runs[runs[last].next].joins:
        last = runs[last].next
    shift(state, index, state.board.position[last], True)
    set_joins(state, index, False)


@helper
def try_to_split(state: State, index: int) -> bool:
    """The run, or some of its sub-lots, leaves its load. Or the load waits for the run's due date, or no longer."""
    runs, rng, run = state.board.sheet.runs, state.rng, state.board.sheet.runs[index]
    lot, chance = state.board.shop.lots[run.lot], uniform(rng)
    if run.is_last and lot.early_until and chance < 0.4:
        floor = 0 if run.floor else start_for(state.board, run, run.end - run.start, lot.early_until)
        set_bounds(state, index, floor, run.cap if state.edit[0].is_lazy else NEVER)
        return True
    if run.stop - run.first > 1 and chance < 0.7:
        tail = cut(state, index, run.first + 1 + below(rng, run.stop - run.first - 1))
        if tail != NO_RUN and run.riders and uniform(rng) < 0.5:
            set_joins(state, tail, True)
            _leave(state, tail)
        return tail != NO_RUN
    if run.rides and uniform(rng) < 0.5:
        _leave(state, index)
    elif run.rides:
        leader = leader_of(state.board, index)
        shift(state, index, state.board.position[leader] - 1, True)
        set_joins(state, index, False)
    elif run.riders and is_movable(state, run.next):
        set_joins(state, run.next, False)
    else:
        set_joins(state, index, not run.joins and runs[run.previous].fixture == run.fixture)
    return bool(state.edit[0].runs)


@helper
def try_to_move_load(state: State, index: int) -> bool:
    """The run's whole load passes the next load on its machine, or the one before."""
    runs, position, direction = state.board.sheet.runs, state.board.position, any_direction(state)
    leader = leader_of(state.board, index)
    count = _list_load(state, leader)
    if direction == LATER:
        leader = runs[state.load[count - 1]].next
        count = _list_load(state, leader) if is_run(state, leader) else 0
    passed = leader_of(state.board, runs[leader].previous)
    if not (count and is_movable(state, leader) and is_movable(state, passed)):
        return False
    set_bounds(state, leader, min(runs[leader].floor, runs[passed].start), runs[leader].cap)
    shift(state, leader, position[passed] - 1, False)
    runs[leader].load_start = runs[passed].start
    for entry in range(1, count):
        if is_movable(state, state.load[entry]):
            join_load(state, state.load[entry], leader)
    return True
