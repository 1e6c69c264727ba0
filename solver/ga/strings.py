"""The shape of GA2's strings.

A string is the machines' preference lists, one after the other. A machine's list has a *gene* for each sub-lot
that may come to it, however often. Genes are numbered by machine, lot and sub-lot, so a string is a permutation
that keeps each gene within its machine's stretch.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.shop import Shop
from solver.model.plan import Ints

Genes = NDArray[np.uint32]


class Split(NamedTuple):
    """The job shop that one of GA1's strings leaves to GA2."""

    counts: Ints
    list_edges: Ints
    """Machine k's list is the stretch from entry k to entry k + 1."""
    first_gene: Genes
    """By option: the gene of its lot's first sub-lot on its machine."""
    gene_sublot: Genes
    """By gene: its sub-lot, counted through all lots."""


@dataclass(frozen=True, slots=True, eq=False)
class Visits:
    """The pairs of a machine and a lot that may come to it, by machine."""

    lot: Ints
    machine_edges: Ints
    of_option: Ints

    @classmethod
    def of(cls, shop: Shop) -> Visits:
        lots = len(shop.lots)
        option_lot = np.repeat(shop.steps["lot"], shop.steps["option_count"])
        pairs, of_option = np.unique(shop.options["machine"] * lots + option_lot, return_inverse=True)
        return cls(pairs % lots, np.searchsorted(pairs, np.arange(len(shop.machines) + 1) * lots), of_option)

    def split(self, counts: Ints) -> Split:
        genes = counts[self.lot]
        edges = np.concatenate(([0], np.cumsum(genes)))
        first_sublot = np.cumsum(counts) - counts
        gene_sublot = np.arange(edges[-1]) + np.repeat(first_sublot[self.lot] - edges[:-1], genes)
        first_gene = edges[self.of_option].astype(np.uint32)
        return Split(counts, edges[self.machine_edges], first_gene, gene_sublot.astype(np.uint32))
