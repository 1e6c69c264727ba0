"""Shops led by the makespan, and slow twins of the proposer's kernels."""

import graphlib
import itertools
from dataclasses import replace

import numpy as np

from solver.makespan import Proposer
from solver.model.layout import layout_of
from solver.model.plan import Plan
from solver.model.problem import Weights
from solver.model.splits import portions
from solver.rules.packing import pack_shop
from tests.solver import plain
from tests.solver.shops import random_factory

UNSEEN = {"no_pauses", "back_to_back", "start_pins", "closed_for_good", "previous", "vanishing_steps", "copies"}
"""The rules that the proposer ignores, or only estimates."""


def makespan_shop(seed, **shape):
    return replace(random_factory(seed, **shape), weights=Weights(0.0, 0.0, 1.0))


def new_proposer(problem, seed=0, thread=0):
    return Proposer(problem, pack_shop(problem), seed, thread)


def searched(problem, evaluations, seed=0, thread=0):
    proposer = new_proposer(problem, seed, thread)
    while proposer.evaluations < evaluations and not proposer.converged:
        proposer.advance(evaluations - proposer.evaluations, proposer.evaluations / evaluations)
    return proposer


def at_face_value(problem, outline):
    """The plan in which each run starts when the outline says, with its setup right before it."""
    unfinished = Plan(outline.counts, *[outline.start] * 5, None, outline.sizes, outline.portion)
    layout, rows = layout_of(problem, unfinished), {}
    parts = [portions(lot) for lot in problem.lots]
    first_sublot, mounted = np.cumsum(outline.counts) - outline.counts, [m.initial_fixture for m in problem.machines]
    for step in (step for lot in problem.lots for step in lot.route):
        for running in step.running:
            mounted[running.machine] = step.fixture
    for index in np.argsort(outline.start, kind="stable").tolist():
        lot, machine, start = layout.lot[index], int(outline.machine[index]), int(outline.start[index])
        step, part = (
            problem.lots[lot].route[layout.step[index]],
            parts[lot][outline.portion[first_sublot[lot] + layout.sublot[index]]],
        )
        option = next(each for each in step.options if each.machine == machine)
        length, running = (
            option.duration(int(layout.quantity[index])),
            part.first_step == layout.step[index] and part.running,
        )
        if running and running.remaining_time is not None:
            length = running.remaining_time
        takes_machine = length and not problem.machines[machine].unlimited
        setup = (
            plain.setup_time(problem.machines[machine], mounted[machine], step, option)
            if takes_machine and not running
            else 0
        )
        mounted[machine] = step.fixture if takes_machine else mounted[machine]
        closed = plain.closed_for(problem, option, "run") if length else ()
        start = plain.next_open(closed, 0 if running else start)
        rows[index] = (
            machine,
            plain.before_work(closed, start, setup) if setup else start,
            setup,
            start,
            plain.after_work(closed, start, length),
        )
    columns = np.array([rows[index] for index in sorted(rows)], np.int64).reshape(-1, 5).T.copy()
    return Plan(outline.counts, *columns, None, outline.sizes, outline.portion)


def sequences_of(graph):
    return [graph.sequences[lane["first"] : lane["stop"]].tolist() for lane in graph.lanes]


def arcs_of(graph):
    """Each is two operations and the time between them, for a graph that has no calendar."""
    operations, facts = graph.operations[:-1], graph.facts[:-1]
    arcs = [(a, b, facts["setup"][b]) for sequence in sequences_of(graph) for a, b in itertools.pairwise(sequence)]
    for index, (before, fact) in enumerate(zip(operations["job_before"].tolist(), facts, strict=True)):
        if before != len(operations):
            arcs.append((before, index, fact["transfer"]))
        arcs += [(other, index, lag) for other, lag in graph.arcs[fact["first_arc"] : fact["first_taker"]].tolist()]
    return arcs


def longest_paths(graph):
    """Ends and tails from the arcs alone. Raises `CycleError` if they make a cycle."""
    facts = graph.facts[:-1]
    count, length = len(facts), facts["length"].tolist()
    earliest = np.maximum(facts["release"], graph.lanes["free"][facts["lane"]] + facts["setup"]).tolist()
    before = {index: [] for index in range(count)}
    for one, other, gap in arcs_of(graph):
        before[other].append((one, int(gap)))
    order = list(graphlib.TopologicalSorter({key: [one for one, _ in before[key]] for key in before}).static_order())
    end, rest = [0] * count, [0] * count
    for index in order:
        end[index] = length[index] + max([earliest[index], *(end[one] + gap for one, gap in before[index])])
    for index in reversed(order):
        for one, gap in before[index]:
            rest[one] = max(rest[one], gap + length[index] + rest[index])
    return end, [own + after for own, after in zip(length, rest, strict=True)]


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


def _with(values, index, value):
    return (*values[:index], value, *values[index + 1 :])
