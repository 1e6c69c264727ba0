"""One thread's search for a short makespan. It only estimates: the core times what it proposes."""

from __future__ import annotations

import numpy as np

from solver.kernels.rng import new_rng
from solver.makespan.counts import Counts
from solver.makespan.drafts import Draft, draft_of, jobs_of
from solver.makespan.explorer import Explorer
from solver.makespan.setting import Setting
from solver.makespan.sharing import Sharing
from solver.model.plan import Ints, Outline, Plan
from solver.model.problem import Problem
from solver.rules.shop import Shop

_EXPLORING_SHARE = 0.15
"""Of the budget: so long the tabu search goes on for starts, in every other slice, although resources bind."""
_HOPE = 1.15
"""Unless they make the best plan longer than its own by this factor."""


class Proposer:
    """It has a proposal from its creation on. It never reads a clock, so the same calls give the same proposals.

    The tabu search does not see resources. It works alone for as long as they delay nothing in its best schedule.
    """

    def __init__(self, problem: Problem, shop: Shop, seed: int, thread: int, busy_until: Ints | int = 0) -> None:
        """Each machine begins no earlier than its entry of `busy_until`."""
        self._setting = Setting(problem, shop, busy_until)
        self._counts = Counts(problem, self._setting)
        rng, random = new_rng(seed, thread), np.random.default_rng(new_rng(seed, thread, 1))
        self._explorer = explorer = Explorer(self._setting, self._counts, rng, random)
        own_rng = new_rng(seed, thread, 2)
        self._sharing = Sharing(explorer.best, explorer.population, own_rng, random) if shop.first_person else None
        self._slices = self._improved_at = self.evaluations = 0

    @property
    def converged(self) -> bool:
        """It has not improved for so long, for a shop of this size, that a search with no limit should end."""
        size = len(self._best.start)
        fruitless = self.evaluations - self._improved_at if self._is_delayed else self._explorer.fruitless
        return fruitless >= min(20_000 + 100 * size**2, 1_500_000_000 // (size + 1))

    @property
    def estimate(self) -> int:
        """The makespan of `outline`, by the rules that the search sees."""
        return self._setting.clock.end(self._best.makespan)

    def advance(self, most: int, fraction: float) -> None:
        """Search for a few milliseconds: from 1 to `most` evaluations. `fraction` of the budget is used up."""
        explorer, sharing, before = self._explorer, self._sharing, self._best
        self._slices += 1
        if sharing and self._is_delayed and not self._explores(fraction):
            self.evaluations += sharing.advance(most, fraction)
        else:
            unshared = explorer.best
            self.evaluations += explorer.advance(most, fraction)
            if sharing and explorer.best is not unshared:
                sharing.offer(explorer.best)
        if self._best is not before:
            self._improved_at = self.evaluations

    def outline(self) -> Outline:
        return self._best.outline(self._counts.all_sizes(self._best.jobs.counts))

    def adopt(self, plan: Plan) -> None:
        """Go on from a plan that was found elsewhere, if it is better by the rules that the search sees."""
        jobs = jobs_of(self._setting, plan)
        draft = draft_of(jobs, self._counts.all_sizes(jobs.counts) if plan.sizes is None else plan.sizes, plan)
        self._explorer.adopt(draft)
        if self._sharing:
            self._sharing.offer(draft)

    @property
    def _best(self) -> Draft:
        return (self._sharing or self._explorer).best

    @property
    def _is_delayed(self) -> bool:
        return self._best.value > self._explorer.best.value

    def _explores(self, fraction: float) -> bool:
        if not self._explorer.population.members:
            return self._slices % 2 == 0 or self._slices < 40
        has_hope = self._best.value < _HOPE * self._explorer.best.value
        return has_hope and self._slices % (2 if fraction < _EXPLORING_SHARE else 10) == 0
