"""Anneals the machines' orders in sweeps through the whole plan, forwards and backwards in turn.

A forward sweep times the runs one by one, and offers each to change places with the next on its machine. All that comes
before the two has just been timed, and all that comes after is as the backward sweep left it. So the longest path
through them, from the plan's start to a due date, takes a few additions, however large the plan is.

Paths are compared by a soft maximum, so that those which are nearly the longest count too. What a path's end
weighs is in `solver.sketching.weights`.
"""

from __future__ import annotations

import math

from solver.kernels.jit import helper, inline, kernel
from solver.kernels.reference import refer
from solver.kernels.rng import Rng, below
from solver.model.plan import Ints
from solver.rules.shop import Shop
from solver.sketching.sketch import Sketch, later, sooner
from solver.sketching.web import DRAWS, Web, link, new_web, setup_of, soft_max, weave
from solver.sketching.weights import weigh

_HEAT, _LAST_HEAT = 0.5, 0.07
"""In mean runs; likewise the next."""
_SOFTNESS, _LAST_SOFTNESS = 1.1, 0.4
_ENOUGH_SWEEPS = 4000
"""A cooling with fewer starts colder."""
_LENIENCIES = ((0.8, 1.0), (2.0, 0.7))
"""By variant: the first, and the power by which it falls. The second suits a shop in which no lot need be late."""


class Sweeps:
    """It leaves the times of the best plan that it has passed in the sketch."""

    def __init__(self, shop: Shop, sketch: Sketch, order: Ints, rng: Rng, effort: float, variant: int) -> None:
        """It starts from this order of the visits, and will have about this effort. Threads take different variants."""
        self._web, self._leniency = new_web(shop, sketch, order, rng), _LENIENCIES[variant % len(_LENIENCIES)]
        self._skipped = min(max(math.log(_ENOUGH_SWEEPS * len(order) / effort) / 6, 0.0), 0.5)

    def advance(self, effort: int, cooled: float) -> int:
        """Sweep at this share of the way from hot to cold, for about this effort. Gives the effort spent."""
        status, unit = self._web.status[0], self._web.sketch.mean_run
        before, cooled = int(status["effort"]), self._skipped + (1 - self._skipped) * cooled
        status["temperature"] = unit * _HEAT * (_LAST_HEAT / _HEAT) ** cooled
        status["softness"] = unit * _SOFTNESS * (_LAST_SOFTNESS / _SOFTNESS) ** cooled
        status["rounding"] = 0.25 / status["softness"]
        status["leniency"] = self._leniency[0] * (1 - cooled) ** self._leniency[1]
        _sweep_until(self._web, before + 2 * effort)
        return (int(status["effort"]) - before) // 2

    @property
    def estimate(self) -> float:
        """What its best plan costs, as far as the sketch knows."""
        return float(self._web.status["lowest"][0])


@kernel
def _sweep_until(whole: Web, effort: int) -> None:
    web = refer(whole)
    status = web.status[0]
    if status.sweeps == 0:
        weave(web)
    while True:
        _sweep(web, status.sweeps & 1)
        if status.sweeps & 1:
            weigh(web)
            if status.effort >= effort:
                return


@inline
def _time(web: Web, way: int, node: int, ready: float) -> tuple[float, float]:
    """The soft ends of the run's first and last sub-lots, if its machine is ready then."""
    own, status = web.sides[2 * node + way], web.status[0]
    bringer = web.sides[2 * own.bringer + way]
    start = soft_max(status, ready, later(bringer.lead + own.transfer, own.release))
    end = start + own.length
    if own.length > own.first_time:
        end = soft_max(status, end, bringer.end + own.transfer + web.sides[2 * node + 1 - way].first_time)
    return start + own.first_time, later(end, bringer.end)


@inline
def _onwards(web: Web, way: int, node: int, lead: float, end: float) -> float:
    """The longest path that leaves a run with these ends along its strand."""
    own = web.sides[2 * node + 1 - way]
    taker = web.sides[2 * own.bringer + 1 - way]
    path = later(end + own.transfer + taker.lead, end + own.release)
    return soft_max(web.status[0], path, lead + own.transfer + taker.end) if end > lead else path


@helper
def _sweep(web: Web, way: int) -> None:
    sides, runs, status, done = web.sides, web.runs, web.status[0], 0
    may_swap = status.sweeps > 0
    status.sweeps += 1
    for place in range(web.visit_count):
        node = web.order[place]
        if runs[node].swept == status.sweeps:
            continue
        own = sides[2 * node + way]
        while True:
            own.lead, own.end = _time(web, way, node, sides[2 * own.previous + way].end + own.setup)
            rival = sides[2 * node + 1 - way].previous
            is_ready = rival < web.visit_count and runs[sides[2 * rival + way].bringer].swept >= status.sweeps
            status.effort += 1 + is_ready
            if not (is_ready and may_swap and _try_swap(web, way, node, rival)):
                break
            done = _pass(web, way, rival, done)
        done = _pass(web, way, node, done)
    _sort(web, way)


@inline
def _try_swap(web: Web, way: int, node: int, rival: int) -> bool:
    """The run is timed. If the next on its machine goes first instead, that one is timed."""
    sides, status = web.sides, web.status[0]
    own, other, beyond = sides[2 * node + way], sides[2 * rival + way], sides[2 * rival + 1 - way]
    before, after = own.previous + 0, beyond.previous + 0
    rest = sides[2 * after + 1 - way].end
    lead, end = _time(web, way, rival, own.end + other.setup)
    old = soft_max(status, _onwards(web, way, rival, lead, end), end + beyond.setup + rest)
    old = soft_max(status, old, _onwards(web, way, node, own.lead, own.end))
    first, second, third = (
        setup_of(web, way, before, rival),
        setup_of(web, way, rival, node),
        setup_of(web, way, node, after),
    )
    rival_lead, rival_end = _time(web, way, rival, sides[2 * before + way].end + first)
    lead, end = _time(web, way, node, rival_end + second)
    new = soft_max(status, _onwards(web, way, node, lead, end), end + third + rest)
    new = soft_max(status, new, _onwards(web, way, rival, rival_lead, rival_end))
    if status.has_setups:
        added = first + second + third - own.setup - other.setup - beyond.setup
        new += added * web.shop.machines[web.runs[node].machine].setup_rate * status.time_per_cost
    if new > old + status.temperature * web.draws[below(web.rng, DRAWS)]:
        return False
    other.lead, other.end = rival_lead, rival_end
    link(web, way, before, rival, first)
    link(web, way, rival, node, second)
    link(web, way, node, after, third)
    return True


@inline
def _pass(web: Web, way: int, node: int, done: int) -> int:
    """The run's place is settled for this sweep. Forwards, it gets its true times."""
    run, own = web.runs[node], web.sides[2 * node]
    run.swept, web.swept[done] = web.status[0].sweeps, node
    if way == 0:
        bringer = web.runs[own.bringer]
        start = later(web.runs[own.previous].end + own.setup, later(bringer.lead + own.transfer, own.release))
        run.lead = start + own.first_time
        run.end = later(start + own.length, bringer.end + own.transfer + web.sides[2 * node + 1].first_time)
    return done + 1


@inline
def _sort(web: Web, way: int) -> None:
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
