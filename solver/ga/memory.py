"""What the GA's populations take. Nothing here loads numba, so a request can be checked cheaply."""

from __future__ import annotations

from solver.ga.scope import is_papers_shop
from solver.model.options import Options
from solver.model.problem import Lot, Problem
from solver.model.splits import max_counts

MEMORY_LIMIT = 2 * 10**9
"""Bytes. The GA uses no more threads than fit in this, but always one."""


def ga_memory(problem: Problem, options: Options) -> int:
    """The bytes that `ga` needs on one thread, at the finest split that it may try."""
    return shared_memory(problem, options) + thread_memory(problem, options)


def shared_memory(problem: Problem, options: Options) -> int:
    """GA1's strings with the copies that breeding makes, and the histories."""
    strings = options.ga1.population * (48 * len(problem.lots) + 400)
    return strings + 200 * (options.ga1.generations + options.ga2.generations)


def thread_memory(problem: Problem, options: Options) -> int:
    """One run of GA2: two generations of four-byte genes, and the decoder's arrays."""
    counts = max_counts(problem).tolist()
    machines = (len({option.machine for step in lot.route for option in step.options}) for lot in problem.lots)
    genes = sum(count * visited for count, visited in zip(counts, machines, strict=True))
    decoder = 64 * genes + 180 * sum(counts) + 96 * sum(len(lot.route) for lot in problem.lots)
    if not is_papers_shop(problem):
        decoder += sum(count * _board_bytes(lot) for count, lot in zip(counts, problem.lots, strict=True))
    return options.ga2.population * (8 * genes + 24) + 16 * options.ga2.generations + decoder


def _board_bytes(lot: Lot) -> int:
    """For one sub-lot on the core's board: a run, a slot and the holds at each step."""
    return sum(300 + 400 * max(len(option.needs) for option in step.options) for step in lot.route)
