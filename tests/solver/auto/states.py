"""Annealer states for tests."""

import numpy as np

from solver.auto.starts import Starts
from solver.auto.state import GENE, new_state
from solver.auto.tuning import Tuning
from solver.kernels.rng import new_rng
from solver.kernels.shop import pack_shop


def dispatched(problem, seed=0, **tuning):
    state = new_state(pack_shop(problem), new_rng(seed), Tuning(**tuning))
    Starts(state, np.random.default_rng(seed)).restart()
    return state


def runs_of(sheet):
    return sheet.runs[sheet.order[: sheet.totals["length"][0]]]


def present_genes(state):
    runs = runs_of(state.now)
    genes = np.zeros(len(runs), GENE)
    for name in GENE.names:
        genes[name] = runs[name]
    return genes


def present_objective(state):
    return state.now.totals["objective"][0]
