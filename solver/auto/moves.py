"""The annealer's small moves. Each says whether it changed anything."""

from __future__ import annotations

import math

from solver.auto.critical import pick_queued, pull, trace
from solver.auto.edits import EARLIER, LATER, change_machine, neighbour, set_cap, shift
from solver.auto.runs import clock_end, duration, is_run, run_at
from solver.auto.slack import find_slack, raise_caps
from solver.auto.splits import cut_off, try_fuse, try_move_boundary, try_resplit
from solver.auto.state import NO_RUN, State
from solver.auto.timing import last_to_finish, retime
from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.kernels.shop import NEVER

_LARGEST_FAMILY = 12


@inline
def any_run(state: State) -> int:
    place = state.edit[0].window_from + state.edit[0].window_width * uniform(state.rng)
    return int(state.now.order[int(place * state.now.totals[0].length * (1 - 1e-12))])


@inline
def any_direction(state: State) -> int:
    return LATER if uniform(state.rng) < 0.5 else EARLIER


@helper
def costly_run(state: State) -> int:
    """A run of a last step, most often one that pays a penalty or sets the makespan."""
    runs, totals = state.now.runs, state.now.totals[0]
    if uniform(state.rng) * totals.objective < totals.makespan * state.shop.makespan_rate:
        index = last_to_finish(state)
        while is_run(state, index) and runs[runs[index].previous].finish == runs[index].finish:
            index = runs[index].previous
        if is_run(state, index):
            return index
    chosen, weight, found = NO_RUN, 0.0, 0
    for _ in range(12):
        lot = state.shop.lots[runs[any_run(state)].lot]
        step = lot.first_step + lot.step_count - 1
        index = run_at(state, step, 0)
        if runs[index].stop < runs[index].count:
            index = run_at(state, step, below(state.rng, runs[index].count))
        weight += runs[index].penalty
        if uniform(state.rng) * weight <= runs[index].penalty:
            chosen = index
        found += runs[index].penalty > 0
        if found >= state.tuning.rivals:
            break
    return chosen


@helper
def hop(state: State, index: int, direction: int) -> bool:
    """Move a run past one or a few others on its machine."""
    runs = state.now.runs
    passed = neighbour(runs[index], direction)
    if not is_run(state, passed):
        return False
    by_family = uniform(state.rng) < state.tuning.in_family
    while is_run(state, neighbour(runs[passed], direction)):
        beyond = runs[neighbour(runs[passed], direction)]
        is_kin = beyond.step == runs[passed].step or (by_family and beyond.fixture == runs[passed].fixture)
        if not is_kin and uniform(state.rng) > state.tuning.hopping_on:
            break
        passed = neighbour(runs[passed], direction)
    _pass(state, index, passed, by_family)
    return True


@helper
def _pass(state: State, index: int, passed: int, by_family: bool) -> None:
    """With `by_family`, the runs behind it that have its fixture follow."""
    runs, gently = state.now.runs, uniform(state.rng) < state.tuning.gently
    for each in (index, passed):
        if runs[each].cap != NEVER and uniform(state.rng) < state.tuning.uncapping:
            set_cap(state, each, NEVER)
    back = LATER if state.position[passed] < state.position[index] else EARLIER
    for _ in range(_LARGEST_FAMILY):
        follower = neighbour(runs[index], back)
        if (state.position[index] - state.position[passed]) * back <= 0:
            break
        shift(state, index, state.position[passed], gently)
        if not (by_family and is_run(state, follower) and runs[follower].fixture == runs[index].fixture):
            break
        index = follower


@helper
def try_cut(state: State, index: int, direction: int) -> bool:
    """Send some of a run's sub-lots ahead, leave some behind, or give them to another machine."""
    part = cut_off(state, index, direction)
    if part == NO_RUN:
        return False
    if uniform(state.rng) < 0.5 and try_other_machine(state, part):
        return True
    return hop(state, part, direction) or hop(state, part, -direction)


@helper
def try_other_machine(state: State, index: int) -> bool:
    run = state.now.runs[index]
    step = state.shop.steps[run.step]
    if step.option_count == 1:
        return False
    option = step.first_option + below(state.rng, step.option_count - 1)
    option += option >= run.option
    if uniform(state.rng) < state.tuning.in_family:
        _send_family(state, index, state.shop.options[option].machine)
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
    runs = state.now.runs
    for side in range(2):
        for _ in range(_LARGEST_FAMILY):
            kin = neighbour(runs[index], 2 * side - 1)
            if not is_run(state, kin) or runs[kin].fixture != runs[index].fixture:
                break
            step = state.shop.steps[runs[kin].step]
            for option in range(step.first_option, step.first_option + step.option_count):
                if state.shop.options[option].machine == machine:
                    change_machine(state, kin, option)
            if runs[kin].machine != machine:
                break


@helper
def try_join_fixture(state: State, index: int) -> bool:
    """Put a run next to the nearest one on its machine that has the same fixture."""
    runs, direction = state.now.runs, any_direction(state)
    passed = neighbour(runs[index], direction)
    if runs[passed].fixture == runs[index].fixture:
        return False
    for _ in range(24):
        other = neighbour(runs[passed], direction)
        if not (is_run(state, passed) and is_run(state, other)):
            break
        if runs[other].fixture == runs[index].fixture:
            _pass(state, index, passed if uniform(state.rng) < 0.7 else other, uniform(state.rng) < 0.7)
            return True
        passed = other
    return False


@helper
def try_cap(state: State, index: int) -> bool:
    """Wait a sub-lot's time longer or shorter, as long as is best for the run itself, or not at all."""
    run = state.now.runs[index]
    if not run.is_last or state.shop.lots[run.lot].early_until <= 0:
        return False
    if state.shop.makespan_rate and uniform(state.rng) < 0.3:
        return try_cap_all(state)
    chance, before = uniform(state.rng), run.cap
    if chance < 0.5:
        set_cap(state, index, NEVER)
    elif chance < 0.9:
        time = duration(run, run.first + below(state.rng, run.stop - run.first))
        set_cap(state, index, clock_end(state, run, run.free + any_direction(state) * time))
    else:
        set_cap(state, index, 0)
    return bool(run.cap != before)


@inline
def try_cap_all(state: State) -> bool:
    """Where several runs wait until the makespan, it can only move with all of them."""
    runs, totals = state.now.runs, state.now.totals[0]
    some = runs[any_run(state)]
    lot = state.shop.lots[some.lot]
    chance, cap = uniform(state.rng), 0
    if chance < 0.4:
        cap = lot.early_until
    elif chance < 0.8:
        cap = totals.makespan + any_direction(state) * duration(some, some.first)
    for position in range(totals.length):
        index = state.now.order[position]
        if runs[index].is_last and (runs[index].cap >= totals.makespan or runs[index].cap > cap):
            set_cap(state, index, cap)
    state.edit[0].effort += totals.length >> 2
    if uniform(state.rng) < 0.7 and state.edit[0].horizon == state.sizes.capacity:
        retime(state, math.inf)
        find_slack(state)
        raise_caps(state)
    return True


@helper
def try_to_help(state: State, index: int) -> bool:
    """A move aimed at what makes this run of a last step early or late."""
    runs, rng = state.now.runs, state.rng
    run = runs[index]
    if run.cap != NEVER and run.waits and uniform(rng) < 0.8:
        if uniform(rng) < 0.3:
            return try_cap(state, index)
        set_cap(state, index, NEVER)
        if uniform(rng) < 0.5 and is_run(state, run.next):
            return hop(state, run.next, EARLIER)
        return hop(state, index, LATER) or True
    if uniform(rng) < 0.04 and try_cap(state, index):
        return True
    length = trace(state, index)
    if uniform(rng) < state.tuning.pulling and pull(state, length):
        return True
    any_on_path = state.path[below(rng, length)]
    if uniform(rng) < 0.3 and try_other_machine(state, any_on_path):
        return True
    queued = pick_queued(state, length)
    if queued == NO_RUN or uniform(rng) < state.tuning.resplitting_on_path:
        return try_resplit(state, any_on_path)
    direction = any_direction(state)
    mover = queued if direction == EARLIER else runs[queued].previous
    if not is_run(state, mover):
        return False
    if uniform(rng) < state.tuning.cutting and state.shop.lots[runs[mover].lot].max_count > 1:
        return try_cut(state, mover, direction)
    return hop(state, mover, direction)


@helper
def try_any(state: State, index: int) -> bool:
    """A move that is not aimed. It lets setups fall, and makes room that aimed moves can use."""
    run, rng, tuning = state.now.runs[index], state.rng, state.tuning
    may_split = state.shop.lots[run.lot].max_count > 1
    if run.stop - run.first < run.count and uniform(rng) < tuning.regrouping:
        return try_fuse(state, index) if uniform(rng) < 0.7 else try_move_boundary(state, index)
    if may_split and uniform(rng) < tuning.resplitting:
        return try_resplit(state, index)
    if run.setup and uniform(rng) < tuning.joining and try_join_fixture(state, index):
        return True
    if uniform(rng) < 0.3 and try_other_machine(state, index):
        return True
    if may_split and uniform(rng) < 0.2 * tuning.cutting:
        return try_cut(state, index, any_direction(state))
    return hop(state, index, any_direction(state))
