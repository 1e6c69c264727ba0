"""Anneals a sketch whose setups cost money, or whose steps can choose among machines, in sweeps.

As in `solver.sketching.sweeps`, all that lies behind a sweep has just been timed, and all that lies ahead is known from
the sweep before. Before each run is timed, a few others are offered its turn on its machine: see
`solver.sketching.pulls`. So a forward sweep brings runs earlier, and a backward sweep puts them off, by any distance.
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

_HEAT, _LAST_HEAT = 0.4, 0.06
"""In usual setups, each with a little of the usual cost of a delay."""
_SCALE, _LAST_SCALE = 0.4, 0.2
"""In mean runs."""
_SOFTNESS = 0.6
"""Of what the scale would suit. With more, paths that many others join would hide those that are truly longest."""
_ALLOWANCE = 0.7
"""In usual setups: a strand may be as early as costs this much."""
_ENOUGH_SWEEPS = 2000
"""A cooling with fewer starts colder."""
_OFFERS = 3
"""For each run's turn."""
_RECOUNTS = 0.12
"""For each strand and forward sweep."""
_MATE_OF_LAST, _MATE = 0.36, 0.6
"""The chances that a run is offered the turn for having the fixture of the run before, or of that or this one."""
_LOOKING_ON = 0.7
"""Else it is drawn from a machine's next runs, and this is the chance of going on to one more."""
_RUNS_PER_EFFORT = 2


class Campaigns:
    """It leaves the best plan that it has passed in the sketch."""

    def __init__(self, shop: Shop, sketch: Sketch, order: Ints, rng: Rng, effort: float, variant: int) -> None:
        """It takes the arguments of `Sweeps`."""
        self._yard, options = new_yard(shop, sketch, order, rng), shop.options[sketch.visits["option"]]
        listed = shop.changeovers["time"][shop.changeovers["pair"] >= 0]
        setup = (
            shop.machines["setup_rate"][options["machine"]].mean()
            * (listed if len(listed) else options["setup_time"]).mean()
        )
        self._unit = float(setup + 0.05 * sketch.usual_rate * sketch.mean_run)
        self._skipped = min(max(math.log(8 * _ENOUGH_SWEEPS * len(order) / effort) / 6, 0.0), 0.7)
        status, strands = self._yard.web.status, sketch.strands
        status["allowance"] = _ALLOWANCE * self._unit
        status["values_waiting"] = strands["waits"].any() or strands["holding_rate"].any()

    def advance(self, effort: int, cooled: float) -> int:
        """Sweep at this share of the way from hot to cold, for about this effort. Gives the effort spent."""
        status, mean_run = self._yard.web.status[0], self._yard.web.sketch.mean_run
        before, cooled = int(status["effort"]), self._skipped + (1 - self._skipped) * cooled
        status["temperature"] = self._unit * _HEAT * (_LAST_HEAT / _HEAT) ** cooled
        status["scale"] = mean_run * _SCALE * (_LAST_SCALE / _SCALE) ** cooled
        status["softness"] = _SOFTNESS * SOFTNESS_PER_E * status["scale"]
        status["rounding"] = 0.25 / status["softness"]
        _sweep_until(self._yard, before + _RUNS_PER_EFFORT * effort)
        return (int(status["effort"]) - before) // _RUNS_PER_EFFORT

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
                for _ in range(int(web.sketch.strand_count * _RECOUNTS) * (way == 0)):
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
        for _ in range(_OFFERS * (machine != NONE)):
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
    if chance < _MATE:
        kin = yard.kin[before if chance < _MATE_OF_LAST and before < web.visit_count else node]
        if kin.mate_count > 1:
            return int(yard.mates[kin.first_mate + below(web.rng, kin.mate_count)])
        kin = yard.kin[node]
    if kin.has_setup and web.sides[2 * node + way].setup == 0 and before < web.visit_count:
        return node
    other = (
        web.sides[2 * yard.fronts[yard.choices[kin.first_choice + below(web.rng, kin.choice_count)]] + 1 - way].previous
        + 0
    )
    while other < web.visit_count and uniform(web.rng) < _LOOKING_ON:
        other = web.sides[2 * other + 1 - way].previous
    return int(other)
