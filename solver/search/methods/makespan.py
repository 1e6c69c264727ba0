"""Where the makespan leads: a tabu search proposes plans, the core times them, the annealer mends them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from solver.makespan import Proposer
from solver.search.methods import Method
from solver.search.methods.annealing import annealing
from solver.search.methods.episodes import Episodes
from solver.search.methods.sketching import cool_sketch, fit_sketchers
from solver.search.plan.state import GAIN, Genome
from solver.search.start.frozen import FrozenWork
from solver.search.start.outlines import to_genome
from solver.search.walker import SLICE, Walker

_TURN = 12
"""The proposer's slices between two looks at its best."""
_LEAST_SHARE, _MOST_SHARE = 0.03, 0.7
"""Of the slices, for the annealer: while the core confirms the proposer's estimates, and while it does not."""
_TRIAL, _OUTDONE = 0.08, 1.03
"""After this share of the budget, a proposer whose best costs so many times the annealer's is given up: it misses what
matters in this shop."""
_SKETCHING = (0.04, 0.8)
"""The searches of sketches are tried at the first share of the budget. One that does well has it up to the second."""


def is_led_by_makespan(walker: Walker) -> bool:
    return walker.makespan * walker.task.shop.makespan_rate > 0.5 * walker.cost


class Makespan:
    def __init__(self, walker: Walker) -> None:
        task = walker.task
        self.walker, self._episodes = walker, Episodes(walker)
        self._frozen = frozen = FrozenWork(walker.engine, walker.genome)
        self._proposer = Proposer(task.problem, frozen.rest_of_shop(), task.seed, walker.thread, frozen.free)
        if task.inherited:
            self._proposer.adopt(walker.engine.plan())
        self._estimate, self._is_confirmed, self._is_annealing = -1, False, False
        self._annealed = self._slices = 0
        self._proposed, self._has_sketched = 0.0, False
        self._successor: Method | None = None

    @property
    def converged(self) -> bool:
        if self._successor:
            return self._successor.converged
        return (
            self._proposer.converged
            and self._annealed > 0
            and (self._is_confirmed or self.walker.converged or self._annealed > self._slices)
        )

    def end_round(self) -> None:
        self._successor.end_round() if self._successor else self._look()

    def exchange(self, team: Sequence[Makespan]) -> None:
        successors = [each._successor for each in team if each._successor]
        if len(successors) == len(team):
            successors[0].exchange(successors)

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
            if walker.fraction > _SKETCHING[0] and not self._has_sketched:
                yield from self._sketch()
            share = _LEAST_SHARE if self._is_confirmed else _MOST_SHARE
            effort = min(max(300.0 * steps, SLICE), walker.task.effort * share / 3 + 1)
            while self._annealed + effort / SLICE / 2 <= share * (self._slices + self._annealed) or (
                steps < 30 and self._annealed < min(self._slices, 20)
            ):
                yield from self._mend(
                    walker.genome, tuning.heat * tuning.heat_spread ** walker.random.uniform(-3, 1), effort
                )
        self._successor = annealing(walker)
        yield from self._successor.slices()

    def _sketch(self) -> Iterator[None]:
        """In a large shop or a flow line, a search of a sketch gets much further than the tabu search."""
        walker, before = self.walker, self.walker.objective
        self._has_sketched = self._is_annealing = True
        walker.engine.load(walker.genome)
        if sketchers := (yield from fit_sketchers(walker)):
            share = max(_SKETCHING[1] - walker.fraction, 0.01)
            yield from cool_sketch(walker, sketchers[0], walker.genome, share * walker.task.effort)
        self._hand_over(before)
        self._look()

    def _mend(self, genome: Genome, heat: float, effort: float) -> Iterator[None]:
        walker, before = self.walker, self.walker.objective
        self._is_annealing = True
        yield from self._episodes.episode(genome, walker.task.tuning, heat, effort)
        self._annealed += max(int(effort / SLICE), 1)
        self._hand_over(before)

    def _hand_over(self, before: float) -> None:
        """The proposer goes on from the best plan, if that is better than it was."""
        walker, self._is_annealing = self.walker, False
        if walker.objective < before * GAIN and walker.is_valid:
            walker.engine.load(walker.genome)
            self._proposer.adopt(walker.engine.plan())
            self._is_confirmed = False

    def _look(self) -> None:
        """Have the core time the proposer's best, if that is new."""
        walker, engine = self.walker, self.walker.engine
        if self._proposer.estimate == self._estimate or self._is_annealing:
            return
        self._estimate = self._proposer.estimate
        sizes = engine.state.sizes
        proposal = to_genome(walker.task.shop, engine.bare, self._proposer.outline(), sizes.capacity - sizes.steps // 8)
        genome = self._frozen.put_into(proposal[0])
        engine.load(genome if engine.has_room_for(genome) else walker.genome)
        walker.note_best()
        self._proposed = engine.objective
        self._is_confirmed = (
            walker.cost <= 1.002 * self._estimate * walker.task.shop.makespan_rate
            and engine.objective <= 1.002 * walker.objective
        )
