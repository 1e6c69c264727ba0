"""The counts of sub-lots that are worth trying, for each of the shop's portions."""

from __future__ import annotations

import numpy as np

from solver.makespan.setting import Setting
from solver.model.plan import Ints
from solver.model.problem import Lot, Problem
from solver.model.splits import size_range

_MOST_OPERATIONS = 20_000
"""No lot is split further than it must be beyond so many: an iteration takes time in proportion to them."""
_MOST_COUNTS = 200


class Counts:
    def __init__(self, problem: Problem, setting: Setting) -> None:
        shop = setting.shop
        self._lots = [problem.lots[lot] for lot in setting.lot.tolist()]
        self._quantities: list[int] = shop.portions["quantity"].tolist()
        numbers, rows = shop.numbers.tolist(), shop.portions[["first_count", "count_count"]].tolist()
        self._useful = [
            _useful(lot, quantity, numbers[first : first + min(count, _MOST_COUNTS)])
            for lot, quantity, (first, count) in zip(self._lots, self._quantities, rows, strict=True)
        ]
        self._variable = [portion for portion, counts in enumerate(self._useful) if len(counts) > 1]
        self.levels = self._levels(setting.step_count)
        """From the fewest sub-lots to the most, each with about twice as many as the one before."""

    def sizes(self, portion: int, count: int) -> list[int]:
        lot = self._lots[portion]
        return list(lot.sublot_sizes) or lot.sizes(count, self._quantities[portion])

    def all_sizes(self, counts: Ints) -> Ints:
        return np.array([size for each in enumerate(counts.tolist()) for size in self.sizes(*each)], np.int64)

    def neighbour(self, counts: Ints, random: np.random.Generator) -> tuple[int, int] | None:
        """A portion, and for it the next higher or lower count."""
        if not self._variable:
            return None
        portion = self._variable[random.integers(len(self._variable))]
        useful, now = self._useful[portion], counts[portion]
        others = [*[each for each in useful if each < now][-1:], *[each for each in useful if each > now][:1]]
        return portion, others[random.integers(len(others))]

    def _levels(self, step_count: Ints) -> list[Ints]:
        levels, cap = [np.array([each[0] for each in self._useful], np.int64)], 2
        while cap < 2 * max((each[-1] for each in self._useful), default=0):
            counts = levels[-1].copy()
            for portion in self._variable:
                counts[portion] = max((each for each in self._useful[portion] if each <= cap), default=counts[portion])
            if counts @ step_count > _MOST_OPERATIONS:
                break
            if (counts != levels[-1]).any():
                levels.append(counts)
            cap *= 2
        return levels


def _useful(lot: Lot, quantity: int, counts: list[int]) -> list[int]:
    """Less those that have a larger sub-lot than a lower count has. The graph cannot keep a lot back to back."""
    if lot.back_to_back:
        return counts[:1]
    if lot.split_rule != "remainder_last" or len(counts) == 1:
        return counts
    largest = [size_range(lot, quantity, count)[1] for count in counts]
    return [
        count for count, own, least in zip(counts, largest, np.minimum.accumulate(largest), strict=True) if own == least
    ]
