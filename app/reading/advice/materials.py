"""Warnings about materials that are short, and about stock and uses that do not count as their sender expects."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache

from app.planning.progress import yet_to_begin
from app.planning.translation import Translation
from app.reading.faults import Finding, show, some_of
from app.schemas.request import ScheduleRequest
from solver.model.materials import demands, shortages


def material_advice(translation: Translation) -> Iterator[Finding]:
    request = translation.request
    if not request.materials:
        return
    if not any(step.uses for lot in request.lots for step in lot.route):
        sentence = "No step uses any material, so materials limit nothing. List what each step takes in its uses."
        yield "unused_materials", ("materials",), sentence
    yield from _shortages(translation)
    yield from _lot_advice(request)


def _shortages(translation: Translation) -> Iterator[Finding]:
    request, problem = translation.request, translation.problem
    if not (short := shortages(problem)):
        return
    takers: dict[int, dict[str, None]] = defaultdict(dict)
    for given, lot in zip(request.lots, problem.lots, strict=True):
        for step, left in zip(lot.route, yet_to_begin(lot), strict=True):
            for use in step.uses if left else ():
                takers[use.material][given.id] = None
    used, describe = demands(problem), cache(translation.clock.describe)
    for index, missing in short.items():
        lots, when = list(takers[index]), describe(problem.materials[index].lead_time)
        is_stated = (request.materials or ())[index].lead_time is not None
        sentence = (
            f"the plan uses {_amount(used[index])}, for {'lots' if len(lots) > 1 else 'lot'} {some_of(lots)}, but only "
            f"{_amount(used[index] - missing)} will be there. The missing {_amount(missing)} are taken to arrive at "
            f"{when}, {'by its lead_time' if is_stated else 'after the default lead_time of 30 days'}. "
            "Order them, or correct on_hand, receipts or lead_time."
        )
        yield "material_short", ("materials", index), sentence


def _amount(quantity: float) -> str:
    """Without the last digits of a float's sums."""
    return f"{max(quantity, 0):,.6f}".rstrip("0").rstrip(".")


def _lot_advice(request: ScheduleRequest) -> Iterator[Finding]:
    for index, lot in enumerate(request.lots):
        if lot.makes and lot.in_stock:
            sentence = (
                f"in_stock {lot.in_stock:,} does not count for material {show(lot.makes)}, which it makes. "
                "Give what is on the shelf as that material's on_hand."
            )
            yield "unused_in_stock", ("lots", index, "in_stock"), sentence
        for number, step in enumerate(lot.route):
            seen: Counter[str] = Counter()
            for place, use in enumerate(step.uses or ()):
                seen[use.material] += 1
                if seen[use.material] == 2:
                    sentence = (
                        f"the step lists material {show(use.material)} more than once, and takes the sum. "
                        "If one entry only repeats another, remove it."
                    )
                    yield "material_used_twice", ("lots", index, "route", number, "uses", place, "material"), sentence
