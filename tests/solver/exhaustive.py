"""The exact optimum of a tiny factory: every split, machine, start and setup is tried, millisecond by millisecond.

It shares nothing with the searches. It rules out early what it easily can; the validator has the last word.
One thing is left out: nobody leaves work that could go on, so with people a still better plan may exist.
"""

import itertools
import math
import random
from collections import Counter, defaultdict
from dataclasses import replace

from solver import HOUR, Weights, validate
from solver.model.problem import NO_FIXTURE
from solver.model.splits import allowed_counts, count_limits, free_size_limits, passed, portions
from tests.solver import plain, staffing
from tests.solver.shops import random_factory
from tests.solver.witness import Load, Row, Sublot, fits, plan_of, products

_HORIZON = 150


def tiny_factory(seed, rules=None, operations=4):
    """Every lot is due soon and pays for being late, so that no late start need be tried.

    The cost rates are per hour and the times a few milliseconds, so objectives are tiny: compare them relatively.
    """
    shape = {"lots": 1 + min(seed % 4, 1) + (seed % 4 == 3), "machines": 2, "steps": 2, "quantity": 4, "sublots": 2}
    for attempt in itertools.count(1000 * seed):
        problem = random_factory(attempt, rules=rules, tick=1, without={"fractions", "vanishing_steps"}, **shape)
        if 2 <= sum(count_limits(lot)[1] * len(lot.route) for lot in problem.lots) <= operations:
            break
    rng = random.Random(seed)
    lots = tuple(
        replace(
            lot,
            due=rng.randint(0, 14),
            tardiness_cost=max(lot.tardiness_cost, 1.0),
            transfer_cost=lot.transfer_cost / HOUR,
        )
        for lot in problem.lots
    )
    previous = problem.previous and replace(problem.previous, change_cost=problem.previous.change_cost / HOUR)
    weights = Weights(1.0, problem.weights.setup, problem.weights.makespan)
    return replace(problem, lots=lots, weights=weights, previous=previous)


def allowed_sizes(lot, portion):
    """Of splits that differ only in their order, one."""
    for count in allowed_counts(lot, portion):
        if portion.is_one_sublot or lot.sublot_sizes or lot.split_rule != "free":
            yield list(lot.sublot_sizes) or lot.sizes(count, portion.quantity)
            continue
        least, most = free_size_limits(lot, portion, count)
        for sizes in itertools.combinations_with_replacement(range(least, most + 1), count):
            if sum(sizes) == portion.quantity and sum(size % lot.container_size > 0 for size in sizes) <= 1:
                yield list(sizes)


def best_plan(problem):
    """The least objective, and a plan that has it."""
    parts = [(index, *each) for index, lot in enumerate(problem.lots) for each in enumerate(portions(lot))]
    search = _Search(problem)
    for split in itertools.product(*(allowed_sizes(problem.lots[index], part) for index, _, part in parts)):
        search.sublots = [[] for _ in problem.lots]
        for (index, place, part), sizes in zip(parts, split, strict=True):
            search.sublots[index] += [Sublot(place, part, size) for size in sizes]
        search.extend(0, 0.0)
    return search.best, search.plan


class _Search:
    """Operations are added in the order of their starts."""

    def __init__(self, problem):
        self.problem, self.best, self.plan, self.sublots = problem, math.inf, None, []
        self.machines = [(0, machine.initial_fixture) for machine in problem.machines]
        self.stock = [lot.in_stock + passed(lot)[-1] for lot in problem.lots]
        for lot in problem.lots:
            for step, count in zip(lot.route, passed(lot), strict=True):
                for link in step.after:
                    self.stock[link.lot] -= (link.per_unit or 0) * (count + step.begun)
                for running in step.running:
                    self.machines[running.machine] = (0, step.fixture)
        self.capacity = {("resource", index): each.capacity for index, each in enumerate(problem.resources)}
        self.capacity |= {("fixture", each.fixture): each.copies for each in problem.fixtures}
        self.held, self.busy = Counter(), defaultdict(list)
        self.loads, self.takes = [None] * len(problem.machines), []

    def each(self):
        return [(lot, sublot) for lot, own in zip(self.problem.lots, self.sublots, strict=True) for sublot in own]

    def extend(self, now, spent):
        waiting = [(lot, sublot) for lot, sublot in self.each() if sublot.step < len(lot.route)]
        if not waiting:
            plan = plan_of(self.sublots)
            cost = plain.costs(self.problem, plan)["objective"]
            if cost < self.best * (1 - 1e-9) and not validate(self.problem, plan):
                self.best, self.plan = cost, plan
            return
        for start in range(now, _HORIZON):
            if spent + self.least_cost(start) >= self.best * (1 - 1e-9) or self.is_overdue(waiting, start):
                return
            for lot, sublot in waiting:
                for option in lot.route[sublot.step].options:
                    self.try_run(lot, sublot, option, start, spent)

    def least_cost(self, now):
        """But for setups and runs, if nothing else starts before `now`."""
        weights, cost, makespan, late_orders = self.problem.weights, 0.0, 0, Counter()
        for lot, sublot in self.each():
            rest = lot.route[sublot.step :]
            time = sum(min(self.length(sublot, lot, step, each) for each in step.options) for step in rest)
            end = max(now, self.arrival(lot, sublot)) + time if rest else sublot.rows[-1][4]
            early, late = plain.penalty(lot, sublot.size, end)
            held = end - sublot.rows[0][3] if sublot.rows else time
            cost += weights.penalty * (late + early * (not rest) + held * sublot.size * lot.holding_cost / HOUR)
            cost += weights.setup * lot.transfer_cost * (len(lot.route) - 1 - sublot.portion.first_step)
            makespan = max(makespan, end)
            late_orders[id(lot)] = max(late_orders[id(lot)], plain.order_penalty(lot, end))
        return cost + weights.penalty * late_orders.total() + weights.makespan * makespan / HOUR

    def is_overdue(self, waiting, now):
        """Whether a pinned start has gone by, or the last moment for a running sub-lot to go on."""
        ends = [sublot.rows[0][4] for _, sublot in self.each() if sublot.portion.running and sublot.rows]
        for lot, sublot in waiting:
            if sublot.portion.running and not sublot.rows:
                option = next(o for o in lot.route[sublot.step].options if o.machine == sublot.portion.running.machine)
                closed = plain.closed_for(self.problem, option, "run")
                others = sum(bool(each.portion.running) for _, each in waiting) > 1
                if now > plain.next_open(closed, max([0, *ends])) and not (
                    (others and option.needs) or staffing.places(option, "run")
                ):
                    return True
            for place in range(sublot.step + bool(sublot.portion.running and not sublot.rows), len(lot.route)):
                start = lot.route[place].pin.start
                if start is not None and now > start and not self.rows_at(lot, place):
                    return True
        return False

    def rows_at(self, lot, place):
        """Of the sub-lots that have been through this step, and were not running there."""
        return [
            sublot.rows[place - sublot.portion.first_step]
            for owner, sublot in self.each()
            if owner is lot and sublot.portion.first_step + bool(sublot.portion.running) <= place < sublot.step
        ]

    @staticmethod
    def length(sublot, lot, step, option):
        running = sublot.portion.running
        if running and running.remaining_time is not None and step is lot.route[sublot.portion.first_step]:
            return running.remaining_time
        return option.duration(sublot.size)

    @staticmethod
    def arrival(lot, sublot):
        if sublot.rows:
            return sublot.rows[-1][4] + lot.route[sublot.step - 1].transfer_time
        return sublot.portion.arrival or 0 if sublot.step or sublot.portion.running else lot.release

    def is_supplied(self, step, size, start):
        for link in step.after:
            steps, makers = len(self.problem.lots[link.lot].route), self.sublots[link.lot]
            made = [each.size for each in makers if each.step == steps and each.rows[-1][4] <= start - link.lag]
            if link.per_unit is None and len(made) < len(makers):
                return False
            if link.per_unit is not None and link.per_unit * size > self.stock[link.lot] + sum(made) + sum(
                each.size for each in makers if each.step == steps and start - link.lag < each.rows[-1][4] <= start
            ):
                return False
        return True

    def has_materials(self, takes):
        return not takes or plain.has_materials(self.problem, self.takes + takes, products(self.problem, self.sublots))

    def try_run(self, lot, sublot, option, start, spent):
        problem, step, index = self.problem, lot.route[sublot.step], option.machine
        running, machine = None if sublot.rows else sublot.portion.running, problem.machines[index]
        length, arrival = self.length(sublot, lot, step, option), self.arrival(lot, sublot)
        takes = [] if running else [(use.material, start, use.per_unit * sublot.size) for use in step.uses]
        if start < arrival or (running and index != running.machine):
            return
        if not running and not (
            step.pin.machine in (None, index)
            and start >= (step.pin.start or 0)
            and fits(option, sublot.size)
            and self.is_supplied(step, sublot.size, start)
            and self.has_materials(takes)
        ):
            return
        pegged = [] if running else [(link.lot, (link.per_unit or 0) * sublot.size) for link in step.after]
        before = self.machines[index], self.loads[index], self.takes
        self.takes = self.takes + takes
        for row, load, ticks in self.ways(step, option, sublot.size, length, start, arrival, running):
            self.book(ticks, pegged, 1)
            sublot.rows.append(row)
            joins = load and before[1] and row is before[1].row
            attention = [] if joins else staffing.attention(option, row.staff)
            for person, hold in attention:
                self.busy[person].append(hold)
            if length and not machine.unlimited:
                self.machines[index], self.loads[index] = (row.end, step.fixture), load
            price = problem.weights.setup * (row.setup_time * machine.hourly_cost + length * machine.run_cost) / HOUR
            self.extend(start, spent if joins else spent + price)
            self.machines[index], self.loads[index] = before[:2]
            for person, _ in attention:
                self.busy[person].pop()
            sublot.rows.pop()
            self.book(ticks, pegged, -1)
        self.takes = before[2]

    def ways(self, step, option, size, length, start, arrival, running):
        """Each way to run from `start`: the row, the load that it is in, and what it holds at each millisecond.

        A load is opened by its longest run, with the setup of any that may join it.
        """
        index, load, room = option.machine, self.loads[option.machine], size * option.load_share
        if not length:
            yield Row(index, start, 0, start, start, start), None, []
        elif not option.load_share:
            for row, ticks in self.rows(step, option, length, start, arrival, running):
                yield row, None, ticks
        elif load and load.row.start == start:
            if length <= load.length if running else load.takes(self.problem, step, option, size, arrival):
                yield load.row, replace(load, room=load.room - room), []
        else:
            alike = [each for lot in self.problem.lots for each in lot.route if each.fixture == step.fixture]
            setups = {each.setup_time for other in alike for each in other.options if each.machine == index}
            for setup in sorted(each for each in setups if each >= option.setup_time):
                for row, ticks in self.rows(step, replace(option, setup_time=setup), length, start, arrival, running):
                    yield row, Load(row, step.fixture, length, setup, 0.0 if running else 1 - room), ticks

    def rows(self, step, option, length, start, arrival, running):
        unlimited, in_load = self.problem.machines[option.machine].unlimited, option.load_share > 0
        for end, run_staff in self.runs(option, length, start):
            if end > 10 * _HORIZON or not (running or step.may_pause or end - start == length):
                continue
            setups = [(start, 0, start, start, ())] if unlimited else self.setups(step, option, start, arrival, running)
            for setup_start, setup, setup_end, held_from, staff in setups:
                holds = [(("resource", r), setup_start, setup_end, x) for r, x in plain.needs(option, "setup")]
                holds += [(("resource", r), start, end, x) for r, x in plain.needs(option, "run")]
                holds += [(("fixture", step.fixture), held_from, end, 1)]
                ticks = [(what, tick, x) for what, a, b, x in holds if what in self.capacity for tick in range(a, b)]
                if all(self.held[what, tick] + x <= self.capacity[what] + 1e-9 for what, tick, x in ticks):
                    yield (
                        Row(option.machine, setup_start, setup, start, end, setup_end, in_load, staff + run_staff),
                        ticks,
                    )

    def runs(self, option, length, start, phase="run"):
        """Each way to do the work from `start` on: its end and its staff."""
        closed = plain.closed_for(self.problem, option, phase)
        if plain.next_open(closed, start) > start:
            return []
        if not staffing.places(option, phase):
            return [(plain.after_work(closed, start, length), ())]
        orders = itertools.permutations(range(len(self.problem.people)))
        found = {
            tuple(staffing.staffed(self.problem, option, phase, start, length, self.busy, each)) for each in orders
        }
        return [(staff[-1][4], staff) for staff in sorted(found) if staff and staff[0][3] == start]

    def book(self, ticks, pegged, sign):
        for what, tick, amount in ticks:
            self.held[what, tick] += sign * amount
        for lot, units in pegged:
            self.stock[lot] -= sign * units

    def setups(self, step, option, start, arrival, running):
        """Each way to be set up by `start`: its start, length and end, from when the fixture is held, and its staff."""
        problem, machine = self.problem, self.problem.machines[option.machine]
        free, mounted = self.machines[option.machine]
        if start < free:
            return
        lengths = [plain.setup_time(machine, mounted, step, option)]
        if mounted == step.fixture:
            again = plain.setup_time(machine, NO_FIXTURE, step, option)
            yield start, 0, start, free if again else start, ()
            lengths = [again] if again and ("fixture", step.fixture) in self.capacity and not running else []
        closed, first = plain.closed_for(problem, option, "setup"), max(free, arrival * problem.setup_needs_parts)
        # Only a setup that needs a resource or a person can gain by being earlier.
        tries = None if plain.needs(option, "setup") or staffing.places(option, "setup") else 1
        for length in lengths:
            if not length:
                yield start, 0, start, start, ()
                continue
            for begins in range(plain.before_work(closed, start, length), first - 1, -1)[:tries]:
                for end, staff in self.runs(option, length, begins, "setup"):
                    if end <= start:
                        yield begins, length, end if option.needs or option.skills else start, begins, staff
