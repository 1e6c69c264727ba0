"""The shape of the strings.

GA1's has a *choice* for each portion of a lot: a place among its allowed counts, counted from the lowest count.
Where all counts between the limits are allowed, that is the count itself.

GA2's is the machines' preference lists, one after the other. A machine's list has a *gene* for each sub-lot
that may come to it, however often. Genes are numbered by machine, lot and sub-lot, so a string is a permutation
that keeps each gene within its machine's stretch.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.model.problem import Problem
from solver.rules.shop import Shop

Genes = NDArray[np.uint32]

SUBLOT = np.dtype(
    [
        ("lot", "i8"),
        ("number", "i8"),  # within its lot
        ("size", "i8"),
        ("portion", "i8"),
        ("first_row", "i8"),  # plus a step of the shop: the place of its operation there in the plan
    ]
)


class Split(NamedTuple):
    """The job shop that one of GA1's strings leaves to GA2."""

    counts: Ints
    """By lot, as is `first_sublot`."""
    first_sublot: Ints
    sublots: Records
    list_edges: Ints
    """Machine k's list is the stretch from entry k to entry k + 1."""
    first_gene: Genes
    """By option: the gene of its lot's first sub-lot on its machine."""
    gene_sublot: Genes
    """By gene: its sub-lot, counted through all lots."""
    operations: int


class Splits:
    def __init__(self, problem: Problem, shop: Shop) -> None:
        self._shop, lots = shop, len(shop.lots)
        self._owner = np.repeat(np.arange(lots), shop.lots["portion_count"])
        quantities = shop.portions["quantity"].tolist()
        self._portions = [(problem.lots[lot], each) for lot, each in zip(self._owner.tolist(), quantities, strict=True)]
        self.least: Ints = shop.numbers[shop.portions["first_count"]]
        self.most: Ints = self.least + shop.portions["count_count"] - 1
        option_lot = np.repeat(shop.steps["lot"], shop.steps["option_count"])
        visits = shop.options["machine"][: len(option_lot)] * lots + option_lot
        pairs, self._visit_of_option = np.unique(visits, return_inverse=True)
        self._visitor, self._machine_edges = (
            pairs % lots,
            np.searchsorted(pairs, np.arange(len(shop.machines) + 1) * lots),
        )

    def split(self, choices: Ints) -> Split:
        shop = self._shop
        by_portion = shop.numbers[shop.portions["first_count"] + choices - self.least]
        counts = np.bincount(self._owner, by_portion, len(shop.lots)).astype(np.int64)
        first_sublot = np.cumsum(counts) - counts
        sublots = np.empty(counts.sum(), SUBLOT)
        sublots["portion"] = portion = np.repeat(np.arange(len(by_portion)), by_portion)
        sublots["lot"] = lot = self._owner[portion]
        sublots["number"] = np.arange(len(lot)) - first_sublot[lot]
        sublots["size"] = [
            size
            for (each, quantity), count in zip(self._portions, by_portion.tolist(), strict=True)
            for size in each.sublot_sizes or each.sizes(count, quantity)
        ]
        steps = shop.lots["step_count"][lot]
        operations = steps - shop.portions["place"][portion]
        sublots["first_row"] = np.cumsum(operations) - steps - shop.lots["first_step"][lot]
        genes = counts[self._visitor]
        edges = np.concatenate(([0], np.cumsum(genes)))
        gene_sublot = np.arange(edges[-1]) + np.repeat(first_sublot[self._visitor] - edges[:-1], genes)
        return Split(
            counts,
            first_sublot,
            sublots,
            edges[self._machine_edges],
            edges[self._visit_of_option].astype(np.uint32),
            gene_sublot.astype(np.uint32),
            int(operations.sum()),
        )
