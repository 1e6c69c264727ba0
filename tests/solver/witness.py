"""A random valid plan under every rule but pinned starts and a freeze, built slowly and with no care for its cost."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from solver.model.plan import Plan
from solver.model.problem import FOREVER, NO_FIXTURE
from solver.model.splits import Portion, allowed_counts, free_size_limits, portions
from tests.solver import plain


@dataclass
class Sublot:
    place: int
    portion: Portion
    size: int
    rows: list = field(default_factory=list)
    """Machine, setup start, setup time, start, end and setup end, for each step so far."""

    @property
    def step(self):
        return self.portion.first_step + len(self.rows)


def random_plan(problem, rng):
    floor = _Floor(problem, rng)
    for lot, sublots in zip(problem.lots, floor.sublots, strict=True):
        for sublot in sublots:
            if sublot.portion.running:
                floor.resume(lot, sublot)
    while ready := [index for index in range(len(problem.lots)) if floor.is_ready(index)]:
        floor.do_step(rng.choice(ready))
    return plan_of(floor.sublots)


def plan_of(sublots_by_lot):
    sublots = [sublot for each in sublots_by_lot for sublot in each]
    return Plan(
        np.array([len(each) for each in sublots_by_lot], np.int64),
        *np.array([row for sublot in sublots for row in sublot.rows], np.int64).reshape(-1, 6).T.copy(),
        np.array([sublot.size for sublot in sublots], np.int64),
        np.array([sublot.place for sublot in sublots], np.int64),
    )


def random_sizes(lot, portion, rng):
    if portion.is_one_sublot:
        return [portion.quantity]
    count = rng.choice(allowed_counts(lot, portion))
    sizes = list(lot.sublot_sizes) or lot.sizes(count, portion.quantity)
    if lot.split_rule == "free" and not lot.sublot_sizes:
        least, most = free_size_limits(lot, portion, count)
        for _ in range(2 * count):
            giver, taker = rng.randrange(count), rng.randrange(count)
            if sizes[giver] - lot.container_size >= least and sizes[taker] + lot.container_size <= most:
                sizes[giver] -= lot.container_size
                sizes[taker] += lot.container_size
        rng.shuffle(sizes)
    return sizes


def ever_closes(machine):
    return bool(machine.closed) and machine.closed[-1][1] == FOREVER


class _Floor:
    def __init__(self, problem, rng):
        self.problem, self.rng = problem, rng
        self.sublots = [
            [
                Sublot(place, portion, size)
                for place, portion in enumerate(portions(lot))
                for size in random_sizes(lot, portion, rng)
            ]
            for lot in problem.lots
        ]
        self.free = [0] * len(problem.machines)
        self.mounted = [machine.initial_fixture for machine in problem.machines]
        self.capacity = {("resource", index): each.capacity for index, each in enumerate(problem.resources)}
        self.capacity |= {("fixture", each.fixture): each.copies for each in problem.fixtures}
        self.holds = defaultdict(list)

    def next_step(self, index):
        return min((sublot.step for sublot in self.sublots[index]), default=len(self.problem.lots[index].route))

    def is_done(self, index):
        return self.next_step(index) == len(self.problem.lots[index].route)

    def is_ready(self, index):
        route = self.problem.lots[index].route
        return not self.is_done(index) and all(self.is_done(link.lot) for link in route[self.next_step(index)].after)

    def resume(self, lot, sublot):
        step, running = lot.route[sublot.step], sublot.portion.running
        option = next(each for each in step.options if each.machine == running.machine)
        length = option.duration(sublot.size) if running.remaining_time is None else running.remaining_time
        self.mounted[option.machine] = step.fixture
        sublot.rows.append(self.place(step, option, length, 0, 0, may_pause=True, keeps=True))

    def do_step(self, index):
        lot, number = self.problem.lots[index], self.next_step(index)
        step = lot.route[number]
        sublots = [sublot for sublot in self.sublots[index] if sublot.step == number]
        self.rng.shuffle(sublots)
        options = [
            option
            for option in step.options
            if step.pin.machine in (None, option.machine) and not ever_closes(self.problem.machines[option.machine])
        ]
        supplied = max(
            (sublot.rows[-1][4] + link.lag for link in step.after for sublot in self.sublots[link.lot]), default=0
        )
        arrivals = [
            sublot.rows[-1][4] + lot.route[number - 1].transfer_time
            if sublot.rows
            else sublot.portion.arrival or lot.release * (number == 0)
            for sublot in sublots
        ]
        if lot.back_to_back:
            options = [self.rng.choice(options)]
            supplied = max(supplied, *arrivals, *(hold[1] for holds in self.holds.values() for hold in holds))
        keeps = False
        for sublot, arrival in zip(sublots, arrivals, strict=True):
            option = self.rng.choice(options)
            length = option.duration(sublot.size)
            sublot.rows.append(self.place(step, option, length, arrival, supplied, step.may_pause, keeps))
            keeps |= lot.back_to_back and step.may_pause and length > 0

    def place(self, step, option, length, arrival, supplied, may_pause, keeps):
        index, machine = option.machine, self.problem.machines[option.machine]
        run_from = max(arrival, supplied)
        if not length:
            return index, run_from, 0, run_from, run_from, run_from
        fixture, free = ("fixture", step.fixture), self.free[index]
        setup, kept = 0, False
        if not machine.unlimited:
            setup = plain.setup_time(machine, self.mounted[index], step, option)
            if self.mounted[index] == step.fixture and fixture in self.capacity:
                again = plain.setup_time(machine, NO_FIXTURE, step, option)
                unwanted = all(hold[1] <= free for hold in self.holds[fixture])
                kept = again > 0 and (keeps or (unwanted and self.rng.random() < 0.7))
                setup = 0 if kept else again
        setup_from = max(free, arrival) if self.problem.setup_needs_parts else free
        while True:
            times = plain.timed(self.problem, option, setup, length, setup_from, run_from, may_pause)
            setup_start, setup_end, start, end = times
            wanted = [(fixture, free if kept else setup_start, end, 1)]
            wanted += [(("resource", r), setup_start, setup_end, x) for r, x in plain.needs(option, "setup")]
            in_run = [(("resource", r), start, end, x) for r, x in plain.needs(option, "run")]
            if later := max(self.blocked_until(*hold) for hold in wanted):
                setup_from = later
            elif later := max((self.blocked_until(*hold) for hold in in_run), default=0):
                run_from = later
            else:
                break
        for what, *hold in wanted + in_run:
            if what in self.capacity:
                self.holds[what].append(hold)
        if not machine.unlimited:
            self.free[index], self.mounted[index] = end, step.fixture
        return index, setup_start, setup, start, end, setup_end

    def blocked_until(self, what, start, end, amount):
        """0 if it can be held; else when the first of the holds in its way ends."""
        for instant in (start, *(hold[0] for hold in self.holds[what] if hold[0] > start)):
            holds = [hold for hold in self.holds[what] if hold[0] <= instant < hold[1]]
            if holds and instant < end and amount + sum(hold[2] for hold in holds) > self.capacity[what] + 1e-9:
                return min(hold[1] for hold in holds)
        return 0
