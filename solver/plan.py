"""A schedule as the searches return it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """`counts` has an entry a lot. The other arrays have one an operation: by lot, then sub-lot, then step.

    Sub-lots stand in the order of `Lot.sizes`. Times are milliseconds; `setup_time` is working time.
    """

    counts: Ints
    machine: Ints
    setup_start: Ints
    setup_time: Ints
    start: Ints
    end: Ints
