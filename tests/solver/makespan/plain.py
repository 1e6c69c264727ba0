"""Pure makespan problems, and slow twins of the search's kernels."""

import dataclasses
import graphlib
import itertools

from solver.kernels.shop import pack_shop
from solver.makespan import MakespanWalker
from solver.model.problem import Weights
from tests.solver.shops import random_shop


def makespan_shop(seed, without=(), **sizes):
    """A random shop with every feature that the makespan search takes."""
    shop = random_shop(seed, without={"splits", "dues", "setups", "changeovers", "calendars", *without}, **sizes)
    return dataclasses.replace(shop, weights=Weights(1.0, 0.5, 2.0))


def new_walker(problem, seed=0, thread=0):
    return MakespanWalker(problem, pack_shop(problem), seed, thread)


def walk(problem, evaluations, seed=0, thread=0):
    walker = new_walker(problem, seed, thread)
    while walker.evaluations < evaluations and not walker.converged:
        walker.advance(evaluations - walker.evaluations, walker.evaluations / evaluations)
    return walker


def sequences_of(graph):
    return [graph.sequences[machine["first"] : machine["stop"]].tolist() for machine in graph.machines]


def longest_paths(graph):
    """Ends and tails from the machines' sequences and the jobs alone. Raises `CycleError` if they make a cycle."""
    operations = graph.operations[:-1]
    count = len(operations)
    duration = graph.options["duration"][operations["option"]].tolist()
    wait, lag, job_after = (operations[name].tolist() for name in ("wait", "lag", "job_after"))
    arcs = [(one, other, 0) for sequence in sequences_of(graph) for one, other in itertools.pairwise(sequence)]
    arcs += [(one, other, lag[one]) for one, other in enumerate(job_after) if other != count]
    before = {index: [(one, gap) for one, other, gap in arcs if other == index] for index in range(count)}
    order = list(graphlib.TopologicalSorter({key: [one for one, _ in before[key]] for key in before}).static_order())
    end, rest = [0] * count, list(lag)
    for index in order:
        end[index] = duration[index] + max([wait[index], *(end[one] + gap for one, gap in before[index])])
    for index in reversed(order):
        for one, gap in before[index]:
            rest[one] = max(rest[one], gap + duration[index] + rest[index])
    return end, [own + after for own, after in zip(duration, rest, strict=True)]


def shortest_makespan(problem):
    """By trying every order of the operations, on every machine."""
    jobs = [(lot, size) for lot in problem.lots for size in lot.sizes(lot.min_count)]
    seen, best = set(), float("inf")

    def extend(done, ready, free, span):
        nonlocal best
        if span >= best or (done, ready, free) in seen:
            return
        seen.add((done, ready, free))
        unfinished = [index for index, (lot, _) in enumerate(jobs) if done[index] < len(lot.route)]
        if not unfinished:
            best = span
        for index in unfinished:
            lot, size = jobs[index]
            step = lot.route[done[index]]
            for option in step.options:
                length = option.duration(size)
                end = max(ready[index], free[option.machine]) + length if length else ready[index]
                busy = _with(free, option.machine, end) if length else free
                arrival = end + step.transfer_time
                extend(_with(done, index, done[index] + 1), _with(ready, index, arrival), busy, max(span, end))

    extend((0,) * len(jobs), tuple(lot.release for lot, _ in jobs), (0,) * len(problem.machines), 0)
    return best


def earliest_starts(problem, plan):
    """When each operation could start, with the plan's machines and their order of work."""
    starts, ends = plan.start.tolist(), plan.end.tolist()
    earliest = []
    for lot in problem.lots:
        for _ in range(lot.min_count):
            arrival = lot.release
            for step in lot.route:
                earliest.append(arrival)
                arrival = ends[len(earliest) - 1] + step.transfer_time
    free = [0] * len(problem.machines)
    for index in sorted(range(len(starts)), key=starts.__getitem__):
        if ends[index] > starts[index]:
            earliest[index] = max(earliest[index], free[plan.machine[index]])
            free[plan.machine[index]] = ends[index]
    return earliest


def _with(values, index, value):
    return (*values[:index], value, *values[index + 1 :])
