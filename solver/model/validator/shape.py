"""The plan has allowed splits, an operation for each sub-lot and step, and staff that can be read."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.model.plan import STAFF, Plan
from solver.model.problem import Lot, Problem
from solver.model.splits import Portion, allowed_counts, free_size_limits, portions


def shape_faults(problem: Problem, plan: Plan) -> Iterator[str]:
    by_operation = [plan.machine, plan.setup_start, plan.setup_time, plan.start, plan.end]
    by_operation += [column for column in (plan.setup_end, plan.load) if column is not None]
    by_sublot = [column for column in (plan.sizes, plan.portion) if column is not None]
    if any(column.dtype.kind != "i" for column in (plan.counts, *by_operation, *by_sublot)):
        yield "the plan holds numbers that are not whole"
    elif plan.counts.shape != (len(problem.lots),) or (plan.counts < 0).any():
        yield "the plan's lots are not the problem's"
    elif any(column.shape != (plan.counts.sum(),) for column in by_sublot):
        yield "the sizes and portions are not one for each sub-lot"
    else:
        faults, size = _splits(problem, plan)
        yield from faults
        if size > problem.max_operations:
            yield f"{size} operations are more than the {problem.max_operations} allowed"
        if any(column.shape != (size,) for column in by_operation):
            yield "the operations are not one for each sub-lot and step"
        if plan.staff is not None and (fault := _staff_fault(plan.staff, size, len(problem.people))):
            yield fault


def _staff_fault(staff: NDArray[np.void], operations: int, people: int) -> str | None:
    if staff.dtype != STAFF or staff.ndim != 1:
        return "the staff is not a list of records of STAFF"
    for field, count in (("operation", operations), ("person", people), ("is_run", 2)):
        if ((staff[field] < 0) | (staff[field] >= count)).any():
            return f"the staff has an entry whose {field} is out of range"
    if (staff["end"] <= staff["start"]).any():
        return "the staff has an entry that does not end after its start"
    onward = np.diff(staff["operation"])
    if ((onward < 0) | ((onward == 0) & (np.diff(staff["start"]) < 0))).any():
        return "the staff does not stand by operation and start"
    return None


def _splits(problem: Problem, plan: Plan) -> tuple[list[str], int]:
    """What is wrong with the splits, and how many operations they make."""
    sizes = None if plan.sizes is None else plan.sizes.tolist()
    places = [0] * int(plan.counts.sum()) if plan.portion is None else plan.portion.tolist()
    faults, operations, first = [], 0, 0
    for number, (lot, count) in enumerate(zip(problem.lots, plan.counts.tolist(), strict=True), 1):
        parts, own = portions(lot), places[first : first + count]
        if own != sorted(own) or (own and not 0 <= own[0] <= own[-1] < len(parts)):
            faults.append(f"lot {number}: its sub-lots do not stand portion by portion")
        elif sizes is None and parts and parts != [Portion(0, lot.quantity)]:
            faults.append(f"lot {number}: is under way, yet the plan gives no sizes")
        else:
            for place, part in enumerate(parts):
                low, high = first + bisect_left(own, place), first + bisect_right(own, place)
                operations += (high - low) * (len(lot.route) - part.first_step)
                if fault := _split_fault(lot, part, high - low, None if sizes is None else sizes[low:high]):
                    faults.append(f"lot {number}: {fault}")
        first += count
    return faults, operations


def _split_fault(lot: Lot, portion: Portion, count: int, sizes: list[int] | None) -> str | None:
    counts = allowed_counts(lot, portion)
    if count not in counts:
        where = f" from step {portion.first_step + 1} on" if portion.first_step else ""
        return f"{count} sub-lots{where} are outside its limits, which allow {_listed(counts)}"
    if sizes is None or _are_allowed(lot, portion, sizes):
        return None
    return f"sizes {_listed(sizes)} are not an allowed split of {portion.quantity} units"


def _are_allowed(lot: Lot, portion: Portion, sizes: list[int]) -> bool:
    if portion.is_one_sublot:
        return sizes == [portion.quantity]
    if lot.sublot_sizes:
        return tuple(sizes) == lot.sublot_sizes
    if lot.split_rule != "free":
        return sizes == lot.sizes(len(sizes), portion.quantity)
    least, most = free_size_limits(lot, portion, len(sizes))
    part_filled = sum(size % lot.container_size > 0 for size in sizes)
    return sum(sizes) == portion.quantity and least <= min(sizes) and max(sizes) <= most and part_filled <= 1


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers if len(numbers) <= 8 else [*numbers[:6], "...", numbers[-1]]))
