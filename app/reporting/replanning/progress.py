"""How far a plan has brought a lot at an instant, in the request's fields."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace
from typing import Any

from app.planning.published import Run
from app.reporting.replanning.floor import Floor
from app.schemas.lots import LotDefaults
from solver import Lot
from solver.model.repair import is_allowed
from solver.model.splits import Portion, load_limits, passed

Json = dict[str, Any]
Waiting = dict[int, list[int]]
"""The sizes of the sub-lots that wait before each step."""


def fill_in_progress(given: Json, floor: Floor, running: set[Run], now: int, may_be_arriving: bool) -> None:
    """Numeric arrivals still count from the plan's instant 0 afterwards."""
    lot, planned, steps = floor.lot(given["id"]), floor.plan.lots.get(given["id"]), given["route"]
    done, waiting = passed(lot), defaultdict(list)
    for step in steps:
        step.pop("running", None)
    on_their_way = _keep_arrivals_to_come(steps, lot, now)
    for route in planned.sublots if planned else ():
        arrival = None
        for run in route:
            if run.is_done(now):
                done[run.step] += run.quantity
                arrival = lot.route[run.step].arrival_after(run.end)
                continue
            if run in running:
                steps[run.step].setdefault("running", []).append(_running(floor, run, now))
            elif may_be_arriving and arrival is not None and arrival > now:
                entry = {"quantity": run.quantity, **floor.instant_field("arrival", arrival)}
                steps[run.step].setdefault("arriving", []).append(entry)
            elif on_their_way[run.step, run.quantity]:
                on_their_way[run.step, run.quantity] -= 1
            else:
                waiting[run.step].append(run.quantity)
            break
    for step, count in zip(steps, done, strict=True):
        if count:
            step["done"] = count
    if done[0] or "running" in steps[0]:
        if lot.sublot_sizes:
            lot = _without_overruled_terms(given, lot, floor.request.lot_defaults)
        _allow(given, lot, waiting)


def _keep_arrivals_to_come(steps: list[Json], lot: Lot, now: int) -> Counter[tuple[int, int]]:
    """Drops the request's arriving sub-lots that have come by now. Counts the others by their step and quantity."""
    kept = Counter[tuple[int, int]]()
    for index, (given, step) in enumerate(zip(steps, lot.route, strict=True)):
        for entry, arriving in zip(given.pop("arriving", ()), step.arriving, strict=True):
            if arriving.arrival > now:
                given.setdefault("arriving", []).append(entry)
                kept[index, arriving.quantity] += 1
    return kept


def _running(floor: Floor, run: Run, now: int) -> Json:
    """Each sub-lot of a load gets the time that the load has left, since none comes out before the others."""
    left = floor.work_left(run, "run", now)
    return {"machine": run.machine, "quantity": run.quantity, "remaining_time": left / floor.clock.unit}


def _without_overruled_terms(given: Json, lot: Lot, defaults: LotDefaults) -> Lot:
    """`sublot_sizes` overrules the lot's containers and split rule, which must not come into force when it goes."""
    if given.get("container_size") or defaults.container_size:
        given["container_size"] = 1
    return replace(lot, split_rule=given.get("split_rule") or defaults.split_rule or lot.split_rule)


def _allow(given: Json, lot: Lot, waiting: Waiting) -> None:
    """Loosens the rules of a lot under way, no further than it takes for its sub-lots to stay as they are.

    Each portion is split as if it were the lot: of 2, 2, 2 and 4, the last two would have to become 3 and 3.
    """
    given.pop("sublot_sizes", None)
    if not waiting or (not lot.sublot_sizes and _allows(lot, waiting)):
        return
    sizes = [size for each in waiting.values() for size in each]
    count = max(map(len, waiting.values()))
    is_fixed = given.pop("sublots", None) is not None or bool(lot.sublot_sizes)
    if is_fixed or count > lot.max_count:
        given["max_sublots"] = max(count, len(lot.sublot_sizes) or lot.max_count)
    if is_fixed or min(sizes) < lot.min_size:
        given["min_sublot_size"] = min(sizes)
    if is_fixed or max(sizes) > (lot.max_size or lot.quantity):
        given["max_sublot_size"] = max(*sizes, lot.container_size)
    lot = replace(
        lot,
        sublot_sizes=(),
        min_count=1,
        max_count=max(count, lot.max_count),
        min_size=given.get("min_sublot_size", lot.min_size),
        max_size=given.get("max_sublot_size", lot.max_size),
    )
    if not _allows(lot, waiting):
        given["split_rule"] = "free"
        if not _allows(replace(lot, split_rule="free"), waiting):
            given["container_size"] = 1


def _allows(lot: Lot, waiting: Waiting) -> bool:
    limits = load_limits(lot)
    return all(
        is_allowed(lot, Portion(step, sum(sizes), load_limit=limits[step]), sizes) for step, sizes in waiting.items()
    )
