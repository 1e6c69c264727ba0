"""The rules for what steps take from other lots."""

from __future__ import annotations

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from app.planning.problem import bare_route
from app.reading.faults import Path, show
from app.reading.rules.context import Context
from solver import Lot
from solver.model.splits import passed

_MOST_CIRCLES = 20
"""Each takes a pass over all links to find."""


class _Link(NamedTuple):
    taker: int
    step: int
    place: int
    source: int
    per_unit: float | None

    @property
    def path(self) -> Path:
        return ("lots", self.taker, "route", self.step, "after", self.place)


def check_supply(context: Context) -> None:
    links = []
    for index, lot in enumerate(context.request.lots):
        for number, step in enumerate(lot.route):
            for place, after in enumerate(step.after):
                link = _Link(index, number, place, context.lots.places.get(after.lot, -1), after.per_unit)
                context.times.amount(after.lag, (*link.path, "lag"))
                if context.lots.check(after.lot, link.path):
                    links.append(link)
    _check_circles(context, links)
    by_source = defaultdict(list)
    for link in links:
        if link.per_unit and link.source != link.taker:
            by_source[link.source].append(link)
    for source, takers in by_source.items():
        _check_amounts(context, source, takers)


def _check_circles(context: Context, links: list[_Link]) -> None:
    sources: dict[int, dict[int, _Link]] = defaultdict(dict)
    for link in links:
        sources[link.taker][link.source] = link
    for _ in range(_MOST_CIRCLES):
        try:
            return TopologicalSorter(sources).prepare()
        except CycleError as error:
            circle = error.args[1][::-1]
        last = max(sources[taker][source] for taker, source in pairwise(circle))
        del sources[last.taker][last.source]
        start = circle.index(last.taker)
        names = [show(context.request.lots[index].id) for index in circle[start:-1] + circle[: start + 1]]
        chain = ", which waits for ".join(names[1:] if len(names) < 8 else [*names[1:4], "others, the last of"])
        chain = chain if len(names) < 8 else f"{chain} which waits for {names[-1]}"
        sentence = f"lot {names[0]} waits for {chain}, so none can be finished. Remove one of these links."
        context.faults.add("circular_dependency", (*last.path, "lot"), sentence)
    return None


def _check_amounts(context: Context, source: int, takers: list[_Link]) -> None:
    lots, made = context.request.lots, context.quantity(source)
    if made is None or context.faults.is_broken(("lots", source, "in_stock")):
        return
    wanted = sum((link.per_unit or 0) * (context.quantity(link.taker) or 0) for link in takers)
    if wanted - 1e-6 <= made + (stock := lots[source].in_stock):
        return
    if last := next((link for link in reversed(takers) if _has_yet_to_take(context, link)), None):
        sentence = (
            f"the steps that take from lot {show(lots[source].id)} need {wanted:,.12g} units, but {made:,} are made "
            f"and {stock:,} are in stock. Raise its quantity or in_stock, or lower per_unit."
        )
        context.faults.add("not_enough_supply", (*last.path, "per_unit"), sentence)


def _has_yet_to_take(context: Context, link: _Link) -> bool:
    lot = context.request.lots[link.taker]
    running = sum(each.quantity for each in lot.route[link.step].running)
    return passed(Lot(lot.quantity, bare_route(lot)))[link.step] + running < lot.quantity
