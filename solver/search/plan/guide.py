"""What the moves steer by: how much room each run has, and where to find runs by fixture and by time.

It is in *shop time*, the working time of the calendar that most machines share, so that an estimate is mostly plain
addition. It is refreshed now and then, and may be wrong in between: the core times every move that is made.
"""

from __future__ import annotations

from collections import defaultdict
from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.rules.board import records
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.workspace import Indices

BEAM = 6
MOST_GAPS = 96
_NEAREST_MATES = 7
MOST_RUINED = 12
"""The most lots that one move takes runs out of."""

ROOM = np.dtype(
    [
        ("first_end", "i8"),  # the earliest end of its first sub-lot
        ("end", "i8"),  # and of its last
        ("start", "i8"),  # the latest start of its first sub-lot that makes no lot later than it is, or is due
        ("last_start", "i8"),  # and of its last
        ("rate", "f8"),  # about what each millisecond beyond that costs
        ("is_tight", "i8"),  # it has no room, so whatever it gains at once counts as its latest start
    ]
)
GAP = np.dtype(
    [
        ("option", "i4"),
        ("previous", "i4"),
        ("joins", "i8"),  # it is in the load of that run
        ("opens", "i8"),  # the earliest start there
        ("closes", "i8"),  # the latest end
        ("first_time", "i8"),  # the run's lengths on this machine: of its first sub-lot, its last, and all
        ("last_time", "i8"),
        ("length", "i8"),
        ("cost", "f8"),
        ("rate", "f8"),  # of ending later than it closes
    ]
)
LABEL = np.dtype(
    [
        ("gap", GAP),
        ("parent", "i8"),
        ("start", "i8"),  # the earliest, given the lot's steps before
        ("first_end", "i8"),
        ("end", "i8"),
        ("busy", "i8"),  # the least time from the start of the lot's first step to this one's
        ("begin_by", "i8"),  # the latest start of that first step
        ("cost", "f8"),
        ("score", "f8"),  # with what the later steps will cost at least
    ]
)


class Guide(NamedTuple):
    calendar: int
    mean_run: float
    holds_stock: bool
    """Some lot pays for being held."""
    longest_limit: int
    """An option with a lower limit closes for good."""
    rooms: Records
    """By run."""
    late_rates: NDArray[np.float64]
    """By lot: about what it pays for each millisecond just after its due date. A fee is spread over a mean run."""
    dues: Ints
    """By lot, on the clock: its own, or when its takers need it; NEVER without either."""
    weights: NDArray[np.float64]
    """By lot: what a millisecond's delay of all of it costs, its takers' delay included."""
    supplied: Ints
    """By step, on the clock: until when its last run that was taken out had waited for its supplies; else 0."""
    first_mate: Indices
    """By step: `mates` has the steps that it could share a setup with from here, up to `mates_stop`."""
    mates_stop: Indices
    mates: Indices
    buckets: int
    bucket_width: Ints
    """One entry."""
    run_at_time: Indices
    """By machine and bucket: its last run that starts before the bucket."""
    place_at_time: Indices
    gaps: Records
    labels: Records
    """`BEAM` for each step of a route."""
    label_counts: Ints
    remaining: Ints
    """By step of a route: the least time that the later steps take."""
    pulls: Ints
    """A stack of runs, each with a start and an end to meet."""
    credits: NDArray[np.float64]


def new_guide(shop: Shop, runs: int) -> Guide:
    lots, steps = shop.lots, shop.steps
    own = shop.options[steps["first_option"]]
    times = own["fixed_time"] + own["unit_time"] * lots["quantity"][steps["lot"]]
    calendars, users = np.unique(own["calendar"], return_counts=True)
    mean_run = float(times.mean()) or 1.0
    late_rates = lots["tardiness_rate"] * lots["quantity"] + lots["delay_rate"] + lots["late_fee"] / mean_run
    dues, weights = _needed_by(shop, times, late_rates)
    buckets, longest = max(2 * len(steps) // len(shop.machines), 4), int(lots["step_count"].max())
    return Guide(
        int(calendars[users.argmax()] if 3 * users.max() > len(steps) else calendars[0]),
        mean_run,
        bool(lots["holding_rate"].any()),
        int(shop.options["limit"].max()),
        records(runs, ROOM),
        late_rates,
        dues,
        weights,
        np.zeros(len(steps), np.int64),
        *_mates(shop, dues),
        buckets,
        np.ones(1, np.int64),
        np.zeros(len(shop.machines) * buckets, np.int32),
        np.zeros(buckets, np.int32),
        records(MOST_GAPS, GAP),
        records((longest + 1) * BEAM, LABEL),
        np.zeros(longest + 1, np.int64),
        np.zeros(longest + 1, np.int64),
        np.zeros(3 * 512, np.int64),
        np.zeros(MOST_RUINED),
    )


def _mates(shop: Shop, dues: Ints) -> tuple[Indices, Indices, Indices]:
    """Steps that could share a setup: they have one fixture and machines in common. Of many, those due nearest."""
    steps = shop.steps
    machines = shop.options["machine"][: steps["option_count"].sum()]
    centres = np.arange(len(shop.machines))
    for _ in centres:
        lowest, before = np.minimum.reduceat(centres[machines], steps["first_option"]), centres.copy()
        np.minimum.at(centres, machines, np.repeat(lowest, steps["option_count"]))
        if (centres == before).all():
            break
    group = steps["fixture"].astype(np.int64) * len(centres) + lowest
    mates = np.lexsort((dues[steps["lot"]], group))
    rank = np.argsort(mates)
    first = np.maximum(np.searchsorted(group[mates], group), rank - _NEAREST_MATES)
    stop = np.minimum(np.searchsorted(group[mates], group, "right"), rank + _NEAREST_MATES + 1)
    return first.astype(np.int32), stop.astype(np.int32), mates.astype(np.int32)


def supply_depths(shop: Shop) -> Ints:
    """By lot: 0 if it takes from none, else more than all that it takes from."""
    suppliers: dict[int, list[int]] = defaultdict(list)
    for taker, supplier in zip(shop.steps["lot"][shop.links["step"]].tolist(), shop.links["lot"].tolist(), strict=True):
        suppliers[taker].append(supplier)
    depths = [0] * len(shop.lots)
    for lot in TopologicalSorter(suppliers).static_order():
        depths[lot] = max([depths[supplier] + 1 for supplier in suppliers.get(lot, ())], default=0)
    return np.array(depths, np.int64)


def _needed_by(
    shop: Shop, times: NDArray[np.float64], late_rates: NDArray[np.float64]
) -> tuple[Ints, NDArray[np.float64]]:
    lots, steps = shop.lots, shop.steps
    dues, weights = np.where(late_rates > 0, lots["due"], NEVER), late_rates.copy()
    through = np.cumsum(times)
    rest = through[(lots["first_step"] + lots["step_count"] - 1)[steps["lot"]]] - through + times
    pinned = np.flatnonzero(steps["pinned_start"] != NONE)
    np.minimum.at(dues, steps["lot"][pinned], steps["pinned_start"][pinned] + rest[pinned].astype(np.int64))
    takers = steps["lot"][shop.links["step"]]
    for link in np.argsort(-supply_depths(shop)[takers], kind="stable").tolist():
        step, supplier, _, lag = shop.links[link].tolist()
        if dues[takers[link]] != NEVER:
            dues[supplier] = min(dues[supplier], dues[takers[link]] - int(rest[step]) - lag)
            weights[supplier] += weights[takers[link]]
    return dues, weights
