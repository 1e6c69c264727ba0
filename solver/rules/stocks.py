"""Packs what steps take from materials and from other lots.

The core keeps to the `takes`. The search also steers by `links`, which say for a step which lots should be finished
before it. For a material those are a guess, *pegs*: its supplies go to its takers in the order of their due dates.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from solver.kernels.jit import Records
from solver.model.materials import demands, dust, shortages, units_to_start
from solver.model.plan import Ints
from solver.model.problem import Lot, Problem
from solver.model.splits import passed, portions
from solver.rules.shop import LINK, NEVER, NONE, PEG, RECEIPT, STOCK, TAKE, records_of

_LOT_DUST = 1e-7


class Supplies(NamedTuple):
    """The fields of a `Shop` of the same names."""

    stocks: Records
    receipts: Records
    makers: Ints
    takes: Records
    stock_takers: Ints
    links: Records
    takers: Ints


@dataclass(slots=True)
class _Stock:
    on_hand: float
    dust: float
    lot: int = NONE
    receipts: list[tuple[int, float]] = field(default_factory=list)
    makers: list[int] = field(default_factory=list)


def pack_supplies(problem: Problem, lots: Records, steps: Records) -> Supplies:
    """It also fills in the fields of the lots and steps that point to its records."""
    stocks, needed = _materials(problem, lots)
    rows, links = [], []
    wanted: dict[int, list[tuple[int, int, float]]] = defaultdict(list)
    for lot, first_step, due in zip(problem.lots, lots["first_step"].tolist(), lots["due"].tolist(), strict=True):
        for place, step in enumerate(lot.route):
            for after in step.after:
                if lots["own_stock"][after.lot] == NONE:
                    lots["own_stock"][after.lot] = len(stocks)
                    stocks.append(_Stock(0.0, _LOT_DUST, after.lot, makers=[after.lot]))
                lots["stock"][after.lot] -= (after.per_unit or 0) * (passed(lot)[place] + step.begun)
                per_unit = NONE if after.per_unit is None else after.per_unit
                rows.append((first_step + place, lots["own_stock"][after.lot], per_unit, after.lag, 0.0))
                links.append((first_step + place, after.lot, per_unit, after.lag))
            for use in step.uses:
                if needed[use.material] > stocks[use.material].on_hand:
                    rows.append((first_step + place, use.material, use.per_unit, 0, 0.0))
                    quantity = use.per_unit * units_to_start(portions(lot), place)
                    wanted[use.material].append((due, first_step + place, quantity))
    for number, takers in wanted.items():
        links += _pegs(problem, lots, stocks[number], takers)
    takes, link_records = records_of(rows, TAKE), records_of(sorted(links, key=lambda link: link[0]), LINK)
    _note_other_takes(takes, len(stocks))
    steps["first_take"], steps["take_count"] = _ranges(takes["step"], len(steps))
    steps["first_link"], steps["link_count"] = _ranges(link_records["step"], len(steps))
    lots["first_taker"], lots["taker_count"] = _ranges(link_records["lot"], len(lots))
    return Supplies(
        _stock_records(stocks, lots, takes),
        records_of([receipt for stock in stocks for receipt in stock.receipts], RECEIPT),
        np.array([maker for stock in stocks for maker in stock.makers], np.int64),
        takes,
        np.argsort(takes["stock"], kind="stable"),
        link_records,
        np.argsort(link_records["lot"], kind="stable"),
    )


def _materials(problem: Problem, lots: Records) -> tuple[list[_Stock], list[float]]:
    """A stock for each, and what the plan needs of it. A shortage is one more receipt."""
    needed, short, stocks = demands(problem), shortages(problem), []
    for number, material in enumerate(problem.materials):
        receipts = [(each.arrival, each.quantity) for each in material.receipts if each.quantity]
        receipts += [(material.lead_time, short[number])] if number in short else []
        at_once = sum(quantity for arrival, quantity in receipts if arrival <= 0)
        later = sorted(receipt for receipt in receipts if receipt[0] > 0)
        stocks.append(_Stock(material.on_hand + at_once, dust(needed[number]), receipts=later))
    for number, lot in enumerate(problem.lots):
        if lot.makes is not None and lots["quantity"][number] and needed[lot.makes] > stocks[lot.makes].on_hand:
            lots["product"][number] = lot.makes
            stocks[lot.makes].makers.append(number)
    return stocks, needed


def _pegs(
    problem: Problem, lots: Records, stock: _Stock, takers: list[tuple[int, int, float]]
) -> Iterator[tuple[int, int, float, int]]:
    """Links from the steps that take a material, each with its due date and quantity, to the lots that make it."""
    made = [(_soonest_end(problem.lots[lot]), float(lots["quantity"][lot]), lot) for lot in stock.makers]
    supplies = iter(sorted([*made, *((arrival, quantity, NONE) for arrival, quantity in stock.receipts)]))
    left, maker = stock.on_hand + stock.dust / 2, NONE
    for _, step, quantity in sorted(takers) if made else ():
        while quantity > 0:
            if maker != NONE:
                yield step, maker, PEG, 0
            quantity, left = quantity - left, left - quantity
            if left <= 0:
                _, left, maker = next(supplies, (NEVER, float(NEVER), NONE))


def _soonest_end(lot: Lot) -> int:
    return lot.release + sum(step.options[0].duration(lot.quantity) for step in lot.route)


def _note_other_takes(takes: Records, stocks: int) -> None:
    """A step that names a stock twice takes all for its other take first."""
    own = np.maximum(takes["per_unit"], 0)
    pair = np.unique(takes["step"] * stocks + takes["stock"], return_inverse=True)[1]
    takes["by_other_takes"] = np.bincount(pair, own)[pair] - own


def _ranges(owners: Ints, count: int) -> tuple[Ints, Ints]:
    """Where each owner's entries begin, once they are sorted by owner, and how many it has."""
    counts = np.bincount(owners, minlength=count)
    return np.cumsum(counts) - counts, counts


def _stock_records(stocks: list[_Stock], lots: Records, takes: Records) -> Records:
    rows, receipts, makers, deliveries = [], 0, 0, 0
    for stock, *takers in zip(stocks, *_ranges(takes["stock"], len(stocks)), strict=True):
        on_hand = stock.on_hand if stock.lot == NONE else lots["stock"][stock.lot]
        ranges = (receipts, len(stock.receipts), makers, len(stock.makers), *takers)
        rows.append((on_hand, stock.dust, stock.lot, *ranges, deliveries))
        receipts, makers = receipts + len(stock.receipts), makers + len(stock.makers)
        deliveries += 1 + len(stock.receipts) + int(lots["max_count"][stock.makers].sum())
    return records_of(rows, STOCK)
