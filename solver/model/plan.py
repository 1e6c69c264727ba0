"""A schedule as the searches return it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

STAFF = np.dtype(
    [
        ("operation", "i8"),  # its place in the plan's arrays
        ("person", "i8"),
        ("skill", "i8"),
        ("is_run", "i8"),  # 0 during the setup, 1 during the run
        ("start", "i8"),
        ("end", "i8"),
    ]
)
"""One person's work on one operation, without a pause."""


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """`counts` has an entry a lot, 0 if nothing is left of it. An operation's arrays go by lot, sub-lot and step.

    A lot's sub-lots stand portion by portion, as in `solver.model.splits.portions`, and within one in the order of
    `Lot.sizes` or `Lot.sublot_sizes`. Each has operations from its first step on. Times are milliseconds;
    `setup_time` is working time.
    """

    counts: Ints
    machine: Ints
    setup_start: Ints
    setup_time: Ints
    start: Ints
    end: Ints
    setup_end: Ints | None = None
    """Equals `start` where there is no setup or it needs no resource or skill, and everywhere if left out."""
    sizes: Ints | None = None
    """An entry a sub-lot, lot by lot. Without it, no lot is under way and each has the `Lot.sizes` of its count."""
    portion: Ints | None = None
    """An entry a sub-lot: its place in its lot's `portions`. Without it, all are 0."""
    load: Ints | None = None
    """The operation's load, numbered from 1 on each machine in the order of their starts; 0 if it is in none.

    The first operation of a load, in the order of these arrays, has its setup and its staff. Without it, all are 0.
    """
    staff: NDArray[np.void] | None = None
    """Records of `STAFF`, by operation and then by start. Without it, nobody works on the plan."""


@dataclass(frozen=True, slots=True, eq=False)
class Outline:
    """A plan's decisions, for the core to time. Its arrays stand as a `Plan`'s do.

    A lot whose count is 0 is left for the search to fit in. Any other has an allowed split.
    """

    counts: Ints
    sizes: Ints
    portion: Ints
    machine: Ints
    """One of the step's, or -1 for any."""
    start: Ints
    """About when; it orders the operations, and need not be possible.

    On a machine that works in loads, operations with the same start are meant to be one load.
    """
    frozen: NDArray[np.bool_]
    """It keeps its sub-lot, machine and order, starts no earlier than `start`, and no other work may delay it."""
    people: NDArray[np.void] | None = None
    """Records of `STAFF`: who was to work on each operation in the plan before, and when. These people are preferred.

    A record of no length only names its person. The others of a setup or a run are a whole crew for it.
    """


class NoPlan(Exception):
    """The search found no plan that keeps every rule."""

    def __init__(self, code: Literal["pin_conflict", "never_fits"], steps: tuple[tuple[int, int], ...]) -> None:
        super().__init__(code, steps)
        self.code = code
        self.steps = steps
        """The lots and steps at fault, counted from 0."""

    def __str__(self) -> str:
        return f"{self.code}: " + ", ".join(f"lot {lot + 1}, step {step + 1}" for lot, step in self.steps)
