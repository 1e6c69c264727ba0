"""The annealer's large move: take some steps of a few lots out, and fit each lot's back in the cheapest way."""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.board import NO_RUN
from solver.rules.shop import NEVER, NONE
from solver.search.moves.critical import trace
from solver.search.moves.nudges import pull, pull_parts
from solver.search.moves.routing import find_way
from solver.search.moves.splits import draw_split
from solver.search.plan.edits import enlist, link_by_position, put_after, remove, shift
from solver.search.plan.guide import BEAM, MOST_RUINED
from solver.search.plan.runs import clock_end, clock_start, is_run, last_step, run_at, setup_for, shop_time
from solver.search.plan.splitting import adopt_split, count_of, may_resplit
from solver.search.plan.state import NOW, State
from solver.search.plan.survey import (
    FAR,
    bucket_of,
    delayed,
    find_latest,
    needed_by,
    note_earliest,
    run_near,
    take_work,
)
from solver.search.plan.timing import retime


@helper
def reroute(state: State, index: int, limit: float) -> bool:
    """Start from this run. False once the objective looks like going beyond `limit`: undo then."""
    totals, chosen, edit, credits = state.totals[NOW], state.path, state.edit[0], state.guide.credits
    count, needed, credit, estimate = _choose(state, index), 0, 0.0, totals.objective
    for entry in range(count):
        needed += chosen[2 * entry + 1] - chosen[2 * entry] + 1
    if count == 0 or needed > totals.spare:
        return False
    # Where no lot stands to gain from the room that is made, the core need only time the outcome.
    is_quick, run = edit.is_lazy and not edit.is_aimed, state.board.sheet.runs[index]
    estimate += is_quick * edit.temperature * state.tunings[0].toll
    if is_quick and uniform(state.rng) < state.tunings[0].banning:
        edit.banned_step, edit.banned_gap = run.step, run.previous
    for entry in range(count):
        saved, credits[entry] = _take_out(state, chosen[2 * entry], chosen[2 * entry + 1])
        estimate, credit = estimate - saved, credit + credits[entry]
    for entry in range(count):
        if not is_quick:
            retime(state, limit + credit if edit.is_lazy else math.inf)
            estimate = totals.objective
            if estimate > limit + credit:
                return False
        if not edit.is_lazy:
            note_earliest(state)
            find_latest(state, False)
        credit -= credits[entry]
        estimate += fit_in(state, chosen[2 * entry], chosen[2 * entry + 1], limit + credit - estimate)
        if estimate == math.inf:
            break
    edit.banned_step = NONE
    return bool(estimate < math.inf)


@helper
def fit_in(state: State, first: int, last: int, enough: float) -> float:
    """Give these steps of one lot a run each, and say about what that costs; infinity if more than `enough`."""
    shop, tuning = state.board.shop, state.tunings[0]
    lot_index = shop.steps[first].lot
    lot = shop.lots[lot_index]
    is_whole = first == lot.first_step and last == last_step(lot) and lot.portion_count == 1
    trials = 1
    if is_whole and lot.max_count > lot.min_count and may_resplit(state, lot):
        is_quick = state.edit[0].is_lazy and not state.edit[0].must_fit and not state.edit[0].is_aimed
        trials += int((tuning.lazy_trials if is_quick else tuning.trials) + uniform(state.rng))
    best, best_seed, best_trial, moves = (
        enough,
        state.rng[0],
        -1,
        (last - first + 1 - (last == last_step(lot))) * lot.move_price,
    )
    # A trial is repeated from its seed, which is cheaper than keeping each one's labels and sub-lots.
    for trial in range(trials + 1):
        if trial == trials:
            if best_trial < 0 or best_trial == trials - 1:
                break
            state.rng[0], seed, best = best_seed, state.rng[0], enough
            _restore_split(state, lot_index)
        else:
            seed = state.rng[0]
        if trial and (trial < trials or best_trial):
            _restore_split(state, lot_index)
            adopt_split(state, lot_index, draw_split(state, lot, 0))
        price = count_of(state, lot) * moves
        cost = find_way(state, first, last, best - price) + price
        if trial == trials:
            state.rng[0] = seed
            best, best_trial = cost, -1 if cost == math.inf else best_trial
        elif cost < best:
            best, best_seed, best_trial = cost, seed, trial
    if best_trial < 0:
        return math.inf
    _put_in(state, first, last)
    return best


@helper
def _restore_split(state: State, lot_index: int) -> None:
    lot = state.board.shop.lots[lot_index]
    count = state.kept.stages[lot.first_step].stop
    for sublot in range(count):
        state.new_sublots[sublot] = state.kept.sublots[lot.first_sublot + sublot]
    adopt_split(state, lot_index, count)


@inline
def _choose(state: State, index: int) -> int:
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
def _take_out(state: State, first: int, last: int) -> tuple[float, float]:
    """Gives about what that saves, and how much of a first step's negative share of the holding cost goes with it."""
    shop, sheet, cost, saved = state.board.shop, state.board.sheet, 0.0, 0.0
    for step in range(first, last + 1):
        sublot = sheet.stages[step].waiting + 0
        saved += sheet.stages[step].has_moved * shop.change_cost
        while sublot < sheet.stages[step].stop:
            run = sheet.runs[run_at(state, step, sublot)]
            index, sublot, cost = run_at(state, step, sublot), run.stop + 0, cost + run.cost
            mounted, after = sheet.runs[run.previous].mounted, sheet.runs[run.next]
            setups = setup_for(state, run, mounted) - run.setup
            if is_run(state, run.next):
                setups += setup_for(state, after, run.fixture) - setup_for(state, after, mounted)
            saved += setups * shop.machines[run.machine].setup_rate + run.breach * state.edit[0].breach_price
            remove(state, index)
    return saved + cost, max(-1.1 * cost, 0.0)


@inline
def _put_in(state: State, first: int, last: int) -> None:
    """Enter the way's runs, each behind the run that it was estimated behind."""
    board, guide, number = state.board, state.guide, 0
    for place in range(last - first + 1, 0, -1):
        guide.label_counts[place], number = number, guide.labels[place * BEAM + number].parent
    stage = board.sheet.stages[last]
    first_by, end_by, rate = needed_by(state, last, stage.waiting, stage.stop, False)
    for step in range(last, first - 1, -1):
        label = guide.labels[(step - first + 1) * BEAM + guide.label_counts[step - first + 1]]
        index = enlist(state, step, label.gap.option, board.sheet.stages[step].waiting, board.sheet.stages[step].stop)
        first_by, end_by = _choose_time(state, index, label, first_by, end_by, rate, step == last)
    for step in range(first, last + 1):
        label = guide.labels[(step - first + 1) * BEAM + guide.label_counts[step - first + 1]]
        _enter(state, run_at(state, step, board.sheet.stages[step].waiting), label, step == first, step == last)


@inline
def _choose_time(
    state: State, index: int, label: Record, first_by: int, end_by: int, rate: float, is_last: bool
) -> tuple[int, int]:
    """As near to the machine's present gap as its room allows. Gives when the step before must end its parts."""
    board, run, room, gap = state.board, state.board.sheet.runs[index], state.guide.rooms[index], label.gap
    step, lot, before = board.shop.steps[run.step], board.shop.lots[run.lot], board.sheet.runs[gap.previous]
    is_serial = not board.shop.machines[run.machine].unlimited
    length = gap.length if is_serial else gap.last_time
    end = min(end_by, gap.closes, shop_time(state, state.edit[0].zone_end))
    latest = min(
        take_work(state, run.calendar, True, end, length),
        take_work(state, run.calendar, step.may_pause, first_by, gap.first_time),
    )
    latest = max(latest, label.start)
    room.first_end, room.end, room.start, room.rate = label.start + gap.first_time, label.end, latest, rate
    room.last_start, room.is_tight = latest + length - gap.last_time, False
    if not state.edit[0].is_lazy:
        following = state.guide.rooms[before.next]
        if (
            run.is_last
            and is_serial
            and gap.closes < FAR // 2
            and following.rate > lot.earliness_rate * lot.quantity * uniform(state.rng)
        ):
            run.cap = clock_end(state, gap.closes)
        return FAR, FAR
    opens, closes = label.start, latest
    if is_serial:
        opens = shop_time(state, before.free) + setup_for(state, run, before.mounted)
        if is_run(state, before.next):
            after = board.sheet.runs[before.next]
            closes = shop_time(state, after.start) - setup_for(state, after, run.fixture) - length
    start = opens + int((min(closes, opens + 4 * int(state.guide.mean_run)) - opens) * uniform(state.rng))
    if run.is_last and lot.early_until:
        start = max(
            start * (lot.holding_rate == 0), min(opens, closes), shop_time(state, lot.early_until) - gap.first_time + 1
        )
    elif lot.holding_rate and not run.is_last:
        start = max(opens, closes)
        if is_last:
            start = min(
                start, shop_time(state, board.sheet.runs[run_at(state, run.step + 1, run.first)].start) - gap.first_time
            )
    if step.old_machines and board.shop.change_cost:
        start = shop_time(state, step.old_start)
    start = min(max(start, label.start), latest)
    last_start = max(start + length, label.end) - gap.last_time
    run.floor, run.cap, run.start = clock_start(state, start), 0, clock_start(state, start)
    run.end = run.free = clock_end(state, last_start + gap.last_time)
    run.mounted, run.setup, label.end = run.fixture, setup_for(state, run, before.mounted), last_start
    transfer_time = board.shop.steps[max(run.step - 1, 0)].transfer_time
    return delayed(state, start, -transfer_time), delayed(state, last_start, -transfer_time)


@inline
def _enter(state: State, index: int, label: Record, is_first: bool, is_last: bool) -> None:
    board, runs, position = state.board, state.board.sheet.runs, state.board.position
    run, previous, shop = runs[index], label.gap.previous + 0, board.shop
    step, is_serial = shop.steps[run.step], not shop.machines[run.machine].unlimited
    following = runs[previous].next
    while is_run(state, following) and runs[following].lot == run.lot and runs[following].step < run.step:
        previous, following = following, runs[following].next
    behind = max(position[previous] if is_run(state, previous) and is_serial else -1, _last_bringer(state, run))
    ahead = min(position[following] if is_serial else state.sizes.beyond, _first_taker(state, run))
    wanted = state.guide.place_at_time[bucket_of(state, shop_time(state, run.floor))] if state.edit[0].is_lazy else 0
    first_after = state.order[ahead] if ahead <= behind else NO_RUN
    put_after(state, index, max(behind, min(wanted, ahead - 1)))
    link_by_position(state, index, previous)
    if first_after != NO_RUN:
        shift(state, index, position[first_after] - 1, True)
        # The machines' orders may leave it no way round those that take its parts.
        shift(state, index, min(_first_taker(state, run) - 1, position[index]), False)
    if state.edit[0].is_lazy:
        if is_serial and run.length:
            setup = setup_for(state, run, runs[run.previous].mounted)
            free = take_work(state, shop.options[run.option].setup_calendar, True, shop_time(state, run.floor), setup)
            pull(state, run.previous, NEVER, clock_start(state, free))
        if is_first or step.link_count:
            pull_parts(state, run, run.floor, clock_start(state, label.end))


@inline
def _last_bringer(state: State, run: Record) -> int:
    """The position of the last run that brings its parts or supplies, or -1."""
    board, step, last = state.board, state.board.shop.steps[run.step], -1
    for slot in range(run.slot - run.stride, run.slot - run.stride + run.stop - run.first):
        place = board.position[board.sheet.slots[slot].run]
        last = max(last, place) if place < state.sizes.room else last
    for link in range(step.first_link, step.first_link + step.link_count):
        supplying = last_step(board.shop.lots[board.shop.links[link].lot])
        for sublot in range(board.sheet.stages[supplying].stop):
            place = board.position[run_at(state, supplying, sublot)]
            last = max(last, place) if place < state.sizes.room else last
    return last


@helper
def _first_taker(state: State, run: Record) -> int:
    """The position of the first run that takes its parts on."""
    board, lot, first = state.board, state.board.shop.lots[run.lot], state.sizes.beyond
    for slot in range(run.slot + run.stride, run.slot + run.stride + run.stop - run.first):
        first = min(first, board.position[board.sheet.slots[slot].run])
    for taker in range(lot.first_taker, lot.first_taker + lot.taker_count * run.is_last):
        taking = board.shop.links[board.shop.takers[taker]].step
        for sublot in range(board.sheet.stages[taking].waiting, board.sheet.stages[taking].stop):
            first = min(first, board.position[run_at(state, taking, sublot)])
    return first
