"""A first choice of machines: one that keeps the heaviest load low, and the total with it."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records, kernel
from solver.makespan.graph import Indices, signed
from solver.rules.lengths import run_time
from solver.rules.shop import NONE

_PASSES = 6


def balanced_options(facts: Records, options: Records, machine_count: int, random: np.random.Generator) -> Indices:
    """From each operation's quickest option, lower the sum of the loads' squares, then fourth powers, and so on."""
    choices = np.array(facts["first_option"][:-1], np.uint32)
    if (facts["option_count"] > 1).any():
        turns, loads = random.permutation(len(choices)), np.zeros(machine_count + 1)
        for squarings in range(_PASSES + 1):
            _rebalance(facts, options, turns, choices, loads, 1 / max(loads.max(), 1.0), squarings)
    return choices


@kernel
def _rebalance(
    facts: Records,
    options: Records,
    turns: NDArray[np.int64],
    choices: Indices,
    loads: NDArray[np.float64],
    scale: float,
    squarings: int,
) -> None:
    """With no squarings, `loads` is empty at first. Nothing piles up in its last entry, which is for no machine."""
    for index in turns:
        fact, least = facts[index], np.inf
        if squarings:
            loads[options[choices[index]].machine] -= run_time(options[choices[index]], fact.size)
        loads[NONE] = 0.0
        for option in range(signed(fact.first_option), signed(fact.first_option + fact.option_count)):
            without = loads[options[option].machine] * scale
            loaded = without + run_time(options[option], fact.size) * scale
            for _ in range(squarings):
                without, loaded = without * without, loaded * loaded
            if loaded - without < least:
                least, choices[index] = loaded - without, option
        loads[options[choices[index]].machine] += run_time(options[choices[index]], fact.size)
