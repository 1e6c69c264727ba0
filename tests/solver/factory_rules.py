"""Adds a factory's rules to a random shop, so that it still has a plan."""

from dataclasses import dataclass, replace

from solver.model.layout import layout_of
from solver.model.previous import OldOperation, OldStep, OldSublot, Previous
from solver.model.problem import (
    ANY_FIXTURE,
    FOREVER,
    HOUR,
    After,
    Arriving,
    Changeover,
    Fixture,
    Need,
    Pin,
    Resource,
    Running,
)
from solver.model.splits import passed
from tests.solver.shared_rules import SHARED_RULES, people, skill_needs, with_materials, with_rooms
from tests.solver.witness import ever_closes, random_plan

RULES = frozenset(
    {
        "unlimited",
        "run_costs",
        "closed_for_good",
        "wildcards",
        "resources",
        "resource_calendars",
        "copies",
        "batches",
        "no_pauses",
        "after_lots",
        "after_units",
        "free_sizes",
        "given_sizes",
        "containers",
        "size_limits",
        "back_to_back",
        "holding",
        "done",
        "running",
        "scrapped",
        "arriving",
        "delay_costs",
        "late_fees",
        "machine_pins",
        "start_pins",
        "previous",  # with a change cost, and no freeze
    }
)
ALL_RULES = RULES | SHARED_RULES


def with_rules(problem, draw):
    """`draw` is the shop's, with rules for features."""
    factory = _Factory(draw, draw.rng, {}, {})
    problem = replace(problem, machines=factory.machines(problem), resources=factory.resources(), people=people(draw))
    factory.choose_furnaces(problem)
    problem = replace(problem, lots=tuple(factory.lot(problem, lot) for lot in problem.lots))
    problem = with_rooms(problem, factory.furnaces, draw.rng)
    order = draw.rng.sample(range(len(problem.lots)), len(problem.lots))
    problem = replace(problem, lots=factory.supplied(problem.lots, order), fixtures=factory.fixtures(problem))
    problem = with_materials(problem, order, draw)
    if "start_pins" in draw.features:
        problem = factory.pinned(problem)
    if "previous" in draw.features:
        problem = replace(problem, previous=factory.previous(problem))
    return problem


@dataclass
class _Factory:
    draw: object
    rng: object
    busy: dict
    """The machines that have a running sub-lot, and its fixture."""
    furnaces: dict
    """The machines that work in loads, and what all options on them have in common."""

    def machines(self, problem):
        draw, rng, machines = self.draw, self.rng, []
        for machine in problem.machines:
            sides = [
                pair for each in range(min(draw.fixtures, 8)) for pair in ((ANY_FIXTURE, each), (each, ANY_FIXTURE))
            ]
            wild = tuple(Changeover(*pair, draw.time(0, 5)) for pair in sides if draw.has("wildcards", 0.4))
            run_cost = rng.choice([0.5, 2.0, 6.0]) if draw.has("run_costs", 0.7) else 0.0
            unlimited = draw.has("unlimited", 0.3)
            machines.append(
                replace(machine, changeovers=machine.changeovers + wild, run_cost=run_cost, unlimited=unlimited)
            )
        if len(machines) > 1 and "closed_for_good" in draw.features:
            index, since = rng.randrange(len(machines)), draw.time(0, draw.load // 2)
            closed = (*(span for span in machines[index].closed if span[1] < since), (since, FOREVER))
            machines[index] = replace(machines[index], closed=closed)
        return tuple(machines)

    def resources(self):
        draw = self.draw
        count = self.rng.randint(1, 3) if draw.features & {"resources", "resource_calendars"} else 0
        return tuple(
            Resource(self.rng.choice([1.0, 1.0, 2.0]), draw.closed() if draw.has("resource_calendars", 0.7) else ())
            for _ in range(count)
        )

    def needs(self, problem):
        return tuple(
            Need(resource, during, self.rng.choice([1.0, 1.0, 0.5, 1 / 3]))
            for resource in range(len(problem.resources))
            if self.rng.random() < 0.45
            for during in self.rng.choice([["setup"], ["run"], ["both"], ["setup", "run"]])
        )

    def choose_furnaces(self, problem):
        for index, machine in enumerate(problem.machines):
            if not machine.unlimited and self.draw.has("loads", 0.6):
                needs, skills = self.needs(problem), skill_needs(problem, self.draw)
                self.furnaces[index] = {"needs": needs, "skills": skills, "batch_size": None}

    def step(self, problem, step):
        draw, rng, options = self.draw, self.rng, list(step.options)
        lasting = [index for index, machine in enumerate(problem.machines) if not ever_closes(machine)]
        if not any(option.machine in lasting for option in options):
            options.append(replace(options[0], machine=rng.choice(lasting)))
        if draw.has("batches", 0.4):
            options = [replace(o, batch_size=rng.randint(1, 4), fixed_time=float(draw.time(1, 3))) for o in options]
        needs = self.needs(problem)
        options = [replace(option, needs=rng.choice([needs, self.needs(problem)])) for option in options]
        options = [replace(option, skills=skill_needs(problem, draw)) for option in options]
        options = [replace(option, **self.furnaces.get(option.machine, {})) for option in options]
        if any(option.machine in self.furnaces for option in options) and rng.random() < 0.7:
            step = replace(step, fixture=rng.choice([0, 0, 1]))
        usable = [option.machine for option in options if option.machine in lasting]
        pin = Pin(rng.choice(usable)) if draw.has("machine_pins", 0.25) else Pin()
        return replace(step, options=tuple(options), may_pause=not draw.has("no_pauses", 0.35), pin=pin)

    def lot(self, problem, lot):
        draw, rng = self.draw, self.rng
        lot = replace(
            lot,
            route=tuple(self.step(problem, step) for step in lot.route),
            split_rule="free" if draw.has("free_sizes", 0.6) else lot.split_rule,
            container_size=rng.randint(2, 4) if draw.has("containers") else 1,
            back_to_back=draw.has("back_to_back"),
            holding_cost=rng.choice([0.1, 0.5, 2.0]) if draw.has("holding", 0.7) else 0.0,
        )
        if draw.has("delay_costs", 0.7):
            lot = replace(
                lot, delay_cost=rng.choice([1.0, 5.0, 30.0]), tardiness_cost=rng.choice([0.0, lot.tardiness_cost])
            )
        if draw.has("late_fees", 0.7):
            fee = rng.choice([2.0, 10.0, 80.0]) * draw.tick / HOUR
            lot = replace(lot, late_fee=fee, tardiness_cost=rng.choice([0.0, lot.tardiness_cost]))
        if lot.min_count == 1 and draw.has("size_limits", 0.6):
            largest = rng.randint(max(lot.container_size, -(-lot.quantity // 3)), lot.quantity + 4)
            lot = replace(lot, min_size=rng.randint(1, 3), max_size=rng.choice([None, largest]))
        if draw.has("given_sizes", 0.3):
            cuts = sorted(rng.sample(range(1, lot.quantity), rng.randrange(min(lot.quantity, max(lot.max_count, 2)))))
            sizes = tuple(end - start for start, end in zip([0, *cuts], [*cuts, lot.quantity], strict=True))
            return replace(lot, sublot_sizes=sizes)
        return self.under_way(problem, lot) if rng.random() < 0.6 else lot

    def under_way(self, problem, lot):
        draw, rng, route, reached = self.draw, self.rng, [], lot.quantity
        for step in lot.route:
            done = (
                rng.choice([reached, rng.randint(0, reached)]) if draw.has("done", 0.7) or draw.has("arriving") else 0
            )
            running, waiting = [], reached - done
            for option in step.options:
                machine = problem.machines[option.machine]
                joins = option.machine in self.furnaces and self.busy.get(option.machine) == step.fixture
                is_free = (machine.unlimited or joins or option.machine not in self.busy) and not ever_closes(machine)
                if waiting and is_free and draw.has("running"):
                    remaining = rng.choice([None, draw.time(0, 5)])
                    running.append(Running(option.machine, rng.randint(1, waiting), remaining))
                    waiting -= running[-1].quantity
                    self.busy[option.machine] = step.fixture
            scrapped, arriving = rng.randint(0, waiting) if draw.has("scrapped", 0.4) else 0, []
            waiting -= scrapped
            while route and waiting and draw.has("arriving", 0.6):
                arriving.append(Arriving(rng.randint(1, waiting), draw.time(0, 9)))
                waiting -= arriving[-1].quantity
            route.append(replace(step, done=done, running=tuple(running), scrapped=scrapped, arriving=tuple(arriving)))
            reached = done
        return replace(lot, route=tuple(route))

    def supplied(self, lots, order):
        """Lots take only from those before them in `order`, so that none wait for each other."""
        draw, rng, lots = self.draw, self.rng, list(lots)
        wanted, taken = [0.0] * len(lots), [0.0] * len(lots)
        for place, index in enumerate(order):
            lot, route = lots[index], []
            for step, count in zip(lot.route, passed(lot), strict=True):
                links = []
                for source in rng.sample(order[:place], min(place, 2)):
                    lag = rng.choice([0, draw.time(0, 4)])
                    if draw.has("after_units", 0.2):
                        links.append(After(source, rng.choice([0.5, 1.0, 1.0, 2.0]), lag))
                        wanted[source] += links[-1].per_unit * lot.quantity
                        taken[source] += links[-1].per_unit * (count + step.begun)
                    elif draw.has("after_lots", 0.15):
                        links.append(After(source, None, lag))
                route.append(replace(step, after=tuple(links)))
            lots[index] = replace(lot, route=tuple(route))
        for index, lot in enumerate(lots):
            if wanted[index]:
                made = lot.quantity - sum(step.scrapped for step in lot.route)
                short = max(wanted[index] - made, taken[index] - passed(lot)[-1], 0)
                lots[index] = replace(lot, in_stock=int(short + 0.5) + rng.choice([0, 0, 1, 3]))
        return tuple(lots)

    def fixtures(self, problem):
        steps = [step for lot in problem.lots for step in lot.route]
        return tuple(
            Fixture(
                fixture, max(self.rng.choice([1, 1, 2]), sum(len(s.running) for s in steps if s.fixture == fixture))
            )
            for fixture in sorted({step.fixture for step in steps})
            if self.draw.has("copies", 0.7)
        )

    def steps_of(self, problem, plan):
        """For each lot and step, the machines and the first start of what is not running."""
        rows, found = layout_of(problem, plan), {}
        for index in (~rows.is_running).nonzero()[0]:
            key, start = (int(rows.lot[index]), int(rows.step[index])), int(plan.start[index])
            old = found.get(key, OldStep(frozenset(), start))
            found[key] = OldStep(old.machines | {int(plan.machine[index])}, min(old.start, start))
        return found

    def pinned(self, problem):
        """The pins are read off one valid plan, so they can all hold."""
        steps, lots = self.steps_of(problem, random_plan(problem, self.rng)), list(problem.lots)
        for index, number in self.rng.sample(sorted(steps), min(len(steps), self.rng.randint(1, 2))):
            route, old = list(lots[index].route), steps[index, number]
            machine = min(old.machines) if len(old.machines) == 1 and self.rng.random() < 0.5 else None
            pin = route[number].pin
            route[number] = replace(route[number], pin=Pin(machine if pin.machine is None else pin.machine, old.start))
            lots[index] = replace(lots[index], route=tuple(route))
        return replace(problem, lots=tuple(lots))

    def previous(self, problem):
        plan = random_plan(problem, self.rng)
        rows, sublots = layout_of(problem, plan), {}
        for first, last in zip(rows.is_first.nonzero()[0], rows.is_last.nonzero()[0], strict=True):
            columns = (rows.step, plan.machine, plan.start, plan.end)
            operations = tuple(OldOperation(*(int(c[index]) for c in columns)) for index in range(first, last + 1))
            lot = int(rows.lot[first])
            sublots[lot] = (*sublots.get(lot, ()), OldSublot(int(rows.quantity[first]), operations))
        change_cost = self.rng.choice([0.0, 2.0, 30.0])
        return Previous(sublots, self.steps_of(problem, plan), 0, change_cost, self.draw.time(0, 8))
