"""Random numbers for kernels (SplitMix64). Each search owns its state, so threads do not disturb each other."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import inline

Rng = NDArray[np.uint64]


def new_rng(seed: int, *stream: int) -> Rng:
    """The state of one stream. Only its first word is used; the rest keeps two threads off one cache line."""
    return np.asarray(np.random.SeedSequence([seed % 2**64, *stream]).generate_state(16, np.uint64), np.uint64)


@inline
def uniform(rng: Rng) -> float:
    """From 0 up to, but not including, 1."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inline
def below(rng: Rng, bound: int) -> int:
    """From 0 to `bound` - 1."""
    return int(uniform(rng) * bound)
