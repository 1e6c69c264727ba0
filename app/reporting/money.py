"""Costs as users read them: rounded once, so that parts add up to their sum in decimal arithmetic."""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass

import numpy as np
from numpy.typing import NDArray

from app.schemas.request import ScheduleRequest
from solver import Breakdown

Floats = NDArray[np.float64]

_DECIMALS = 6
_DIGITS = 14
"""A float holds 15 for certain."""
_PARTS = ("earliness", "tardiness", "setup", "transfer", "holding", "run")


@dataclass(frozen=True, slots=True, kw_only=True)
class Costs:
    """None stands for a cost of which the request has no rate."""

    earliness: float
    tardiness: float
    setup: float
    transfer: float
    holding: float | None = None
    run: float | None = None
    total: float
    change: float | None = None
    objective: float

    def given(self) -> dict[str, float]:
        return {name: amount for name, amount in asdict(self).items() if amount is not None}


def rounded(amount: float) -> float:
    return round(amount, _decimals(amount))


def rounded_costs(request: ScheduleRequest, results: Breakdown) -> Costs:
    exact = results.costs
    total = rounded(exact.total)
    parts = shares(np.array([getattr(exact, name) for name in _PARTS]), total, total)
    amounts = dict(zip(_PARTS, parts.tolist(), strict=True))
    if all(lot.holding_cost is None for lot in (request.lot_defaults, *request.lots)):
        del amounts["holding"]
    if not any("run_cost" in machine.model_fields_set for machine in request.machines):
        del amounts["run"]
    if request.previous is not None:
        amounts["change"] = rounded(exact.change)
    weights = request.weights
    is_sum = (weights.penalty, weights.setup, weights.makespan) == (1, 1, 0)
    objective = total + amounts.get("change", 0.0) if is_sum else exact.objective
    return Costs(**amounts, total=total, objective=rounded(objective))


def shares(exact: Floats, their_sum: float, total: float) -> Floats:
    """Rounded to the last decimal of `total`. Those nearest to the next one go up, until they make `their_sum`."""
    scale = 10.0 ** _decimals(total)
    whole, rest = np.divmod(np.maximum(exact, 0) * scale, 1)
    missing = max(round(their_sum * scale - whole.sum()), 0)
    whole[np.argsort(-rest, kind="stable")[:missing]] += 1
    amounts: Floats = whole / scale if scale >= 1 else whole * 10.0 ** -_decimals(total)
    return amounts


def _decimals(amount: float) -> int:
    """Fewer where a float has no room for them, and more where they would leave under four digits."""
    digits = math.floor(math.log10(amount)) + 1 if amount > 0 else 0
    return min(max(_DECIMALS, 4 - digits), _DIGITS - digits, 22)
