"""Times the runs of a web in either direction, one at a time."""

from __future__ import annotations

import math

from solver.kernels.jit import inline
from solver.rules.shop import NONE
from solver.sketching.sketch import later, sooner
from solver.sketching.web import Web, moving_time, soft_max


@inline
def time_run(web: Web, way: int, node: int, ready: float) -> tuple[float, float]:
    """The soft ends of the run's first and last sub-lots, if its machine is ready then."""
    own, status = web.sides[2 * node + way], web.status[0]
    bringer = web.sides[2 * own.bringer + way]
    for arc in range(own.first_arc, own.arcs_stop):
        ready = later(ready, web.sides[2 * web.arcs[arc].other + way].end + web.arcs[arc].lag)
    if own.holder != NONE:
        ready = later(ready, web.sides[2 * own.holder + way].end + moving_time(web, way, own.holder, node))
    start = soft_max(status, ready, later(bringer.lead + own.transfer, own.release))
    end = start + own.length
    if own.length > own.first_time:
        end = soft_max(status, end, bringer.end + own.transfer + web.sides[2 * node + 1 - way].first_time)
    return start + own.first_time, later(end, bringer.end)


@inline
def path_onwards(web: Web, way: int, node: int, lead: float, end: float) -> float:
    """The longest path that leaves a run with these ends along its strand."""
    own = web.sides[2 * node + 1 - way]
    taker = web.sides[2 * own.bringer + 1 - way]
    path = later(end + own.transfer + taker.lead, end + own.release)
    for arc in range(own.first_arc, own.arcs_stop):
        path = later(path, end + web.arcs[arc].lag + web.sides[2 * web.arcs[arc].other + 1 - way].end)
    if own.holder != NONE and web.runs[own.holder].machine != web.runs[node].machine:
        path = later(path, end + moving_time(web, way, node, own.holder) + web.sides[2 * own.holder + 1 - way].end)
    return soft_max(web.status[0], path, lead + own.transfer + taker.end) if end > lead else path


@inline
def is_ready_now(web: Web, way: int, node: int) -> bool:
    """Whether this sweep has timed all that the run waits for, but for its machine and its fixture."""
    own, sweep = web.sides[2 * node + way], web.status[0].sweeps
    is_ready = web.runs[own.bringer].swept >= sweep
    for arc in range(own.first_arc, own.arcs_stop):
        is_ready &= web.runs[web.arcs[arc].other].swept >= sweep
    return bool(is_ready)


@inline
def pass_run(web: Web, way: int, node: int, done: int) -> int:
    """The run's place is settled for this sweep. Forwards, it gets its true times."""
    run, own = web.runs[node], web.sides[2 * node]
    run.swept, web.swept[done] = web.status[0].sweeps, node
    if way == 0:
        bringer = web.runs[own.bringer]
        start = later(web.runs[own.previous].end + own.setup, later(bringer.lead + own.transfer, own.release))
        for arc in range(own.first_arc, own.arcs_stop):
            start = later(start, web.runs[web.arcs[arc].other].end + web.arcs[arc].lag)
        if own.holder != NONE:
            start = later(start, web.runs[own.holder].end + moving_time(web, 0, own.holder, node))
        run.lead = start + own.first_time
        run.end = later(start + own.length, bringer.end + own.transfer + web.sides[2 * node + 1].first_time)
    return done + 1


@inline
def sort_by_start(web: Web, way: int) -> None:
    """Order the runs for the sweep back, by their starts. Those in one bucket stay in an order that is valid."""
    sides, buckets, low, high = web.sides, web.buckets, math.inf, -math.inf
    for node in range(web.visit_count):
        start = sides[2 * node + way].lead - sides[2 * node + way].first_time
        low, high, buckets[node + 1] = sooner(low, start), later(high, start), 0
    scale, buckets[0] = (web.visit_count - 1) / (high - low + 1), 0
    for node in range(web.visit_count):
        web.keys[node] = int((high - sides[2 * node + way].lead + sides[2 * node + way].first_time) * scale)
        buckets[web.keys[node] + 1] += 1
    for bucket in range(web.visit_count):
        buckets[bucket + 1] += buckets[bucket]
    for place in range(web.visit_count - 1, -1, -1):
        key = web.keys[web.swept[place]]
        web.order[buckets[key]] = web.swept[place]
        buckets[key] += 1
