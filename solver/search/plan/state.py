"""What one thread's search works on: a board, the list that orders its runs, and a journal to undo an edit with.

Each machine takes its runs in the list's order. The list has holes, so that a run enters it without moving many others.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records
from solver.kernels.rng import Rng
from solver.model.plan import Ints
from solver.rules.board import RUN, SLOT, SUBLOT, Board, Sheet, new_board, new_sheet, records, slot_count
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.workspace import Indices
from solver.search.moves.counting import MOVE_COUNT, MOVES
from solver.search.plan.guide import MOST_RUINED, Guide, new_guide
from solver.search.tuning import TUNING, Tuning

PATH_LENGTH = 96
GAIN = 1 - 1e-10
"""A plan is better only if its objective is below this share of the other's: sums of floats drift."""
FROZEN, FOREIGN = 1, 2
"""The bits of a step's lock: some of its runs are frozen, or it is another thread's."""

TOTALS = np.dtype(
    [
        ("length", "i8"),  # runs in the list
        ("spare", "i8"),  # entries of `spare`
        ("makespan", "i8"),
        ("violation", "i8"),
        ("cost", "f8"),
        ("objective", "f8"),  # the cost, and the price of the violation
    ]
)
GENE = np.dtype(
    [
        ("step", "i4"),  # as in `RUN`
        ("option", "i4"),
        ("first", "i4"),
        ("stop", "i4"),
        ("floor", "i8"),
        ("cap", "i8"),
        ("frozen_at", "i8"),
        ("key", "i8"),  # its start, but never before the key of a run that it must follow
        ("crew", "i8"),
        ("joins", "i8"),
    ]
)
EDIT = np.dtype(
    [
        ("number", "i8"),  # of the edit under way
        ("runs", "i8"),  # entries of each journal
        ("places", "i8"),
        ("lots", "i8"),
        ("low", "i8"),  # the words of `flags` that may have bits set
        ("high", "i8"),
        ("mark", "i8"),  # the latest value used in `marks`
        ("victim", "i8"),  # the run whose penalty rose most in the latest timing
        ("effort", "i8"),  # about the number of runs timed so far: a measure of time that needs no clock
        ("next_upkeep", "i8"),  # the effort at which the list is next sorted
        ("credit", "f8"),  # effort that is owed to large moves
        ("temperature", "f8"),
        ("violation_price", "f8"),
        ("split_price", "f8"),  # of each sub-lot, while the plan is tidied
        ("is_lazy", "i8"),  # runs stay where they are unless a move needs their room
        ("is_aimed", "i8"),  # the move under way began at a costly lot
        ("banned_step", "i8"),  # it may not go back behind the run `banned_gap`; or NONE
        ("banned_gap", "i8"),
        ("share", "f8"),  # of its lot's units that a way is being found for
        ("must_fit", "i8"),  # a lot is being added, so some place must be found for it
        ("zone_start", "i8"),  # this thread's runs stay between these instants
        ("zone_end", "i8"),
        ("first_place", "i8"),  # and lay between these places at the last upkeep
        ("last_place", "i8"),
        ("cursor", "i8"),  # a lazy search draws runs from this many places after the first on
        ("saves", "i8"),  # the annealer saves each best plan that it passes
        ("times_all_holders", "i8"),  # in the timing under way, every later run with holds is called up already
        ("passes_suppliers", "i8"),  # a run that moves earlier leaves behind those that it takes from
        ("move", "i8"),  # the kind of the move under way; see `solver.search.moves.counting`
        ("is_halted", "i8"),  # set by another thread: whatever only improves the plan ends at once
    ]
)


class Genome(NamedTuple):
    """A plan in the least space. Plans are stored, bred and handed between threads in this form."""

    genes: Records
    """Its runs, in the list's order."""
    sublots: Records
    counts: Ints


class Journal(NamedTuple):
    """What may differ between the board and `kept`, each with the number of the edit that last noted it."""

    runs: Indices
    run_noted: Ints
    places: Indices
    """Runs whose position may differ."""
    place_noted: Ints
    lots: Indices
    """Lots whose split may differ."""
    lot_noted: Ints
    holds: Indices
    """By run: the first of the holds that it had before the edit, once they are lifted."""
    holds_noted: Ints


class Sizes(NamedTuple):
    lots: int
    machines: int
    steps: int
    capacity: int
    """The most runs that a list can hold."""
    room: int
    """The list's places."""
    beyond: int
    """The position of whatever is not in the list."""
    front: int
    """The list begins with so many running sub-lots, which never move."""
    pools: int
    links: int
    stocks: int
    takes: int
    has_loads: bool


class State(NamedTuple):
    board: Board
    sizes: Sizes
    order: Indices
    spare: Indices
    """The runs that are not in use."""
    totals: Records
    """Of the board, of `kept` and of `best`."""
    kept: Sheet
    """The plan before the edit."""
    kept_position: Indices
    journal: Journal
    best: Genome
    """The best plan since the last one was loaded."""
    edit: Records
    locks: NDArray[np.int8]
    flags: NDArray[np.uint64]
    """A bit a place, for going through some runs in the list's order. All are clear between uses."""
    marks: Ints
    keys: Ints
    supply_keys: Ints
    takers_called: Ints
    """By stock: the round in which its takers were last called up."""
    picked: Indices
    path: Indices
    path_kinds: Indices
    """What each run of the path waited for."""
    load: Indices
    """The runs of a load that is being moved."""
    boundaries: Indices
    new_sublots: Records
    guide: Guide
    moves: Records
    rng: Rng
    tunings: Records
    """One entry: a `Tuning`."""


NOW, KEPT, BEST = 0, 1, 2


def state_bytes(shop: Shop) -> int:
    """About what `new_state` allocates."""
    return _capacity(shop, 0) * (2 * RUN.itemsize + 4 * GENE.itemsize + 200) + slot_count(shop) * 2 * SLOT.itemsize


def new_state(shop: Shop, rng: Rng, tuning: Tuning, runs: int = 0) -> State:
    """With an empty list, which has room for at least so many runs."""
    capacity, lots, most = _capacity(shop, runs), len(shop.lots), int(shop.lots["max_count"].max())
    room = max(capacity + 8, 2 * len(shop.steps)) if len(shop.steps) < 2000 else capacity + len(shop.steps) // 2
    front = int((shop.portions["option"] != NONE).sum())
    counts = (lots, len(shop.machines), len(shop.steps), capacity, room, room + 64, front)
    sizes = Sizes(
        *counts,
        len(shop.pools),
        len(shop.links),
        len(shop.stocks),
        len(shop.takes),
        bool(shop.options["load_share"].any()),
    )
    board = new_board(shop, capacity, room, sizes.beyond)
    runs = len(board.position)
    edit = records(1, EDIT)
    edit["zone_end"], edit["low"], edit["banned_step"], edit["share"] = NEVER, NEVER, NONE, 1.0
    return State(
        board,
        sizes,
        order=board.order,
        spare=np.zeros(runs, np.int32),
        totals=records(3, TOTALS),
        kept=new_sheet(shop, capacity),
        kept_position=board.position.copy(),
        journal=Journal(*_notes(runs), *_notes(runs), *_notes(lots), *_notes(runs)),
        best=Genome(records(capacity, GENE), board.sheet.sublots.copy(), np.zeros(lots, np.int64)),
        edit=edit,
        locks=np.zeros(sizes.steps, np.int8),
        flags=np.zeros(sizes.beyond // 64 + 2, np.uint64),
        marks=np.zeros(runs, np.int64),
        keys=np.zeros(runs, np.int64),
        supply_keys=np.zeros(len(shop.stocks), np.int64),
        takers_called=np.zeros(len(shop.stocks), np.int64),
        picked=np.zeros(runs, np.int32),
        path=np.zeros(PATH_LENGTH, np.int32),
        path_kinds=np.zeros(PATH_LENGTH, np.int32),
        load=np.zeros(PATH_LENGTH, np.int32),
        boundaries=np.zeros(most + 1, np.int32),
        new_sublots=records(most + 1, SUBLOT),
        guide=new_guide(shop, runs),
        moves=records(len(MOVES), MOVE_COUNT),
        rng=rng,
        tunings=np.array([tuning], TUNING),
    )


def _capacity(shop: Shop, runs: int) -> int:
    """A move's new runs need room beside those that they replace."""
    lots, steps = shop.lots, len(shop.steps)
    most = min(int(lots["max_count"] @ lots["step_count"]), max(runs, steps + len(shop.portions)) + steps // 4 + 2000)
    return most + int(np.sort(lots["step_count"])[-MOST_RUINED:].sum())


def _notes(count: int) -> tuple[Indices, Ints]:
    return np.zeros(count + 1, np.int32), np.full(count, -1)
