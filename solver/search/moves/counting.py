"""The kinds of move, and the count of what each has tried, gained and cost."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from solver.kernels.jit import Records
from solver.model.options import MoveCount

MOVES: list[str] = []


def _move(name: str) -> int:
    MOVES.append(name)
    return len(MOVES) - 1


REROUTE = _move("reroute")
REROUTE_AIMED = _move("reroute a costly lot")
NUDGE = _move("nudge")
CAP = _move("change a wait for the due date")
PULL = _move("pull a chain earlier")
CHANGE_MACHINE = _move("change the machine")
RESPLIT = _move("split anew")
CUT = _move("cut a run")
REGROUP = _move("regroup sub-lots")
HOP = _move("hop on the machine")
PASS = _move("pass a rival")
JOIN = _move("join a fixture")
TRADE = _move("trade places")
FILL_LOAD = _move("fill a load")
SPLIT_LOAD = _move("split a load")
MOVE_LOAD = _move("move a load")
CHANGE_PEOPLE = _move("change the people")
RESUME_LATER = _move("resume running work later")
GIVE_MATERIAL = _move("give a material to another lot")
UPKEEP = _move("upkeep")

MOVE_COUNT = np.dtype([("tried", "i8"), ("accepted", "i8"), ("gain", "f8"), ("effort", "i8")])


def move_counts(threads: Iterable[Records]) -> tuple[MoveCount, ...]:
    """Add up the threads' counts."""
    counts = np.stack(list(threads))
    totals = (counts[field].sum(0).tolist() for field in ("tried", "accepted", "gain", "effort"))
    return tuple(map(MoveCount, MOVES, *totals))
