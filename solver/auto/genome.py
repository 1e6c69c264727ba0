"""A plan in the least space: its runs' decisions in the list's order. Plans are stored and bred in this form."""

from __future__ import annotations

import math

import numpy as np

from solver.auto.edits import link
from solver.auto.journal import clear, settle
from solver.auto.runs import clock_start, derive, slot_of
from solver.auto.state import GAIN, State
from solver.auto.timing import retime
from solver.kernels.jit import Records, helper, inline, kernel
from solver.kernels.reference import refer


def best_genes(state: State) -> Records:
    return state.best[: state.best_totals["length"][0]].view(np.uint8).copy().view(state.best.dtype)


@inline
def save_if_best(state: State) -> bool:
    """Not while a window is open: the objective is only an estimate then."""
    is_whole = state.edit[0].horizon == state.sizes.capacity
    if is_whole and state.now.totals[0].objective < state.best_totals[0].objective * GAIN:
        save_best(state)
        return True
    return False


@helper
def save_best(state: State) -> None:
    """Write the present plan to `state.best`."""
    runs, totals = state.now.runs, state.now.totals[0]
    for position in range(totals.length):
        run, gene = runs[state.now.order[position]], state.best[position]
        gene.step, gene.option, gene.first, gene.stop = run.step, run.option, run.first, run.stop
        gene.count, gene.odd_first, gene.cap = run.count, run.odd_first, run.cap
        gene.start = order_key(state, state.now.order[position])
    state.best_totals[0] = totals
    state.edit[0].effort += totals.length >> 1


@helper
def order_key(state: State, index: int) -> int:
    """The run's start, or a later one of a run that it must follow. Call it along the list."""
    run, keys = state.now.runs[index], state.keys
    key = max(clock_start(state, run), keys[run.previous])
    sublot = run.first + 0
    while sublot < run.stop:
        supplier = state.now.slots[slot_of(run, sublot) - 1].run
        key = max(key, keys[supplier])
        sublot = state.now.runs[supplier].stop if supplier else run.stop
    keys[index] = key
    return key


@kernel
def load(whole: State, genes: Records) -> None:
    """Make this the present plan, and the best."""
    state = refer(whole)
    clear(state, len(genes))
    for position in range(len(genes)):
        index, gene = state.now.order[position], genes[position]
        run = state.now.runs[index]
        run.step, run.option, run.first, run.stop = gene.step, gene.option, gene.first, gene.stop
        run.count, run.odd_first, run.cap, run.cost = gene.count, gene.odd_first, gene.cap, 0.0
        state.position[index] = position
        derive(state, index)
        link(state, index, state.now.runs[1 + run.machine].previous)
    retime(state, math.inf)
    settle(state, True)
    save_best(state)
