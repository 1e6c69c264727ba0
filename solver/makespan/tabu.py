"""Tabu search: make the best move that undoes no recent one, until that has long found nothing better."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Record, Records, inline, kernel
from solver.kernels.rng import Rng, below
from solver.makespan.graph import Graph, Indices, load, makespan, move
from solver.makespan.jobs import Schedule
from solver.makespan.moves import list_moves, new_moves
from solver.plan import Ints

P = dict(tenure=4, spread=6, mten=10, mspread=10, mode=0, left=1)

BAN = np.dtype([("pair", "i8"), ("until", "i8")], align=True)
RUN = np.dtype(
    [
        ("iteration", "i8"),  # counted over all runs
        ("best", "i8"),  # this run's shortest makespan
        ("patience", "i8"),  # the iterations that it goes on for after an improvement
        ("give_up_at", "i8"),
        ("tenure", "i8"),
        ("spread", "i8"),
        ("mten", "i8"),
        ("mspread", "i8"),
        ("mode", "i8"),
    ],
    align=True,
)


class Memory(NamedTuple):
    run: Records
    """One entry."""
    bans: Records
    """A hash table whose size is a power of two. A ban that collides with a newer one is forgotten."""
    moves: Records
    best_end: Ints
    best_option: Indices


class TabuSearch:
    """Runs of the search, one after another, each in as many slices as its caller likes."""

    def __init__(self, graph: Graph, rng: Rng) -> None:
        count = len(graph.order)
        bans = np.zeros(1 << max(10, (2 * count).bit_length()), BAN)
        self._graph, self._rng = graph, rng
        self._memory = Memory(
            np.zeros(1, RUN), bans, new_moves(graph), np.zeros(count, np.int64), np.zeros(count, np.uint32)
        )
        self._run = self._memory.run[0]
        for k in ("tenure", "spread", "mten", "mspread", "mode"):
            self._run[k] = P[k]
        rng[15] = P["left"]

    @property
    def iterations(self) -> int:
        return int(self._run["iteration"])

    @property
    def best_makespan(self) -> int:
        return int(self._run["best"])

    @property
    def has_ended(self) -> bool:
        return self.iterations >= int(self._run["give_up_at"])

    def best(self) -> Schedule:
        return Schedule(self.best_makespan, self._memory.best_end.copy(), self._memory.best_option.copy())

    def start(self, order: Indices, options: Indices, patience: int) -> None:
        memory, operations = self._memory, self._graph.operations[:-1]
        self._run["best"] = load(self._graph, order, options)
        self._run["patience"], self._run["give_up_at"] = patience, self.iterations + patience
        memory.best_end[:], memory.best_option[:] = operations["end"], options
        memory.bans["until"] = 0

    def advance(self, most: int) -> None:
        """From 1 to `most` iterations of a run that has not ended."""
        _iterate(self._graph, self._memory, self._rng, most)


@inline
def _entry(bans: Records, pair: int) -> Record:
    return bans[((pair >> 32) * 40503 + (pair & 0xFFFFFFFF) * 2654435761 >> 3) & (len(bans) - 1)]


@inline
def _sequence_pair(index: int, passed: int, forward: bool) -> int:
    """The arc that an operation makes by passing another one."""
    return (passed << 32) + index if forward else (index << 32) + passed


@inline
def _option_pair(index: int, option: int) -> int:
    return (index << 32) + (1 << 31) + option


@inline
def _is_banned(bans: Records, pair: int, iteration: int) -> bool:
    entry = _entry(bans, pair)
    return bool(entry.pair == pair and entry.until > iteration)


@inline
def _ban(bans: Records, pair: int, until: int) -> None:
    entry = _entry(bans, pair)
    entry.pair, entry.until = pair, until


@inline
def _passed_slots(operation: Record, candidate: Record) -> tuple[int, int]:
    if candidate.slot > operation.slot:
        return operation.slot + 1, candidate.slot + 1
    return candidate.slot, operation.slot + 0


@inline
def _is_tabu(graph: Graph, bans: Records, candidate: Record, iteration: int, mode: int) -> bool:
    index, operation = candidate.operation, graph.operations[candidate.operation]
    if candidate.option != operation.option:
        return _is_banned(bans, _option_pair(index, 0 if mode & 1 else candidate.option), iteration)
    first, stop = _passed_slots(operation, candidate)
    for slot in range(first, stop):
        pair = _sequence_pair(index, np.int64(graph.sequences[slot]), candidate.slot > operation.slot)
        if _is_banned(bans, pair, iteration):
            return True
    return False


@inline
def _ban_undoing(graph: Graph, bans: Records, chosen: Record, run: Record, rng: Rng) -> None:
    index, operation = chosen.operation, graph.operations[chosen.operation]
    if chosen.option != operation.option:
        _ban(
            bans,
            _option_pair(index, 0 if run.mode & 1 else np.int64(operation.option)),
            run.iteration + run.mten + below(rng, run.mspread),
        )
        return
    until = run.iteration + run.tenure + below(rng, run.spread)
    first, stop = _passed_slots(operation, chosen)
    if run.mode & 4:
        first = chosen.slot
        stop = first + 1
    for slot in range(first, stop):
        _ban(bans, _sequence_pair(index, np.int64(graph.sequences[slot]), chosen.slot < operation.slot), until)


@inline
def _choose(graph: Graph, memory: Memory, count: int, rng: Rng) -> int:
    """The best move that is not tabu or promises a new best; a random one if there is none."""
    run = memory.run[0]
    chosen, lowest, least_work, ties = -1, 1 << 62, 0, 0
    for each in range(count):
        candidate = memory.moves[each]
        if candidate.estimate > lowest:
            continue
        work = graph.options[candidate.option].duration - graph.operations[candidate.operation].duration
        if run.mode & 2:
            work = 0
        is_tie = candidate.estimate == lowest and work >= least_work
        if is_tie and (work > least_work or below(rng, ties + 1)):
            ties += work == least_work
        elif (
            candidate.estimate < run.best
            and not (run.mode & 8 and candidate.option != graph.operations[candidate.operation].option)
        ) or not _is_tabu(graph, memory.bans, candidate, run.iteration, run.mode):
            chosen, lowest, least_work, ties = each, candidate.estimate, work, ties + 1 if is_tie else 1
    return chosen if chosen >= 0 else below(rng, count)


@kernel
def _iterate(graph: Graph, memory: Memory, rng: Rng, most: int) -> None:
    run, current = memory.run[0], makespan(graph)
    stop = run.iteration + most
    while run.iteration < min(stop, run.give_up_at):
        run.iteration += 1
        count = list_moves(graph, memory.moves, current, rng)
        if count == 0:
            run.give_up_at = run.iteration
            break
        chosen = memory.moves[_choose(graph, memory, count, rng)]
        _ban_undoing(graph, memory.bans, chosen, run, rng)
        move(graph, chosen.operation, chosen.option, chosen.slot)
        current = makespan(graph)
        if current < run.best:
            run.best, run.give_up_at = current, run.iteration + run.patience
            for index in range(len(graph.order)):
                memory.best_end[index] = graph.operations[index].end
                memory.best_option[index] = graph.operations[index].option
