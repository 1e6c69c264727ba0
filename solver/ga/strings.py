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
    tasks: int
    """See `solver.ga.paper_decoder`."""


class Splits:
    def __init__(self, problem: Problem, shop: Shop) -> None:
        lots, portions, count = shop.lots, shop.portions, len(shop.lots)
        self.least: Ints = shop.numbers[portions["first_count"]]
        self.most: Ints = self.least + portions["count_count"] - 1
        self._numbers, self._offset, self._lot_count = shop.numbers, portions["first_count"] - self.least, count
        self._owner = owner = np.repeat(np.arange(count), lots["portion_count"])
        quantities = portions["quantity"].tolist()
        self._portions = [(problem.lots[lot], each) for lot, each in zip(owner.tolist(), quantities, strict=True)]
        self._operations = lots["step_count"][owner] - portions["place"]
        self._route_end = (lots["first_step"] + lots["step_count"])[owner]
        option_lot = np.repeat(shop.steps["lot"], shop.steps["option_count"])
        self._steps = lots["step_count"]
        visits = shop.options["machine"][: len(option_lot)] * count + option_lot
        pairs, self._visit_of_option = np.unique(visits, return_inverse=True)
        self._visitor = pairs % count
        self._machine_edges = np.searchsorted(pairs, np.arange(len(shop.machines) + 1) * count)

    def split(self, choices: Ints) -> Split:
        by_portion = self._numbers[self._offset + choices]
        portion = np.arange(len(by_portion)).repeat(by_portion)
        lot, sublots = self._owner[portion], np.empty(len(portion), SUBLOT)
        counts = np.bincount(lot, minlength=self._lot_count)
        first_sublot, operations = counts.cumsum() - counts, self._operations[portion]
        sublots["lot"], sublots["portion"], sublots["number"] = lot, portion, np.arange(len(lot)) - first_sublot[lot]
        sublots["first_row"] = operations.cumsum() - self._route_end[portion]
        sublots["size"] = [
            size
            for (each, quantity), count in zip(self._portions, by_portion.tolist(), strict=True)
            for size in each.sublot_sizes or each.sizes(count, quantity)
        ]
        has_new_size = sublots["number"] == 0
        has_new_size[1:] |= sublots["size"][1:] != sublots["size"][:-1]
        genes = counts[self._visitor]
        edges = np.concatenate(([0], genes.cumsum()))
        gene_sublot = np.arange(edges[-1]) + (first_sublot[self._visitor] - edges[:-1]).repeat(genes)
        return Split(
            counts,
            first_sublot,
            sublots,
            edges[self._machine_edges],
            edges[self._visit_of_option].astype(np.uint32),
            gene_sublot.astype(np.uint32),
            int(operations.sum()),
            int(self._steps[lot[has_new_size]].sum()),
        )
