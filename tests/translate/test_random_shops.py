import copy
import io
import json
import random
from dataclasses import replace

import pytest

import solver
from app.errors import InvalidPlan, InvalidRequest
from app.exports import schedule_csv, write_xlsx
from app.reporting.report import build_report
from app.schemas.schedule import Schedule
from tests.random_plants.plants import drawn_plant, random_plant
from tests.translate.bodies import accepted, document, schedule_of, shop, translated
from tests.translate.plain import assert_sound
from tests.translate.random_factories import random_factory
from tests.translate.random_requests import random_request

ODD_VALUES = [
    *(None, True, "", " ", "x", "\0", "\ud800", "M0", "red", "7", [], [None], [[]], {}, {"id": {}}, [{}]),
    *(0, -1, 1, 2.5, 1000, 1e5, 1e7, 1e9, 1e12, -1e7, 1e19, 10**40, 1e308, -1e308, 1e-320, float("nan"), float("inf")),
    *("0001-01-01", "9999-12-31", "9999-12-31T24:00", "1970-01-01", "2046-01-01", "2027-03-28T02:30", "24:00"),
    *(False, "PT1H", "99999999:00", "1e999", "G", "L0", "R0", "free"),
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
def test_every_factory_gets_a_valid_plan(algorithm):
    """`schedule_of` validates it."""
    for seed in range(60):
        schedule = schedule_of(random_factory(seed, algorithm))
        assert Schedule.model_validate(schedule).model_dump(exclude_none=True) == schedule
        assert schedule["search"]["lower_bound"] <= schedule["costs"]["objective"] * (1 + 1e-9)


@pytest.mark.parametrize("algorithm", ["auto", "ga"])
def test_the_solver_extends_calendars_that_end_too_soon(algorithm):
    extended = 0
    for seed in range(30):
        request = random_request(seed, algorithm, evaluations=20)
        translation = translated(request).with_calendars(5 * solver.HOUR)
        plan = solver.solve(translation.problem, translation.options(1)).plan
        assert_sound(request, document(build_report(translation, plan)))
        extended += plan.end.max() > (translation.calendars_end or solver.FOREVER)
    assert extended > 10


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
    return damaged(rng.choice([random_request, random_factory])(seed, rng.choice(["auto", "ga"])), rng)


def damaged(request, rng):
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
    try:
        plan = solver.solve(translation.problem, options).plan
    except solver.NoPlan:
        assert any(each.closes_for_good for each in translation.hours)
        return False
    report = build_report(translation, plan)
    Schedule.model_validate(document(report))
    assert b"".join(schedule_csv(report))
    write_xlsx(report, io.BytesIO(), job_id="job-1", name=None, search=None)
    return False


def test_a_damaged_request_is_refused_or_solves():
    assert 400 < sum(is_refused_or_solves(damaged_request(seed)) for seed in range(600)) < 580


def test_a_damaged_plant_is_refused_or_accepted():
    refused = 0
    for seed in range(300):
        try:
            accepted(damaged(copy.deepcopy(drawn_plant(seed)), random.Random(seed)))
        except InvalidRequest:
            refused += 1
    assert 200 < refused < 295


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


@pytest.mark.parametrize("draw", [random_factory, random_plant])
def test_the_accepted_document_is_accepted_unchanged(draw):
    for seed in range(30):
        request = draw(seed)
        first = accepted(request).document
        assert json.loads(first) == request
        assert accepted(first.encode()).document == first
