"""What is on the shelf at an instant of a plan, and what is still to come."""

from __future__ import annotations

import math
from typing import Any

from app.planning.published import Run
from app.reporting.replanning.floor import Floor
from app.schemas.materials import MOST_QUANTITY
from solver.model.materials import shortages

Json = dict[str, Any]

_DIGITS = 9
"""Stock is rounded to so many decimals, so that 1 less 3 times 0.1 reads as 0.7."""


def fill_in_stock(document: Json, floor: Floor, resumed: set[Run], now: int) -> None:
    """The plan's shortages count as ordered at its instant 0, so they arrive when it says.

    Any other material keeps its whole `lead_time`. Numeric arrivals still count from the plan's instant 0 afterwards.
    """
    if not floor.problem.materials:
        return
    short, movements = shortages(floor.problem), _movements(floor, resumed, now)
    for number, (given, material) in enumerate(zip(document["materials"], floor.problem.materials, strict=True)):
        changes = movements[number] + [each.quantity for each in material.receipts if each.arrival <= now]
        if material.receipts:
            given["receipts"] = [each for each in given["receipts"] if _arrival(each, floor) > now]
        if number in short and material.lead_time <= now:
            changes.append(short[number])
        elif number in short and now:
            given["lead_time"] = (material.lead_time - now) / floor.clock.unit
        if changes:
            on_hand = round(math.fsum([material.on_hand, *changes]), _DIGITS)
            given["on_hand"] = min(max(0.0, on_hand), MOST_QUANTITY)


def _arrival(receipt: Json, floor: Floor) -> int:
    return floor.clock.instant(receipt.get("arrival"), receipt.get("arrival_at")) or 0


def _movements(floor: Floor, resumed: set[Run], now: int) -> list[list[float]]:
    """By material: what the plan has made before this instant, and what it has taken, as negative quantities."""
    movements: list[list[float]] = [[] for _ in floor.problem.materials]
    for name, planned in floor.plan.lots.items():
        lot = floor.lot(name)
        for route in planned.sublots:
            for run in route:
                if run.start < now and run not in resumed:
                    for use in lot.route[run.step].uses:
                        movements[use.material].append(-use.per_unit * run.quantity)
            if lot.makes is not None and route[-1].is_done(now):
                movements[lot.makes].append(route[-1].quantity)
    return movements
