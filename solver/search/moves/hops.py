"""Moves of a run past others on its machine, or to another machine. Each says whether it changed anything."""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.board import NO_RUN
from solver.rules.shop import NEVER
from solver.search.moves.splits import cut_off
from solver.search.plan.edits import change_machine, set_bounds, shift
from solver.search.plan.runs import EARLIER, LATER, is_movable, is_run, neighbour
from solver.search.plan.state import State

_LARGEST_FAMILY = 12
_FURTHEST_MATE = 24


@inline
def any_direction(state: State) -> int:
    return LATER if uniform(state.rng) < 0.5 else EARLIER


@helper
def hop(state: State, index: int, direction: int) -> bool:
    """Move a run past one or a few others on its machine."""
    runs, tuning = state.board.sheet.runs, state.tunings[0]
    passed = neighbour(runs[index], direction)
    if not is_run(state, passed) or not is_movable(state, index):
        return False
    by_family = uniform(state.rng) < tuning.in_family
    while is_run(state, neighbour(runs[passed], direction)):
        beyond = runs[neighbour(runs[passed], direction)]
        is_kin = beyond.step == runs[passed].step or (by_family and beyond.fixture == runs[passed].fixture)
        is_kin |= beyond.rides if direction == LATER else runs[passed].rides
        if not is_kin and uniform(state.rng) > tuning.hopping_on:
            break
        passed = neighbour(runs[passed], direction)
    pass_by(state, index, passed, by_family)
    return True


@helper
def pass_by(state: State, index: int, passed: int, by_family: bool) -> None:
    """With `by_family`, the runs behind it that have its fixture follow."""
    runs, position, tuning = state.board.sheet.runs, state.board.position, state.tunings[0]
    gently, back = uniform(state.rng) < tuning.gently, LATER if position[passed] < position[index] else EARLIER
    for each in (index, passed):
        if runs[each].cap != NEVER and not state.edit[0].is_lazy and uniform(state.rng) < tuning.uncapping:
            set_bounds(state, each, runs[each].floor, NEVER)
    for _ in range(_LARGEST_FAMILY):
        follower = neighbour(runs[index], back)
        if (position[index] - position[passed]) * back <= 0:
            break
        earlier, later = (index, passed) if back == LATER else (passed, index)
        if runs[earlier].floor and is_movable(state, earlier):
            set_bounds(state, earlier, min(runs[earlier].floor, runs[later].start), runs[earlier].cap)
        shift(state, index, position[passed] - (back == LATER), gently)
        if not (by_family and is_movable(state, follower) and runs[follower].fixture == runs[index].fixture):
            break
        index = follower


@helper
def try_trade(state: State, index: int) -> bool:
    """Two runs of a machine change places, and those between them stay."""
    runs, direction = state.board.sheet.runs, any_direction(state)
    beside = other = neighbour(runs[index], direction)
    for _ in range(int(64 ** uniform(state.rng))):
        other = neighbour(runs[other], direction) if is_run(state, other) else other
    if not (is_movable(state, other) and is_movable(state, beside)):
        return False
    pass_by(state, index, other, False)
    pass_by(state, other, beside, False)
    return True


@helper
def try_cut(state: State, index: int, direction: int) -> bool:
    """Send some of a run's sub-lots ahead, leave some behind, or give them to another machine."""
    part = cut_off(state, index, direction)
    if part == NO_RUN:
        return False
    if uniform(state.rng) < 0.5 and try_other_machine(state, part):
        return True
    return hop(state, part, direction) or hop(state, part, -direction) or state.board.sheet.runs[part].has_holds


@helper
def try_other_machine(state: State, index: int) -> bool:
    run = state.board.sheet.runs[index]
    step = state.board.shop.steps[run.step]
    if step.option_count == 1:
        return False
    option = step.first_option + below(state.rng, step.option_count - 1)
    option += option >= run.option
    if uniform(state.rng) < state.tunings[0].in_family:
        _send_family(state, index, state.board.shop.options[option].machine)
    change_machine(state, index, option)
    chance = uniform(state.rng)
    if chance < 0.35:
        hop(state, index, any_direction(state))
    elif chance < 0.7 and run.setup:
        try_join_fixture(state, index)
    return True


@inline
def _send_family(state: State, index: int, machine: int) -> None:
    """The runs next to this one that have its fixture go to `machine`, as far as they can."""
    runs, shop = state.board.sheet.runs, state.board.shop
    for side in range(2):
        for _ in range(_LARGEST_FAMILY):
            kin = neighbour(runs[index], 2 * side - 1)
            if not is_movable(state, kin) or runs[kin].fixture != runs[index].fixture:
                break
            step = shop.steps[runs[kin].step]
            for option in range(step.first_option, step.first_option + step.option_count):
                if shop.options[option].machine == machine:
                    change_machine(state, kin, option)
            if runs[kin].machine != machine:
                break


@helper
def try_join_fixture(state: State, index: int) -> bool:
    """Put a run next to the nearest one on its machine that has the same fixture."""
    runs, direction = state.board.sheet.runs, any_direction(state)
    passed = neighbour(runs[index], direction)
    if runs[passed].fixture == runs[index].fixture:
        return False
    for _ in range(_FURTHEST_MATE):
        other = neighbour(runs[passed], direction)
        if not (is_run(state, passed) and is_run(state, other)):
            break
        if runs[other].fixture == runs[index].fixture:
            pass_by(state, index, passed if uniform(state.rng) < 0.7 else other, uniform(state.rng) < 0.7)
            return True
        passed = other
    return False
