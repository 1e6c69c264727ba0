import copy
import io
import json
import random
from dataclasses import replace

import pytest

import solver
from app.errors import InvalidPlan, InvalidRequest
from app.exports import schedule_csv, write_xlsx
from app.planning.horizon import Earliest
from app.reporting.report import build_report
from app.schemas.schedule import Schedule
from tests.translate.bodies import accepted, document, schedule_of, shop, translated
from tests.translate.plain import assert_sound
from tests.translate.random_requests import random_request

ODD_VALUES = [
    *(None, True, "", " ", "x", "\0", "\ud800", "M0", "red", "7", [], [None], [[]], {}, {"id": {}}, [{}]),
    *(0, -1, 1, 2.5, 1000, 1e5, 1e7, 1e9, 1e12, -1e7, 1e19, 10**40, 1e308, -1e308, 1e-320, float("nan"), float("inf")),
    *("0001-01-01", "9999-12-31", "9999-12-31T24:00", "1970-01-01", "2046-01-01", "2027-03-28T02:30", "24:00"),
]


@pytest.mark.parametrize("algorithm", ["auto", "ga"])
def test_plans_keep_every_rule_and_cost_what_they_say(algorithm):
    for seed in range(120):
        request = random_request(seed, algorithm)
        schedule = schedule_of(request)
        assert_sound(request, schedule)
        assert Schedule.model_validate(schedule).model_dump(exclude_none=True) == schedule
        assert schedule["search"]["lower_bound"] <= schedule["costs"]["objective"] * (1 + 1e-9)


@pytest.mark.parametrize("algorithm", ["auto", "ga"])
def test_plans_end_within_the_expanded_calendars(algorithm):
    for seed in range(120, 200):
        translation = translated(random_request(seed, algorithm, evaluations=1))
        plan = solver.solve(translation.problem, translation.options(1)).plan
        assert plan.end.max() <= (translation.calendars_end or 2 * translation.longest.diligent)


def test_a_plan_that_outlasts_its_calendars_is_reported_on_the_real_ones():
    put_off = 0
    for seed in range(60):
        request = random_request(seed, "ga", evaluations=20)
        translation = translated(request).with_calendars(5 * solver.HOUR)
        plan = solver.solve(translation.problem, translation.options(1)).plan
        report = build_report(translation, plan)
        assert_sound(request, document(report))
        put_off += report.makespan > plan.end.max()
    assert put_off > 10


def test_no_lot_alone_in_its_shop_beats_its_earliest_completion():
    reached = 0
    for seed in range(150):
        request = random_request(seed, "ga", evaluations=100)
        translation = translated(
            request | {"lots": request["lots"][:1], "weights": {"penalty": 0, "setup": 0, "makespan": 1}}
        )
        makespan = solver.solve(translation.problem, translation.options(1)).plan.end.max()
        earliest = Earliest(translation.problem)
        completion = earliest.completion(translation.problem.lots[0])
        assert max(completion, *earliest.machine_ends().values()) <= makespan
        reached += makespan - completion < 100
    assert reached > 50


def test_an_invalid_plan_is_never_reported():
    translation = translated(shop(solver={"algorithm": "ga"}))
    plan = solver.solve(translation.problem, translation.options(1)).plan
    plan.end[0] -= 1
    with pytest.raises(InvalidPlan, match="does not get the working time"):
        build_report(translation, plan)


def slots(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield node, key
        if isinstance(value, dict | list):
            yield from slots(value)


def damaged_request(seed):
    rng = random.Random(seed)
    request = random_request(seed, rng.choice(["auto", "ga"]))
    for _ in range(rng.choice([1, 1, 3])):
        node, key = rng.choice(list(slots(request)))
        node[key] = copy.deepcopy(rng.choice(ODD_VALUES))
    return request


def is_refused_or_solves(request):
    """Whether it was refused."""
    try:
        translation = translated(request)
    except InvalidRequest as refusal:
        assert json.loads(refusal.problem().model_dump_json())["errors"]
        return True
    options = replace(translation.options(1), max_evaluations=200)
    report = build_report(translation, solver.solve(translation.problem, options).plan)
    Schedule.model_validate(document(report))
    assert b"".join(schedule_csv(report))
    write_xlsx(report, io.BytesIO(), job_id="job-1", name=None, search=None)
    return False


def test_a_damaged_request_is_refused_or_solves():
    assert 400 < sum(is_refused_or_solves(damaged_request(seed)) for seed in range(600)) < 580


@pytest.mark.parametrize("algorithm", ["auto", "ga"])
@pytest.mark.parametrize("rate", [1e-320, 1e12])
@pytest.mark.parametrize("due", [-1e8, 0, 1e8])
def test_the_largest_and_smallest_figures_solve_together(algorithm, rate, due):
    rates = dict.fromkeys(("earliness_cost", "tardiness_cost", "transfer_cost"), rate)
    route = [{"machine": name, "unit_time": 0.04} for name in ("M1", "M2")]
    request = {
        "machines": [{"id": name, "hourly_cost": rate, "setup_time": 1e6} for name in ("M1", "M2")],
        "lots": [{"id": name, "quantity": 10**9, "due": due, "route": route, **rates} for name in "AB"],
        "weights": dict.fromkeys(("penalty", "setup", "makespan"), rate),
        "solver": {"algorithm": algorithm, "max_evaluations": 2000},
    }
    assert_sound(request, schedule_of(request))


def test_the_accepted_document_is_accepted_unchanged():
    for seed in range(30):
        request = random_request(seed)
        first = accepted(request).document
        assert json.loads(first) == request
        assert accepted(first.encode()).document == first
