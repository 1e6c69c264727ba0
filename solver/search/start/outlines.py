"""From an `Outline` to a genome."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from solver.model.plan import Ints, Outline
from solver.rules.board import records
from solver.rules.roster import AS_BEFORE
from solver.rules.shop import NEVER, NONE, Shop
from solver.rules.staffing import bits_of
from solver.search.plan.genome import spread
from solver.search.plan.state import GENE, Genome

Flags = NDArray[np.bool_]


def to_genome(shop: Shop, bare: Genome, outline: Outline, capacity: int = NEVER) -> tuple[Genome, Flags, Ints]:
    """Also which of its genes are frozen, and the lots that it leaves out. A gene's key is its first start."""
    lots, steps = shop.lots, shop.steps
    is_given = (outline.counts > 0) & (outline.counts <= lots["max_count"])
    lot, _ = spread(outline.counts)
    portion = lots["first_portion"][lot] + outline.portion
    begins = shop.portions["place"][portion]
    lengths = lots["step_count"][lot] - begins
    sublot, place = spread(lengths)
    step, is_running = (
        (lots["first_step"][lot] + begins)[sublot] + place,
        (shop.portions["option"][portion] != NONE)[sublot] & (place == 0),
    )
    number = np.empty_like(lot)
    number[np.lexsort((outline.start[np.cumsum(lengths) - 1], outline.start[place == 0], portion))] = spread(
        outline.counts
    )[1]
    sublots, kept = bare.sublots.copy(), is_given[lot]
    places = (lots["first_sublot"][lot] + number)[kept]
    sublots["size"][places], sublots["portion"][places] = outline.sizes[kept], portion[kept]
    option = np.where(is_running, shop.portions["option"][portion][sublot], _options(shop, step, outline.machine))
    order = np.lexsort((number[sublot], step))
    order = order[kept[sublot][order]]
    is_frozen = outline.frozen & ~is_running
    must_cut = _differs(step, order) | _follows(is_running, order) | is_running
    may_cut = ~steps["back_to_back"][step]
    frozen_cut = (_follows(is_frozen, order) | is_frozen) & may_cut
    cuts = must_cut | frozen_cut | (may_cut & _cuts_along_routes(shop, outline, sublot, step, option, order))
    if cuts.sum() > capacity:
        cuts = must_cut | frozen_cut
    heads = order[cuts[order]]
    genes = records(len(heads), GENE)
    genes["step"], genes["option"], genes["first"] = step[heads], option[heads], number[sublot][heads]
    edges = np.flatnonzero(np.append(cuts[order], True))
    genes["stop"] = genes["first"] + np.diff(edges)
    genes["cap"], genes["frozen_at"] = NEVER, NONE
    genes["key"] = np.where(is_running[heads], -1, np.maximum(np.minimum.reduceat(outline.start[order], edges[:-1]), 0))
    genes["joins"] = _shares_a_load(shop, option[heads], outline.start[heads])
    if outline.people is not None:
        gene = np.full(len(step), len(heads))
        gene[order] = np.cumsum(cuts[order]) - 1
        crews = np.zeros(len(heads) + 1, np.int64)
        np.bitwise_or.at(crews, gene[outline.people["operation"]], bits_of(outline.people["person"]) | AS_BEFORE)
        genes["crew"] = crews[:-1]
    others = bare.genes[~is_given[steps["lot"][bare.genes["step"]]]]
    is_frozen = np.logical_or.reduceat(is_frozen[order], edges[:-1])  # A block's first sub-lot need not go first.
    genes, is_frozen = np.concatenate((others, genes)), np.append(np.zeros(len(others), np.bool_), is_frozen)
    by_key = np.argsort(genes["key"], kind="stable")
    genome = Genome(genes[by_key], sublots, np.where(is_given, outline.counts, bare.counts))
    return genome, is_frozen[by_key], np.flatnonzero(~is_given & (lots["max_count"] > 0))


def _options(shop: Shop, step: Ints, machine: Ints) -> Ints:
    """A step's first option, or that with most room in a load, stands in for a machine that it does not have."""
    count, steps = len(shop.machines) + 1, shop.steps
    offered = spread(steps["option_count"])[0] * count + shop.options["machine"][: steps["option_count"].sum()]
    order, wanted = np.argsort(offered), step * count + machine % count
    found = order[np.minimum(np.searchsorted(offered[order], wanted), len(order) - 1)]
    room = shop.options["load_share"][: len(offered)]
    roomiest = np.lexsort((room, offered // count))[steps["first_option"]]
    return np.where(offered[found] == wanted, found, roomiest[step])


def _shares_a_load(shop: Shop, option: Ints, start: Ints) -> Flags:
    """By gene: it starts with an earlier one on its machine, which works in loads."""
    machine = shop.options["machine"][option]
    order = np.lexsort((start, machine))
    return np.asarray(~_differs(machine, order) & ~_differs(start, order) & (shop.options["load_share"][option] > 0))


def _differs(values: Ints, order: Ints) -> Flags:
    """By operation: from the one before it in this order."""
    flags = np.zeros(len(values), np.bool_)
    flags[order] = np.diff(values[order], prepend=-2) != 0
    return flags


def _follows(flags: Flags, order: Ints) -> Flags:
    after = np.zeros(len(flags), np.bool_)
    after[order[1:]] = flags[order[:-1]]
    return after


def _cuts_along_routes(shop: Shop, outline: Outline, sublot: Ints, step: Ints, option: Ints, order: Ints) -> Flags:
    """Where sub-lots do not follow each other on a machine. Once apart they stay so, which keeps runs in order."""
    machine, rank = shop.options["machine"][option], np.empty_like(option)
    rank[np.lexsort((outline.start, machine))] = np.arange(len(rank))
    rank[order] -= np.arange(len(order))
    is_apart = _differs(machine, order) | _differs(rank + len(rank), order) & ~shop.machines["unlimited"][machine]
    if shop.has_previous:
        # Other lots may have had their turn at a supply, a fixture or a resource between two of its sub-lots.
        options, steps = shop.options[option], shop.steps[step]
        phases = shop.phases[options["run_phase"]]
        is_unlimited = shop.machines["unlimited"][machine]
        ends = outline.start + options["fixed_time"] + options["unit_time"] * outline.sizes[sublot]
        has_paused = np.zeros(len(step), np.bool_)
        has_paused[order[1:]] = outline.start[order[1:]] > ends[order[:-1]] + 1
        is_apart |= _differs(outline.portion[sublot], order)
        is_apart |= (options["load_share"] > 0) & _differs(outline.start, order)
        is_apart |= steps["take_count"] > 0
        has_holds = (phases["need_count"] + phases["seat_count"] > 0) | (steps["pool"] != NONE)
        is_apart |= has_holds & (is_unlimited | has_paused)
    is_apart &= ~_differs(step, order)
    return np.asarray(np.maximum.accumulate(2 * sublot + is_apart) & 1, np.bool_)
