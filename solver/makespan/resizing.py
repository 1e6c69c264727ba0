"""Free sizes: units go from a sub-lot that weighs on the critical path to one of its lot that weighs less."""

from __future__ import annotations

from solver.kernels.jit import helper, inline
from solver.kernels.rng import Rng, below, uniform
from solver.makespan.graph import Graph, Indices, assign, makespan, retime, signed


@helper
def try_resizing(graph: Graph, path: Indices, length: int, current: int, rng: Rng) -> bool:
    """Make one random trade, if that lengthens no path beyond `current`. Otherwise the graph stays as it is."""
    giver = signed(graph.facts[path[below(rng, length)]].job)
    job = graph.jobs[giver]
    if job.sibling_count < 2:
        return False
    taker = signed(job.first_sibling) + below(rng, job.sibling_count - 1)
    taker += taker >= giver
    room = min(graph.facts[job.first].size - job.min_size, job.max_size - graph.facts[graph.jobs[taker].first].size)
    if room < job.container or _slope(graph, path, length, giver, taker) > 0:
        return False
    # Small trades are the likeliest to fit the order, and large lots need large ones.
    units = job.container * (1 + int(room // job.container * uniform(rng) ** 3))
    for attempt in range(2):
        first = len(graph.order)
        for side in range(2):
            changed = graph.jobs[taker if side else giver]
            first = min(first, signed(graph.operations[changed.first].place))
            for index in range(signed(changed.first), signed(changed.last) + 1):
                graph.facts[index].size += units if side != attempt else -units
                assign(graph, index, signed(graph.operations[index].option))
        retime(graph, first, -1)
        if attempt == 0 and makespan(graph) <= current:
            retime(graph, len(graph.order), len(graph.order) - 1)
            return True
    return False


@inline
def _slope(graph: Graph, path: Indices, length: int, giver: int, taker: int) -> float:
    """By how much the path grows with each unit."""
    slope = 0.0
    for place in range(length):
        job = graph.facts[path[place]].job
        slope += (signed(job == taker) - signed(job == giver)) * graph.options[
            graph.operations[path[place]].option
        ].unit_time
    return slope
