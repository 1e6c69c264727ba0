"""How the dispatcher starts the run that a machine has chosen."""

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
from solver.search.plan.edits import unlink
from solver.search.plan.genome import append
from solver.search.plan.journal import set_position
from solver.search.plan.runs import clock_start, shop_time
from solver.search.plan.state import NOW, State
from solver.search.start.floor import Floor, Rule

_REST = 0.04
"""In mean runs. Each time that a machine finds nobody again, it rests about twice as long, or all would ask each time
that anybody gets free. No time is lost by that: a run that starts takes whatever time people had left before."""


@helper
def note_free(state: State, floor: Floor, machine: int) -> None:
    shop, runs = state.board.shop, state.board.sheet.runs
    opening = end_after(shop.calendars, shop.machines[machine].calendar, runs[runs[1 + machine].previous].free, 1) - 1
    floor.queues[machine].free = min(shop_time(state, opening), NEVER - 1)
    floor.queues[machine].claim, floor.queues[machine].rests = math.inf, 0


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
def start_run(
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
        state.totals[NOW].violation, run.stale = state.totals[NOW].violation + run.violation, False
    note_free(state, floor, run.machine)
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
    kind, begin = board.sheet.causes[run.slot].kind, shop_time(state, run.setup_start)
    if ticket.is_appointment or run.violation or floor.queues[run.machine].free > now:
        return False
    if kind == MATERIAL and shop_time(state, run.start) > ticket.available and begin > now:
        ticket.available = shop_time(state, run.start)
    elif kind == PERSON and begin > now:
        queue = floor.queues[chooser]
        queue.rests += 1
        floor.wakes[chooser] = queue.free = begin + int(floor.mean_run * _REST * (2.0 ** min(queue.rests, 30) - 2))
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
