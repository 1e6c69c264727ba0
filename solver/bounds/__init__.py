"""What no plan can beat. Importing it loads no numba; `lower_bound` does when it is first called."""

from __future__ import annotations

from typing import TYPE_CHECKING

from solver.bounds.earliest import earliest_completions, earliest_machine_ends, earliest_steps
from solver.model.problem import Problem

if TYPE_CHECKING:
    from solver.rules.shop import Shop

__all__ = ["earliest_completions", "earliest_machine_ends", "earliest_steps", "lower_bound"]


def lower_bound(problem: Problem, shop: Shop | None = None) -> float:
    """No valid plan has a lower objective, but for the last digits of a float.

    A caller that has packed the problem saves time by passing `shop`.
    """
    from solver.bounds.objective import objective_bound

    return objective_bound(problem, shop)
