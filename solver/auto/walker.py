"""One thread's search: episodes of annealing, first from dispatched plans and then from children of the best ones.

Effort is counted in runs timed, not in seconds, so that a search can be repeated exactly.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator

import numpy as np

from solver.auto.anneal import anneal
from solver.auto.export import to_plan
from solver.auto.genome import best_genes, load
from solver.auto.population import Member, Population, child_of
from solver.auto.starts import Starts
from solver.auto.state import GAIN, new_state
from solver.auto.tuning import Tuning, refined
from solver.kernels.rng import new_rng
from solver.kernels.shop import Shop
from solver.model.plan import Plan

_SLICE = 60_000
"""The effort of one call of `advance`."""
_MOST_MEMBERS = 40
_MOST_DISPATCHES = 600
_LEAST_EPISODE = 60_000
_QUENCH = 0.06
"""The share of an episode, at its end, in which it only goes downhill."""


class Annealer:
    """A `Walker` for any problem. `effort` is about what each of the `threads` will get to spend."""

    def __init__(
        self, shop: Shop, tuning: Tuning, bound: float, effort: float, threads: int, seed: int, thread: int
    ) -> None:
        self._shop, self._tuning, self._bound, self._effort = shop, tuning, bound, effort
        self._state = new_state(shop, new_rng(seed, thread), tuning)
        self._random = np.random.default_rng(new_rng(seed, thread, 1))
        self._starts = Starts(self._state, self._random)
        steps = len(shop.steps)
        episodes = min(tuning.episodes * math.sqrt(effort * threads) / steps, effort * threads / _LEAST_EPISODE)
        self._refining = tuning.refining * min(effort * threads / (tuning.refining_size * steps**2), 1.0)
        self._population = Population()
        self._first_size = int(min(max(episodes * tuning.members, 1), _MOST_MEMBERS))
        self._episode = max(effort * threads / max(episodes, threads), _LEAST_EPISODE)
        self._first_episodes = math.ceil(self._first_size / threads)
        self.evaluations = 1
        self.news: list[Member] = []
        """What its episodes found, for the driver to hand on to the other threads."""
        self._starts.first()
        self.genes, self.best_objective = best_genes(self._state), self._episode_best
        self._improved_at = self._most = 0
        self._fraction = 0.0
        self._slices = self._search()

    @property
    def converged(self) -> bool:
        return self._spent >= max(self._effort, 1.3 * self._improved_at)

    def advance(self, most: int, fraction: float) -> None:
        self._most, self._fraction = most, fraction
        next(self._slices)
        if self._episode_best < self.best_objective * GAIN:
            if self._episode_best < self.best_objective * 0.999:
                self._improved_at = self._spent
            self.genes, self.best_objective = best_genes(self._state), self._episode_best

    def snapshot(self) -> Callable[[], Plan]:
        return functools.partial(to_plan, self._shop, self.genes)

    def admit(self, member: Member) -> None:
        left = max(1 - self._progress / 0.9, 0.0)
        last_size = min(self._tuning.last_members, self._first_size)
        size = round(last_size * (self._first_size / last_size) ** min(1.25 * left, 1.0))
        self._population.add(member, size, self._tuning.spacing * max(left, 0.01))

    @property
    def share_spent(self) -> float:
        return self._spent / self._effort

    @property
    def _progress(self) -> float:
        return min(self._fraction, 1.0)

    @property
    def _spent(self) -> int:
        return int(self._state.edit["effort"][0])

    @property
    def _episode_best(self) -> float:
        return float(self._state.best_totals["objective"][0])

    def _search(self) -> Iterator[None]:
        tuning = self._tuning
        for episode in range(self._first_episodes):
            yield from self._dispatch(episode > 0)
            yield from self._anneal(
                tuning, tuning.first_heat, tuning.first_length if self._first_size > 1 else 1.0, False
            )
        while True:
            members = self._population.members
            parents = [members[index] for index in self._random.permutation(len(members))[:2]]
            is_child = len(parents) == 2 and self._random.random() < tuning.breeding
            genes = child_of(parents[0], parents[1], self._shop, self._random) if is_child else parents[0].genes
            if not is_child or len(genes) > self._state.sizes.capacity:
                genes = min(parents, key=lambda parent: parent.objective).genes
            load(self._state, genes)
            style = refined(tuning) if self._random.random() < self._refining else tuning
            heat = style.heat * tuning.heat_spread ** self._random.uniform(-1, 1)
            yield from self._anneal(style, heat, 1.0, not is_child)

    def _dispatch(self, afresh: bool) -> Iterator[None]:
        """Leaves the best of several dispatched plans in the state."""
        genes, objective = (self.genes, math.inf) if afresh else (self.genes, self.best_objective)
        # The larger the shop, the less annealing can mend a poor start.
        share = min(self._tuning.dispatching + self._state.sizes.steps / 40_000, 0.4)
        if self._first_episodes > 1:
            share *= self._tuning.restarting / (self._first_episodes - 1) if afresh else 1 - self._tuning.restarting
        stop = self._spent + share * self._effort
        for _ in range(min(3 * self._state.sizes.steps, _MOST_DISPATCHES)):
            self._starts.restart() if objective == math.inf else self._starts.vary()
            self.evaluations += 1
            if self._episode_best < objective * GAIN:
                genes, objective = best_genes(self._state), self._episode_best
            yield
            if self._spent >= stop:
                break
        load(self._state, genes)

    def _anneal(self, tuning: Tuning, heat: float, length: float, may_focus: bool) -> Iterator[None]:
        """One episode. It cools faster where the search would end before it."""
        state = self._state._replace(tuning=tuning)
        runs = float(state.sizes.steps)
        width = min(tuning.focus / runs, 1.0) if may_focus else 1.0
        low = min(max(self._random.uniform(-width / 2, 1 - width / 2), 0.0), 1 - width)
        state.edit["focus_from"], state.edit["focus_width"] = low, width
        effort = self._episode * length * width
        heat *= min(effort / (tuning.cooling_size * (runs * width) ** 2), 1.0) ** 0.3
        last_heat = min(tuning.last_heat, heat / 4)
        first_spent, first_progress, done = self._spent, self._progress, 0.0
        while done < 1:
            share = min(_SLICE / effort, 0.25, 1.001 - done)
            hot, cold = (
                self._unit() * heat * (last_heat / heat) ** at if at < 1 - _QUENCH else 0.0
                for at in (done, done + share)
            )
            self.evaluations += anneal(state, hot, cold, self._most, math.ceil(share * effort))
            yield
            done = (self._spent - first_spent) / effort
            if first_progress < 0.99:
                done = max(done, (self._progress - first_progress) / (0.995 - first_progress))
        state.edit["next_upkeep"] = 0
        self.evaluations += anneal(state, 0.0, 0.0, 1, 1)
        yield
        member = Member.of(best_genes(state), self._episode_best)
        self.admit(member)
        self.news.append(member)

    def _unit(self) -> float:
        """The cost by which temperatures are measured."""
        return max(self.best_objective - self._bound, 0.0) / self._state.sizes.lots + self._small_cost

    @functools.cached_property
    def _small_cost(self) -> float:
        """Near the bound, the search must still get over a setup or a short delay."""
        shop, lots = self._shop, self._shop.lots
        setups = shop.options["setup_time"] * shop.machines["setup_rate"][shop.options["machine"]]
        delay = 0.02 * (lots["tardiness_rate"] * lots["quantity"]).mean() + 0.3 * shop.makespan_rate
        return float(2 * setups.mean() + delay * self._starts.mean_run)
