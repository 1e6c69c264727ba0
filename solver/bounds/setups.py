"""The setups that no plan can avoid. A *mount* is a pair of a machine and a fixture that some step may use on it."""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.bounds.relaxation import Relaxation
from solver.model.plan import Ints
from solver.model.problem import ANY_FIXTURE, Machine, Problem
from solver.rules.shop import NEVER


class Setups(NamedTuple):
    mount: Ints
    """By option. The other arrays are by mount."""
    machine: Ints
    change_time: Ints
    """The least for mounting the fixture in place of another, or of none."""
    least_time: Ints
    """The same, but 0 for the initial one."""
    is_initial: NDArray[np.bool_]


def setups_of(problem: Problem, shop: Relaxation) -> Setups:
    """It also fills in what the options need to know of them."""
    fixture = np.repeat(shop.steps["fixture"], shop.steps["option_count"])
    pairs, mount, users = np.unique(shop.options["machine"] << 32 | fixture, return_inverse=True, return_counts=True)
    machine, fixture, initial = pairs >> 32, pairs & 0xFFFFFFFF, shop.machines["initial_fixture"]
    change_time = np.full(len(pairs), NEVER)
    np.minimum.at(change_time, mount, shop.options["setup_time"])
    edges = np.searchsorted(machine, np.arange(len(problem.machines) + 1))
    for each, mounted, first, end in zip(problem.machines, initial.tolist(), edges, edges[1:], strict=False):
        if each.changeovers and not each.unlimited:
            usual = dict(zip(fixture[first:end].tolist(), change_time[first:end].tolist(), strict=True))
            change_time[first:end] = _least_changeovers(each, mounted, usual)
    is_initial = fixture == initial[machine]
    least_time = change_time * ~is_initial
    shop.options["first_setup"], shop.options["mounts_alone"] = least_time[mount], users[mount] == 1
    return Setups(mount, machine, change_time, least_time, is_initial)


def _least_changeovers(machine: Machine, mounted: int, usual: dict[int, int]) -> list[int]:
    """For each fixture, the least time from any other that can be mounted."""
    mountable = {*usual, mounted}
    into: dict[int, dict[int, int]] = {}
    for change in machine.changeovers:
        if change.from_fixture in mountable or change.from_fixture == ANY_FIXTURE:
            into.setdefault(change.to_fixture, {})[change.from_fixture] = change.time
    leaving = into.get(ANY_FIXTURE, {})
    quickest_first, least = sorted(leaving, key=leaving.__getitem__), []
    for fixture, time in usual.items():
        listed = into.get(fixture, {})
        from_any, known = listed.pop(ANY_FIXTURE, None), {*listed, fixture}
        times = [each for old, each in listed.items() if old != fixture]
        if from_any is None:
            times += islice((leaving[old] for old in quickest_first if old not in known), 1)
            times += [time] * (len(leaving) + sum(old not in leaving for old in known) < len(mountable))
        elif len(known) < len(mountable):
            times.append(from_any)
        least.append(min(times, default=time))
    return least


def unavoidable_setups(shop: Relaxation, setups: Setups) -> tuple[float, NDArray[np.bool_]]:
    """Their cost, and the mounts that are certain to be used.

    A step with alternatives needs one of its mounts. Such steps add up as long as they share none.
    """
    price = setups.least_time * shop.machines["setup_rate"][setups.machine]
    first, count = shop.steps["first_option"], shop.steps["option_count"]
    certain = np.zeros(len(price), np.bool_)
    certain[setups.mount[first[shop.steps["takes_time"] & (count == 1)]]] = True
    cost = float(price[certain].sum())
    cheapest = np.minimum.reduceat(price[setups.mount], first)
    is_covered = np.logical_or.reduceat(certain[setups.mount], first)
    steps = np.flatnonzero(shop.steps["takes_time"] & ~is_covered & (cheapest > 0))
    steps = steps[np.argsort(-cheapest[steps], kind="stable")]
    mounts, taken = setups.mount.tolist(), set[int]()
    for start, length, least in zip(
        first[steps].tolist(), count[steps].tolist(), cheapest[steps].tolist(), strict=True
    ):
        if taken.isdisjoint(mounts[start : start + length]):
            taken.update(mounts[start : start + length])
            cost += least
    return cost, certain
