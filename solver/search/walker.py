"""One thread's search. It never reads a clock: effort is counted in runs timed, so a search can be repeated exactly."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from solver.kernels.rng import new_rng
from solver.model.plan import Outline
from solver.model.problem import Problem
from solver.rules.shop import Shop
from solver.search.engine import Engine
from solver.search.plan.genome import bare_genome
from solver.search.plan.state import GAIN
from solver.search.start.clearing import clearings
from solver.search.start.inheriting import start_from
from solver.search.start.outlines import to_genome
from solver.search.start.rules import Starts
from solver.search.tuning import Tuning

SLICE = 60_000
"""The effort of one call of `advance`."""
_MOST_DISPATCHES = 600
_USUAL_GAIN = 0.6
"""About the share of a large shop's cost that annealing saves, for each share of the budget."""


@dataclass(frozen=True, slots=True, eq=False)
class Task:
    """What all threads of a search are given."""

    problem: Problem
    shop: Shop
    tuning: Tuning
    inherited: Outline | None
    """The previous plan, repaired."""
    bound: float
    effort: float
    """About what each thread will get to spend."""
    threads: int
    seed: int

    @property
    def is_large(self) -> bool:
        """The threads share one plan, which is annealed lazily."""
        return len(self.shop.steps) >= self.tuning.shared_size

    @property
    def is_flexible(self) -> bool:
        """Most steps can choose among machines."""
        return bool(self.shop.steps["option_count"].mean() >= 1.5)


class Walker:
    """It holds a plan from its creation on. A `Method` drives it."""

    def __init__(self, task: Task, thread: int) -> None:
        self.task, self.thread = task, thread
        shop = task.shop
        old = task.inherited and to_genome(shop, bare_genome(shop), task.inherited)
        self.engine = Engine(shop, new_rng(task.seed, thread), task.tuning, len(old[0].genes) if old else 0)
        self.random = np.random.default_rng(new_rng(task.seed, thread, 1))
        self._starts = Starts(self.engine, self.random)
        start_from(self.engine, *old) if old else self._starts.first()
        self.genome, self.objective, self.cost = self.engine.genome(), self.engine.objective, self.engine.cost
        """Of its best plan."""
        self.makespan, self._first = self.engine.makespan, (self.genome, self.engine.promise())
        self.evaluations, self.most, self.fraction, self._improved_at = 1, 0, 0.0, 0
        self._small_cost = self._find_small_cost()

    @property
    def is_valid(self) -> bool:
        return self.objective == self.cost

    @property
    def converged(self) -> bool:
        return self.engine.effort >= max(self.task.effort, 1.3 * self._improved_at)

    def note_best(self) -> bool:
        engine = self.engine
        if engine.objective >= self.objective * GAIN:
            return False
        if engine.objective < self.objective * 0.999:
            self._improved_at = engine.effort
        self.genome, self.objective, self.cost, self.makespan = (
            engine.genome(),
            engine.objective,
            engine.cost,
            engine.makespan,
        )
        return True

    def go_on(self, tuning: Tuning, share: float) -> None:
        """A new method is to go on from its best plan, with this share of the budget."""
        self.task = replace(self.task, tuning=tuning, effort=self.task.effort * share)
        self.engine.tune(tuning)
        self.engine.load(self.genome)
        self._first = self.genome, self.engine.promise()

    def dispatch(
        self, share: float, afresh: bool = False, most: float = 0.0, trials: int | None = None
    ) -> Iterator[None]:
        """Leaves the most promising of several first plans in the engine, after this share of the budget.

        It goes on up to the share `most`, while plans improve faster than annealing would improve them.
        """
        engine, tuning, first = self.engine, self.task.tuning, self.fraction
        genome, promise = (self.genome, math.inf) if afresh else self._first
        plans = self._dispatched(afresh)
        if self.task.inherited:
            engine.load(genome)
            promise, plans = engine.objective, clearings(engine, self.random)
            share, most = min(share, tuning.clearing), 0.0 if afresh else tuning.most_clearing
        first_effort, spent, promises = engine.effort, [0.0], [promise]
        for found in islice(plans, min(3 * engine.state.sizes.steps, _MOST_DISPATCHES) if trials is None else trials):
            self.evaluations += 1
            if found < promise * GAIN:
                genome, promise = engine.genome(), found
            yield
            spent.append(max((engine.effort - first_effort) / self.task.effort, self.fraction - first))
            promises.append(promise)
            gain = promises[bisect_left(spent, spent[-1] / 2)] - promise
            if spent[-1] >= (most if gain > _USUAL_GAIN * promise * spent[-1] / 2 else 0.0) and spent[-1] >= share:
                break
        self._first = genome, promise
        engine.load(genome)

    def _dispatched(self, afresh: bool) -> Iterator[float]:
        """Endless. Each leaves a plan in the engine, and gives its promise."""
        self._starts.restart() if afresh else self._starts.vary()
        while True:
            yield self.engine.promise()
            self._starts.vary()

    def unit(self, may_violate: bool = False) -> float:
        """The cost by which temperatures are measured."""
        cost = self.objective if may_violate else self.cost
        return max(cost - self.task.bound, 0.0) / self.engine.state.sizes.lots + self._small_cost

    def _find_small_cost(self) -> float:
        """Near the bound, the search must still get over a setup or a short delay."""
        shop, lots = self.task.shop, self.task.shop.lots
        setups = shop.options["setup_time"] * shop.machines["setup_rate"][shop.options["machine"]]
        rates = 0.02 * self.engine.state.guide.late_rates + 0.2 * lots["holding_rate"] * lots["quantity"]
        delay = rates.mean() + 0.3 * shop.makespan_rate
        return float(2 * setups.mean() + delay * self.engine.floor.mean_run)
