"""Which lot, sub-lot and step each entry of a plan's arrays stands for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from solver.model.plan import Ints
from solver.model.problem import Problem


@dataclass(frozen=True, slots=True, eq=False)
class Layout:
    """An entry an operation, in the order of a `Plan`. Everything counts from 0."""

    lot: Ints
    sublot: Ints
    step: Ints
    quantity: Ints
    is_last: NDArray[np.bool_]
    """The operation completes its sub-lot."""


def layout(problem: Problem, counts: Ints) -> Layout:
    quantity, steps, balanced = np.array(
        [(lot.quantity, len(lot.route), lot.split_rule == "balanced") for lot in problem.lots], np.int64
    ).T
    operations = counts * steps
    lot = np.repeat(np.arange(len(counts)), operations)
    sublot, step = np.divmod(np.arange(len(lot)) - (np.cumsum(operations) - operations)[lot], steps[lot])
    size, rest = np.divmod(quantity, counts)
    first_larger = np.where(balanced, counts - rest, counts - 1)
    extra = np.where(balanced, 1, rest)
    sizes = size[lot] + extra[lot] * (sublot >= first_larger[lot])
    return Layout(lot, sublot, step, sizes, step == steps[lot] - 1)
