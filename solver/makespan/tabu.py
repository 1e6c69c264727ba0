"""Tabu search: make the best move that undoes no recent one, until that has long found nothing better."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Record, Records, inline, kernel
from solver.kernels.rng import Rng, below
from solver.makespan.drafts import Draft
from solver.makespan.graph import Graph, Indices, makespan, move, signed
from solver.makespan.moves import critical_path, list_moves, new_moves
from solver.makespan.resizing import try_resizing
from solver.model.plan import Ints
from solver.rules.shop import NEVER

_LEAST_TENURE, _TENURE_SPREAD = 4, 12
"""A ban is lifted after the first number of iterations, plus a random number below the second."""

BAN = np.dtype([("pair", "i8"), ("until", "i8")], align=True)
RUN = np.dtype(
    [
        ("iteration", "i8"),
        ("best", "i8"),  # its shortest makespan
        ("patience", "i8"),  # the iterations that it goes on for after an improvement
        ("give_up_at", "i8"),
        ("resizes", "?"),
    ],
    align=True,
)


class Memory(NamedTuple):
    run: Records
    """One entry."""
    bans: Records
    """A hash table whose size is a power of two. A ban that collides with a newer one is forgotten."""
    path: Indices
    moves: Records
    best_start: Ints
    best_option: Indices
    best_size: Ints


class TabuRun:
    """One run, in as many slices as its caller likes."""

    def __init__(self, start: Draft, rng: Rng, patience: int) -> None:
        """It ends after `patience` iterations without an improvement, or where it has no move."""
        self._graph, self._rng = start.graph(), rng
        self._best = start = start.as_in(self._graph)
        count, resizes = len(start.start), (self._graph.jobs["sibling_count"] > 1).any()
        self._memory = Memory(
            np.array([(0, start.makespan, patience, patience, resizes)], RUN),
            np.zeros(1 << max(10, (2 * count).bit_length()), BAN),
            np.zeros(count + 1, np.uint32),
            new_moves(self._graph),
            start.start.copy(),
            start.option.copy(),
            start.sizes.copy(),
        )
        self._run = self._memory.run[0]

    @property
    def has_ended(self) -> bool:
        return bool(self._run["iteration"] >= self._run["give_up_at"])

    @property
    def best(self) -> Draft:
        memory, shortest = self._memory, int(self._run["best"])
        if shortest < self._best.makespan:
            arrays = (memory.best_size.copy(), memory.best_option.copy(), memory.best_start.copy())
            self._best = Draft(self._best.jobs, *arrays, shortest)
        return self._best

    def advance(self, most: int) -> int:
        """Make `most` iterations, or fewer if the run ends. Returns their count."""
        before = int(self._run["iteration"])
        _iterate(self._graph, self._memory, self._rng, most)
        return int(self._run["iteration"]) - before


@inline
def _entry(bans: Records, pair: int) -> Record:
    return bans[((pair >> 32) * 40503 + (pair & 0xFFFFFFFF) * 2654435761 >> 3) & (len(bans) - 1)]


@inline
def _sequence_pair(index: int, passed: int, forward: bool) -> int:
    """Names the precedence that an operation makes by passing another one."""
    return (passed << 32) + index if forward else (index << 32) + passed


@inline
def _option_pair(index: int, option: int) -> int:
    return (index << 32) + (1 << 31) + option


@inline
def _is_banned(memory: Memory, pair: int) -> bool:
    entry = _entry(memory.bans, pair)
    return bool(entry.pair == pair and entry.until > memory.run[0].iteration)


@inline
def _is_tabu(graph: Graph, memory: Memory, candidate: Record) -> bool:
    index, operation = candidate.operation, graph.operations[candidate.operation]
    if candidate.option != operation.option:
        return _is_banned(memory, _option_pair(index, candidate.option))
    slot, forward = candidate.slot, candidate.slot > operation.slot
    while slot != operation.slot:
        if _is_banned(memory, _sequence_pair(index, signed(graph.sequences[slot]), forward)):
            return True
        slot += -1 if forward else 1
    return False


@inline
def _ban_undoing(graph: Graph, memory: Memory, chosen: Record, rng: Rng) -> None:
    """Ban the operation from the machine that it leaves, or from passing back over the farthest that it passes."""
    index, operation = chosen.operation, graph.operations[chosen.operation]
    if chosen.option != operation.option:
        pair = _option_pair(index, signed(operation.option))
    else:
        pair = _sequence_pair(index, signed(graph.sequences[chosen.slot]), chosen.slot < operation.slot)
    entry = _entry(memory.bans, pair)
    entry.pair, entry.until = pair, memory.run[0].iteration + _LEAST_TENURE + below(rng, _TENURE_SPREAD)


@inline
def _choose(graph: Graph, memory: Memory, count: int, rng: Rng) -> int:
    """The move of lowest estimate that is not tabu or promises a new best; a random one if there is none.

    Of equals, it is one of those that add least work to the shop.
    """
    chosen, lowest, least_work, ties = -1, NEVER, 0, 0
    for each in range(count):
        candidate = memory.moves[each]
        if candidate.estimate > lowest:
            continue
        work = candidate.work
        is_tie = candidate.estimate == lowest and work >= least_work
        if is_tie and (work > least_work or below(rng, ties + 1)):
            ties += work == least_work
        elif candidate.estimate < memory.run[0].best or not _is_tabu(graph, memory, candidate):
            chosen, lowest, least_work, ties = each, candidate.estimate, work, ties + 1 if is_tie else 1
    return chosen if chosen >= 0 else below(rng, count)


@kernel
def _iterate(graph: Graph, memory: Memory, rng: Rng, most: int) -> None:
    run, current = memory.run[0], makespan(graph)
    stop = run.iteration + most
    while run.iteration < min(stop, run.give_up_at):
        run.iteration += 1
        length = critical_path(graph, memory.path, current, rng)
        if not (run.resizes and try_resizing(graph, memory.path, length, current, rng)):
            count = list_moves(graph, memory.moves, memory.path, length, rng)
            if count:
                chosen = memory.moves[_choose(graph, memory, count, rng)]
                _ban_undoing(graph, memory, chosen, rng)
                move(graph, chosen.operation, chosen.option, chosen.slot)
            elif not run.resizes:
                run.give_up_at = run.iteration
        current = makespan(graph)
        if current < run.best:
            run.best, run.give_up_at = current, run.iteration + run.patience
            _keep(graph, memory)


@inline
def _keep(graph: Graph, memory: Memory) -> None:
    for index in range(len(graph.order)):
        operation = graph.operations[index]
        memory.best_start[index] = operation.end - operation.duration
        memory.best_option[index] = operation.option
    for index in range(len(graph.jobs)):
        memory.best_size[index] = graph.facts[graph.jobs[index].first].size
