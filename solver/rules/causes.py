"""Why each sub-lot starts when it does.

Every rule that makes a sub-lot wait does so through `hold_up`, which keeps the kind of the wait and the run behind it.
The last wait is what bound the start, and it stays on the board. Whoever wants to know why a run is late
reads that record, and need not know the rules.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, Board
from solver.rules.shop import NONE
from solver.rules.transfers import end_of

KINDS = (
    "parts",  # from the step before, or the lot's release
    "machine",  # the run before it, or its own run's sub-lot before it
    "setup",
    "calendar",  # no open span was long enough
    "back_to_back",  # a later sub-lot would not have followed at once
    "load",  # the others in its load
    "pin",  # or a freeze
    "waiting",  # the search chose so, or its due date is far off
    "resource",
    "person",
    "fixture",
    "material",  # or another lot's units
)
PARTS, MACHINE, SETUP, CALENDAR, BACK_TO_BACK, LOAD, PIN, WAITING, RESOURCE, PERSON, FIXTURE, MATERIAL = range(12)


@inline
def is_shared(kind: int) -> bool:
    """Whether runs of any machine compete for it, so that the one earlier in the list gets it first."""
    return kind >= RESOURCE


@helper
def hold_up(board: Board, start: Record, until: int, kind: int, subject: int, behind: int) -> bool:
    """Raise a `START` to `until`, and say whether that was later. The subject is a pool or a stock, or NONE."""
    if until <= start.instant:
        return False
    tally = board.memory.tally[0]
    if tally.waits < tally.most_waits:
        wait, tally.waits = board.waits[tally.waits], tally.waits + 1
        wait.slot, wait.kind, wait.subject, wait.behind = start.slot, kind, subject, behind
        wait.since, wait.until = start.instant, until
    start.instant, start.kind, start.behind = until, kind, behind
    return True


@inline
def held_up_by(board: Board, index: int, sublot: int) -> tuple[int, int, int]:
    """What a sub-lot's run waited for at this step: the kind, and the run and the sub-lot behind it, or NO_RUN.

    Where the sub-lot followed others of its own run, the answer is that of the first of them.
    """
    runs, run = board.sheet.runs, board.sheet.runs[index]
    slot = run.slot + sublot - run.first
    while slot > run.slot and kind_at(board, run, slot) == MACHINE:
        slot -= 1
    kind = kind_at(board, run, slot)
    if kind == PARTS:
        return kind, board.sheet.slots[slot - run.stride].run + 0, run.first + slot - run.slot
    behind = NO_RUN if run.is_plain else board.sheet.causes[slot].behind
    if kind in (MACHINE, SETUP):
        behind = machine_run_before(board, run)
    return kind, behind, runs[behind].stop - 1


@inline
def kind_at(board: Board, run: Record, slot: int) -> int:
    """What bound the start in one of a run's slots. After a plain run's first, that is its parts or the one before."""
    if not run.is_plain:
        return int(board.sheet.causes[slot].kind)
    if slot == run.slot:
        return int(run.cause)
    return PARTS if board.sheet.slots[slot].arrival > end_of(board, run, run.first + slot - run.slot - 1) else MACHINE


@helper
def machine_run_before(board: Board, run: Record) -> int:
    """The last run that took its machine before it, or the machine's head."""
    runs, before = board.sheet.runs, run.previous + 0
    while runs[before].length == 0 and runs[before].fixture != NONE:
        before = runs[before].previous
    return int(before)
