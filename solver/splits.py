"""How finely the searches may split."""

from __future__ import annotations

import numpy as np

from solver.plan import Ints
from solver.problem import Problem


def max_counts(problem: Problem) -> Ints:
    """Each lot's most sub-lots, under the highest common cap that keeps any plan within `max_operations`."""
    least, most, steps = np.array([(lot.min_count, lot.max_count, len(lot.route)) for lot in problem.lots]).T
    low, high = 1, int(most.max())
    while low < high:
        cap = (low + high + 1) // 2
        if np.clip(cap, least, most) @ steps <= problem.max_operations:
            low = cap
        else:
            high = cap - 1
    return np.asarray(np.clip(low, least, most), np.int64)
