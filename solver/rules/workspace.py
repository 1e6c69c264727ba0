"""The records that the core works with while it places runs. They are no part of a plan."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.kernels.jit import Records

Indices = NDArray[np.int32]

LEVELS = 6
"""Of the index of holds. It has as many again for the watches."""
FIRST_POINTS = 8
"""The room with which a skyline begins."""
MOST_MARKS = 128
"""The points in the skyline of a skill."""

HOLD = np.dtype(
    [
        ("start", "i8"),
        ("end", "i8"),
        ("amount", "f8"),  # 0 for a watch
        ("run", "i4"),
        ("pool", "i4"),
        ("cell", "i4"),
        ("previous", "i4"),  # in its cell; 0 is no hold
        ("next", "i4"),
        ("sibling", "i4"),  # the run's next hold, or the next unused one
        ("seat", "i4"),  # of a person's stint; NONE for any other hold
        ("slot", "i4"),  # of the sub-lot that the person works on
    ],
    align=True,
)
POINT = np.dtype([("since", "i8"), ("amount", "f8"), ("run", "i8")])  # a hold of that run ended there
START = np.dtype(
    [
        ("instant", "i8"),  # the earliest start of some work, as far as the rules have been asked
        ("kind", "i8"),  # of the wait that ends then; see `solver.rules.causes`
        ("behind", "i8"),  # the run that it waited for, or NO_RUN
        ("slot", "i8"),
        ("length", "i8"),  # of the work, in working time
        ("parts", "i8"),  # when its parts are at the machine
        ("may_pause", "i8"),
    ]
)
RIDES = -1
"""The `length` of a sub-lot that goes into a load which another has begun."""
MACHINE_FREE, MACHINE_READY, TRIED = range(3)
"""The entries of `Board.starts`: for the setup, for the first sub-lot after that, and for the work being fitted in."""
WAIT = np.dtype([(name, "i8") for name in ("slot", "kind", "subject", "behind", "since", "until")])
LEEWAY = np.dtype(
    [
        ("free_by", "i8"),  # when the run needs its machine at the latest
        ("waiter", "i8"),  # of the runs that wait behind it for something shared, the one with least slack; or NO_RUN
        ("slack", "i8"),  # that run's
    ]
)
SKYLINE = np.dtype(
    [
        ("round", "i8"),
        ("first", "i8"),  # it is `count` entries of `points` from here, and has `room` for more
        ("count", "i8"),
        ("room", "i8"),
    ]
)
KNOWN_STOCK = np.dtype(
    [
        ("taken_in", "i8"),  # a round
        ("taken_to", "i8"),
        ("taken", "f8"),  # by the runs before that position
        ("listed_in", "i8"),
        ("listed_to", "i8"),
        ("deliveries", "i8"),  # its receipts, and what the runs before that position make
    ]
)
DELIVERY = np.dtype([("instant", "i8"), ("total", "f8"), ("run", "i8")])  # `total` counts the earlier ones too
MUSTER = np.dtype(
    [
        ("time", "i8"),  # at which a crew is being gathered
        ("stop", "i8"),  # it is needed until then,
        ("closing", "i8"),  # and somebody who can stay until then is as good as any
        ("next_chance", "i8"),  # if it cannot be gathered: when to try again,
        ("skill", "i8"),  # what lacks, and the run that has such a person until then
        ("blocker", "i8"),
        ("visit", "i8"),  # counts the pieces of work that were staffed
        ("gathering", "i8"),  # and the crews
        ("stamp", "i8"),  # of what is found out about a person now
        ("looked_from", "i8"),  # the span in which the run being placed has looked for people
        ("looked_until", "i8"),
        ("stints", "i8"),  # among the holds
        ("most_stints", "i8"),
        ("lacks_room", "i8"),  # for more of them; see `with_more_stints`
    ]
)
SEATED = np.dtype(
    [
        ("person", "i8"),
        ("until", "i8"),  # the person can stay
        ("asked_by", "i8"),  # another seat that wants this one's person, or NONE
        ("offer", "i8"),  # until when the person could stay there
        ("queue", "i8"),  # the seats that look for somebody, in the order in which they were asked
    ]
)
WHEREABOUTS = np.dtype(
    [
        ("asked_at", "i8"),  # an instant, and the first span after it in which the person is there
        ("comes", "i8"),
        ("leaves", "i8"),
        ("gathering", "i8"),  # the last in which the person got a seat
        ("lacks_from", "i8"),  # a span in which the person has not this share to spare
        ("lacks_until", "i8"),
        ("share", "f8"),
        ("blocker", "i8"),  # the run that has the person at its start, or NO_RUN
        ("stamp", "i8"),  # for how long that is known: a muster's `visit`, or the negative of a round
    ]
)
TALLY = np.dtype(
    [
        ("round", "i8"),
        ("toil", "i8"),  # the work of looking through many holds, takers or sub-lots, in units of timing a plain run
        ("searched", "i8"),  # the part of that which this round has spent in the index of holds
        ("drawn", "i8"),  # the skylines show the runs up to this position; NONE while there are none
        ("points", "i8"),  # in use
        ("blocker", "i8"),  # the run whose hold ends at the instant that the last look at a pool gave
        ("waits", "i8"),  # the entries of `Board.waits` that are in use
        ("most_waits", "i8"),  # 0 in a search, which keeps only the last wait of each sub-lot
        ("heeds_all_holds", "i8"),  # a run waits for the holds of all others, and not only of those before it
    ]
)
FINISHING = np.dtype(
    [
        ("reach", "i8"),  # the run's earliest end, judged by this sub-lot
        ("tail", "i8"),  # the run's working time after this sub-lot
        ("size", "i8"),
    ]
)


class Holds(NamedTuple):
    entries: Records
    """Entry 0 is no hold; its `sibling` is the first unused one, and its `run` counts those ever used."""
    cells: Indices
    levels: Indices
    """By pool: a bit for each level that was ever used."""
    first: Indices
    """By run."""
    found: Indices


class Memory(NamedTuple):
    """What was found out for one run, and spares later ones the work. It holds for one *round*.

    In a round, runs are timed in the order of their positions, each once, and no run before the latest one changes.
    """

    tally: Records
    """One entry."""
    skylines: Records
    """By pool."""
    points: Records
    stocks: Records
    deliveries: Records
