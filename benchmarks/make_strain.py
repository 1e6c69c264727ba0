"""Small requests that ask much of the solver. Each is inside the limits, so its time limit and a cancel must hold."""

from __future__ import annotations

import math
import random

from benchmarks.make_factory import CENTRES, MONDAY, RECIPES, Json, factory, weekly


def operators(orders: int = 600, count: int = 80, seed: int = 1) -> Json:
    """An order book in which every run needs an operator, with twice as many machines as operators."""
    request = factory(orders, seed)
    copies, needs = math.ceil(2 * count / len(request["machines"])), [{"resource": "operator", "during": "run"}]
    request["machines"] = [
        machine | {"id": f"{machine['id']}-{k + 1}", "group": machine["id"].split("-")[0], "needs": needs}
        for machine in request["machines"]
        for k in range(copies)
    ]
    for step in (step for lot in request["lots"] for step in lot["route"]):
        step |= {"machine": step["name"], "unit_time": round(step["unit_time"] * copies, 2), "alternatives": []}
    return request | {
        "name": f"operators-{orders}-{count}-{seed}",
        "resources": [{"id": "operator", "capacity": count}],
    }


def rack(lots: int = 300, units: int = 200, places: int = 100, seed: int = 1) -> Json:
    """After a press, each tray of ten cools for some hours, and takes one of a rack's places meanwhile."""
    rng = random.Random(seed)
    return {
        "name": f"rack-{lots}-{units}-{places}-{seed}",
        "time_unit": "minute",
        "resources": [{"id": "place", "capacity": places}],
        "machines": [
            {"id": "press", "setup_time": 10},
            {"id": "rack", "unlimited": True, "needs": [{"resource": "place"}]},
        ],
        "lots": [
            {
                "id": f"L{k + 1}",
                "quantity": units,
                "max_sublot_size": 10,
                "due": rng.randint(300, 300 + lots * units // 10),
                "route": [
                    {"machine": "press", "unit_time": rng.randint(5, 15) / 100},
                    {"machine": "rack", "fixed_time": rng.choice([240, 360, 480])},
                ],
            }
            for k in range(lots)
        ],
    }


def frozen(lots: int = 1, sublots: int = 1000, seed: int = 1) -> Json:
    """Lots in many sub-lots. Plan it, and then plan `replan` of it."""
    rng, machines = random.Random(seed), [f"M{k + 1}" for k in range(8)]
    return {
        "name": f"frozen-{lots}-{sublots}-{seed}",
        "time_unit": "minute",
        "machines": [{"id": name, "setup_time": 15, "hourly_cost": 60} for name in machines],
        "lots": [
            {
                "id": f"L{k + 1}",
                "quantity": 10 * sublots,
                "sublots": sublots,
                "due": rng.randint(1, lots) * 8 * sublots,
                "route": [{"machine": name, "unit_time": rng.randint(5, 15) / 10} for name in rng.sample(machines, 5)],
            }
            for k in range(lots)
        ],
    }


def replan(request: Json, job_id: str) -> Json:
    """The same request with all of that job's plan frozen, after its first machine has broken for two hours."""
    first, *others = request["machines"]
    machines = [first | {"downtime": [{"start": 0, "end": 120}]}, *others]
    return request | {"machines": machines, "previous": {"job_id": job_id, "freeze": 10**6}}


def feeder(takers: int = 2000, seed: int = 1) -> Json:
    """One lot that all the others take from."""
    rng, benches = random.Random(seed), [f"bench-{k + 1}" for k in range(10)]
    lots: list[Json] = [
        {
            "id": f"L{k + 1}",
            "quantity": rng.choice([10, 20, 30, 60]),
            "due": rng.randint(60, 60 + 4 * takers),
            "route": [
                {
                    "machine": rng.choice(benches),
                    "unit_time": rng.randint(5, 15) / 10,
                    "after": [{"lot": "parts", "per_unit": 1}],
                }
            ],
        }
        for k in range(takers)
    ]
    parts = {
        "id": "parts",
        "quantity": sum(lot["quantity"] for lot in lots),
        "route": [{"machine": "press", "unit_time": 0.1}],
    }
    machines = [{"id": name, "setup_time": 5} for name in ("press", *benches)]
    return {"name": f"feeder-{takers}-{seed}", "time_unit": "minute", "machines": machines, "lots": [parts, *lots]}


def staffed(orders: int = 2000, people: int = 200, halls: int = 10, seed: int = 1) -> Json:
    """Halls of 20 machines, each with its own orders. The people work in two shifts, and in any hall.

    No two people are alike: each has three of ten skills, and is away for some hours of their own.
    """
    rng, days = random.Random(seed), max(orders // halls // 10, 1)
    machines = [
        {"id": f"{centre}-{hall}-{k}", "group": f"{centre}-{hall}", "setup_time": 20, "needs": [{"skill": centre}]}
        for hall in range(halls)
        for centre in CENTRES
        for k in (1, 2)
    ]
    staff = []
    for k in range(people):
        skills, away = [CENTRES[(k // 2 + step) % 10] for step in (0, 1, rng.randint(2, 9))], rng.randrange(1440 * days)
        person = {"id": f"P{k + 1}", "skills": skills, "calendar": ("early", "late")[k % 2]}
        staff.append(person | {"downtime": [{"start": away, "end": away + 240}]})
    lots = [
        {
            "id": f"L{k + 1}",
            "quantity": rng.choice([10, 20, 50, 100]),
            "max_sublots": 4,
            "due": rng.randint(1, days + 2) * 1440,
            "route": [
                {"machine": f"{centre}-{k % halls}", "unit_time": rng.randint(10, 50) / 10}
                for centre in sorted(rng.sample(CENTRES, 5), key=CENTRES.index)
            ],
        }
        for k in range(orders)
    ]
    return {
        "name": f"staffed-{orders}-{people}-{halls}-{seed}",
        "time_unit": "minute",
        "start_at": f"{MONDAY}T06:00",
        "time_zone": "Europe/Berlin",
        "calendars": [weekly("early", "06:00", "14:00"), weekly("late", "14:00", "22:00")],
        "people": staff,
        "machines": machines,
        "lots": lots,
    }


def takers(count: int = 2000, receipts: int = 200, makers: int = 0, seed: int = 1) -> Json:
    """All orders use one material. It comes from receipts or from lots, more slowly than they could use it."""
    request = feeder(count, seed)
    parts, *lots = request["lots"]
    for lot in lots:
        del lot["route"][0]["after"]
        lot["route"][0]["uses"] = [{"material": "part", "per_unit": 1}]
    share, minutes = math.ceil(parts["quantity"] / (receipts + makers)), 0.15
    deliveries = [{"quantity": share, "arrival": k * share * minutes} for k in range(receipts)]
    route = [{"machine": "press", "unit_time": minutes}]
    lots += [{"id": f"parts-{k + 1}", "quantity": share, "makes": "part", "route": route} for k in range(makers)]
    name = f"takers-{count}-{receipts}-{makers}-{seed}"
    return request | {"name": name, "lots": lots, "materials": [{"id": "part", "receipts": deliveries}]}


def furnace(orders: int = 2000, seed: int = 1) -> Json:
    """Every order is turned, passes one furnace, whose loads hold about ten of them, and is ground."""
    rng = random.Random(seed)
    lots = [
        {
            "id": f"L{k + 1}",
            "quantity": rng.choice([10, 20, 30, 60]),
            "due": rng.randint(600, 600 + 40 * orders),
            "route": [
                {"machine": "lathe", "unit_time": rng.randint(5, 15) / 10},
                {"machine": "furnace", "fixture": recipe, "fixed_time": RECIPES[recipe]},
                {"machine": "grinder", "unit_time": rng.randint(5, 15) / 10},
            ],
        }
        for k, recipe in enumerate(rng.choices(list(RECIPES), k=orders))
    ]
    machines = [
        {"id": "lathe"},
        {"id": "furnace", "load_size": 300, "setup_time": 45, "run_cost": 15},
        {"id": "grinder"},
    ]
    return {"name": f"furnace-{orders}-{seed}", "time_unit": "minute", "machines": machines, "lots": lots}
