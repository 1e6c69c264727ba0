"""First plans: the shop is simulated, and each machine picks its next run by a priority rule.

The rule is apparent tardiness cost with setups (ATCS), with weights that the caller varies. A last step that would
be early becomes an appointment at its due date, and its machine takes other runs only if they about fit before it.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.auto.edits import link
from solver.auto.genome import save_best
from solver.auto.journal import clear, settle
from solver.auto.last_step import due_in_working_time
from solver.auto.runs import calendar_of, clock_end, derive, setup_for, soonest_end, split_sizes
from solver.auto.state import Indices, State, records
from solver.auto.timing import retime, time_run
from solver.kernels.calendar import start_instant
from solver.kernels.jit import Record, Records, helper, kernel
from solver.kernels.reference import refer
from solver.kernels.shop import NEVER, Shop

_WAITING = np.dtype(
    [
        ("run", "i8"),  # a lot's next run
        ("behind", "i8"),  # the next lot in the same queue, or -1
        ("available", "i8"),  # from this working time on, the run need not pause for parts
        ("is_appointment", "?"),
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
    by_urgency: Indices
    weights: Records
    """Each lot's cost of delay, as a share of the mean."""
    dues: Records
    pressures: Records
    """By step: the load of its machines, as a share of the busiest machine's."""
    mean_run: float
    mean_setup: float


def new_floor(shop: Shop) -> Floor:
    lots, steps = shop.lots, shop.steps
    own = shop.options[steps.first_option]
    times = own.fixed_time + own.unit_time * lots.quantity[steps.lot]
    waiting = records(len(lots), _WAITING)
    flow = np.add.reduceat(times, lots.first_step)
    load = np.bincount(own.machine, times).max()
    weights = lots.tardiness_rate * lots.quantity + shop.makespan_rate / len(lots)
    weights = weights / (weights.mean() or 1) + 1e-3
    dues = np.where(lots.tardiness_rate > 0, lots.due, lots.release + 2 * load + flow).astype(np.float64)
    if shop.makespan_rate:
        dues = np.minimum(dues, lots.release + max(load, flow.max()))
    setups = np.concatenate((shop.options.setup_time, shop.changeovers.time[shop.changeovers.pair >= 0]))
    return Floor(
        waiting,
        records(len(shop.machines), _QUEUE),
        np.argsort(np.maximum(dues - flow, lots.release), kind="stable").astype(np.int32),
        weights,
        dues,
        _pressures(shop),
        float(times.mean()) or 1.0,
        float(setups.mean()) or 1.0,
    )


def _pressures(shop: Shop) -> Records:
    """A step's work is taken to be shared evenly among its machines."""
    steps, options = shop.steps, shop.options
    step = np.repeat(np.arange(len(steps)), steps.option_count)
    share = 1 / steps.option_count[step]
    times = options.fixed_time + options.unit_time * shop.lots.quantity[steps.lot[step]]
    loads = np.bincount(options.machine, times * share)
    return np.bincount(step, share * loads[options.machine] / (loads.max() or 1))


@kernel
def dispatch(whole: State, whole_floor: Floor, rule: Rule) -> None:
    """Replace the present plan."""
    state, floor = refer(whole), refer(whole_floor)
    clear(state, state.sizes.steps)
    for machine in range(state.sizes.machines):
        floor.queues[machine].first, floor.queues[machine].load, floor.queues[machine].start = -1, 0, NEVER
    state.edit[0].effort += 12 * state.sizes.steps
    admitted, now = 0, 0
    for position in range(state.sizes.steps):
        while admitted < state.sizes.lots and (position == 0 and admitted < rule.in_process):
            _admit(state, floor, rule, floor.by_urgency[admitted], now)
            admitted += 1
        machine = 0
        for other in range(1, state.sizes.machines):
            if floor.queues[other].start < floor.queues[machine].start:
                machine = other
        if position == 0:
            for other in range(state.sizes.machines):
                _choose(state, floor, rule, other, now)
                if floor.queues[other].start < floor.queues[machine].start:
                    machine = other
        now = max(now, floor.queues[machine].start)
        index = _start_choice(state, floor, machine, position)
        run = state.now.runs[index]
        if not run.is_last:
            _choose(state, floor, rule, _arrive(state, floor, rule, run.step + 1, run.count), now)
        elif admitted < state.sizes.lots:
            _choose(state, floor, rule, _admit(state, floor, rule, floor.by_urgency[admitted], now), now)
            admitted += 1
        _choose(state, floor, rule, machine, now)
    retime(state, math.inf)
    settle(state, True)
    save_best(state)


@helper
def _admit(state: State, floor: Floor, rule: Rule, lot_index: int, now: int) -> int:
    lot, waiting, flow = state.shop.lots[lot_index], floor.waiting[lot_index], 0.0
    waiting.claim = waiting.prices = 0.0
    for step in range(lot.first_step, lot.first_step + lot.step_count):
        flow += _unsplit_time(state, step)
        price = floor.pressures[step] ** rule.bottlenecks
        waiting.claim += price * _unsplit_time(state, step)
        waiting.prices += price
    waiting.remaining = flow
    count = lot.min_count
    if floor.dues[lot_index] - max(now, lot.release) < rule.split_below * flow:
        for more in range(count + 1, min(int(rule.sublots), lot.max_count) + 1):
            if split_sizes(lot, more)[1] < split_sizes(lot, count)[1]:
                count = more
    return _arrive(state, floor, rule, lot.first_step, count)


@helper
def _unsplit_time(state: State, step_index: int) -> float:
    step = state.shop.steps[step_index]
    option = state.shop.options[step.first_option]
    return float(option.fixed_time + option.unit_time * state.shop.lots[step.lot].quantity + step.transfer_time)


@helper
def _arrive(state: State, floor: Floor, rule: Rule, step_index: int, count: int) -> int:
    """Queue the step's run at the machine that looks like ending it first, and give that machine."""
    step, index = state.shop.steps[step_index], 1 + state.sizes.machines + step_index
    run, lot, waiting = state.now.runs[index], state.shop.lots[step.lot], floor.waiting[step.lot]
    run.step, run.first, run.stop, run.count, run.cap = step_index, 0, count, count, NEVER
    run.odd_first = count - split_sizes(lot, count)[2]
    best, best_option = NEVER, 0
    for option in range(step.first_option, step.first_option + step.option_count):
        run.option = option
        derive(state, index)
        last = state.now.runs[state.now.runs[1 + run.machine].previous]
        end = max(soonest_end(state, run) - run.length, last.free + floor.queues[run.machine].load) + 2 * run.length
        if clock_end(state, run, end) < best:
            best, best_option = clock_end(state, run, end), option
    run.option = best_option
    derive(state, index)
    waiting.run, waiting.available, waiting.is_appointment = index, soonest_end(state, run) - run.length, False
    if run.is_last and lot.early_until > 0:
        wanted = due_in_working_time(state, lot, calendar_of(state, run))[0] - run.length + count // 2 * run.time
        waiting.available, waiting.is_appointment = max(waiting.available, wanted), wanted > waiting.available
    _rate(state, floor, rule, run)
    queue = floor.queues[run.machine]
    waiting.behind, queue.first = queue.first, step.lot
    queue.load += 0 if waiting.is_appointment else run.length
    return int(run.machine)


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
    runs, queue, machine = state.now.runs, floor.queues[machine_index], state.shop.machines[machine_index]
    last = runs[runs[1 + machine_index].previous]
    queue.choice, start, room = -1, NEVER, NEVER
    lot = queue.first
    while lot >= 0:
        waiting = floor.waiting[lot]
        if waiting.is_appointment and waiting.available < start:
            queue.choice, start, room = lot, waiting.available, waiting.available - runs[waiting.run].usual_setup
        lot = waiting.behind
    best, lot = -math.inf, queue.first
    while lot >= 0:
        waiting, run = floor.waiting[lot], runs[floor.waiting[lot].run]
        setup = setup_for(state, run, last.mounted)
        begin = max(last.free + setup, waiting.available)
        if not waiting.is_appointment and begin + run.length - room <= rule.overrun * floor.mean_run:
            delay = max(waiting.latest - now, 0.0) / rule.look_ahead + (begin - last.free) * rule.idling
            priority = waiting.worth - delay / floor.mean_run - rule.setups * setup / floor.mean_setup
            if priority > best:
                best, queue.choice, start = priority, lot, begin
        lot = waiting.behind
        state.edit[0].effort += lot & 3 == 0
    queue.start = NEVER
    if queue.choice >= 0:
        queue.start = min(start_instant(state.shop.calendars, machine.calendar, max(start, last.free)), NEVER - 1)


@helper
def _start_choice(state: State, floor: Floor, machine: int, position: int) -> int:
    queue = floor.queues[machine]
    chosen = floor.waiting[queue.choice]
    if queue.first == queue.choice:
        queue.first = chosen.behind
    else:
        lot = queue.first
        while floor.waiting[lot].behind != queue.choice:
            lot = floor.waiting[lot].behind
        floor.waiting[lot].behind = chosen.behind
    run = state.now.runs[chosen.run]
    queue.load -= 0 if chosen.is_appointment else run.length
    state.now.order[position], state.position[chosen.run] = chosen.run, position
    link(state, chosen.run, state.now.runs[1 + machine].previous)
    time_run(state, run)
    state.now.totals[0].objective += run.cost
    return int(chosen.run)
