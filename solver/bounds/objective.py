"""A lower bound on the objective, from what no plan can avoid: each lot's own cost, setups, and full machines."""

from __future__ import annotations

from solver.bounds.campaigns import campaign_bound
from solver.bounds.loads import fill_families
from solver.bounds.lots import fill_lot_bounds
from solver.bounds.makespan import grid_of, makespan_bound
from solver.bounds.pools import pools_of
from solver.bounds.relaxation import relax
from solver.bounds.setups import setups_of, unavoidable_setups
from solver.bounds.takes import Takes
from solver.bounds.tardiness import crowding_bound
from solver.bounds.work import fill_work, run_cost
from solver.bounds.workloads import workloads_of
from solver.model.problem import Problem
from solver.rules.packing import pack_shop
from solver.rules.shop import Shop


def objective_bound(problem: Problem, packed: Shop | None) -> float:
    packed = packed if isinstance(packed, Shop) else pack_shop(problem)
    if not len(packed.portions):
        return 0.0
    shop, stated = relax(problem, packed)
    setups = setups_of(problem, shop)
    fill_families(shop, setups)
    takes = Takes(problem, shop)
    fill_lot_bounds(packed, shop, takes)
    option_work = fill_work(shop)
    parts, pools, workloads = shop.parts, pools_of(shop), workloads_of(problem, shop, stated, option_work)
    setup_cost, certain = unavoidable_setups(shop, setups)
    alone = float(parts["cost"].sum()) + setup_cost
    cost = max(alone, crowding_bound(shop, pools, workloads, takes) + setup_cost, campaign_bound(shop, setups))
    if shop.makespan_rate:
        known = max(int(parts["makespan"].max()), takes.makespan(), *(each.makespan(shop) for each in workloads))
        makespan = makespan_bound(shop, setups, certain, pools, known, grid_of(problem, packed))
        cost = max(cost + shop.makespan_rate * makespan, alone + float((parts["both"] - parts["cost"]).max()))
    return float(f"{cost + run_cost(shop, option_work):.14g}")  # Else rates per millisecond make 901 900.9999999999999.
