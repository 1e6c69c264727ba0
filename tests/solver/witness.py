"""A random valid plan under every rule but pinned starts and a freeze, built slowly and with no care for its cost."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.model.loads import running_load_times
from solver.model.plan import STAFF, Plan
from solver.model.problem import FOREVER, NO_FIXTURE
from solver.model.splits import Portion, allowed_counts, free_size_limits, portions
from tests.solver import plain, staffing


class Row(NamedTuple):
    """One operation. All those of a load have one and the same."""

    machine: int
    setup_start: int
    setup_time: int
    start: int
    end: int
    setup_end: int
    in_load: bool = False
    staff: tuple = ()


@dataclass
class Sublot:
    place: int
    portion: Portion
    size: int
    rows: list = field(default_factory=list)
    """A `Row` for each step so far."""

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
    rows = [row for sublot in sublots for row in sublot.rows]
    loads = sorted({(row.machine, row.start) for row in rows if row.in_load})
    numbers = [row.in_load * sum(m == row.machine and start <= row.start for m, start in loads) for row in rows]
    for index, row in enumerate(rows):
        if row.in_load and row in rows[:index]:
            rows[index] = Row(row.machine, row.start, 0, row.start, row.end, row.start)
    staff = [(index, *entry) for index, row in enumerate(rows) for entry in row.staff]
    return Plan(
        np.array([len(each) for each in sublots_by_lot], np.int64),
        *np.array([row[:6] for row in rows], np.int64).reshape(-1, 6).T.copy(),
        np.array([sublot.size for sublot in sublots], np.int64),
        np.array([sublot.place for sublot in sublots], np.int64),
        np.array(numbers, np.int64) if loads else None,
        np.array(staff, STAFF) if staff else None,
    )


def products(problem, sublots_by_lot):
    """What the complete sub-lots have made: materials, instants and quantities."""
    return [
        (lot.makes, sublot.rows[-1].end, sublot.size)
        for lot, sublots in zip(problem.lots, sublots_by_lot, strict=True)
        for sublot in sublots
        if lot.makes is not None and sublot.step == len(lot.route)
    ]


def fits(option, size):
    return not option.duration(size) or size * option.load_share <= 1 + 1e-9


@dataclass
class Load:
    """A machine's last load. Its first run is its longest, and it is set up as for `setup_time`."""

    row: Row
    fixture: int
    length: int
    setup_time: int
    room: float
    """What is left, of 1."""

    def takes(self, problem, step, option, size, arrival):
        row = self.row
        return (
            step.fixture == self.fixture
            and option.duration(size) <= self.length
            and option.setup_time <= self.setup_time
            and size * option.load_share <= self.room + 1e-9
            and arrival <= (row.setup_start if problem.setup_needs_parts else row.start)
            and (step.may_pause or row.end - row.start == self.length)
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
        self.holds, self.busy = defaultdict(list), defaultdict(list)
        self.loads, self.takes = {}, []

    def next_step(self, index):
        return min((sublot.step for sublot in self.sublots[index]), default=len(self.problem.lots[index].route))

    def is_done(self, index):
        return self.next_step(index) == len(self.problem.lots[index].route)

    def is_ready(self, index):
        if self.is_done(index):
            return False
        step = self.problem.lots[index].route[self.next_step(index)]
        makers = [at for use in step.uses for at, lot in enumerate(self.problem.lots) if lot.makes == use.material]
        return all(map(self.is_done, [*makers, *(link.lot for link in step.after)]))

    def stocked_from(self, step, size):
        """From when so many units find their materials, and leave enough for the runs that are planned."""
        if not step.uses:
            return 0
        made = products(self.problem, self.sublots)
        for instant in sorted({instant for _, instant, _ in made + plain.deliveries(self.problem)}):
            own = [(use.material, instant, use.per_unit * size) for use in step.uses]
            if plain.has_materials(self.problem, self.takes + own, made):
                return instant
        raise AssertionError("a material never comes")

    def resume(self, lot, sublot):
        step, running = lot.route[sublot.step], sublot.portion.running
        option = next(each for each in step.options if each.machine == running.machine)
        length = option.duration(sublot.size) if running.remaining_time is None else running.remaining_time
        self.mounted[option.machine] = step.fixture
        if not (length and option.load_share):
            sublot.rows.append(self.place(step, option, length, 0, 0, may_pause=True, keeps=True))
            return
        if option.machine not in self.loads:
            length = running_load_times(self.problem)[option.machine]
            row = self.place(step, option, length, 0, 0, may_pause=True, keeps=True)
            self.loads[option.machine] = Load(row, step.fixture, length, 0, 0.0)
        sublot.rows.append(self.loads[option.machine].row)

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
            options = [self.rng.choice([each for each in options if all(fits(each, s.size) for s in sublots)])]
            held = [hold[1] for holds in (*self.holds.values(), *self.busy.values()) for hold in holds]
            supplied = max(supplied, *arrivals, *held, self.stocked_from(step, sum(each.size for each in sublots)))
        keeps = False
        for sublot, arrival in zip(sublots, arrivals, strict=True):
            option = self.rng.choice([each for each in options if fits(each, sublot.size)])
            length, ready = option.duration(sublot.size), max(supplied, self.stocked_from(step, sublot.size))
            if length and option.load_share:
                row = self.put_in_load(step, option, sublot.size, arrival, ready)
            else:
                row = self.place(step, option, length, arrival, ready, step.may_pause, keeps)
            sublot.rows.append(row)
            self.takes += [(use.material, row.start, use.per_unit * sublot.size) for use in step.uses]
            keeps |= lot.back_to_back and step.may_pause and length > 0

    def put_in_load(self, step, option, size, arrival, supplied):
        load, length = self.loads.get(option.machine), option.duration(size)
        if not (load and load.takes(self.problem, step, option, size, arrival) and supplied <= load.row.start):
            row = self.place(step, option, length, arrival, supplied, step.may_pause, keeps=False)
            load = self.loads[option.machine] = Load(row, step.fixture, length, option.setup_time, 1.0)
        load.room -= size * option.load_share
        return load.row

    def place(self, step, option, length, arrival, supplied, may_pause, keeps):
        index, machine = option.machine, self.problem.machines[option.machine]
        run_from = max(arrival, supplied)
        if not length:
            return Row(index, run_from, 0, run_from, run_from, run_from)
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
        people = self.busy, self.rng.sample(range(len(self.problem.people)), len(self.problem.people))
        while True:
            times = staffing.timed(self.problem, option, setup, length, setup_from, run_from, may_pause, *people)
            setup_start, setup_end, start, end, staff = times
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
        for person, hold in staffing.attention(option, staff):
            self.busy[person].append(hold)
        if not machine.unlimited:
            self.free[index], self.mounted[index] = end, step.fixture
        return Row(index, setup_start, setup, start, end, setup_end, option.load_share > 0, tuple(staff))

    def blocked_until(self, what, start, end, amount):
        """0 if it can be held; else when the first of the holds in its way ends."""
        for instant in (start, *(hold[0] for hold in self.holds[what] if hold[0] > start)):
            holds = [hold for hold in self.holds[what] if hold[0] <= instant < hold[1]]
            if holds and instant < end and amount + sum(hold[2] for hold in holds) > self.capacity[what] + 1e-9:
                return min(hold[1] for hold in holds)
        return 0
