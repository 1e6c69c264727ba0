from functools import partial

import pytest

from app.errors import InvalidRequest
from app.limits import Limits
from app.planning.translation import translate
from app.reading.acceptance import accept_study
from app.reporting.report import search_summary
from app.schemas.request import Weights
from solver import FOREVER, HOUR, GaSettings, Need, Options, Progress
from solver.bounds import earliest_completions
from solver.bounds.screening import without_easy_lots
from solver.model.options import Improvement
from tests.random_plants.plants import random_plant
from tests.translate.bodies import accepted, as_bytes, places, shop, shop_with_shifts, translated
from tests.translate.random_factories import random_factory


@pytest.mark.parametrize(
    ("lot", "counts"),
    [
        ({"quantity": 100}, (1, 30)),
        ({"quantity": 7}, (1, 7)),
        ({"quantity": 100, "min_sublot_size": 30}, (1, 3)),
        ({"quantity": 10, "min_sublot_size": 30}, (1, 1)),
        ({"quantity": 100, "sublots": 50, "max_sublots": 2, "min_sublot_size": 30}, (50, 50)),
    ],
)
def test_limits_on_sublots(lot, counts):
    [lot] = translated(shop(lot=lot)).problem.lots
    assert (lot.min_count, lot.max_count) == counts


def test_a_lots_own_zero_overrides_lot_defaults():
    request = shop(
        lot={"tardiness_cost": 0, "due_window": 0, "due_at": "2027-01-05"},
        lot_defaults={"tardiness_cost": 5, "earliness_cost": 2, "due_window": 3},
        start_at="2027-01-04",
    )
    [lot] = translated(request).problem.lots
    assert (lot.tardiness_cost, lot.earliness_cost, lot.due_window) == (0, 2, 0)


def test_a_lots_own_fixture_is_not_one_named_like_the_lot():
    problem = translated(shop(machine={"initial_fixture": "A"})).problem
    assert problem.machines[0].initial_fixture != problem.lots[0].route[0].fixture


def test_halves_of_a_millisecond_round_up():
    request = shop(time_unit="second", machine={"setup_time": 1.0005}, lot={"due": -0.0015, "release": 0.0004})
    [lot] = translated(request).problem.lots
    assert (lot.route[0].options[0].setup_time, lot.due, lot.release) == (1001, -1, 0)


def test_search_options():
    settings = {"algorithm": "ga", "max_evaluations": 9, "ga1": {"mutation_rate": 0}, "ga2": {"population": 50}}
    assert translated(shop(solver=settings), max_time_limit_seconds=60).options(3) == Options(
        "ga", None, 60, 9, 3, 0, GaSettings(10, 20, 0), GaSettings(20, 50, 0.1)
    )


def test_a_worker_with_lower_limits_still_takes_the_job():
    document = accepted(shop(lot={"quantity": 9, "sublots": 9})).document
    assert translate(document, Limits(max_operations=2, max_sublots=2, max_quantity=2)).problem.max_operations == 9


def test_a_running_search_has_a_history_and_no_ending():
    search = search_summary(Options(), Progress(0.5, 2.0, 70, 5.0, None), [Improvement(1.0, 30, 5.0)])
    assert (search.evaluations, search.history[0].evaluations, search.stop_reason) == (70, 30, None)


def test_a_studys_weightings_keep_the_requests_makespan_weight():
    body = as_bytes({"request": shop(weights={"makespan": 2}), "weights": [{"penalty": 0, "setup": 0}]})
    assert accept_study(body, Limits())[1] == [Weights(penalty=0, setup=0, makespan=2)]


@pytest.mark.parametrize(
    ("study", "expected"),
    [
        ({}, [("missing_field", "/request")]),
        ([], [("wrong_type", "")]),
        ({"request": shop(lot={"quantity": 10**9})}, [("beyond_horizon", "/request/lots/0/route/0/unit_time")]),
        (
            {"request": shop(step={"machine": "M9"}), "weights": [{"penalty": 0, "setup": 0}, {"makespan": 3}]},
            [
                ("zero_weights", "/weights/0"),
                ("conflicting_fields", "/weights/1/makespan"),
                ("unknown_machine", "/request/lots/0/route/0/machine"),
            ],
        ),
    ],
)
def test_a_studys_faults_point_into_its_body(study, expected):
    with pytest.raises(InvalidRequest) as refusal:
        accept_study(as_bytes(study), Limits())
    assert places(refusal.value.faults) == expected


def test_a_group_stands_for_its_members_and_an_id_outranks_it():
    machines = [{"id": f"M{number}", "group": "G", "setup_time": number} for number in (1, 2, 3)]
    machines[2]["unlimited"] = True

    def options(**step):
        [step] = translated(shop(machines=machines, step=step)).problem.lots[0].route
        return [(each.machine, each.unit_time / HOUR, each.setup_time / HOUR) for each in step.options]

    other = {"machine": "M2", "unit_time": 5}
    assert options(machine="G", setup_time=9, alternatives=[other]) == [(0, 1, 9), (1, 5, 2), (2, 1, 0)]
    assert options(**other, setup_time=9, alternatives=[{"machine": "G"}]) == [(1, 5, 9), (0, 5, 1), (2, 5, 0)]


def test_a_steps_needs_replace_the_machines_resource_by_resource():
    needs = [{"resource": "setter", "during": "setup"}, {"resource": "setter", "during": "run"}, {"resource": "crane"}]
    step = {"needs": [{"resource": "setter", "amount": 0.5}]}
    step["alternatives"] = [{"machine": "M2"}, {"machine": "M3", "needs": []}]
    machines = [{"id": f"M{number}", "needs": needs} for number in (1, 2, 3)]
    request = shop(machines=machines, step=step, resources=[{"id": "setter"}, {"id": "crane"}])
    found = [option.needs for option in translated(request).problem.lots[0].route[0].options]
    assert found == [(Need(0, "both", 0.5), Need(1))] * 2 + [(Need(0, "setup"), Need(0, "run"), Need(1))]


def test_overtime_opens_a_holiday_and_downtime_outranks_it():
    hours = {"overtime": [{"start": 6, "end": 12}], "downtime": [{"start": 8, "end": 9}, {"start": 40}]}
    request = shop_with_shifts(("09:00", "17:00"), holidays=["2027-01-04"], machine=hours)
    request["calendars"][0]["overtime"] = [{"start": 11, "end": 14}]
    problem = translated(request).problem
    closed = [(0, 6 * HOUR), (8 * HOUR, 9 * HOUR), (14 * HOUR, 33 * HOUR), (40 * HOUR, FOREVER)]
    assert (list(problem.machines[0].closed), problem.calendars_end) == (closed, None)


def test_calendars_grow_on_demand_and_not_for_ever():
    problem = translated(shop_with_shifts(("09:00", "17:00"))).problem
    longer = problem.with_calendars(10 * problem.calendars_end)
    known = problem.machines[0].closed[:-1]
    assert (longer.calendars_end, longer.machines[0].closed[: len(known)]) == (10 * problem.calendars_end, known)
    assert longer.with_calendars(FOREVER // 2) is None


@pytest.mark.parametrize("draw", [partial(random_factory, tight=True), random_plant])
def test_a_lot_that_is_spared_the_bounds_would_have_passed_them(draw):
    spared = 0
    for seed in range(60):
        problem = translated(draw(seed)).problem
        screened, completions = without_easy_lots(problem, FOREVER), earliest_completions(problem)
        for lot, kept, end in zip(problem.lots, screened.lots, completions, strict=True):
            if not kept.quantity:
                spared += 1
                assert end <= (FOREVER - 1 if lot.due is None else lot.due)
    assert spared > 12
