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
from solver.sketching.sketch import FAR, later, penalty, sooner
from solver.sketching.web import Web, soft_max

SOFTNESS_PER_E = 2.77
"""With this much softness, the soft maximum treats a path that is 1 longer as weighing e times as much."""
_STEEPEST = 4.0
"""A delay is taken to cost at most e to this power times what it costs at first, or what a usual strand's costs."""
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
    scale = status.scale + 0.0
    longest = (
        scale * math.log(sketch.makespan_rate / sketch.usual_rate) - soft_makespan if sketch.makespan_rate else -FAR
    )
    for number in range(sketch.strand_count):
        strand, terminal = sketch.strands[number], web.sides[2 * (terminals + number) + 1]
        last = strand.first_visit + strand.visit_count - 1
        lateness = (runs[last].end - sooner(strand.due * stretch, 1.2 * makespan + 30 * scale)) / scale
        rate = strand.tardiness_rate + strand.delay_rate
        if strand.late_fee:
            rate += strand.late_fee / sketch.mean_run * math.exp(-later(lateness, 0.0))
        share = sooner(lateness, 0.0) - math.log1p(math.exp(-abs(lateness)))
        path = scale * (math.log(rate / sketch.usual_rate + 1e-9) + share)
        terminal.lead = soft_max(status, path - web.sides[2 * last].end, longest)
        terminal.end = terminal.lead if runs[last].lead < strand.due else path - web.sides[2 * last].lead
        weights += rate * math.exp(share)
    status.time_per_cost, status.heaviest = (
        sketch.machine_count / weights,
        math.log(1 + weights / sketch.usual_rate) + 0.5,
    )


@inline
def cost_of_longer_paths(web: Web, old: float, new: float) -> float:
    """About what it costs if the longest of some paths changes so. Far beyond the due dates, it grows in a line."""
    scale = web.status[0].scale
    old, new = old / scale, new / scale
    if old > web.status[0].heaviest:
        return FAR  # It counts a run twice that this sweep has moved, so it says nothing.
    if later(old, new) < -12:
        return 0.0
    bend = sooner(new, later(old, 0.0) + _STEEPEST)
    return float((math.exp(bend) * (1 + new - bend) - math.exp(old)) * scale * web.sketch.usual_rate)


@inline
def _price(web: Web) -> float:
    """If the plan is the cheapest so far, the sketch gets its times. Gives its makespan."""
    sketch, runs, sides, status, cost, makespan = web.sketch, web.runs, web.sides, web.status[0], 0.0, 0.0
    for number in range(sketch.strand_count):
        strand = sketch.strands[number]
        last = strand.first_visit + strand.visit_count - 1
        lead, end, wait = runs[last].lead, runs[last].end, 0.0
        if status.values_waiting:
            back = sides[2 * last + 1]
            wait = later(
                strand.early_until - later(back.end - back.length - sides[2 * back.bringer + 1].lead, 0.0) - end, 0.0
            )
            cost += strand.holding_rate * (sides[2 * strand.first_visit + 1].end - back.lead)
        cost += penalty(strand, web.visits[last].stop - web.visits[last].first, lead + wait, end + wait)
        makespan = later(makespan, end)
    for node in range(web.visit_count):
        visit = web.visits[node]
        cost += visit.price
        if visit.machine != NONE:
            cost += sides[2 * node].setup * sketch.machines[visit.machine].setup_rate
        if visit.is_pinned:
            cost += (runs[node].lead - visit.first_time - visit.release) * sketch.pin_rate
    cost += makespan * sketch.makespan_rate
    if cost < status.lowest or (status.values_waiting and status.sweeps <= 3):  # Before that, it knows no latest times.
        status.lowest = cost
        for node in range(web.visit_count):
            sketch.visits[node] = web.visits[node]
            sketch.visits[node].start, sketch.visits[node].end = (
                runs[node].lead - web.visits[node].first_time,
                runs[node].end,
            )
    return makespan
