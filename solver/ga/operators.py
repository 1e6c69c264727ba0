"""GA2's selection, crossover and mutation."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.ga.queues import select
from solver.ga.strings import Genes, Split
from solver.kernels.jit import helper, inline
from solver.kernels.rng import Rng, below, uniform

Floats = NDArray[np.float64]
Flags = NDArray[np.uint8]


@helper
def shuffle(split: Split, string: Genes, rng: Rng) -> None:
    """Make a string of random preference lists."""
    for machine in range(len(split.list_edges) - 1):
        first = split.list_edges[machine]
        for gene in range(first, split.list_edges[machine + 1]):
            place = first + below(rng, gene - first + 1)
            string[gene] = string[place]
            string[place] = gene


@helper
def fill_wheel(values: Floats, wheel: Floats) -> float:
    """Sum up the paper's fitness, (MAX - OV + MIN) / AVERAGE, string by string. Returns AVERAGE."""
    least, most, total = values[0], values[0], 0.0
    for index in range(len(values)):
        least, most, total = min(least, values[index]), max(most, values[index]), total + values[index]
    average = total / len(values)
    total = 0.0
    for index in range(len(values)):
        total += (most - values[index] + least) / average if average else 1.0
        wheel[index] = total
    return average


@inline
def spin(wheel: Floats, rng: Rng) -> int:
    """Draw a string with a chance in proportion to its fitness."""
    mark = uniform(rng) * wheel[-1]
    low, high = 0, len(wheel) - 1
    while low < high:
        middle = (low + high) // 2
        passed = wheel[middle] <= mark
        low, high = select(passed, middle + 1, low), select(passed, high, middle)
    return low


@helper
def jox(gene_sublot: Genes, preserved: Flags, parent: Genes, donor: Genes, child: Genes, spare: Genes) -> bool:
    """Job-based order crossover: preserved sub-lots keep the parent's places, the others take the donor's order.

    Both parents have as many of the others in each list, so the lists need not be told apart.
    Returns whether the child equals the parent.
    """
    count = np.uint64(0)
    for place in range(len(donor)):
        spare[count] = donor[place]
        count += np.uint64(1 - preserved[gene_sublot[donor[place]]])
    count, changed = np.uint64(0), 0
    for place in range(len(parent)):
        stays = preserved[gene_sublot[parent[place]]]
        child[place] = select(stays != 0, parent[place], spare[count])
        changed |= child[place] ^ parent[place]
        count += np.uint64(1 - stays)
    return changed == 0


@helper
def swap_two(split: Split, string: Genes, rng: Rng) -> None:
    """Exchange a random gene with another of its machine, if that has another."""
    place = below(rng, len(string))
    machine = 0
    while split.list_edges[machine + 1] <= place:
        machine += 1
    first = split.list_edges[machine]
    length = split.list_edges[machine + 1] - first
    other = first + (place - first + 1 + below(rng, length - 1)) % length
    string[place], string[other] = string[other], string[place]
