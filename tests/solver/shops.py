"""Seeded random problems that mix every feature of the model."""

import random
from dataclasses import dataclass

from solver.model.problem import HOUR, NO_FIXTURE, Changeover, Lot, Machine, Option, Problem, Step, Weights
from tests.solver.factory_rules import ALL_RULES, RULES, with_rules

FEATURES = frozenset(
    {
        "splits",
        "fixed_splits",  # a least count above 1
        "balanced",
        "dues",
        "earliness",
        "due_windows",
        "releases",
        "setups",
        "shared_fixtures",
        "step_fixtures",
        "initial_fixtures",
        "changeovers",
        "setup_needs_parts",
        "calendars",
        "alternatives",
        "fixed_times",
        "fractions",  # times off the grid, which need rounding
        "zero_steps",
        "vanishing_steps",  # of zero length for small sub-lots only
        "transfer_times",
        "transfer_costs",
        "weights",
        "makespan",
    }
)


def random_shop(seed, *, lots=5, machines=4, steps=4, quantity=12, sublots=4, features=None, without=(), tick=HOUR):
    """A shop of exactly `lots` and `machines`; `steps` a route, `quantity` and `sublots` are upper limits.

    It has the given `features`, or else a random share of them, less those in `without`.
    Times are a few `tick`s, and whole ones but for "fractions" and "vanishing_steps".
    """
    rng = random.Random(seed)
    if features is None:
        share = rng.choice([0.3, 0.6, 0.9])
        features = {name for name in sorted(FEATURES) if rng.random() < (0.9 if name in ("splits", "dues") else share)}
    assert {*features, *without} <= FEATURES
    load = steps * quantity * (1 + lots // machines)
    draw = _Draw(rng, set(features) - set(without), tick, machines, max(2, lots // 2), load)
    shared_calendar = draw.closed()
    return Problem(
        tuple(draw.machine(shared_calendar) for _ in range(machines)),
        tuple(draw.lot(index, steps, quantity, sublots) for index in range(lots)),
        draw.weights(),
        "setup_needs_parts" in draw.features,
    )


def random_factory(
    seed, *, rules=None, among=RULES, without=(), lots=5, machines=4, steps=4, quantity=12, tick=HOUR, **shop
):
    """A `random_shop` under the given `rules`, or else a random share of those `among`. It always has a plan.

    `without` may name rules and features.
    """
    rng = random.Random(f"factory {seed}")
    if rules is None:
        share = rng.choice([0.15, 0.4, 0.8])
        rules = {name for name in sorted(among) if rng.random() < share}
    assert set(rules) <= ALL_RULES
    sizes = {"lots": lots, "machines": machines, "steps": steps, "quantity": quantity, "tick": tick}
    problem = random_shop(seed, without=set(without) - ALL_RULES, **sizes, **shop)
    load = steps * quantity * (1 + lots // machines)
    return with_rules(problem, _Draw(rng, set(rules) - set(without), tick, machines, max(2, lots // 2), load))


@dataclass
class _Draw:
    rng: random.Random
    features: set
    tick: int
    machines: int
    fixtures: int
    load: int
    """About the makespan, in ticks."""

    def has(self, feature, chance=0.5):
        return feature in self.features and self.rng.random() < chance

    def time(self, least, most):
        ticks = self.rng.randint(least, most) * self.tick
        return ticks + self.rng.randrange(self.tick) if self.has("fractions") else ticks

    def closed(self):
        spans, now = [], self.rng.choice([0, self.time(1, 8)])
        while now < 3 * self.load * self.tick:
            spans.append((now, now + self.time(1, 8)))
            now = spans[-1][1] + self.time(1, 12)
        return tuple(spans)

    def machine(self, shared_calendar):
        pairs = [(old, new) for old in range(min(self.fixtures, 8)) for new in range(min(self.fixtures, 8))]
        listed = self.has("changeovers", 0.7)
        return Machine(
            self.rng.choice([0.0, 1.0, 7.5, 20.0]),
            self.rng.randrange(self.fixtures) if self.has("initial_fixtures") else NO_FIXTURE,
            tuple(Changeover(*pair, self.time(0, 6)) for pair in pairs if listed and self.rng.random() < 0.6),
            self.rng.choice([shared_calendar, self.closed()]) if self.has("calendars", 0.7) else (),
        )

    def option(self, machine, zero):
        setup_time = self.time(0, 4) if "setups" in self.features else 0
        if zero or self.has("zero_steps", 0.05):
            return Option(machine)
        if self.has("vanishing_steps", 0.2):
            return Option(machine, self.rng.choice([0.1, 0.2, 0.3]), 0.0, setup_time)
        unit_time = self.time(1, 3) / (3 if self.has("fractions") else 1)
        if self.has("fixed_times"):
            return Option(machine, self.rng.choice([0.0, unit_time]), float(self.time(1, 4)), setup_time)
        return Option(machine, unit_time, 0.0, setup_time)

    def step(self, fixture, is_last):
        count = self.rng.randint(1, min(3, self.machines)) if self.has("alternatives", 0.7) else 1
        zero = self.has("zero_steps", 0.15)
        return Step(
            tuple(self.option(machine, zero) for machine in self.rng.sample(range(self.machines), count)),
            self.rng.randrange(self.fixtures) if self.has("step_fixtures", 0.4) else fixture,
            self.time(0, 4) if self.has("transfer_times") and not is_last else 0,
        )

    def lot(self, index, steps, quantity, sublots):
        shares = self.has("shared_fixtures", 0.8) or self.has("changeovers") or self.has("initial_fixtures")
        fixture = self.rng.randrange(self.fixtures) if shares else self.fixtures + index
        steps, quantity = self.rng.randint(1, steps), self.rng.randint(1, quantity)
        most = min(sublots, quantity) if self.has("splits", 0.9) else 1
        least = 1
        if self.has("fixed_splits", 0.3):
            least = self.rng.randint(1, min(sublots, quantity))
            most = self.rng.choice([least, max(least, most)])
        return Lot(
            quantity,
            tuple(self.step(fixture, step == steps - 1) for step in range(steps)),
            release=self.time(0, self.load // 3) if self.has("releases") else 0,
            due=self.time(-2, self.load * 3 // 2) if self.has("dues", 0.9) else None,
            due_window=self.time(0, 6) if self.has("due_windows") else 0,
            earliness_cost=self.rng.choice([0.5, 1.0, 4.0]) if self.has("earliness", 0.8) else 0.0,
            tardiness_cost=self.rng.choice([0.0, 1.0, 1.0, 2.5, 3.0, 8.0]),
            transfer_cost=self.rng.choice([0.5, 3.0]) if self.has("transfer_costs") else 0.0,
            min_count=least,
            max_count=most,
            split_rule="balanced" if self.has("balanced") else "remainder_last",
        )

    def weights(self):
        makespan = self.rng.choice([0.5, 1.0, 10.0]) if "makespan" in self.features else 0.0
        if "weights" not in self.features:
            return Weights(makespan=makespan)
        choices = [(1.0, 0.0), (0.9, 0.1), (0.5, 0.5), (0.0, 1.0)] + [(0.0, 0.0)] * (2 * bool(makespan))
        return Weights(*self.rng.choice(choices), makespan)
