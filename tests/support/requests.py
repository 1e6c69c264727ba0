"""Requests made from a seed."""

import random


def shop(lots=3, machines=3, seed=0, solver=None, **fields):
    """A job shop in the paper's ranges. Its search ends on evaluations, unless `solver` says otherwise."""
    draw = random.Random(seed)
    names = [f"M{number}" for number in range(1, machines + 1)]
    # About the time that the busiest machine needs, so that some lots are early and some late.
    horizon = 90 * max(lots, machines)

    def lot(number):
        return {
            "id": f"L{number}",
            "quantity": draw.randint(2, 30),
            "fixture": f"F{draw.randint(1, 20)}",
            "due": round(horizon * draw.uniform(0.4, 1.1)),
            "earliness_cost": draw.randint(1, 10),
            "tardiness_cost": draw.randint(1, 10),
            "route": [{"machine": name, "unit_time": draw.randint(1, 10)} for name in draw.sample(names, machines)],
        }

    return {
        "machines": [{"id": name, "hourly_cost": draw.randint(1, 20), "setup_time": 5} for name in names],
        "lots": [lot(number) for number in range(1, lots + 1)],
        "solver": {"max_evaluations": 500, "threads": 1} if solver is None else solver,
    } | fields


def endless(**fields):
    """Searches until it is stopped: it is too large to be proved optimal."""
    return shop(12, 6, solver={"time_limit_seconds": 900, "threads": 1}, **fields)


CLOCKED = {
    "start_at": "2027-03-01T08:00",
    "time_zone": "Europe/Berlin",
    "time_unit": "minute",
    "machines": [{"id": "Fräse", "hourly_cost": 60, "setup_time": 30, "downtime": [{"start": 40, "end": 50}]}],
    "lots": [{"id": "a\tb\\N", "quantity": 2, "sublots": 1, "route": [{"machine": "Fräse", "unit_time": 15}]}],
}
"""The setup ends at minute 30, and the run of 30 minutes pauses for 10: it ends at minute 70. The setup costs 30."""
