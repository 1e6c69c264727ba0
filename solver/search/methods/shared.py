"""One long, lazy cooling of one plan, which all threads share by zones."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence

import numpy as np

from solver.search.methods.sketching import Sketcher, cool_sketch, fit_sketchers
from solver.search.plan.state import Genome
from solver.search.tuning import change_factor, polishing
from solver.search.walker import SLICE, Walker
from solver.search.zones import Zones, divide, merge
from solver.sketching.campaigns import Campaigns
from solver.sketching.orders import Orders

_QUENCH = 0.03
_SPOILED = 1.5
"""A sketch's plan that costs so many times as much as the best is not worth mending."""
_DISPATCH_EFFORT = 60
"""About that of a first plan, for each step."""


class Shared:
    def __init__(self, walker: Walker) -> None:
        self.walker = walker
        self._zones: Zones | None = None
        self._is_ready = self._is_loaded = False
        self._result: Genome = walker.genome
        self._first_fraction = 0.0

    @property
    def converged(self) -> bool:
        return self.walker.engine.effort >= self.walker.task.effort

    def slices(self) -> Iterator[None]:
        walker, engine, tuning = self.walker, self.walker.engine, self.walker.task.tuning
        share = tuning.shared_dispatching + len(walker.task.shop.steps) / tuning.dispatching_size
        can_afford = tuning.first_look * walker.task.effort > 3 * _DISPATCH_EFFORT * len(walker.task.shop.steps)
        yield from walker.dispatch(min(share, tuning.first_look), trials=None if can_afford else 0)
        if sketchers := (yield from fit_sketchers(walker)):
            tuning = polishing(tuning, (yield from self._sketch(sketchers)))
        else:
            yield from walker.dispatch(min(share, 0.5), most=min(3 * share, 0.5))
        self._is_ready, self._first_fraction = True, min(walker.fraction, 0.9)
        engine.load(engine.genome(), is_lazy=True)
        if not walker.task.is_flexible:
            engine.tune(tuning._replace(lazy_rerouting=tuning.job_shop_rerouting))
        while True:
            self._enter_zone()
            done = (walker.fraction - self._first_fraction) / (1 - self._first_fraction)
            heat = tuning.shared_heat * (tuning.shared_last_heat / tuning.shared_heat) ** done
            heat *= walker.unit() * (done < 1 - _QUENCH)
            engine.price_changes(change_factor(tuning, done))
            walker.evaluations += engine.anneal(heat, heat, walker.most, SLICE, saves=False)
            yield

    def _sketch(self, sketchers: list[Sketcher]) -> Generator[None, None, float]:
        """Gives the share of the budget that this has had. A list of orders is a good start for forming campaigns."""
        walker, engine, tuning = self.walker, self.walker.engine, self.walker.task.tuning
        phases = [(sketchers[0], tuning.sketching, 0.0)]
        if Campaigns in sketchers and (walker.task.is_flexible or sketchers[0] is Campaigns):
            phases = [(Campaigns, tuning.campaigning, 0.0)]
            if Orders in sketchers and not walker.task.inherited:
                phases = [(Orders, tuning.campaigning / 2, 0.0), (Campaigns, tuning.campaigning, 0.2)]
        for kind, until, since in phases:
            effort = max(until - walker.fraction, 0.01) * walker.task.effort
            yield from cool_sketch(walker, kind, engine.genome(), effort, since)
        if engine.objective > _SPOILED * walker.objective:
            engine.load(walker.genome)
        return until

    def _enter_zone(self) -> None:
        walker, zones = self.walker, self._zones
        if zones and not self._is_loaded:
            start, end = zones.edges[walker.thread : walker.thread + 2]
            walker.engine.load_zone(zones.genome, zones.owners != walker.thread, start, end)
            walker.note_best()
            self._is_loaded = True

    def end_round(self) -> None:
        if self._is_ready:
            self._enter_zone()
            self.walker.engine.save()
            self.walker.note_best()
            self._result = self.walker.engine.genome()

    def exchange(self, team: Sequence[Shared]) -> None:
        if len(team) == 1 or not all(each._is_ready for each in team):
            return
        walker, engines = self.walker, [each.walker.engine for each in team]
        best = int(np.argmin([engine.objective for engine in engines]))
        genome = team[best]._result
        if self._zones:
            merged = merge(walker.task.shop, self._zones, [each._result for each in team])
            if walker.engine.has_room_for(merged) and self._is_no_worse_at_the_rules(merged, engines[best].violation):
                genome = merged
        zones = divide(walker.task.shop, genome, len(team), walker.random)
        for each in team:
            each._zones, each._is_loaded = zones, False

    def _is_no_worse_at_the_rules(self, genome: Genome, violation: int) -> bool:
        """Where the zones meet, one thread's change may push the other's runs off a pin or past a limit."""
        if not self.walker.engine.may_violate:
            return True
        self.walker.engine.load(genome)
        return self.walker.engine.violation <= violation
