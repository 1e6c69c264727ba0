"""What the annealer works on.

A plan is a list of *runs*. A run is a range of one lot's sub-lots that pass one step on one machine, one after
the other. Every run stands in the list after the runs that bring its parts, and each machine takes its runs in
the list's order. So any such list is a valid plan, and one pass along it gives all times.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.auto.tuning import Tuning
from solver.kernels.calendar import ALWAYS_OPEN
from solver.kernels.jit import Records
from solver.kernels.rng import Rng
from solver.kernels.shop import Shop

Indices = NDArray[np.int32]

NO_RUN = 0
"""`runs[0]` is no run. `runs[1 + machine]` heads that machine's ring of runs; the real ones come after these."""
PATH_LENGTH = 96
GAIN = 1 - 1e-10
"""A plan is better only if its objective is below this share of the other's: sums of floats drift."""

RUN = np.dtype(
    [
        # What the search decides.
        ("step", "i4"),
        ("option", "i4"),
        ("first", "i4"),  # its sub-lots, in the order in which they are made
        ("stop", "i4"),
        ("count", "i4"),  # of its lot's sub-lots
        ("odd_first", "i4"),  # the sub-lots that take the remainder stand together, from here
        ("cap", "i8"),  # on a last step: it waits for its due date only so long that it ends by this instant
        ("previous", "i4"),  # its neighbours on the machine
        ("next", "i4"),
        # What follows from the above, kept at hand.
        ("odd_stop", "i4"),
        ("lot", "i4"),
        ("machine", "i4"),
        ("fixture", "i4"),
        ("slot", "i4"),  # of its first sub-lot
        ("stride", "i4"),  # from one sub-lot's slot to the next one's
        ("calendar_in", "i4"),  # converts its parts' arrivals to working time; see `ROUTE`
        ("calendar_out", "i4"),  # converts its ends to arrivals at the next step
        ("time", "i8"),  # of one sub-lot
        ("odd_time", "i8"),
        ("length", "i8"),  # of all its sub-lots
        ("usual_setup", "i8"),
        ("transfer_time", "i8"),
        # Its timing. `start` and `free` are in the machine's working time.
        ("setup", "i8"),
        ("start", "i8"),
        ("free", "i8"),  # the machine is free from here, with the fixture `mounted`
        ("finish", "i8"),  # the latest completion on its machine so far, if the makespan counts
        ("penalty", "f8"),
        ("cost", "f8"),  # its whole share of the objective, but for the makespan
        ("mounted", "i4"),
        ("is_last", "?"),  # it is its route's last step
        ("waits", "?"),  # it starts later than it could
        ("stale", "?"),  # it was edited, and is not timed yet
    ],
    align=True,
)
SLOT = np.dtype(
    [
        ("arrival", "i8"),  # of one sub-lot at one step; after the last step, its completion
        ("run", "i8"),  # that takes it there; NO_RUN after the last step
    ]
)
TOTALS = np.dtype([("length", "i8"), ("makespan", "i8"), ("objective", "f8")])
GENE = np.dtype(
    [
        ("step", "i4"),  # as in `RUN`
        ("option", "i4"),
        ("first", "i4"),
        ("stop", "i4"),
        ("count", "i4"),
        ("odd_first", "i4"),
        ("cap", "i8"),
        ("start", "i8"),  # on the clock, but never before the start of a run that it must follow
    ]
)
ROUTE = np.dtype(
    [
        ("slot", "i8"),  # of the first sub-lot at this step
        # Between two steps on one calendar, arrivals stay in working time, which saves converting there and back.
        ("in_working_time", "?"),
    ],
    align=True,
)
EDIT = np.dtype(
    [
        ("number", "i8"),  # of the edit under way
        ("journaled", "i8"),  # entries of `journal`
        ("low", "i8"),  # `order` was changed from here
        ("high", "i8"),  # up to here
        ("mark", "i8"),  # the latest value used in `marks`
        ("victim", "i8"),  # the run whose penalty rose most in the latest timing
        ("effort", "i8"),  # about the number of runs timed so far: a measure of time that needs no clock
        ("next_upkeep", "i8"),  # the effort at which the list is next sorted
        ("credit", "f8"),  # effort that is owed to large moves
        ("focus_from", "f8"),  # the part of the list that an episode works on, in shares of its length
        ("focus_width", "f8"),
        ("window_from", "f8"),  # the part of that in which moves begin at present
        ("window_width", "f8"),
        ("horizon", "i8"),  # timing stops at this position; `capacity` while no window is open
    ]
)
FINISHING = np.dtype(
    [
        ("reach", "i8"),  # the run's earliest end, judged by this sub-lot
        ("tail", "i8"),  # the run's working time after this sub-lot
        ("size", "i8"),
    ]
)
SLACK = np.dtype(
    [
        ("start", "i8"),  # the latest start that makes no sub-lot later than it is, or than it is due
        ("rate", "f8"),  # about what each millisecond beyond that costs
    ]
)


class Sheet(NamedTuple):
    """One plan."""

    runs: Records
    order: Indices
    """The list. Beyond its `length` stand the runs that are not in use."""
    slots: Records
    totals: Records


class Sizes(NamedTuple):
    lots: int
    machines: int
    steps: int
    capacity: int
    """The most runs that a list can hold."""


class State(NamedTuple):
    shop: Shop
    sizes: Sizes
    routes: Records
    """An entry a step, and one more."""
    now: Sheet
    """The plan under edit."""
    kept: Sheet
    """The same before the edit."""
    best: Records
    """The genes of the best plan since the last one was loaded."""
    best_totals: Records
    position: Indices
    """Of each run in `now.order`. Heads and NO_RUN have one far beyond the list."""
    edit: Records
    journal: Indices
    """The runs in which `now` and `kept` may differ."""
    noted_in: NDArray[np.int64]
    """The edit in which each run last entered the journal."""
    due_for_timing: NDArray[np.uint64]
    """A bit a position."""
    marks: NDArray[np.int64]
    keys: NDArray[np.int64]
    picked: Indices
    path: Indices
    boundaries: Indices
    finishing: Records
    run_slack: Records
    slot_slack: Records
    rng: Rng
    tuning: Tuning


def records(count: int, dtype: np.dtype[np.void]) -> Records:
    return np.zeros(count, dtype)


def state_bytes(shop: Shop) -> int:
    """About what `new_state` allocates."""
    slots = int(shop.lots.max_count @ (shop.lots.step_count + 1))
    return _capacity(shop) * (2 * RUN.itemsize + 4 * GENE.itemsize + 64) + slots * (2 * SLOT.itemsize + SLACK.itemsize)


def new_state(shop: Shop, rng: Rng, tuning: Tuning) -> State:
    """With an empty list."""
    sizes = Sizes(len(shop.lots), len(shop.machines), len(shop.steps), _capacity(shop))
    run_count = 1 + sizes.machines + sizes.capacity
    most = int(shop.lots.max_count.max())
    routes, slot_count = _routes(shop)
    edit = records(1, EDIT)
    edit["focus_width"] = 1.0
    return State(
        shop,
        sizes,
        routes,
        now=_new_sheet(shop, run_count, slot_count),
        kept=_new_sheet(shop, run_count, slot_count),
        best=records(sizes.capacity, GENE),
        best_totals=records(1, TOTALS),
        position=np.full(run_count, sizes.capacity + 64, np.int32),
        edit=edit,
        journal=np.zeros(run_count + 1, np.int32),
        noted_in=np.full(run_count, -1, np.int64),
        due_for_timing=np.zeros(sizes.capacity // 64 + 2, np.uint64),
        marks=np.zeros(run_count, np.int64),
        keys=np.zeros(run_count, np.int64),
        picked=np.zeros(run_count, np.int32),
        path=np.zeros(PATH_LENGTH, np.int32),
        boundaries=np.zeros(most + 1, np.int32),
        finishing=records(most, FINISHING),
        run_slack=records(run_count, SLACK),
        slot_slack=records(slot_count, SLACK),
        rng=rng,
        tuning=tuning,
    )


def _new_sheet(shop: Shop, run_count: int, slot_count: int) -> Sheet:
    lots, first_run = shop.lots, 1 + len(shop.machines)
    runs, slots = records(run_count, RUN), records(slot_count, SLOT)
    runs["mounted"][1:first_run] = shop.machines.initial_fixture
    runs["machine"][:first_run] = np.arange(first_run) - 1
    slots["arrival"][1:] = np.repeat(lots.release, lots.max_count * (lots.step_count + 1))
    return Sheet(runs, np.arange(first_run, run_count, dtype=np.int32), slots, records(1, TOTALS))


def _capacity(shop: Shop) -> int:
    steps = len(shop.steps)
    return min(int(shop.lots.max_count @ shop.lots.step_count), steps + steps // 4 + 2000)


def _routes(shop: Shop) -> tuple[Records, int]:
    """A lot's slots are a row for each sub-lot that it may have: its steps, then its completion."""
    lots, steps, options = shop.lots, shop.steps, shop.options
    stride = lots.step_count + 1
    block = lots.max_count * stride
    place = np.arange(len(steps)) - lots.first_step[steps.lot]
    routes = records(len(steps) + 1, ROUTE)
    routes["slot"][:-1] = (1 + np.cumsum(block) - block)[steps.lot] + place
    calendars = shop.machines.calendar[options.machine]
    lowest, highest = (each.reduceat(calendars, steps.first_option) for each in (np.minimum, np.maximum))
    takes_time = np.minimum.reduceat(options.fixed_time + options.unit_time, steps.first_option) >= 1
    calendar = np.where((lowest == highest) & takes_time, lowest, ALWAYS_OPEN)
    same = (calendar[1:] == calendar[:-1]) & (calendar[1:] != ALWAYS_OPEN)
    routes["in_working_time"][1:-1] = same & (place[1:] > 0) & (steps.transfer_time[:-1] == 0)
    return routes, 1 + int(block.sum())
