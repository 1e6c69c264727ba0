"""Adds materials to a random request: bought or made, with just enough of them, too little, or plenty."""

from graphlib import TopologicalSorter

from tests.random_plants.draw import steps_of


def add_materials(draw, request):
    rng, lots = draw.rng, _sources_first(draw.rng, request)
    counted = {link["lot"] for _, step in steps_of(request) for link in step.get("after", []) if "per_unit" in link}
    request["materials"] = []
    for name in (f"item{number}" for number in range(rng.randint(1, 3))):
        # Makers come before takers in the order of the `after` links, so there is no circle.
        cut = rng.randrange(len(lots)) if draw.chance(0.6) else 0
        makers = [lot for lot in lots[:cut] if "makes" not in lot and lot["id"] not in counted and draw.chance(0.7)]
        for maker in makers:
            maker["makes"] = name
        demand = 0
        for lot in (lot for lot in lots[cut:] if draw.chance(0.75)):
            for step in rng.sample(lot["route"], min(rng.choice([1, 1, 1, 2]), len(lot["route"]))):
                per_unit = rng.choice([0.1, 0.25, 1 / 3, 0.5, 1, 1, 1, 2])
                step.setdefault("uses", []).append({"material": name, "per_unit": per_unit})
                demand += per_unit * lot["quantity"]
        to_buy = max(demand - sum(maker["quantity"] for maker in makers), 0)
        request["materials"].append(_material(draw, name, to_buy * rng.choice([0, 0.5, 0.9, 1, 1, 1, 1.2, 10])))


def _sources_first(rng, request):
    lots = {lot["id"]: lot for lot in rng.sample(request["lots"], len(request["lots"]))}
    sources = {
        name: [link["lot"] for step in lot["route"] for link in step.get("after", [])] for name, lot in lots.items()
    }
    return [lots[name] for name in TopologicalSorter(sources).static_order()]


def _material(draw, name, bought):
    rng = draw.rng
    shares = rng.choice([[1], [0, 1], [0.5, 0.5], [0.25, 0.25, 0.5], [0, 1 / 3, 1 / 3, 1 / 3], [0.3, 0, 0.7]])
    on_hand, *receipts = (bought * share for share in shares)
    material = {"id": name} | ({"on_hand": on_hand + rng.choice([0, 0, 0, 1.5])} if on_hand or draw.chance(0.3) else {})
    if receipts:
        material["receipts"] = [{"quantity": quantity} | draw.instant("arrival", -10, 120) for quantity in receipts]
    return material | ({"lead_time": rng.choice([0, draw.time(1, 12), draw.time(10, 90)])} if draw.chance(0.7) else {})
