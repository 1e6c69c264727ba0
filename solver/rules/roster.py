"""A run that is where the plan before had it keeps that plan's stints, pauses and all.

Gathering crews anew would not give the old plan back: that hangs on an order of the runs which a published plan does
not keep. So each setup and run of the plan before has a *roster*. Rosters never clash with each other, so they can be
taken in any order. A run follows its own while its `crew` is `AS_BEFORE`, and all its people are there and free.
"""

from __future__ import annotations

import numpy as np

from solver.kernels.jit import Record, helper, inline
from solver.model.layout import layout_of
from solver.model.plan import STAFF, Outline
from solver.model.problem import Problem
from solver.rules.board import Board
from solver.rules.holds import has_room, release_since
from solver.rules.shop import NEVER, NONE, ROSTER, Rosters
from solver.rules.staffing import assign
from solver.rules.working_time import work_from

AS_BEFORE = -(2**63)
"""The bit of a run's `crew` that stands for no person."""


def pack_rosters(problem: Problem, inherited: Outline | None) -> Rosters:
    steps = np.arange(sum(len(lot.route) for lot in problem.lots) + 1)
    if inherited is None or inherited.people is None:
        return Rosters(np.zeros_like(steps), np.zeros(0, ROSTER), np.zeros(0, STAFF))
    operations, stints = layout_of(problem, inherited), inherited.people
    stints = stints[stints["start"] < stints["end"]]
    stints = stints[np.lexsort((stints["start"], stints["is_run"], stints["operation"]))]
    _, firsts, counts = np.unique(2 * stints["operation"] + stints["is_run"], return_index=True, return_counts=True)
    rosters, owner = np.zeros(len(firsts), ROSTER), stints["operation"][firsts]
    rosters["first_stint"], rosters["stint_count"] = firsts, counts
    rosters["is_run"], rosters["start"] = stints["is_run"][firsts], stints["start"][firsts]
    rosters["machine"], rosters["run_start"] = inherited.machine[owner], inherited.start[owner]
    rosters["is_running"] = operations.is_running[owner]
    if len(firsts):
        rosters["end"] = np.maximum.reduceat(stints["end"], firsts)
        rosters["work"] = np.add.reduceat(stints["end"] - stints["start"], firsts)
    order = np.lexsort((rosters["start"], operations.shop_step[owner]))
    return Rosters(np.searchsorted(operations.shop_step[owner][order], steps), rosters[order], stints)


@inline
def old_setup_start(board: Board, run: Record, start: int) -> int:
    """When the plan before began the setup for a run that started at this instant; or NONE."""
    rosters = board.shop.rosters
    for number in range(rosters.firsts[run.step], rosters.firsts[run.step + 1] * (run.crew < 0)):
        roster = rosters.entries[number]
        if not roster.is_run and roster.machine == run.machine and roster.run_start == start:
            return int(NONE if board.shop.people_suffice else roster.start)
    return NONE


@helper
def follow_roster(board: Board, index: int, phase: Record, start: Record) -> int:
    """Enter the old stints of the work that may begin at `start`, and give its end; or NONE if it must be staffed anew.

    Only work that has no start of its own waits for its roster: what is running, and the later sub-lots of a block.
    """
    shop, run = board.shop, board.sheet.runs[index]
    soonest, unpaused, _ = work_from(shop.calendars, phase.calendar, start.instant, start.length)
    may_wait = run.is_running or (shop.steps[run.step].back_to_back and start.slot != run.slot)
    for number in range(shop.rosters.firsts[run.step], shop.rosters.firsts[run.step + 1]):
        roster = shop.rosters.entries[number]
        is_same = (roster.is_run == phase.is_run) & (roster.machine == run.machine)
        is_same &= (roster.is_running == run.is_running) & (roster.work == start.length * phase.seat_count)
        is_due = (soonest <= roster.start) & (roster.start <= (NEVER if may_wait else soonest))
        # Where people suffice, the search has timed the plan without them, and so with no pause for them.
        may_end = (roster.end <= phase.limit) & ((roster.end == unpaused) | (not shop.people_suffice))
        may_end &= (start.may_pause != 0) | (roster.end - roster.start == start.length)
        if is_same and is_due and may_end and _enter(board, index, phase, roster, start.slot):
            start.instant = roster.start
            return int(roster.end)
    return NONE


@inline
def _enter(board: Board, index: int, phase: Record, roster: Record, slot: int) -> bool:
    """Enters all the roster's stints, or none."""
    shop, run, muster = board.shop, board.sheet.runs[index], board.muster[0]
    mark, staffed = board.holds.first[index] + 0, run.staffed + 0
    muster.looked_from, muster.looked_until = (
        min(muster.looked_from, roster.start),
        max(muster.looked_until, roster.end),
    )
    muster.lacks_room |= muster.stints + roster.stint_count > muster.most_stints
    for number in range(roster.first_stint, roster.first_stint + roster.stint_count):
        stint, seat = shop.rosters.stints[number], phase.first_seat + 0
        person = shop.people[stint.person]
        while shop.seats[seat].skill != stint.skill:
            seat += 1
        is_open = _is_open(board, phase.calendar, stint) and _is_open(board, person.calendar, stint)
        is_there = is_open and stint.end <= person.limit and not muster.lacks_room
        if not (is_there and has_room(board, index, person.pool, shop.seats[seat].share, stint.start, stint.end)):
            release_since(board, index, mark)
            run.staffed, run.is_contested = staffed, True
            return False
        assign(board, index, slot, seat, stint.person, stint.start, stint.end)
    return True


@helper
def _is_open(board: Board, calendar: int, stint: Record) -> bool:
    return bool(work_from(board.shop.calendars, calendar, stint.start, stint.end - stint.start)[1] == stint.end)
