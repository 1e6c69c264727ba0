"""The rules for how a lot may be split."""

from __future__ import annotations

from typing import NamedTuple

import solver
from app.planning.problem import bare_lot
from app.planning.progress import has_progress
from app.reading.faults import Path, show
from app.reading.rules.context import Context
from app.reading.rules.loads import LoadLimit, with_load_limits
from app.schemas.lots import Lot
from solver.model.splits import allowed_counts, count_limits, portions, size_range

_SPLIT_FIELDS = ("sublots", "sublot_sizes", "max_sublot_size", "container_size", "split_rule")


class Split(NamedTuple):
    fewest: int
    """Sub-lots."""
    largest: int
    """The units in its largest sub-lot, as far as the request fixes that. 0 if the quantity is at fault."""
    is_by_loads: bool = False
    """Whether it must be split to fit a load."""


def check_split(context: Context, index: int, loads: dict[int, LoadLimit] | None) -> Split:
    """`loads` are the limits that the lot's steps set, or None if they are at fault."""
    lot, path, quantity = context.request.lots[index], ("lots", index), context.quantity(index)
    if not (quantity and lot.route):
        return Split(1, 0)
    places = ((*at, name) for at in (path, ("lot_defaults",)) for name in _SPLIT_FIELDS)
    if loads is None or (context.faults.found and any(map(context.faults.is_broken, places))):
        return Split(1, quantity)
    if lot.sublot_sizes:
        _check_sizes(context, lot, lot.sublot_sizes, path)
        return Split(len(lot.sublot_sizes), min(max(lot.sublot_sizes), quantity))
    if not (loads or lot.sublots or lot.max_sublot_size or context.request.lot_defaults.max_sublot_size):
        return Split(1, quantity)
    bare = bare_lot(lot, context.request.lot_defaults, context.limits)
    if not (_check_max_size(context, lot, bare, path) and _check_count(context, lot, bare, path)):
        return Split(1, quantity)
    if loads and not _check_loads(context, lot, bare := with_load_limits(bare, loads), loads, path):
        return Split(1, quantity)
    largest = size_range(bare, quantity, min(bare.min_count, _containers(bare, quantity)))[1]
    return Split(count_limits(bare)[0], largest, bool(loads) and not lot.sublots)


def check_operations(context: Context, splits: list[Split]) -> None:
    lots, limits = context.request.lots, context.limits
    arriving = [sum(len(step.arriving or ()) for step in lot.route) for lot in lots]
    counts = [max(min(split.fewest, limits.max_sublots), count) for split, count in zip(splits, arriving, strict=True)]
    operations = [count * len(lot.route) for lot, count in zip(lots, counts, strict=True)]
    if sum(operations) > limits.max_operations:
        index = operations.index(max(operations))
        mend = "Check unit_size and load_size" if splits[index].is_by_loads else "Fix fewer sublots"
        mend = "Join some of its arriving sub-lots" if arriving[index] == counts[index] else mend
        sentence = (
            f"its sub-lots and steps make {operations[index]:,} of the plan's {sum(operations):,} operations; "
            f"the limit is {limits.max_operations:,} (max_operations). {mend}, or send fewer lots."
        )
        cause = next((name for name in _SPLIT_FIELDS[:3] if getattr(lots[index], name)), "route")
        context.faults.add("limit_exceeded", ("lots", index, cause), sentence)


def _check_sizes(context: Context, lot: Lot, sizes: list[int], path: Path) -> None:
    faults, place = context.faults, (*path, "sublot_sizes")
    if len(sizes) > (limit := context.limits.max_sublots):
        sentence = f"{len(sizes):,} sublot_sizes are over the limit of {limit:,} (max_sublots). Give fewer."
        faults.add("limit_exceeded", place, sentence)
    elif has_progress(lot):
        faults.add("conflicting_fields", place, "a lot that is under way cannot have sublot_sizes. Remove them.")
    elif sum(sizes) != lot.quantity:
        sentence = (
            f"sublot_sizes add up to {show(sum(sizes))}, but its quantity is {lot.quantity}. Correct one of them."
        )
        faults.add("no_allowed_split", place, sentence)
    elif lot.sublots not in (None, len(sizes)):
        sentence = f"sublots is {show(lot.sublots)}, but there are {len(sizes)} sublot_sizes. Keep one of them."
        faults.add("conflicting_fields", (*path, "sublots"), sentence)


def _check_max_size(context: Context, lot: Lot, bare: solver.Lot, path: Path) -> bool:
    if (most := bare.max_size) is None:
        return True
    own = next((name for name in ("max_sublot_size", "container_size") if getattr(lot, name)), "quantity")
    if bare.container_size > most:
        sentence = (
            f"a container of {bare.container_size} units is larger than its max_sublot_size of {most}. "
            "Raise max_sublot_size, or lower container_size."
        )
        context.faults.add("no_allowed_split", (*path, own), sentence)
        return False
    count = -(-bare.quantity // most)
    if count <= (limit := context.limits.max_sublots) and not lot.sublots:
        count = max(count_limits(bare)[0] - len(portions(bare)) + 1, count)
    if count > limit:
        sentence = (
            f"{bare.quantity:,} units in sub-lots of at most {most:,} are {count:,} sub-lots or more; the limit is "
            f"{limit:,} (max_sublots). Raise max_sublot_size, or send it as several lots."
        )
        context.faults.add("limit_exceeded", (*path, own), sentence)
    return count <= limit


def _check_count(context: Context, lot: Lot, bare: solver.Lot, path: Path) -> bool:
    """For the units of a lot under way, `sublots` is capped at what they allow."""
    if not (count := lot.sublots):
        return True
    faults, place, quantity = context.faults, (*path, "sublots"), lot.quantity
    if count > quantity:
        sentence = f"sublots {show(count)} is more than its quantity of {quantity}. Give at most {quantity}."
        faults.add("more_sublots_than_units", place, sentence)
        return False
    if not context.limit(count, "max_sublots", place):
        return False
    waiting = [portion.quantity for portion in portions(bare) if not portion.is_one_sublot]
    if count > (containers := _containers(bare, quantity)) and not has_progress(lot):
        sentence = f"sublots {count} is more than its {containers} containers. Give at most {containers}."
        faults.add("no_allowed_split", place, sentence)
        return False
    sizes = [size_range(bare, units, min(count, _containers(bare, units)))[1] for units in waiting]
    # A remainder may outgrow the whole lot's largest sub-lot, which is no fault of the request.
    largest = min(max(sizes, default=0), size_range(bare, quantity, min(count, containers))[1])
    if bare.max_size and largest > bare.max_size:
        sentence = (
            f"sublots {count} gives a sub-lot of {largest} units, but max_sublot_size is {bare.max_size}. "
            "Change one of them, or leave sublots out."
        )
        faults.add("no_allowed_split", place, sentence)
        return False
    return True


def _check_loads(context: Context, lot: Lot, bare: solver.Lot, loads: dict[int, LoadLimit], path: Path) -> bool:
    """The smallest load ahead of the units that wait at a step acts as their `max_sublot_size`."""
    faults, limit = context.faults, context.limits.max_sublots
    for portion in reversed(portions(bare)):
        if portion.is_one_sublot or not (most := portion.load_limit) or portion.quantity <= most:
            continue
        place = min((each for each in loads if each >= portion.first_step), key=lambda each: loads[each].units)
        holds = f"a load of machine {show(loads[place].machine.id)} at step {place + 1} holds {most:,}"
        if bare.container_size > most:
            sentence = f"a container has {bare.container_size:,} units, but {holds}. Lower container_size to that."
            faults.add("no_allowed_split", (*path, "container_size" if lot.container_size else "quantity"), sentence)
            return False
        if lot.sublots:
            # As with max_sublot_size, a remainder that outgrows the whole lot's largest sub-lot is no fault.
            amounts = (portion.quantity, bare.quantity)
            size = min(size_range(bare, units, min(lot.sublots, _containers(bare, units)))[1] for units in amounts)
            if size > most:
                sentence = (
                    f"sublots {lot.sublots} gives a sub-lot of {size:,} units, but {holds}, and a sub-lot goes into a "
                    "load whole. Raise sublots, or leave it out."
                )
                faults.add("no_allowed_split", (*path, "sublots"), sentence)
                return False
        count = -(-portion.quantity // most)
        if count > limit or (count := allowed_counts(bare, portion)[0]) > limit:
            sentence = (
                f"{holds}, so {portion.quantity:,} units are {count:,} sub-lots or more; the limit is {limit:,} "
                "(max_sublots). Check unit_size and load_size, or send it as several lots."
            )
            if -(-portion.quantity // most) <= limit and bare.split_rule == "remainder_last":
                sentence += ' With split_rule "balanced" they would be fewer.'
            faults.add("limit_exceeded", (*path, "quantity"), sentence)
            return False
    return True


def _containers(lot: solver.Lot, units: int) -> int:
    return -(-units // lot.container_size)
