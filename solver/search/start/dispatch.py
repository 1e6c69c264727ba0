"""First plans: the shop is simulated, and each machine picks its next run by a priority rule.

The rule is apparent tardiness cost with setups (ATCS), with weights that the caller varies. Like machines share
their queue, and a chosen run may go to one of them that has its fixture. A last step that must not be early becomes an
appointment at its due date, and its machine takes other runs only if they about fit before it.
"""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.rules.lengths import sublot_size
from solver.rules.placing import derive, occupy, place
from solver.rules.setups import setup_time
from solver.rules.shop import NEVER, NONE
from solver.rules.working_time import end_after
from solver.search.plan.edits import enlist
from solver.search.plan.genome import append
from solver.search.plan.journal import settle
from solver.search.plan.runs import clock_end, clock_start, last_step, shop_time
from solver.search.plan.splitting import adopt_split, nearest_count, write_portion
from solver.search.plan.state import NOW, State
from solver.search.plan.timing import retime
from solver.search.start.floor import Floor, Rule


@helper
def dispatch(state: State, floor: Floor, rule: Rule) -> None:
    """Complete a plan that has only its running sub-lots."""
    board, totals, length = state.board, state.totals[NOW], state.totals[NOW].length + 0
    for machine in range(state.sizes.machines):
        floor.queues[machine].stop, floor.wakes[machine] = floor.queues[machine].first, NEVER
        _note_free(state, floor, machine)
    for lot in range(state.sizes.lots):
        floor.waiting[lot].is_held = floor.waiting[lot].is_finished = False
    for step in range(state.sizes.steps):
        length += board.sheet.stages[step].waiting < board.sheet.stages[step].stop
    state.edit[0].effort += 12 * state.sizes.steps
    admitted, now, placed, in_process = 0, 0, totals.length + 0, 0
    while placed < length:
        while admitted < state.sizes.lots and in_process < rule.in_process:
            in_process += _admit(state, floor, rule, floor.by_urgency[admitted], now)
            admitted += 1
        machine, wake = 0, NEVER
        for other in range(state.sizes.machines):
            if floor.wakes[other] < wake:
                machine, wake = other, floor.wakes[other]
        now = max(now, wake)
        entry = _choose(state, floor, rule, machine, now)
        if entry == NONE:
            continue
        run = board.sheet.runs[_start(state, floor, rule, floor.tickets[entry], machine, now, placed, length)]
        placed += 1
        if not run.is_last:
            _arrive(state, floor, rule, run.step + 1)
        else:
            _finish(state, floor, rule, run)
            in_process -= 1
    retime(state, math.inf)
    settle(state, True)


@helper
def _note_free(state: State, floor: Floor, machine: int) -> None:
    shop, runs = state.board.shop, state.board.sheet.runs
    opening = end_after(shop.calendars, shop.machines[machine].calendar, runs[runs[1 + machine].previous].free, 1) - 1
    floor.queues[machine].free = min(shop_time(state, opening), NEVER - 1)


@inline
def _finish(state: State, floor: Floor, rule: Rule, run: Record) -> None:
    shop, lot = state.board.shop, state.board.shop.lots[run.lot]
    floor.waiting[run.lot].is_finished = True
    for taker in range(lot.first_taker, lot.first_taker + lot.taker_count):
        taking = floor.waiting[shop.steps[shop.links[shop.takers[taker]].step].lot]
        if taking.is_held:
            taking.is_held = False
            _arrive(state, floor, rule, taking.run)


@helper
def _due(state: State, floor: Floor, lot: int) -> int:
    """In shop time. A date that has passed stays negative."""
    due = int(floor.dues[lot])
    return shop_time(state, due) if due > 0 else due


@inline
def _is_supplied(state: State, floor: Floor, step_index: int) -> bool:
    step, is_supplied = state.board.shop.steps[step_index], True
    for link in range(step.first_link, step.first_link + step.link_count):
        is_supplied &= floor.waiting[state.board.shop.links[link].lot].is_finished
    return is_supplied


@inline
def _admit(state: State, floor: Floor, rule: Rule, lot_index: int, now: int) -> bool:
    """Whether it has work left."""
    shop, stages = state.board.shop, state.board.sheet.stages
    lot, waiting, flow, longest, first = shop.lots[lot_index], floor.waiting[lot_index], 0.0, 0.0, NONE
    waiting.claim = waiting.prices = 0.0
    for step in range(last_step(lot), lot.first_step - 1, -1):
        if stages[step].waiting < stages[step].stop:
            time, price = _unsplit_time(state, step), floor.pressures[step] ** rule.bottlenecks
            flow, longest, first = flow + time, max(longest, time), step
            waiting.claim += price * time
            waiting.prices += price
    waiting.remaining, waiting.is_finished = flow, first == NONE
    if first == NONE:
        return False
    portion = shop.portions[lot.first_portion]
    slack = _due(state, floor, lot_index) - max(now, shop_time(state, lot.release))
    if lot.portion_count == 1 and portion.count_count > 1 and slack < rule.split_below * flow:
        wanted, rate = rule.sublots, state.guide.weights[lot_index] * rule.split_worth + shop.makespan_rate
        if lot.move_price and lot.step_count > 1:
            wanted = min(wanted, math.sqrt(rate * (flow - longest) / (lot.move_price * (lot.step_count - 1))) + 0.5)
        count, largest = 0, NEVER
        for more in range(lot.min_count, nearest_count(state, portion, int(wanted)) + 1):
            if sublot_size(lot, portion.quantity, more, more - 1) < largest:
                count, largest = more, sublot_size(lot, portion.quantity, more, more - 1)
        count = nearest_count(state, portion, count)
        write_portion(state, lot, lot.first_portion, count, 0)
        adopt_split(state, lot_index, count)
    _arrive(state, floor, rule, first)
    return True


@helper
def _unsplit_time(state: State, step_index: int) -> float:
    shop, step = state.board.shop, state.board.shop.steps[step_index]
    option = shop.options[step.first_option]
    return float(option.fixed_time + option.unit_time * shop.lots[step.lot].quantity + step.transfer_time)


@helper
def _arrive(state: State, floor: Floor, rule: Rule, step_index: int) -> None:
    board, step, stage = state.board, state.board.shop.steps[step_index], state.board.sheet.stages[step_index]
    lot, waiting = board.shop.lots[step.lot], floor.waiting[step.lot]
    if not _is_supplied(state, floor, step_index):
        waiting.is_held, waiting.run = True, step_index
        return
    waiting.run, waiting.step = enlist(state, step_index, step.first_option, stage.waiting, stage.stop), step_index
    run = board.sheet.runs[waiting.run]
    available, wanted = _soonest_start(state, run), NONE
    if step.pinned_start != NONE:
        wanted = shop_time(state, step.pinned_start)
    elif run.is_last and lot.early_until > 0:
        advance = int(min(rule.advance * floor.mean_run * lot.tardiness_rate / (lot.earliness_rate + 1e-300), 2.0**55))
        wanted = shop_time(state, lot.early_until) - run.length - advance
        wanted += (run.stop - run.first) // 2 * board.sheet.slots[run.slot].time
        if advance > 0.1 * floor.mean_run:
            run.cap = clock_end(state, wanted + run.length)
    is_appointment = (wanted > available) & (run.cap == NEVER)
    available = min(max(available, wanted), NEVER - 1)
    own, price = _unsplit_time(state, step_index), floor.pressures[step_index] ** rule.bottlenecks
    time = rule.whole_route * waiting.claim + (1 - rule.whole_route) * run.length * price
    worth = math.log(floor.weights[step.lot] / (time / floor.mean_run + 0.01))
    waiting.prices -= price
    lead_time = rule.stretch * waiting.remaining + rule.queueing * waiting.prices * floor.mean_run
    latest = _due(state, floor, step.lot) - lead_time
    waiting.remaining, waiting.claim = max(waiting.remaining - own, 0.0), max(waiting.claim - price * own, 0.0)
    for each in range(step.first_option, step.first_option + step.option_count):
        option = board.shop.options[each]
        queue = floor.queues[option.machine]
        ticket = floor.tickets[queue.stop]
        ticket.lot, ticket.step, ticket.fixture, ticket.setup = step.lot, step_index, step.fixture, option.setup_time
        ticket.is_appointment, ticket.length, ticket.available = is_appointment, run.length, available
        ticket.worth, ticket.latest = worth, latest
        queue.stop += 1
        floor.wakes[option.machine] = min(floor.wakes[option.machine], max(queue.free, available))
    state.edit[0].effort += step.option_count


@inline
def _soonest_start(state: State, run: Record) -> int:
    """In shop time: from here on it need not pause for parts."""
    end, slots, step = 0, state.board.sheet.slots, state.board.shop.steps[run.step]
    for slot in range(run.slot, run.slot + run.stop - run.first):
        end = max(end, shop_time(state, slots[slot].arrival)) + slots[slot].time
    start = end - run.length
    for link in range(step.first_link, step.first_link + step.link_count):
        supplying = last_step(state.board.shop.lots[state.board.shop.links[link].lot])
        if state.board.sheet.stages[supplying].stop:
            supplier = state.board.sheet.runs[slots[state.board.shop.steps[supplying].slot].run]
            start = max(start, shop_time(state, supplier.end + state.board.shop.links[link].lag) - run.length // 2)
    return int(start)


@inline
def _choose(state: State, floor: Floor, rule: Rule, machine_index: int, now: int) -> int:
    """The ticket that the machine takes now; or NONE, and it wakes again when the one that it prefers is there."""
    shop, runs, queue = state.board.shop, state.board.sheet.runs, floor.queues[machine_index]
    machine, mounted = shop.machines[machine_index], runs[runs[1 + machine_index].previous].mounted
    choice, start, room, stop = NONE, NEVER, NEVER, queue.first + 0
    for entry in range(queue.first, queue.stop):
        ticket = floor.tickets[entry]
        if floor.waiting[ticket.lot].step == ticket.step:
            if ticket.is_appointment and ticket.available < start:
                choice, start, room = stop, ticket.available, ticket.available - ticket.setup
            if stop != entry:
                floor.tickets[stop] = ticket
            stop += 1
    queue.stop, best, ready = stop, -math.inf, start
    patience, idling = 1 / (rule.look_ahead * floor.mean_run), rule.idling / floor.mean_run
    dislike, room = rule.setups / floor.mean_setup, room + rule.overrun * floor.mean_run
    for entry in range(queue.first, stop):
        ticket = floor.tickets[entry]
        priority = ticket.worth - max(ticket.latest - now, 0.0) * patience
        if priority > best and not ticket.is_appointment:
            setup = setup_time(shop.changeovers, machine, mounted, ticket.fixture, ticket.setup)
            begin = max(queue.free + setup, ticket.available)
            priority -= max(begin - now, 0) * idling + setup * dislike
            if priority > best and begin + ticket.length <= room:
                best, choice, start, ready = priority, entry, ticket.available, ticket.available - setup
    state.edit[0].effort += 1 + (stop - queue.first >> 3) + (state.sizes.machines >> 5)
    if ready > now:
        floor.wakes[machine_index], choice = start, NONE
    return choice


@inline
def _start(
    state: State, floor: Floor, rule: Rule, ticket: Record, chooser: int, now: int, number: int, length: int
) -> int:
    """The run goes to the machine that suits it best, which need not be the one that chose it."""
    board, waiting, step = state.board, floor.waiting[ticket.lot], state.board.shop.steps[ticket.step]
    index, runs, shop = waiting.run + 0, board.sheet.runs, board.shop
    run, best, best_option = runs[index], math.inf, step.first_option + 0
    sticking = 0.01 + rule.sticking * min(max(ticket.latest - now, 0.0) / (4 * floor.mean_run) + 0.2, 1.0)
    available = clock_start(state, ticket.available)
    for each in range(step.first_option, step.first_option + step.option_count * (step.option_count > 1)):
        option = shop.options[each]
        last, machine = runs[runs[1 + option.machine].previous], shop.machines[option.machine]
        time = int(option.fixed_time * (run.stop - run.first) + option.unit_time * shop.lots[run.lot].quantity)
        setup = setup_time(shop.changeovers, machine, last.mounted, run.fixture, option.setup_time)
        start = max(end_after(shop.calendars, option.setup_calendar, last.free, setup), available)
        end = end_after(shop.calendars, option.calendar, start, time)
        score = shop_time(state, end) + time + sticking * setup + (option.machine != chooser)
        score += 2.0**58 * (end > option.limit)
        if score < best:
            best, best_option = score, each
    if run.option != best_option:
        run.option = best_option
        derive(board, index)
    append(state, index, number, length)
    place(board, index)
    if run.has_holds:
        occupy(board, index)
    state.totals[NOW].cost += run.cost
    state.totals[NOW].breach += run.breach
    waiting.step, run.stale = NONE, False
    _note_free(state, floor, run.machine)
    floor.wakes[run.machine] = floor.queues[run.machine].free
    return int(index)
