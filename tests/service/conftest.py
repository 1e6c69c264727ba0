import pytest

from tests.service.common import KEYS
from tests.support.receiver import Receiver
from tests.support.site import Api


@pytest.fixture(scope="package")
def receiver():
    with Receiver() as listening:
        yield listening


@pytest.fixture(scope="package")
def plant(new_site, receiver):
    """A shared site with keys and webhooks, and a server with its worker as `plant.api`."""
    keys = ",".join(f"{name.partition('-')[0]}:{key}" for name, key in KEYS.items())
    with new_site(API_KEYS=keys, LOG_LEVEL="debug", **receiver.settings) as site:
        site.api = site.serve(key=KEYS["erp"])
        site.api.await_workers(1)
        yield site


@pytest.fixture
def api(plant):
    """The client `erp`. What it leaves unfinished is erased, so that the next test has the worker."""
    yield plant.api
    for status in ("queued", "running"):
        for job in plant.api.get("/jobs", status=status, limit=500)["items"]:
            plant.api.http.delete(f"/jobs/{job['id']}")


@pytest.fixture
def other(plant):
    """The client `mes`."""
    client = Api(plant.api.url, KEYS["mes"])
    with client.http:
        yield client


@pytest.fixture
def own(new_site):
    """An empty database of each kind."""
    with new_site() as site:
        yield site
        print(site.logs)
