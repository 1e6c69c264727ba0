"""Twenty mornings in a factory whose work never takes quite as long as planned."""

import random
from collections import Counter

from benchmarks.make_factory import full_factory, workday
from solver import HOUR
from tests.replanning.shops import plan

MORNINGS = 20


def as_it_went(request, draw):
    """Every run time is off by up to a fifth, those under way included."""
    for step in (step for lot in request["lots"] for step in lot["route"]):
        if "unit_time" in step:
            step["unit_time"] *= draw.uniform(0.8, 1.2)
        for running in step.get("running", ()):
            running["remaining_time"] *= draw.uniform(0.8, 1.2)
    return request


def test_every_plan_is_valid_and_every_order_is_made_exactly_once():
    draw, book = random.Random(1), full_factory(30, 1)
    orders, coming = book["lots"][:3], [lot for lot in book["lots"][3:] if "due_at" in lot]
    coming = [lot for lot in coming if not any("after" in step for step in lot["route"])]
    job, made = plan(book | {"lots": orders}), Counter()
    for morning in range(1, MORNINGS + 1):
        now = job.floor().clock.instant(None, f"{workday(morning)}T06:00")
        for run in job.published().runs:
            made[run.lot, run.step] += run.quantity * (run.end <= now)
        request = job.request_at(now)
        assert all(
            step.get("done", 0) == made[lot["id"], k] for lot in request["lots"] for k, step in enumerate(lot["route"])
        )
        order = draw.choice(coming) | {"id": f"new-{morning}", "due_at": workday(morning + 3)}
        order["route"] = [dict(step) for step in order["route"]]
        orders.append(order)
        request["lots"].append(order)
        request["previous"]["freeze"] = 4 * HOUR / job.floor().clock.unit
        job = plan(as_it_went(request, draw), job)
    assert len(job.schedule["lots"]) < len(orders) / 2
    for run in job.published().runs:
        made[run.lot, run.step] += run.quantity
    assert made == {(lot["id"], k): lot["quantity"] for lot in orders for k in range(len(lot["route"]))}
