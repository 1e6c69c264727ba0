"""Migrations, stored formats, and the fence."""

import io
import json
import sqlite3
from contextlib import closing

import openpyxl
import psycopg
import pytest

from app.jobs import finish, intake, lifecycle, submit
from app.jobs.service import Service
from app.limits import Limits
from app.settings import Settings
from app.storage import drafts, requests, schedules
from app.storage.migrate import NewerDatabaseError
from app.storage.tables import jobs
from tests.exports.factory import FACTORY, PLAN, csv_rows, factory_report
from tests.exports.plant import ANN, BAR, PLANT, PLANT_PLAN, plant_report
from tests.exports.test_factory import lanes, work_lists
from tests.service.common import problem, row_counts
from tests.service.freeze import FROZEN
from tests.support.requests import CLOCKED
from tests.support.stored import store_plan
from tests.translate.bodies import document


@pytest.fixture
def service(own):
    opened = Service(Settings(database_url=own.url))
    yield opened
    opened.database.close()


def restore(site, script):
    if site.database.is_sqlite:
        with closing(sqlite3.connect(site.database.url.database)) as connection:
            connection.executescript(script)
    else:
        with psycopg.connect(site.url) as connection:
            connection.execute(script)


def test_several_processes_migrate_an_empty_database_to_the_tables_of_the_code(own):
    assert [process.wait() for process in [own.start("migrate") for _ in range(4)]] == [0] * 4
    assert own.start("check", module="alembic").wait() == 0
    own.sql("ALTER TABLE jobs ADD COLUMN stray INTEGER")
    assert own.start("check", module="alembic").wait() != 0


def test_a_database_of_a_later_release_is_left_alone(own, service):
    service.migrate()
    own.sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(NewerDatabaseError, match="9999"):
        service.migrate()


@pytest.mark.parametrize("release", sorted({path.name.rsplit(".", 2)[0] for path in FROZEN.glob("*.sql")}))
def test_what_an_earlier_release_stored_is_still_read_and_run(own, release):
    name = f"{release}.{own.database.url.get_backend_name()}"
    frozen = json.loads((FROZEN / f"{name}.json").read_text())
    restore(own, (FROZEN / f"{name}.sql").read_text())
    api = own.serve("--no-worker")
    for path, answer in frozen["answers"].items():
        assert api.get(path) == answer, path
    assert "Fräse" in api.http.get(f"/jobs/{frozen['finished']}/schedule.csv").text
    book = openpyxl.load_workbook(io.BytesIO(api.http.get(f"/jobs/{frozen['finished']}/schedule.xlsx").content))
    assert book["Fräse"].max_row == 3
    [downtime] = api.get(f"/jobs/{frozen['finished']}/lanes")["machines"][0]["downtime"]
    assert (downtime["start"], downtime["end"]) == (40, 50)
    assert api.http.post("/jobs", json=CLOCKED, headers={"Idempotency-Key": "frozen"}).json()["id"] == frozen["queued"]
    draft = api.searching(frozen["interrupted"])

    worker = own.worker(MAX_TIME_LIMIT_SECONDS=0.3)
    assert api.schedule(frozen["interrupted"])["costs"]["objective"] <= draft["costs"]["objective"]
    assert api.schedule(frozen["queued"])["makespan"] == 70
    if orphan := frozen.get("orphan"):  # It plans again from a job that has been deleted.
        assert api.schedule(orphan)["costs"]["change"] == 0
    assert "queued again" not in worker.log, "the stored queue entries must run, not be replaced"


def assert_comes_back_whole(site, report):
    ((schedule_id,),) = site.sql("SELECT id FROM schedules")
    stored, _ = schedules.load_report(site.database, schedule_id)
    for form in (csv_rows, document, lanes, work_lists):
        assert form(stored) == form(report)


def test_a_plants_staff_loads_and_shortages_are_rows_that_go_with_their_job(own):
    job_id = store_plan(own, PLANT, PLANT_PLAN)
    assert_comes_back_whole(own, plant_report())
    hours = "SELECT person, sum(amount * (end_ms - start_ms)) / 3600000 FROM staff_assignments GROUP BY person"
    assert dict(own.sql(hours)) == {ANN: 7.5, "Bo": 4}
    assert own.sql("SELECT code, load FROM operations ORDER BY position") == [
        ("010", None),
        (None, 1),
        (None, 1),
        (None, 2),
    ]
    ((material, quantity, arrival),) = own.sql("SELECT material, quantity, arrival_at FROM material_shortages")
    assert (material, quantity, str(arrival)[:19]) == (BAR, 1.2, "2027-01-05 05:00:00")
    api = own.serve("--no-worker")
    assert [work["id"] for work in api.get(f"/jobs/{job_id}/work-lists", person=ANN)["lists"]] == [ANN]
    assert 'no person "lathe"' in problem(api.http.get(f"/jobs/{job_id}/work-lists?person=lathe"), 404)["detail"]
    assert api.http.delete(f"/jobs/{job_id}").status_code == 204
    assert set(row_counts(own).values()) == {0}


def test_a_factorys_plan_comes_back_whole_from_its_draft_and_from_its_rows(own):
    store_plan(own, FACTORY, PLAN)
    assert_comes_back_whole(own, factory_report())
    assert own.sql("SELECT holding_cost, run_cost, change_cost FROM schedules") == [(5.3, 0.8, None)]
    assert own.sql("SELECT lot FROM lot_results WHERE metadata ->> 'Customer' = '=ACME'") == [("PART",)]
    assert str(own.sql("SELECT max(setup_end_at) FROM operations")[0][0]).startswith("2027-01-04 20:30:00")


def test_a_job_is_stored_and_queued_together_or_not_at_all(own, service, monkeypatch):
    service.migrate()
    submission = intake.read_job(json.dumps(CLOCKED).encode(), Limits(), lambda _: None)
    entries = "workflow_status" if own.database.is_sqlite else "dbos.workflow_status"
    submit.submit_job(service, "erp", submission, None)
    monkeypatch.setattr(requests, "save", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        submit.submit_job(service, "erp", submission, None)
    assert row_counts(own, ["jobs", entries]) == {"jobs": 1, entries: 1}


def test_a_claim_that_lapses_while_the_plan_is_written_stores_nothing(own, service, monkeypatch):
    name = f"0.1.{own.database.url.get_backend_name()}"
    restore(own, (FROZEN / f"{name}.sql").read_text())
    service.migrate()
    database, job_id = service.database, json.loads((FROZEN / f"{name}.json").read_text())["interrupted"]
    ((entry_id,),) = own.sql("SELECT entry_id FROM jobs WHERE id = :id", id=job_id)
    held = database.transact(lambda connection: lifecycle.claim(connection, job_id, entry_id, "first"))
    assert database.transact(lambda connection: lifecycle.claim(connection, job_id, entry_id, "second")) is None
    before, load = row_counts(own), drafts.load

    def load_and_lose(*arguments):
        database.transact(lambda connection: connection.execute(jobs.update().values(worker_id="second")))
        return load(*arguments)

    monkeypatch.setattr(drafts, "load", load_and_lose)
    finish.finish(database, held, finish.load_translation(database, job_id, Limits()))
    assert row_counts(own) == before
    assert own.sql("SELECT status FROM jobs WHERE id = :id", id=job_id) == [("running",)]
