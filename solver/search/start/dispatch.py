"""First plans: the shop is simulated, and each machine picks its next run by a priority rule.

The rule is apparent tardiness cost with setups (ATCS), with weights that the caller varies. A last step that would
be early becomes an appointment at its due date, and its machine takes other runs only if they about fit before it.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Record, Records, helper, inline
from solver.model.plan import Ints
from solver.rules.board import records
from solver.rules.due import due_in_working_time
from solver.rules.lengths import sublot_size
from solver.rules.placing import derive, occupy, place
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.working_time import start_instant, work_before
from solver.search.plan.edits import enlist
from solver.search.plan.genome import append
from solver.search.plan.guide import Guide, supply_depths
from solver.search.plan.journal import settle
from solver.search.plan.runs import last_step, own_end, own_time, setup_for
from solver.search.plan.splitting import adopt_split, nearest_count, write_portion
from solver.search.plan.state import NOW, State
from solver.search.plan.timing import retime

_WAITING = np.dtype(
    [
        ("run", "i8"),  # a lot's next run
        ("behind", "i8"),  # the next lot in the same queue, or -1
        ("available", "i8"),  # from this working time on, the run need not pause for parts
        ("is_appointment", "?"),
        ("is_held", "?"),  # it waits for its suppliers to finish, at the step in `run`
        ("is_finished", "?"),
        ("remaining", "f8"),  # the lot's run time from here on, unsplit
        ("claim", "f8"),  # the same with each step's time weighed by its price
        ("prices", "f8"),  # of the steps from here on
        ("worth", "f8"),  # the part of its priority that stays while it waits
        ("latest", "f8"),  # the instant from which it is urgent
    ],
    align=True,
)
_QUEUE = np.dtype([("first", "i8"), ("load", "i8"), ("choice", "i8"), ("start", "i8")])


class Rule(NamedTuple):
    """Times are in units of the mean run."""

    look_ahead: float
    """Slack of this length weighs as much as a factor of e in cost per run time."""
    stretch: float
    """A lot is expected to need this many times its remaining run time."""
    idling: float
    """The weight of a machine's idle time."""
    setups: float
    whole_route: float
    """From 0 to 1: a lot's cost is set against its next run, or against all that remain."""
    split_below: float
    """Lots are split if they have less than this many times their run time until they are due."""
    sublots: float
    """Into about so many sub-lots."""
    in_process: float
    """The most lots in the shop at once."""
    bottlenecks: float
    """A step's price is its pressure to this power."""
    queueing: float
    """A lot is expected to wait this long before each later step, times that step's price."""
    overrun: float
    """A run may hold up an appointment by this long."""


class Floor(NamedTuple):
    waiting: Records
    queues: Records
    by_urgency: Ints
    """Suppliers stand before their takers."""
    weights: Records
    """Each lot's cost of delay, as a share of the mean."""
    dues: Records
    pressures: Records
    """By step: the load of its machines, as a share of the busiest machine's."""
    mean_run: float
    mean_setup: float


def new_floor(shop: Shop, guide: Guide) -> Floor:
    lots, steps = shop.lots, shop.steps
    own = shop.options[steps.first_option]
    times = own.fixed_time + own.unit_time * lots.quantity[steps.lot]
    waiting = records(len(lots), _WAITING)
    flow = np.add.reduceat(times, lots.first_step)
    load = np.bincount(own.machine, times).max()
    weights = guide.weights + shop.makespan_rate / len(lots)
    weights = weights / (weights.mean() or 1) + 1e-3
    dues = np.where(guide.dues < NEVER, guide.dues, lots.release + 2 * load + flow).astype(np.float64)
    if shop.makespan_rate:
        dues = np.minimum(dues, lots.release + max(load, flow.max()))
    urgency, takers = np.maximum(dues - flow, lots.release), steps.lot[shop.links.step]
    depths = supply_depths(shop)
    for _ in range(depths.max()):
        np.minimum.at(urgency, shop.links.lot, urgency[takers])
    setups = np.concatenate((shop.options.setup_time, shop.changeovers.time[shop.changeovers.pair >= 0]))
    return Floor(
        waiting,
        records(len(shop.machines), _QUEUE),
        np.lexsort((depths, urgency)),
        weights,
        dues,
        _pressures(shop),
        float(times.mean()) or 1.0,
        float(setups.mean()) or 1.0,
    )


def _pressures(shop: Shop) -> Records:
    """A step's work is taken to be shared evenly among its machines."""
    steps, options = shop.steps, shop.options[: shop.steps.option_count.sum()]
    step = np.repeat(np.arange(len(steps)), steps.option_count)
    share = 1 / steps.option_count[step]
    times = options.fixed_time + options.unit_time * shop.lots.quantity[steps.lot[step]]
    loads = np.bincount(options.machine, times * share)
    return np.bincount(step, share * loads[options.machine] / (loads.max() or 1))


@helper
def dispatch(state: State, floor: Floor, rule: Rule) -> None:
    """Complete a plan that has only its running sub-lots."""
    board, totals, length = state.board, state.totals[NOW], state.totals[NOW].length + 0
    for machine in range(state.sizes.machines):
        floor.queues[machine].first, floor.queues[machine].load, floor.queues[machine].start = -1, 0, NEVER
    for lot in range(state.sizes.lots):
        floor.waiting[lot].is_held = floor.waiting[lot].is_finished = False
    for step in range(state.sizes.steps):
        length += board.sheet.stages[step].waiting < board.sheet.stages[step].stop
    state.edit[0].effort += 12 * state.sizes.steps
    admitted, now, placed, in_process = 0, 0, totals.length + 0, 0
    while placed < length:
        while admitted < state.sizes.lots and in_process < rule.in_process:
            in_process += _admit(state, floor, rule, floor.by_urgency[admitted], now, placed > state.sizes.front)
            admitted += 1
        machine = 0
        for other in range(state.sizes.machines):
            if placed == state.sizes.front:
                _choose(state, floor, rule, other, now)
            if floor.queues[other].start < floor.queues[machine].start:
                machine = other
        now = max(now, floor.queues[machine].start)
        run = board.sheet.runs[_start_choice(state, floor, machine, placed, length)]
        placed += 1
        if not run.is_last:
            _choose(state, floor, rule, _arrive(state, floor, rule, run.step + 1), now)
        else:
            floor.waiting[run.lot].is_finished, in_process = True, in_process - 1
            lot = board.shop.lots[run.lot]
            for taker in range(lot.first_taker, lot.first_taker + lot.taker_count):
                taking = board.shop.steps[board.shop.links[board.shop.takers[taker]].step].lot
                if floor.waiting[taking].is_held and _is_supplied(state, floor, floor.waiting[taking].run):
                    floor.waiting[taking].is_held = False
                    _choose(state, floor, rule, _arrive(state, floor, rule, floor.waiting[taking].run), now)
        _choose(state, floor, rule, machine, now)
    retime(state, math.inf)
    settle(state, True)


@inline
def _is_supplied(state: State, floor: Floor, step_index: int) -> bool:
    step, is_supplied = state.board.shop.steps[step_index], True
    for link in range(step.first_link, step.first_link + step.link_count):
        is_supplied &= floor.waiting[state.board.shop.links[link].lot].is_finished
    return is_supplied


@inline
def _admit(state: State, floor: Floor, rule: Rule, lot_index: int, now: int, may_choose: bool) -> bool:
    """Whether it has work left."""
    shop, stages = state.board.shop, state.board.sheet.stages
    lot, waiting, flow, first = shop.lots[lot_index], floor.waiting[lot_index], 0.0, NONE
    waiting.claim = waiting.prices = 0.0
    for step in range(last_step(lot), lot.first_step - 1, -1):
        if stages[step].waiting < stages[step].stop:
            flow, first, price = flow + _unsplit_time(state, step), step, floor.pressures[step] ** rule.bottlenecks
            waiting.claim += price * _unsplit_time(state, step)
            waiting.prices += price
    waiting.remaining, waiting.is_finished = flow, first == NONE
    if first == NONE:
        return False
    portion = shop.portions[lot.first_portion]
    is_free_to_split = lot.portion_count == 1 and portion.count_count > 1
    if is_free_to_split and floor.dues[lot_index] - max(now, lot.release) < rule.split_below * flow:
        count, largest = 0, NEVER
        for more in range(lot.min_count, nearest_count(state, portion, int(rule.sublots)) + 1):
            if sublot_size(lot, portion.quantity, more, more - 1) < largest:
                count, largest = more, sublot_size(lot, portion.quantity, more, more - 1)
        count = nearest_count(state, portion, count)
        write_portion(state, lot, lot.first_portion, count, 0)
        adopt_split(state, lot_index, count)
    machine = _arrive(state, floor, rule, first)
    if may_choose:
        _choose(state, floor, rule, machine, now)
    return True


@helper
def _unsplit_time(state: State, step_index: int) -> float:
    shop, step = state.board.shop, state.board.shop.steps[step_index]
    option = shop.options[step.first_option]
    return float(option.fixed_time + option.unit_time * shop.lots[step.lot].quantity + step.transfer_time)


@helper
def _arrive(state: State, floor: Floor, rule: Rule, step_index: int) -> int:
    """Queue the step's run at the machine that looks like ending it first, and give that machine."""
    board, step, stage = state.board, state.board.shop.steps[step_index], state.board.sheet.stages[step_index]
    lot, waiting = board.shop.lots[step.lot], floor.waiting[step.lot]
    if not _is_supplied(state, floor, step_index):
        waiting.is_held, waiting.run = True, step_index
        return 0
    index = enlist(state, step_index, step.first_option, stage.waiting, stage.stop)
    run, best, best_option = board.sheet.runs[index], NEVER, step.first_option + 0
    for option in range(step.first_option, step.first_option + step.option_count * (step.option_count > 1)):
        run.option = option
        derive(board, index)
        last = board.sheet.runs[board.sheet.runs[1 + run.machine].previous]
        free = own_time(state, run, last.free) + floor.queues[run.machine].load * (
            not board.shop.machines[run.machine].unlimited
        )
        end = own_end(state, run, max(_soonest_start(state, run), free) + 2 * run.length)
        end += NEVER // 2 * (end > board.shop.options[option].limit)
        if end < best:
            best, best_option = end, option
    if run.option != best_option:
        run.option = best_option
        derive(board, index)
    waiting.run, waiting.available, wanted = index, _soonest_start(state, run), NONE
    if step.pinned_start != NONE:
        wanted = own_time(state, run, step.pinned_start)
    elif run.is_last and lot.early_until > 0:
        wanted = due_in_working_time(board.shop.calendars, lot, run.calendar)[0] - run.length
        wanted += (run.stop - run.first) // 2 * board.sheet.slots[run.slot].time
    waiting.available, waiting.is_appointment = max(waiting.available, wanted), wanted > waiting.available
    if run.calendar != board.shop.machines[run.machine].calendar:
        instant = start_instant(board.shop.calendars, run.calendar, waiting.available)
        waiting.available = work_before(board.shop.calendars, board.shop.machines[run.machine].calendar, instant)
    _rate(state, floor, rule, run)
    queue = floor.queues[run.machine]
    waiting.behind, queue.first = queue.first, step.lot
    queue.load += 0 if waiting.is_appointment else run.length
    return int(run.machine)


@helper
def _soonest_start(state: State, run: Record) -> int:
    """In its working time: from here on it need not pause for parts."""
    end, slots = 0, state.board.sheet.slots
    for slot in range(run.slot, run.slot + run.stop - run.first):
        end = max(end, own_time(state, run, slots[slot].arrival)) + slots[slot].time
    return int(end - run.length)


@helper
def _rate(state: State, floor: Floor, rule: Rule, run: Record) -> None:
    """Work out how much a lot that has come to this run is worth, and from when it is urgent."""
    waiting, own = floor.waiting[run.lot], _unsplit_time(state, run.step)
    price = floor.pressures[run.step] ** rule.bottlenecks
    time = rule.whole_route * waiting.claim + (1 - rule.whole_route) * run.length * price
    waiting.worth = math.log(floor.weights[run.lot] / (time / floor.mean_run + 0.01))
    waiting.prices -= price
    lead_time = rule.stretch * waiting.remaining + rule.queueing * waiting.prices * floor.mean_run
    waiting.latest = floor.dues[run.lot] - lead_time
    waiting.remaining, waiting.claim = max(waiting.remaining - own, 0.0), max(waiting.claim - price * own, 0.0)


@helper
def _choose(state: State, floor: Floor, rule: Rule, machine_index: int, now: int) -> None:
    """Decide what the machine would do next, and when."""
    runs, queue, machine = state.board.sheet.runs, floor.queues[machine_index], state.board.shop.machines[machine_index]
    last = runs[runs[1 + machine_index].previous]
    free = work_before(state.board.shop.calendars, machine.calendar, last.free)
    queue.choice, start, room = -1, NEVER, NEVER
    lot = queue.first
    while lot >= 0:
        waiting = floor.waiting[lot]
        if waiting.is_appointment and waiting.available < start:
            queue.choice, start, room = (
                lot,
                waiting.available,
                waiting.available - setup_for(state, runs[waiting.run], NONE),
            )
        lot = waiting.behind
    best, lot = -math.inf, queue.first
    while lot >= 0:
        waiting, run = floor.waiting[lot], runs[floor.waiting[lot].run]
        setup = setup_for(state, run, last.mounted)
        begin = max(free + setup, waiting.available)
        if not waiting.is_appointment and begin + run.length - room <= rule.overrun * floor.mean_run:
            delay = max(waiting.latest - now, 0.0) / rule.look_ahead + (begin - free) * rule.idling
            priority = waiting.worth - delay / floor.mean_run - rule.setups * setup / floor.mean_setup
            if priority > best:
                best, queue.choice, start = priority, lot, begin
        lot = waiting.behind
        state.edit[0].effort += lot & 3 == 0
    queue.start = NEVER
    if queue.choice >= 0:
        queue.start = min(start_instant(state.board.shop.calendars, machine.calendar, max(start, free)), NEVER - 1)


@inline
def _start_choice(state: State, floor: Floor, machine: int, number: int, length: int) -> int:
    queue = floor.queues[machine]
    chosen = floor.waiting[queue.choice]
    if queue.first == queue.choice:
        queue.first = chosen.behind
    else:
        lot = queue.first
        while floor.waiting[lot].behind != queue.choice:
            lot = floor.waiting[lot].behind
        floor.waiting[lot].behind = chosen.behind
    run = state.board.sheet.runs[chosen.run]
    queue.load -= 0 if chosen.is_appointment else run.length
    append(state, chosen.run, number, length)
    place(state.board, chosen.run)
    if run.has_holds:
        occupy(state.board, chosen.run)
    state.totals[NOW].cost += run.cost
    state.totals[NOW].breach += run.breach
    return int(chosen.run)
