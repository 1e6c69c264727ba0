"""One thread's search: runs of tabu search, first from dispatched schedules and then from between the best ones."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from solver.kernels.rng import new_rng
from solver.kernels.shop import Shop
from solver.makespan.former.balance import balanced_options
from solver.makespan.former.dispatch import Dispatcher
from solver.makespan.former.graph import Indices
from solver.makespan.former.jobs import Jobs
from solver.makespan.former.population import Population, distance, member_of, relink
from solver.makespan.former.scope import objective_of, transfer_cost
from solver.makespan.former.tabu import TabuSearch
from solver.model.plan import Plan
from solver.model.problem import Problem

_STAGGERS = (0.0, 0.1, 0.03, 0.3, 1.0)
"""Each is tried once, and the best is used for every later dispatch."""
_NOISE = 0.5
_MOST_PATIENCE = 3000
_MOST_MEMBERS = 30
_FILLING_SHARE = 0.07
"""Of the budget. So a long search, or a small shop, has a larger population."""
_FIRST_SPACING, _LAST_SPACING, _NARROWING_SHARE = 0.5, 0.01, 0.9
"""Members are kept apart by a share of their first mean distance, which shrinks over a share of the budget."""
_SLICE = 400_000
"""Iterations times operations in one call of `advance`."""
_RESTART = 500
"""The iterations that take about as long as starting a run in a small shop."""


class MakespanWalker:
    """A `Walker` for a problem that `applies` accepts."""

    def __init__(self, problem: Problem, shop: Shop, seed: int, thread: int) -> None:
        self._jobs = Jobs(problem, shop)
        self._objective = functools.partial(objective_of, problem, transfer_cost(problem))
        self._graph = self._jobs.new_graph()
        self._size = len(self._graph.order)
        self._random = np.random.default_rng(new_rng(seed, thread, 1))
        self._search = TabuSearch(self._graph, new_rng(seed, thread), min(_MOST_PATIENCE, 30 * self._size + 1))
        self._population = Population()
        self._first_distance: float | None = None
        self._dispatcher = self._new_dispatcher()
        self._stagger, self._staggers_tried = _STAGGERS[0], 1
        self._first_order = self._dispatcher.order(self._stagger, 0.0, self._random)
        self._search.start(self._first_order, self._dispatcher.options)
        self._best = self._search.best()
        self._fruitless = 0

    @property
    def evaluations(self) -> int:
        return self._search.iterations + self._staggers_tried - 1

    @property
    def best_objective(self) -> float:
        return self._objective(self._jobs.milliseconds(self._best.makespan))

    @property
    def converged(self) -> bool:
        return self._fruitless >= min(20_000 + 100 * self._size**2, 1_500_000_000 // (self._size + 1))

    def advance(self, most: int, fraction: float) -> None:
        if self._staggers_tried < len(_STAGGERS):
            self._try_stagger()
            return
        search = self._search
        if search.has_ended:
            search.start(*self._next_start(fraction))
            self._fruitless += _RESTART
        before = search.iterations
        search.advance(min(most, 1 + _SLICE // (self._size + 100)))
        self._fruitless += search.iterations - before
        if search.best_makespan < self._best.makespan:
            self._best, self._fruitless = search.best(), 0

    def snapshot(self) -> Callable[[], Plan]:
        return functools.partial(self._jobs.plan, self._best)

    def _new_dispatcher(self) -> Dispatcher:
        return Dispatcher(self._graph, balanced_options(self._graph, self._jobs.quickest_options, self._random))

    def _try_stagger(self) -> None:
        """Leaves the first run at its start, on the best schedule so far."""
        stagger, search = _STAGGERS[self._staggers_tried], self._search
        self._staggers_tried += 1
        order = self._dispatcher.order(stagger, 0.0, self._random)
        search.start(order, self._dispatcher.options)
        if search.best_makespan < self._best.makespan:
            self._best, self._stagger, self._first_order = search.best(), stagger, order
        else:
            search.start(self._first_order, self._dispatcher.options)

    def _next_start(self, fraction: float) -> tuple[Indices, Indices]:
        """Offer the ended run's best to the population, and choose where the next run starts."""
        population = self._population
        population.add(member_of(self._search.best(), self._graph.options))
        if self._first_distance is None:
            size = len(population.members)
            if size < 2 or (size < _MOST_MEMBERS and fraction < _FILLING_SHARE):
                return self._fresh_start()
            self._first_distance = population.mean_distance()
        else:
            spacing = max(_FIRST_SPACING * (1 - fraction / _NARROWING_SHARE), _LAST_SPACING)
            population.drop_one(spacing * self._first_distance)
        one, other = population.two(self._random)
        return relink(one, other, self._dispatcher.job, self._random) if distance(one, other) else self._fresh_start()

    def _fresh_start(self) -> tuple[Indices, Indices]:
        dispatcher = self._new_dispatcher()
        return dispatcher.order(self._stagger, _NOISE, self._random), dispatcher.options
