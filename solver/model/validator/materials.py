"""At no instant has more of a material been taken than was on hand, has arrived and has been made."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.model.materials import dust, shortages
from solver.model.plan import Ints
from solver.model.validator.subject import Rule, Subject

Floats = NDArray[np.float64]


def material_rules(subject: Subject) -> Iterator[Rule]:
    problem, plan, operations = subject.problem, subject.plan, subject.operations
    if not problem.materials:
        return
    numbers = np.arange(len(problem.materials) + 1)
    taker, used, quantity = _takes(subject)
    take_edges = np.searchsorted(used, numbers).tolist()
    product = np.array([-1 if lot.makes is None else lot.makes for lot in problem.lots], np.int64)[operations.lot]
    maker = np.flatnonzero(operations.is_last & (product >= 0))
    maker = maker[np.argsort(product[maker], kind="stable")]
    make_edges = np.searchsorted(product[maker], numbers).tolist()
    missing = shortages(problem)
    for index in np.unique(used).tolist():
        material = problem.materials[index]
        takes, made = slice(*take_edges[index : index + 2]), maker[make_edges[index] : make_edges[index + 1]]
        bought = [(0, material.on_hand), (material.lead_time, missing.get(index, 0.0))]
        bought += [(receipt.arrival, receipt.quantity) for receipt in material.receipts]
        arrivals, amounts = zip(*bought, strict=True)
        supply = np.append(plan.end[made], arrivals), np.append(operations.quantity[made].astype(float), amounts)
        early = taker[takes][_unsupplied(plan.start[taker[takes]], quantity[takes], *supply)]
        if len(early):
            yield subject.flags(early), f"takes material {index + 1} before it is there"


def _takes(subject: Subject) -> tuple[Ints, Ints, Floats]:
    """The operation, the material and the quantity of each take, by material and start."""
    steps, choice = subject.work.steps, subject.work.choice
    counts = np.array([len(step.uses) for step in steps], np.int64)
    own = counts[choice] * ~subject.operations.is_running
    taker = np.repeat(np.arange(len(choice)), own)
    use = (np.cumsum(counts) - counts)[choice[taker]] + np.arange(len(taker)) - (np.cumsum(own) - own)[taker]
    material = np.array([each.material for step in steps for each in step.uses], np.int64)[use]
    per_unit = np.array([each.per_unit for step in steps for each in step.uses], np.float64)[use]
    order = np.lexsort((subject.plan.start[taker], material))
    return taker[order], material[order], (per_unit * subject.operations.quantity[taker])[order]


def _unsupplied(starts: Ints, takes: Floats, arrivals: Ints, amounts: Floats) -> Ints:
    """The places of the takes, which are in order, with which more has been taken than has come."""
    order = np.argsort(arrivals, kind="stable")
    # In plain floats, the rounding of some 100,000 sums would add up to more than the dust.
    taken, come = np.cumsum(takes, dtype=np.longdouble), np.cumsum(np.append(0, amounts[order]), dtype=np.longdouble)
    there = come[np.searchsorted(arrivals[order], starts, "right")]
    return np.flatnonzero((taken > there + dust(float(taken[-1]))) & (takes > 0))
