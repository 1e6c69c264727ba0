"""The setups that no plan can avoid. A *mount* is a pair of a machine and a fixture that some step may use on it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.kernels.shop import NEVER, Shop
from solver.model.plan import Ints
from solver.model.problem import Machine, Problem


class Setups(NamedTuple):
    mount: Ints
    """By option. The other arrays are by mount."""
    machine: Ints
    least_time: Ints
    """Of the setup that first mounts the fixture; 0 for the initial one."""
    users: Ints
    """How many options have this mount."""


def setups_of(problem: Problem, shop: Shop) -> Setups:
    fixture = np.repeat(shop.steps["fixture"], shop.steps["option_count"])
    pairs, mount, users = np.unique(shop.options["machine"] << 32 | fixture, return_inverse=True, return_counts=True)
    machine, fixture = pairs >> 32, pairs & 0xFFFFFFFF
    least_time = np.full(len(pairs), NEVER)
    np.minimum.at(least_time, mount, shop.options["setup_time"])
    edges = np.searchsorted(machine, np.arange(len(problem.machines) + 1))
    for each, first, end in zip(problem.machines, edges, edges[1:], strict=False):
        if each.changeovers:
            usual = dict(zip(fixture[first:end].tolist(), least_time[first:end].tolist(), strict=True))
            least_time[first:end] = _least_changeovers(each, usual)
    least_time[fixture == shop.machines["initial_fixture"][machine]] = 0
    return Setups(mount, machine, least_time, users)


def _least_changeovers(machine: Machine, usual: dict[int, int]) -> list[int]:
    """For each fixture, the least time from any other that can be mounted."""
    mountable = {*usual, machine.initial_fixture}
    listed: dict[int, list[int]] = {}
    for change in machine.changeovers:
        if change.from_fixture in mountable and change.from_fixture != change.to_fixture in usual:
            listed.setdefault(change.to_fixture, []).append(change.time)
    least = dict(usual)
    for fixture, times in listed.items():
        is_always_listed = len(times) == len(mountable) - 1
        least[fixture] = min(times) if is_always_listed else min(usual[fixture], *times)
    return list(least.values())


def unavoidable_setups(shop: Shop, setups: Setups, needs: Records) -> tuple[float, NDArray[np.bool_]]:
    """Their cost, and the mounts that are certain to be used.

    A step with alternatives needs one of its mounts. Such steps add up as long as they share none.
    """
    price = setups.least_time * shop.machines["setup_rate"][setups.machine]
    first, count = shop.steps["first_option"], shop.steps["option_count"]
    certain = np.zeros(len(price), np.bool_)
    certain[setups.mount[first[needs["takes_time"] & (count == 1)]]] = True
    cost = float(price[certain].sum())
    cheapest = np.minimum.reduceat(price[setups.mount], first)
    is_covered = np.logical_or.reduceat(certain[setups.mount], first)
    steps = np.flatnonzero(needs["takes_time"] & ~is_covered & (cheapest > 0))
    steps = steps[np.argsort(-cheapest[steps], kind="stable")]
    mounts, taken = setups.mount.tolist(), set[int]()
    for start, length, least in zip(
        first[steps].tolist(), count[steps].tolist(), cheapest[steps].tolist(), strict=True
    ):
        if taken.isdisjoint(mounts[start : start + length]):
            taken.update(mounts[start : start + length])
            cost += least
    return cost, certain
