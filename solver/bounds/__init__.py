"""Lower bounds on the objective."""

from __future__ import annotations

from solver.kernels.shop import Shop, pack_shop
from solver.problem import Problem


def lower_bound(problem: Problem, shop: Shop | None = None) -> float:
    """No valid plan has a lower objective. A caller that has packed the problem saves time by passing `shop`."""
    shop = shop or pack_shop(problem)
    return float(shop.lots["min_count"] @ shop.lots["transfer_price"])
