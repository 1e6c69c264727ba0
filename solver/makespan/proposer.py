"""One thread's search for a short makespan. It only estimates: the core times what it proposes."""

from __future__ import annotations

import numpy as np

from solver.kernels.rng import new_rng
from solver.makespan.counts import Counts
from solver.makespan.drafts import draft_of, jobs_of
from solver.makespan.explorer import Explorer
from solver.makespan.setting import Setting
from solver.model.plan import Outline, Plan
from solver.model.problem import Problem
from solver.rules.shop import Shop


class Proposer:
    """It has a proposal from its creation on. It never reads a clock, so the same calls give the same proposals."""

    def __init__(self, problem: Problem, shop: Shop, seed: int, thread: int) -> None:
        self._setting = Setting(problem, shop)
        self._counts = Counts(problem, self._setting)
        rng, random = new_rng(seed, thread), np.random.default_rng(new_rng(seed, thread, 1))
        self._explorer = Explorer(self._setting, self._counts, rng, random)
        self.evaluations = 0

    @property
    def converged(self) -> bool:
        """It has not improved for so long, for a shop of this size, that a search with no limit should end."""
        size = len(self._explorer.best.start)
        return self._explorer.fruitless >= min(20_000 + 100 * size**2, 1_500_000_000 // (size + 1))

    @property
    def estimate(self) -> int:
        """The makespan of `outline`, by the rules that the search sees."""
        return self._setting.clock.end(self._explorer.best.makespan)

    def advance(self, most: int, fraction: float) -> None:
        """Search for a few milliseconds: from 1 to `most` evaluations. `fraction` of the budget is used up."""
        self.evaluations += self._explorer.advance(most, fraction)

    def outline(self) -> Outline:
        best = self._explorer.best
        return best.outline(self._counts.all_sizes(best.jobs.counts))

    def adopt(self, plan: Plan) -> None:
        """Go on from a plan that was found elsewhere, if it is better by the rules that the search sees."""
        jobs = jobs_of(self._setting, plan)
        sizes = self._counts.all_sizes(jobs.counts) if plan.sizes is None else plan.sizes
        self._explorer.adopt(draft_of(jobs, sizes, plan))
