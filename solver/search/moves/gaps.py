"""The places that are worth trying for a run: beside others with its fixture, and on any machine about a time."""

from __future__ import annotations

from solver.kernels.jit import Record, helper
from solver.kernels.rng import below, uniform
from solver.model.problem import HOUR
from solver.rules.lengths import FULL, run_time, time_in_loads
from solver.rules.setups import setup_time
from solver.search.plan.guide import MOST_GAPS
from solver.search.plan.runs import is_run, run_at, shop_time
from solver.search.plan.state import State
from solver.search.plan.survey import FAR, add_work, run_near, take_work


@helper
def measure(state: State, step_index: int, option_index: int, gap: Record) -> None:
    """Enter the lengths of the step's run on this option."""
    board, option = state.board, state.board.shop.options[option_index]
    stage, first = board.sheet.stages[step_index], board.shop.lots[board.shop.steps[step_index].lot].first_sublot
    size, time, length = 0, 0, 0
    for sublot in range(first + stage.waiting, first + stage.stop):
        if board.sheet.sublots[sublot].size != size:
            size = board.sheet.sublots[sublot].size
            time = run_time(option, size)
        if sublot == first + stage.waiting:
            gap.first_time = time
        length += time
    if option.load_share:
        length = time_in_loads(option, board.sheet.sublots, first + stage.waiting, first + stage.stop)
    gap.option, gap.last_time, gap.length = option_index, time, length


@helper
def list_gaps(state: State, step_index: int, ready: int, origin: int, other_origin: int) -> int:
    """Fill the guide's gaps for a run whose parts come at `ready` at best. Gives their number."""
    board, guide, tuning = state.board, state.guide, state.tunings[0]
    step, count = board.shop.steps[step_index], 0
    mates = guide.mates_stop[step_index] - guide.first_mate[step_index]
    tries, offset = min(mates, int(tuning.mates)), below(state.rng, mates)
    guide.gaps[MOST_GAPS - 1].option = -1
    for each in range(tries if mates > 1 else 0):
        mate = guide.mates[
            guide.first_mate[step_index] + (offset + each if offset + each < mates else offset + each - mates)
        ]
        index = (
            run_at(state, mate, board.sheet.stages[mate].first)
            if board.sheet.stages[mate].first < board.sheet.stages[mate].stop
            else 0
        )
        if is_run(state, index) and guide.rooms[board.sheet.runs[index].next].start > ready:
            while state.sizes.has_loads and board.sheet.runs[board.sheet.runs[index].next].rides:
                index = board.sheet.runs[index].next
            run = board.sheet.runs[index]
            for option in range(step.first_option, step.first_option + step.option_count):
                if board.shop.options[option].machine == run.machine:
                    count = _add(state, step_index, option, index, ready, count)
                    if board.sheet.runs[run.previous].fixture != run.fixture:
                        count = _add(state, step_index, option, run.previous, ready, count)
    offset, reach = (
        below(state.rng, step.option_count),
        int(tuning.scanning if state.edit[0].is_lazy else tuning.eager_scanning),
    )
    for each in range(min(step.option_count, int(tuning.machines))):
        option = step.first_option + (offset + each) % step.option_count
        count = min(count, MOST_GAPS - 4 - reach)
        count = _scan(state, step_index, option, ready, origin, reach, count)
        if other_origin > origin + guide.mean_run and (each == 0 or step.option_count < 3):
            count = _scan(state, step_index, option, ready, other_origin, reach, count)
    state.edit[0].effort += 2 + (count + tries >> 1)
    return count


@helper
def _scan(state: State, step: int, option: int, ready: int, origin: int, reach: int, count: int) -> int:
    runs, rooms, machine = state.board.sheet.runs, state.guide.rooms, state.board.shop.options[option].machine
    index = run_near(state, machine, origin)
    if state.board.shop.machines[machine].unlimited:
        return _add(state, step, option, index, ready, count)
    while rooms[runs[index].next].start <= ready:
        index = runs[index].next
    for _ in range(reach):
        while state.sizes.has_loads and runs[runs[index].next].rides:
            index = runs[index].next
        count = _add(state, step, option, index, ready, count)
        index = runs[index].next
        if not is_run(state, index):
            return count
    # So that there is always a way: the end of the machine's work.
    return (
        count
        if state.edit[0].is_lazy and not state.edit[0].must_fit
        else _add(state, step, option, runs[1 + machine].previous, ready, count)
    )


@helper
def _add(state: State, step_index: int, option_index: int, previous: int, ready: int, count: int) -> int:
    board, guide, edit = state.board, state.guide, state.edit[0]
    shop, step, option = board.shop, board.shop.steps[step_index], board.shop.options[option_index]
    machine, before = shop.machines[option.machine], board.sheet.runs[previous]
    after, gap, lengths = (
        board.sheet.runs[before.next],
        guide.gaps[min(count, MOST_GAPS - 2)],
        guide.gaps[MOST_GAPS - 1],
    )
    is_followed = is_run(state, before.next)
    if is_followed and (after.is_running or uniform(state.rng) < state.tunings[0].blinking) and not machine.unlimited:
        return count
    if (step_index == edit.banned_step and previous == edit.banned_gap) or (option.load_share > 0 and after.rides):
        return count
    if lengths.option != option_index:
        measure(state, step_index, option_index, lengths)
    gap.option, gap.previous, gap.joins = option_index, previous, False
    gap.first_time, gap.last_time, gap.length = lengths.first_time, lengths.last_time, lengths.length
    gap.opens, gap.closes, gap.rate = 0, FAR, 0.0
    gap.cost = gap.length * machine.run_rate + shop.change_cost * (step.old_machines > 0 and not option.is_old)
    if gap.length and not machine.unlimited:
        setup = setup_time(shop.changeovers, machine, before.mounted, step.fixture, option.setup_time)
        gap.opens = guide.rooms[previous].end
        if edit.is_lazy:
            free = shop_time(state, before.free)
            gap.opens = min(max(gap.opens, free - int(state.tunings[0].longest_pull * guide.mean_run)), free)
        gap.opens = max(gap.opens, ready * shop.setup_needs_parts)
        gap.opens, change = add_work(state, option.setup_calendar, True, gap.opens, setup), setup
        if is_followed:
            theirs = shop.options[after.option]
            setup = setup_time(shop.changeovers, machine, step.fixture, after.fixture, theirs.setup_time)
            change += setup - setup_time(shop.changeovers, machine, before.mounted, after.fixture, theirs.setup_time)
            room = guide.rooms[before.next]
            latest = min(room.start, shop_time(state, after.start)) if room.is_tight and edit.is_lazy else room.start
            gap.closes = take_work(state, theirs.setup_calendar, True, latest, setup)
            gap.rate = room.rate * (state.tunings[0].lazy_harm if edit.is_lazy else state.tunings[0].harm)
        gap.cost += change * machine.setup_rate
        if edit.is_lazy:
            gap.cost += edit.temperature * state.tunings[0].noise * uniform(state.rng)
    if option.limit < guide.longest_limit:
        limit = shop_time(state, option.limit)
        if limit < gap.closes:
            gap.closes, gap.rate = limit, edit.violation_price
    count = min(count + 1, MOST_GAPS - 1)
    return _add_load(state, step_index, gap, count) if option.load_share else count


@helper
def _add_load(state: State, step_index: int, gap: Record, count: int) -> int:
    """The gap is on a machine that works in loads. Where there is room, the load before it is one more."""
    board, step, stage = state.board, state.board.shop.steps[step_index], state.board.sheet.stages[step_index]
    before, first, share, largest = board.sheet.runs[gap.previous], board.shop.lots[step.lot].first_sublot, 0.0, 0.0
    for sublot in range(first + stage.waiting, first + stage.stop):
        own = board.sheet.sublots[sublot].size * board.shop.options[gap.option].load_share
        share, largest = share + own, max(largest, own)
    gap.cost += (largest > FULL and gap.length > 0) * largest * HOUR * state.edit[0].violation_price
    has_room = before.in_loads and before.fixture == step.fixture and before.filled + share <= FULL
    if not has_room or before.is_running or before.stale or gap.length == 0 or count >= MOST_GAPS - 1:
        return count
    load, room = state.guide.gaps[count], state.guide.rooms[gap.previous]
    state.guide.gaps[count] = gap
    load.joins, load.opens, load.cost = True, shop_time(state, before.load_start), 0.0
    load.closes = min(max(room.last_start - load.opens, 0) + shop_time(state, before.free), FAR)
    load.rate = room.rate * (state.tunings[0].lazy_harm if state.edit[0].is_lazy else state.tunings[0].harm)
    return count + 1
