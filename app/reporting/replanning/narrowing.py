"""Parts of a request that are quick to translate. Most of a large one is machines that its plan did not choose."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from pydantic_core import to_json

from app.limits import Limits
from app.planning.published import Published
from app.planning.translation import Translation, translate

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


def of_lots(request: Json, names: Iterable[str], limits: Limits) -> Translation:
    """These lots, those that have a fixture mounted by running, and all that they take from."""
    lots = {lot["id"]: lot for lot in request["lots"]}
    wanted = [*names, *(name for name, lot in lots.items() if any(step.get("running") for step in lot["route"]))]
    kept = {}
    while wanted:
        if (name := wanted.pop()) not in kept:
            kept[name] = lots[name]
            wanted += [link["lot"] for step in lots[name]["route"] for link in step.get("after", ())]
    return translate(to_json(request | {"lots": list(kept.values())}), limits)


def _on(step: Json, chosen: set[str], groups: dict[str, str | None]) -> Json:
    others = [
        each for each in step.get("alternatives", ()) if each["machine"] in chosen or each["machine"] not in groups
    ]
    members = [name for name in chosen - {each["machine"] for each in others} if groups[name] == step["machine"]]
    if not members:
        return step | {"alternatives": others}
    others += [{"machine": name, "setup_time": step.get("setup_time")} for name in members[1:]]
    return step | {"machine": members[0], "alternatives": others}
