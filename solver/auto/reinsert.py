"""The annealer's large move: take a few lots out, and fit each back in with a new split and new machines.

A trial times the lot's runs in the gaps that suit them, as if nothing else moved, and adds a price for each run
that it would push beyond its slack. That is cheap, so several splits are tried before one is put in.
"""

from __future__ import annotations

import math

from solver.auto.edits import enlist, link_by_position, remove, shift
from solver.auto.journal import note
from solver.auto.last_step import due_in_working_time
from solver.auto.runs import calendar_of, clock_end, derive, is_run, run_at, setup_for, soonest_end
from solver.auto.slack import find_slack
from solver.auto.splits import draw_split
from solver.auto.state import NO_RUN, State
from solver.auto.timing import retime, time_run
from solver.kernels.jit import Record, helper
from solver.kernels.rng import below, uniform
from solver.kernels.shop import NEVER

_MOST_LOTS = 6


@helper
def reinsert(state: State, index: int, limit: float) -> bool:
    """Start from this run's lot. False once the objective is beyond `limit`: undo then."""
    runs, removed = state.now.runs, state.path
    count = _choose_lots(state, index)
    for entry in range(count):
        first = runs[run_at(state, state.shop.lots[removed[entry]].first_step, 0)]
        removed[_MOST_LOTS + entry], removed[2 * _MOST_LOTS + entry] = first.count, first.odd_first
        _take_out(state, state.shop.lots[removed[entry]], first.count)
    for entry in range(count):
        retime(state, math.inf)
        if state.now.totals[0].objective > limit:
            return False
        find_slack(state)
        lot = state.shop.lots[removed[entry]]
        estimate = _best_trial(state, lot, removed[_MOST_LOTS + entry], removed[2 * _MOST_LOTS + entry])
        if state.now.totals[0].objective + estimate > limit:
            return False
        _put_in(state, lot)
    return True


@helper
def _choose_lots(state: State, index: int) -> int:
    """The run's lot and some that work next to it, in `state.path`."""
    runs, chosen = state.now.runs, state.path
    chosen[0], count = runs[index].lot, 1
    for _ in range(2 * _MOST_LOTS):
        if count == _MOST_LOTS or uniform(state.rng) > state.tuning.more_lots:
            break
        lot = state.shop.lots[chosen[below(state.rng, count)]]
        run = runs[run_at(state, lot.first_step + below(state.rng, lot.step_count), 0)]
        other = run.previous if uniform(state.rng) < 0.7 else run.next
        is_new = is_run(state, other)
        for entry in range(count):
            is_new &= chosen[entry] != runs[other].lot
        if is_new:
            place = count if uniform(state.rng) < state.tuning.in_turn else below(state.rng, count + 1)
            chosen[count] = chosen[place]
            chosen[place] = runs[other].lot
            count += 1
    return count


@helper
def _take_out(state: State, lot: Record, count: int) -> None:
    for step in range(lot.first_step + lot.step_count - 1, lot.first_step - 1, -1):
        sublot = 0
        while sublot < count:
            index = run_at(state, step, sublot)
            sublot = state.now.runs[index].stop
            remove(state, index)


@helper
def _best_trial(state: State, lot: Record, count: int, odd_first: int) -> float:
    """Leave the best of a few trials in the first unused runs, and give its own cost."""
    best, best_count, best_odd_first, best_seed = math.inf, count, odd_first, state.rng[0]
    trials = int(state.tuning.trials + uniform(state.rng)) if lot.max_count > lot.min_count else 2
    for trial in range(trials):
        new_count, new_odd_first = (count, odd_first) if trial < 2 else draw_split(state, lot, count)
        seed = state.rng[0]
        cost = _trial(state, lot, new_count, new_odd_first, best)
        if cost < best * (1 - 1e-9):
            best, best_count, best_odd_first, best_seed = cost, new_count, new_odd_first, seed
    seed, state.rng[0] = state.rng[0], best_seed
    _trial(state, lot, best_count, best_odd_first, math.inf)
    state.rng[0] = seed
    own = 0.0
    for place in range(lot.step_count):
        own += state.now.runs[state.now.order[state.now.totals[0].length + place]].penalty
    return own


@helper
def _trial(state: State, lot: Record, count: int, odd_first: int, enough: float) -> float:
    haste = (
        (lot.tardiness_rate * lot.quantity + state.shop.makespan_rate)
        * state.tuning.haste
        * state.tuning.haste_range ** uniform(state.rng)
    )
    cost = 0.0
    for place in range(lot.step_count):
        index = state.now.order[state.now.totals[0].length + place]
        note(state, index)
        run, step = state.now.runs[index], state.shop.steps[lot.first_step + place]
        run.step, run.first, run.stop, run.count, run.odd_first = lot.first_step + place, 0, count, count, odd_first
        best, best_option, best_previous, best_harm = math.inf, 0, 0, 0.0
        for option in range(step.first_option, step.first_option + step.option_count):
            run.option = option
            derive(state, index)
            score, previous, harm = _best_gap(state, lot, run, haste)
            if score < best:
                best, best_option, best_previous, best_harm = score, option, previous, harm
        if run.option != best_option:
            run.option = best_option
            derive(state, index)
        run.previous, run.cap = best_previous, NEVER
        if run.is_last and run.length and lot.early_until > 0:
            following = state.now.runs[best_previous].next
            if is_run(state, following) and state.run_slack[
                following
            ].rate > lot.earliness_rate * lot.quantity * uniform(state.rng):
                run.cap = clock_end(
                    state,
                    run,
                    state.run_slack[following].start - setup_for(state, state.now.runs[following], run.fixture),
                )
        time_run(state, run)
        cost += run.cost + best_harm + max(run.finish - state.now.totals[0].makespan, 0) * state.shop.makespan_rate
        state.edit[0].effort += 3 * step.option_count
        if cost > enough:
            break
    return cost


@helper
def _best_gap(state: State, lot: Record, run: Record, haste: float) -> tuple[float, int, float]:
    """Its score, the run before it, and the price of what it does to the run after it."""
    runs, machine = state.now.runs, state.shop.machines[run.machine]
    soonest = soonest_end(state, run)
    wanted = due_in_working_time(state, lot, calendar_of(state, run))[0] if run.is_last else 0
    previous = 1 + run.machine
    while state.run_slack[runs[previous].next].start < soonest - 2 * run.length:
        previous = runs[previous].next
    best, best_previous, best_harm, best_end = math.inf, previous, 0.0, 0
    while True:
        before, following = runs[previous], runs[previous].next
        setup = setup_for(state, run, before.mounted)
        end = max(soonest, before.free + setup + run.length)
        score = max(end - max(soonest, wanted), 0) * haste
        if score > best + run.usual_setup * machine.setup_rate:
            break
        harm = 0.0
        if is_run(state, following):
            slack, next_setup = state.run_slack[following], setup_for(state, state.now.runs[following], run.fixture)
            room = slack.start - next_setup
            harm = (next_setup - runs[following].setup) * machine.setup_rate + max(
                end - room, 0
            ) * slack.rate * state.tuning.harm
            score += max(wanted - max(room, end), 0) * min(lot.earliness_rate * lot.quantity, slack.rate)
        score += harm + setup * machine.setup_rate
        if score < best and (uniform(state.rng) > state.tuning.blinking or not is_run(state, following)):
            best, best_previous, best_harm, best_end = score, previous, harm, end
        if not is_run(state, following):
            break
        previous = following
    return best + clock_end(state, run, min(best_end, max(soonest, wanted))) * haste, best_previous, best_harm


@helper
def _put_in(state: State, lot: Record) -> None:
    """Enter the trial's runs in the list, each behind the run that it was timed behind."""
    runs, position = state.now.runs, state.position
    supplier = NO_RUN
    for _ in range(lot.step_count):
        previous = runs[state.now.order[state.now.totals[0].length]].previous
        behind = position[previous] if is_run(state, previous) else -1
        index = enlist(state, max(behind, position[supplier] if supplier != NO_RUN else -1) + 1)
        following = runs[previous].next
        while is_run(state, following) and runs[following].lot == runs[index].lot:
            following = runs[following].next
        if position[following] < position[index]:
            link_by_position(state, index, previous)
            shift(state, index, position[following], True)
        else:
            link_by_position(state, index, previous)
        supplier = index
