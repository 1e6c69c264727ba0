"""Enters a way that was found for a lot in the plan."""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.kernels.rng import uniform
from solver.rules.board import NO_RUN
from solver.rules.shop import NEVER
from solver.search.moves.loads import join_load
from solver.search.moves.nudges import pull, pull_parts
from solver.search.plan.edits import enlist, link_by_position, put_after, shift
from solver.search.plan.guide import BEAM
from solver.search.plan.runs import clock_end, clock_start, is_run, last_step, run_at, setup_for, shop_time
from solver.search.plan.state import State
from solver.search.plan.survey import FAR, bucket_of, handed_on_by, needed_by, take_work


@helper
def put_in(state: State, first: int, last: int) -> None:
    """Enter the way's runs, each behind the run that it was estimated behind."""
    board, guide, number = state.board, state.guide, 0
    for place in range(last - first + 1, 0, -1):
        guide.label_counts[place], number = number, guide.labels[place * BEAM + number].parent
    stage = board.sheet.stages[last]
    first_by, end_by, rate = needed_by(state, last, stage.waiting, stage.stop)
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
    board.latest[run.slot + run.stop - run.first - 1] = clock_start(state, room.last_start)
    board.latest[run.slot], run.mounted = clock_start(state, latest), run.fixture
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
    if gap.joins:
        closes = opens
    elif is_serial:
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
    run.setup, label.end = setup_for(state, run, before.mounted), last_start
    return handed_on_by(state, max(run.step - 1, 0), start), handed_on_by(state, max(run.step - 1, 0), last_start)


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
    if label.gap.joins and run.previous == label.gap.previous:
        join_load(state, index, run.previous)
    elif state.edit[0].is_lazy:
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
