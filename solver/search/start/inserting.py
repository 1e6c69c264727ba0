"""Adds lots to a plan one by one, each in the way that looks cheapest."""

from __future__ import annotations

import math

from solver.kernels.jit import helper
from solver.model.plan import Ints
from solver.search.moves.reroute import fit_in
from solver.search.plan.journal import settle
from solver.search.plan.runs import last_step
from solver.search.plan.state import NOW, State
from solver.search.plan.timing import retime
from solver.search.upkeep import upkeep


@helper
def insert_lots(state: State, lots: Ints, count: int) -> None:
    """They have their sub-lots, and no runs but for those that are running. Suppliers stand before their takers."""
    edit, stages, next_upkeep = state.edit[0], state.board.sheet.stages, 0
    edit.must_fit = True
    for entry in range(count):
        if state.totals[NOW].length >= next_upkeep:
            upkeep(state)
            next_upkeep = state.totals[NOW].length * (1 + state.tunings[0].inserting_upkeep)
        lot = state.board.shop.lots[lots[entry]]
        first = lot.first_step
        while first <= last_step(lot) and stages[first].waiting == stages[first].stop:
            first += 1
        if first <= last_step(lot):
            fit_in(state, first, last_step(lot), math.inf)
            retime(state, math.inf)
            settle(state, True)
    edit.must_fit, edit.next_upkeep = False, 0
