"""A sketch as a graph that can be timed in either direction. `way` is 0 for forwards, and 1 for backwards."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Record, Records, helper, inline
from solver.kernels.rng import Rng
from solver.model.plan import Ints
from solver.rules.shop import NONE, Shop
from solver.rules.workspace import Indices
from solver.sketching.sketch import FAR, Sketch, best_start, later, measure, setup_between

DRAWS = 1024
_PIN_URGENCY = 2.0
"""A path that ends at a pin counts as so many mean runs longer than one that ends at a due date."""

SIDE = np.dtype(
    [
        # A run, as a sweep in one direction sees it. Backwards, times count from the due dates, and last is first.
        ("lead", "f8"),  # the soft end of its first sub-lot
        ("end", "f8"),
        ("first_time", "f8"),
        ("length", "f8"),
        ("transfer", "f8"),  # from the strand's run before it
        ("release", "f8"),
        ("bringer", "i4"),  # that run, or a terminal
        ("previous", "i4"),  # on its machine, or a terminal
        ("setup", "f8"),  # between those two
        ("holder", "i8"),  # the run before it that has the only copy of its fixture; or NONE
        ("first_arc", "i4"),  # the other strands' runs that it waits for
        ("arcs_stop", "i4"),
    ]
)
ARC = np.dtype([("other", "i8"), ("lag", "f8")])
RUN = np.dtype(
    [
        ("swept", "i8"),  # the last sweep that has timed it
        ("lead", "f8"),  # as in `SIDE`, but not soft
        ("end", "f8"),
        ("machine", "i4"),
        ("fixture", "i4"),
        ("usual_setup", "i8"),
    ]
)
STATUS = np.dtype(
    [
        ("sweeps", "i8"),
        ("effort", "i8"),  # the runs that were timed
        ("has_setups", "i8"),
        ("softness", "f8"),  # paths that differ by more than this do not add to each other
        ("rounding", "f8"),  # 1 / (4 softness)
        ("temperature", "f8"),  # in time for Sweeps, in money for Campaigns
        ("time_per_cost", "f8"),  # how much longer a path may get for a setup that is saved
        ("scale", "f8"),  # a path that is so much longer weighs e times as much
        ("heaviest", "f8"),  # in scales: no true path is much longer
        ("allowance", "f8"),  # a strand may be as early as costs this much
        ("values_waiting", "i8"),  # the cost of being held, and of being early within that allowance, counts
        ("lowest", "f8"),  # cost so far
        ("leniency", "f8"),  # see `solver.sketching.weights`
        ("shortest", "f8"),  # about the least makespan
    ]
)


class Web(NamedTuple):
    """Its nodes are the visits, and then the terminals: one for each machine, one for none, and one for each strand."""

    shop: Shop
    sketch: Sketch
    """It holds the best plan."""
    visits: Records
    visit_count: int
    sides: Records
    """Two for each: forwards and backwards."""
    arcs: Records
    runs: Records
    order: Indices
    """For the next sweep."""
    swept: Indices
    """The order of the last. The next two are for sorting it."""
    keys: Indices
    buckets: Indices
    draws: Records
    """Exponentially distributed."""
    status: Records
    rng: Rng


def new_web(shop: Shop, sketch: Sketch, order: Ints, rng: Rng) -> Web:
    """In `order`, each visit stands after those that it must follow. `weave` links it."""
    count, status = len(order), np.zeros(1, STATUS)
    nodes = count + sketch.machine_count + 1 + sketch.strand_count
    status["lowest"], status["has_setups"] = math.inf, len(shop.changeovers) > 0 or shop.options["setup_time"].any()
    sides, links, arcs = np.zeros(2 * nodes, SIDE), sketch.links, np.zeros(2 * sketch.link_count, ARC)
    owners = np.append(2 * links["taker"], 2 * links["supplier"] + 1)
    by_side, counts = np.argsort(owners, kind="stable"), np.bincount(owners, minlength=len(sides))
    arcs["other"], arcs["lag"] = (
        np.append(links["supplier"], links["taker"])[by_side],
        np.tile(links["lag"], 2)[by_side],
    )
    sides["first_arc"], sides["arcs_stop"] = np.cumsum(counts) - counts, np.cumsum(counts)
    holders = order[sketch.visits["is_exclusive"][order]]
    holders = holders[np.argsort(sketch.visits["fixture"][holders], kind="stable")]
    pairs = np.flatnonzero(np.diff(sketch.visits["fixture"][holders]) == 0)
    sides["holder"] = NONE
    sides["holder"][2 * holders[pairs + 1]], sides["holder"][2 * holders[pairs] + 1] = (
        holders[pairs],
        holders[pairs + 1],
    )
    return Web(
        *(shop, sketch, sketch.visits.copy(), count, sides, arcs, np.zeros(nodes, RUN), order.astype(np.int32)),
        *(np.zeros(count, np.int32), np.zeros(count, np.int32), np.zeros(count + 1, np.int32)),
        *(-np.log((np.arange(DRAWS) + 0.5) / DRAWS), status, rng),
    )


@helper
def weave(web: Web) -> None:
    """Link the runs along their strands, and on each machine in the given order."""
    sketch, sides, runs, nowhere = web.sketch, web.sides, web.runs, web.visit_count + web.sketch.machine_count
    for node in range(web.visit_count, nowhere + 1):
        sides[2 * node].end = sides[2 * node + 1].end = runs[node].end = -FAR
        sides[2 * node].previous = sides[2 * node + 1].previous = node
        runs[node].swept = 2**62
        if node < nowhere:
            runs[node].fixture = sketch.openings[node - web.visit_count].mounted
            sides[2 * node].end = runs[node].end = sketch.openings[node - web.visit_count].free
    for number in range(sketch.strand_count):
        strand, terminal = sketch.strands[number], nowhere + 1 + number
        first, last = strand.first_visit + 0, strand.first_visit + strand.visit_count - 1
        runs[terminal].swept = 2**62
        for node in range(first, last + 1):
            visit, forth, back = web.visits[node], sides[2 * node], sides[2 * node + 1]
            remeasure(web, node)
            forth.bringer, back.bringer = node - 1 if node > first else terminal, node + 1 if node < last else terminal
            forth.transfer, back.transfer = sketch.visits[node - 1].transfer if node > first else 0.0, visit.transfer
            forth.release = visit.release
            if node == last and strand.waits:
                forth.release = max(
                    visit.release, best_start(strand, visit) - web.status[0].allowance / strand.earliness_rate
                )
            back.release = sketch.mean_run * _PIN_URGENCY - visit.release - visit.length if visit.is_pinned else -FAR
            forth.previous = back.previous = nowhere
        sides[2 * terminal].lead = sides[2 * terminal].end = runs[terminal].lead = runs[terminal].end = -FAR
    for place in range(web.visit_count):
        node = web.order[place]
        if runs[node].machine != NONE:
            head = web.visit_count + runs[node].machine
            link(web, 0, sides[2 * head].previous, node, setup_of(web, 0, sides[2 * head].previous, node))
            link(web, 0, node, head, 0.0)
            runs[head].lead += sides[2 * node].length
            web.status[0].shortest = later(web.status[0].shortest, runs[head].lead)


@helper
def remeasure(web: Web, node: int) -> None:
    """Fill in what follows from a visit's option and sub-lots."""
    visit, run, forth, back = web.visits[node], web.runs[node], web.sides[2 * node], web.sides[2 * node + 1]
    measure(web.shop, visit)
    run.machine, run.fixture, run.usual_setup = visit.machine, visit.fixture, visit.usual_setup
    forth.first_time, back.first_time = visit.first_time, visit.last_time
    forth.length = back.length = visit.length


@inline
def link(web: Web, way: int, first: int, second: int, setup: float) -> None:
    own, other = web.sides[2 * second + way], web.sides[2 * first + 1 - way]
    own.previous, other.previous, own.setup, other.setup = first, second, setup, setup


@helper
def hand_fixture_on(web: Web, way: int, node: int, holder: int, waiter: int) -> None:
    """The run leaves its turn at the only copy of its fixture, and goes between these two. Either may be NONE."""
    own, other = web.sides[2 * node + way], web.sides[2 * node + 1 - way]
    for first, second in ((own.holder + 0, other.holder + 0), (holder, node), (node, waiter)):
        if first != NONE:
            web.sides[2 * first + 1 - way].holder = second
        if second != NONE:
            web.sides[2 * second + way].holder = first


@inline
def moving_time(web: Web, way: int, first: int, second: int) -> float:
    """Of the fixture between two runs that hold it in turn."""
    return float(web.runs[first if way else second].usual_setup * (web.runs[first].machine != web.runs[second].machine))


@inline
def setup_of(web: Web, way: int, first: int, second: int) -> float:
    """Between two runs of one machine, which a sweep in this direction meets in this order."""
    if way:
        first, second = second, first
    if not web.status[0].has_setups or second >= web.visit_count:
        return 0.0
    run = web.runs[second]
    return setup_between(web.shop, web.sketch, run.machine, web.runs[first].fixture, run.fixture, run.usual_setup)


@inline
def soft_max(status: Record, one: float, other: float) -> float:
    """A little more than the larger, if they are close. It is near the logarithm of a sum of exponentials."""
    nearness = later(status.softness - abs(one - other), 0.0)
    return float(later(one, other) + nearness * nearness * status.rounding)
