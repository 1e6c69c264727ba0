"""GA2: the order of one split's sub-lots. It works string by string, so that it can stop after any of them."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.ga.decoder import Floor, decode, new_floor, plan_of
from solver.ga.operators import Flags, Floats, fill_wheel, jox, shuffle, spin, swap_two
from solver.ga.strings import Genes, Split
from solver.kernels.jit import Records, inline, kernel
from solver.kernels.rng import Rng, below, uniform
from solver.kernels.shop import Shop
from solver.model.options import GaSettings, Generation
from solver.model.plan import Plan

STATE = np.dtype(
    [
        ("generation", "i8"),  # the string to make next
        ("member", "i8"),
        ("mother", "i8"),  # the parents of the last child
        ("father", "i8"),
        ("mutation_rate", "f8"),
        ("best_objective", "f8"),
    ]
)


class Population(NamedTuple):
    strings: Genes
    """By the generation's parity, member and place."""
    values: Floats
    """By member of the generation in the making."""
    wheel: Floats
    """The roulette wheel of the generation before."""
    preserved: Flags
    """By sub-lot: whether the last crossover kept its places."""
    spare: Genes
    cheapest: Genes
    """The string of `best_objective`."""
    history: Floats
    """By generation: the best value and the mean."""
    state: Records
    rng: Rng


def evaluations_of(settings: GaSettings) -> int:
    """In a whole run. The string that a generation inherits is not decoded again."""
    return 1 + settings.generations * (settings.population - 1)


class Ga2:
    """One run. It breeds by GA2's value, and remembers the string with the lowest objective."""

    def __init__(self, shop: Shop, split: Split, settings: GaSettings, rng: Rng) -> None:
        self._shop, self._split, self._floor = shop, split, new_floor(shop, split)
        self.genes = len(split.gene_sublot)
        self._population = Population(
            np.empty((2, settings.population, self.genes), np.uint32),
            np.empty(settings.population),
            np.empty(settings.population),
            np.empty(split.counts.sum(), np.uint8),
            np.empty(self.genes, np.uint32),
            np.empty(self.genes, np.uint32),
            np.empty((settings.generations, 2)),
            np.array([(0, 0, 0, 0, settings.mutation_rate, np.inf)], STATE),
            rng,
        )

    @property
    def best_objective(self) -> float:
        return float(self._population.state["best_objective"][0])

    def advance(self, most: int, target: float) -> int:
        """Decode `most` more strings; fewer if the run ends or an objective reaches `target`. Returns how many."""
        return _advance(self._shop, self._split, self._floor, self._population, most, target)

    def snapshot(self) -> Callable[[], Plan]:
        return functools.partial(plan_of, self._shop, self._split, self._population.cheapest.copy())

    def history(self) -> tuple[Generation, ...]:
        """A generation that was cut short counts with the strings that it has."""
        population = self._population
        generation, member = population.state[["generation", "member"]][0].item()
        rows = population.history[:generation].tolist()
        if member > (generation > 0):
            rows.append((float(population.values[:member].min()), float(population.values[:member].mean())))
        return tuple(Generation(number, best, mean) for number, (best, mean) in enumerate(rows, 1))


@kernel
def _advance(shop: Shop, split: Split, floor: Floor, population: Population, most: int, target: float) -> int:
    state = population.state[0]
    done = 0
    while done < most and state.generation < len(population.history) and state.best_objective > target:
        string = population.strings[state.generation & 1, state.member]
        if state.generation:
            _breed(split, population, string)
        else:
            shuffle(split, string, population.rng)
        population.values[state.member], objective = decode(shop, split, floor, string)
        if objective < state.best_objective:
            state.best_objective = objective
            _copy(string, population.cheapest)
        done += 1
        state.member += 1
        while state.member == len(population.values) and state.generation < len(population.history):
            _end_generation(population)
    return done


@inline
def _breed(split: Split, population: Population, child: Genes) -> None:
    """Children come in pairs: the second has the parents and the preserved sub-lots of the first, roles exchanged."""
    state, rng = population.state[0], population.rng
    if state.member & 1:
        state.mother, state.father = spin(population.wheel, rng), spin(population.wheel, rng)
        for sublot in range(len(population.preserved)):
            population.preserved[sublot] = below(rng, 2)
    else:
        state.mother, state.father = state.father, state.mother
    parents = population.strings[1 - (state.generation & 1)]
    jox(split.gene_sublot, population.preserved, parents[state.mother], parents[state.father], child, population.spare)
    if uniform(rng) < state.mutation_rate:
        swap_two(split, child, rng)


@inline
def _end_generation(population: Population) -> None:
    """Its best string becomes the first member of the next."""
    state, values = population.state[0], population.values
    best = 0
    for member in range(len(values)):
        if values[member] < values[best]:
            best = member
    population.history[state.generation, 0] = values[best]
    population.history[state.generation, 1] = fill_wheel(values, population.wheel)
    parity = state.generation & 1
    _copy(population.strings[parity, best], population.strings[1 - parity, 0])
    values[0] = values[best]
    state.generation += 1
    state.member = 1


@inline
def _copy(source: Genes, target: Genes) -> None:
    for place in range(len(source)):
        target[place] = source[place]
