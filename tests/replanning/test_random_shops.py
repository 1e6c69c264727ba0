"""What holds for any shop and any instant. Every plan here has passed the validator."""

import copy
import random
from collections import Counter
from functools import cache
from itertools import pairwise

import pytest

from app.schemas.replanning import Delays
from solver import HOUR
from tests.replanning.random_shops import random_factory
from tests.replanning.shops import plan

SEEDS = range(25)


@cache
def planned(seed):
    return plan(random_factory(seed))


def an_instant(job, draw):
    """Often just where something begins or ends, or in the middle of it."""
    run = draw.choice(job.published().runs or [None])
    if run is None or draw.random() < 0.1:
        return draw.choice([0, 1000 * HOUR])
    start, end = draw.choice([(run.setup_start, run.setup_end), (run.start, run.end), (run.end, run.end + HOUR)])
    return draw.choice([start, end, draw.randint(start, end), draw.randint(start, end)])


def cost_left(job, now):
    """The part of a plan's objective that falls after an instant, worked out from its operations alone."""
    floor = job.floor()
    problem, penalty, setup = floor.problem, 0.0, 0.0
    begun = floor.resumed()
    set_up = {
        (each["lot"], each["sublot"], each["step"] - 1): each["setup_time"] for each in job.schedule["operations"]
    }
    for name, planned_lot in floor.plan.lots.items():
        lot = floor.lot(name)
        if planned_lot.tardiness and any(
            route[-1].end > now or route[-1].start >= now for route in planned_lot.sublots
        ):
            penalty += lot.late_fee + lot.delay_cost * planned_lot.tardiness / HOUR
        for route in planned_lot.sublots:
            left, end = [run for run in route if run.end > now or run.start >= now], route[-1].end
            if not left:
                continue
            hourly = (end - max(now, 0 if route[0].step or route[0] in begun else route[0].start)) * lot.holding_cost
            if lot.due is not None:
                hourly += max(end - lot.due, 0) * lot.tardiness_cost
                hourly += max(lot.due - lot.due_window - end, 0) * lot.earliness_cost
            penalty += route[0].quantity * hourly / HOUR
            setup += (len(left) - 1) * lot.transfer_cost
            for run in left:
                machine = problem.machines[floor.machine_numbers[run.machine]]
                worked = floor.work_left(run, "run", now) * (not run.rides)
                mounting = set_up[run[:3]] * floor.clock.unit * (run.setup_start >= now)
                setup += (worked * machine.run_cost + mounting * machine.hourly_cost) / HOUR
    makespan = max([now, *(run.end for run in floor.plan.runs)]) - now
    weights = problem.weights
    return weights.penalty * penalty + weights.setup * setup + weights.makespan * makespan / HOUR


@pytest.mark.parametrize("seed", SEEDS)
def test_the_request_at_any_instant_has_a_plan_no_dearer_than_what_was_left(seed):
    old, draw = planned(seed), random.Random(seed)
    assert cost_left(old, 0) == pytest.approx(old.schedule["costs"]["objective"], abs=1e-4)
    for evaluations in (1, 300, 1):
        now = an_instant(old, draw)
        new = plan(old.request_at(now), old, evaluations)
        assert new.schedule["costs"]["objective"] <= cost_left(old, now) * (1 + 1e-9) + 1e-4
        old = new


@pytest.mark.parametrize("seed", SEEDS)
def test_with_no_news_a_frozen_plan_keeps_its_times_people_and_loads(seed):
    """The new plan has passed the validator, so what is left of the old one is a plan for the request at an instant."""
    old = planned(seed)
    now = an_instant(old, random.Random(seed))
    request = old.request_at(now)
    request["previous"]["freeze"] = 10_000 * HOUR / old.floor().clock.unit

    def left(job, now):
        return Counter(
            (run.lot, run.step, run.machine, run.quantity, run.end - now, bool(run.load), stints)
            for run in job.published().runs
            if not run.is_done(now)
            for stints in [
                frozenset((each.person, each.end - now) for each in run.staff if each.is_run and each.end > now)
            ]
        )

    assert left(plan(request, old, 1), 0) == left(old, now)


@pytest.mark.parametrize("seed", SEEDS)
def test_each_moved_step_is_charged_once(seed):
    old, draw = planned(seed), random.Random(seed)
    request = old.request_at(an_instant(old, draw))
    request["previous"] |= {"change_cost": 0.001, "tolerance": 0}
    for lot in request["lots"]:
        lot["tardiness_cost"], lot["earliness_cost"] = draw.choice([0, 50]), draw.choice([0, 5])
    new = plan(request, old)
    assert new.schedule["costs"]["change"] == pytest.approx(0.001 * len(new.changes(old).moved))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_frozen_operation_keeps_its_place_against_a_rush_order(seed):
    old, draw = planned(seed), random.Random(seed)
    now, end = sorted((an_instant(old, draw), an_instant(old, draw) + 1))
    request = old.request_at(now)
    request["previous"] |= {"freeze": (end - now) / old.floor().clock.unit, "change_cost": 0}
    route = copy.deepcopy(draw.choice(request["lots"])["route"])
    left_out = {"done", "running", "scrapped", "arriving", "pin", "after", "may_pause"}
    route = [{key: step[key] for key in step.keys() - left_out} for step in route]
    request["lots"].append({"id": "rush", "quantity": 2, "route": route, "due": 0, "tardiness_cost": 1000})
    new = plan(request, old)

    def places(job, shift, first, last):
        runs = (run for run in job.published().runs if first <= run.start < last)
        return Counter((run.lot, run.step, run.machine, run.quantity, run.start - shift) for run in runs)

    assert not places(old, now, now, end) - places(new, 0, 0, end)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_delays_causes_add_up_and_its_spans_cover_its_time_once(seed):
    old = planned(seed)
    request = old.request_at(an_instant(old, random.Random(seed)))
    for lot in request["lots"]:
        lot.pop("due_at", None)
        lot["due"] = -1
    for job in (old, plan(request, old)):
        lots = {lot["id"]: lot for lot in job.schedule["lots"]}
        items = Delays.model_validate(job.delays()).items
        assert {item.lot for item in items} == {
            name for name, lot in lots.items() if lot["completion"] > lot.get("due", 1e99)
        }
        for item in items:
            lot = lots[item.lot]
            assert item.tardiness == pytest.approx(lot["completion"] - lot["due"])
            assert sum(cause.time for cause in item.causes) == pytest.approx(lot["completion"] - lot["release"])
            assert all(cause.time > 0 and item.lot not in cause.ahead for cause in item.causes)
            spans = sorted((span.start, span.end) for cause in item.causes for span in cause.spans)
            edges = [(None, lot["release"]), *spans, (lot["completion"], None)]
            assert all(before[1] == after[0] for before, after in pairwise(edges))
