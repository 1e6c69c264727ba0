"""Requests to measure with: from the benchmark files, or drawn at random."""

from __future__ import annotations

import csv
import json
import math
import random
from fractions import Fraction
from pathlib import Path
from typing import Any

from benchmarks import runner
from benchmarks.make_factory import weekly
from solver import Problem

Json = dict[str, Any]

OWN_DATA = Path(__file__).parent / "data"


def problem_of(request: Json) -> Problem:
    problem: Problem = runner.problem_of(request)
    return problem


def references(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def streaming_shop(name: str) -> Json:
    return dict(json.loads((OWN_DATA / "streaming" / f"{name}.json").read_text()))


def random_streaming_shop(lots: int, machines: int, seed: int = 1, tight: bool = True) -> Json:
    """Of the same kind as the shops in data/streaming, at any size."""
    draw, dues = random.Random(seed), (0.4, 1.1) if tight else (0.8, 1.6)
    names = [f"M{number}" for number in range(1, machines + 1)]
    load = dict.fromkeys(names, 0)
    orders: list[Json] = []
    for number in range(1, lots + 1):
        quantity = draw.randint(1, 30)
        times = {machine: draw.randint(1, 10) for machine in draw.sample(names, machines)}
        load = {machine: hours + quantity * times[machine] for machine, hours in load.items()}
        costs = {"earliness_cost": draw.randint(1, 10), "tardiness_cost": draw.randint(1, 10)}
        route = [{"machine": machine, "unit_time": time} for machine, time in times.items()]
        orders.append(
            {"id": f"L{number}", "quantity": quantity, "fixture": f"F{draw.randint(1, 20)}", "route": route} | costs
        )
    return {
        "machines": [{"id": name, "hourly_cost": draw.randint(1, 20), "setup_time": 5} for name in names],
        "lots": [order | {"due": round(max(load.values()) * draw.uniform(*dues))} for order in orders],
    }


def on_two_shifts(request: Json) -> Json:
    """Every machine works 80 hours a week, and the due dates are stretched to match."""
    days = ["mon", "tue", "wed", "thu", "fri"]
    shifts = [{"days": days, "start": "06:00", "end": "14:00"}, {"days": days, "start": "14:00", "end": "22:00"}]
    return request | {
        "start_at": "2027-01-04T06:00:00",
        "time_zone": "Europe/Berlin",
        "calendars": [{"id": "two shifts", "shifts": shifts}],
        "machines": [machine | {"calendar": "two shifts"} for machine in request["machines"]],
        "lots": [lot | {"due": round(lot["due"] * 168 / 80)} for lot in request["lots"]],
    }


def job_shop(path: Path) -> Json:
    """The OR-Library format: a line a job, of pairs of a machine and a time. A pair of -1 may end it."""
    return _makespan_request(
        [[[pair] for pair in zip(job[::2], job[1::2], strict=True) if pair[0] >= 0] for job in _jobs(path)]
    )


def flexible_shop(path: Path) -> Json:
    """Brandimarte's format: a job is its count of steps, then for each a count of pairs and those pairs."""
    jobs = []
    for line in _jobs(path):
        numbers = iter(line)
        jobs.append([[(next(numbers), next(numbers)) for _ in range(next(numbers))] for _ in range(next(numbers))])
    return _makespan_request(jobs)


def with_due_dates(request: Json, factor: str) -> Json:
    """Singer and Pinedo's rule: due at `factor` times a job's work; the first fifth weigh 4, the last 1, the rest 2."""
    lots = []
    for index, lot in enumerate(request["lots"]):
        due = math.floor(Fraction(factor) * sum(step["unit_time"] for step in lot["route"]))
        lots.append(lot | {"due": due, "tardiness_cost": (4, 2, 2, 2, 1)[5 * index // len(request["lots"])]})
    return {"machines": request["machines"], "lots": lots}


def with_late_downtime(request: Json) -> Json:
    """Its first machine is down for an hour, once there has been time for all its work in a row."""
    start = sum(lot["quantity"] * step["unit_time"] for lot in request["lots"] for step in lot["route"])
    first, *others = request["machines"]
    return request | {"machines": [first | {"downtime": [{"start": start, "end": start + 1}]}, *others]}


def with_lots(request: Json, **fields: int) -> Json:
    return request | {"lots": [lot | fields for lot in request["lots"]]}


def with_operators(request: Json, count: int) -> Json:
    """Every run needs one of so many people."""
    machines = [machine | {"needs": [{"resource": "operator"}]} for machine in request["machines"]]
    return request | {"machines": machines, "resources": [{"id": "operator", "capacity": count}]}


def with_ample_stock(request: Json) -> Json:
    """Each lot's first and last step use one of ten materials. There is twice as much of each as all lots could use."""
    lots = []
    for number, lot in enumerate(request["lots"]):
        route = list(lot["route"])
        for place in (0, -1):
            route[place] = route[place] | {"uses": [{"material": f"item-{(number + place) % 10}", "per_unit": 1}]}
        lots.append(lot | {"route": route})
    stock = 2 * sum(lot["quantity"] for lot in lots)
    return request | {"lots": lots, "materials": [{"id": f"item-{k}", "on_hand": stock} for k in range(10)]}


def with_ample_people(request: Json) -> Json:
    """All work of an order book needs an operator. Each of its two shifts has one more of them than it has machines."""
    shifts = [weekly("early", "06:00", "14:00"), weekly("late", "14:00", "22:00")]
    people = [
        {"id": f"{shift['id']}-{number}", "skills": ["operating"], "calendar": shift["id"]}
        for shift in shifts
        for number in range(len(request["machines"]) + 1)
    ]
    machines = [machine | {"needs": [{"skill": "operating"}]} for machine in request["machines"]]
    return request | {"calendars": request["calendars"] + shifts, "people": people, "machines": machines}


def common_due_date(path: Path, number: int, factor: str) -> Json:
    """Biskup and Feldmann's format: a count of instances; for each a count of jobs, and their times and two costs."""
    numbers, jobs = iter(map(int, path.read_text().split()[1:])), []
    for _ in range(number):
        jobs = [(next(numbers), next(numbers), next(numbers)) for _ in range(next(numbers))]
    due = math.floor(Fraction(factor) * sum(time for time, _, _ in jobs))
    return _one_machine_request([(time, due, early, late) for time, early, late in jobs])


def weighted_tardiness(path: Path, number: int, size: int = 100) -> Json:
    """The OR-Library format: for each instance all times, then all weights, then all due dates."""
    numbers = [int(word) for word in path.read_text().split()][3 * size * (number - 1) :]
    times, weights, dues = (numbers[part * size :][:size] for part in range(3))
    return _one_machine_request([(time, due, 0, late) for time, late, due in zip(times, weights, dues, strict=True)])


def _one_machine_request(jobs: list[tuple[int, int, int, int]]) -> Json:
    lots = [
        {"id": f"L{number}", "quantity": 1, "due": due, "earliness_cost": early, "tardiness_cost": late}
        | {"route": [{"machine": "M", "unit_time": time}]}
        for number, (time, due, early, late) in enumerate(jobs, 1)
    ]
    return {"machines": [{"id": "M"}], "lots": lots}


def _jobs(path: Path) -> list[list[int]]:
    """The lines after the comments and the header."""
    lines = [line for line in path.read_text().splitlines() if line.strip() and not line.startswith("#")]
    return [[int(word) for word in line.split()] for line in lines[1:]]


def _makespan_request(jobs: list[list[list[tuple[int, int]]]]) -> Json:
    def step(options: list[tuple[int, int]]) -> Json:
        own, *others = [{"machine": f"M{machine}", "unit_time": time} for machine, time in options]
        return {**own, "alternatives": others}

    machines = sorted({machine for job in jobs for options in job for machine, _ in options})
    return {
        "machines": [{"id": f"M{machine}"} for machine in machines],
        "lots": [{"id": f"L{n}", "quantity": 1, "route": list(map(step, job))} for n, job in enumerate(jobs, 1)],
        "weights": {"penalty": 0, "setup": 0, "makespan": 1},
    }
