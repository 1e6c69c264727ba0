"""The search where resources bind: spells of annealing on a list, from the best schedule or from the tabu search's."""

from __future__ import annotations

import numpy as np

from solver.kernels.rng import Rng
from solver.makespan.crews import new_crews
from solver.makespan.drafts import Draft
from solver.makespan.lists import anneal_list, new_lists
from solver.makespan.population import Population

_HOT, _COLD = 0.06, 0.01
"""A spell's first and last temperature, as shares of a run's mean length."""
_SPELL_SHARE, _SPELL_EVALUATIONS = 0.1, 3000
"""A spell ends after this share of the budget, or so many evaluations for each operation."""
_SLICE = 100_000
"""Evaluations times operations in one call of `advance`."""


class Spell:
    def __init__(self, start: Draft, rng: Rng, fraction: float) -> None:
        self._start, self._rng, self._began = start, rng, fraction
        self._graph = graph = start.graph()
        self._crews, self._lists = new_crews(start.jobs.setting.shop, graph), new_lists(graph)
        self._walk, self._scale = self._lists.walk[0], graph.facts["length"].mean()
        self.best = start
        if len(graph.order):
            self.advance(1, fraction)

    def progress(self, fraction: float) -> float:
        by_count = int(self._walk["evaluations"]) / (_SPELL_EVALUATIONS * len(self._start.start))
        return max(by_count, (fraction - self._began) / _SPELL_SHARE)

    def advance(self, most: int, fraction: float) -> None:
        lists, before = self._lists, self._walk["best"]
        temperature = self._scale * _HOT * (_COLD / _HOT) ** self.progress(fraction)
        anneal_list(self._graph, self._crews, lists, self._rng, most, temperature)
        if self._walk["best"] < before:
            start = self._start
            self.best = Draft(
                start.jobs, start.sizes, lists.best_option.copy(), lists.best_start.copy(), int(self._walk["best"])
            )


class Sharing:
    def __init__(self, first: Draft, population: Population, rng: Rng, random: np.random.Generator) -> None:
        self._population, self._rng, self._random = population, rng, random
        self._spell: Spell | None = None
        self.best = Spell(first, rng, 0.0).best

    def offer(self, draft: Draft) -> None:
        """Time a schedule under the resources."""
        self._keep(Spell(draft, self._rng, 0.0).best)

    def advance(self, most: int, fraction: float) -> int:
        """Returns the evaluations made."""
        if self._spell is None or self._spell.progress(fraction) >= 1:
            self._spell = Spell(self._next_start(), self._rng, fraction)
        made = min(most, 1 + _SLICE // len(self.best.start))
        self._spell.advance(made, fraction)
        self._keep(self._spell.best)
        return made

    def _next_start(self) -> Draft:
        members = self._population.members
        if not members or self._random.random() < 0.5:
            return self.best
        return members[self._random.integers(len(members))].draft

    def _keep(self, draft: Draft) -> None:
        if draft.value < self.best.value:
            self.best = draft
