"""Where runs are placed.

A *run* is a range of one lot's sub-lots that pass one step on one machine, one after the other. Runs have an order,
their `position`. A run is timed from those before it alone: the one before it on its machine, those that bring its
parts and supplies, and those that hold what it needs. So any order in which parts come first is a valid plan.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records, inline
from solver.rules.shop import NONE, Shop
from solver.rules.workspace import (
    DELIVERY,
    FINISHING,
    FIRST_POINTS,
    HOLD,
    KNOWN_STOCK,
    LEEWAY,
    LEVELS,
    MOST_MARKS,
    MUSTER,
    POINT,
    SEATED,
    SKYLINE,
    START,
    TALLY,
    WAIT,
    WHEREABOUTS,
    Holds,
    Indices,
    Memory,
)

NO_RUN = 0
"""`runs[0]` is no run. `runs[1 + machine]` stands for that machine at instant 0; the real ones come after these."""
_FIRST_STINTS = 2_000_000

RUN = np.dtype(
    [
        # What a search decides.
        ("step", "i4"),
        ("option", "i4"),
        ("first", "i4"),  # its sub-lots, in the order in which they are made
        ("stop", "i4"),
        ("previous", "i4"),  # its neighbours on the machine
        ("next", "i4"),
        ("floor", "i8"),  # it starts no earlier
        ("cap", "i8"),  # on a last step: it waits for its due date only so long that it ends by this instant
        ("frozen_at", "i8"),  # it must start exactly then; or NONE
        # What follows from that, kept at hand by `derive`.
        ("lot", "i4"),
        ("machine", "i4"),
        ("fixture", "i4"),
        ("calendar", "i4"),
        ("slot", "i4"),  # of its first sub-lot
        ("stride", "i4"),  # from a sub-lot's slot to its slot at the next step
        ("length", "i8"),  # of all its sub-lots, in working time
        ("price", "f8"),  # its run and transfer costs
        # Its timing, on the clock.
        ("setup", "i8"),  # in working time
        ("start", "i8"),
        ("end", "i8"),
        ("free", "i8"),  # the machine is free from here, with the fixture `mounted`
        ("finish", "i8"),  # the latest completion on its machine so far, if the makespan counts
        ("violation", "i8"),  # by how much it misses a pin or a limit; 0 in a valid plan
        ("penalty", "f8"),  # earliness and tardiness, with a share of what its lot pays as a whole: for steering
        ("cost", "f8"),  # its whole share of the objective, but for the makespan and its stage's cost
        ("mounted", "i4"),
        ("riders", "i4"),  # so many runs after it are in its last load; see `solver.rules.loads`
        ("cause", "i1"),  # of a plain run: what bound its start; see `solver.rules.causes`
        ("is_last", "?"),  # it is its route's last step
        ("is_running", "?"),  # at instant 0
        ("is_plain", "?"),  # only its machine and its parts can hold it up
        ("has_holds", "?"),  # it may hold resources, people or a copy of its fixture
        ("is_contested", "?"),  # others' holds made it later, or changed its setup or its people
        ("waits", "?"),  # for its due date
        ("stale", "?"),  # it was edited, and is not timed yet
        # A plain run has no use for the rest.
        ("in_loads", "?"),  # its machine works in loads, and it has a length or is running
        ("joins", "?"),  # a search's decision: it rides in the load before it, if it can
        ("rides", "?"),
        ("has_seats", "?"),  # it needs people, and the shop heeds them
        ("is_unstaffed", "?"),  # nobody will ever be there for some of its work
        ("crew", "i8"),  # a search's decision: the people that it prefers; see `solver.rules.staffing`
        ("staffed", "i8"),  # the people that work on it
        ("usual_setup", "i8"),  # what its setup would take without a changeover
        ("setup_start", "i8"),  # see `setup_span`
        ("setup_end", "i8"),
        ("load_start", "i8"),  # of its last load
        ("filled", "f8"),  # the share of that load's room that is taken
    ],
    align=True,
)
SLOT = np.dtype(
    [
        ("arrival", "i8"),  # of one sub-lot at one step; after the last step, its completion
        ("time", "i8"),  # of its run there
        ("start", "i8"),
        ("run", "i4"),  # that takes it there, or NO_RUN
        ("in_turn", "i4"),  # in a run's n-th slot: which of its sub-lots goes n-th; see `solver.rules.turns`
    ]
)
CAUSE = np.dtype([("kind", "i4"), ("behind", "i4")])
SUBLOT = np.dtype([("size", "i8"), ("portion", "i8")])
STAGE = np.dtype(
    [
        ("first", "i4"),  # the lot's first sub-lot that has yet to pass this step
        ("waiting", "i4"),  # the first of those that is not running here
        ("stop", "i4"),  # the lot's count
        ("has_moved", "i4"),  # from the previous plan
        ("cost", "f8"),  # what its runs pay together: for having moved, and on a last step for the lot's being late
    ]
)


class Sheet(NamedTuple):
    """One plan."""

    runs: Records
    slots: Records
    """A lot's are rows of `max_count`: an empty one, one for each step, and one for the completions."""
    sublots: Records
    """A lot's stand portion by portion, the furthest first. So those that have yet to pass a step are its last ones."""
    stages: Records
    """By step."""
    causes: Records
    """By slot: what bound the start of a sub-lot whose run is not plain. Slots are kept small, for speed."""


class Board(NamedTuple):
    shop: Shop
    sheet: Sheet
    position: Indices
    order: Indices
    """By position: the run there, or NO_RUN."""
    holds: Holds
    memory: Memory
    ready: Records
    """A `START` for each sub-lot of the run being placed: when it has its parts and supplies."""
    starts: Records
    waits: Records
    """A log of every wait, for whoever gives it room."""
    latest: NDArray[np.int64]
    """By slot: the latest start, as `solver.rules.latest` last found it."""
    leeways: Records
    """By run, likewise."""
    muster: Records
    """One entry."""
    crew: Records
    """By seat of the phase being staffed."""
    whereabouts: Records
    """By person."""
    step_machines: Indices
    """Room to list the machines of one step."""
    finishing: Records


@inline
def begin_round(board: Board) -> None:
    tally = board.memory.tally[0]
    tally.round, tally.searched, tally.drawn, tally.points = tally.round + 1, 0, NONE, 0


def records(count: int, dtype: np.dtype[np.void]) -> Records:
    return np.zeros(count, dtype)


def slot_count(shop: Shop) -> int:
    return int(shop.lots["max_count"] @ (shop.lots["step_count"] + 2))


def new_sheet(shop: Shop, capacity: int) -> Sheet:
    """With room for so many runs."""
    first_run = 1 + len(shop.machines)
    runs = records(first_run + capacity, RUN)
    runs["mounted"][1:first_run] = shop.machines["initial_fixture"]
    runs["machine"][:first_run] = np.arange(first_run) - 1
    runs["previous"][:first_run] = runs["next"][:first_run] = np.arange(first_run)
    runs["fixture"][:first_run] = runs["frozen_at"] = NONE
    sublots = records(int(shop.lots["max_count"].sum()), SUBLOT)
    slots = slot_count(shop)
    return Sheet(runs, records(slots, SLOT), sublots, records(len(shop.steps), STAGE), records(slots, CAUSE))


def new_board(shop: Shop, capacity: int, room: int, beyond: int, stints: int = 0) -> Board:
    """For so many runs and positions, and at least so many stints. No run has a position yet: all have `beyond`."""
    sheet, steps, options, phases = new_sheet(shop, capacity), shop.steps, shop.options, shop.phases
    sublots, offered = shop.lots["max_count"][steps["lot"]], steps["option_count"].sum()

    def most(field: str) -> int:
        each = phases[field][options["setup_phase"]] + phases[field][options["run_phase"]]
        return int(np.maximum.reduceat(each[:offered], steps["first_option"]) @ sublots + each[offered:].sum())

    count, seats = 1 + most("need_count") + int((steps["pool"] != NONE) @ sublots), most("seat_count")
    muster = records(1, MUSTER)
    muster["most_stints"] = stints = max(stints, min(4 * seats, _FIRST_STINTS))
    # Each hold may have a watch. During an edit, a run's old holds are kept beside its new ones.
    entries = 4 * count + 2 * min(seats, capacity * 2 * int(phases["seat_count"].max())) + stints
    cells = np.zeros(int(shop.pools["cells"].sum()) * 2 * LEVELS, np.int32)
    by_pool, by_run = np.zeros(len(shop.pools), np.int32), np.zeros(len(sheet.runs), np.int32)
    skills = len(shop.pools) - shop.first_person - len(shop.people)
    # A hold adds two points at most. A skyline has twice the room that it needs, and has left as much behind.
    points = records(4 * (2 * count + FIRST_POINTS * shop.first_person + MOST_MARKS * skills), POINT)
    deliveries = len(shop.stocks) + len(shop.receipts) + int(shop.lots["max_count"][shop.makers].sum())
    stocks = records(len(shop.stocks), KNOWN_STOCK), records(deliveries, DELIVERY)
    memory = Memory(records(1, TALLY), records(len(shop.pools), SKYLINE), points, *stocks)
    memory.tally["drawn"], memory.tally["round"] = NONE, 1
    widest = int(shop.lots["max_count"].max()) + 1
    return Board(
        shop,
        sheet,
        position=np.full(len(sheet.runs), beyond, np.int32),
        order=np.zeros(room + 1, np.int32),
        holds=Holds(records(entries, HOLD), cells, by_pool, by_run, np.zeros(entries, np.int32)),
        memory=memory,
        ready=records(2 * widest, START),
        starts=records(3, START),
        waits=records(0, WAIT),
        latest=np.zeros(len(sheet.slots), np.int64),
        leeways=records(len(sheet.runs), LEEWAY),
        muster=muster,
        crew=records(int(phases["seat_count"].max()), SEATED),
        whereabouts=records(len(shop.people), WHEREABOUTS),
        step_machines=np.zeros(widest, np.int32),
        finishing=records(widest, FINISHING),
    )


def with_more_stints(board: Board) -> Board:
    """Nobody can tell beforehand how often work is handed over. A board that `lacks_room` leaves work unstaffed."""
    holds, muster = board.holds, board.muster[0]
    more = 3 * int(muster["most_stints"])
    entries = records(len(holds.entries) + more, HOLD)
    entries[: len(holds.entries)] = holds.entries
    muster["most_stints"], muster["lacks_room"] = muster["most_stints"] + more, False
    return board._replace(holds=holds._replace(entries=entries, found=np.zeros(len(entries), np.int32)))
