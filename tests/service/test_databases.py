"""Databases that take no writes, give up on them, or are not what the service needs."""

import resource
import time

import psutil
import pytest
import sqlalchemy as sa

from app.storage.migrate import upgrade
from tests.service.common import at_once, problem, row_counts
from tests.support.requests import endless, shop
from tests.support.site import Site
from tests.support.waiting import until


def lasting():
    return endless() | {"solver": {"time_limit_seconds": 2, "threads": 1}}


def check_spell(api, spell):
    """A search ends during the spell, with two more jobs queued behind it."""
    running, queued, cancelled = api.submit(lasting()), api.submit(shop()), api.submit(endless())
    api.searching(running)
    with spell:
        until(lambda: api.http.get("/ready").status_code == 503)
        for reply in (api.http.post("/jobs", json=shop()), api.http.post(f"/jobs/{cancelled}/cancel")):
            assert problem(reply, 503) and int(reply.headers["retry-after"]) > 0
        time.sleep(3)
    until(lambda: api.http.post(f"/jobs/{cancelled}/cancel").status_code == 200)
    jobs = [api.ended(job_id) for job_id in (running, queued, cancelled)]
    assert [job["status"] for job in jobs] == ["succeeded", "succeeded", "cancelled"]
    assert jobs[0]["attempts"] == 1
    assert api.solve(shop())["status"] == "succeeded"
    assert api.get("/ready")["workers"] == 1
    assert len(api.get("/jobs")["items"]) == 4


class NoRoom:
    """No file of these processes can be written to."""

    def __init__(self, process):
        self._processes = [psutil.Process(process.popen.pid), *process.children()]

    def __enter__(self):
        self._limit(0)

    def __exit__(self, *_):
        self._limit(resource.RLIM_INFINITY)

    def _limit(self, size):
        for process in self._processes:
            process.rlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def test_jobs_end_by_themselves_after_postgresql_was_read_only(postgres, tmp_path):
    with Site(tmp_path, postgres.new_database()) as site:
        check_spell(site.serve(), postgres.read_only(site.url))
        assert site.sql("SELECT sum(jobs) FROM tallies") == [(4,)]


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="Only Linux limits another process's files")
def test_jobs_end_by_themselves_after_sqlite_had_no_room(site):
    api = site.serve()
    api.await_workers(1)
    check_spell(api, NoRoom(api.process))
    assert site.sql("SELECT sum(jobs) FROM tallies") == [(4,)]


def test_a_job_whose_entry_the_queue_has_dropped_still_runs(site):
    api = site.serve("--no-worker")
    job_id = api.submit(shop())
    site.sql("UPDATE workflow_status SET status = 'DELAYED'")
    site.worker()
    api.await_workers(1)
    site.sql("UPDATE workflow_status SET status = 'PENDING', executor_id = (SELECT id FROM workers)")
    assert api.ended(job_id)["status"] == "succeeded"


def test_a_write_that_always_times_out_fails_the_job_with_the_cause(postgres, tmp_path):
    with Site(tmp_path, postgres.new_database()) as site:
        assert site.start("migrate").wait() == 0
        # As if the limit had passed: a real one short enough for a test would hit other statements on a busy machine.
        site.sql(
            "CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS "
            "'BEGIN PERFORM pg_cancel_backend(pg_backend_pid()); PERFORM pg_sleep(60); RETURN NULL; END'"
        )
        api = site.serve()
        # The first is written with COPY. Under the second, even the failure cannot be recorded for a while.
        site.sql("CREATE TRIGGER slow BEFORE INSERT ON operations EXECUTE FUNCTION slow()")
        first = api.ended(api.submit(shop()))
        site.sql("CREATE TRIGGER slow BEFORE INSERT ON tallies EXECUTE FUNCTION slow()")
        second = api.submit(shop())
        api.process.await_log("The run ended without a record")
        site.sql("DROP FUNCTION slow CASCADE")
        for job in (first, api.ended(second)):
            assert (job["status"], job["error"]["code"]) == ("failed", "database_error")
            assert "(57014): canceling statement" in job["error"]["detail"]
        assert set(row_counts(site).values()) == {0}
        assert api.solve(shop())["status"] == "succeeded"


def test_a_database_that_is_created_is_warned_of(postgres, site):
    url = postgres.new_database()
    mistyped, new_file = site.start("migrate", DATABASE_URL=f"{url}x"), site.start("migrate")
    assert (mistyped.wait(), new_file.wait()) == (0, 0)
    name = sa.make_url(url).database
    assert f'"{name}x" does not exist: creating it, with no jobs. Did you mean "{name}"?' in mistyped.log
    assert "lotstream.db does not exist" in new_file.log
    again = [site.start("migrate", DATABASE_URL=f"{url}x"), site.start("migrate")]
    assert [(process.wait(), "WARNING" in process.log) for process in again] == [(0, False)] * 2


def test_an_unfit_database_is_refused_at_the_start_and_left_alone(postgres, tmp_path):
    causes = {postgres.new_database(f"ENCODING '{name}' TEMPLATE template0"): name for name in ("SQL_ASCII", "LATIN1")}
    foreign = {postgres.new_database(): "0001", f"sqlite:///{tmp_path}/other.db": "3f2a9c"}
    for url, revision in foreign.items():
        with Site(tmp_path, url) as other:
            other.sql(f"CREATE TABLE alembic_version AS SELECT '{revision}' AS version_num")
        causes[url] = "another application"
    commands = [["serve", "--port", "0"], ["worker"], ["migrate"], ["migrate"]]
    with Site(tmp_path) as site:
        processes = [site.start(*command, DATABASE_URL=url) for command, url in zip(commands, causes, strict=True)]
        assert at_once(*(process.wait for process in processes)) == [1] * 4
        assert "Traceback" not in site.logs
    for process, (url, cause) in zip(processes, causes.items(), strict=True):
        assert cause in process.log and ("ENCODING 'UTF8'" in process.log or "new, empty database" in process.log)
        with Site(tmp_path, url) as other, other.database.read() as connection:
            assert set(sa.inspect(connection).get_table_names()) <= {"alembic_version"}
            assert "dbos" not in sa.inspect(connection).get_schema_names()


def test_a_latin1_database_that_is_in_use_goes_on_with_a_warning(postgres, tmp_path):
    with Site(tmp_path, postgres.new_database("ENCODING 'LATIN1' TEMPLATE template0")) as site:
        # As the release that did not look at the encoding left it.
        upgrade(site.database)
        api = site.serve()
        assert "Its encoding is LATIN1" in api.process.log
        assert api.ended(api.submit(shop(name="Fräsen")))["name"] == "Fräsen"
        assert "UTF8" in problem(api.http.post("/jobs", json=shop(name="Łódź")), 422)["detail"]
        request = shop()
        request["lots"][0]["id"] = "Łódź"
        assert "UTF8" in api.ended(api.submit(request))["error"]["detail"]
