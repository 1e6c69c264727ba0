"""Draws the moves of a list of strands. Two blocks of the list change places, and one of them may be empty."""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.kernels.rng import below, uniform
from solver.rules.lengths import sublot_size
from solver.rules.shop import NONE
from solver.sketching.line import DRAWS, Line
from solver.sketching.sketch import measure, setup_between, sooner

_IN_PLACE = 0.04
"""The chance that a strand stays where it is, and only changes its machines, its split or its waiting."""
_SWAPPING = 0.4
"""Else, that two single strands change places."""
_AIMING = 0.95
"""Else, that the strand goes where it adds least setup time, near the place that was drawn,"""
_IN_BLOCKS = 0.8
"""and that it takes along as many of its neighbours as is best for the setups."""


@inline
def draw(line: Line) -> Record:
    return line.draws[below(line.rng, DRAWS)]


@inline
def draw_blocks(line: Line) -> tuple[int, int, int, int]:
    """The edges of two blocks, in rising order. If the last three are equal, one strand only changes in its place."""
    rng, status, count = line.rng, line.status[0], line.sketch.strand_count
    if count == 1 or (status.may_vary and uniform(rng) < _IN_PLACE):
        first = below(rng, count)
        return first, first + 1, first + 1, first + 1
    distance = draw(line).distance
    first = below(rng, count - distance)
    stop = first + distance + 1
    if uniform(rng) < _SWAPPING:
        return first, first + 1, stop - 1, stop
    goes_later = uniform(rng) < 0.5
    middle = first + 1 if goes_later else stop - 1
    machine = _machine_with_setups(line, middle - goes_later) if status.has_setups else NONE
    if machine != NONE and uniform(rng) < _AIMING:
        reach, is_block = draw(line).length, uniform(rng) < _IN_BLOCKS
        if goes_later:
            stop = _best_cut(line, machine, middle, first, max(stop - reach, middle + 1), min(stop + reach, count))
        else:
            first = _best_cut(line, machine, stop, middle, max(first - reach, 0), min(first + reach, middle - 1))
        if is_block:
            low, high = (middle, middle + reach) if goes_later else (middle - reach, middle)
            middle = _best_cut(line, machine, first, stop, max(low, first + 1), min(high, stop - 1))
    return (first, middle, stop, stop) if middle - first <= stop - middle else (first, first, middle, stop)


@inline
def _machine_with_setups(line: Line, place: int) -> int:
    """One of those that the strand at this place visits; or NONE."""
    strand = line.strands[line.order[place]]
    for _ in range(2 * strand.visit_count):
        visit = line.visits[strand.first_visit + below(line.rng, strand.visit_count)]
        if visit.machine != NONE and visit.usual_setup + line.shop.machines[visit.machine].changeover_slots:
            return int(visit.machine)
    return NONE


@helper
def _best_cut(line: Line, machine: int, before: int, after: int, low: int, high: int) -> int:
    """The list is cut in three places, and what ends at each cut is joined to what begins at the next, all round.

    Gives the cut from `low` to `high` that takes least setup time on this machine, between the two others.
    """
    shop, sketch, machines = line.shop, line.sketch, line.sketch.machine_count
    mounted, wanted = line.fronts[before * machines + machine].mounted, line.ahead[after * machines + machine]
    best, least, salt = low, math.inf, below(line.rng, 2**30)
    for cut in range(low, high + 1):
        left, right = line.fronts[cut * machines + machine].mounted, line.ahead[cut * machines + machine]
        time = (cut * salt >> 8 & 1023) / 1024 - right.setup  # The first term breaks ties.
        if wanted.fixture != NONE:
            time += setup_between(shop, sketch, machine, left, wanted.fixture, wanted.usual_setup)
        if right.fixture != NONE:
            time += setup_between(shop, sketch, machine, mounted, right.fixture, right.usual_setup)
        best, least = cut if time < least else best, sooner(time, least)
    line.status[0].effort += high - low + 4
    return best


@inline
def last_visit(line: Line, place: int) -> Record:
    strand = line.strands[line.order[place]]
    return line.visits[strand.first_visit + strand.visit_count - 1]


@helper
def draw_shift(line: Line, first: int, first_stop: int, second: int, second_stop: int) -> float:
    """How much later last steps are to begin: so that the strands between the blocks stay, or one ends on time."""
    shift = 0.0
    if uniform(line.rng) < 0.5:
        return 0.0
    if first_stop == second_stop:
        shift = line.strands[line.order[first]].early_until - last_visit(line, first).end
    else:
        for place in range(first, first_stop):
            shift += last_visit(line, place).length
        for place in range(second, second_stop):
            shift -= last_visit(line, place).length
    return float(max(shift, -line.status[0].start))


@helper
def keep_for_undoing(line: Line, number: int) -> None:
    status, strand = line.status[0], line.strands[number]
    for entry in range(status.changed):
        if line.changed[entry] == number:
            return
    line.changed[status.changed], line.old_waits[status.changed] = number, strand.waits
    status.changed += 1
    for visit in range(strand.first_visit, strand.first_visit + strand.visit_count):
        line.old_visits[visit] = line.visits[visit]


@inline
def undo(line: Line) -> None:
    for entry in range(line.status[0].changed):
        strand = line.strands[line.changed[entry]]
        strand.waits = line.old_waits[entry]
        for visit in range(strand.first_visit, strand.first_visit + strand.visit_count):
            line.visits[visit] = line.old_visits[visit]


@helper
def vary(line: Line, number: int) -> None:
    """Perhaps split the strand anew, or change whether it waits for its due date."""
    strand, shop = line.strands[number], line.shop
    if strand.early_until > 0 and uniform(line.rng) < 0.3:
        keep_for_undoing(line, number)
        strand.waits = not strand.waits
    elif strand.may_recount and uniform(line.rng) < 0.6:
        keep_for_undoing(line, number)
        lot = shop.lots[strand.lot]
        portion = shop.portions[lot.first_portion]
        count = shop.numbers[portion.first_count + int((portion.count_count + 1) ** uniform(line.rng)) - 1]
        for each in range(strand.first_visit, strand.first_visit + strand.visit_count):
            visit = line.visits[each]
            visit.stop, visit.first_size = count, sublot_size(lot, visit.units, count, 0)
            visit.last_size = sublot_size(lot, visit.units, count, count - 1)
            measure(shop, visit)
