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
from solver.rules.shop import NONE, Shop
from solver.sketching.sketch import Sketch
from solver.sketching.timing import is_ready_now, pass_run, path_onwards, sort_by_start, time_run
from solver.sketching.web import DRAWS, Web, link, new_web, setup_of, soft_max, weave
from solver.sketching.weights import SOFTNESS_PER_E, weigh

_HEAT, _LAST_HEAT = 0.5, 0.07
"""In mean runs; likewise the next."""
_SOFTNESS, _LAST_SOFTNESS = 1.1, 0.4
_FIRMNESS = 3.0
"""The strands' rates count for so many temperatures more than the softness gives them, or heat would drown them."""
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
        status["scale"] = status["softness"] / SOFTNESS_PER_E + _FIRMNESS * status["temperature"]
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
            own.lead, own.end = time_run(web, way, node, sides[2 * own.previous + way].end + own.setup)
            rival = sides[2 * node + 1 - way].previous
            is_ready = rival < web.visit_count and is_ready_now(web, way, rival)
            if is_ready and sides[2 * rival + way].holder != NONE:
                is_ready = runs[sides[2 * rival + way].holder].swept == status.sweeps
            status.effort += 1 + is_ready
            if not (is_ready and may_swap and _try_swap(web, way, node, rival)):
                break
            done = pass_run(web, way, rival, done)
        done = pass_run(web, way, node, done)
    sort_by_start(web, way)


@inline
def _try_swap(web: Web, way: int, node: int, rival: int) -> bool:
    """The run is timed. If the next on its machine goes first instead, that one is timed."""
    sides, status = web.sides, web.status[0]
    own, other, beyond = sides[2 * node + way], sides[2 * rival + way], sides[2 * rival + 1 - way]
    before, after = own.previous + 0, beyond.previous + 0
    rest = sides[2 * after + 1 - way].end
    lead, end = time_run(web, way, rival, own.end + other.setup)
    old = soft_max(status, path_onwards(web, way, rival, lead, end), end + beyond.setup + rest)
    old = soft_max(status, old, path_onwards(web, way, node, own.lead, own.end))
    first, second, third = (
        setup_of(web, way, before, rival),
        setup_of(web, way, rival, node),
        setup_of(web, way, node, after),
    )
    rival_lead, rival_end = time_run(web, way, rival, sides[2 * before + way].end + first)
    lead, end = time_run(web, way, node, rival_end + second)
    new = soft_max(status, path_onwards(web, way, node, lead, end), end + third + rest)
    new = soft_max(status, new, path_onwards(web, way, rival, rival_lead, rival_end))
    if status.has_setups:
        added = first + second + third - own.setup - other.setup - beyond.setup
        new += added * web.sketch.machines[web.runs[node].machine].setup_rate * status.time_per_cost
    if new > old + status.temperature * web.draws[below(web.rng, DRAWS)]:
        return False
    other.lead, other.end = rival_lead, rival_end
    link(web, way, before, rival, first)
    link(web, way, rival, node, second)
    link(web, way, node, after, third)
    return True
