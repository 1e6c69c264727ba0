"""Lets the searches of `solver.sketching` try a shop, and runs those that suit it."""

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
"""The share of the budget in which each shows what it can do."""
_TRIAL_EFFORT = 400
"""For each step. A large shop's trials take up to five times that share to get this. If that is too little and
there is nothing to choose, it has none: the annealer could do next to nothing with the time."""
_FEW_STEPS = 30
"""With fewer, the annealer finds the best plan at once."""
_WIDEST_LINE = 12
"""`Orders` keeps a record for each lot and machine. It is tried if those are at most so many for each step."""
_HOPELESS = 3.0
"""A plan that costs so many times as much as the one that its trial began with."""
_NEARLY = 1.3
"""A search is fit if its trial costs at most so many times as much as the best."""
_LOOKS = 8
"""So often in a cooling the core times the sketch's best, for a search that is stopped early."""


def fit_sketchers(walker: Walker) -> Generator[None, None, list[Sketcher]]:
    """Those that improve on the engine's plan in a trial, the best first. Its plan is left in the engine.

    Where rules that a sketch lacks make its plan somewhat late, the annealer mends that. So such a plan counts as
    costing what its search estimates, unless it pays for moved steps, which no estimate has.
    """
    engine, task = walker.engine, walker.task
    genome, first = engine.genome(), engine.cost
    effort = min(max(_TRIAL * task.effort, _TRIAL_EFFORT * len(task.shop.steps)), 5 * _TRIAL * task.effort)
    kinds, best = list(_worth_a_trial(task)), genome
    if len(kinds) == 1 and task.is_large and not task.inherited and effort < _TRIAL_EFFORT * len(task.shop.steps):
        return kinds
    costs: dict[Sketcher, float] = {}
    for kind in kinds:
        estimate = yield from cool_sketch(walker, kind, genome, effort, 0.3, _HOPELESS * first)
        is_mendable = kind is Campaigns and engine.cost < _NEARLY * first and not task.shop.change_cost
        cost = min(engine.cost, estimate) if is_mendable else engine.cost
        if cost < 0.999 * first:
            best = engine.genome() if cost < min(costs.values(), default=first) and not engine.violation else best
            costs[kind] = cost
    engine.load(best)
    return sorted((kind for kind in costs if costs[kind] <= _NEARLY * min(costs.values())), key=costs.__getitem__)


def _worth_a_trial(task: Task) -> Iterator[Sketcher]:
    shop = task.shop
    if len(shop.steps) < _FEW_STEPS:
        return
    if len(shop.lots) * len(shop.machines) <= _WIDEST_LINE * len(shop.steps):
        yield Orders
    if not (task.is_flexible and task.is_large):
        yield Sweeps
    if shop.steps["option_count"].max() > 1 or shop.machines["setup_rate"].any():
        yield Campaigns


def cool_sketch(
    walker: Walker, kind: Sketcher, genome: Genome, effort: float, since: float = 0.0, gives_up_at: float = math.inf
) -> Generator[None, None, float]:
    """Leaves its best plan in the engine, and gives what that may cost once it is mended.

    That is its estimate, or less if it began with an estimate above the genome's true cost. It begins at the share
    `since` of the way from hot to cold. It ends once its estimate is far above `gives_up_at`.
    """
    engine, done, looks = walker.engine, 0.0, 1
    sketched = Sketched(engine, genome, kind is not Orders, walker.task.effort)
    if sketched.is_empty:
        return math.inf
    search = kind(engine.shop, sketched.sketch, sketched.order, engine.state.rng, effort, walker.thread)
    yield
    first_fraction, first_effort, first_cost, highest = walker.fraction, engine.effort, engine.cost, 1e-300
    share = min(effort / walker.task.effort, 1 - first_fraction)
    while done < 1:
        most = min(SLICE, effort / 16, walker.most * EFFORT_PER_EVALUATION)
        spent = search.advance(math.ceil(most), since + (1 - since) * done)
        engine.edit["effort"] += spent
        highest = max(highest, search.estimate)
        walker.evaluations += min(spent // EFFORT_PER_EVALUATION + 1, walker.most)
        yield
        done = (walker.fraction - first_fraction) / share if walker.fraction < 1 else 1.0
        if engine.effort - first_effort > 4 * effort or search.estimate > gives_up_at * max(8 - 14 * done, 1):
            break
        is_worth_a_look = engine.effort - first_effort > _LOOKS * SLICE + 100 * looks * len(genome.genes)
        if is_worth_a_look and looks < done * _LOOKS < _LOOKS and search.estimate < walker.objective:
            engine.load(sketched.genome())
            looks = math.ceil(done * _LOOKS)
    engine.load(sketched.genome())
    walker.note_best()
    return search.estimate * min(first_cost / highest, 1.0)
