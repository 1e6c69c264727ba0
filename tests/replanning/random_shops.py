"""Seeded random requests that mix a factory's rules into the plain model's."""

import json
import random

from app.errors import InvalidRequest
from app.limits import Limits
from app.reading.acceptance import accept
from tests.translate.random_requests import random_request

_PER_HOUR = {"hour": 1, "minute": 60, "second": 3600}


def random_factory(seed):
    """Drawn again until it is accepted: a machine and its operator may never be there together.

    Of each five seeds, one has materials, one people, one an oven, one all three and one none.
    """
    draw = random.Random(seed)
    while True:
        request = _with_rules(random_request(draw.randrange(10**6)), draw)
        for kind, add in enumerate((_add_oven, _add_materials, _add_people)):
            if seed % 5 in (kind, 3):
                add(request, draw, _PER_HOUR[request["time_unit"]])
        try:
            accept(json.dumps(request).encode(), Limits())
        except InvalidRequest:
            continue
        return request


def _with_rules(request, draw):
    hour, share = _PER_HOUR[request["time_unit"]], draw.choice([0.15, 0.3, 0.5])

    def some(**fields):
        return {name: value for name, value in fields.items() if draw.random() < share}

    def needs():
        during = draw.choice(["setup", "run", "both"])
        return [{"resource": draw.choice(["Ann", "crane"]), "during": during, "amount": draw.choice([0.5, 1])}]

    hours = some(calendar="early") if "calendars" in request else {}
    request["resources"] = [{"id": "Ann"} | hours, {"id": "crane", "capacity": 1.5}]
    request["fixtures"] = [{"id": name, "copies": draw.choice([1, 1, 2])} for name in some(red=1, blue=1, green=1)]
    for machine in request["machines"]:
        machine |= some(needs=needs(), run_cost=3, overtime=[{"start": 5 * hour, "end": 30 * hour}], group="like")
    request["machines"].append({"id": "plater", "unlimited": True} | some(run_cost=1))
    for number, lot in enumerate(request["lots"]):
        lot |= some(holding_cost=0.3, back_to_back=True, split_rule="free", in_stock=1)
        if "sublots" not in lot:
            first = draw.randint(1, lot["quantity"])
            sizes = [size for size in (first, lot["quantity"] - first) if size]
            lot |= draw.choice([some(container_size=2, max_sublot_size=4), some(sublot_sizes=sizes)])
        lot |= some(delay_cost=4, late_fee=30, importance=2.5)
        if draw.random() < share:
            lot["route"].insert(draw.randint(0, len(lot["route"])), {"machine": "plater", "fixed_time": 3 * hour})
        if "sublot_sizes" not in lot and lot["quantity"] > 2:
            draw.choice(lot["route"]).update(some(scrapped=1))
            for step in lot["route"][1:2]:
                step |= some(arriving=[{"quantity": 2, "arrival": draw.randint(1, 30) * hour}])
        for step in lot["route"][:-1]:
            step |= some(transfer_time=draw.choice([2, 20]) * hour)
        for place, step in enumerate(lot["route"]):
            step |= some(code=f"{place + 1}0")
            step |= some(needs=needs(), batch_size=3) | (some(may_pause=False) if draw.random() < 0.4 else {})
            step |= some(pin={"machine": step["machine"]}) or some(machine="like") if draw.random() < 0.2 else {}
        if number and draw.random() < share:
            supplier = request["lots"][number - 1]
            link = {"lot": supplier["id"]} | some(lag=hour)
            link |= draw.choice([{}, {"per_unit": min(supplier["quantity"] / lot["quantity"], 1)}])
            draw.choice(lot["route"])["after"] = [link]
    request["lots"][0]["route"][0] |= some(pin={"start": draw.randint(60, 90) * hour})
    return request


def _add_oven(request, draw, hour):
    request["machines"].append(
        {"id": "oven", "load_size": draw.choice([6, 12, 40]), "setup_time": draw.choice([0, hour])}
    )
    if "calendars" in request and draw.random() < 0.3:
        request["machines"][-1]["calendar"] = "early"
    for lot in request["lots"]:
        baking = {"machine": "oven", "fixed_time": draw.randint(1, 6) * hour, "unit_size": draw.choice([0.5, 1, 1])}
        baking["fixture"] = draw.choice(["hot", "hot", "red"])
        if draw.random() < 0.2:
            baking["alternatives"] = [{"machine": request["machines"][0]["id"]}]
        if draw.random() < 0.8:
            lot["route"].insert(draw.randint(1, len(lot["route"])), baking)


def _add_materials(request, draw, hour):
    receipts = [
        {"quantity": draw.randint(1, 12), "arrival": draw.randint(-2, 60) * hour} for _ in range(draw.randint(0, 3))
    ]
    bar = {
        "id": "bar",
        "on_hand": draw.choice([0, 4.5, 12]),
        "receipts": receipts,
        "lead_time": draw.randint(5, 70) * hour,
    }
    request["materials"] = [bar, {"id": "shaft", "on_hand": draw.choice([0, 2]), "lead_time": 40 * hour}]
    maker = draw.randrange(len(request["lots"]))
    request["lots"][maker]["makes"] = "shaft"
    for number, lot in enumerate(request["lots"]):
        for material in ("bar", "shaft")[: 1 + (number > maker)]:
            if draw.random() < 0.7:
                use = {"material": material, "per_unit": draw.choice([0.1, 0.5, 1, 2])}
                draw.choice(lot["route"]).setdefault("uses", []).append(use)


def _add_people(request, draw, hour):
    request["people"] = [
        {"id": "Bo", "skills": ["setting", "tending"]},
        {"id": "Cy", "skills": ["tending"]},
        {"id": "Di", "skills": draw.choice([["setting"], ["tending"], ["setting", "tending"]])},
    ]
    for person in request["people"]:
        start = draw.randint(0, 30)
        person["downtime"] = [{"start": start * hour, "end": (start + draw.randint(1, 20)) * hour}]
        if "calendars" in request and draw.random() < 0.4:
            person["calendar"] = "early"
    tending = {"skill": "tending", "during": draw.choice(["run", "both"])}
    choices = [
        [{"skill": "setting", "during": "setup"}],
        [{"skill": "setting", "during": "setup"}, tending | {"during": "run", "amount": 0.5}],
        [tending],
        [tending | {"amount": 2}],
        [{"skill": "Bo"}],
    ]
    for machine in request["machines"]:
        if draw.random() < 0.7:
            machine["needs"] = machine.get("needs", []) + draw.choice(choices)
