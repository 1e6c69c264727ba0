"""One long, lazy cooling of one plan, which all threads share by zones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from solver.search.methods.sketching import best_sketcher, cool_sketch
from solver.search.plan.state import Genome
from solver.search.tuning import change_factor, polishing
from solver.search.walker import SLICE, Walker
from solver.search.zones import Zones, divide, merge

_QUENCH = 0.03
_FEW_OPTIONS = 1.5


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
        has_few_options = walker.task.shop.steps["option_count"].mean() < _FEW_OPTIONS
        yield from walker.dispatch(min(share, 0.5) / 2)
        if sketcher := (yield from best_sketcher(walker)):
            until = tuning.sketching if has_few_options else tuning.flexible_sketching
            yield from cool_sketch(
                walker, sketcher, engine.genome(), max(until - walker.fraction, 0.01) * walker.task.effort
            )
            if engine.objective > walker.objective and (has_few_options or engine.violation):
                engine.load(walker.genome)
            tuning = polishing(tuning, until)
        else:
            yield from walker.dispatch(min(share, 0.5) / 2, most=min(2.5 * share, 0.5))
        self._is_ready, self._first_fraction = True, min(walker.fraction, 0.9)
        engine.load(engine.genome(), is_lazy=True)
        if has_few_options:
            engine.tune(tuning._replace(lazy_rerouting=tuning.job_shop_rerouting))
        while True:
            self._enter_zone()
            done = (walker.fraction - self._first_fraction) / (1 - self._first_fraction)
            heat = tuning.shared_heat * (tuning.shared_last_heat / tuning.shared_heat) ** done
            heat *= walker.unit() * (done < 1 - _QUENCH)
            engine.price_changes(change_factor(tuning, done))
            walker.evaluations += engine.anneal(heat, heat, walker.most, SLICE, saves=False)
            yield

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
