"""A problem as record arrays, for the kernels. `solver.rules.packing` makes it.

Every `*_rate` is weighted already and counts per millisecond, so that kernels add up the objective directly.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from solver.kernels.jit import Records
from solver.model.plan import Ints
from solver.rules.working_time import Calendars

Numbers = TypeVar("Numbers", int, Ints)
"""One in a kernel, or an array of them in Python."""

NEVER = 2**60
"""Later than any instant of a plan."""
NONE = -1
PEG = 0.0
"""The `per_unit` of a link that is only a guess at who makes a step's material."""

LOT = np.dtype(
    [
        ("quantity", "i8"),  # that is left to finish
        ("first_step", "i8"),  # its route is `step_count` entries of `steps` from here
        ("step_count", "i8"),
        ("release", "i8"),
        ("due", "i8"),  # NEVER without one
        ("early_until", "i8"),  # the start of the due window; 0 where earliness is free
        ("earliness_rate", "f8"),  # for one unit
        ("tardiness_rate", "f8"),  # for one unit
        ("holding_rate", "f8"),  # for one unit
        ("delay_rate", "f8"),  # for the lot as a whole
        ("late_fee", "f8"),
        ("move_price", "f8"),  # for one sub-lot, from one step to the next
        ("min_count", "i8"),  # of all its portions together; 0 if nothing is left of it
        ("max_count", "i8"),  # lowered so that all lots at their most fit `Problem.max_operations`
        ("first_sublot", "i8"),  # a board has room for `max_count` sub-lots from here
        ("first_portion", "i8"),
        ("portion_count", "i8"),
        ("container", "i8"),
        ("min_size", "i8"),
        ("stock", "f8"),  # for the steps that take from it: at hand at instant 0, less what they have taken
        ("first_taker", "i8"),  # the links to it are `taker_count` entries of `takers` from here
        ("taker_count", "i8"),
        ("own_stock", "i8"),  # in `stocks`: of its units, if any step takes from it; or NONE
        ("product", "i8"),  # likewise, of the material that it makes
        ("balanced", "?"),  # its split rule is `balanced` or `free`
        ("free", "?"),
    ],
    align=True,
)
PORTION = np.dtype(
    [
        ("place", "i8"),  # of its first step on the route
        ("quantity", "i8"),
        ("first_count", "i8"),  # its allowed counts are `count_count` rising entries of `numbers` from here
        ("count_count", "i8"),
        ("first_size", "i8"),  # likewise its fixed sizes; NONE if it has none
        ("option", "i8"),  # on which it is running; NONE if it waits
        ("remaining", "i8"),  # of that run
        ("arrival", "i8"),  # at its first step
        ("max_size", "i8"),
        ("turn", "i8"),  # among its lot's portions, at a `back_to_back` step
    ]
)
STEP = np.dtype(
    [
        ("lot", "i4"),
        ("first_option", "i4"),
        ("option_count", "i4"),
        ("fixture", "i4"),
        ("pool", "i4"),  # of its fixture's copies; NONE if there are enough
        ("first_take", "i4"),  # what it takes from stocks
        ("take_count", "i4"),
        ("first_link", "i4"),  # the lots that should be finished before it
        ("link_count", "i4"),
        ("slot", "i4"),  # of its first sub-lot on a board
        ("transfer_time", "i8"),  # 0 on a last step
        ("pinned_start", "i8"),  # or NONE
        ("old_start", "i8"),  # in the previous plan
        ("old_machines", "i4"),  # how many it had there; 0 if it cannot move
        ("latecomers", "i2"),  # so many of its first waiting sub-lots arrive too late to take its pinned start
        ("may_pause", "?"),
        ("back_to_back", "?"),
    ],
    align=True,
)
OPTION = np.dtype(
    [
        ("machine", "i8"),
        ("unit_time", "f8"),
        ("fixed_time", "f8"),
        ("setup_time", "i8"),  # 0 on an unlimited machine
        ("batch_size", "i8"),  # 0 without one
        ("load_share", "f8"),  # of a load's room, for one unit; 0 unless its machine works in loads
        ("limit", "i8"),  # these three are its phases', kept at hand
        ("calendar", "i4"),
        ("setup_calendar", "i4"),
        ("setup_phase", "i4"),  # in `phases`
        ("run_phase", "i4"),
        ("has_resources", "?"),  # in either
        ("has_seats", "?"),
        ("has_setup_hours", "?"),  # its setup's calendar or limit is not its run's
        ("is_old", "?"),  # the previous plan had the step on this machine
    ],
    align=True,
)
PHASE = np.dtype(
    [
        ("calendar", "i8"),  # of a setup or a run: when its machine and all that it needs are open
        ("limit", "i8"),  # it must end by then; see `Hours`
        ("first_need", "i8"),
        ("need_count", "i8"),
        ("first_seat", "i8"),  # a run's stand right after its setup's
        ("seat_count", "i8"),
        ("is_run", "i8"),
    ]
)
MACHINE = np.dtype(
    [
        ("setup_rate", "f8"),
        ("run_rate", "f8"),
        ("initial_fixture", "i4"),  # that of its running sub-lot, if it has one
        ("calendar", "i4"),  # its own, with no resource
        ("first_changeover", "i8"),  # its hash table is `changeover_slots` entries of `changeovers` from here
        ("changeover_slots", "i8"),  # 0 or a power of two
        ("has_wildcards", "?"),
        ("unlimited", "?"),
    ],
    align=True,
)
CHANGEOVER = np.dtype([("pair", "i8"), ("time", "i8")], align=True)  # `pair` is -1 in a free slot
NEED = np.dtype([("pool", "i8"), ("amount", "f8")])
SEAT = np.dtype(
    [
        ("skill", "i8"),
        ("share", "f8"),  # of one person's attention
        ("pool", "i8"),  # shared by the seats with its skill and share: for their watches, and a skyline
        ("first_candidate", "i8"),  # the people with its skill, those least needed elsewhere first
        ("candidate_count", "i8"),
    ]
)
ROSTER = np.dtype(
    [
        ("machine", "i8"),
        ("is_run", "i8"),  # or else it is a setup's
        ("is_running", "i8"),
        ("run_start", "i8"),
        ("start", "i8"),
        ("end", "i8"),
        ("work", "i8"),  # the lengths of all its stints together
        ("first_stint", "i8"),
        ("stint_count", "i8"),
    ]
)
PERSON = np.dtype([("calendar", "i8"), ("limit", "i8"), ("pool", "i8")])
POOL = np.dtype(
    [
        ("capacity", "f8"),
        ("shift", "i8"),  # the finest cells of its index cover 2 ** shift milliseconds; see `solver.rules.holds`
        ("cells", "i8"),  # at each level: a power of two
        ("first_cell", "i8"),
        ("first_watched", "i8"),  # in `watched`: the pools whose watches its holds concern
        ("watched_count", "i8"),
    ]
)
STOCK = np.dtype(
    [
        ("on_hand", "f8"),
        ("dust", "f8"),  # so little may be missing
        ("lot", "i8"),  # whose units it is; NONE for a material, whose stock has its number
        ("first_receipt", "i8"),
        ("receipt_count", "i8"),
        ("first_maker", "i8"),
        ("maker_count", "i8"),
        ("first_taker", "i8"),  # in `stock_takers`
        ("taker_count", "i8"),
        ("first_delivery", "i8"),  # on a board
    ]
)
RECEIPT = np.dtype([("arrival", "i8"), ("quantity", "f8")])
TAKE = np.dtype(
    [
        ("step", "i8"),
        ("stock", "i8"),
        ("per_unit", "f8"),  # NONE if the step waits for all of a lot
        ("lag", "i8"),
        ("by_other_takes", "f8"),  # what the step takes of the same stock besides, for each unit
    ]
)
LINK = np.dtype([("step", "i8"), ("lot", "i8"), ("per_unit", "f8"), ("lag", "i8")])  # `per_unit` is NONE for all of it


class Rosters(NamedTuple):
    """Who worked when in the plan before; see `solver.rules.roster`."""

    firsts: Ints
    """By step, and one more: where its `entries` begin."""
    entries: Records
    stints: Records


class Shop(NamedTuple):
    lots: Records
    portions: Records
    numbers: Ints
    steps: Records
    options: Records
    """Step by step; a pinned step has only its pin. After all of them stands one for each running sub-lot."""
    machines: Records
    changeovers: Records
    phases: Records
    needs: Records
    seats: Records
    people: Records
    candidates: Ints
    pools: Records
    """Whatever there is only so much of at a time: resources, fixtures with copies, and people."""
    watched: Ints
    stocks: Records
    receipts: Records
    makers: Ints
    takes: Records
    stock_takers: Ints
    """The `takes`, stock by stock."""
    links: Records
    takers: Ints
    """The `links`, by the lot that they lead to."""
    rosters: Rosters
    calendars: Calendars
    makespan_rate: float
    setup_needs_parts: bool
    has_previous: bool
    change_cost: float
    tolerance: int
    first_person: int
    """In `pools`."""
    people_suffice: bool
    """No work can ever have to wait for a person who is there."""
    heeds_people: bool
    """Where they suffice, a search need not staff its plans."""

    def without_people(self) -> Shop:
        """Work still advances only in the hours of its skills, but it never waits for a person."""
        return self._replace(people_suffice=True, heeds_people=False)


def records_of(rows: Sequence[tuple[Any, ...]], dtype: np.dtype[np.void]) -> Records:
    return np.array(rows, dtype).view(np.recarray)
