"""Times a list of strands, and estimates what a change in it does to all that follows.

A *front* says for each machine when it is free, and with which fixture, after some of the list. Each place of the list
keeps its front, and what a delay of each machine there would cost: that is the sum of the rates of the late strands
whose longest paths pass it. Lateness grows at least as fast as that says, so it gives a bound.
"""

from __future__ import annotations

import math

from solver.kernels.jit import Record, helper, inline
from solver.kernels.rng import uniform
from solver.rules.shop import NONE
from solver.sketching.line import Line
from solver.sketching.sketch import FAR, best_start, later, measure, penalty, setup_between, sooner

_HARM = 0.15
"""In the choice of a machine: the share of all later strands that are taken to suffer if it is not free in time."""


@inline
def _setup(line: Line, machine: int, mounted: int, fixture: int, usual: int) -> float:
    if not line.status[0].has_setups:
        return 0.0
    return setup_between(line.shop, line.sketch, machine, mounted, fixture, usual)


@inline
def begin_at(line: Line, row: int, shift: float) -> None:
    """Take the front of this place. Last steps may begin so much later than in the list that is kept."""
    first, line.status[0].floor = row * line.sketch.machine_count, line.status[0].start + shift
    for machine in range(line.sketch.machine_count):
        line.front[machine] = line.fronts[first + machine]
    line.status[0].effort += line.sketch.machine_count >> 3


@inline
def lay(line: Line, number: int, row: int, shift: float, notes_times: bool) -> float:
    """Add a strand to the front, and give what it would cost if it ended so much later.

    Unless `row` is NONE, it chooses its machines to suit the strands from that place on.
    """
    strand, lead, arrival, cost = line.strands[number], 0.0, 0.0, 0.0
    last = strand.first_visit + strand.visit_count - 1
    for each in range(strand.first_visit, last + 1):
        visit = line.visits[each]
        start = later(lead, visit.release)
        if row != NONE:
            _choose_machine(line, visit, row, start, arrival)
        if each == last:
            start = later(start, _floor(line, strand, visit))
        if visit.machine != NONE:
            front = line.front[visit.machine]
            setup = _setup(line, visit.machine, front.mounted, visit.fixture, visit.usual_setup)
            if setup:
                cost += setup * line.sketch.machines[visit.machine].setup_rate
            start = later(start, front.free + setup)
            end = front.free = later(start + visit.length, arrival + visit.last_time)
            front.mounted = visit.fixture
        else:
            end = later(start + visit.length, arrival + visit.last_time)
        cost += visit.price + (start - visit.release) * line.sketch.pin_rate if visit.is_pinned else visit.price
        lead, arrival = start + (visit.first_time + visit.transfer), end + visit.transfer
        if notes_times:
            visit.start, visit.end = start, end
    line.status[0].effort += strand.visit_count + 1
    return cost + penalty(strand, line.visits[last].stop - line.visits[last].first, lead + shift, arrival + shift)


@inline
def _floor(line: Line, strand: Record, visit: Record) -> float:
    """Before it, the strand's last visit does not start."""
    return later(line.status[0].floor, best_start(strand, visit) * strand.waits)


@helper
def _choose_machine(line: Line, visit: Record, row: int, ready: float, arrival: float) -> None:
    """By the setups that it adds, the delay of what follows, and its own end."""
    shop, status, step = line.shop, line.status[0], line.shop.steps[visit.step]
    weight, lowest, best = later(line.rows[row].weight, 0.0) + status.setup_rate, math.inf, visit.option + 0
    own = shop.options[visit.option]
    for each in range(step.first_option, step.first_option + step.option_count * (step.option_count > 1)):
        option = shop.options[each]
        front, ahead = line.front[option.machine], line.ahead[row * line.sketch.machine_count + option.machine]
        length = visit.length + (option.unit_time - own.unit_time) * visit.units
        length += (option.fixed_time - own.fixed_time) * (visit.stop - visit.first)
        setups = _setup(line, option.machine, front.mounted, visit.fixture, option.setup_time)
        end = later(later(ready, front.free + setups) + length, arrival + visit.last_time)
        more = 0.0
        if ahead.fixture != NONE:
            more = _setup(line, option.machine, visit.fixture, ahead.fixture, ahead.usual_setup) - ahead.setup
        score = (setups + more) * line.sketch.machines[option.machine].setup_rate + (
            end + more - front.free
        ) * ahead.rate
        score += length * shop.machines[option.machine].run_rate + status.temperature * uniform(line.rng)
        score += weight * (status.haste * end + _HARM * later(end + more - ahead.latest, 0.0))
        if score < lowest:
            lowest, best = score, each
        status.effort += 4
    if best != visit.option:
        visit.option = best
        measure(shop, visit)


@inline
def knock_on(line: Line, row: int) -> tuple[float, float]:
    """If the strands from this place on followed the front: the least that they would cost more, and the doubt.

    The doubt is how much more than that they would cost if all were delayed as much as the one that is delayed most.
    """
    first, least, setups, worst = row * line.sketch.machine_count, 0.0, 0.0, -FAR
    for machine in range(line.sketch.machine_count):
        front, old, ahead = line.front[machine], line.fronts[first + machine], line.ahead[first + machine]
        free = front.free + 0.0
        if line.status[0].has_setups and front.mounted != old.mounted and ahead.fixture != NONE:
            more = _setup(line, machine, front.mounted, ahead.fixture, ahead.usual_setup) - ahead.setup
            free, setups = free + more, setups + more * line.sketch.machines[machine].setup_rate
        least, worst = least + (free - old.free) * ahead.rate, later(worst, free - ahead.latest)
    line.status[0].effort += line.sketch.machine_count >> 1
    weight = line.rows[row].weight
    return least + setups, later(worst * weight - least, 0.0) if weight > 0 else 0.0


@inline
def closing_cost(line: Line) -> float:
    """That of the makespan, once the front is at the list's end."""
    end = 0.0
    for machine in range(line.sketch.machine_count * (line.sketch.makespan_rate > 0)):
        end = later(end, line.front[machine].free)
    return float(end * line.sketch.makespan_rate)


@helper
def time_forwards(line: Line, first: int) -> None:
    """Note the fronts, costs and times from this place on."""
    machines, count, cost = line.sketch.machine_count, line.sketch.strand_count, line.rows[first].cost + 0.0
    begin_at(line, first, 0.0)
    for place in range(first, count + 1):
        line.rows[place].cost = cost
        for machine in range(machines):
            line.fronts[place * machines + machine] = line.front[machine]
        if place < count:
            cost += lay(line, line.order[place], NONE, 0.0, True)
    line.status[0].cost = cost + closing_cost(line)
    line.status[0].effort += (count - first) * machines >> 2


@helper
def time_backwards(line: Line) -> None:
    """Note what lies ahead of each place. The front must be that of the list's end."""
    sketch, status, machines, count = line.sketch, line.status[0], line.sketch.machine_count, line.sketch.strand_count
    makespan = closing_cost(line) / sketch.makespan_rate if sketch.makespan_rate else FAR
    line.rows[count].weight = line.rows[count].stake = rate = sketch.makespan_rate
    for machine in range(machines):
        ahead = line.ahead[count * machines + machine]
        ahead.latest, ahead.fixture, ahead.rate, ahead.setup = makespan, NONE, 0.0, 0.0
        if line.front[machine].free >= makespan * (1 - 1e-12):
            ahead.rate, rate = rate, 0.0
    for place in range(count - 1, -1, -1):
        for cell in range(place * machines, (place + 1) * machines):
            line.ahead[cell] = line.ahead[cell + machines]
        row, after, rate = line.rows[place], line.rows[place + 1], _lay_backwards(line, place)
        row.weight, row.stake = after.weight + rate, after.stake + abs(rate)
    status.effort += 2 * line.visit_count + (count * machines >> 1)


@inline
def _lay_backwards(line: Line, place: int) -> float:
    """Hand the rates and the latest times back along a strand, and on to its machines. Gives its own rate."""
    strand, first = line.strands[line.order[place]], place * line.sketch.machine_count
    last = strand.first_visit + strand.visit_count - 1
    lead, end = line.visits[last].start + line.visits[last].first_time, line.visits[last].end
    lead_rate = (strand.tardiness_rate * (lead > strand.due) - strand.earliness_rate * (lead < strand.early_until)) / 2
    end_rate = (strand.tardiness_rate * (end > strand.due) - strand.earliness_rate * (end < strand.early_until)) / 2
    end_rate += strand.delay_rate * (end > strand.due)
    own_rate, lead_by, end_by = lead_rate + end_rate, later(lead, strand.due), later(end, strand.due)
    for each in range(last, strand.first_visit - 1, -1):
        visit = line.visits[each]
        ahead = line.ahead[first + max(visit.machine, 0)]
        end_by -= visit.transfer
        if visit.machine != NONE:
            end_rate, end_by = end_rate + ahead.rate, sooner(end_by, ahead.latest)
        lead_by = sooner(lead_by - visit.transfer - visit.first_time, end_by - visit.length)
        end_by -= visit.last_time
        if visit.end <= visit.start + visit.length:
            lead_rate, end_rate = lead_rate + end_rate, 0.0
        if visit.is_pinned:
            lead_rate, lead_by = lead_rate + line.sketch.pin_rate, sooner(lead_by, visit.start)
        is_bound = visit.start <= visit.release or (each == last and visit.start <= _floor(line, strand, visit))
        if visit.machine != NONE:
            front = line.fronts[first + visit.machine]
            ahead.setup = _setup(line, visit.machine, front.mounted, visit.fixture, visit.usual_setup)
            ahead.fixture, ahead.usual_setup, ahead.latest = visit.fixture, visit.usual_setup, lead_by - ahead.setup
            is_queued = visit.start <= front.free + ahead.setup
            ahead.rate, is_bound = lead_rate * is_queued, is_bound | is_queued
        lead_rate *= not is_bound
    return float(own_rate)
