"""Writes a request in the fields of release 0.2, for a client that throws on any that it does not know."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from graphlib import TopologicalSorter
from typing import Any

from app.errors import Fault
from app.planning.problem import bare_route
from app.reading.faults import some_of
from app.reading.old_shop import loads_as_batches, pool_people
from app.schemas.fields import MOST_RATE
from app.schemas.lots import Lot as GivenLot
from solver import Lot
from solver.model.splits import passed

Json = dict[str, Any]

NEWEST = "0.3"
LOST = "needs_newer_api"
"""The code of the warning that a fact was lost for want of `api_version`."""

_LATE_COSTS = ("delay_cost", "late_fee", "importance")
_STEP_FIELDS = ("scrapped", "arriving", "code", "uses")
_INSTEAD = {
    "delay_cost": "It is spread over the units as tardiness_cost, so a late order may be delivered in parts.",
    "late_fee": "The fee is left out, and lateness is paid by the piece.",
    "importance": "It is multiplied into tardiness_cost.",
    "scrapped": "The scrapped units are taken off the quantity, and off the parts that they have used up.",
    "arriving": "Those units count as if they had arrived, so the plan may start on them too early.",
    "code": "The step numbers are left out, so the plan does not give them, and previous matches steps by position.",
    "materials": "Stock and receipts are left out.",
    "uses": "What the steps use is left out, so the plan may start them before their material is there.",
    "makes": "It is left out, so other lots do not wait for what these make.",
    "people": "Each skill that is needed becomes a resource, as large as the number of people who have it. So the plan "
    "may count a person twice or miss their absences and shifts, and paused work keeps its people.",
    "load_size": "It becomes the steps' batch_size, so orders share no load. Of the sub-lots that are running in one "
    "load, all but the first are planned again.",
}


def has_newer_fields(request: Json) -> bool:
    """It also reads a request that has not been checked."""
    lots, machines = _objects(request.get("lots")), _objects(request.get("machines"))
    steps = [step for lot in lots for step in _objects(lot.get("route"))]
    choices = [*steps, *(other for step in steps for other in _objects(step.get("alternatives")))]
    needs = (need for owner in (*machines, *choices) for need in _objects(owner.get("needs")))
    newer: list[tuple[Iterable[Json], tuple[str, ...]]] = [
        ([request], ("people", "materials")),
        (machines, ("load_size",)),
        ([*_objects([request.get("lot_defaults")]), *lots], (*_LATE_COSTS, "makes")),
        (choices, (*_STEP_FIELDS, "unit_size")),
        (needs, ("skill",)),
    ]
    return any(each.keys() & fields for owners, fields in newer for each in owners)


def _objects(value: object) -> list[Json]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def remove_newer_fields(request: Json) -> list[Fault]:
    """Rewrites an accepted request as nearly as the older fields allow. Returns a warning for each lost field."""
    lots, defaults = request["lots"], request.get("lot_defaults", {})
    places = defaultdict(list)
    for field, lot, pointer in _facts(request):
        places[field].append((lot, pointer))
    _settle_progress(lots, defaults)
    for lot in lots:
        _pay_by_the_piece(lot, defaults)
    for owner in (request, defaults, *lots, *(step for lot in lots for step in lot["route"])):
        for field in owner.keys() & {*_LATE_COSTS, *_STEP_FIELDS, "materials", "makes"}:
            del owner[field]
    pool_people(request)
    loads_as_batches(request)
    return [_warning(field, places[field]) for field in _INSTEAD if field in places]


def _facts(request: Json) -> Iterator[tuple[str, str, str]]:
    """Each newer field that says more than its default does, with the id of what has it and a pointer.

    The pointer leads to something that the rewritten request still has.
    """
    for field in ("materials", "people"):
        for each in request.get(field) or ():
            yield field, each["id"], ""
    for index, machine in enumerate(request["machines"]):
        if machine.get("load_size"):
            yield "load_size", machine["id"], f"/machines/{index}"
    defaults = request.get("lot_defaults", {})
    for index, lot in enumerate(request["lots"]):
        for field, default in zip(_LATE_COSTS, (0, 0, 1), strict=True):
            if _inherited(field, lot, defaults) not in (None, default):
                yield field, lot["id"], f"/lots/{index}"
        if lot.get("makes"):
            yield "makes", lot["id"], f"/lots/{index}"
        for place, step in enumerate(lot["route"]):
            for field in _STEP_FIELDS:
                if step.get(field) and (field, step[field]) != ("code", str(place + 1)):
                    yield field, lot["id"], f"/lots/{index}/route/{place}"


def _warning(field: str, places: list[tuple[str, str]]) -> Fault:
    ids = list(dict.fromkeys(name for name, _ in places))
    kind = ("machine" if field == "load_size" else "lot") + "s" * (len(ids) > 1)
    whose = f"({some_of(ids)})" if field in ("materials", "people") else f"for {kind} {some_of(ids)}"
    detail = (
        f"The files give {field} {whose}, but a request has that field only with api_version={NEWEST}. "
        f"{_INSTEAD[field]}"
    )
    return Fault(code=LOST, pointer=places[0][1], detail=detail)


def _inherited(field: str, lot: Json, defaults: Json) -> float | None:
    value: float | None = defaults.get(field) if lot.get(field) is None else lot[field]
    return value


def _pay_by_the_piece(lot: Json, defaults: Json) -> None:
    """If the lot is not split, it pays for each hour what it did. A lot with a fee alone gets the usual cost."""
    delay_cost, late_fee, importance = (_inherited(field, lot, defaults) for field in _LATE_COSTS)
    if (delay_cost, late_fee) == (None, None) and importance in (None, 1):
        return
    cost = _inherited("tardiness_cost", lot, defaults)
    if cost is None:
        cost = 1.0 if (delay_cost, late_fee) == (None, None) else 0.0
    cost += (delay_cost or 0) / max(lot["quantity"] - lot["route"][-1].get("done", 0), 1)
    if late_fee and not cost:
        cost = 1.0
    lot["tardiness_cost"] = min(cost * (importance or 1), MOST_RATE)


def _settle_progress(lots: list[Json], defaults: Json) -> None:
    """Counts arriving units as waiting, and takes scrapped ones out of the request as if they had never been ordered.

    The parts that they took must go too, or the plan would find those on the shelf. So takers come before their parts.
    """
    by_id = {lot["id"]: lot for lot in lots}
    sources = {lot["id"]: [link["lot"] for step in lot["route"] for link in step.get("after", ())] for lot in lots}
    used_up: dict[str, float] = defaultdict(float)
    for name in reversed(list(TopologicalSorter(sources).static_order())):
        lot = by_id[name]
        if used_up[name] or any(step.get("scrapped") or step.get("arriving") for step in lot["route"]):
            _remove_units(lot, defaults, used_up)


def _remove_units(lot: Json, defaults: Json, used_up: dict[str, float]) -> None:
    done = passed(Lot(lot["quantity"], bare_route(GivenLot.model_validate(lot))))
    parts = math.floor(used_up[lot["id"]] + 1e-6)
    if from_stock := min(parts, lot.get("in_stock", 0)):
        lot["in_stock"] -= from_stock
    gone = min(parts - from_stock, done[-1])
    for step, count in zip(reversed(lot["route"]), reversed(done), strict=True):
        if count > gone or "done" in step:
            step["done"] = count - gone
        gone += step.get("scrapped") or 0
        for link in step.get("after", ()):
            used_up[link["lot"]] += gone * (link.get("per_unit") or 0)
    lot["quantity"] -= gone
    if lot.get("sublots"):
        containers = -(-lot["quantity"] // int(_inherited("container_size", lot, defaults) or 1))
        lot["sublots"] = max(min(lot["sublots"], containers), 1)
