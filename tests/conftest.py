"""Fixtures with real processes, databases and HTTP."""

import pytest

from tests.support import postgres as postgresql
from tests.support.site import Site


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One `lotstream serve` for all tests: SQLite, no keys, with its worker. Leave no job running on it."""
    with Site(tmp_path_factory.mktemp("server")) as shared:
        api = shared.serve()
        api.await_workers(1)
        yield api


@pytest.fixture
def site(tmp_path):
    """An empty SQLite database, for servers and workers of the test's own."""
    with Site(tmp_path) as own:
        yield own
        print(own.logs)


@pytest.fixture(scope="session")
def postgres():
    if not postgresql.binaries():
        pytest.skip("PostgreSQL's server is not installed (no initdb)")
    with postgresql.Postgres() as cluster:
        yield cluster


@pytest.fixture(scope="session", params=["sqlite", "postgresql"])
def new_site(request, tmp_path_factory):
    """Makes a `Site` on an empty database. A test that uses it runs once on each kind."""
    cluster = request.getfixturevalue("postgres") if request.param == "postgresql" else None
    return lambda **settings: Site(tmp_path_factory.mktemp("site"), cluster and cluster.new_database(), **settings)
