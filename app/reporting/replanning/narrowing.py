"""Parts of a request that are quick to translate. Most of a large one is machines that its plan did not choose."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from operator import attrgetter
from typing import Any

from pydantic_core import to_json

from app.limits import Limits
from app.planning.published import Published
from app.planning.translation import Translation, translate
from solver import Receipt
from solver.model.materials import shortages

Json = dict[str, Any]


def as_chosen(request: Json, plan: Published, limits: Limits) -> Translation:
    """A step has the machines that the plan gave it, and may lack its others."""
    groups = {machine["id"]: machine.get("group") for machine in request["machines"]}
    chosen = defaultdict(set)
    for run in plan.runs:
        chosen[run.lot, run.step].add(run.machine)
    lots = [
        lot | {"route": [_on(step, chosen[lot["id"], index], groups) for index, step in enumerate(lot["route"])]}
        for lot in request["lots"]
    ]
    return translate(to_json(request | {"lots": lots}), limits)


def of_lots(request: Json, names: Iterable[str], whole: Translation) -> Translation:
    """These lots, those that have a fixture mounted by running, and all that make their parts and materials.

    What the `whole` request is short of still arrives, although these lots alone might not be short of it.
    """
    lots, makers = {lot["id"]: lot for lot in request["lots"]}, defaultdict(list)
    for name, lot in lots.items():
        makers[lot.get("makes")].append(name)
    wanted = [*names, *(name for name, lot in lots.items() if any(step.get("running") for step in lot["route"]))]
    kept = {}
    while wanted:
        if (name := wanted.pop()) not in kept:
            kept[name] = lots[name]
            for step in lots[name]["route"]:
                wanted += [link["lot"] for link in step.get("after", ())]
                wanted += [maker for use in step.get("uses") or () for maker in makers.pop(use["material"], ())]
    part = translate(to_json(request | {"lots": list(kept.values())}), whole.limits)
    materials = list(part.problem.materials)
    for number, quantity in shortages(whole.problem).items():
        receipts = (*materials[number].receipts, Receipt(quantity, materials[number].lead_time))
        materials[number] = replace(materials[number], receipts=tuple(sorted(receipts, key=attrgetter("arrival"))))
    return replace(part, problem=replace(part.problem, materials=tuple(materials)))


def _on(step: Json, chosen: set[str], groups: dict[str, str | None]) -> Json:
    others = [
        each for each in step.get("alternatives", ()) if each["machine"] in chosen or each["machine"] not in groups
    ]
    members = [name for name in chosen - {each["machine"] for each in others} if groups[name] == step["machine"]]
    if not members:
        return step | {"alternatives": others}
    others += [{"machine": name, "setup_time": step.get("setup_time")} for name in members[1:]]
    return step | {"machine": members[0], "alternatives": others}
