"""Runs of tabu search: first from dispatched schedules, which are split ever finer, and then from between the best."""

from __future__ import annotations

import functools
from collections.abc import Generator

import numpy as np

from solver.kernels.rng import Rng
from solver.makespan.balance import balanced_options
from solver.makespan.counts import Counts
from solver.makespan.dispatch import Dispatcher
from solver.makespan.drafts import Draft
from solver.makespan.jobs import Jobs
from solver.makespan.population import Population, distance, member_of, relink
from solver.makespan.setting import Setting
from solver.makespan.tabu import TabuRun
from solver.model.plan import Ints

_STAGGERS = (0.0, 0.1, 0.03, 0.3, 1.0)
"""Each is tried once, and the best is used for every later dispatch."""
_NOISE = 0.5
_MOST_PATIENCE = 3000
_MOST_MEMBERS = 30
_FILLING_SHARE = 0.07
"""Of the budget. So a long search, or a small shop, has a larger population."""
_FIRST_SPACING, _LAST_SPACING, _NARROWING_SHARE = 0.5, 0.01, 0.9
"""Members are kept apart by a share of their first mean distance, which shrinks over a share of the budget."""
_NEARLY = 1.02
"""The first run is at the coarsest split whose dispatch is within this factor of the best."""
_RECOUNTING = 0.5
"""The chance that a child has one count that neither parent may have."""
_SLICE = 400_000
"""Iterations times operations in one call of `advance`."""
_RESTART = 500
"""The iterations that take about as long as starting a run in a small shop."""

Steps = Generator[tuple[Draft, bool], Draft, Draft]
"""It yields a start and whether to search from there or only to time it, and is sent the result."""


class Explorer:
    """It does not see resources."""

    def __init__(self, setting: Setting, counts: Counts, rng: Rng, random: np.random.Generator) -> None:
        self._setting, self._counts, self._rng, self._random = setting, counts, rng, random
        self._jobs_for = functools.lru_cache(8)(lambda key: Jobs(setting, np.frombuffer(key, np.int64)))
        self.population = Population()
        self._stagger, self._fraction = _STAGGERS[0], 0.0
        self._steps = self._all_steps()
        self._run = self._new_run(*next(self._steps))
        self._run.advance(0)  # compiles or loads the kernel now, so that no slice of the search pays for it
        self.best = self._run.best
        self.fruitless = 0
        """The iterations since `best` was found."""

    def advance(self, most: int, fraction: float) -> int:
        """Returns the evaluations made, at least 1."""
        self._fraction = fraction
        if self._run.has_ended:
            self._run = self._new_run(*self._steps.send(self._run.best))
        made = max(self._run.advance(min(most, 1 + _SLICE // (len(self._run.best.start) + 100))), 1)
        self.fruitless += made
        if self._run.best.value < self.best.value:
            self.best, self.fruitless = self._run.best, 0
        return made

    def adopt(self, draft: Draft) -> None:
        """If it is better than all here, it takes the place of the present run."""
        run = self._new_run(draft, True)
        if run.best.value < self.best.value:
            self._run, self.best, self.fruitless = run, run.best, 0

    def _new_run(self, start: Draft, searches: bool) -> TabuRun:
        return TabuRun(start, self._rng, min(_MOST_PATIENCE, 30 * len(start.start)) * searches)

    def _jobs(self, counts: Ints) -> Jobs:
        return self._jobs_for(counts.tobytes())

    def _all_steps(self) -> Steps:
        population, levels = self.population, self._counts.levels
        first = yield from self._opening()
        population.add(member_of(first, first))
        while len(population.members) < _MOST_MEMBERS and (
            len(population.members) < 2 or self._fraction < _FILLING_SHARE
        ):
            population.add(member_of((yield from self._fresh(levels)), first))
        first_distance = population.mean_distance()
        while True:
            one, other = population.two(self._random)
            if distance(one, other) or (len(levels) > 1 and self._random.random() < 0.8):
                found = yield self._child(one.draft, other.draft), True
            else:
                found = yield from self._fresh(levels)
            population.add(member_of(found, first))
            self.fruitless += _RESTART
            spacing = max(_FIRST_SPACING * (1 - self._fraction / _NARROWING_SHARE), _LAST_SPACING)
            population.drop_one(spacing * first_distance)

    def _opening(self) -> Steps:
        """Time a few dispatches at every level, and climb from the most promising."""
        levels, timed = self._counts.levels, []
        for stagger in _STAGGERS:
            timed.append((yield self._dispatched(levels[0], stagger, 0.0), False))
        self._stagger, coarse = min(zip(_STAGGERS, timed, strict=True), key=lambda each: each[1].value)
        starts = [coarse]
        for counts in levels[1:]:
            refined = yield self._refined(coarse, counts), False
            dispatched = yield self._dispatched(counts, self._stagger, 0.0), False
            starts.append(min(refined, dispatched, key=lambda each: each.value))
        least = min(each.value for each in starts)
        level = next(level for level, each in enumerate(starts) if each.value <= least * _NEARLY)
        return (yield from self._climb(starts[level], levels[level + 1 :]))

    def _fresh(self, levels: list[Ints]) -> Steps:
        """From a random level that is no finer than the best schedule."""
        level = self._random.integers(max(sum(each.sum() <= self.best.jobs.counts.sum() for each in levels), 1))
        return self._climb(self._dispatched(levels[level], self._stagger, _NOISE), levels[level + 1 :])

    def _climb(self, start: Draft, levels: list[Ints]) -> Steps:
        """A split is judged only after the order has adapted to it. The climb ends at the second that does not pay."""
        best = found = yield start, True
        failures = 0
        for counts in levels:
            found = yield self._refined(found, counts), True
            failures += found.value >= best.value
            best = found if found.value <= best.value else best
            if failures == 2:
                break
        return best

    def _dispatched(self, counts: Ints, stagger: float, noise: float) -> Draft:
        jobs, sizes, setting = self._jobs(counts), self._counts.all_sizes(counts), self._setting
        options = balanced_options(jobs.sized_facts(sizes), setting.options, len(setting.free), self._random)
        graph = Draft(jobs, sizes, options, jobs.job).graph()
        return Draft(jobs, sizes, options, np.argsort(Dispatcher(graph).order(stagger, noise, self._random)))

    def _refined(self, draft: Draft, counts: Ints) -> Draft:
        return draft.in_order().resplit(self._jobs(counts), self._counts.all_sizes(counts))

    def _child(self, one: Draft, other: Draft) -> Draft:
        """Each portion has the split of the parent that it stays closer to."""
        shares = self._random.uniform(0.1, 0.9, len(one.jobs.counts))
        change = self._counts.neighbour(one.jobs.counts, self._random)
        if change is None and np.array_equal(one.sizes, other.sizes):
            return relink(one, other, shares, self._random)
        counts = np.where(shares > 0.5, other.jobs.counts, one.jobs.counts)
        portion = np.append(one.jobs.portion, other.jobs.portion)
        sizes = np.append(one.sizes, other.sizes)
        kept = np.append(shares[one.jobs.portion] <= 0.5, shares[other.jobs.portion] > 0.5)
        portion, sizes = portion[kept], sizes[kept]
        if change is not None and self._random.random() < _RECOUNTING:
            changed, counts[change[0]] = change
            sizes = np.append(sizes[portion != changed], self._counts.sizes(*change))
            portion = np.append(portion[portion != changed], [changed] * change[1])
        jobs, sizes = self._jobs(counts), sizes[np.argsort(portion, kind="stable")]
        return relink(one.resplit(jobs, sizes), other.resplit(jobs, sizes), shares, self._random)
