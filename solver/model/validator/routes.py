"""No run starts before its parts are there: its own sub-lot, and what it takes from other lots."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from solver.model.plan import Ints
from solver.model.problem import After, Problem
from solver.model.splits import passed
from solver.model.validator.subject import TOLERANCE, Rule, Subject


def route_rules(subject: Subject) -> Iterator[Rule]:
    plan, operations, work = subject.plan, subject.operations, subject.work
    release = np.array([max(lot.release, 0) for lot in subject.problem.lots], np.int64)[operations.lot]
    delivery = plan.end + work.each([step.transfer_time for step in work.steps])
    released = operations.is_released
    arrival = np.where(operations.is_first, release * released, np.roll(delivery, 1))
    joins = operations.is_first & (operations.step > 0)
    arrival[joins] = [portion.arrival or 0 for portion in operations.entry[joins]]
    yield released & (plan.start < arrival), "starts before its lot is released"
    yield ~released & (plan.start < arrival), "starts before its parts arrive"
    if subject.problem.setup_needs_parts:
        early = (plan.setup_start[subject.carrier] < arrival) & (plan.setup_time[subject.carrier] > 0)
        yield early, "is set up before its parts arrive"


def supply_rules(subject: Subject) -> Iterator[Rule]:
    takers: dict[int, list[tuple[After, Ints]]] = defaultdict(list)
    for choice, step in enumerate(subject.work.steps):
        for link in step.after:
            runs = subject.of_choice(choice)
            takers[link.lot].append((link, runs[~subject.operations.is_running[runs]]))
    if not takers:
        return
    plan, stock = subject.plan, _stock(subject.problem)
    lasts, edges = np.flatnonzero(subject.operations.is_last), np.cumsum([0, *plan.counts.tolist()])
    early, short = subject.flags([]), subject.flags([])
    for lot, links in takers.items():
        made = lasts[edges[lot] : edges[lot + 1]]
        made = made[np.argsort(plan.end[made])]
        for link, runs in links:
            if link.per_unit is None and len(made):
                early[runs] |= plan.start[runs] - link.lag < plan.end[made[-1]]
        short[_unsupplied(subject, stock[lot], made, links)] = True
    yield early, "starts before a lot that it waits for is finished"
    yield short, "takes units of another lot that are not there yet"


def _stock(problem: Problem) -> list[float]:
    """Each lot's finished units at instant 0, less the share of the takers that are done, running or scrapped."""
    counts = [passed(lot) for lot in problem.lots]
    stock = [float(lot.in_stock + each[-1]) for lot, each in zip(problem.lots, counts, strict=True)]
    for lot, each in zip(problem.lots, counts, strict=True):
        for step, count in zip(lot.route, each, strict=True):
            for link in step.after:
                stock[link.lot] -= (link.per_unit or 0) * (count + step.begun)
    return stock


def _unsupplied(subject: Subject, stock: float, made: Ints, links: list[tuple[After, Ints]]) -> Ints:
    """The runs that take more than is there, given the operations that finish the supplier's sub-lots, in order."""
    start, quantity = subject.plan.start, subject.operations.quantity
    takes = [
        (runs, start[runs] - link.lag, quantity[runs] * float(link.per_unit))
        for link, runs in links
        if link.per_unit is not None
    ]
    if not takes:
        return made[:0]
    runs, when, units = (np.concatenate(column) for column in zip(*takes, strict=True))
    order = np.argsort(when, kind="stable")
    delivered = np.append(0, np.cumsum(quantity[made]))[np.searchsorted(subject.plan.end[made], when[order], "right")]
    taken = np.cumsum(units[order])
    return np.asarray(runs[order][taken > stock + delivered + TOLERANCE + 1e-12 * taken], np.int64)
