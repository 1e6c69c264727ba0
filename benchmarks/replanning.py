"""How much of a plan moves after an event, what that costs, and how quickly the planner's questions are answered."""

from __future__ import annotations

import argparse
import copy
import json
import random
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import mean

from pydantic_core import to_json

import solver
from app.limits import Limits
from app.planning.source import Source
from app.reading.acceptance import accept
from benchmarks import make_strain
from benchmarks.desk import Job, Json, plan
from benchmarks.make_factory import factory, full_factory, plant_factory
from benchmarks.markdown import table

Event = Callable[[Json, Job, random.Random], None]

_WEEK = Path(__file__).parents[1] / "examples" / "machine-shop-week.json"
_HOUR = {"hour": 1, "minute": 60, "second": 3600}
_STRAINS: dict[str, tuple[Callable[[int], Json], int]] = {
    "operators": (make_strain.operators, 600),
    "rack": (make_strain.rack, 300),
    "frozen": (lambda sublots: make_strain.frozen(1, sublots), 1000),
    "feeder": (make_strain.feeder, 2000),
}
_TASKS = ("Accepting", "Translating with `previous`", "`/request?at=`", "`/changes`", "`/delays`")


def nothing(request: Json, old: Job, draw: random.Random) -> None:
    """The same request again."""


def extra_piece(request: Json, old: Job, draw: random.Random) -> None:
    draw.choice(_taking_nothing(request))["quantity"] += 1


def rush_order(request: Json, old: Job, draw: random.Random) -> None:
    """A copy of an order, due in 40 hours, whose lateness costs as much as any order's."""
    lot = copy.deepcopy(draw.choice(_taking_nothing(request)))
    for field in ("due_at", "release", "release_at"):
        lot.pop(field, None)
    usual = request.get("lot_defaults", {}).get("tardiness_cost", 1)
    rate = max(each.get("tardiness_cost", usual) for each in request["lots"])
    request["lots"].append(lot | {"id": "rush", "due": 40 * _HOUR[request["time_unit"]], "tardiness_cost": rate})


def breakdown(request: Json, old: Job, draw: random.Random) -> None:
    """The busiest machine is down for the first 8 hours of the second day."""
    limited = {machine["id"]: machine for machine in request["machines"] if not machine.get("unlimited")}
    used = [machine for machine in old.schedule["machines"] if machine["id"] in limited]
    busiest, hour = max(used, key=lambda each: each["run_time"] + each["setup_time"]), _HOUR[request["time_unit"]]
    limited[busiest["id"]].setdefault("downtime", []).append({"start": 24 * hour, "end": 32 * hour})


EVENTS: dict[str, Event] = {
    "nothing": nothing,
    "one extra piece": extra_piece,
    "a rush order": rush_order,
    "the busiest machine down for a shift": breakdown,
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.replanning", description=__doc__)
    parser.add_argument("part", choices=["events", "quick", "answers", "growth"])
    parser.add_argument("--shops", nargs="+", help="week, or a number of orders, perhaps with -full or -plant")
    parser.add_argument("--seconds", type=float, default=10, help="for each search; a quick replan gets a tenth")
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    seeds = range(1, given.seeds + 1)
    solver.warm_up()
    if given.part == "events":
        shops = given.shops or ["week", "40", "40-full", "150", "150-full", "150-plant"]
        header = ["Shop and event", "Steps moved", "At most", "Cost against the cheaper rival", "At most"]
        rows = [row for shop in shops for row in _event_rows(shop, seeds, given.seconds)]
    elif given.part == "quick":
        header = ["Shop and event", "Cost against a fresh plan in ten times as long", "At most"]
        rows = [row for shop in given.shops or ["600"] for row in _quick_rows(shop, seeds, given.seconds)]
    elif given.part == "growth":
        header, rows = ["Request and size", *_TASKS], [_growth_row(name) for name in given.shops or _STRAINS]
    else:
        header = ["Shop and answer", "Processor seconds", "Times `json.loads` of the schedule"]
        rows = [
            row
            for shop in given.shops or ["2000", "2000-full", "2000-plant"]
            for row in _answer_rows(shop, given.seconds)
        ]
    print(table(header, rows))


def _taking_nothing(request: Json) -> list[Json]:
    """More of an assembly would need more of its parts."""
    return [lot for lot in request["lots"] if not any("after" in step for step in lot["route"])]


def _shop(name: str, seed: int) -> Json:
    if name == "week":
        return dict(json.loads(_WEEK.read_bytes()))
    orders, _, kind = name.partition("-")
    return {"": factory, "full": full_factory, "plant": plant_factory}[kind](int(orders), seed)


def _after(event: Event, old: Job, seed: int) -> Json:
    request = copy.deepcopy(old.request)
    event(request, old, random.Random(seed))
    return request


def _event_rows(shop: str, seeds: range, seconds: float) -> Iterator[list[str]]:
    """The rivals are a fresh plan and the old one repaired. If nothing happened, the old plan is the only one."""
    olds = {seed: plan(_shop(shop, seed), time_limit_seconds=seconds, seed=seed) for seed in seeds}
    for name, event in EVENTS.items():
        moved, dearer = [], []
        for seed, old in olds.items():
            request, rival = _after(event, old, seed), old.total
            if event is not nothing:
                fresh = plan(request, time_limit_seconds=seconds, seed=seed)
                rival = min(fresh.total, plan(request, old, max_evaluations=1, threads=1).total)
            new = plan(request, old, time_limit_seconds=seconds, seed=seed)
            changes = new.changes(old)
            moved.append(len(changes.moved) / changes.steps)
            dearer.append(new.total / rival - 1)
        yield [f"{shop}: {name}", f"{mean(moved):.1%}", f"{max(moved):.1%}", *_mean_and_worst(dearer)]


def _quick_rows(shop: str, seeds: range, seconds: float) -> Iterator[list[str]]:
    olds = {seed: plan(_shop(shop, seed), time_limit_seconds=seconds, seed=seed) for seed in seeds}
    for name, event in EVENTS.items():
        dearer = []
        for seed, old in olds.items():
            request = _after(event, old, seed)
            fresh = old if event is nothing else plan(request, time_limit_seconds=seconds, seed=seed)
            dearer.append(plan(request, old, time_limit_seconds=seconds / 10, seed=seed).total / fresh.total - 1)
        yield [f"{shop}: {name}", *_mean_and_worst(dearer)]


def _mean_and_worst(shares: list[float]) -> list[str]:
    return [f"{mean(shares):+.1%}", f"{max(shares):+.1%}"]


def _answer_rows(shop: str, seconds: float) -> Iterator[list[str]]:
    old = plan(_shop(shop, 1), time_limit_seconds=seconds)
    new = plan(_after(breakdown, old, 1), old, time_limit_seconds=seconds / 10)
    baseline = _seconds(lambda: json.loads(new.answer))
    answers: dict[str, Callable[[], object]] = {
        "`/request?at=`": lambda: to_json(new.request_at(48 * solver.HOUR)),
        "`/changes`": lambda: new.changes(old).model_dump_json(),
        "`/delays`": lambda: to_json(new.delays()),
    }
    for name, answer in answers.items():
        took = _seconds(answer)
        yield [f"{shop}: {name}", f"{took:.2f}", f"{took / baseline:.1f}"]


def _growth_row(name: str) -> list[str]:
    """How much longer each of the service's own tasks takes when a straining request is ten times as large."""
    make, size = _STRAINS[name]
    small, large = (_task_seconds(make(each)) for each in (size // 10, size))
    return [f"{name}, {size:,}", *(f"{b:.2f} s, {b / a:.0f}x" for a, b in zip(small, large, strict=True))]


def _task_seconds(request: Json) -> list[float]:
    """In the order of `_TASKS`, each the least of three runs."""
    job, body = plan(request, max_evaluations=1, threads=1), json.dumps(request).encode()
    published = job.published()
    middle = max(run.end for run in published.runs) // 2
    source = Source(to_json(job.request_at(middle)), Limits(), published)
    tasks: list[Callable[[], object]] = [
        lambda: accept(body, Limits()),
        source.translate,
        lambda: job.request_at(middle),
        lambda: job.changes(job),
        job.delays,
    ]
    return [min(_seconds(task) for _ in range(3)) for task in tasks]


def _seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


if __name__ == "__main__":
    main()
