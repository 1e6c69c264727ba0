"""The records of a search over one list of strands."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Records
from solver.kernels.rng import Rng
from solver.model.plan import Ints
from solver.rules.shop import Shop
from solver.rules.workspace import Indices
from solver.sketching.sketch import OPENING, Sketch

DRAWS = 512
_LONGEST_BLOCK = 20

AHEAD = np.dtype(
    [
        # What follows on one machine, from one place of the list on.
        ("rate", "f8"),  # the cost of each millisecond's delay
        ("latest", "f8"),  # when the machine must be free, or some strand is later than it is, or is due
        ("setup", "f8"),  # of its next visit
        ("usual_setup", "i8"),
        ("fixture", "i8"),  # NONE without one
    ]
)
DRAW = np.dtype([("distance", "i8"), ("length", "i8"), ("rise", "f8"), ("haste", "f8")])
ROW = np.dtype(
    [
        ("cost", "f8"),  # of the strands before this place
        ("weight", "f8"),  # the cost of delaying all the others by a millisecond
        ("stake", "f8"),  # the same, if those that are early were late instead
    ]
)
STATUS = np.dtype(
    [
        ("effort", "i8"),  # about the number of visits that were timed
        ("cost", "f8"),
        ("lowest", "f8"),
        ("start", "f8"),  # no last step begins before it
        ("floor", "f8"),  # the same, in the list that is being timed
        ("temperature", "f8"),
        ("uphill", "f8"),  # the share of far moves that are to be taken although they cost more
        ("climbs", "f8"),  # such moves so far
        ("least", "f8"),  # the latest estimate: a bound,
        ("doubt", "f8"),  # and how much more it may be
        ("caution", "f8"),  # the share of the doubt that is counted
        ("haste", "f8"),  # how much an early end counts in the choice of a machine
        ("setup_rate", "f8"),  # a usual one, and never 0
        ("changed", "i8"),  # entries of `Line.changed`
        ("has_setups", "i8"),
        ("has_choices", "i8"),  # of machines
        ("may_be_early", "i8"),
        ("may_vary", "i8"),  # a strand can change in its place
    ]
)


class Line(NamedTuple):
    shop: Shop
    sketch: Sketch
    """It holds the best plan."""
    strands: Records
    visits: Records
    visit_count: int
    order: Indices
    trial: Indices
    rows: Records
    """By place, and one more."""
    fronts: Records
    """By place and machine; likewise the next."""
    ahead: Records
    front: Records
    """Of the list that is being timed."""
    changed: Indices
    """The strands whose choices a move has changed. The next two have what they were."""
    old_waits: Indices
    old_visits: Records
    status: Records
    rng: Rng
    draws: Records
    """Random values that would be slow to work out each time."""


def new_line(shop: Shop, sketch: Sketch, order: Ints, rng: Rng) -> Line:
    strands, visits, count = sketch.strands, sketch.visits, sketch.strand_count
    status, cells = np.zeros(1, STATUS), (count + 1) * sketch.machine_count
    status["lowest"], status["caution"] = math.inf, 0.1
    status["setup_rate"] = shop.machines["setup_rate"].mean() + 1e-3 * strands["tardiness_rate"].mean() + 1e-300
    status["has_setups"] = len(shop.changeovers) > 0 or shop.options["setup_time"].any()
    status["has_choices"] = shop.steps["option_count"].max() > 1
    status["may_be_early"] = strands["early_until"].max() > 0
    status["start"] = (
        visits["start"][strands["first_visit"] + strands["visit_count"] - 1].min() * status["may_be_early"]
    )
    status["may_vary"] = status["has_choices"] | status["may_be_early"] | strands["may_recount"].any()
    shares, draws = (np.arange(DRAWS) + 0.5) / DRAWS, np.zeros(DRAWS, DRAW)
    draws["distance"], draws["length"] = np.minimum(count**shares**0.4, count - 1), 2 * (_LONGEST_BLOCK / 2) ** shares
    draws["rise"], draws["haste"] = -np.log(shares), 0.01**shares
    fronts, spare = np.zeros(cells, OPENING), np.zeros((3, count), np.int32)
    fronts[: sketch.machine_count] = sketch.openings
    return Line(
        shop,
        sketch,
        strands=strands.copy(),
        visits=visits.copy(),
        visit_count=len(visits),
        order=order.astype(np.int32),
        trial=spare[0],
        rows=np.zeros(count + 1, ROW),
        fronts=fronts,
        ahead=np.zeros(cells, AHEAD),
        front=sketch.openings.copy(),
        changed=spare[1],
        old_waits=spare[2],
        old_visits=visits.copy(),
        status=status,
        rng=rng,
        draws=draws,
    )
