"""Where people are short, most of the search goes on in a shop that needs none, and whose machines are slower instead.

In a staffed plan a move changes who is free when, and so moves most later runs. That makes moves slow, and their
outcome mostly luck. What matters most, such as which lots share a setup and which are given up, does not hang on who
does the work. So the core staffs the slowed shop's best plan, in several orders, and the best of those is polished.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from solver.rules.shop import Shop
from solver.search.engine import Engine
from solver.search.methods import Method
from solver.search.plan.state import Genome
from solver.search.tuning import EFFORT_PER_EVALUATION, polishing
from solver.search.walker import Task, Walker

_LOOKS = 4
"""So often the slowed shop's best plan is staffed on the way, for a search that is stopped early."""
_ORDERS, _FEW_STEPS = 60, 40
_FIRST_FACTOR, _MOST_FACTOR, _TRIED_FACTORS = 1.25, 50.0, 6
_CLOSE_ENOUGH, _LARGE = 0.02, 3000
_CAUTION = 1.15
"""If the shop is slowed too little, many lots are late once it is staffed. Slowing it too much costs less."""


def is_short_of_people(task: Task) -> bool:
    """A very small shop is searched as it is. So is one with a plan before, whose times are not slowed."""
    return not task.shop.people_suffice and task.inherited is None and len(task.shop.steps) >= _FEW_STEPS


class Unstaffed:
    def __init__(self, walker: Walker, kind: Callable[[Walker], Method]) -> None:
        """Both shops are searched by a method of this kind."""
        self.walker, self._kind, self._effort = walker, kind, walker.task.effort
        self._method: Method | None = None
        self._is_polishing = False

    @property
    def converged(self) -> bool:
        is_spent = self._is_polishing and self.walker.engine.effort >= self._effort
        return is_spent and self._method is not None and self._method.converged

    def end_round(self) -> None:
        if self._method:
            self._method.end_round()

    def exchange(self, team: Sequence[Unstaffed]) -> None:
        methods = [each._method for each in team if each._method and each._is_polishing == self._is_polishing]
        if len(methods) == len(team):
            methods[0].exchange(methods)

    def slices(self) -> Iterator[None]:
        """The smaller the shop, the more it gains from moves that are timed with its people."""
        walker, tuning = self.walker, self.walker.task.tuning
        share = min(len(walker.task.shop.steps) / tuning.unstaffed_size, 1.0) * tuning.unstaffed
        slowed = self._slowed_walker((yield from self._find_factor()), share)
        yield from self._search(slowed, share)
        for genome in islice(_orders(slowed.engine, slowed.genome, walker.random), _ORDERS):
            self._staff(genome)
            yield
            if walker.fraction > share / tuning.unstaffed:
                break
        del slowed  # In a large shop it takes much memory.
        first = min(walker.fraction, 0.99)
        walker.go_on(polishing(tuning, share), 1 - first)
        self._method, self._is_polishing = self._kind(walker), True
        slices = self._method.slices()
        while True:
            walker.fraction = max(walker.fraction - first, 0.0) / (1 - first)
            yield next(slices)

    def _find_factor(self) -> Generator[None, None, float]:
        """That at which a first plan of the slowed shop costs about as much as it does once it is staffed.

        No choice in it is random, so all threads find the same.
        """
        factor, too_low, too_high = 1.0, (1.0, 0.0), (math.inf, 0.0)
        for _ in range(_TRIED_FACTORS):
            error = self._error_of(factor)
            yield
            if abs(error) < _CLOSE_ENOUGH or (factor == 1 and error > 0):
                break
            too_low, too_high = ((factor, error), too_high) if error < 0 else (too_low, (factor, error))
            if too_high[0] == math.inf:
                factor = min(max(factor**2.5, _FIRST_FACTOR), _MOST_FACTOR)
            else:
                factor = too_low[0] * (too_high[0] / too_low[0]) ** (too_low[1] / (too_low[1] - too_high[1]))
                if too_high[0] < _FIRST_FACTOR * too_low[0] * 1.01 and len(self.walker.task.shop.steps) > _LARGE:
                    break
        return float(factor**_CAUTION)

    def _error_of(self, factor: float) -> float:
        """The logarithm of what the slowed shop's first plan costs, over what it costs once it is staffed."""
        slowed = self._slowed_walker(factor, 0.0)
        self._staff(slowed.genome)
        return math.log((max(slowed.cost, 0.0) + 1e-9) / (max(self.walker.engine.cost, 0.0) + 1e-9))

    def _slowed_walker(self, factor: float, share: float) -> Walker:
        task = self.walker.task
        slowed = Walker(replace(task, shop=_slowed(task.shop, factor), effort=task.effort * share), self.walker.thread)
        slowed.engine.count_moves_in(self.walker.engine)
        return slowed

    def _search(self, slowed: Walker, share: float) -> Iterator[None]:
        walker, looks, first = self.walker, 1, min(self.walker.fraction, share / 2)
        self._method = method = self._kind(slowed)
        slices, looked_at = method.slices(), slowed.objective
        while walker.fraction < share:
            evaluations, effort = slowed.evaluations, slowed.engine.effort
            slowed.most, slowed.fraction = walker.most, (walker.fraction - first) / (share - first)
            next(slices)
            slowed.note_best()
            walker.evaluations += slowed.evaluations - evaluations
            walker.engine.edit["effort"] += slowed.engine.effort - effort
            yield
            if looks < slowed.fraction * _LOOKS and slowed.objective < looked_at:
                looks, looked_at = math.ceil(slowed.fraction * _LOOKS), slowed.objective
                self._staff(_as_early_as_pays(slowed.engine, slowed.genome))
                yield
        method.end_round()
        self._method = None

    def _staff(self, genome: Genome) -> None:
        """It counts for as many evaluations as could be made meanwhile."""
        walker, effort = self.walker, self.walker.engine.effort
        walker.engine.load(genome)
        walker.evaluations += min(max((walker.engine.effort - effort) // EFFORT_PER_EVALUATION, 1), walker.most)


def _slowed(shop: Shop, factor: float) -> Shop:
    """Work that needs people takes so many times as long, and costs the same. What must fit into a span is left."""
    options, machines, changeovers = shop.options.copy(), shop.machines.copy(), shop.changeovers.copy()
    offered, seats = np.repeat(shop.steps["may_pause"], shop.steps["option_count"]), shop.phases["seat_count"]
    runs = np.flatnonzero(offered & (seats[options["run_phase"][: len(offered)]] > 0))
    setups = np.flatnonzero(seats[options["setup_phase"]] > 0)
    options["unit_time"][runs] *= factor
    options["fixed_time"][runs] *= factor
    options["setup_time"][setups] = options["setup_time"][setups] * factor
    is_slower = np.bincount(options["machine"][setups], minlength=len(machines)) > 0
    listed = np.repeat(is_slower, machines["changeover_slots"])
    changeovers["time"][listed] = changeovers["time"][listed] * factor
    machines["setup_rate"][is_slower] /= factor
    machines["run_rate"][np.unique(options["machine"][runs])] /= factor
    return shop._replace(options=options, machines=machines, changeovers=changeovers).without_people()


def _as_early_as_pays(engine: Engine, genome: Genome) -> Genome:
    """Only a holding cost makes it pay for a step before the last to start later than it can."""
    genes = genome.genes.copy()
    genes["floor"] *= engine.state.guide.holds_stock
    return genome._replace(genes=genes)


def _orders(engine: Engine, genome: Genome, random: np.random.Generator) -> Iterator[Genome]:
    """Endless. A run that stands earlier gets its people first. Each stands between its start and its latest start."""
    engine.load(_as_early_as_pays(engine, genome))
    early, late = engine.start_ranges()
    engine.save()
    genome = engine.genome()
    while True:
        slack = np.minimum(late - early, (early.max() + 1) * 0.02 * 50 ** random.random())
        keys = np.where(genome.genes["key"] < 0, -math.inf, early + slack * random.random() ** 0.5)
        yield genome._replace(genes=genome.genes[np.argsort(keys, kind="stable")])
