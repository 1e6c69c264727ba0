"""What is left of each lot, and how it may be split."""

from __future__ import annotations

import functools
from dataclasses import dataclass, field

import numpy as np

from solver.model.plan import Ints
from solver.model.problem import Lot, Problem, Running


@dataclass(frozen=True, slots=True)
class Portion:
    """Units that enter the plan at one step: one running sub-lot, one arriving sub-lot, or all that wait there."""

    first_step: int
    quantity: int
    running: Running | None = None
    arrival: int | None = None
    """When an arriving sub-lot is at its step."""
    load_limit: int | None = field(default=None, compare=False)
    """The largest sub-lot that fits into the loads that are ahead of it, if they limit it."""

    @property
    def is_one_sublot(self) -> bool:
        """A running or an arriving sub-lot stays as it is, whatever the lot's size limits say."""
        return self.running is not None or self.arrival is not None


def passed(lot: Lot) -> list[int]:
    """For each step, the units that have passed it before instant 0, those that were scrapped later included."""
    counts, later = [], 0
    for step in reversed(lot.route):
        counts.append(max(step.done, later))
        later = counts[-1] + step.begun + sum(each.quantity for each in step.arriving)
    return counts[::-1]


def is_under_way(lot: Lot) -> bool:
    return any(step.done or step.running or step.scrapped or step.arriving for step in lot.route)


def load_limits(lot: Lot) -> list[int | None]:
    """By step: the `load_limit` of the units that wait there. Only a step with loads on all its machines sets one."""
    if not any(step.options[0].load_share for step in lot.route if step.options):
        return [None] * len(lot.route)
    limits: list[int | None] = [None]
    for step in reversed(lot.route):
        rooms = [option.most_units for option in step.options] if step.options and step.options[0].load_share else []
        most = max(filter(None, rooms), default=1) if rooms and None not in rooms else lot.quantity
        limits.append(most if most < (limits[-1] or lot.quantity) else limits[-1])
    return limits[:0:-1]


def portions(lot: Lot) -> list[Portion]:
    """The furthest first; at one step, the running ones, then those that wait, then the arriving ones as they come.

    A lot that has not begun is one portion.
    """
    limits = load_limits(lot)
    if not is_under_way(lot):
        return [Portion(0, lot.quantity, load_limit=limits[0] if limits else None)] if lot.quantity else []
    reached, found = [lot.quantity, *passed(lot)], []
    for index, step in reversed(list(enumerate(lot.route))):
        found += [Portion(index, each.quantity, each) for each in step.running]
        waiting = reached[index] - reached[index + 1] - step.begun - sum(each.quantity for each in step.arriving)
        if waiting > 0:
            found.append(Portion(index, waiting, load_limit=limits[index]))
        by_arrival = sorted(step.arriving, key=lambda each: each.arrival)
        found += [Portion(index, each.quantity, arrival=each.arrival) for each in by_arrival]
    return found


def max_size(lot: Lot, portion: Portion) -> int | None:
    """The lower of the lot's own limit on a sub-lot, and that of the loads."""
    return min(filter(None, (lot.max_size, portion.load_limit)), default=None)


def arrival(lot: Lot, portion: Portion) -> int:
    """When the portion is at its first step."""
    return lot.release if portion.first_step == 0 and not portion.running else portion.arrival or 0


def allowed_counts(lot: Lot, portion: Portion) -> list[int]:
    """Rising, and never empty. If no count meets all limits, it is the lowest that meets `max_size`."""
    if portion.is_one_sublot or lot.sublot_sizes:
        return [len(lot.sublot_sizes) or 1]
    quantity, limit = portion.quantity, max_size(lot, portion)
    containers = -(-quantity // lot.container_size)
    counts = range(min(lot.min_count, containers), min(lot.max_count, containers) + 1)
    if limit is None and lot.container_size == 1:
        return list(range(counts.start, min(counts.stop, quantity // lot.min_size + 1))) or [1]
    if lot.min_size == 1 and limit is None:
        return list(counts)
    largest = max(limit or quantity, min(lot.container_size, quantity))
    return list(_fitting_counts(lot.container_size, lot.split_rule, quantity, counts, lot.min_size, largest))


@functools.lru_cache(4096)
def _fitting_counts(container: int, rule: str, quantity: int, counts: range, least: int, most: int) -> tuple[int, ...]:
    """An order book has few different quantities, and each lot's counts are asked for several times."""
    ranges = ((count, *_size_range(container, rule, quantity, count)) for count in counts)
    if fitting := tuple(count for count, low, high in ranges if high <= most and (count == 1 or low >= least)):
        return fitting
    count = -(-quantity // most)
    while _size_range(container, rule, quantity, count)[1] > most:
        count += 1
    return (count,)


def size_range(lot: Lot, quantity: int, count: int) -> tuple[int, int]:
    """The least and the greatest of `lot.sizes(count, quantity)`."""
    return _size_range(lot.container_size, lot.split_rule, quantity, count)


def _size_range(container: int, rule: str, quantity: int, count: int) -> tuple[int, int]:
    size, rest = divmod(-(-quantity // container), count)
    larger = 0 if rule == "remainder_last" else max(rest - 1, 0)
    last = quantity - ((count - 1) * size + larger) * container
    if count == 1:
        return last, last
    return min(size * container, last), max((size + (larger > 0)) * container, last)


def count_limits(lot: Lot) -> tuple[int, int]:
    """The fewest and the most sub-lots of all its portions together."""
    counts = [allowed_counts(lot, portion) for portion in portions(lot)]
    return sum(each[0] for each in counts), sum(each[-1] for each in counts)


def max_counts(problem: Problem) -> Ints:
    """Each lot's most sub-lots, under the highest common cap that keeps any plan within `max_operations`."""
    least, most, steps = np.array([(*count_limits(lot), len(lot.route)) for lot in problem.lots]).T
    low, high = 1, int(most.max())
    while low < high:
        cap = (low + high + 1) // 2
        if np.clip(cap, least, most) @ steps <= problem.max_operations:
            low = cap
        else:
            high = cap - 1
    return np.asarray(np.clip(low, least, most), np.int64)


def free_size_limits(lot: Lot, portion: Portion, count: int) -> tuple[int, int]:
    """The least and the greatest size in a free split of the portion into an allowed count.

    `min_size` gives way where the count is allowed only because no other meets `max_size`.
    """
    quantity = portion.quantity
    binds = 1 < count <= lot.max_count and size_range(lot, quantity, count)[0] >= lot.min_size
    return lot.min_size if binds else 1, max(max_size(lot, portion) or quantity, min(lot.container_size, quantity))
