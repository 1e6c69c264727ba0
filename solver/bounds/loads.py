"""The time that machines which work in loads cannot avoid, because a load that is not full takes as long as a full one.

A *family* is the steps that may share a load: those that have a fixture and a machine in common, or are linked so.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.bounds.relaxation import Relaxation, components, ranges
from solver.bounds.setups import Setups
from solver.model.plan import Ints


class Loads(NamedTuple):
    steps: Ints
    """Family by family."""
    firsts: Ints
    """By family: its first place in `steps`."""
    time: Ints
    """By family: the least working time of the loads that hold these steps."""


def fill_families(shop: Relaxation, setups: Setups) -> None:
    steps = shop.steps
    if len(chosen := np.flatnonzero(steps["in_loads"])):
        family_of = components(len(setups.machine), setups.mount, steps, chosen)
        steps["family"][chosen] = family_of[setups.mount[steps["first_option"][chosen]]]


def least_loads(shop: Relaxation, among: Ints) -> Loads | None:
    """For those of the steps that can run in loads, if there are any.

    The steps of at least some length fill so many loads, rounded up, and each of those lasts at least that long.
    A step that can also run on another kind of machine fills none.
    """
    steps = shop.steps
    chosen = among[steps["in_loads"][among]]
    if not len(chosen):
        return None
    chosen = chosen[np.lexsort((-steps["run_time"][chosen], steps["family"][chosen]))]
    firsts = np.flatnonzero(np.diff(steps["family"][chosen], prepend=-1))
    counts, length = steps["option_count"][chosen], steps["run_time"][chosen]
    shares = shop.options["load_share"][ranges(steps["first_option"][chosen], counts)]
    room = shop.parts["quantity"][steps["part"][chosen]] * np.minimum.reduceat(shares, np.cumsum(counts) - counts)
    filled = np.cumsum(room * (length > 0), dtype=np.longdouble)
    filled -= np.repeat(np.append(0, filled)[firsts], np.diff(firsts, append=len(chosen)))
    loads = np.ceil(filled * (1 - 2e-9) - 1e-9).astype(np.int64)  # The room has the tolerance of the rule.
    shorter = np.append(length[1:], 0)
    shorter[firsts[1:] - 1] = 0
    return Loads(chosen, firsts, np.add.reduceat(loads * (length - shorter), firsts))


def empty_room(shop: Relaxation, among: Ints) -> Ints:
    """Rows of heads, lengths and tails: for each family, the time that its loads take beyond the work of its steps."""
    if not (loads := least_loads(shop, among)):
        return np.zeros((3, 0), np.int64)
    steps = shop.steps[loads.steps]
    empty = np.maximum(loads.time - np.add.reduceat(steps["work"], loads.firsts), 0)
    heads, tails = (np.minimum.reduceat(steps[name], loads.firsts) for name in ("head", "tail"))
    return np.stack((heads, empty, tails))
