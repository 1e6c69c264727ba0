"""When so much of a material can first be there. Nothing here loads numba."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.model.materials import demands, dust, shortages
from solver.model.problem import Problem

Delivery = tuple[int, float]
"""An instant and a quantity."""


def purchases(problem: Problem) -> list[list[Delivery]]:
    """By material: all that comes without being made. The dust that may be missing counts as on hand."""
    missing = shortages(problem)
    return [
        [
            (0, material.on_hand + 2 * dust(demand)),
            (material.lead_time, missing.get(index, 0.0)),
            *((receipt.arrival, receipt.quantity) for receipt in material.receipts),
        ]
        for index, (material, demand) in enumerate(zip(problem.materials, demands(problem), strict=True))
    ]


class Inflow:
    """All that comes of one material, in the order in which it can come at the earliest."""

    def __init__(self, deliveries: Iterable[Delivery]) -> None:
        arrivals, quantities = zip(*sorted(each for each in deliveries if each[1] > 0), strict=True)
        self._arrivals, self._quantities = np.array(arrivals, np.int64), np.array((0, *quantities), np.float64)
        self._totals = np.cumsum(self._quantities, dtype=np.longdouble).astype(np.float64)

    def first_with(self, quantity: ArrayLike) -> Any:
        """The first instant by which so much has come, or an array of them."""
        return self._arrivals[self._totals[1:-1].searchsorted(quantity)]

    def lateness(self, first: NDArray[np.float64], last: NDArray[np.float64], due: NDArray[np.int64]) -> Any:
        """Of what comes after the quantity `first` and up to `last`: each bit times how long after `due` it comes."""
        first = np.clip(self._totals[self._arrivals.searchsorted(due, "right")], first, last)
        waits = np.cumsum(self._quantities * np.append(0, self._arrivals))
        return np.interp(last, self._totals, waits) - np.interp(first, self._totals, waits) - due * (last - first)
