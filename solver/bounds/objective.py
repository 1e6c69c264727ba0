"""A lower bound on the objective, from what no plan can avoid: each lot's own cost, setups, and full machines."""

from __future__ import annotations

from solver.bounds.lots import lot_bounds
from solver.bounds.makespan import makespan_bound
from solver.bounds.needs import needs_of
from solver.bounds.pools import pools_of
from solver.bounds.setups import setups_of, unavoidable_setups
from solver.bounds.tardiness import crowding_bound
from solver.kernels.shop import Shop, pack_shop
from solver.model.problem import Problem


def objective_bound(problem: Problem, shop: Shop | None = None) -> float:
    """No valid plan has a lower objective, but for the last digits of a float.

    A caller that has packed the problem saves time by passing `shop`.
    """
    shop = shop or pack_shop(problem)
    # The searches may have lowered the most sub-lots; a bound must hold for all that the problem allows.
    shop = shop._replace(lots=shop.lots.copy())
    shop.lots["max_count"] = [lot.max_count for lot in problem.lots]
    setups = setups_of(problem, shop)
    needs = needs_of(shop, setups)
    lots = lot_bounds(shop, setups, needs)
    pools = pools_of(shop, needs)
    setup_cost, certain = unavoidable_setups(shop, setups, needs)
    alone = float(lots["cost"].sum())
    cost = max(alone, crowding_bound(shop, needs, lots, pools))
    if shop.makespan_rate:
        makespan = makespan_bound(shop, setups, certain, needs, pools, int(lots["makespan"].max()))
        cost = max(cost + shop.makespan_rate * makespan, alone + float((lots["both"] - lots["cost"]).max()))
    return float(f"{cost + setup_cost:.14g}")  # Rates per millisecond would leave 901 as 900.9999999999999.
