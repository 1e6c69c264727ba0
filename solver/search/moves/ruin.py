"""Which steps the large move takes out."""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.causes import MATERIAL
from solver.search.moves.critical import trace
from solver.search.plan.edits import remove, set_joins
from solver.search.plan.guide import MOST_RUINED
from solver.search.plan.runs import is_run, last_step, run_at, setup_for, shop_time
from solver.search.plan.state import State
from solver.search.plan.survey import (
    run_near,
)


@inline
def choose_steps(state: State, index: int) -> int:
    """Pairs of a first and a last step, in `state.path`, in the order in which they go back."""
    runs, tuning, rng, count = state.board.sheet.runs, state.tunings[0], state.rng, 0
    if not state.edit[0].is_lazy:
        count = _include(state, index, 0, 1.0)
        for _ in range(12):
            if count == 0 or count == 6 or uniform(rng) > tuning.more_lots:
                break
            entry = below(rng, count)
            step = state.path[2 * entry] + below(rng, state.path[2 * entry + 1] - state.path[2 * entry] + 1)
            run = runs[run_at(state, step, state.board.sheet.stages[step].stop - 1)]
            count = _include(state, run.previous if uniform(rng) < 0.7 else run.next, count, 1.0)
        return count
    spread = 1.0 if uniform(rng) < tuning.whole else tuning.spread * uniform(rng) ** 2
    if state.edit[0].is_aimed:
        # The costly lot goes back first, and then what held it up.
        length, costly = trace(state, index), index
        index, other = state.path[below(rng, length)], state.path[below(rng, length)]
        if uniform(rng) < tuning.costly_too:
            count = _include(state, costly, count, 1.0)
        if uniform(rng) < 0.5:
            count = _include(state, other, count, tuning.spread)
        spread = max(spread, tuning.spread * uniform(rng))
    count = _include(state, index, count, spread)
    run, chance = runs[index], uniform(rng)
    if chance < tuning.campaigns:
        for side in range(2):
            other = run.next if side else run.previous
            while runs[other].fixture == run.fixture:
                count, other = _include(state, other, count, spread), runs[other].next if side else runs[other].previous
    while count and uniform(rng) < tuning.ejecting:
        # Make room where it may go: beside a run with its fixture, or on another machine at its time.
        step = state.board.shop.steps[run.step]
        mate = state.guide.mates[
            state.guide.first_mate[run.step]
            + below(rng, state.guide.mates_stop[run.step] - state.guide.first_mate[run.step])
        ]
        other = (
            run_at(state, mate, state.board.sheet.stages[mate].stop - 1) if state.board.sheet.stages[mate].stop else 0
        )
        if uniform(rng) < 0.5:
            machine = state.board.shop.options[step.first_option + below(rng, step.option_count)].machine
            other = runs[run_near(state, machine, shop_time(state, run.start))].next
        is_later = uniform(rng) < 0.5
        for _ in range(1 + below(rng, 2)):
            while is_run(state, other) and runs[other].fixture == run.fixture:
                other = runs[other].next if is_later else runs[other].previous
            count = _include(state, other, count, spread * tuning.ejected_spread)
            other = runs[other].next if is_later else runs[other].previous
    return count


@helper
def _include(state: State, index: int, count: int, spread: float) -> int:
    """Add the run's step, and each further one along its route with the chance `spread`."""
    run, chosen = state.board.sheet.runs[index], state.path
    if not is_run(state, index) or count == MOST_RUINED or not _is_open(state, run.step):
        return count
    lot, first, last = state.board.shop.lots[run.lot], run.step + 0, run.step + 0
    for entry in range(count):
        if state.board.shop.steps[chosen[2 * entry]].lot == run.lot:
            return count
    while first > lot.first_step and _is_open(state, first - 1) and uniform(state.rng) < spread:
        first -= 1
    while last < last_step(lot) and _is_open(state, last + 1) and uniform(state.rng) < spread:
        last += 1
    place = count if uniform(state.rng) < state.tunings[0].in_turn else below(state.rng, count + 1)
    chosen[2 * count], chosen[2 * count + 1] = chosen[2 * place], chosen[2 * place + 1]
    chosen[2 * place], chosen[2 * place + 1] = first, last
    return count + 1


@inline
def _is_open(state: State, step: int) -> bool:
    stage = state.board.sheet.stages[step]
    return bool((state.locks[step] == 0) & (stage.waiting < stage.stop))


@helper
def take_out(state: State, first: int, last: int) -> tuple[float, float]:
    """Gives about what that saves, and how much of a first step's negative share of the holding cost goes with it."""
    shop, sheet, cost, saved = state.board.shop, state.board.sheet, 0.0, 0.0
    for step in range(first, last + 1):
        sublot = sheet.stages[step].waiting + 0
        saved += sheet.stages[step].cost
        if shop.steps[step].take_count:
            slot = shop.steps[step].slot + sublot
            state.guide.supplied[step] = sheet.slots[slot].start * (sheet.causes[slot].kind == MATERIAL)
        while sublot < sheet.stages[step].stop:
            run = sheet.runs[run_at(state, step, sublot)]
            index, sublot, cost = run_at(state, step, sublot), run.stop + 0, cost + run.cost
            mounted, after = sheet.runs[run.previous].mounted, sheet.runs[run.next]
            setups = setup_for(state, run, mounted) - run.setup
            if is_run(state, run.next):
                setups += setup_for(state, after, run.fixture) - setup_for(state, after, mounted)
            setups *= not (run.rides or run.riders)
            if run.riders and not run.rides:
                saved -= run.cost
                set_joins(state, run.next, False)
            saved += setups * shop.machines[run.machine].setup_rate + run.violation * state.edit[0].violation_price
            remove(state, index)
    return saved + cost, max(-1.1 * cost, 0.0)
