"""Where the makespan leads: a tabu search proposes plans, the core times them, the annealer mends them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from solver.makespan import Proposer
from solver.search.methods.episodes import Episodes
from solver.search.plan.state import GAIN, Genome
from solver.search.start.outlines import to_genome
from solver.search.walker import SLICE, Walker

_TURN = 12
"""The proposer's slices between two looks at its best."""
_LEAST_SHARE, _MOST_SHARE = 0.03, 0.7
"""Of the slices, for the annealer: while the core confirms the proposer's estimates, and while it does not."""
_TRIAL, _OUTDONE = 0.08, 1.03
"""After this share of the budget, a proposer whose best costs so many times the annealer's is given up: it misses what
matters in this shop."""


def is_led_by_makespan(walker: Walker) -> bool:
    return walker.task.inherited is None and walker.makespan * walker.task.shop.makespan_rate > 0.5 * walker.cost


class Makespan:
    def __init__(self, walker: Walker) -> None:
        task = walker.task
        self.walker, self._episodes = walker, Episodes(walker)
        self._proposer = Proposer(task.problem, task.shop, task.seed, walker.thread)
        self._estimate, self._is_confirmed, self._is_annealing = -1, False, False
        self._annealed = self._slices = 0
        self._proposed, self._is_outdone = 0.0, False

    @property
    def converged(self) -> bool:
        if self._is_outdone:
            return self._episodes.converged
        return (
            self._proposer.converged
            and self._annealed > 0
            and (self._is_confirmed or self.walker.converged or self._annealed > self._slices)
        )

    def end_round(self) -> None:
        self._look()

    def exchange(self, team: Sequence[Makespan]) -> None:
        if all(each._is_outdone for each in team):
            self._episodes.exchange([each._episodes for each in team])

    def slices(self) -> Iterator[None]:
        walker, proposer, tuning = self.walker, self._proposer, self.walker.task.tuning
        steps = len(walker.task.shop.steps)
        while walker.fraction < _TRIAL or self._proposed <= _OUTDONE * walker.objective:
            for _ in range(_TURN):
                before = proposer.evaluations
                proposer.advance(walker.most, walker.fraction)
                walker.evaluations += proposer.evaluations - before
                self._slices += 1
                yield
                if self._slices & (self._slices - 1) == 0:
                    self._look()
                    break
            self._look()
            share = _LEAST_SHARE if self._is_confirmed else _MOST_SHARE
            effort = min(max(300.0 * steps, SLICE), walker.task.effort * share / 3 + 1)
            while self._annealed + effort / SLICE / 2 <= share * (self._slices + self._annealed) or (
                steps < 30 and self._annealed < min(self._slices, 20)
            ):
                yield from self._mend(
                    walker.genome, tuning.heat * tuning.heat_spread ** walker.random.uniform(-3, 1), effort
                )
        self._is_outdone = True
        yield from self._episodes.slices()

    def _mend(self, genome: Genome, heat: float, effort: float) -> Iterator[None]:
        walker, before = self.walker, self.walker.objective
        self._is_annealing = True
        yield from self._episodes.episode(genome, walker.task.tuning, heat, effort)
        self._is_annealing, self._annealed = False, self._annealed + max(int(effort / SLICE), 1)
        if walker.objective < before * GAIN and walker.is_valid:
            walker.engine.load(walker.genome)
            self._proposer.adopt(walker.engine.plan())
            self._is_confirmed = False

    def _look(self) -> None:
        """Have the core time the proposer's best, if that is new."""
        walker, engine = self.walker, self.walker.engine
        if self._proposer.estimate == self._estimate or self._is_annealing or self._is_outdone:
            return
        self._estimate = self._proposer.estimate
        sizes = engine.state.sizes
        engine.load(
            to_genome(walker.task.shop, engine.bare, self._proposer.outline(), sizes.capacity - sizes.steps // 8)[0]
        )
        walker.note_best()
        self._proposed = engine.objective
        self._is_confirmed = (
            walker.cost <= 1.002 * self._estimate * walker.task.shop.makespan_rate
            and engine.objective <= 1.002 * walker.objective
        )
