import pytest

from tests.exports.plant import PLANT
from tests.service.common import pointers, problem
from tests.support.requests import CLOCKED, endless, shop
from tests.support.waiting import until
from tests.translate import bodies

FEEBLE = {"algorithm": "ga", "threads": 1} | dict.fromkeys(("ga1", "ga2"), {"generations": 1, "population": 2})  # noqa: RUF024
"""So noisy that a row's own search often loses to a neighbour's."""


def ended(api, study_id):
    return until(lambda: (study := api.get(f"/studies/{study_id}"))["status"] not in ("queued", "running") and study)


def run(api, request, **fields):
    return ended(api, api.submit({"request": request, **fields}, "/studies"))


def criteria(row):
    costs = row["costs"]
    return costs["earliness"] + costs["tardiness"], costs["setup"] + costs["transfer"]


def test_a_study_has_the_papers_weightings_its_own_and_an_unsplit_row(api):
    study = run(api, shop(name="Which weights?"))
    rows = study["rows"]
    assert (study["status"], study["name"]) == ("succeeded", "Which weights?")
    weightings = [(1, 0), (0.9, 0.1), (0.7, 0.3), (0.5, 0.5), (0, 1), (1, 1), (1, 1)]
    assert [(row["weights"]["penalty"], row["weights"]["setup"]) for row in rows] == weightings
    assert [row["split"] for row in rows] == [True] * 6 + [False]
    assert study["saving"] == round(rows[6]["costs"]["total"] - rows[5]["costs"]["total"], 6) >= 0
    assert api.job(study["best_job_id"])["costs"]["total"] == min(row["costs"]["total"] for row in rows)
    for row in rows:
        mine = criteria(row)
        others = [criteria(other) for other in rows]
        assert row["dominated"] == any(each != mine and each[0] <= mine[0] and each[1] <= mine[1] for each in others)
        job = api.job(row["job_id"])
        assert (job["study_id"], job["attempts"], job["costs"]) == (study["id"], 1, row["costs"])
    assert api.get("/studies", limit=1)["items"] == [study]


def test_no_row_is_beaten_at_its_own_weights_by_a_neighbour(api):
    rows, gains = run(api, shop(6, 4, solver=FEEBLE))["rows"], []
    for row in rows[:-1]:
        weights, objective = row["weights"], row["costs"]["objective"]
        offers = [weights["penalty"] * penalty + weights["setup"] * setup for penalty, setup in map(criteria, rows)]
        assert objective == pytest.approx(min(offers))
        assert api.schedule(row["job_id"])["search"]["history"][-1]["objective"] == pytest.approx(objective)
        gains.append(api.solve(api.get(f"/jobs/{row['job_id']}/request"))["costs"]["objective"] - objective)
    assert min(gains) >= 0 and max(gains) > 0


def test_a_row_that_is_blind_to_a_cost_takes_the_cheapest_of_equal_plans(api):
    request = shop(4, 3, solver={"max_evaluations": 5000, "threads": 1})
    request["machines"] = [machine | {"hourly_cost": 0} for machine in request["machines"]]
    blind, seeing, whole = run(api, request, weights=[{"penalty": 0, "setup": 1}])["rows"]
    assert blind["costs"]["objective"] == 0
    assert blind["costs"]["total"] == seeing["costs"]["total"] < whole["costs"]["total"]


def test_a_fixed_split_holds_in_every_row_but_the_unsplit_one(api):
    request = shop(weights={"penalty": 2, "setup": 1, "makespan": 3})
    request["lots"][0]["sublots"] = 2
    rows = run(api, request, weights=[{"penalty": 2, "setup": 1}, {"penalty": 0, "setup": 1}])["rows"]
    counts = [[len(lot["sublots"]) for lot in api.schedule(row["job_id"])["lots"]] for row in rows]
    assert (counts[0][0], counts[1][0], counts[2]) == (2, 2, [1, 1, 1])
    assert [row["weights"]["makespan"] for row in rows] == [3, 3, 3]


def test_when_all_rows_tie_the_requests_own_weighting_is_named(api):
    study = run(api, CLOCKED, weights=[{"penalty": 3, "setup": 1}])
    assert [(row["costs"]["total"], row["dominated"]) for row in study["rows"]] == [(30, False)] * 3
    assert (study["best_job_id"], study["saving"]) == (study["rows"][1]["job_id"], 0)


def test_the_unsplit_row_splits_only_what_cannot_be_whole(api):
    """Shifts have 8 hours, so 20 hours that may not pause need three sub-lots."""
    step = {"machine": "M1", "unit_time": 1}
    request = bodies.shop_with_shifts(("08:00", "16:00"), solver={"max_evaluations": 500, "threads": 1})
    request["lots"] = [
        {"id": "kettle", "quantity": 10, "max_sublot_size": 5, "route": [step]},
        {"id": "oven", "quantity": 20, "route": [step | {"may_pause": False}]},
        {"id": "sized", "quantity": 3, "sublot_sizes": [1, 2], "route": [step]},
        {"id": "sized oven", "quantity": 9, "sublot_sizes": [8, 1], "route": [step | {"may_pause": False}]},
    ]
    study = run(api, request | {"lot_defaults": {"holding_cost": 1, "split_rule": "balanced"}}, weights=[{}])
    split, whole = study["rows"]
    sizes = [[each["quantity"] for each in lot["sublots"]] for lot in api.schedule(whole["job_id"])["lots"]]
    assert sizes == [[5, 5], [6, 7, 7], [3], [8, 1]]
    assert study["saving"] == whole["costs"]["holding"] - split["costs"]["holding"] > 0
    assert (split["dominated"], whole["dominated"]) == (False, True)


def test_every_row_has_its_staff_and_loads_and_the_unsplit_one_splits_what_no_load_holds(api):
    lot = {"id": "D", "quantity": 30, "route": [{"machine": "oven", "fixed_time": 1, "fixture": "soft"}]}
    request = PLANT | {"lots": [*PLANT["lots"], lot], "lot_defaults": {}}
    study = run(api, request | {"solver": {"max_evaluations": 200, "threads": 1}}, weights=[{"setup": 2}])
    for row in study["rows"]:
        schedule = api.schedule(row["job_id"])
        assert all(each["staff"] for each in schedule["operations"] if each["machine"] == "lathe")
        assert all(each["load"] for each in schedule["operations"] if each["machine"] == "oven")
        assert [each["quantity"] for each in schedule["shortages"]] == [1.2]
    assert not row["split"] and [len(each["sublots"]) for each in schedule["lots"]] == [1, 1, 1, 3]


def test_a_pin_that_whole_lots_cannot_keep_fails_only_their_row(api):
    """The pin needs parts at hour 2, but the lot as a whole is through its first step only at hour 4."""
    route = [{"machine": "M1", "unit_time": 1}, {"machine": "M2", "unit_time": 1, "pin": {"start": 2}}]
    request = bodies.shop(lot={"quantity": 4, "route": route}, machines=[{"id": "M1"}, {"id": "M2"}])
    study = run(api, request | {"solver": {"max_evaluations": 500, "threads": 1}}, weights=[{}])
    assert [study["status"], *(row["status"] for row in study["rows"])] == ["succeeded", "succeeded", "failed"]
    error = api.job(study["rows"][1]["job_id"])["error"]
    assert (error["code"], "saving" in study) == ("pin_conflict", False)
    assert 'lot "A", step 2' in error["detail"]


def test_every_row_plans_from_the_previous_plan_and_keeps_its_freeze(api):
    request = shop(4, 3)
    old = api.solve(request)
    assert len(old["operations"]) > 12, "some lot must be split"
    previous = {"job_id": old["job_id"], "freeze": old["makespan"]}
    *rows, whole = run(api, request | {"previous": previous}, weights=[{"penalty": 0, "setup": 1}])["rows"]
    for row in rows:
        assert (api.schedule(row["job_id"])["operations"], row["costs"]["change"]) == (old["operations"], 0)
    assert "change" in whole["costs"]


def test_faults_point_into_the_study(api):
    request = shop()
    request["lots"][0]["route"][0]["machine"] = "nowhere"
    reply = api.http.post("/studies", json={"request": request, "weights": [{"penalty": 0, "setup": 0}]})
    assert sorted(pointers(reply)) == ["/request/lots/0/route/0/machine", "/weights/0"]


def test_cancel_ends_every_row_and_delete_erases_them(api):
    path = "/studies/" + (study_id := api.submit({"request": endless()}, "/studies"))
    running = until(lambda: [row["job_id"] for row in api.get(path)["rows"] if row["status"] == "running"])[0]
    api.searching(running)
    assert api.http.post(f"{path}/cancel").status_code == 200
    study = ended(api, study_id)
    assert {row["status"] for row in study["rows"]} == {study["status"]} == {"cancelled"}
    assert [row["job_id"] for row in study["rows"] if "costs" in row] == [study["best_job_id"]] == [running]
    assert "saving" not in study
    assert api.http.delete(path).status_code == 204
    problem(api.http.get(path), 404)
    problem(api.http.get(f"/jobs/{running}"), 404)


def test_rows_wait_for_the_last_search_and_go_on_when_it_is_deleted(api, plant):
    request = shop(12, 6, solver={"time_limit_seconds": 900, "threads": 1})
    for lot in request["lots"]:
        lot["fixture"] = "one for all"
    # With one fixture, setups alone are proved optimal at once; the rows with penalties search on.
    weights = [{"penalty": 0, "setup": 1}, {"penalty": 0, "setup": 2}]
    study_id = api.submit({"request": request, "weights": weights}, "/studies")
    first, second, *slow = (row["job_id"] for row in api.get(f"/studies/{study_id}")["rows"])

    def has_searched(job_id):
        return api.job(job_id)["progress"]["fraction"] == 1

    until(lambda: has_searched(first) and has_searched(second))
    assert api.http.get(f"/jobs/{first}/schedule").status_code == 202
    assert api.http.post(f"/jobs/{second}/cancel").json()["costs"]["setup"] > 0
    for job_id in slow:
        api.http.delete(f"/jobs/{job_id}")
    assert [row["status"] for row in ended(api, study_id)["rows"]] == ["succeeded", "cancelled"]
