"""The annealer's method for a shop of any size."""

from __future__ import annotations

from solver.search.methods import Method
from solver.search.methods.episodes import Episodes
from solver.search.methods.shared import Shared
from solver.search.walker import Walker


def annealing(walker: Walker) -> Method:
    return Shared(walker) if walker.task.is_large else Episodes(walker)
