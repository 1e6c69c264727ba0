"""Splits a lot of a web anew. Its strands share the new sub-lots evenly."""

from __future__ import annotations

from solver.kernels.jit import helper
from solver.kernels.rng import below, uniform
from solver.rules.lengths import sublot_size
from solver.sketching.sketch import FAR
from solver.sketching.timing import path_onwards, time_run
from solver.sketching.web import DRAWS, remeasure, soft_max
from solver.sketching.weights import cost_of_longer_paths
from solver.sketching.yard import Yard


@helper
def try_to_recount(yard: Yard, first: int) -> None:
    """If this strand is the first of its lot. The times of the last two sweeps stand for those around the lot."""
    web, strands = yard.web, yard.web.sketch.strands
    if not strands[first].may_recount or (first and strands[first - 1].lot == strands[first].lot):
        return
    lot, stop = web.shop.lots[strands[first].lot], first + 1
    while stop < web.sketch.strand_count and strands[stop].lot == strands[first].lot:
        stop += 1
    portion = web.shop.portions[lot.first_portion]
    count = web.shop.numbers[portion.first_count + int((portion.count_count + 1) ** uniform(web.rng)) - 1]
    if count == web.visits[strands[stop - 1].first_visit].stop or count < stop - first:
        return
    old_cost, old_path = _follow(yard, first, stop)
    for number in range(first, stop):
        low, high = count * (number - first) // (stop - first), count * (number + 1 - first) // (stop - first)
        _resplit(yard, number, count, low, high)
    cost, path = _follow(yard, first, stop)
    rise = cost - old_cost + cost_of_longer_paths(web, old_path, path)
    if rise > web.status[0].temperature * web.draws[below(web.rng, DRAWS)]:
        for node in range(strands[first].first_visit, strands[stop - 1].first_visit + strands[stop - 1].visit_count):
            web.visits[node] = yard.old_visits[node]
            remeasure(web, node)
        _follow(yard, first, stop)


@helper
def _resplit(yard: Yard, number: int, count: int, first: int, stop: int) -> None:
    web, strand, units = yard.web, yard.web.sketch.strands[number], 0
    lot = web.shop.lots[strand.lot]
    for sublot in range(first, stop):
        units += sublot_size(lot, lot.quantity, count, sublot)
    for node in range(strand.first_visit, strand.first_visit + strand.visit_count):
        visit = web.visits[node]
        yard.old_visits[node] = visit
        visit.first, visit.stop, visit.units = first, stop, units
        visit.first_size = sublot_size(lot, lot.quantity, count, first)
        visit.last_size = sublot_size(lot, lot.quantity, count, stop - 1)
        remeasure(web, node)


@helper
def _follow(yard: Yard, first: int, stop: int) -> tuple[float, float]:
    """Time these strands. Gives what they cost but for lateness, and the longest path through them."""
    web = yard.web
    sides, status, cost, path = web.sides, web.status[0], 0.0, -FAR
    for number in range(first, stop):
        strand = web.sketch.strands[number]
        last = strand.first_visit + strand.visit_count - 1
        for node in range(strand.first_visit, last + 1):
            own, back = sides[2 * node], sides[2 * node + 1]
            own.lead, own.end = time_run(web, 0, node, sides[2 * own.previous].end + own.setup)
            path = soft_max(status, path, own.end + back.setup + sides[2 * back.previous + 1].end)
            cost += web.visits[node].price
        path = soft_max(status, path, path_onwards(web, 0, last, own.lead, own.end))
        if strand.holding_rate:
            for node in range(last, strand.first_visit - 1, -1):
                back = sides[2 * node + 1]
                back.lead, back.end = time_run(web, 1, node, sides[2 * back.previous + 1].end + back.setup)
            cost += strand.holding_rate * back.end
        status.effort += 3 * strand.visit_count
    return cost, path
