"""First plans: the shop is simulated, and each machine picks its next run by a priority rule.

The rule is apparent tardiness cost with setups (ATCS), with weights that the caller varies. Like machines share
their queue, and a chosen run may go to one of them that has its fixture. A last step that must not be early becomes an
appointment at its due date, and its machine takes other runs only if they about fit before it. Where people are short,
the machines that choose at one instant get them in the order of their choices' priorities.
"""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.rules.setups import setup_time
from solver.rules.shop import NEVER, NONE
from solver.search.plan.edits import enlist
from solver.search.plan.journal import settle
from solver.search.plan.runs import clock_end, last_step, shop_time
from solver.search.plan.state import NOW, State
from solver.search.plan.timing import retime
from solver.search.start.floor import Floor, Rule
from solver.search.start.starting import note_free, start_run
from solver.search.start.strands import rate, split_lots

_RETRIES = 12
"""So often a run may be put off, on average."""


@helper
def dispatch(state: State, floor: Floor, rule: Rule) -> None:
    """Complete a plan that has only its running sub-lots."""
    board, totals = state.board, state.totals[NOW]
    length = totals.length + split_lots(state, floor, rule)
    for machine in range(state.sizes.machines):
        floor.queues[machine].stop, floor.wakes[machine] = floor.queues[machine].first, NEVER
        note_free(state, floor, machine)
    state.edit[0].effort += 12 * state.sizes.steps
    admitted, now, placed, in_process = 0, 0, totals.length + 0, 0
    retries, lacks_people = _RETRIES * length, not board.shop.people_suffice
    while placed < length:
        while admitted < state.sizes.lots and in_process < rule.in_process:
            in_process += _admit(state, floor, rule, floor.by_urgency[admitted])
            admitted += 1
        machine, wake = 0, NEVER
        for other in range(state.sizes.machines):
            wakes = max(floor.wakes[other], now) if lacks_people else floor.wakes[other]
            if wakes < wake or (wakes == wake and floor.queues[other].claim > floor.queues[machine].claim):
                machine, wake = other, wakes
        now, queue = max(now, wake), floor.queues[machine]
        entry, priority = _choose(state, floor, rule, machine, now)
        is_new, queue.claim = queue.claim == math.inf, priority if lacks_people else math.inf
        if entry == NONE or (is_new and lacks_people):
            continue
        count = start_run(state, floor, rule, floor.tickets[entry], machine, now, placed, length, retries > 0)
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
