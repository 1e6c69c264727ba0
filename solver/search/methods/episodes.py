"""Episodes of annealing, first from dispatched plans and then from children of the best ones."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from solver.rules.shop import NEVER
from solver.search.methods.sketching import Sketcher, cool_sketch, fit_sketchers
from solver.search.plan.state import Genome
from solver.search.population import Member, Population, child_of
from solver.search.tuning import Tuning, change_factor, refined
from solver.search.walker import SLICE, Walker
from solver.sketching.campaigns import Campaigns
from solver.sketching.orders import Orders
from solver.sketching.sweeps import Sweeps

_MOST_MEMBERS = 40
_LEAST_EPISODE = 60_000
_USUAL_STEPS = 300
"""Smaller shops gain more from many episodes, and larger ones from long ones."""
_QUENCH = 0.06
"""The share of an episode, at its end, in which it only goes downhill."""
_SKETCHED_EPISODES: dict[Sketcher, float] = {Orders: 0.15, Sweeps: 1.5, Campaigns: 1.0}
"""There are so many times as many episodes where this search does best in its trial."""
_COOLED = (0.25, 0.65)
"""A sketch begins between these shares of the way from hot to cold."""
_CHOOSINESS = 30.0
"""A way to begin an episode is chosen e times less often if its plans have lately cost 1 / this much more."""


class Episodes:
    def __init__(self, walker: Walker) -> None:
        self.walker, task = walker, walker.task
        tuning, self._steps, effort = task.tuning, len(task.shop.steps), task.effort * task.threads
        self._episodes = tuning.episodes * math.sqrt(effort * min(_USUAL_STEPS / self._steps, 3.5)) / self._steps
        self._divide(self._episodes)
        self._refining = tuning.refining * min(effort / (tuning.refining_size * self._steps**2), 1.0)
        self._population = Population()
        self._annealing_shares: dict[Sketcher, float] = {}
        self._news: list[Member] = []
        self._values_waiting = walker.engine.state.guide.holds_stock or task.inherited is not None

    def _divide(self, episodes: float) -> None:
        """The budget of all threads, into about so many episodes."""
        task = self.walker.task
        episodes = min(episodes, task.effort * task.threads / _LEAST_EPISODE)
        self._first_size = int(min(max(episodes * task.tuning.members, 1), _MOST_MEMBERS))
        self._episode = max(task.effort * task.threads / max(episodes, task.threads), _LEAST_EPISODE)

    @property
    def converged(self) -> bool:
        return self.walker.converged

    def end_round(self) -> None:
        pass

    def exchange(self, team: Sequence[Episodes]) -> None:
        for finder in team:
            for member in finder._news:
                for other in team:
                    if other is not finder:
                        other._admit(member)
            finder._news.clear()

    def slices(self) -> Iterator[None]:
        """An episode begins with one of the searches that suit the shop's sketch, or with none."""
        walker, tuning, random = self.walker, self.walker.task.tuning, self.walker.random
        yield from walker.dispatch(min(tuning.first_look, tuning.dispatching))
        sketchers = yield from fit_sketchers(walker)
        if sketchers and (sketchers[0] is not Orders or not walker.task.is_flexible):
            self._divide(self._episodes * _SKETCHED_EPISODES[sketchers[0]])
        ways: list[Sketcher | None] = [*sketchers, None]
        excesses, first_episodes = np.zeros(len(ways)), math.ceil(self._first_size / walker.task.threads)
        for number in itertools.count():
            odds = np.exp(_CHOOSINESS * (excesses.min() - excesses)) + 0.05
            way = number if number < len(ways) else random.choice(len(ways), p=odds / odds.sum())
            if number < first_episodes:
                yield from self._first_episode(ways[way], number, first_episodes)
            else:
                yield from self._later_episode(ways[way])
            usual = np.median([member.objective for member in self._population.members])
            excess = min(walker.engine.objective / usual - 1, 0.3) if usual > 0 else 0.0
            excesses[way] += (excess - excesses[way]) * 0.4

    def _first_episode(self, sketcher: Sketcher | None, number: int, count: int) -> Iterator[None]:
        walker, tuning = self.walker, self.walker.task.tuning
        share = tuning.dispatching * (0.1 if sketcher else 1.0)
        if count > 1:
            share *= tuning.restarting / (count - 1) if number else 1 - tuning.restarting
        yield from walker.dispatch(share, number > 0)
        if sketcher:
            yield from self._sketched_episode(sketcher, walker.engine.genome(), _COOLED[0])
            return
        heat = tuning.first_heat * (tuning.inherited_heat ** walker.random.random() if walker.task.inherited else 1.0)
        effort = self._episode * (tuning.first_length if self._first_size > 1 else 1.0)
        yield from self.episode(walker.engine.genome(), tuning, heat, effort)

    def _later_episode(self, sketcher: Sketcher | None) -> Iterator[None]:
        walker, tuning, random = self.walker, self.walker.task.tuning, self.walker.random
        if sketcher:
            yield from self._sketched_episode(sketcher, self._offspring(), random.uniform(*_COOLED))
            return
        style = refined(tuning) if random.random() < self._refining else tuning
        heat = style.heat * tuning.heat_spread ** random.uniform(-1, 1)
        heat *= tuning.inherited_heat ** random.random() if walker.task.inherited else 1.0
        yield from self.episode(self._offspring(), style, heat, self._episode)

    def _sketched_episode(self, sketcher: Sketcher, genome: Genome, since: float) -> Iterator[None]:
        """The annealer gets the more of it, the more it gained after this search the last time."""
        walker, engine, share = self.walker, self.walker.engine, self._annealing_shares.get(sketcher, 0.4)
        yield from cool_sketch(walker, sketcher, genome, self._episode * (1 - share), since)
        sketched, tuning = engine.objective, walker.task.tuning
        yield from self.episode(engine.genome(), tuning, tuning.heat * (0.3 + share), self._episode * share)
        gain = max(1 - engine.objective / sketched, 0.0) if sketched > 0 else 0.0
        self._annealing_shares[sketcher] = min((share + 2 * math.sqrt(gain)) / 2 + 0.01, 0.75)

    def _offspring(self) -> Genome:
        """A child of two members, or the better of them."""
        walker, members = self.walker, self._population.members
        parents = [members[index] for index in walker.random.permutation(len(members))[:2]]
        if len(parents) == 2 and walker.random.random() < walker.task.tuning.breeding:
            child = child_of(parents[0], parents[1], walker.task.shop, walker.random)
            if walker.engine.has_room_for(child):
                return child
        better: Member = min(parents, key=lambda parent: parent.objective)
        return better.genome

    def episode(self, genome: Genome, tuning: Tuning, heat: float, effort: float) -> Iterator[None]:
        """Where waiting before a last step can pay, it is lazy, or ends so."""
        walker, engine = self.walker, self.walker.engine
        heat *= min(effort / (tuning.cooling_size * self._steps**2), 1.0) ** 0.3
        last_heat = min(tuning.last_heat, heat / 4)
        engine.tune(tuning)
        if not self._values_waiting:
            engine.load(genome)
            yield from self._cool(heat, last_heat, effort)
        elif walker.random.random() < tuning.lazy_episodes:
            engine.load(genome, is_lazy=True)
            yield from self._cool(heat, last_heat / 2, effort)
        else:
            engine.load(genome if walker.task.inherited else _without_floors(genome))
            yield from self._cool(heat, last_heat, 0.7 * effort)
            engine.load(engine.genome(), is_lazy=True)
            yield from self._cool(last_heat, last_heat / 4, 0.3 * effort, is_steady=False)
        member = Member.of(engine.genome(), engine.objective, self._steps)
        self._admit(member)
        self._news.append(member)

    def _cool(self, heat: float, last_heat: float, effort: float, is_steady: bool = True) -> Iterator[None]:
        """It cools faster where the search would end before it."""
        walker, engine = self.walker, self.walker.engine
        first_spent, first_fraction, done = engine.effort, walker.fraction, 0.0
        while done < 1:
            share, unit = min(SLICE / effort, 0.25, 1.001 - done), walker.unit(may_violate=self._steps < 50)
            hot, cold = (unit * heat * (last_heat / heat) ** at * (at < 1 - _QUENCH) for at in (done, done + share))
            engine.price_changes(change_factor(walker.task.tuning, done) if is_steady else 1.0)
            walker.evaluations += engine.anneal(hot, cold, walker.most, math.ceil(share * effort))
            yield
            done = (engine.effort - first_spent) / effort
            if first_fraction < 0.99:
                done = max(done, (walker.fraction - first_fraction) / (0.995 - first_fraction))
        engine.price_changes(1.0)
        engine.edit["next_upkeep"] = 0
        walker.evaluations += engine.anneal(0.0, 0.0, 1, 1)
        yield

    def _admit(self, member: Member) -> None:
        tuning, left = self.walker.task.tuning, max(1 - self.walker.fraction / 0.9, 0.0)
        last_size = min(tuning.last_members, self._first_size)
        size = round(last_size * (self._first_size / last_size) ** min(1.25 * left, 1.0))
        self._population.add(member, size, tuning.spacing * max(left, 0.01))


def _without_floors(genome: Genome) -> Genome:
    genes = genome.genes.copy()
    genes["floor"], genes["cap"] = 0, NEVER
    return genome._replace(genes=genes)
