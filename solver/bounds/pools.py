"""Sets of machines, each with the steps that cannot be done outside it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from solver.bounds.relaxation import Relaxation
from solver.model.plan import Ints

_MOST_SETS = 40


@dataclass(frozen=True, slots=True, eq=False)
class Pool:
    machines: Ints
    steps: Ints
    """In rising order; at least one, and each has work and no unlimited machine."""


def pools_of(shop: Relaxation) -> list[Pool]:
    """Each machine alone, the busiest sets of alternatives, and all of those together. The busiest pool is first."""
    first, count, machine = shop.steps["first_option"], shop.steps["option_count"], shop.options["machine"]
    has_work = (shop.steps["work"] > 0) & ~shop.steps["is_unlimited"]
    bound = np.flatnonzero(has_work & (count == 1))
    bound = bound[np.argsort(machine[first[bound]], kind="stable")]
    machines, edges = np.unique(machine[first[bound]], return_index=True)
    pools = [Pool(machines[index : index + 1], steps) for index, steps in enumerate(np.split(bound, edges)[1:])]
    for members in _sets_of_alternatives(shop, np.flatnonzero(has_work & (count > 1))):
        is_member = np.zeros(len(shop.machines), np.bool_)
        is_member[members] = True
        steps = np.flatnonzero(has_work & np.logical_and.reduceat(is_member[machine], first))
        pools.append(Pool(members, steps))
    return sorted(pools, key=lambda pool: -int(shop.steps["work"][pool.steps].sum()) / len(pool.machines))


def _sets_of_alternatives(shop: Relaxation, steps: Ints) -> list[Ints]:
    if not len(steps):
        return []
    machines = shop.options["machine"].tolist()
    load: dict[frozenset[int], float] = {}
    columns = (shop.steps["first_option"][steps], shop.steps["option_count"][steps], shop.steps["work"][steps])
    for first, count, work in zip(*(column.tolist() for column in columns), strict=True):
        members = frozenset(machines[first : first + count])
        load[members] = load.get(members, 0.0) + work / count
    busiest = sorted(load, key=load.__getitem__, reverse=True)[:_MOST_SETS]
    return [np.array(sorted(members)) for members in dict.fromkeys([*busiest, frozenset[int]().union(*load)])]
