"""GA2: the order of one split's sub-lots. It works string by string, so that it can stop after any of them."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.ga.core_decoder import CoreDecoder, broken_operations, decode_with_core, new_core_decoder
from solver.ga.operators import Flags, Floats, fill_wheel, jox, shuffle, spin, swap_two
from solver.ga.paper_decoder import PaperDecoder, decode_papers_shop, new_paper_decoder
from solver.ga.strings import Genes, Split
from solver.ga.workspace import INVALID, Workspace, new_workspace
from solver.kernels.jit import Records, helper, inline, kernel
from solver.kernels.reference import refer
from solver.kernels.rng import Rng, below, new_rng, uniform
from solver.model.options import GaSettings, Generation
from solver.model.plan import Ints, Plan
from solver.rules.shop import Shop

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
    parent_values: Floats
    wheel: Floats
    """The values and the roulette wheel of the generation before."""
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


class Decoded(NamedTuple):
    plan: Plan
    value: float
    objective: float
    broken: Ints
    """The operations for which the core found no place."""


def decode(shop: Shop, split: Split, uses_core: bool, string: Genes) -> Decoded:
    (paper, core), space = _decoders(shop, split, uses_core), new_workspace(split, True)
    population = _new_population(split, GaSettings(1, 1, 0.0), new_rng(0))
    population.strings[0, 0] = string
    _advance(paper, core, split, space, population, 1, -1.0)
    sublots = split.sublots
    portion = sublots["portion"] - shop.lots["first_portion"][sublots["lot"]]
    machine, setup_start, setup_time, setup_end, start, end = space.rows.reshape(-1, 6).T.copy()
    plan = Plan(split.counts, machine, setup_start, setup_time, start, end, setup_end, sublots["size"].copy(), portion)
    broken = broken_operations(core) if core else np.empty(0, np.int64)
    return Decoded(plan, float(population.values[0]), float(population.state["best_objective"][0]), broken)


class Ga2:
    """One run. It breeds by GA2's value, and remembers the string with the lowest objective."""

    def __init__(self, shop: Shop, split: Split, uses_core: bool, settings: GaSettings, rng: Rng) -> None:
        """Only the paper's shop can do without the core."""
        self._shop, self._split, self._space = shop, split, new_workspace(split, False)
        self._paper, self._core = _decoders(shop, split, uses_core)
        self._population = _new_population(split, settings, rng)
        self.genes = len(split.gene_sublot)

    @property
    def best_objective(self) -> float:
        return float(self._population.state["best_objective"][0])

    def advance(self, most: int, target: float) -> int:
        """Evaluate `most` more strings; fewer if the run ends or an objective reaches `target`. Returns how many."""
        return _advance(self._paper, self._core, self._split, self._space, self._population, most, target)

    def snapshot(self) -> Callable[[], Decoded]:
        string = self._population.cheapest.copy()
        return functools.partial(decode, self._shop, self._split, self._core is not None, string)

    def history(self) -> tuple[Generation, ...]:
        """A generation that was cut short counts with the strings that it has. Invalid ones never count."""
        population = self._population
        generation, member = population.state[["generation", "member"]][0].item()
        rows = population.history[:generation].tolist()
        values = population.values[:member]
        if member > (generation > 0) and values.min() < INVALID:
            rows.append((float(values.min()), float(values[values < INVALID].mean())))
        return tuple(Generation(number, best, mean) for number, (best, mean) in enumerate(rows, 1) if best < INVALID)


def _new_population(split: Split, settings: GaSettings, rng: Rng) -> Population:
    genes = len(split.gene_sublot)
    return Population(
        np.empty((2, settings.population, genes), np.uint32),
        np.empty(settings.population),
        np.empty(settings.population),
        np.empty(settings.population),
        np.empty(len(split.sublots), np.uint8),
        np.empty(genes, np.uint32),
        np.empty(genes, np.uint32),
        np.empty((settings.generations, 2)),
        np.array([(0, 0, 0, 0, settings.mutation_rate, np.inf)], STATE),
        rng,
    )


def _decoders(shop: Shop, split: Split, uses_core: bool) -> tuple[PaperDecoder | None, CoreDecoder | None]:
    return (None, new_core_decoder(shop, split)) if uses_core else (new_paper_decoder(shop, split), None)


@kernel
def _advance(
    paper: PaperDecoder | None,
    core: CoreDecoder | None,
    split: Split,
    space: Workspace,
    population: Population,
    most: int,
    target: float,
) -> int:
    """It is given one of the decoders. numba compiles each case apart, and leaves the other decoder out.

    A workspace that keeps its rows is for a string that is given.
    """
    state, tally = population.state[0], space.tally[0]
    machines, sublots, done = len(space.stations), len(split.sublots), 0
    while done < most and state.generation < len(population.history) and state.best_objective > target:
        string = population.strings[state.generation & 1, state.member]
        if state.generation and _breed(split, population, string):
            population.values[state.member] = population.parent_values[state.mother]
        else:
            if not (state.generation or space.keeps_rows):
                shuffle(split, string, population.rng)
            _begin(refer(space), string)
            makespan_rate = 0.0
            if paper is not None:
                decode_papers_shop(refer(paper), refer(split), refer(space), machines, sublots)
                makespan_rate = paper.shop.makespan_rate
            if core is not None:
                decode_with_core(refer(core), refer(split), refer(space), len(split.counts), sublots)
                makespan_rate = core.board.shop.makespan_rate
            value = tally.penalty + makespan_rate * tally.makespan + INVALID * tally.violation
            population.values[state.member] = value
            if value + tally.setup < state.best_objective:
                state.best_objective = value + tally.setup
                _copy(string, population.cheapest)
        done += 1
        state.member += 1
        while state.member == len(population.values) and state.generation < len(population.history):
            _end_generation(population)
    return done


@helper
def _begin(space: Workspace, string: Genes) -> None:
    tally, places = space.tally[0], space.place
    tally.penalty, tally.setup, tally.makespan, tally.violation, tally.placed = 0.0, 0.0, 0, 0.0, 0
    for place in range(len(string)):
        places[string[place]] = place


@inline
def _breed(split: Split, population: Population, child: Genes) -> bool:
    """Whether the child is a copy of its mother, whose value is known.

    Children come in pairs: the second has the parents and the preserved sub-lots of the first, roles exchanged.
    """
    state, rng = population.state[0], population.rng
    if state.member & 1:
        state.mother, state.father = spin(population.wheel, rng), spin(population.wheel, rng)
        for sublot in range(len(population.preserved)):
            population.preserved[sublot] = below(rng, 2)
    else:
        state.mother, state.father = state.father, state.mother
    parents = population.strings[1 - (state.generation & 1)]
    is_copy = jox(
        split.gene_sublot, population.preserved, parents[state.mother], parents[state.father], child, population.spare
    )
    if uniform(rng) < state.mutation_rate:
        swap_two(split, child, rng)
        return False
    return is_copy


@inline
def _end_generation(population: Population) -> None:
    """Its best string becomes the first member of the next."""
    state, values = population.state[0], population.values
    best, total, valid = 0, 0.0, 0
    for member in range(len(values)):
        population.parent_values[member] = values[member]
        if values[member] < INVALID:
            total, valid = total + values[member], valid + 1
        if values[member] < values[best]:
            best = member
    population.history[state.generation, 0] = values[best]
    population.history[state.generation, 1] = total / valid
    fill_wheel(values, population.wheel)
    parity = state.generation & 1
    _copy(population.strings[parity, best], population.strings[1 - parity, 0])
    values[0] = values[best]
    state.generation += 1
    state.member = 1


@inline
def _copy(source: Genes, target: Genes) -> None:
    for place in range(len(source)):
        target[place] = source[place]
