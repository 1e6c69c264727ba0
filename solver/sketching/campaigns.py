"""Anneals a sketch whose setups cost money, or whose steps can choose among machines, in sweeps.

As in `solver.sketching.sweeps`, all that lies behind a sweep has just been timed, and all that lies ahead is known from the
sweep before. Before each run is timed, a few others are offered its turn on its machine: see `solver.sketching.pulls`.
So a forward sweep brings runs earlier, and a backward sweep puts them off, by any distance.
"""

from __future__ import annotations

import math

from solver.kernels.jit import helper, inline, kernel
from solver.kernels.reference import refer
from solver.kernels.rng import Rng, below, uniform
from solver.model.plan import Ints
from solver.rules.shop import NONE, Shop
from solver.sketching.pulls import try_to_pull
from solver.sketching.recounts import try_to_recount
from solver.sketching.sketch import Sketch, sooner
from solver.sketching.timing import pass_run, sort_by_start, time_run
from solver.sketching.web import weave
from solver.sketching.weights import SOFTNESS_PER_E, weigh
from solver.sketching.yard import Yard, new_yard

import os
def E(n,d): return float(os.environ.get(n,d))


class Campaigns:
    """It leaves the best plan that it has passed in the sketch."""

    def __init__(self, shop: Shop, sketch: Sketch, order: Ints, rng: Rng, effort: float, variant: int) -> None:
        """It takes the arguments of `Sweeps`."""
        self._yard = new_yard(shop, sketch, order, rng)
        setups = sketch.machines["setup_rate"][sketch.visits["machine"] * 0 + shop.options["machine"][sketch.visits["option"]]]
        options = shop.options[sketch.visits["option"]]
        listed = shop.changeovers["time"][shop.changeovers["pair"] >= 0]
        times = options["setup_time"].mean() if not len(listed) else listed.mean()
        self._unit = float((shop.machines["setup_rate"][options["machine"]]).mean() * times) + E("UT", .05) * sketch.usual_rate * sketch.mean_run
        self._yard.web.status["allowance"] = E("EA", .7) * self._unit
        self._yard.web.status["values_waiting"] = sketch.strands["waits"].any() or sketch.strands["holding_rate"].any()
        self._skipped = min(max(math.log(E("ES", 2000) * 8 * len(order) / effort) / 6, 0.0), 0.7)

    def advance(self, effort: int, cooled: float) -> int:
        """Sweep at this share of the way from hot to cold, for about this effort. Gives the effort spent."""
        status, mean_run = self._yard.web.status[0], self._yard.web.sketch.mean_run
        before, cooled = int(status["effort"]), self._skipped + (1 - self._skipped) * cooled
        status["temperature"] = self._unit * E("H0", .3) * (E("H1", .06) / E("H0", .3)) ** cooled
        status["scale"] = mean_run * E("A", .35) * (E("B", .12) / E("A", .35)) ** cooled
        status["softness"] = SOFTNESS_PER_E * status["scale"] * E("SF",.8)
        status["rounding"] = 0.25 / status["softness"]
        for k in range(12): self._yard.p[k] = E(f"P{k}", (.6, .3, 1., 4, .2, 3, 1, .5, 0, 1, 1, .7)[k])
        _sweep_until(self._yard, before + 2 * effort)
        return (int(status["effort"]) - before) // 2

    @property
    def estimate(self) -> float:
        """What its best plan costs, as far as the sketch knows."""
        return float(self._yard.web.status["lowest"][0])


@kernel
def _sweep_until(whole: Yard, effort: int) -> None:
    yard = refer(whole)
    web = yard.web
    status = web.status[0]
    if status.sweeps == 0:
        weave(web)
    while status.effort < effort:
        for way in range(2):
            _time_all(yard, way)
            if way == 0:
                weigh(web)
            for place in range(web.visit_count):
                web.swept[place] = web.order[web.visit_count - 1 - place]
            if status.sweeps > 2:
                for _ in range(int(web.sketch.strand_count * yard.p[4]) * (way == 0)):
                    try_to_recount(yard, below(web.rng, web.sketch.strand_count))
                _sweep(yard, way)
            for place in range(web.visit_count):
                web.order[place] = web.swept[web.visit_count - 1 - place]


@inline
def _time_all(yard: Yard, way: int) -> None:
    """So that the sweep can meet the runs in the order of their starts, and knows where each would be."""
    web = yard.web
    web.status[0].sweeps += 1
    web.status[0].effort += 2 * web.visit_count
    for place in range(web.visit_count):
        own = web.sides[2 * web.order[place] + way]
        own.lead, own.end = time_run(web, way, web.order[place], web.sides[2 * own.previous + way].end + own.setup)
        pass_run(web, way, web.order[place], place)
    sort_by_start(web, way)


@helper
def _sweep(yard: Yard, way: int) -> None:
    web, done = yard.web, 0
    sides, runs, status = web.sides, web.runs, web.status[0]
    status.sweeps += 1
    for machine in range(web.sketch.machine_count):
        yard.fronts[machine], yard.gains[machine] = web.visit_count + machine, 0.0
    for place in range(web.visit_count - 1, -1, -1):
        node = web.order[place]
        if runs[node].swept == status.sweeps:
            continue
        own, machine = sides[2 * node + way], runs[node].machine + 0
        for _ in range(int(yard.p[5]) * (machine != NONE)):
            other = _draw_rival(yard, way, node)
            if other < web.visit_count and other != node and runs[other].swept != status.sweeps:
                done = try_to_pull(yard, way, node, other, done)
        was = own.end + 0.0
        own.lead, own.end = time_run(web, way, node, sides[2 * own.previous + way].end + own.setup)
        done, status.effort = pass_run(web, way, node, done), status.effort + 4
        if machine != NONE:
            yard.fronts[machine], yard.gains[machine] = node, sooner(own.end - was, 0.0)


@inline
def _draw_rival(yard: Yard, way: int, node: int) -> int:
    """A run with the fixture of this one or of the one before it; or between campaigns, any that starts soon nearby."""
    web, chance = yard.web, uniform(yard.web.rng)
    before, kin = web.sides[2 * node + way].previous + 0, yard.kin[node]
    if chance < yard.p[0]:
        kin = yard.kin[before if chance < yard.p[0] * 0.6 and before < web.visit_count else node]
        if kin.mate_count > 1:
            return int(yard.mates[kin.first_mate + below(web.rng, kin.mate_count)])
        kin = yard.kin[node]
    if web.sides[2 * node + way].setup == 0 and web.sides[2 * node + 1 - way].setup + kin.has_setup > 0 and before < web.visit_count:
        return node
    other = web.sides[2 * yard.fronts[yard.choices[kin.first_choice + below(web.rng, kin.choice_count)]] + 1 - way].previous + 0
    while other < web.visit_count and uniform(web.rng) > yard.p[1]:
        other = web.sides[2 * other + 1 - way].previous
    return other
