"""Lets the quick searches of `solver.sketching` try a shop, and runs the one that suits it."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterator

from solver.search.plan.state import Genome
from solver.search.start.sketches import Sketched
from solver.search.tuning import EFFORT_PER_EVALUATION
from solver.search.walker import SLICE, Task, Walker
from solver.sketching.campaigns import Campaigns
from solver.sketching.orders import Orders
from solver.sketching.sweeps import Sweeps

Sketcher = type[Orders] | type[Sweeps] | type[Campaigns]

_TRIAL = 0.02
"""The share of the budget that each gets to show what it can do."""
_LENIENCE: dict[Sketcher, float] = {Orders: 1.3, Sweeps: 1.1, Campaigns: 1.3}
"""Both gain more from time than the annealer does. So their trials may cost so many times as much as its trial."""
_HOPELESS = 2.0
"""A trial ends once it is half done, if its plan costs so many times as much as the one that it began with."""
_FEW_STEPS = 30
"""With fewer, the annealer finds the best plan at once."""
_LARGEST_LINE = 500_000
"""The lots times the machines. `Orders` keeps that many records, and goes through them all after each move."""
_LOOKS = 8
"""So often in a cooling the core times the sketch's best, for a search that is stopped early."""


def fit_sketchers(walker: Walker, races_annealer: bool = True) -> Generator[None, None, list[Sketcher]]:
    """Those that do well in a trial with the engine's plan, the best first. That plan is in the engine again afterwards."""
    engine, effort = walker.engine, _TRIAL * walker.task.effort
    genome, first = engine.genome(), engine.cost
    costs: dict[Sketcher, float] = {}
    for kind in _worth_a_trial(walker.task):
        yield from cool_sketch(walker, kind, genome, effort, 0.3 * (kind is not Orders), _HOPELESS * first)
        if kind is not Sweeps or engine.cost < 0.999 * first:
            costs[kind] = engine.cost
    rival = min([first, *costs.values()])
    if races_annealer and any(cost < _LENIENCE[kind] * first for kind, cost in costs.items()):
        yield from _anneal_briefly(walker, genome, effort)
        rival = min(rival, engine.cost)
    import os
    if os.environ.get("V"): print("race", f"{walker.fraction:.2f}", round(first), [f"{k.__name__} {c/first:.2f}" for k,c in costs.items()], f"{engine.cost/first:.2f}")
    engine.load(genome)
    fit = [kind for kind, cost in costs.items() if cost < (_LENIENCE[kind] * rival if races_annealer else first)]
    if os.environ.get("K"): return [{"o": Orders, "s": Sweeps, "c": Campaigns}[k] for k in os.environ["K"] if k != "n"]
    return sorted(fit, key=costs.__getitem__)


def _worth_a_trial(task: Task) -> Iterator[Sketcher]:
    shop = task.shop
    if len(shop.steps) < _FEW_STEPS:
        return
    if len(shop.lots) * len(shop.machines) <= _LARGEST_LINE:
        yield Orders
    if not task.is_flexible:
        yield Sweeps
    if shop.steps["option_count"].max() > 1 or shop.machines["setup_rate"].any():
        yield Campaigns


def _anneal_briefly(walker: Walker, genome: Genome, effort: float) -> Iterator[None]:
    engine, slices = walker.engine, max(math.ceil(effort / SLICE), 4)
    engine.load(genome, is_lazy=walker.task.is_large)
    for left in range(slices - 1, -1, -1):
        heat = walker.unit() * walker.task.tuning.shared_heat * (left / slices) ** 2
        walker.evaluations += engine.anneal(heat, heat, walker.most, math.ceil(effort / slices))
        yield


def cool_sketch(
    walker: Walker, kind: Sketcher, genome: Genome, effort: float, since: float = 0.0, gives_up_at: float = math.inf
) -> Iterator[None]:
    """Leaves its best plan in the engine. It begins at the share `since` of the way from hot to cold."""
    engine, first_fraction, done, looks = walker.engine, walker.fraction, 0.0, 1
    sketched = Sketched(engine, genome, keeps_strands=kind is not Orders)
    if not len(sketched.order):
        return
    search = kind(engine.shop, sketched.sketch, sketched.order, engine.state.rng, effort, walker.thread)
    share, first_effort = min(effort / walker.task.effort, 1 - first_fraction), engine.effort
    while done < 1:
        most = min(SLICE, effort / 16, walker.most * EFFORT_PER_EVALUATION)
        spent = search.advance(math.ceil(most), since + (1 - since) * done)
        engine.edit["effort"] += spent
        walker.evaluations += min(spent // EFFORT_PER_EVALUATION + 1, walker.most)
        yield
        done = (walker.fraction - first_fraction) / share if walker.fraction < 1 else 1.0
        if engine.effort - first_effort > 4 * effort or search.estimate > gives_up_at * max(10 - 18 * done, 1):
            break
        if looks < done * _LOOKS < _LOOKS and search.estimate < walker.objective:
            engine.load(sketched.genome())
            looks = math.ceil(done * _LOOKS)
    engine.load(sketched.genome())
    walker.note_best()
