"""One thread's search: runs of tabu search, first from dispatched schedules and then from between the best ones."""

from __future__ import annotations

import functools
from collections.abc import Callable

import numpy as np

from solver.kernels.rng import new_rng
from solver.kernels.shop import Shop
from solver.makespan.dispatch import dispatch
from solver.makespan.graph import Indices
from solver.makespan.jobs import Jobs
from solver.makespan.population import Member, Population, distance, member_of, relink
from solver.makespan.scope import objective_of, transfer_cost
from solver.makespan.tabu import TabuSearch
from solver.plan import Plan
from solver.problem import Problem

W = dict(patience=5000, most=30, fill=0.1, spacing=0.4, noise=0.7, until=0.9)

_SLICE = 400_000
"""Iterations times operations in one call of `advance`."""


class MakespanWalker:
    """A `Walker` for a problem that `applies` accepts."""

    def __init__(self, problem: Problem, shop: Shop, seed: int, thread: int) -> None:
        self._jobs = Jobs(problem, shop)
        self._objective = functools.partial(objective_of, problem, transfer_cost(problem))
        self._graph = self._jobs.new_graph()
        self._size = len(self._graph.order)
        self._random = np.random.default_rng(new_rng(seed, thread, 1))
        self._search = TabuSearch(self._graph, new_rng(seed, thread))
        self._population = Population()
        self._first_distance: float | None = None
        self._patience = min(W["patience"], 50 * self._size + 1)
        self._search.start(*dispatch(self._graph, self._random, 0.0), self._patience)
        self._best = self._search.best()
        self._fruitless = 0

    @property
    def evaluations(self) -> int:
        return self._search.iterations

    @property
    def best_objective(self) -> float:
        return self._objective(self._jobs.milliseconds(self._best.makespan))

    @property
    def converged(self) -> bool:
        return self._fruitless >= min(100 * self._size**2, 1_500_000_000 // (self._size + 1))

    def advance(self, most: int, fraction: float) -> None:
        search = self._search
        if search.has_ended:
            search.start(*self._next_start(fraction), self._patience)
        before = search.iterations
        search.advance(min(most, 1 + _SLICE // (self._size + 100)))
        self._fruitless += search.iterations - before
        if search.has_ended:
            self._fruitless += 500
        if search.best_makespan < self._best.makespan:
            self._best, self._fruitless = search.best(), 0

    def snapshot(self) -> Callable[[], Plan]:
        return functools.partial(self._jobs.plan, self._best)

    def _next_start(self, fraction: float) -> tuple[Indices, Indices]:
        population, random = self._population, self._random
        population.add(member_of(self._search.best(), self._graph.options))
        size = len(population.members)
        if self._first_distance is None:
            if size < 2 or (size < W["most"] and fraction < W["fill"]):
                return dispatch(self._graph, random, W["noise"])
            self._first_distance = population.mean_distance()
        else:
            population.drop_one(self._first_distance * W["spacing"] * max(1 - fraction / W["until"], 0.02))
        one, other = (population.members[i] for i in random.permutation(len(population.members))[:2])
        return relink(one, other, random.uniform(0.3, 0.7), random)
