"""GA1: how many sub-lots each lot gets. A string has a count for each lot; a generation has a string a row."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.model.options import GaSettings
from solver.model.plan import Ints


@dataclass(frozen=True, slots=True, eq=False)
class Ga1:
    least: Ints
    """By lot, as is `most`: the limits of its count."""
    most: Ints
    settings: GaSettings
    rng: np.random.Generator

    def first_generation(self) -> Ints:
        return self.rng.integers(self.least, self.most, (self.settings.population, len(self.least)), endpoint=True)

    def next_generation(self, strings: Ints, values: NDArray[np.float64]) -> Ints:
        """The best string, then children of the top half. Ranking by value is ranking by the paper's fitness."""
        ranked = np.argsort(values, kind="stable")
        pairs, breeders = len(strings) // 2, (len(strings) + 1) // 2
        mothers = self.rng.integers(breeders, size=pairs)
        fathers = (mothers + 1 + self.rng.integers(max(breeders - 1, 1), size=pairs)) % breeders
        children = self.cross(strings[ranked[mothers]], strings[ranked[fathers]])[: len(strings) - 1]
        self.mutate(children)
        return np.concatenate((strings[ranked[:1]], children))

    def cross(self, mothers: Ints, fathers: Ints) -> Ints:
        """Each pair exchanges the counts between two cut points, which gives two children."""
        pairs, lots = mothers.shape
        one = self.rng.integers(lots + 1, size=(pairs, 1))
        other = (one + 1 + self.rng.integers(lots, size=(pairs, 1))) % (lots + 1)
        between = (np.arange(lots) >= one) != (np.arange(lots) >= other)
        return np.concatenate((np.where(between, fathers, mothers), np.where(between, mothers, fathers)))

    def mutate(self, strings: Ints) -> None:
        """Each string, at the mutation rate, has one count drawn anew: of a lot that has a choice."""
        free = np.flatnonzero(self.least < self.most)
        if len(free):
            mutants = np.flatnonzero(self.rng.random(len(strings)) < self.settings.mutation_rate)
            lots = self.rng.choice(free, len(mutants))
            strings[mutants, lots] = self.rng.integers(self.least[lots], self.most[lots], endpoint=True)
