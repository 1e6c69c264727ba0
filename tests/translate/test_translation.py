import pytest

from app.errors import InvalidRequest
from app.limits import Limits
from app.planning.translation import translate
from app.reading.acceptance import accept_study, variant
from app.reporting.report import search_summary
from app.schemas.request import Weights
from solver import GaSettings, Options, Progress
from solver.model.options import Improvement
from tests.translate.bodies import accepted, as_bytes, places, shop, translated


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


@pytest.mark.parametrize(("split", "count"), [(True, 4), (False, 1)])
def test_a_variant_has_other_weights_and_may_keep_even_fixed_lots_whole(split, count):
    document = accepted(shop(lot={"quantity": 8, "sublots": 4})).document
    problem = translate(variant(document, Weights(setup=0.5), split), Limits()).problem
    assert (problem.weights.setup, problem.lots[0].min_count, problem.lots[0].max_count) == (0.5, count, count)
