"""Lets some machines of a random request work in loads, with few recipes, and with loads that are running."""

import math

from tests.random_plants.draw import steps_of
from tests.translate.random_requests import FIXTURES


def add_loads(draw, request):
    rng = draw.rng
    ovens = {each["id"]: each for each in rng.sample(request["machines"], rng.randint(1, min(len(draw.machines), 2)))}
    recipes = FIXTURES[: rng.choice([1, 2, 2, 3])]
    for oven in ovens.values():
        oven.pop("unlimited", None)
        oven["load_size"] = rng.choice([1, 3, 4, 6, 7.5, 10, 12, 20, 30, 1000])
    for lot, step in steps_of(request):
        if ovens.keys() & set(draw.machines_of(step)):
            _bake(draw, step, ovens, recipes)
            _make_room(draw, request.get("lot_defaults", {}) | lot, step, ovens)
    for lot, step in steps_of(request):
        for running in step.get("running", []):
            if running["machine"] in ovens and draw.chance(0.7):
                request["lots"].append(_companion(draw, lot, step, running, ovens[running["machine"]]))


def _bake(draw, step, ovens, recipes):
    """Makes it a step that may run in loads. Its other machines keep what only they may have."""
    rng = draw.rng
    if "running" not in step and draw.chance(0.85):
        step["fixture"] = rng.choice(recipes)
    if step.get("unit_time", 1) and draw.chance(0.6):
        step.pop("unit_time", None)
        step["fixed_time"] = draw.time(1, 5)
    for option, machines in draw.options(step):
        in_loads = bool(ovens.keys() & set(machines))
        if in_loads or option is step:
            option.pop("batch_size", None)
            option.pop("needs", None)
        if in_loads and draw.chance(0.4):
            option["unit_size"] = rng.choice([0.1, 0.5, 1, 1.5, 2, 3, 1 / 3])


def _make_room(draw, lot, step, ovens):
    """Enlarges the loads, most of the time, to just hold a unit and the sub-lots that cannot be split again."""
    fixed = [1, lot.get("container_size", 1), *lot.get("sublot_sizes", [])]
    fixed += [math.ceil(lot["quantity"] / lot["sublots"])] if "sublots" in lot else []
    for earlier in lot["route"]:
        fixed += [each["quantity"] for field in ("running", "arriving") for each in earlier.get(field, [])]
        if earlier is step:
            break
    for option, machines in draw.options(step):
        for oven in (ovens[name] for name in machines if name in ovens and draw.chance(0.85)):
            oven["load_size"] = max(oven["load_size"], max(fixed) * _unit_size(option, step))


def _unit_size(option, step):
    return option.get("unit_size", step.get("unit_size", 1))


def _companion(draw, lot, step, running, oven):
    """Another lot, of which a part is in the same running load."""
    rng = draw.rng
    if not (recipe := step.get("fixture", lot.get("fixture"))):
        recipe = step["fixture"] = "green"
    inside = {"quantity": rng.randint(1, 3)} | ({"remaining_time": draw.time(0, 5)} if draw.chance(0.7) else {})
    taken = running["quantity"] * max(_unit_size(option, step) for option, _ in draw.options(step))
    oven["load_size"] = max(oven["load_size"], taken + inside["quantity"])
    route = [{"machine": oven["id"], "fixture": recipe, "fixed_time": draw.time(1, 4), "running": [inside]}]
    route += [{"machine": rng.choice(draw.machines), "unit_time": draw.time(0.2, 2)}] if draw.chance(0.5) else []
    name, quantity = f"{lot['id']}+{lot['route'].index(step)}", inside["quantity"] + rng.choice([0, 2, 5])
    return {"id": name, "quantity": quantity, "route": route} | draw.instant("due", 0, 100)
