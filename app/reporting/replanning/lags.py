"""Carries on the `lag` of parts that are finished at an instant of a plan, as far as a lot's release can."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from app.planning.published import Run
from app.reporting.replanning.floor import Floor
from solver import Lot
from solver.model.splits import passed

Json = dict[str, Any]

_SLACK = 1e-6


def fill_in_releases(document: Json, floor: Floor, running: set[Run], now: int) -> None:
    """Finished parts count as stock, which no lag delays. So a lot that takes them at its first step is released when
    the first of its sub-lots has its parts. Numeric releases still count from the plan's instant 0 afterwards.
    """
    if not any(link.lag for lot in floor.problem.lots for link in lot.route[0].after):
        return
    held_until: dict[Run, int] = defaultdict(int)
    for run, made, lag in _parts_taken(floor):
        if lag and made <= now:
            # A release would hold up its setup too, which a lag does not.
            begins = floor.carrier(run).setup_start if floor.request.setup_needs_parts else run.start
            held_until[run] = max(held_until[run], min(made + lag, begins))
    for given in document["lots"]:
        planned = floor.plan.lots.get(given["id"])
        firsts = (route[0] for route in (planned.sublots if planned else ()))
        to_come = [run for run in firsts if run.step == 0 and run.start >= now and run not in running]
        release = min((held_until[run] for run in to_come), default=0)
        if release > max(now, floor.lot(given["id"]).release):
            given.pop("release", None)
            given.pop("release_at", None)
            given |= floor.instant_field("release", release)


def _parts_taken(floor: Floor) -> Iterator[tuple[Run, int, int]]:
    """Yield each operation that takes parts which the plan makes, when the last of them is made, and their lag."""
    lots, resumed = floor.problem.lots, floor.resumed()
    makers = [floor.plan.lots.get(given.id) for given in floor.request.lots]
    takes = defaultdict(list)
    for run in floor.plan.runs:
        for link in () if run in resumed else floor.step(run).after:
            if link.per_unit is not None:
                takes[link.lot].append((run.start - link.lag, link.per_unit * run.quantity, link.lag, run))
            elif maker := makers[link.lot]:
                yield run, maker.completion, link.lag
    stocks = _stocks(lots)
    for number, wanted in takes.items():
        if (maker := makers[number]) is None:
            continue
        deliveries = sorted((route[-1].end, route[-1].quantity) for route in maker.sublots)
        made, missing = list(accumulate(quantity for _, quantity in deliveries)), -stocks[number] - _SLACK
        for _, units, lag, run in sorted(wanted):
            if (missing := missing + units) > 0:
                yield run, deliveries[min(bisect_left(made, missing), len(made) - 1)][0], lag


def _stocks(lots: tuple[Lot, ...]) -> list[float]:
    """What each lot has finished at instant 0, and nobody has taken."""
    done = [passed(lot) for lot in lots]
    stocks = [float(lot.in_stock + counts[-1]) for lot, counts in zip(lots, done, strict=True)]
    for lot, counts in zip(lots, done, strict=True):
        for step, count in zip(lot.route, counts, strict=True):
            for link in step.after:
                stocks[link.lot] -= (link.per_unit or 0) * (count + step.begun)
    return stocks
