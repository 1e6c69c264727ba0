"""The request for a second plan: a random instant of the first plan, some news, and often a freeze."""

import copy
import random

from solver import HOUR
from tests.random_plants.draw import steps_of

_PER_HOUR = {"hour": 1, "minute": 60, "second": 3600}


def an_instant(job, seed):
    """In milliseconds. Half of them are just where something begins or ends."""
    rng, hour = random.Random(f"instant {seed}"), _PER_HOUR[job.schedule["time_unit"]]
    spans = [each for run in job.schedule["operations"] for each in (run, *run.get("staff", []))]
    edges = [0, *(span[edge] for span in spans for edge in ("setup_start", "start", "end") if edge in span)]
    first, last = sorted(rng.choices(edges, k=2))
    return round(rng.choice([first, rng.uniform(first, last)]) / hour * HOUR)


def next_morning(job, seed):
    rng, hour = random.Random(f"morning {seed}"), _PER_HOUR[job.schedule["time_unit"]]
    request = job.request_at(an_instant(job, seed))
    terms = {
        "freeze": rng.choice([hour, 8 * hour, 3.5 * hour, 1000 * hour]),
        "change_cost": rng.choice([0, 1, 1000]),
        "tolerance": rng.choice([0, hour]),
    }
    request["previous"] |= {name: value for name, value in terms.items() if rng.random() < 0.65}
    for news in (_closing, _late_delivery, _smaller_load, _rush_order):
        if rng.random() < 0.35:
            news(rng, request, hour)
    return request


def _closing(rng, request, hour):
    """A machine breaks, or somebody is away."""
    owner, start = rng.choice(request["machines"] + 2 * request.get("people", [])), rng.choice([0, 0, 1, 3]) * hour
    owner.setdefault("downtime", []).append({"start": start, "end": start + rng.choice([1, 4, 30]) * hour})


def _late_delivery(rng, request, hour):
    """What was to be on the shelf comes later, or never."""
    for material in request.get("materials", []):
        receipt = {"quantity": material.pop("on_hand", 0), "arrival": rng.choice([1, 5, 40]) * hour}
        material["receipts"] = material.get("receipts", []) + [receipt] * (rng.random() < 0.7)


def _smaller_load(rng, request, hour):
    for machine in request["machines"]:
        if "load_size" in machine:
            machine["load_size"] *= rng.choice([0.5, 0.8])


def _rush_order(rng, request, hour):
    """It wants the machines, the people and the materials of some step of another lot."""
    lot, step = rng.choice(steps_of(request))
    left_out = {"done", "running", "scrapped", "arriving", "pin", "after", "transfer_time"}
    route = [{field: copy.deepcopy(value) for field, value in step.items() if field not in left_out}]
    rush = {"id": "rush", "quantity": rng.randint(1, 3), "route": route, "due": hour, "tardiness_cost": 1000}
    request["lots"].append(rush | ({"fixture": lot["fixture"]} if "fixture" in lot else {}))
