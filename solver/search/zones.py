"""How threads improve one large plan together: each takes the steps of its own stretch of time, for one round."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from solver.model.plan import Ints
from solver.rules.shop import NEVER, Shop
from solver.search.plan.state import Genome


@dataclass(frozen=True, slots=True, eq=False)
class Zones:
    genome: Genome
    owners: Ints
    """By step: the thread that may change it, or -1 if its runs lie in several zones."""
    edges: list[int]
    """A thread's zone runs from its entry to the next."""


def divide(shop: Shop, genome: Genome, threads: int, random: np.random.Generator) -> Zones:
    """The edges fall anew each time, so that no lot is always cut in two."""
    genes = genome.genes
    shares = (np.arange(1, threads) + random.uniform(-0.5, 0.5)) / threads
    edges = np.maximum(np.sort(genes["key"])[(shares * len(genes)).astype(np.int64)], 0)
    zone = np.searchsorted(edges, genes["key"], "right")
    owners = np.full(len(shop.steps), -1)
    owners[genes["step"]] = zone
    owners[genes["step"][owners[genes["step"]] != zone]] = -1
    return Zones(genome, owners, [0, *edges.tolist(), NEVER])


def merge(shop: Shop, zones: Zones, results: list[Genome]) -> Genome:
    """Each step from its owner. Only a thread that owns a whole lot can have split it anew."""
    source = np.maximum(zones.owners, 0)
    genes = np.concatenate([each.genes[source[each.genes["step"]] == thread] for thread, each in enumerate(results)])
    by_lot = source[shop.lots["first_step"]]
    by_sublot = np.repeat(by_lot, shop.lots["max_count"])
    sublots, counts = results[0].sublots.copy(), results[0].counts.copy()
    for thread, each in enumerate(results[1:], 1):
        sublots[by_sublot == thread], counts[by_lot == thread] = (
            each.sublots[by_sublot == thread],
            each.counts[by_lot == thread],
        )
    return Genome(genes[np.argsort(genes["key"], kind="stable")], sublots, counts)
