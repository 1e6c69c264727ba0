"""The rules for what steps take from other lots, directly or as materials."""

from __future__ import annotations

from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from app.planning.problem import bare_route
from app.planning.progress import yet_to_begin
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


class _Wait(NamedTuple):
    """A step's entry in `after` or `uses`. They sort in the order of the request."""

    taker: int
    step: int
    field: str
    place: int

    @property
    def path(self) -> Path:
        name = "lot" if self.field == "after" else "material"
        return ("lots", self.taker, "route", self.step, self.field, self.place, name)


_Source = int | str
"""A lot by its place, or a material by its id."""


class _Units(NamedTuple):
    """The units of a lot that take parts at one of its steps."""

    begun: int
    """They have taken their share."""
    left: int


def check_supply(context: Context) -> None:
    links = []
    for index, lot in enumerate(context.request.lots):
        for number, step in enumerate(lot.route):
            for place, after in enumerate(step.after):
                link = _Link(index, number, place, context.lots.places.get(after.lot, -1), after.per_unit)
                context.times.amount(after.lag, (*link.path, "lag"))
                if context.lots.check(after.lot, link.path):
                    links.append(link)
    _check_circles(context, _waits(context, links))
    by_source = defaultdict(list)
    for link in links:
        if link.per_unit and link.source != link.taker:
            by_source[link.source].append(link)
    takers = {link.taker for link in links if link.per_unit}
    units = {index: _taking_units(context, index) for index in takers}
    for source, its_links in by_source.items():
        if (lot := context.request.lots[source]).makes:
            sentence = (
                f"it makes material {show(lot.makes)}, and lot {show(context.request.lots[its_links[0].taker].id)} "
                "takes from it with after.per_unit, so its units would count twice. "
                "Let that step name the material in uses instead, or remove makes."
            )
            context.faults.add("conflicting_fields", ("lots", source, "makes"), sentence)
        else:
            _check_amounts(context, source, [(link, units[link.taker][link.step]) for link in its_links])


def _waits(context: Context, links: list[_Link]) -> dict[_Source, dict[_Source, _Wait | None]]:
    """What each lot and material waits for. A material stands between its takers and its makers, so that the links
    are as many as those are together, and not as many as their pairs."""
    waits: dict[_Source, dict[_Source, _Wait | None]] = defaultdict(dict)
    for link in links:
        waits[link.taker][link.source] = _Wait(link.taker, link.step, "after", link.place)
    for index, lot in enumerate(context.request.lots):
        if lot.makes and context.materials.check(lot.makes, ("lots", index), "makes"):
            waits[lot.makes][index] = None
    for index, lot in enumerate(context.request.lots):
        for number, step in enumerate(lot.route):
            for place, use in enumerate(step.uses or ()):
                if use.material in waits:
                    waits[index][use.material] = _Wait(index, number, "uses", place)
                elif use.material not in context.materials.places:
                    context.materials.check(use.material, ("lots", index, "route", number, "uses", place))
    return waits


def _check_circles(context: Context, waits: dict[_Source, dict[_Source, _Wait | None]]) -> None:
    for _ in range(_MOST_CIRCLES):
        try:
            return TopologicalSorter(waits).prepare()
        except CycleError as error:
            circle = error.args[1][::-1]
        last, start = max((wait, at) for at, (one, other) in enumerate(pairwise(circle)) if (wait := waits[one][other]))
        del waits[circle[start]][circle[start + 1]]
        sentence = f"{_describe(context, circle[start:-1] + circle[: start + 1])}. Remove one of these links."
        context.faults.add("circular_dependency", last.path, sentence)
    return None


def _describe(context: Context, circle: list[_Source]) -> str:
    """The circle begins and ends with the same lot."""
    names, material = [], ""
    for source in circle:
        if isinstance(source, str):
            material = f"material {show(source)} from "
        else:
            names.append(f"{material}{show(context.request.lots[source].id)}")
            material = ""
    chain = ", which waits for ".join(names[1:] if len(names) < 8 else [*names[1:4], "others, the last of"])
    chain = chain if len(names) < 8 else f"{chain} which waits for {names[-1]}"
    return f"lot {names[0]} waits for {chain}, so none can be finished"


def _taking_units(context: Context, index: int) -> list[_Units]:
    """For each step of a lot. Units that were scrapped before a step never take anything there."""
    lot = Lot(context.quantity(index) or 0, bare_route(context.request.lots[index]))
    counts = zip(lot.route, passed(lot), yet_to_begin(lot), strict=True)
    # A lot with more progress than units has that fault, and is not blamed for what those would take.
    return [_Units(0, 0) if left < 0 else _Units(done + step.begun, left) for step, done, left in counts]


def _check_amounts(context: Context, source: int, takers: list[tuple[_Link, _Units]]) -> None:
    lot, quantity = context.request.lots[source], context.quantity(source)
    if quantity is None or context.faults.is_broken(("lots", source, "in_stock")):
        return
    scrapped = sum(step.scrapped or 0 for step in lot.route)
    taken = sum((link.per_unit or 0) * units.begun for link, units in takers)
    wanted = taken + sum((link.per_unit or 0) * units.left for link, units in takers)
    if scrapped > quantity or wanted - 1e-6 <= quantity - scrapped + lot.in_stock:
        return
    if last := next((link for link, units in reversed(takers) if units.left), None):
        made = f"{quantity - scrapped:,} are made" + f" ({quantity:,} less {scrapped:,} scrapped)" * bool(scrapped)
        sentence = (
            f"the steps that take from lot {show(lot.id)} need {wanted:,.12g} units, but {made} "
            f"and {lot.in_stock:,} are in stock. "
        )
        if taken:
            sentence += (
                f"The need includes {taken:,.12g} that work under way or finished has taken already, so in_stock must "
                "count those too, and not only what is on the shelf now. "
            )
        sentence += "Raise its quantity or in_stock, or lower per_unit."
        context.faults.add("not_enough_supply", (*last.path, "per_unit"), sentence)
