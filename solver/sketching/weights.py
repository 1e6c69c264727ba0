"""Prices a web after a forward sweep, and weighs the paths that end at each strand's due date.

A path weighs as the exponential of its length. So a strand's terminal gets the length by which all its paths together
weigh as much as its delay costs. That falls off smoothly for a strand that is on time.

A hot plan is long, and in it most strands are late. They would be ordered as if that could not be helped. So due dates
are stretched with the plan at first, by a share of its excess length: the `leniency`.
"""

from __future__ import annotations

import math

from solver.kernels.jit import helper, inline
from solver.rules.shop import NONE
from solver.sketching.sketch import later, penalty, sooner
from solver.sketching.web import Web, soft_max

_SOFTNESS_PER_E = 2.77
"""With this much softness, the soft maximum treats a path that is 1 longer as weighing e times as much."""
_FIRMNESS = 3.0
"""Rates count for so many temperatures more than that, or heat would drown them."""
_EXPECTED_SHRINKING = 0.85
"""Of the first plan's makespan."""


@helper
def weigh(web: Web) -> None:
    sketch, status, runs, terminals = (
        web.sketch,
        web.status[0],
        web.runs,
        web.visit_count + web.sketch.machine_count + 1,
    )
    makespan, soft_makespan, weights = _price(web), 0.0, sketch.makespan_rate + 1e-3 * sketch.usual_rate
    for node in range(web.visit_count * (sketch.makespan_rate > 0)):
        soft_makespan = later(soft_makespan, web.sides[2 * node].end)
    if status.sweeps == 1:
        status.shortest = later(status.shortest, _EXPECTED_SHRINKING * makespan + 1)
    stretch = 1 + later(makespan / status.shortest - 1, 0.0) * status.leniency
    scale = status.softness / _SOFTNESS_PER_E + _FIRMNESS * status.temperature
    longest = scale * math.log(sketch.makespan_rate / sketch.usual_rate + 1e-300) - soft_makespan
    for number in range(sketch.strand_count):
        strand, terminal = sketch.strands[number], web.sides[2 * (terminals + number) + 1]
        last = strand.first_visit + strand.visit_count - 1
        lateness = (runs[last].end - strand.due * stretch) / scale
        rate = strand.tardiness_rate + strand.delay_rate + 1e-300
        if strand.late_fee:
            rate += strand.late_fee / sketch.mean_run * math.exp(-later(lateness, 0.0))
        share = later(sooner(lateness, 0.0) - math.log1p(math.exp(-abs(lateness))), -1e4)
        path = scale * (math.log(rate / sketch.usual_rate) + share)
        terminal.lead = soft_max(status, path - web.sides[2 * last].end, longest)
        terminal.end = terminal.lead if runs[last].lead < strand.due else path - web.sides[2 * last].lead
        weights += rate * math.exp(share)
    status.time_per_cost = sketch.machine_count / weights


@inline
def _price(web: Web) -> float:
    """If the plan is the cheapest so far, the sketch gets its times. Gives its makespan."""
    sketch, runs, cost, makespan = web.sketch, web.runs, 0.0, 0.0
    for number in range(sketch.strand_count):
        strand = sketch.strands[number]
        last = strand.first_visit + strand.visit_count - 1
        cost += penalty(strand, sketch.visits[last].stop - sketch.visits[last].first, runs[last].lead, runs[last].end)
        makespan = later(makespan, runs[last].end)
    for node in range(web.visit_count * web.status[0].is_priced):
        visit = sketch.visits[node]
        if visit.machine != NONE:
            cost += web.sides[2 * node].setup * web.shop.machines[visit.machine].setup_rate
        if visit.is_pinned:
            cost += (runs[node].lead - visit.first_time - visit.release) * sketch.pin_rate
    cost += web.status[0].fixed_cost + makespan * sketch.makespan_rate
    if cost < web.status[0].lowest:
        web.status[0].lowest = cost
        for node in range(web.visit_count):
            visit = sketch.visits[node]
            visit.start, visit.end = runs[node].lead - visit.first_time, runs[node].end
    return makespan
