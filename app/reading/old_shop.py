"""States people and loads in the fields of release 0.2, as nearly as those allow."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

Json = dict[str, Any]


def choices(request: Json) -> Iterator[tuple[Json, Json, Json]]:
    """Each step and each alternative, with its step and its lot."""
    for lot in request["lots"]:
        for step in lot["route"]:
            for choice in (step, *step.get("alternatives", ())):
                yield choice, step, lot


def pool_people(request: Json) -> None:
    """Each skill that is needed becomes a resource, as large as the number of people who have it."""
    holders = defaultdict(list)
    for person in request.pop("people", None) or ():
        for skill in {person["id"], *person.get("skills", ())}:
            holders[skill].append(person)
    taken, pools = {resource["id"] for resource in request.get("resources", ())}, dict[str, Json]()
    for owner in (*request["machines"], *(choice for choice, _, _ in choices(request))):
        for need in owner.get("needs") or ():
            if skill := need.pop("skill", None):
                pool = pools[skill] = pools.get(skill) or _pool(skill, holders[skill], taken)
                pool["capacity"] = max(pool["capacity"], need.get("amount", 1))
                need["resource"] = pool["id"]
    if pools:
        request["resources"] = [*request.get("resources", ()), *pools.values()]


def _pool(skill: str, people: list[Json], taken: set[str]) -> Json:
    """It has the people's calendar only if that covers all their hours."""
    name, number = skill, 1
    while name in taken:
        number += 1
        name = f"{skill[:190]} {number}"
    taken.add(name)
    pool = {"id": name, "capacity": len(people)}
    calendar, *others = {None if person.get("overtime") else person.get("calendar") for person in people}
    return pool | {"calendar": calendar} if calendar and not others else pool


def loads_as_batches(request: Json) -> None:
    """Each sub-lot takes its own loads. A group's batch is that of its smallest machine that holds a unit."""
    sizes, ids = defaultdict(set), set()
    for machine in request["machines"]:
        if size := machine.pop("load_size", None):
            ids.add(machine["id"])
            for name in filter(None, (machine["id"], machine.get("group"))):
                sizes[name].add(size)
    for choice, step, lot in choices(request):
        unit_size = choice.get("unit_size") or step.get("unit_size") or 1
        if rooms := sizes.get(choice["machine"]):
            held = (math.floor(min(room / unit_size, 1e15) + 1e-9) for room in rooms)
            choice["batch_size"] = min(filter(None, held), default=1)
        elif step["machine"] in sizes:
            choice.setdefault("batch_size", max(lot["quantity"], 1))  # Otherwise it would inherit the step's.
    for choice, _, _ in choices(request):
        choice.pop("unit_size", None)
    _keep_one_running(request, ids)


def _keep_one_running(request: Json, machines: set[str]) -> None:
    """The other sub-lots of a running load wait at their step again."""
    busy = set()
    for lot in request["lots"]:
        for place, step in enumerate(lot["route"]):
            kept = []
            for running in step.get("running", ()):
                if (machine := running.get("machine") or step["machine"]) not in busy:
                    kept.append(running)
                if machine in machines:
                    busy.add(machine)
            if len(kept) < len(step.get("running", ())):
                if place:
                    before = lot["route"][place - 1]
                    before["done"] = max(before.get("done", 0), _reached(lot["route"][place:]))
                step["running"] = kept


def _reached(steps: list[Json]) -> int:
    """The units that have begun the first of these steps. None of them has scrapped or arriving units."""
    count = 0
    for step in reversed(steps):
        count = max(count, step.get("done", 0)) + sum(each["quantity"] for each in step.get("running", ()))
    return count
