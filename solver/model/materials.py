"""How much of each material the plan's steps use, and how much of that will never be there."""

from __future__ import annotations

import math

from solver.model.problem import Problem
from solver.model.splits import Portion, portions


def units_to_start(parts: list[Portion], place: int) -> int:
    """Of a lot with these portions: the units that have yet to start the step at this place of its route."""
    return sum(part.quantity for part in parts if part.first_step + bool(part.running) <= place)


def demands(problem: Problem) -> list[float]:
    """By material: what all the plan's steps take."""
    takes: list[list[float]] = [[] for _ in problem.materials]
    for lot in problem.lots if takes else ():
        parts = portions(lot) if any(step.uses for step in lot.route) else []
        for place, step in enumerate(lot.route):
            for use in step.uses:
                takes[use.material].append(use.per_unit * units_to_start(parts, place))
    return list(map(math.fsum, takes))


def shortages(problem: Problem) -> dict[int, float]:
    """For each material that is short: the missing quantity, which arrives at its `lead_time`."""
    supplies = [[each.on_hand, *(receipt.quantity for receipt in each.receipts)] for each in problem.materials]
    for lot in problem.lots:
        if lot.makes is not None:
            supplies[lot.makes].append(sum(part.quantity for part in portions(lot)))
    missing = ((used - math.fsum(there), used) for used, there in zip(demands(problem), supplies, strict=True))
    return {index: short for index, (short, used) in enumerate(missing) if short > dust(used)}


def dust(demand: float) -> float:
    """So little of a material may be missing without anybody waiting for it, as quantities are floats."""
    return 1e-6 + 1e-12 * demand
