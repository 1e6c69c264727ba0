"""Lets work go on through a pause that the plan before had, where the reason for that pause is gone.

No move touches what is running or frozen, and none is made where it saves nothing. So this comes before the search.
"""

from __future__ import annotations

import numpy as np

from solver.rules.roster import AS_BEFORE
from solver.search.engine import Engine
from solver.search.plan.state import Genome
from solver.search.start.outlines import Flags

_TRIALS_OF_RUNNING = 8
_RUNS_TO_TIME = 10_000
"""For the other work. Each trial times the whole plan, so a large plan leaves that work to the search."""


def without_needless_pauses(engine: Engine, genome: Genome) -> Genome:
    """A run leaves its roster if it then ends sooner and nothing else ends later.

    Only running work may get other people that way. For any other, that is a change which the search has to justify.
    """
    is_running, is_rostered = genome.genes["key"] < 0, genome.genes["crew"] < 0
    genome = _resumed(engine, genome, is_rostered & is_running, _TRIALS_OF_RUNNING)
    return _resumed(engine, genome, is_rostered & ~is_running, _RUNS_TO_TIME // max(len(genome.genes), 1))


def _resumed(engine: Engine, genome: Genome, is_rostered: Flags, trials: int) -> Genome:
    """It tries those first that gain most when all leave their rosters."""
    if not (trials and is_rostered.any()):
        return genome
    runs = engine.runs_by_gene(genome)
    gains = (runs["end"] - engine.runs_by_gene(_released(genome, is_rostered))["end"]) * is_rostered
    for _ in range(trials):
        if gains[gene := gains.argmax()] <= 0:
            break
        together = is_rostered & (runs["machine"] == runs["machine"][gene]) & (runs["end"] == runs["end"][gene])
        gains[together] = 0
        tried = engine.runs_by_gene(trial := _released(genome, together))
        keeps_people = runs["is_running"][gene] or not (tried["staffed"] & ~runs["staffed"]).any()
        if keeps_people and tried["end"][gene] < runs["end"][gene] and (tried["end"] <= runs["end"]).all():
            genome, runs = trial, tried
    return genome


def _released(genome: Genome, which: Flags) -> Genome:
    genes = genome.genes.copy()
    genes["crew"] = np.where(which, genes["crew"] & ~AS_BEFORE, genes["crew"])
    return genome._replace(genes=genes)
