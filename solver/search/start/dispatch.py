"""First plans: the shop is simulated, and each machine picks its next run by a priority rule.

The rule is apparent tardiness cost with setups (ATCS), with weights that the caller varies. Like machines share
their queue, and a chosen run may go to one of them that has its fixture. A last step that must not be early becomes an
appointment at its due date, and its machine takes other runs only if they about fit before it.
"""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN
from solver.rules.causes import MATERIAL, PERSON
from solver.rules.deriving import derive
from solver.rules.holds import release
from solver.rules.lengths import FULL
from solver.rules.occupying import occupy
from solver.rules.placing import place
from solver.rules.setups import setup_time
from solver.rules.shop import NEVER, NONE
from solver.rules.stages import has_stage_cost, price_stage
from solver.rules.supply import units_of
from solver.rules.working_time import end_after
from solver.search.plan.edits import enlist, unlink
from solver.search.plan.genome import append
from solver.search.plan.journal import set_position, settle
from solver.search.plan.runs import clock_end, clock_start, last_step, shop_time
from solver.search.plan.state import NOW, State
from solver.search.plan.timing import retime
from solver.search.start.floor import Floor, Rule
from solver.search.start.strands import rate, split_lots

_RETRIES = 12
"""For each run, on average."""


@helper
def dispatch(state: State, floor: Floor, rule: Rule) -> None:
    """Complete a plan that has only its running sub-lots."""
    board, totals = state.board, state.totals[NOW]
    length = totals.length + split_lots(state, floor, rule)
    for machine in range(state.sizes.machines):
        floor.queues[machine].stop, floor.wakes[machine] = floor.queues[machine].first, NEVER
        _note_free(state, floor, machine)
    state.edit[0].effort += 12 * state.sizes.steps
    admitted, now, placed, in_process = 0, 0, totals.length + 0, 0
    retries, is_shared_shop = _RETRIES * length, not board.shop.people_suffice
    while placed < length:
        while admitted < state.sizes.lots and in_process < rule.in_process:
            in_process += _admit(state, floor, rule, floor.by_urgency[admitted])
            admitted += 1
        machine, wake = 0, NEVER
        for other in range(state.sizes.machines):
            wakes = max(floor.wakes[other], now) if is_shared_shop else floor.wakes[other]
            if wakes < wake or (wakes == wake and floor.queues[other].claim > floor.queues[machine].claim):
                machine, wake = other, wakes
        now, queue = max(now, wake), floor.queues[machine]
        entry, priority = _choose(state, floor, rule, machine, now)
        is_new, queue.claim = queue.claim == math.inf, priority if is_shared_shop else math.inf
        if entry == NONE or (is_new and is_shared_shop):
            continue
        count = _start(state, floor, rule, floor.tickets[entry], machine, now, placed, length, retries > 0)
        placed, retries = placed + count, retries - (count == 0)
        for each in range(count):
            strand = floor.starting[each] + 0
            run = board.sheet.runs[floor.strands[strand].run]
            if not run.is_last:
                _arrive(state, floor, rule, strand, run.step + 1)
            else:
                in_process -= _finish(state, floor, rule, run.lot)
    retime(state, math.inf)
    settle(state, True)


@helper
def _note_free(state: State, floor: Floor, machine: int) -> None:
    shop, runs = state.board.shop, state.board.sheet.runs
    opening = end_after(shop.calendars, shop.machines[machine].calendar, runs[runs[1 + machine].previous].free, 1) - 1
    floor.queues[machine].free = min(shop_time(state, opening), NEVER - 1)
    floor.queues[machine].claim = math.inf


@inline
def _finish(state: State, floor: Floor, rule: Rule, lot_index: int) -> bool:
    """One of the lot's strands is through. Whether all are."""
    shop, lot, own = state.board.shop, state.board.shop.lots[lot_index], floor.lots[lot_index]
    own.unfinished -= 1
    for taker in range(lot.first_taker, lot.first_taker + lot.taker_count * (own.unfinished == 0)):
        taking = floor.lots[shop.steps[shop.links[shop.takers[taker]].step].lot]
        for strand in range(taking.first_strand, taking.first_strand + taking.strands):
            if floor.strands[strand].held_at != NONE:
                _arrive(state, floor, rule, strand, floor.strands[strand].held_at)
    return bool(own.unfinished == 0)


@inline
def _admit(state: State, floor: Floor, rule: Rule, lot_index: int) -> bool:
    """Whether it has work left."""
    stages, own, step = state.board.sheet.stages, floor.lots[lot_index], state.board.shop.lots[lot_index].first_step + 0
    for strand in range(own.first_strand, own.first_strand + own.strands):
        while stages[step].waiting == stages[step].stop:
            step += 1
        _arrive(state, floor, rule, strand, step)
    return bool(own.strands)


@helper
def _arrive(state: State, floor: Floor, rule: Rule, strand_index: int, step_index: int) -> None:
    board, step, stage = state.board, state.board.shop.steps[step_index], state.board.sheet.stages[step_index]
    lot, strand, strands = board.shop.lots[step.lot], floor.strands[strand_index], floor.lots[step.lot].strands
    strand.held_at = NONE
    for link in range(step.first_link, step.first_link + step.link_count):
        if floor.lots[board.shop.links[link].lot].unfinished:
            strand.held_at = step_index
            return
    count = stage.stop - stage.waiting
    first, stop = count * strand.number // strands, count * (strand.number + 1) // strands
    strand.run = enlist(state, step_index, step.first_option, stage.waiting + first, stage.waiting + stop)
    run, strand.step = board.sheet.runs[strand.run], step_index
    available, wanted = _soonest_start(state, run), NONE
    if step.pinned_start != NONE:
        wanted = shop_time(state, step.pinned_start)
    elif run.is_last and lot.early_until > 0:
        ratio = state.guide.late_rates[step.lot] / lot.quantity / (lot.earliness_rate + 1e-300)
        advance = int(min(rule.advance * floor.mean_run * ratio, 2.0**55))
        wanted = shop_time(state, lot.early_until) - run.length - advance
        wanted += (run.stop - run.first) // 2 * board.sheet.slots[run.slot].time
        if advance > 0.1 * floor.mean_run:
            run.cap = clock_end(state, wanted + run.length)
    is_appointment = (wanted > available) & (run.cap == NEVER)
    available = min(max(available, wanted), NEVER - 1)
    worth, latest, lost_at = rate(state, floor, rule, strand, run)
    for each in range(step.first_option, step.first_option + step.option_count):
        option = board.shop.options[each]
        queue = floor.queues[option.machine]
        ticket = floor.tickets[queue.stop]
        ticket.strand, ticket.step, ticket.option = strand_index, step_index, each
        ticket.fixture, ticket.setup = step.fixture, option.setup_time
        ticket.is_appointment, ticket.length, ticket.available = is_appointment, run.length, available
        ticket.worth, ticket.latest = worth, latest
        ticket.lost_at, ticket.fee_worth = lost_at, floor.fee_worths[step.lot]
        queue.stop, queue.claim = queue.stop + 1, math.inf
        floor.wakes[option.machine] = min(floor.wakes[option.machine], max(queue.free, available))
    state.edit[0].effort += step.option_count


@inline
def _soonest_start(state: State, run: Record) -> int:
    """In shop time: from here on it need not pause for parts."""
    end, slots, step = 0, state.board.sheet.slots, state.board.shop.steps[run.step]
    for slot in range(run.slot, run.slot + run.stop - run.first):
        end = max(end, shop_time(state, slots[slot].arrival)) + slots[slot].time
    start = end - run.length
    if run.in_loads:
        start = shop_time(state, slots[run.slot + run.stop - run.first - 1].arrival) - run.length + slots[run.slot].time
    for link in range(step.first_link, step.first_link + step.link_count):
        supplying = last_step(state.board.shop.lots[state.board.shop.links[link].lot])
        if state.board.sheet.stages[supplying].stop:
            supplier = state.board.sheet.runs[slots[state.board.shop.steps[supplying].slot].run]
            start = max(start, shop_time(state, supplier.end + state.board.shop.links[link].lag) - run.length // 2)
    return int(start)


@inline
def _choose(state: State, floor: Floor, rule: Rule, machine_index: int, now: int) -> tuple[int, float]:
    """The ticket that the machine takes now, and its priority; or NONE, and it wakes when its favourite is there."""
    shop, runs, queue = state.board.shop, state.board.sheet.runs, floor.queues[machine_index]
    machine, mounted = shop.machines[machine_index], runs[runs[1 + machine_index].previous].mounted
    choice, start, room, stop = NONE, NEVER, NEVER, queue.first + 0
    for entry in range(queue.first, queue.stop):
        ticket = floor.tickets[entry]
        if floor.strands[ticket.strand].step == ticket.step:
            if ticket.is_appointment and ticket.available < start:
                choice, start, room = stop, ticket.available, ticket.available - ticket.setup
                room += int(rule.overrun * floor.mean_run) * (shop.steps[ticket.step].pinned_start == NONE)
            if stop != entry:
                floor.tickets[stop] = ticket
            stop += 1
    queue.stop, best, ready = stop, -math.inf, start
    patience, idling = 1 / (rule.look_ahead * floor.mean_run), rule.idling / floor.mean_run
    dislike = rule.setups / floor.mean_setup
    for entry in range(queue.first, stop):
        ticket = floor.tickets[entry]
        priority = ticket.worth - max(ticket.latest - now, 0.0) * patience - (now > ticket.lost_at) * ticket.fee_worth
        if priority > best and not ticket.is_appointment:
            setup = setup_time(shop.changeovers, machine, mounted, ticket.fixture, ticket.setup)
            begin = max(queue.free + setup, ticket.available)
            priority -= max(begin - now, 0) * idling + setup * dislike
            if priority > best and begin + ticket.length <= room:
                best, choice, start, ready = priority, entry, ticket.available, ticket.available - setup
    state.edit[0].effort += 1 + (stop - queue.first >> 3) + (state.sizes.machines >> 5)
    if ready > now:
        floor.wakes[machine_index] = start
        return NONE, math.inf
    return choice, min(best, 1e300) if best > -math.inf else 1e300


@inline
def _best_option(state: State, floor: Floor, rule: Rule, ticket: Record, chooser: int, now: int) -> int:
    """The run goes to the machine that suits it best, which need not be the one that chose it."""
    runs, shop, step = state.board.sheet.runs, state.board.shop, state.board.shop.steps[ticket.step]
    run, best, best_option = runs[floor.strands[ticket.strand].run], math.inf, step.first_option + 0
    largest = 0
    for sublot in range(run.first, run.stop * state.sizes.has_loads):
        largest = max(largest, state.board.sheet.sublots[shop.lots[run.lot].first_sublot + sublot].size)
    sticking = 0.01 + rule.sticking * min(max(ticket.latest - now, 0.0) / (4 * floor.mean_run) + 0.2, 1.0)
    available = clock_start(state, ticket.available)
    quantity = shop.lots[run.lot].quantity / floor.lots[run.lot].strands
    for each in range(step.first_option, step.first_option + step.option_count * (step.option_count > 1)):
        option = shop.options[each]
        last, machine = runs[runs[1 + option.machine].previous], shop.machines[option.machine]
        time = int(option.fixed_time * (run.stop - run.first) + option.unit_time * quantity)
        setup = setup_time(shop.changeovers, machine, last.mounted, run.fixture, option.setup_time)
        start = max(end_after(shop.calendars, option.setup_calendar, last.free, setup), available)
        end = end_after(shop.calendars, option.calendar, start, time)
        score = shop_time(state, end) + time + sticking * setup + (option.machine != chooser)
        score += 2.0**58 * (end > option.limit or largest * option.load_share > FULL)
        if score < best:
            best, best_option = score, each
    return int(best_option)


@inline
def _start(
    state: State,
    floor: Floor,
    rule: Rule,
    ticket: Record,
    chooser: int,
    now: int,
    number: int,
    length: int,
    may_put_off: bool,
) -> int:
    """Start the ticket's run, and those that share its load. Lists their strands in `floor.starting`, and counts them.

    A run that would only stand and wait for something shared is put off, and the choice is made again later.
    """
    board, index, count = state.board, floor.strands[ticket.strand].run + 0, 1
    run, floor.starting[0], floor.strands[ticket.strand].step = board.sheet.runs[index], ticket.strand, NONE
    _add(state, index, _best_option(state, floor, rule, ticket, chooser, now), number, length)
    place(board, index)
    if may_put_off and not run.is_plain and _put_off(state, floor, ticket, chooser, now, index):
        floor.strands[ticket.strand].step = ticket.step
        return 0
    if run.in_loads and board.shop.steps[run.step].pinned_start == NONE:
        count = _fill_load(state, floor, rule, index, number, length)
    for each in range(count):
        index = floor.strands[floor.starting[each]].run + 0
        run = board.sheet.runs[index]
        if count > 1:
            release(board, index)
            place(board, index)
        if run.has_holds:
            occupy(board, index)
        state.totals[NOW].cost += run.cost + (price_stage(board, run) if has_stage_cost(board, run) else 0.0)
        state.totals[NOW].breach, run.stale = state.totals[NOW].breach + run.breach, False
    _note_free(state, floor, run.machine)
    floor.wakes[run.machine] = floor.queues[run.machine].free
    return count


@helper
def _add(state: State, index: int, option: int, number: int, length: int) -> None:
    if state.board.sheet.runs[index].option != option:
        state.board.sheet.runs[index].option = option
        derive(state.board, index)
    append(state, index, number, length)


@helper
def _put_off(state: State, floor: Floor, ticket: Record, chooser: int, now: int, index: int) -> bool:
    """For want of a person, its machine rests until one is free. For want of a material, only the ticket waits."""
    board, run = state.board, state.board.sheet.runs[index]
    kind, begin = board.sheet.slots[run.slot].cause, shop_time(state, run.setup_start)
    if ticket.is_appointment or run.breach or floor.queues[run.machine].free > now:
        return False
    if kind == MATERIAL and shop_time(state, run.start) > ticket.available and begin > now:
        ticket.available = shop_time(state, run.start)
    elif kind == PERSON and begin > now:
        floor.wakes[chooser] = floor.queues[chooser].free = begin
    else:
        return False
    release(board, index)
    unlink(state, index)
    state.order[board.position[index]] = NO_RUN
    set_position(state, index, state.sizes.beyond)
    state.edit[0].effort += 3
    return True


@helper
def _fill_load(state: State, floor: Floor, rule: Rule, index: int, number: int, length: int) -> int:
    """Waiting runs with the leader's fixture join its last load, the most urgent first, if they come in time."""
    board, shop, leader = state.board, state.board.shop, state.board.sheet.runs[index]
    queue, filled, count = floor.queues[leader.machine], leader.filled + 0.0, 1
    until = shop_time(state, leader.load_start + int(rule.filling * (leader.free - leader.load_start)))
    while True:
        choice, best, best_option, best_share = NONE, -math.inf, NONE, 0.0
        for entry in range(queue.first, queue.stop):
            ticket = floor.tickets[entry]
            strand, priority = floor.strands[ticket.strand], ticket.worth - ticket.latest / floor.mean_run
            is_ready = strand.step == ticket.step and ticket.available <= until and not ticket.is_appointment
            if is_ready and ticket.fixture == leader.fixture and priority > best:
                run = board.sheet.runs[strand.run]
                share = units_of(board, run) * shop.options[ticket.option].load_share
                if filled + share <= FULL and shop.steps[ticket.step].pinned_start == NONE:
                    choice, best, best_option, best_share = ticket.strand + 0, priority, ticket.option + 0, share
        state.edit[0].effort += queue.stop - queue.first >> 3
        if choice == NONE:
            return count
        strand = floor.strands[choice]
        _add(state, strand.run, best_option, number + count, length)
        board.sheet.runs[strand.run].joins = board.sheet.runs[strand.run].in_loads
        strand.step, floor.starting[count], filled, count = NONE, choice, filled + best_share, count + 1
