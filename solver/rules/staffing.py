"""Work that needs skills advances only while it has all its people.

A phase has a *seat* for each person that it needs. Its work is done in *stints*: a crew is gathered, works until one of
them must leave or the machine closes, and then the next crew is gathered. A stint is a hold on the person's pool.

A run keeps the people that it has had so far. Next it asks those that the search prefers for it, its `crew`. Of the
others it takes the one who can stay longest, so that work is seldom handed over; of equals, the one least needed
elsewhere. A share of somebody's attention is taken from one who is partly busy already, which leaves others free.
"""

from __future__ import annotations

from solver.kernels.jit import Record, helper, inline
from solver.rules.board import NO_RUN, Board
from solver.rules.causes import PERSON, hold_up
from solver.rules.holds import TOLERANCE, heeded_up_to, held_at, hold, list_rivals
from solver.rules.shop import NEVER, NONE, Numbers
from solver.rules.skylines import mark_span, too_high_until
from solver.rules.working_time import work_from

_SO_FAR, _PREFERRED, _ANYBODY = range(3)


def bits_of(people: Numbers) -> Numbers:
    """A set of people is one word. In a large shop some share a bit, which only makes a preference less exact."""
    bits: Numbers = 1 << (people % 63)
    return bits


bit_of = inline(bits_of)


@helper
def staff(board: Board, index: int, phase: Record, start: Record) -> int:
    """Enter the stints of the work that may begin at `start`, which moves to the first of them. Gives the end.

    It gives NONE if work that may not pause would have to. `start` is then the next that is worth trying.
    """
    run, muster, calendars = board.sheet.runs[index], board.muster[0], board.shop.calendars
    time, left = start.instant + 0, start.length + 0
    muster.visit, muster.looked_from = muster.visit + 1, min(muster.looked_from, time)
    while left:
        time, _, muster.closing = work_from(calendars, phase.calendar, time, 1)
        start.instant = time if left == start.length else start.instant
        muster.time, muster.stop, muster.next_chance = time, min(muster.closing, time + left), NEVER
        # Somebody new should also be able to stay for what the run has to do after this.
        muster.closing = min(muster.closing, time + left + max(run.length - start.length * phase.is_run, 0))
        muster.looked_until = max(muster.looked_until, muster.closing)
        muster.lacks_room |= muster.stints + phase.seat_count > muster.most_stints
        until = _gather(board, index, phase) if time < phase.limit and not muster.lacks_room else time
        if until > time:
            for seat in range(phase.seat_count):
                assign(board, index, start.slot, phase.first_seat + seat, board.crew[seat].person, time, until)
            time, left = until, left - (until - time)
        elif muster.next_chance == NEVER:
            run.is_unstaffed = True
            return int(work_from(calendars, phase.calendar, time, left)[1])
        elif left == start.length or not start.may_pause:
            hold_up(board, start, muster.next_chance, PERSON, muster.skill, muster.blocker)
            if not start.may_pause:
                return NONE
            time = start.instant
        else:
            time, start.kind, start.behind = muster.next_chance, PERSON, muster.blocker
    return int(time)


@helper
def assign(board: Board, index: int, slot: int, seat: int, person: int, start: int, end: int) -> None:
    """Enter one stint."""
    hold(board, index, board.shop.people[person].pool, board.shop.seats[seat].share, start, end)
    entry = board.holds.entries[board.holds.first[index]]
    entry.seat, entry.slot = seat, slot
    board.sheet.runs[index].staffed |= bit_of(person)
    board.muster[0].stints += 1


@helper
def seats_of(board: Board, run: Record) -> tuple[int, int]:
    """The range of the shop's seats that the run needs, in its setup and then in its running."""
    option = board.shop.options[run.option]
    last = board.shop.phases[option.run_phase]
    return board.shop.phases[option.setup_phase].first_seat, last.first_seat + last.seat_count


@helper
def watch_people(board: Board, index: int) -> None:
    """A contested run watches its skills, over all the time in which it has just looked for people."""
    muster, pool = board.muster[0], NONE
    first, stop = seats_of(board, board.sheet.runs[index])
    for seat in range(first, stop):
        if board.shop.seats[seat].pool != pool and muster.looked_from < muster.looked_until:
            pool = board.shop.seats[seat].pool
            hold(board, index, pool, 0.0, muster.looked_from, muster.looked_until)


@inline
def _gather(board: Board, index: int, phase: Record) -> int:
    """Fill `board.crew` at the muster's time. Gives until when all of them can work: that same time if one lacks."""
    muster = board.muster[0]
    run, first, tally = board.sheet.runs[index], board.shop.seats[phase.first_seat], board.memory.tally[0]
    # What other runs hold stays so for the round. Its own stints may be dropped, but they lie behind it, unless its
    # sub-lots run side by side. So a backlog is walked through only once.
    is_lasting = (
        not (board.shop.machines[run.machine].unlimited and board.holds.first[index]) and not tally.heeds_all_holds
    )
    muster.gathering, muster.stamp = muster.gathering + 1, -tally.round if is_lasting else muster.visit
    lacks_until = too_high_until(board, first.pool, 0.5, muster.time, muster.time + 1)
    run.is_contested |= phase.seat_count > 1 or lacks_until != NONE
    if lacks_until != NONE:
        muster.next_chance, muster.blocker, muster.skill = lacks_until, tally.blocker, first.skill
        return int(muster.time)
    for seat in range(phase.seat_count):
        if not _fill(board, index, phase.first_seat, seat):
            if seat == 0 and is_lasting:
                mark_span(board, muster.blocker, first.pool, muster.time, muster.next_chance)
            return int(muster.time)
    until = muster.stop + 0
    for seat in range(phase.seat_count):
        until = min(until, board.crew[seat].until)
    return int(until)


@inline
def _fill(board: Board, index: int, first_seat: int, new: int) -> bool:
    """Find somebody for one more seat. If only seated people would do, they change seats: a bipartite matching."""
    crew, asked, queued = board.crew, 0, 1
    for other in range(new):
        crew[other].asked_by = NONE
    crew[0].queue = new
    while asked < queued:
        here, asked = crew[asked].queue + 0, asked + 1
        seat = board.shop.seats[first_seat + here]
        person, until = _choose(board, index, seat)
        if person != NONE:
            board.whereabouts[person].gathering = board.muster[0].gathering
            while here != new:
                taken = crew[here]
                person, taken.person, until, taken.until = taken.person + 0, person, taken.offer + 0, until
                here = taken.asked_by + 0
            crew[new].person, crew[new].until = person, until
            return True
        for other in range(new):
            if crew[other].asked_by == NONE and _can_take(board, seat, crew[other].person):
                crew[other].offer = _free_until(board, index, crew[other].person, seat, board.muster[0].stop)[0]
                if crew[other].offer > board.muster[0].time:
                    crew[other].asked_by, crew[queued].queue, queued = here, other, queued + 1
    return False


@inline
def _can_take(board: Board, seat: Record, person: int) -> bool:
    each = seat.first_candidate + 0
    while each < seat.first_candidate + seat.candidate_count and board.shop.candidates[each] != person:
        each += 1
    return bool(each < seat.first_candidate + seat.candidate_count)


@inline
def _choose(board: Board, index: int, seat: Record) -> tuple[int, int]:
    """The best of those who are free for the seat and have no other, or NONE; and until when that person can stay."""
    run, muster, best, best_until, best_score = board.sheet.runs[index], board.muster[0], NONE, 0, 0
    packs_shares = seat.share < 1 and not board.shop.people_suffice
    so_far = 0 if packs_shares else run.staffed
    for circle in range(3):
        asked = so_far if circle == _SO_FAR else (run.crew if circle == _PREFERRED else ~run.crew) & ~so_far
        reach = muster.closing if circle == _ANYBODY else muster.stop
        run.is_contested |= circle == _ANYBODY
        for each in range(seat.first_candidate, seat.first_candidate + seat.candidate_count * (asked != 0)):
            person = board.shop.candidates[each]
            if asked & bit_of(person) and board.whereabouts[person].gathering != muster.gathering:
                until, is_busy = _free_until(board, index, person, seat, reach)
                score = 2 * until + (run.staffed & bit_of(person) != 0) + 2**62 * (is_busy & packs_shares)
                run.is_contested |= best != NONE and packs_shares
                if until > muster.time and score > best_score:
                    best, best_until, best_score = person, until, score
                    if until == reach and (is_busy or not packs_shares):
                        break
        if best != NONE:
            break
    return best, best_until


@helper
def _free_until(board: Board, index: int, number: int, seat: Record, reach: int) -> tuple[int, bool]:
    """Until when, up to `reach`, the person can take the seat; and whether they are partly busy at the muster's time.

    If they cannot take it then, the muster's next chance is lowered to when they may.
    """
    person, known, run = board.shop.people[number], board.whereabouts[number], board.sheet.runs[index]
    muster, time, room = board.muster[0], board.muster[0].time + 0, 1 + TOLERANCE - seat.share
    is_known = (known.stamp == muster.visit) | (known.stamp == -board.memory.tally[0].round)
    if not (is_known & (known.share <= seat.share) & (known.lacks_from <= time) & (time < known.lacks_until)):
        if not known.asked_at <= time < known.leaves:
            known.asked_at = time
            known.comes, _, known.leaves = work_from(board.shop.calendars, person.calendar, time, 1)
        back, blocker = max(known.comes, time), NO_RUN
        if back == time < person.limit:
            until = min(known.leaves, person.limit, reach)
            count = list_rivals(board, heeded_up_to(board, index), person.pool, 0.0, time, until)
            held, first = held_at(board, count, time)
            board.memory.tally[0].toil += 1
            if held <= room:
                return _first_clash(board, run, count, room, until), held > 0
            back, blocker = board.holds.entries[first].end + 0, board.holds.entries[first].run + 0
            back = work_from(board.shop.calendars, person.calendar, back, 1)[0] if back >= known.leaves else back
        known.stamp, known.share, known.blocker = muster.stamp, seat.share, blocker
        known.lacks_from, known.lacks_until = time, back if back < person.limit else NEVER
    run.is_contested |= known.blocker != NO_RUN
    if known.lacks_until < muster.next_chance:
        muster.next_chance, muster.blocker, muster.skill = known.lacks_until, known.blocker, seat.skill
    return time, False


@inline
def _first_clash(board: Board, run: Record, count: int, room: float, until: int) -> int:
    """The first instant after the muster's time, up to `until`, at which the listed holds exceed the room."""
    for each in range(count):
        entry = board.holds.entries[board.holds.found[each]]
        is_ahead = board.muster[0].time < entry.start < until
        if is_ahead and (entry.amount > room or held_at(board, count, entry.start)[0] > room):
            until, run.is_contested = entry.start + 0, True
    return until
