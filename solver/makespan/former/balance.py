"""A first choice of machines: one that keeps the heaviest load low, and the total with it."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records, kernel
from solver.makespan.former.graph import Graph, Indices
from solver.model.plan import Ints

_PASSES = 6


def balanced_options(graph: Graph, quickest: Indices, random: np.random.Generator) -> Indices:
    """From each operation's quickest option, lower the sum of the loads' squares, then fourth powers, and so on."""
    operations = graph.operations[:-1]
    options = quickest.copy()
    flexible = random.permutation(np.flatnonzero(operations["option_count"] > 1))
    if len(flexible):
        chosen = graph.options[options]
        loads = np.bincount(chosen["machine"], chosen["duration"], len(graph.machines)).astype(np.float64)
        first, count = (operations[name][flexible].astype(np.int64) for name in ("first_option", "option_count"))
        choices = options[flexible]
        for squarings in range(1, _PASSES + 1):
            _rebalance(graph.options, first, count, choices, loads, 1 / loads.max(), squarings)
        options[flexible] = choices
    return options


@kernel
def _rebalance(
    options: Records,
    first: Ints,
    count: Ints,
    choices: Indices,
    loads: NDArray[np.float64],
    scale: float,
    squarings: int,
) -> None:
    for index in range(len(choices)):
        least = np.inf
        loads[options[choices[index]].machine] -= options[choices[index]].duration
        for option in range(first[index], first[index] + count[index]):
            without = loads[options[option].machine] * scale
            loaded = without + options[option].duration * scale
            for _ in range(squarings):
                without, loaded = without * without, loaded * loaded
            if loaded - without < least:
                least, choices[index] = loaded - without, option
        loads[options[choices[index]].machine] += options[choices[index]].duration
